package pricing

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
)

// Class is an underwriting class, such as preferred or smoker.
type Class string

// MaxClasses bounds the classes of one life in a basis.
const MaxClasses = 20

const maxClassLength = 80

// Words is the class as it stands in a sentence.
func (c Class) Words() string { return strings.ReplaceAll(string(c), "_", " ") }

var smokingClasses = []string{"smoker", "nonsmoker", "tobacco", "nontobacco", "nicotine", "nonnicotine"}

// unrated names the class at 100%. A class that speaks only of smoking is the standard one.
func (c Class) unrated() string {
	if slices.Contains(smokingClasses, strings.NewReplacer("_", "", "-", "").Replace(string(c))) {
		return "Standard " + c.Words()
	}
	return prose.Words(c)
}

func (c Class) afterTable() string { return strings.TrimPrefix(c.Words(), "standard ") }

// ClassBasis is what one class charges and holds. What it leaves out is the basis's own.
type ClassBasis struct {
	Class Class `json:"class"`
	// Next is the next dearer class. A class that has one takes no tables.
	Next       Class        `json:"next,omitzero"`
	Premium    Series       `json:"premium,omitzero"`
	CashValue  Series       `json:"cash_value,omitzero"`
	Dividend   Series       `json:"dividend,omitzero"`
	Reserve    Series       `json:"reserve,omitzero"`
	TaxReserve Series       `json:"tax_reserve,omitzero"`
	Rated      []RatedPoint `json:"rated,omitzero"`
	// These two are for universal life.
	COI           Series   `json:"coi,omitzero"`
	TargetPremium *float64 `json:"target_premium,omitzero"`
}

// Classes is those in play for one life.
type Classes []ClassBasis

// Find is a class's entry, or nil.
func (cs Classes) Find(class Class) *ClassBasis {
	for i := range cs {
		if cs[i].Class == class {
			return &cs[i]
		}
	}
	return nil
}

// Next is the next dearer class, and empty at the end of a chain.
func (cs Classes) Next(class Class) Class {
	if entry := cs.Find(class); entry != nil {
		return entry.Next
	}
	return ""
}

// Last is the class at the end of a chain, which is the one that takes tables.
func (cs Classes) Last(class Class) Class {
	for range cs { // bounded, since a cycle is found only by Problems
		if next := cs.Next(class); next != "" {
			class = next
		}
	}
	return class
}

// Actual is the class whose entry changes nothing, and so is the basis's own. It is empty if there is none.
func (cs Classes) Actual() Class {
	for i := range cs {
		if !cs[i].hasRateBook() && !cs[i].hasCharges() {
			return cs[i].Class
		}
	}
	return ""
}

// Names lists the classes in order.
func (cs Classes) Names() []Class {
	names := make([]Class, len(cs))
	for i := range cs {
		names[i] = cs[i].Class
	}
	return names
}

func (c *ClassBasis) hasRateBook() bool {
	return c.Premium != nil || c.CashValue != nil || c.Dividend != nil || c.Reserve != nil || c.TaxReserve != nil || c.Rated != nil
}

func (c *ClassBasis) hasCharges() bool { return c.COI != nil || c.TargetPremium != nil }

// ClassesOf is the classes in play for a life, counted from 0.
func (b *Basis) ClassesOf(life int) Classes {
	if life == 0 {
		return b.Classes
	}
	if b.SecondLife == nil {
		return nil
	}
	return b.SecondLife.Classes
}

// RateBook is a class's premiums and values, with what it leaves out filled in from the basis.
func (b *Basis) RateBook(class Class) ClassBasis {
	book := ClassBasis{Class: class}
	if entry := b.Classes.Find(class); entry != nil {
		book = *entry
	}
	book.Premium = book.Premium.Or(b.Premium)
	book.CashValue = book.CashValue.Or(b.CashValue)
	book.Dividend = book.Dividend.Or(b.Dividend)
	book.Reserve = book.Reserve.Or(b.Reserve)
	book.TaxReserve = book.TaxReserve.Or(b.TaxReserve)
	if book.Rated == nil {
		book.Rated = b.Rated
	}
	return book
}

// problems takes the life's own charges, which are nil unless the plan is universal life.
func (cs Classes) problems(ownCOI Series, years int) field.Problems {
	var ps field.Problems
	ps.Count("classes", len(cs), 0, MaxClasses)
	for i := range min(len(cs), MaxClasses) {
		inner := cs.orderProblems(i)
		switch entry := &cs[i]; {
		case ownCOI != nil && entry.hasRateBook():
			inner.Add("class", "is on universal life, where a class may give only coi and target_premium")
		case ownCOI != nil:
			inner = append(inner, entry.chargeProblems(ownCOI, years)...)
		case entry.hasCharges():
			inner.Add("class", "gives coi or target_premium, which are only for universal life")
		default:
			inner = append(inner, entry.rateBookProblems()...)
		}
		ps.NestAt("classes", i, inner)
	}
	return ps
}

func (cs Classes) orderProblems(index int) field.Problems {
	var ps field.Problems
	entry := &cs[index]
	ps.RequiredText("class", string(entry.Class), maxClassLength)
	switch {
	case cs.Find(entry.Class) != entry:
		ps.Add("class", "%q is given twice", entry.Class)
	case entry.Next == "":
	case cs.Find(entry.Next) == nil:
		ps.Add("next", "names %.90q, which is not among the classes", entry.Next)
	case cs.Next(cs.Last(entry.Class)) != "":
		ps.Add("next", "leads round in a cycle; a chain must end in a class that takes tables")
	}
	return ps
}

func (c *ClassBasis) rateBookProblems() field.Problems {
	var ps field.Problems
	c.Premium.Check(&ps, "premium", 0, maxPerThousand)
	c.CashValue.Check(&ps, "cash_value", 0, maxPerThousand)
	c.Dividend.Check(&ps, "dividend", 0, maxPerThousand)
	c.Reserve.Check(&ps, "reserve", -maxPerThousand, maxPerThousand)
	c.TaxReserve.Check(&ps, "tax_reserve", -maxPerThousand, maxPerThousand)
	if c.Rated != nil {
		ps.Count("rated", len(c.Rated), 1, MaxRatedPoints)
	}
	below := float64(StandardPercent)
	for i, point := range c.Rated[:min(len(c.Rated), MaxRatedPoints)] {
		ps.NestAt("rated", i, point.problems(below))
		below = point.Percent
	}
	return ps
}

func (c *ClassBasis) chargeProblems(ownCOI Series, years int) field.Problems {
	var ps field.Problems
	checkCharges(&ps, c.COI, ownCOI, years)
	if c.TargetPremium != nil {
		ps.Within("target_premium", *c.TargetPremium, 0, maxPerThousand)
	}
	return ps
}
