package placement

import (
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/pricing"
)

// Headroom is how much worse the life's mortality can be, as the first whole percent at which something changes.
type Headroom struct {
	// GoalFails is where the placement stops meeting its goal. Nil means not up to Tried.
	GoalFails *float64
	// WinnerChanges is where the recommendation goes to other reinsurers, and Then is what it becomes, if anything.
	WinnerChanges *float64
	Then          *Placement
	Tried         float64
}

// headroomPercent is how far above the actual rating the search goes: twelve tables.
const headroomPercent = 300

// MortalityHeadroom raises the actual rating with all else held, a fifth of a table at a time and then by ones.
// On two lives it raises the worse one.
func MortalityHeadroom(w *Worksheet, p *Placement) (Headroom, error) {
	room := Headroom{Tried: min(actualPercent(w)+headroomPercent, pricing.MaxPercent)}
	missesGoal := func(worse *Worksheet) (bool, error) {
		worse.Rules.Goals = w.Rules.Goals[*p.Goal : *p.Goal+1]
		tried, err := Try(worse, p.TermsWithAmounts())
		if err != nil {
			return false, err
		}
		return tried.Placement.Goal == nil, nil
	}
	changesWinner := func(worse *Worksheet) (bool, error) {
		best, err := Recommend(worse)
		if err != nil {
			return false, err
		}
		room.Then = best
		return best == nil || !sameReinsurers(best, p), nil
	}

	var err error
	if p.Goal != nil {
		if room.GoalFails, err = firstPercent(w, room.Tried, missesGoal); err != nil {
			return Headroom{}, err
		}
	}
	if room.WinnerChanges, err = firstPercent(w, room.Tried, changesWinner); err != nil {
		return Headroom{}, err
	}
	return room, nil
}

// firstPercent is the lowest whole actual rating above the worksheet's at which a test holds, or nil for none up to highest.
func firstPercent(w *Worksheet, highest float64, holds func(worse *Worksheet) (bool, error)) (*float64, error) {
	step := 5.0
	for percent := actualPercent(w) + step; percent <= highest; percent += step {
		worse := *w
		worse.ActualRating = w.ActualRating.WithPercent(percent)
		found, err := holds(&worse)
		switch {
		case err != nil:
			return nil, err
		case found && step == 1:
			return &percent, nil
		case found: // go over the last step again, by ones
			percent -= step
			step = 1
		}
	}
	return nil, nil
}

func actualPercent(w *Worksheet) float64 {
	return math.Trunc(w.ActualRating.Life(w.ActualRating.WorseLife()).Percent)
}

func sameReinsurers(a, b *Placement) bool {
	return slices.Equal(slices.Sorted(slices.Values(a.Reinsurers())), slices.Sorted(slices.Values(b.Reinsurers())))
}
