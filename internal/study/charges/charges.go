// Package charges compares ways of charging a life for extra mortality, after Lotter (1998). Extra mortality k is 1
// for a life at twice standard.
package charges

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
)

// MonthlyCap makes a year's charges add up to no more than the amount at risk.
const MonthlyCap = 1000.0 / 12

// The extra mortality that ratings span.
const (
	MinExtra = pricing.MinPercent/100.0 - 1
	MaxExtra = pricing.MaxPercent/100.0 - 1
)

// Rated is the same standard rates under each rule.
type Rated struct {
	Multiplicative []float64 `json:"multiplicative"`
	Capped         []float64 `json:"multiplicative_capped"`
	Exponential    []float64 `json:"exponential"`
}

// Annual rates probabilities of death. The multiplicative ones may pass 1, where the capped ones stop.
func Annual(q []float64, k float64) Rated {
	out := Rated{
		Capped:      pricing.RatedMortality(q, 100*(1+k), pricing.Linear),
		Exponential: pricing.RatedMortality(q, 100*(1+k), pricing.Exponential),
	}
	for _, standard := range q {
		out.Multiplicative = append(out.Multiplicative, (1+k)*standard)
	}
	return out
}

// Monthly is a scale of monthly charges per 1,000 at risk, to be rated.
type Monthly struct {
	StandardPerThousand []float64 `json:"standard_per_thousand"`
	ExtraMortality      float64   `json:"extra_mortality"`
	// AdjustmentPerUnit comes off the exponential charge, per 1 at risk.
	AdjustmentPerUnit float64 `json:"adjustment_per_unit,omitzero"`
}

// Problems lists what is wrong with the scale.
func (m *Monthly) Problems() field.Problems {
	var ps field.Problems
	ps.Count("standard_per_thousand", len(m.StandardPerThousand), 1, 10_000)
	for i, charge := range m.StandardPerThousand {
		if len(ps) == 0 {
			ps.Within(field.At("standard_per_thousand", i), charge, 0, 1000)
		}
	}
	ps.Within("extra_mortality", m.ExtraMortality, MinExtra, MaxExtra)
	ps.Within("adjustment_per_unit", m.AdjustmentPerUnit, -1, 1)
	return ps
}

// Charges rates the scale. A large adjustment makes an exponential charge negative, which is left for all to see.
func (m *Monthly) Charges() Rated {
	q := make([]float64, len(m.StandardPerThousand))
	for i, C := range m.StandardPerThousand {
		q[i] = C / 1000
	}
	out := Annual(q, m.ExtraMortality)
	for i, C := range m.StandardPerThousand {
		out.Multiplicative[i] = (1 + m.ExtraMortality) * C
		out.Capped[i] = min(out.Multiplicative[i], MonthlyCap)
		out.Exponential[i] = 1000 * (out.Exponential[i] - m.AdjustmentPerUnit)
	}
	return out
}

// PartialSums expands the exponential rate in powers of q. The first is the multiplicative rate.
func PartialSums(q, k float64, terms int) []float64 {
	sums := make([]float64, terms)
	term := (1 + k) * q
	sum := 0.0
	for n := range sums {
		sum += term
		sums[n] = sum
		term = -term * q * (k - float64(n)) / float64(n+2)
	}
	return sums
}

// WholeLifePremium is the net level premium per 1,000, on standard rates that run to the end of their table.
func WholeLifePremium(q []float64, k, interest float64, method pricing.MortalityMethod) float64 {
	return pricing.ValueWholeLife(pricing.RatedMortality(q, 100*(1+k), method), interest).NetLevelPremium()
}
