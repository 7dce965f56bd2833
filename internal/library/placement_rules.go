package library

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// PlacementRules is what pages call the placement policy. It applies alike to every case, because like lives must be treated alike.
type PlacementRules struct {
	placement.Rules
	// MinShare is the least of the face that a reinsurer is given, so that a token cession cannot set the rating.
	MinShare float64 `json:"min_share"`
	// KeepOnDeclined allows keeping more than the treaty's minimum on a life that the insurer declined.
	KeepOnDeclined bool `json:"keep_on_declined,omitzero"`
}

func newPlacementRules() *PlacementRules {
	p := &PlacementRules{Rules: placement.WorksheetDefaults(), MinShare: 0.1}
	p.MaxRetention = 0.5
	p.MaxReinsurers = placement.NarrowSplit
	for percent := 100.0; percent <= highestComputedPercent; percent += pricing.PercentPerTable {
		p.IssueRatings = append(p.IssueRatings, percent)
	}
	return p
}

// Kind is KindPolicy.
func (*PlacementRules) Kind() Kind { return KindPlacementRules }

func (*PlacementRules) references() []reference { return nil }

// Problems lists what is wrong with the rules.
func (p *PlacementRules) Problems() field.Problems {
	ps := p.Rules.Problems()
	ps.Within("min_share", p.MinShare, 0, 1)
	for i, goal := range p.Goals {
		if goal == (placement.Goal{}) {
			ps.Add(field.At("goals", i)+".margin", "a goal needs at least one of a break-even year, a margin and a return")
		}
	}
	return ps
}
