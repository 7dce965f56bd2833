package desk

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/trail"
)

// CoverAsDecided tests the standing decision's automatic cessions on what is known now. Priced is what it was decided on.
// The facts need no Prior, since only the cases decided earlier count against its binding limit.
func (c *Case) CoverAsDecided(facts CoverFacts, priced library.Origin) (*AutomaticCover, error) {
	bound := priced.Pool
	cover := &AutomaticCover{Pool: bound.Pool, Name: bound.Name, Taken: true}
	cover.qualify(QualifiesWholly, bound)
	if bound.ToShop > 0 {
		cover.Qualifies = QualifiesPartly
	}
	pool := poolOf(facts.Library, bound.Pool, c.Product)
	switch {
	case c.Erased(): // nothing more can be learned
		cover.Tests = c.CoverDoubts
	case pool == nil:
		cover.Tests = []CoverTest{coverTest(CoverTerms, CoverCannotBeMade, poolGone)}
	default:
		if err := c.retestAmounts(cover, pool, facts, priced); err != nil {
			return nil, err
		}
		cover.Tests = append(cover.Tests, c.lookBackTest(pool, facts))
		cover.Tests = append(cover.Tests, c.confirmationTests(pool, facts, nil, true)...)
		cover.Tests = append(cover.Tests, changedTerms(pool, bound)...)
	}
	if len(cover.Barring()) > 0 {
		cover.Qualifies = DoesNotQualify
	}
	return cover, nil
}

func (c *Case) retestAmounts(cover *AutomaticCover, pool *library.Pool, facts CoverFacts, priced library.Origin) error {
	bound := priced.Pool
	var beside Exposure
	for _, history := range facts.Histories {
		beside = beside.With(c.exposureAtBinding(facts.Act, history))
	}
	application := c.applicationTo(facts.Library, bound.Pool, beside.Prior())
	now, err := facts.Library.Bind(bound.Pool, application, application.PoolUse)
	if err != nil {
		return cover.noteFault(err)
	}
	if now.Has(library.BarDeclined) {
		cover.Tests = c.amountTests(&now, 0, otherCases{})
		return nil
	}
	kept := coverTest(CoverRetention, CoverPassed, "We keep %s, which is no less than the pool requires.", bound.Kept)
	switch {
	case now.Has(library.BarNoRetention):
		kept = retentionTest(&now)
	case bound.Kept < now.Kept:
		kept = coverTest(CoverRetention, CoverFailed, "We keep %s, but the pool now requires us to keep %s.", bound.Kept, now.Kept)
	}
	// The limit is today's reading of the grid, and the amount is the one that was ceded.
	ceded := library.Binding{ForTreaty: now.ForTreaty, IssueAges: now.IssueAges, Tables: now.Tables, BindingLimit: now.BindingLimit}
	ceded.Use = application.PoolUse
	ceded.Held = application.PoolUse.Held
	ceded.WouldHold = ceded.Held + bound.WouldHold - bound.Held
	ceded.UltimateMultiple = bound.UltimateMultiple
	others := c.otherCases(pool, facts)
	rating := c.ownRatingTest(bound, others)
	if bound.Shaved && !isStillShaved(facts.Library, application, priced) {
		rating = coverTest(CoverOwnRating, CoverFailed, "It was shaved to standard, which the pool does not allow at %s for this amount.",
			gridPoint(&now))
	}
	cover.Tests = []CoverTest{rating, kept, bindingTest(&ceded, beside.Untraced), c.jumboTest(&now, others)}
	return nil
}

// changedTerms finds a cession that a version of the pool, approved since but in effect on the application date, does not provide for.
func changedTerms(pool *library.Pool, bound *library.Binding) []CoverTest {
	for _, member := range bound.Members {
		if !slices.Contains(pool.Members, library.PoolMember{Reinsurer: member.Reinsurer, Percent: member.Percent}) {
			const text = "%s was ceded %s%% of the pool's part, which is not its share on the application date as the library now stands."
			return []CoverTest{coverTest(CoverTerms, CoverFailed, text, member.Name, money.Plain(member.Percent))}
		}
	}
	if bound.ToShop > 0 && !pool.ShopsExcess {
		return []CoverTest{coverTest(CoverTerms, CoverFailed, "The pool no longer takes part of a case whose excess is shopped.")}
	}
	return nil
}

