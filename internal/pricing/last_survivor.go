package pricing

import "github.com/facdesk/facdesk/internal/field"

// SecondLife makes a universal life policy pay on the second of two deaths.
type SecondLife struct {
	Mortality Mortality `json:"mortality"`
	COI       Series    `json:"coi"`
	Classes   Classes   `json:"classes,omitempty"`
	// The least that the two lives' deaths, and their charge, come to: yearly, per 1,000.
	MinimumDeaths float64 `json:"minimum_deaths,omitzero"`
	MinimumCharge float64 `json:"minimum_charge,omitzero"`
}

func (s *SecondLife) problems(years int) field.Problems {
	ps := s.Mortality.chargeProblems(s.COI, years)
	ps.Nest("mortality", s.Mortality.problems())
	ps = append(ps, s.Classes.problems(s.COI.Or(Series{0}), years)...)
	for i := range s.Classes {
		if s.Classes[i].TargetPremium != nil {
			ps.Add(field.At("classes", i)+".target_premium", "must be left out: the first life's class sets it")
		}
	}
	ps.Within("minimum_deaths", s.MinimumDeaths, 0, 1000)
	ps.Within("minimum_charge", s.MinimumCharge, 0, 1000)
	return ps
}

// Frasier follows two lives from issue, to give the chance of the second death in each year, were the policy still in force.
// The zero value stands at issue.
type Frasier struct {
	started bool
	a, b    float64 // each life's chance of being alive
}

// Next takes each life's probability of death in the coming year, and gives the policy's.
func (f *Frasier) Next(x, y float64) float64 {
	if !f.started {
		*f = Frasier{started: true, a: 1, b: 1}
	}
	a := f.a
	b := f.b
	f.a *= 1 - x
	f.b *= 1 - y
	either := a + b - a*b
	if either <= 0 {
		return 1
	}
	return clamp((a*b*x*y + a*(1-b)*x + (1-a)*b*y) / either)
}
