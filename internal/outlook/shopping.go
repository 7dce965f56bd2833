package outlook

import (
	"cmp"
	"context"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// A reinsurer grades the insurer on how many of its offers are placed, so one is asked only if it has one of these chances.
// They are percents, and are set against the chances as pages show them.
const (
	// WorthAskingToWin is of taking part in the placement.
	WorthAskingToWin = 20
	// WorthAskingToHelp is of a lower rating, or a placement, that those before it would not have brought.
	WorthAskingToHelp = 10
)

// Shopping is how the case fares if it goes to the reinsurers that are ticked, and those that have it already answer.
type Shopping struct {
	Spread
	placements []*placement.Placement
	// beyondTreaties says that it is capacity or rates, and not the ratings, that leave the case with no placement.
	beyondTreaties bool
}

// Beside compares shopping with a placement that is certain, such as automatic cover.
func (s *Shopping) Beside(certain *placement.Placement) Change {
	return changeFrom(certain, s.placements)
}

func (o *Outlook) shop(ctx context.Context, s *simulation) (*Shopping, error) {
	answering := simulated(o.Awaited)
	wider, err := s.try(ctx, slices.Concat(answering, simulated(o.Unasked)), nil)
	if err != nil {
		return nil, err
	}
	all := wider
	countWins(simulated(o.Unasked), all.placements)
	slices.SortStableFunc(o.Unasked, func(a, b *Prospect) int { return cmp.Compare(b.standing(), a.standing()) })

	// Going from the most reinsurers to the fewest lets each trial reuse the one before.
	ranked := simulated(o.Unasked)
	for last, p := range slices.Backward(ranked) {
		fewer, err := s.try(ctx, slices.Concat(answering, ranked[:last]), wider)
		if err != nil {
			return nil, err
		}
		p.Adds = changeBetween(fewer.placements, wider.placements)
		wider = fewer
	}
	for _, p := range o.Unasked {
		p.Ticked = p.worthAsking()
	}
	ticked, err := s.try(ctx, slices.Concat(answering, simulated(o.Ticked())), all)
	if err != nil {
		return nil, err
	}
	shopping := &Shopping{Spread: spreadOf(ticked.placements), placements: ticked.placements}
	if shopping.Median != nil {
		return shopping, nil
	}
	atBest, err := s.recommend(slices.Repeat([]float64{pricing.StandardPercent}, len(s.columns)))
	shopping.beyondTreaties = atBest == nil
	return shopping, err
}

// standing puts those with no figures last.
func (p *Prospect) standing() float64 {
	if !p.Simulated() {
		return -1
	}
	return p.Wins
}

// worthAsking holds for a reinsurer with thin history, which would otherwise never get any more.
func (p *Prospect) worthAsking() bool {
	return p.Unpriced == "" && (p.Thin || shownPercent(p.Wins) >= WorthAskingToWin || p.Adds.helpsPercent() >= WorthAskingToHelp)
}

// AutomaticPlacement is what ceding the whole case to its pool would give, or nil.
func AutomaticPlacement(v *desk.CaseView) *placement.Placement {
	if v.Automatic == nil || v.Automatic.Pricing == nil {
		return nil
	}
	return v.Automatic.Pricing.Result.Recommendation
}
