package library

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Retention is the most that the insurer keeps on one life.
type Retention struct {
	// FlatExtraPerTable is the flat extra per 1,000 that counts as one table, for this look-up alone. With 0, none counts.
	FlatExtraPerTable float64 `json:"flat_extra_per_table,omitzero"`
	Limits            Limits  `json:"limit"`
	// TwoLifeLimits is in place of Limits for a policy on two insurable lives.
	TwoLifeLimits Limits `json:"two_life_limit,omitempty"`
	// CountsUltimate holds an increasing death benefit to the limit at its highest, and not only at issue.
	CountsUltimate bool `json:"counts_ultimate,omitzero"`
}

// Kind is KindRetention.
func (*Retention) Kind() Kind { return KindRetention }

func (*Retention) references() []reference { return nil }

// Problems lists what is wrong with the schedule.
func (s *Retention) Problems() field.Problems {
	var ps field.Problems
	ps.Within("flat_extra_per_table", s.FlatExtraPerTable, 0, 100)
	s.Limits.check(&ps, "limit", 1)
	s.TwoLifeLimits.check(&ps, "two_life_limit", 0)
	return ps
}

// Tables is one life's rating with its flat extras counted as tables.
func (s *Retention) Tables(life pricing.Rating) float64 {
	if s.FlatExtraPerTable == 0 {
		return tablesOf(life)
	}
	return tidy(tablesOf(life) + life.Flat(1)/s.FlatExtraPerTable)
}

func tablesOf(life pricing.Rating) float64 {
	return (life.Rank() - pricing.StandardPercent) / pricing.PercentPerTable
}

// Limit is that of a policy on one life or two. On two, the higher of the lives' limits applies.
func (s *Retention) Limit(lives ...RatedLife) money.Dollars {
	uninsurable := tablesOf(pricing.Rating{Uninsurable: true})
	if len(lives) == 2 && len(s.TwoLifeLimits) > 0 && max(lives[0].Tables, lives[1].Tables) < uninsurable {
		return s.TwoLifeLimits.Highest(lives...)
	}
	return s.Limits.Highest(lives...)
}
