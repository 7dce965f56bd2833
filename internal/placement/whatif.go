package placement

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Terms is a placement that a person chooses. Several reinsurers share what is ceded as they would in a split.
type Terms struct {
	IssueRating       pricing.Rating
	ReducedCommission bool
	Reinsurers        []string
	Retained          money.Dollars // the whole face when there is no reinsurer
}

// Terms gives the choices that make up a placement.
func (p *Placement) Terms() Terms {
	return Terms{IssueRating: p.IssueRating, ReducedCommission: p.ReducedCommission, Reinsurers: p.Reinsurers(), Retained: p.Retained}
}

// Same says whether two placements issue and cede alike.
func (p *Placement) Same(other *Placement) bool {
	return other != nil && p.IssueRating.Equal(other.IssueRating) && p.ReducedCommission == other.ReducedCommission &&
		p.Retained == other.Retained && slices.Equal(p.Cessions, other.Cessions)
}

// WhatIf is how chosen terms fare, and how other amounts kept would.
type WhatIf struct {
	Placement    *Placement
	BrokenLimits []BrokenLimit
	// Profit is PV profit in dollars by the amount kept. It is empty when nothing is ceded.
	Profit []ProfitPoint
	// Meeting is the amounts kept that meet the first goal, limits aside. Allowed is those within the limits, if any.
	Meeting [][2]money.Dollars
	Allowed *[2]money.Dollars
}

// ProfitPoint is in dollars.
type ProfitPoint struct{ Kept, Profit float64 }

// Try prices terms, whatever limits they break. Its error is a field.Problems.
func Try(w *Worksheet, terms Terms) (*WhatIf, error) {
	if len(terms.Reinsurers) > MaxReinsurers {
		return nil, field.Refuse("reinsurer", "a case can be split over at most %d reinsurers, not %d", MaxReinsurers, len(terms.Reinsurers))
	}
	alone := *w
	alone.Rules.MaxReinsurers = 1 // the terms name their own panel
	e, err := newEngine(&alone)
	if err != nil {
		return nil, err
	}
	c, err := e.choose(terms)
	if err != nil {
		return nil, err
	}
	result := &WhatIf{Placement: e.describe(c)}
	result.Placement.RetentionRange = nil
	result.BrokenLimits = brokenLimits(w, result.Placement)
	if c.option != nil {
		e.explore(c, result)
	}
	return result, nil
}

func (e *engine) choose(terms Terms) (*choice, error) {
	var ps field.Problems
	ps.Nest("issue_rating", terms.IssueRating.Problems())
	for _, name := range terms.Reinsurers {
		e.w.requireOffer(&ps, name)
	}
	if len(ps) > 0 {
		return nil, ps
	}
	c := &choice{rung: e.rungFor(terms.IssueRating), reduced: terms.ReducedCommission, retention: retention{kept: e.w.Face}}
	var members []*member
	for i := range e.members {
		if slices.Contains(terms.Reinsurers, e.members[i].Reinsurer) {
			members = append(members, &e.members[i])
		}
	}
	if members == nil {
		return c, nil
	}
	c.option, c.kept = e.newOption(members), terms.Retained
	switch most := e.mostKept(c.option); {
	case most < 0:
		return nil, field.Refuse("reinsurer", "%s would get nothing, since the better-priced can take the whole face", c.option.last().Reinsurer)
	case c.kept < 0 || c.kept > most:
		return nil, field.Refuse("retained", "must be from $0 to %s, to leave something for %s", most, c.option.last().Reinsurer)
	}
	return c, nil
}

// mostKept leaves every member a cession.
func (e *engine) mostKept(o *option) money.Dollars {
	if o.isSplit() {
		return e.w.Face - o.leastCeded(e.w.Face)
	}
	return e.w.Face - 1
}

func (e *engine) explore(c *choice, result *WhatIf) {
	o, face := c.option, float64(e.w.Face)
	if o.usable() {
		result.Allowed = o.allowedDollars()
	}
	stretches := e.stretches(o, keptRange{high: float64(e.mostKept(o))})
	base := e.figuresAt(c.rung, c.reduced)[e.profitIndex()]
	for _, s := range stretches {
		profit, steps := s.effect[e.profitIndex()], 1.0
		if profit.bend != 0 {
			steps = 8
		}
		for step := 0.0; step <= steps; step++ {
			kept := s.low + (s.high-s.low)*step/steps
			result.Profit = append(result.Profit, ProfitPoint{kept, e.model.Dollars(base + profit.at(1-kept/face))})
		}
	}
	result.Profit = slices.Compact(result.Profit)
	ranges := e.meeting(stretches, c.rung, c.reduced, 0)
	for i := range ranges {
		if joined := joinAround(ranges, i); dollarsUp(joined.low) <= dollarsDown(joined.high) {
			result.Meeting = append(result.Meeting, [2]money.Dollars{dollarsUp(joined.low), dollarsDown(joined.high)})
		}
	}
	result.Meeting = slices.Compact(result.Meeting)
}

// Headroom is how much worse the life's mortality can be, as the first whole percent at which something gives.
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
func MortalityHeadroom(w *Worksheet, p *Placement) (Headroom, error) {
	start := float64(int(w.ActualRating.Percent))
	room := Headroom{Tried: min(start+headroomPercent, pricing.MaxPercent)}
	var err error
	first := func(gives func(worse *Worksheet) bool) *float64 {
		at := func(percent float64) bool {
			worse := *w
			worse.ActualRating.Percent = percent
			return err != nil || gives(&worse)
		}
		for coarse := start + 5; coarse <= room.Tried; coarse += 5 {
			if at(coarse) {
				for fine := coarse - 4; ; fine++ {
					if at(fine) {
						return &fine
					}
				}
			}
		}
		return nil
	}
	if p.Goal != nil {
		room.GoalFails = first(func(worse *Worksheet) bool {
			worse.Rules.Goals = w.Rules.Goals[*p.Goal : *p.Goal+1]
			var tried *WhatIf
			tried, err = Try(worse, p.Terms())
			return err != nil || tried.Placement.Goal == nil
		})
	}
	room.WinnerChanges = first(func(worse *Worksheet) bool {
		room.Then, err = Recommend(worse)
		return room.Then == nil || !slices.Equal(slices.Sorted(slices.Values(room.Then.Reinsurers())), slices.Sorted(slices.Values(p.Reinsurers())))
	})
	return room, err
}
