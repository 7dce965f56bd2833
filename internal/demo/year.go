package demo

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/placement"
)

// A story is how a sample case goes. Besides the ordinary ones, a few are set going at the right time to leave
// something in every tray of the queue.
type story int

const (
	ordinary story = iota
	staysDraft
	staysUndecided
	awaitsApproval
	awaitsConsent
	staysDecided
	goesInForce
	noticesUnsent
	duplicateLife
	needsEvidence
	postponedAWhile
	faceRaised
	winnerRevised
	retentionBreached
)

const ordinaryCases = 151

func (s *seeder) year() {
	last := s.settings.DateOf(s.until)
	s.now = last.AddDays(-370).Start(s.settings.Zone()).Add(10 * time.Hour)
	s.load("library", libraryfile.Name)
	s.listTobacco()
	s.source = s.currentLibrary()
	if s.err != nil {
		return
	}
	s.importPastOffers()
	for i := range ordinaryCases {
		// The last weeks are a little busier, as they are on a desk that is being taken up.
		daysAgo := 365 * i * (i + 2*ordinaryCases) / (3 * ordinaryCases * ordinaryCases)
		s.on(last.AddDays(-daysAgo), func() { s.begin(ordinary) })
	}
	for _, set := range []struct {
		story   story
		daysAgo []int
	}{
		{staysDraft, []int{5}},
		{staysUndecided, []int{16, 19, 57, 88, 150}},
		{awaitsApproval, []int{20, 24}},
		{staysDecided, []int{21, 23}},
		{noticesUnsent, []int{22}},
		{duplicateLife, []int{9}},
		{needsEvidence, []int{8}},
		{postponedAWhile, []int{105}},
		{faceRaised, []int{18}},
		{winnerRevised, []int{30}},
		{retentionBreached, []int{33}},
	} {
		for _, days := range set.daysAgo {
			s.on(last.AddDays(-days), func() { s.begin(set.story) })
		}
	}
	s.planScriptedCases(last)
	s.planPoolCases(last)
	s.planOlderPolicies(last)
	s.on(last.AddDays(-180), func() {
		s.rerate("hazel", 0.95, 0)
		s.allowWideSplits()
		s.approveDrafts()
	})
	s.on(last.AddDays(-5), func() { s.rerate("cedar", 0.75, 30) })
	s.check(s.app.CloseMonth(s.ctx, s.manager, civil.MonthOf(1994, time.March)))
	s.check(s.app.CloseMonth(s.ctx, s.manager, civil.MonthOf(1995, time.March)))
	// Last month is left for the visitor to close.
	for month := s.today().Month(); month < last.Month()-1; month++ {
		s.on(month.Last().AddDays(4), func() { s.check(s.app.CloseMonth(s.ctx, s.manager, month)) })
	}
	s.play()
}

// allowWideSplits drafts a placement policy that lets five reinsurers share a case.
func (s *seeder) allowWideSplits() {
	rules := *s.source.PlacementRules()
	rules.MaxReinsurers = 5
	_, err := s.app.SaveDrafts(s.ctx, s.actuary, app.Edit{Entry: library.Entry{Key: library.SoleKey, Effective: s.today(), Item: &rules}})
	s.check(err)
}

// rerate drafts a treaty at a share of its pay percentages, from some days ahead.
func (s *seeder) rerate(reinsurer library.Key, share float64, days int) {
	versions, err := s.app.AllVersions(s.ctx, s.actuary)
	if !s.check(err) {
		return
	}
	treaty := *versions.On(s.today()).TreatyByKey(reinsurer)
	treaty.Pay = slices.Clone(treaty.Pay)
	for i, row := range treaty.Pay {
		treaty.Pay[i].Percent = new(float64(int(*row.Percent * share)))
	}
	entry := library.Entry{Key: reinsurer, Effective: s.today().AddDays(days), Item: &treaty}
	_, err = s.app.SaveDrafts(s.ctx, s.actuary, app.Edit{Entry: entry})
	s.check(err)
}

