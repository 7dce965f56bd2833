package demo

import (
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// withoutOffers opens a case that one reinsurer declines, and the other will not quote on yet.
func (s *seeder) withoutOffers(story story, by app.Actor, n app.NewCase) {
	words := "Need the cardiologist's report before we can offer"
	if story == postponedAWhile {
		words = "Postpone 3 months"
	}
	n.SendTo = []library.Key{"birch", "elm"}
	c := s.open(by, n)
	s.after(1, 2, func() {
		c.reply("birch", "decline")
		c.reply("elm", words)
	})
}

// withOlderPolicy opens a case whose one offer is dear, so that it keeps all that it may. An older policy turns up after acceptance.
func (s *seeder) withOlderPolicy(by app.Actor, n app.NewCase) {
	n.Life.Birth = s.today().AddMonths(-12 * 45)
	n.Product = term
	n.Class = "nonsmoker"
	n.Face = 3_000_000
	n.OwnRating = &pricing.Rating{Percent: 200}
	n.SendTo = []library.Key{"alder"}
	c := s.open(by, n)
	s.after(1, 2, func() {
		c.reply("alder", "T5")
		c.acceptAsRecommended()
		c.after(3, 5, c.findOlderPolicy)
	})
}

// goesWrong plays out the stories in which something changes under the offers, and says whether this is one.
func (c sampleCase) goesWrong(story story) bool {
	switch story {
	case faceRaised:
		c.when(desk.Unsettled, func(view *desk.CaseView, at app.CaseRevision) error {
			view.Face += 500_000
			return c.app.AmendCase(c.ctx, c.by, at, view.Life, view.SecondLife, view.Terms)
		})
		c.sendNotices()
	case winnerRevised:
		c.acceptAsRecommended()
		c.after(3, 5, c.winnerDeclines)
	default:
		return false
	}
	return true
}

func (c sampleCase) acceptAsRecommended() {
	c.decide(nil, "")
	c.accept()
	c.sendNotices()
}

func (c sampleCase) winnerDeclines() {
	c.when([]desk.State{desk.Accepted}, func(view *desk.CaseView, _ app.CaseRevision) error {
		c.reply(view.Decision().Cessions[0].Reinsurer, "Decline due to new records")
		return nil
	})
}

// findOlderPolicy adds one that takes all of the life's retention.
func (c sampleCase) findOlderPolicy() {
	c.when(desk.Settled, func(view *desk.CaseView, _ app.CaseRevision) error {
		limit := view.Record.Origin.ScheduleLimit
		older := inforce.Policy{Number: "SAMPLE-2014-0317", Face: 2 * limit, Retained: limit}
		return c.app.SaveOutsidePolicy(c.ctx, c.by, view.Life.ID, older)
	})
}
