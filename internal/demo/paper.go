package demo

import (
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// paper places the case in Reynolds (1994), in 1994, on a library of that year.
func (s *seeder) paper() {
	s.load(".", "reynolds-1994.toml")
	s.now = time.Date(1994, time.March, 1, 15, 0, 0, 0, time.UTC)
	c := s.open(s.underwriters[0], app.NewCase{
		Life: desk.Life{Name: "Reynolds Example", Birth: civil.On(1949, time.February, 1), Sex: library.Male},
		Terms: desk.Terms{
			Product:    "1994-whole-life",
			Class:      "nonsmoker",
			Face:       200_000,
			OwnRating:  &pricing.Rating{Percent: 200},
			Impairment: "The example in Reynolds (1994)",
		},
		SendTo: []library.Key{"1994-a", "1994-b", "1994-c", "1994-d", "1994-e"},
	})
	for i, words := range []string{"150%", "125%", "125%", "225%", "175%"} {
		s.now = s.now.Add(time.Hour)
		c.reply(library.Key("1994-"+string(rune('a'+i))), words)
	}
	c.decide(nil, "")
	c.accept()
	c.sendNotices()
	c.review(desk.SignedOff, "It agrees with the paper.")
	s.now = s.now.AddDate(0, 0, 14)
	c.putInForce()
	s.lapsePaperPolicy()
}

// lapsePaperPolicy ends it on its first anniversary. The paper's rates run for 30 years, so it could not be billed today.
func (s *seeder) lapsePaperPolicy() {
	s.now = time.Date(1995, time.March, 1, 15, 0, 0, 0, time.UTC)
	policies, err := s.app.FindPolicies(s.ctx, s.analyst, inforce.PolicyFilter{Size: 1})
	if !s.check(err) || len(policies) == 0 {
		return
	}
	at := app.PolicyRevision{ID: policies[0].ID, Seen: app.Latest}
	s.check(s.app.EnterEvent(s.ctx, s.analyst, at, inforce.Event{Kind: inforce.Lapse, On: civil.Of(s.now)}))
}
