package api

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Life is a person insured, with all that uses their retention.
type Life struct {
	ID         int64         `json:"id"`
	Name       string        `json:"name"`
	Birth      *civil.Date   `json:"birth"`
	Sex        library.Sex   `json:"sex"`
	MergedInto *int64        `json:"merged_into"`
	Kept       money.Dollars `json:"kept"`
	Cases      []desk.Ref    `json:"cases"`
	Policies   []Holding     `json:"policies"`
}

// Holding is a policy that did not come through the desk.
type Holding struct {
	Policy string        `json:"policy"`
	Face   money.Dollars `json:"face"`
	Kept   money.Dollars `json:"kept"`
	Ended  *civil.Date   `json:"ended"`
}

// LifeOf lists the newest case first.
func LifeOf(f *desk.LifeFile) Life {
	return Life{
		f.ID, f.Name, orNull(f.Birth), f.Sex, orNull(f.MergedInto), f.Exposure.Kept, each(f.Cases, func(c desk.Summary) desk.Ref { return c.Ref }),
		each(f.Holdings, func(h desk.Holding) Holding { return Holding{h.Policy, h.Face, h.Kept, orNull(h.Ended)} }),
	}
}

// NewHolding adds a policy, or replaces the one with its number.
type NewHolding struct {
	Policy Line           `json:"policy"`
	Face   money.Dollars  `json:"face"`
	Kept   *money.Dollars `json:"kept"`
	Ended  civil.Date     `json:"ended"`
}

// Holding does not take a missing amount for nothing kept.
func (n NewHolding) Holding() (desk.Holding, error) {
	if n.Kept == nil {
		return desk.Holding{}, field.Refuse("kept", "is required")
	}
	return desk.Holding{Policy: string(n.Policy), Face: n.Face, Kept: *n.Kept, Ended: n.Ended}, nil
}
