package desk

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// otherCases is what the other cases on a case's lives say that bears on its automatic cover.
type otherCases struct {
	// declinedOn is an open case on which the insurer would decline one of the lives, or is empty.
	declinedOn Ref
	// moreCover is the most by which an open case, moreCoverOn, gives more cover with other companies than this one does.
	moreCover   money.Dollars
	moreCoverOn Ref
	// growth is what increasing death benefits add to the faces of those that are undecided.
	growth money.Dollars
	// differences are the worse facts on any case within the look-back. They may have changed since, which only the underwriter knows.
	differences []string
}

func (c *Case) otherCases(pool *library.Pool, facts CoverFacts) otherCases {
	var others otherCases
	until := c.coveredFrom()
	for _, history := range facts.Histories {
		var growth money.Dollars
		for _, other := range history.Cases {
			if other.LifeOn(history.Life) == nil || until != 0 && other.AppliedOn > until {
				continue
			}
			if other.AppliedOn >= pool.LooksBackTo(c.AppliedOn) {
				others.noteDifferences(c, other, history.Life)
			}
			if other.State.In(Open...) && other.Correcting == 0 {
				others.noteOpen(c, other, history.Life)
			}
			if other.State.In(Open...) && other.Decision() == nil {
				growth += other.undecidedGrowth(facts.Library)
			}
		}
		others.growth = max(others.growth, growth)
	}
	return others
}

func (o *otherCases) noteOpen(c, other *Case, lifeID int64) {
	if rating, known := other.ownRatingOf(lifeID); known && rating.Uninsurable {
		o.declinedOn = other.Ref
	}
	if more := other.OtherCover - c.OtherCover; more > o.moreCover {
		o.moreCover = more
		o.moreCoverOn = other.Ref
	}
}

func (o *otherCases) noteDifferences(c, other *Case, lifeID int64) {
	note := func(format string, args ...any) {
		if words := string(other.Ref) + " " + fmt.Sprintf(format, args...); !slices.Contains(o.differences, words) {
			o.differences = append(o.differences, words)
		}
	}
	here, knownHere := c.ownRatingOf(lifeID)
	there, knownThere := other.ownRatingOf(lifeID)
	switch {
	case other.OwnRating == nil:
		note("is a case that we would decline")
	case knownHere && knownThere && there.Exceeds(here):
		note("rates the life %s", there)
	}
	if other.OtherCover > c.OtherCover {
		note("gives %s with other companies", other.OtherCover)
	}
}

// ownRatingOf gives a declined life as uninsurable. A case on two lives that is declined does not say which of them is.
func (c *Case) ownRatingOf(lifeID int64) (rating pricing.Rating, known bool) {
	index := slices.IndexFunc(c.Lives(), func(life Life) bool { return life.ID == lifeID })
	switch {
	case c.OwnRating == nil:
		return pricing.Rating{Uninsurable: true}, c.SecondLife == nil
	case index < 0 || index >= c.OwnRating.LifeCount():
		return rating, false
	}
	return c.OwnRating.Life(index), true
}

// undecidedGrowth is what an increasing death benefit adds to the face at the own rating.
func (c *Case) undecidedGrowth(lib *library.Library) money.Dollars {
	if c.Erased() || c.FundingIn(lib).Option != pricing.IncreasingBenefit {
		return 0
	}
	return atUltimate(c.Face, lib.OwnMultiple(c.application(Prior{}))) - c.Face
}
