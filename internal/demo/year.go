package demo

import (
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// A story is how a sample case goes. Besides the ordinary ones, a few are set going at the right time to leave
// something in every tray of the queue.
type story int

const (
	ordinary story = iota
	staysDraft
	staysUndecided
	awaitsApproval
	staysDecided
	noticesUnsent
	duplicateLife
	needsEvidence
	postponedAWhile
	faceRaised
	winnerRevised
	retentionBreached
)

var (
	women    = []string{"Ada", "Beatriz", "Chloe", "Dana", "Elif", "Farah", "Grace", "Hana", "Ines", "Joy", "Keiko", "Lena", "Mei", "Nadia", "Olga", "Priya", "Rosa", "Sofía", "Tess", "Zoë"}
	men      = []string{"Amir", "Ben", "Carlos", "Dev", "Emeka", "Felix", "Goran", "Hugo", "Ivan", "José", "Kofi", "Liam", "Malik", "Noah", "Omar", "Pavel", "Ravi", "Seán", "Theo", "Wei"}
	surnames = []string{"Sample", "Example", "Specimen", "Placeholder", "Demo", "Testcase", "Mockup", "Fictional"}
	// Each impairment has the tables that it usually draws.
	impairments = []struct {
		name   string
		tables int
		flat   string
	}{
		{"Type 2 diabetes, A1c 7.8", 3, ""}, {"Coronary stent, four years ago", 5, ""}, {"Build, BMI 41", 3, ""}, {"Sleep apnea, untreated", 2, ""},
		{"Atrial fibrillation", 4, ""}, {"Crohn's disease", 4, ""}, {"Bypass graft and diabetes", 8, ""}, {"Multiple sclerosis, stable", 6, ""},
		{"Breast or prostate cancer, treated", 2, " + $5/M x 3"}, {"Private aviation and hypertension", 2, " + $2.50/M perm"},
	}
	// leanings is how many tables each reinsurer tends to offer above the market.
	leanings = map[library.Key]int{"alder": 0, "birch": 0, "cedar": -2, "elm": 1, "hazel": -1}
)

func (s *seeder) year() {
	last := s.settings.DateOf(s.until)
	s.now = last.AddDays(-370).Start(s.settings.Zone()).Add(10 * time.Hour)
	s.load("library", libraryfile.Name)
	for i := range 190 {
		// The last weeks are a little busier, as they are on a desk that is being taken up.
		s.on(last.AddDays(-min(365*i*(i+380)/(190*570), 365)), func() { s.begin(ordinary) })
	}
	for _, set := range []struct {
		story   story
		daysAgo []int
	}{
		{staysDraft, []int{5}}, {staysUndecided, []int{16, 19, 57, 88, 150}}, {awaitsApproval, []int{20, 24}},
		{staysDecided, []int{21, 23}}, {noticesUnsent, []int{22}}, {duplicateLife, []int{9}},
		{needsEvidence, []int{8}}, {postponedAWhile, []int{105}}, {faceRaised, []int{18}},
		{winnerRevised, []int{30}}, {retentionBreached, []int{33}},
	} {
		for _, days := range set.daysAgo {
			s.on(last.AddDays(-days), func() { s.begin(set.story) })
		}
	}
	s.on(last.AddDays(-180), func() { s.rerate("hazel", 0.95, 0); s.approveDrafts() })
	s.on(last.AddDays(-5), func() { s.rerate("cedar", 0.75, 30) })
	s.check(s.app.CloseMonth(s.ctx, s.manager, civil.MonthOf(1994, time.March)))
	// Last month is left for the visitor to close.
	for month := s.today().Month(); month < last.Month()-1; month++ {
		s.on(month.Last().AddDays(4), func() { s.check(s.app.CloseMonth(s.ctx, s.manager, month)) })
	}
	s.play()
}

// rerate drafts a treaty at a share of its pay percentages, from some days ahead.
func (s *seeder) rerate(reinsurer library.Key, share float64, days int) {
	shelf, err := s.app.AllVersions(s.ctx, s.actuary)
	if !s.check(err) {
		return
	}
	treaty := *shelf.On(s.today()).Treaty(reinsurer)
	treaty.Pay = slices.Clone(treaty.Pay)
	for i, row := range treaty.Pay {
		treaty.Pay[i].Percent = new(float64(int(*row.Percent * share)))
	}
	_, err = s.app.SaveDrafts(s.ctx, s.actuary, app.Edit{Entry: library.Entry{Key: reinsurer, Effective: s.today().AddDays(days), Item: &treaty}})
	s.check(err)
}

func (s *seeder) application() (n app.NewCase, tables int, flat string) {
	impairment := pick(s, impairments...)
	tables, flat = impairment.tables+s.random.IntN(3)-1, impairment.flat
	n.Life = desk.Life{Name: pick(s, men...), Sex: library.Male, Birth: s.today().AddDays(-365*36 - s.random.IntN(365*31))}
	if s.chance(0.4) {
		n.Life.Name, n.Life.Sex = pick(s, women...), library.Female
	}
	n.Life.Name += " " + pick(s, surnames...)
	n.Terms = desk.Terms{
		Product: pick[library.Key](s, "whole-life", "term-20"), Class: pick[library.Class](s, "nonsmoker", "nonsmoker", "nonsmoker", "smoker"),
		Face:       pick[money.Dollars](s, 500, 750, 1000, 1000, 1500, 2000, 2000, 2500, 3000, 5000, 8000) * 1000,
		Impairment: impairment.name, Agent: pick(s, "North", "South", "East", "West", "Harbor") + " Sample Agency",
	}
	if s.chance(0.92) {
		var err error
		n.OwnRating, err = shorthand.ReadRating(fmt.Sprintf("T%d%s", tables, flat))
		s.check(err)
	}
	n.SendTo = []library.Key{"alder", "birch", "cedar", "elm", "hazel"}
	for range s.random.IntN(3) {
		dropped := s.random.IntN(len(n.SendTo))
		n.SendTo = slices.Delete(n.SendTo, dropped, dropped+1)
	}
	return n, tables, flat
}

func (s *seeder) begin(story story) {
	n, tables, flat := s.application()
	by := s.underwriters[0]
	switch story {
	case ordinary:
		by = pick(s, s.underwriters...)
	case staysDraft:
		n.SendTo = nil
	case duplicateLife:
		s.duplicate(n)
	case retentionBreached:
		s.withOlderPolicy(by, n)
		return
	case winnerRevised:
		n.Face = 3_000_000 // too much to keep
		fallthrough
	default:
		n.OwnRating, n.SendTo, flat = &pricing.Rating{Percent: float64(125 + 25*tables)}, []library.Key{"alder", "birch", "cedar", "elm", "hazel"}, ""
	}
	if story == needsEvidence || story == postponedAWhile {
		s.withoutOffers(story, by, n)
		return
	}
	c := s.open(by, n)
	uninsurable := story == ordinary && s.chance(0.03)
	awaited := len(n.SendTo)
	last := func(reinsurer library.Key, words string) {
		c.reply(reinsurer, words)
		if awaited--; awaited == 0 && story != staysUndecided && story != duplicateLife {
			s.after(0, 2, func() { c.settle(story) })
		}
	}
	for i, reinsurer := range n.SendTo {
		words := fmt.Sprintf("T%d%s", max(0, tables+leanings[reinsurer]+s.random.IntN(3)-1), flat)
		switch {
		case uninsurable || story == ordinary && s.chance(0.1):
			words = "decline"
		case story == ordinary && s.chance(0.03):
			words = "PP 12 mos"
		case story == ordinary && s.chance(0.02):
			words = "No capacity"
		case s.chance(0.04):
			words += ", no waiver of premium"
		case s.chance(0.1):
			s.after(1, 2, func() {
				c.reply(reinsurer, words+" subj to a current EKG")
				s.after(3, 6, func() { last(reinsurer, words) })
			})
			continue
		}
		s.after(i%2, 3+i, func() { last(reinsurer, words) })
	}
}

// duplicate opens a draft under a slightly different name, on a life that already has a policy.
func (s *seeder) duplicate(n app.NewCase) {
	n.Life.Name, n.SendTo = n.Life.Name+" Jr", nil
	s.open(s.underwriters[0], n).when(desk.Open, func(file *desk.CaseView, _ app.CaseRevision) error {
		return s.app.SaveOutsidePolicy(s.ctx, s.underwriters[0], file.Life.ID, inforce.Policy{Number: "SAMPLE-2011-0042", Face: 400_000, Retained: 200_000})
	})
}

// anotherOffer is an override that breaks no limit: the best that some losing offer can do.
func anotherOffer(file *desk.CaseView) *placement.Terms {
	for _, offer := range file.Live.Result.Offers {
		if best, _ := placement.BestWith(file.Live.Worksheet, offer.Reinsurer); best != nil && offer.Verdict != placement.Recommended {
			terms := best.Terms()
			terms.IssueRating = *offer.Ceiling
			return &terms
		}
	}
	return nil
}

func (c sampleCase) settle(story story) {
	if c.goesWrong(story) {
		return
	}
	if story == awaitsApproval || story == ordinary && c.chance(0.08) {
		c.decide(anotherOffer, pick(c.seeder, "This reinsurer already holds the life's other cover.", "The agent needs the fastest issue, and this offer has no open questions."))
	} else {
		c.decide(nil, "")
	}
	if story == awaitsApproval || story == staysDecided {
		return
	}
	c.after(1, 1, func() {
		c.when([]desk.State{desk.AwaitingApproval}, func(file *desk.CaseView, at app.CaseRevision) error {
			return c.app.ResolveOverride(c.ctx, c.manager, at, file.Decision().Number, true, "")
		})
		if c.accept(); story == ordinary {
			c.after(0, 1, c.sendNotices)
			c.after(12, 45, c.conclude)
		}
		if story == noticesUnsent {
			c.after(0, 0, func() { c.review(desk.Queried, "Was the last A1c reading sent to all five reinsurers?") })
		} else {
			c.after(10, 40, func() { c.review(desk.SignedOff, "") })
		}
	})
}

func (c sampleCase) conclude() {
	switch {
	case c.chance(0.04):
		c.when(desk.Settled, func(_ *desk.CaseView, at app.CaseRevision) error {
			return c.app.Reopen(c.ctx, c.by, at, "New medical records have come in.")
		})
		c.close(desk.Unsettled, desk.Postponed, "To be shopped again after the follow-up.")
	case c.chance(0.24):
		c.close(desk.Settled, desk.NotTaken, pick(c.seeder, "Placed with another company.", "The premium was more than expected."))
	default:
		if c.putInForce(); c.chance(0.03) {
			c.after(25, 40, func() { c.close([]desk.State{desk.InForce}, desk.NotTaken, "Returned within the free-look period.") })
		} else if c.chance(0.05) {
			c.after(90, 240, func() { c.close([]desk.State{desk.InForce}, desk.Lapsed, "") })
		}
	}
}
