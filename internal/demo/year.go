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
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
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

const ordinaryCases = 190

func (s *seeder) year() {
	last := s.settings.DateOf(s.until)
	s.now = last.AddDays(-370).Start(s.settings.Zone()).Add(10 * time.Hour)
	s.load("library", libraryfile.Name)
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
	s.on(last.AddDays(-180), func() {
		s.rerate("hazel", 0.95, 0)
		s.approveDrafts()
	})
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
		n.OwnRating = &pricing.Rating{Percent: float64(125 + 25*tables)}
		n.SendTo = allReinsurers
		flat = ""
	}
	if story == needsEvidence || story == postponedAWhile {
		s.withoutOffers(story, by, n)
		return
	}
	s.planReplies(s.open(by, n), story, n.SendTo, tables, flat)
}

// planReplies has each reinsurer answer near the market's tables, and the case settled after the last of them.
func (s *seeder) planReplies(c sampleCase, story story, reinsurers []library.Key, tables int, flat string) {
	uninsurable := story == ordinary && s.chance(0.03)
	awaited := len(reinsurers)
	finalReply := func(reinsurer library.Key, words string) {
		c.reply(reinsurer, words)
		awaited--
		if awaited == 0 && story != staysUndecided && story != duplicateLife {
			s.after(0, 2, func() { c.settle(story) })
		}
	}
	for i, reinsurer := range reinsurers {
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
	if story == awaitsApproval || story == staysDecided {
		return
	}
	c.after(1, 1, func() {
		c.when([]desk.State{desk.AwaitingApproval}, func(view *desk.CaseView, at app.CaseRevision) error {
			return c.app.ResolveOverride(c.ctx, c.manager, at, view.Decision().Number, true, "")
		})
		c.accept()
		if story == ordinary {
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
		c.putInForce()
		if c.chance(0.03) {
			c.after(25, 40, func() { c.close([]desk.State{desk.InForce}, desk.NotTaken, "Returned within the free-look period.") })
		} else if c.chance(0.05) {
			c.after(90, 240, func() { c.close([]desk.State{desk.InForce}, desk.Lapsed, "") })
		}
	}
}
