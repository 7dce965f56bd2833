package outlook

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Issue is what the customer gets.
type Issue struct {
	Rating pricing.Rating
	// Premium is the first year's, in dollars.
	Premium float64
}

// Spread is how a case fares over the draws.
type Spread struct {
	// NoPlacement is a probability. The rest are of the draws that have a placement, and are unset where too few do.
	NoPlacement float64
	// Low, Median and High are the 10th, 50th and 90th percentiles by premium.
	Low, Median, High *Issue
	// Profit is the mean present value, in dollars.
	Profit float64
}

// fewestPlaced is how many draws must have a placement for a range to be read from them.
const fewestPlaced = 10

func spreadOf(placements []*placement.Placement) Spread {
	placed := slices.DeleteFunc(slices.Clone(placements), func(p *placement.Placement) bool { return p == nil })
	spread := Spread{NoPlacement: float64(len(placements)-len(placed)) / float64(len(placements))}
	if len(placed) < fewestPlaced {
		return spread
	}
	slices.SortStableFunc(placed, func(a, b *placement.Placement) int { return cmp.Compare(a.FirstYearPremium, b.FirstYearPremium) })
	at := func(percentile int) *Issue {
		p := placed[len(placed)*percentile/100]
		return &Issue{Rating: p.IssueRating, Premium: p.FirstYearPremium}
	}
	spread.Low = at(10)
	spread.Median = at(50)
	spread.High = at(90)
	for _, p := range placed {
		spread.Profit += p.PVProfit / float64(len(placed))
	}
	return spread
}

// Change compares one way of placing a case with another, draw by draw. Ratings are compared by the first year's premium.
type Change struct {
	// These are probabilities: of a lower rating, of a higher one, of a placement where there was none, and of the reverse.
	Lower, Higher, Gained, Lost float64
	// Saving is the mean fall in the first year's premium, in dollars, over the draws with a lower rating.
	Saving float64
}

// helpsPercent is the chance that the customer is better off, as a reader would add it up from the page.
func (c Change) helpsPercent() int { return shownPercent(c.Lower) + shownPercent(c.Gained) }

func changeBetween(before, after []*placement.Placement) Change {
	var lower, higher, gained, lost, saved float64
	for i, was := range before {
		switch now := after[i]; {
		case was == nil && now == nil:
		case was == nil:
			gained++
		case now == nil:
			lost++
		case now.FirstYearPremium < was.FirstYearPremium:
			lower++
			saved += was.FirstYearPremium - now.FirstYearPremium
		case now.FirstYearPremium > was.FirstYearPremium:
			higher++
		}
	}
	count := float64(len(before))
	return Change{Lower: lower / count, Higher: higher / count, Gained: gained / count, Lost: lost / count, Saving: saved / max(1, lower)}
}

func changeFrom(certain *placement.Placement, after []*placement.Placement) Change {
	return changeBetween(slices.Repeat([]*placement.Placement{certain}, len(after)), after)
}

func countWins(prospects []*Prospect, placements []*placement.Placement) {
	for _, prospect := range prospects {
		wins := 0
		for _, p := range placements {
			if p != nil && slices.Contains(p.Reinsurers(), prospect.Name) {
				wins++
			}
		}
		prospect.Wins = float64(wins) / float64(len(placements))
	}
}
