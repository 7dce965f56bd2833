package api

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Life is a person insured, with all that uses their retention.
type Life struct {
	ID           int64            `json:"id"`
	Name         string           `json:"name"`
	Birth        *civil.Date      `json:"birth"`
	Sex          library.Sex      `json:"sex"`
	MergedInto   *int64           `json:"merged_into"`
	Kept         money.Dollars    `json:"kept"`
	Cases        []desk.Ref       `json:"cases"`
	Policies     []OutsidePolicy  `json:"policies"`
	Excesses     []Excess         `json:"over_retention"`
	Twins        []string         `json:"numbers_on_file_twice"`
	OverCapacity []CapacityExcess `json:"over_capacity"`
}

// OutsidePolicy is a policy that did not come through the desk.
type OutsidePolicy struct {
	Policy string        `json:"policy"`
	Face   money.Dollars `json:"face"`
	Kept   money.Dollars `json:"kept"`
	Ended  *civil.Date   `json:"ended"`
}

func outsidePolicyOf(policy inforce.Policy) OutsidePolicy {
	return OutsidePolicy{Policy: policy.Number, Face: policy.Face, Kept: policy.Retained, Ended: orNull(policy.EndedOn)}
}

// LifeOf lists the newest case first.
func LifeOf(view *desk.LifeView) Life {
	return Life{
		ID:           view.ID,
		Name:         view.Name,
		Birth:        orNull(view.Birth),
		Sex:          view.Sex,
		MergedInto:   orNull(view.MergedInto),
		Kept:         view.Exposure.Kept,
		Cases:        each(view.Cases, func(c desk.Summary) desk.Ref { return c.Ref }),
		Policies:     each(view.OutsidePolicies, outsidePolicyOf),
		Excesses:     each(view.Retention.Excesses(), excessOf),
		Twins:        view.Twins,
		OverCapacity: each(view.OverCapacity, capacityExcessOf),
	}
}

// Excess is more kept on a life than one of its cases' limits allows.
type Excess struct {
	Case     desk.Ref      `json:"case"`
	Kept     money.Dollars `json:"kept"`
	Limit    money.Dollars `json:"limit"`
	Approved bool          `json:"approved"`
}

func excessOf(e desk.Excess) Excess {
	return Excess{Case: e.Ref, Kept: e.Kept, Limit: e.Limit, Approved: e.Outcome == desk.Approved}
}

// CapacityExcess is more with a reinsurer on a life than its treaty takes.
type CapacityExcess struct {
	Reinsurer library.Key   `json:"reinsurer"`
	Held      money.Dollars `json:"held"`
	Cases     []desk.Ref    `json:"cases"`
}

func capacityExcessOf(e desk.CapacityExcess) CapacityExcess {
	return CapacityExcess{Reinsurer: e.Reinsurer, Held: e.Held, Cases: e.Cases}
}

// ListedLife is a life in a list.
type ListedLife struct {
	ID       int64         `json:"id"`
	Name     string        `json:"name"`
	Birth    civil.Date    `json:"birth"`
	Sex      library.Sex   `json:"sex"`
	Kept     money.Dollars `json:"kept"`
	Cases    int           `json:"case_count"`
	Policies []string      `json:"policy_numbers"`
}

// ListedLifeOf gives one.
func ListedLifeOf(l desk.LifeSummary) ListedLife {
	return ListedLife{ID: l.ID, Name: l.Name, Birth: l.Birth, Sex: l.Sex, Kept: l.Kept, Cases: l.Cases, Policies: l.Policies}
}

// NewOutsidePolicy adds a policy, or replaces the one with its number.
type NewOutsidePolicy struct {
	Policy Line           `json:"policy"`
	Face   money.Dollars  `json:"face"`
	Kept   *money.Dollars `json:"kept"`
	Ended  civil.Date     `json:"ended"`
}

// Read does not take a missing amount for nothing kept.
func (n NewOutsidePolicy) Read() (inforce.Policy, error) {
	if n.Kept == nil {
		return inforce.Policy{}, field.Refuse("kept", "is required")
	}
	return inforce.Policy{Number: string(n.Policy), Face: n.Face, Retained: *n.Kept, EndedOn: n.Ended}, nil
}
