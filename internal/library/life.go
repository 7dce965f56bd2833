package library

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Sex selects tables. In a row of a product or treaty, an empty one matches both.
type Sex string

// The sexes that have tables.
const (
	Male   Sex = "male"
	Female Sex = "female"
)

// Class is an underwriting class, such as nonsmoker.
type Class = pricing.Class

// Age is a life's age at issue on both bases, since each table follows its own.
type Age struct {
	Nearest int `json:"nearest"`
	Last    int `json:"last"`
}

// AgeOn works out the age on a policy date. The nearest age rises six months after each birthday.
func AgeOn(birth, policyDate civil.Date) Age {
	last := policyDate.Time().Year() - birth.Time().Year()
	if birth.AddMonths(12*last) > policyDate {
		last--
	}
	age := Age{Nearest: last, Last: last}
	if birth.AddMonths(12*last+6) <= policyDate {
		age.Nearest++
	}
	return age
}

// On is the age on one basis.
func (a Age) On(basis ratetable.AgeBasis) int {
	if basis == ratetable.LastBirthday {
		return a.Last
	}
	return a.Nearest
}

// NextAgeChange is the first date after the policy date on which the age is a year more.
func NextAgeChange(birth, policyDate civil.Date, basis ratetable.AgeBasis) civil.Date {
	months := 12 * (AgeOn(birth, policyDate).On(basis) + 1)
	if basis != ratetable.LastBirthday {
		months -= 6
	}
	return birth.AddMonths(months)
}

// Risk is what selects rates: the plan and the lives, with no identity.
type Risk struct {
	Product Key   `json:"product"`
	Sex     Sex   `json:"sex"`
	Class   Class `json:"class"`
	Age     Age   `json:"age"`
	// Face selects the band of premiums and of a treaty's rates. With 0 it is the lowest.
	Face money.Dollars `json:"face"`
	// Second is nil unless the product is on two lives.
	Second *Insured `json:"second,omitzero"`
	// Funding is for universal life. What it leaves out is the product's default.
	Funding Funding `json:"funding,omitzero"`
}

// Insured is what selects one life's rates.
type Insured struct {
	Sex   Sex   `json:"sex"`
	Class Class `json:"class"`
	Age   Age   `json:"age"`
}

// Lives lists the one or two insured.
func (r Risk) Lives() []Insured {
	lives := []Insured{{Sex: r.Sex, Class: r.Class, Age: r.Age}}
	if r.Second != nil {
		lives = append(lives, *r.Second)
	}
	return lives
}

// WithClass is a copy with another class for one life, counted from 0.
func (r Risk) WithClass(life int, class Class) Risk {
	if life == 0 {
		r.Class = class
		return r
	}
	second := *r.Second
	second.Class = class
	r.Second = &second
	return r
}

// RatedAt has each life at one percent, in no class.
func (r Risk) RatedAt(percent float64) pricing.Rating {
	rating := pricing.Rating{Percent: percent}
	if r.Second != nil {
		rating.Second = &pricing.Rating{Percent: percent}
	}
	return rating
}

// matches takes an empty term of a row to mean any.
func matches[T ~string](term, value T) bool { return term == "" || term == value }

func overlap[T ~string](a, b T) bool { return a == "" || b == "" || a == b }

// Band is a run of ages or policy years. A missing end is open.
type Band struct {
	From int  `json:"from,omitzero"`
	To   *int `json:"to,omitzero"`
}

func (b Band) has(value int) bool { return value >= b.From && (b.To == nil || value <= *b.To) }

// Overlaps says whether two bands share a value.
func (b Band) Overlaps(other Band) bool {
	start := max(b.From, other.From)
	return b.has(start) && other.has(start)
}

func (b Band) String() string {
	switch {
	case b.To == nil && b.From == 0:
		return "any"
	case b.To == nil:
		return fmt.Sprintf("%d and on", b.From)
	case *b.To == b.From:
		return fmt.Sprint(b.From)
	}
	return fmt.Sprintf("%d to %d", b.From, *b.To)
}

func (b Band) check(ps *field.Problems, name string) {
	if b.From < 0 || b.From > ratetable.MaxYear || (b.To != nil && (*b.To < b.From || *b.To > 999)) {
		ps.Add(name, "must run upwards from a start of 0 to %d, not %s", ratetable.MaxYear, b)
	}
}