func (s *seeder) begin(story story) {
	if story == ordinary {
		a := s.ordinaryApplication()
		s.planReplies(s.open(pick(s, s.underwriters...), a.NewCase), story, a)
		return
	}
	a := s.impaired(false)
	a.OwnRating = s.ownRating(a.NewCase, a.opinion(1))
	by := s.underwriters[0]
	switch story {
	case staysDraft:
		a.SendTo = nil
	case duplicateLife:
		s.duplicate(a.NewCase)
	case retentionBreached:
		s.withOlderPolicy(by, a.NewCase)
		return
	case needsEvidence, postponedAWhile:
		s.withoutOffers(story, by, a.NewCase)
		return
	case winnerRevised:
		a.Face = 3_000_000 // too much to keep
	}
	s.planReplies(s.open(by, a.NewCase), story, a)
}

// planReplies has each reinsurer answer near the market's tables, and the case settled after the last of them.
func (s *seeder) planReplies(c sampleCase, story story, a application) {
	uninsurable := story == ordinary && s.chance(0.03)
	awaited := len(a.SendTo)
	finalReply := func(reinsurer library.Key, words string) {
		c.reply(reinsurer, words)
		awaited--
		if awaited == 0 && story != staysUndecided && story != duplicateLife {
			s.after(0, 2, func() { c.settle(story) })
		}
	}
	for i, reinsurer := range a.SendTo {
		tablesAbove, declines := s.answer(reinsurer, a.ImpairmentCode)
		words := a.opinion(tablesAbove)
		switch {
		case uninsurable || story == ordinary && declines:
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
				s.after(3, 6, func() { finalReply(reinsurer, words) })
			})
			continue
		}
		s.after(i%2, 3+i, func() { finalReply(reinsurer, words) })
	}
}

// duplicate opens a draft under a slightly different name, on a life that already has a policy.
func (s *seeder) duplicate(n app.NewCase) {
	n.Life.Name += " Jr"
	n.SendTo = nil
	s.open(s.underwriters[0], n).when(desk.Open, func(view *desk.CaseView, _ app.CaseRevision) error {
		older := inforce.Policy{Number: "SAMPLE-2011-0042", Face: 400_000, Retained: 200_000}
		return s.app.SaveOutsidePolicy(s.ctx, s.underwriters[0], view.Life.ID, older)
	})
}

// anotherOffer is an override that breaks no limit: the best that some losing offer can do.
func anotherOffer(view *desk.CaseView) *placement.Terms {
	for _, offer := range view.Live.Result.Offers {
		best, _ := placement.BestWith(view.Live.Worksheet, offer.Reinsurer)
		if best != nil && offer.Verdict != placement.Recommended {
			terms := best.Terms()
			terms.IssueRating = *offer.Ceiling
			return &terms
		}
	}
	return nil
}

var overrideReasons = []string{
	"This reinsurer already holds the life's other cover.",
	"The agent needs the fastest issue, and this offer has no open questions.",
}

func (c sampleCase) settle(story story) {
	if c.goesWrong(story) {
		return
	}
	if story == awaitsApproval || story == ordinary && c.chance(0.08) {
		c.decide(anotherOffer, pick(c.seeder, overrideReasons...))
	} else {
		c.decide(nil, "")
	}
	c.followDecision(story)
}

// followDecision takes a decided case as far as its story goes.
func (c sampleCase) followDecision(story story) {
	if story == awaitsApproval {
		return
	}
	c.after(1, 1, func() {
		c.when([]desk.State{desk.AwaitingApproval}, func(view *desk.CaseView, at app.CaseRevision) error {
			return c.app.ResolveOverride(c.ctx, c.manager, at, view.Decision().Number, true, "")
		})
		switch story {
		case awaitsConsent:
			return
		case staysDecided:
			c.when([]desk.State{desk.Decided}, func(view *desk.CaseView, _ app.CaseRevision) error { return c.obtainConsents(view) })
			return
		}
		c.accept()
		switch story {
		case ordinary:
			c.after(0, 1, c.sendNotices)
			c.after(12, 45, c.conclude)
		case goesInForce:
			c.after(0, 1, c.sendNotices)
			c.after(12, 30, c.putInForce)
		}
		if story == noticesUnsent {
			c.after(0, 0, func() { c.review(desk.Queried, "Was the last A1c reading sent to every reinsurer?") })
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
		c.putInForce()
		if c.chance(0.03) {
			c.after(25, 40, func() { c.close([]desk.State{desk.InForce}, desk.NotTaken, "Returned within the free-look period.") })
		} else if c.chance(0.05) {
			c.after(90, 240, func() { c.close([]desk.State{desk.InForce}, desk.Lapsed, "") })
		}
	}
}