// isStillShaved asks only about ages and amounts. Whatever else bars the pool has its own test.
func isStillShaved(lib *library.Library, application library.Application, priced library.Origin) bool {
	application.AlreadyKept = priced.AlreadyKept
	now, err := lib.Bind(application.Pool, application, library.PoolUse{Held: application.PoolUse.Held})
	return err != nil || !now.Binds() || now.Shaved
}

// exposureAtBinding is what stood beside the standing decision on one life, as far as is known now.
func (c *Case) exposureAtBinding(act Act, history LifeHistory) Exposure {
	d := c.Decision()
	decidedOn := act.Settings.DateOf(d.DecidedAt)
	stoodThen := func(endedOn civil.Date) bool { return endedOn == 0 || endedOn > decidedOn }
	var e Exposure
	for _, policy := range history.Outside {
		if policy.EndedOn == 0 || policy.EndedOn >= decidedOn {
			e.Kept += policy.Retained
		}
		if stoodThen(policy.EndedOn) {
			e.Cover += policy.Face
			e.Untraced += policy.Face - policy.Retained
			for _, cession := range policy.LastCessions() {
				e.Untraced -= cession.Ceded
				e.Held = withHolding(e.Held, cession.Reinsurer, cession.Ceded, 0)
			}
		}
	}
	for _, other := range history.Cases {
		if other.LifeOn(history.Life) == nil || other.State.In(Exits...) {
			continue
		}
		e.Kept += other.CountedKept()
		shares := other.CededShares()
		if other.State.In(Lapsed, Claimed) {
			if other.Policy.EndedOn >= decidedOn { // retention that is freed later was not there to be kept
				e.Kept += other.countedKeptOn(other.Decision())
			}
			if !stoodThen(other.Policy.EndedOn) {
				continue
			}
			shares = other.sharesOf(other.Decision()) // a later lapse or claim does not make good a limit that was passed
		}
		if until := c.coveredFrom(); until == 0 || other.AppliedOn <= until {
			e.Cover += other.currentFace()
			if standing := other.Decision(); standing != nil {
				e.CoverGrowth += atUltimate(other.currentFace(), standing.UltimateMultiple) - other.currentFace()
			}
		}
		for _, share := range shares {
			order := other.Decisions[share.Decision-1].DecidedAt.Compare(d.DecidedAt)
			if order < 0 || order == 0 && other.ID < c.ID {
				e.Held = withHolding(e.Held, share.Reinsurer, share.Ceded, share.growth())
			}
		}
	}
	return e
}

func withHolding(held []library.Holding, reinsurer library.Key, ceded, growth money.Dollars) []library.Holding {
	i := slices.IndexFunc(held, func(h library.Holding) bool { return h.Reinsurer == reinsurer })
	if i < 0 {
		return append(held, library.Holding{Reinsurer: reinsurer, Ceded: ceded, Growth: growth})
	}
	held[i].Ceded += ceded
	held[i].Growth += growth
	return held
}

// FollowCover puts on record which tests the standing decision no longer passes, if that has changed. Cover is its CoverAsDecided.
func (c *Case) FollowCover(cover *AutomaticCover) {
	doubts := cover.Barring()
	if slices.Equal(doubts, c.CoverDoubts) {
		return
	}
	c.CoverDoubts = doubts
	if len(doubts) == 0 {
		c.log("pool.doubt_cleared", "The case passes the tests of its automatic cover again")
		return
	}
	entry := c.log("pool.doubted", "Found that the case may not qualify for its automatic cover")
	for _, doubt := range doubts {
		entry.Changes = append(entry.Changes, trail.Change{Field: doubt.Code.Title(), After: doubt.Text})
	}
}

func (c *Case) coverCautions(doubts []CoverTest) []Caution {
	remedy := "Give up the pool, and place the whole case with offers."
	switch c.State {
	case Accepted:
		remedy = "A claim may not be reinsured. Get the pool's agreement in writing, or reopen the case and place it again."
	case Lapsed:
		return nil
	case Claimed:
		remedy = "The claim may not be reinsured."
	case InForce:
		remedy = "A claim may not be reinsured. Get the pool's agreement in writing, or correct the policy's terms."
	}
	var cautions []Caution
	for _, doubt := range doubts {
		verb := "does not"
		if doubt.Outcome == CoverCannotBeMade {
			verb = "may not"
		}
		text := fmt.Sprintf("The case %s qualify for its automatic cover. %s %s", verb, doubt.Text, remedy)
		cautions = append(cautions, Caution{Code: CoverInDoubt, Text: text, BarsAcceptance: true})
	}
	return cautions
}
