package desk

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Exposure is what the insurer has on a life, apart from the case in hand.
type Exposure struct {
	// Kept is in force or pending, as it counts against a limit. Cover is the faces in force or applied for.
	Kept, Cover money.Dollars
	// KeptLater is the part of Kept that was decided after the policy that the case is correcting.
	KeptLater money.Dollars
	// Held is what each reinsurer has in force or has been awarded, in order of key.
	Held []library.Holding
	// CoverGrowth is what increasing death benefits that have been decided on will add to Cover, at their highest.
	CoverGrowth money.Dollars
	// Untraced is ceded on policies from outside the desk, to reinsurers that are not on record.
	Untraced money.Dollars
	// Claimed says that a policy on the life has been claimed.
	Claimed bool
}

// Prior is what comes off the limits of a case that corrects no policy.
func (e Exposure) Prior() Prior {
	return Prior{Kept: e.Kept, Held: e.Held, Untraced: e.Untraced, Cover: e.Cover + e.CoverGrowth}
}

// With is the exposure on two lives, which in each amount is the more of the two.
func (e Exposure) With(other Exposure) Exposure {
	both := Exposure{Kept: max(e.Kept, other.Kept), Cover: max(e.Cover, other.Cover), Claimed: e.Claimed || other.Claimed}
	both.KeptLater = both.Kept - max(e.Kept-e.KeptLater, other.Kept-other.KeptLater)
	both.CoverGrowth = max(e.Cover+e.CoverGrowth, other.Cover+other.CoverGrowth) - both.Cover
	both.Untraced = max(e.Untraced, other.Untraced)
	both.Held = slices.Clone(e.Held)
	for _, holding := range other.Held {
		i := slices.IndexFunc(both.Held, func(h library.Holding) bool { return h.Reinsurer == holding.Reinsurer })
		if i < 0 {
			both.Held = append(both.Held, holding)
			continue
		}
		more := &both.Held[i]
		ultimate := max(more.Ceded+more.Growth, holding.Ceded+holding.Growth)
		more.Ceded = max(more.Ceded, holding.Ceded)
		more.Growth = ultimate - more.Ceded
	}
	slices.SortFunc(both.Held, func(a, b library.Holding) int { return cmp.Compare(a.Reinsurer, b.Reinsurer) })
	return both
}

func heldBy(held []library.Holding, reinsurer library.Key) money.Dollars {
	if i := slices.IndexFunc(held, func(h library.Holding) bool { return h.Reinsurer == reinsurer }); i >= 0 {
		return held[i].Ceded
	}
	return 0
}
