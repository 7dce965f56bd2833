package library

import (
	"cmp"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
)

// ReductionMethod is whose part of a policy shrinks when its face is reduced.
type ReductionMethod string

// The methods. An empty one is in proportion.
const (
	InProportion     ReductionMethod = "proportional"
	ReinsuranceFirst ReductionMethod = "reinsurance_first"
)

// InForceClauses is what a treaty says of a policy after issue.
type InForceClauses struct {
	// AppliesToInForce puts this version in place of the one that each cession was accepted on, from its effective date.
	// Its rates start at each policy's next anniversary.
	AppliesToInForce bool            `json:"applies_to_in_force,omitzero"`
	Reduction        ReductionMethod `json:"reduction,omitzero"`
	// TrivialAmount ends a cession that a reduction leaves below it.
	TrivialAmount    money.Dollars `json:"trivial_amount,omitzero"`
	EndsOnConversion bool          `json:"ends_on_conversion,omitzero"`
	RefundsAtDeath   bool          `json:"refunds_at_death,omitzero"`
	// ContestableMonths runs from issue, and again from a reinstatement. With 0 it is 24.
	ContestableMonths int `json:"contestable_months,omitzero"`
	// Consult has the insurer consult the reinsurer before it pays a contestable claim, on a cession of more than ConsultAbove.
	Consult      bool          `json:"consult,omitzero"`
	ConsultAbove money.Dollars `json:"consult_above,omitzero"`
	// DaysToPay runs from the end of a statement's month. With 0 it is 30.
	DaysToPay int `json:"days_to_pay,omitzero"`
}

const (
	usualContestableMonths = 24
	usualDaysToPay         = 30
)

// Contestable is ContestableMonths, or the usual.
func (c InForceClauses) Contestable() (months int) {
	return cmp.Or(c.ContestableMonths, usualContestableMonths)
}

// Payable is DaysToPay, or the usual.
func (c InForceClauses) Payable() (days int) { return cmp.Or(c.DaysToPay, usualDaysToPay) }

func (c InForceClauses) problems() field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "reduction", c.Reduction, "", InProportion, ReinsuranceFirst)
	ps.Within("trivial_amount", float64(c.TrivialAmount), 0, float64(money.Max))
	ps.Within("contestable_months", float64(c.ContestableMonths), 0, 120)
	ps.Within("consult_above", float64(c.ConsultAbove), 0, float64(money.Max))
	unused(&ps, "consult_above", c.ConsultAbove != 0 && !c.Consult, "is only for a treaty that has the insurer consult the reinsurer")
	ps.Within("days_to_pay", float64(c.DaysToPay), 0, 365)
	return ps
}
