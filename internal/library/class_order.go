package library

import (
	"cmp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// ClassRank places a class in a chain, from the cheapest to the one that takes tables. A class with no rank is a chain of its own.
type ClassRank struct {
	Class Class `json:"class"`
	// Next is the next dearer class.
	Next Class `json:"next,omitzero"`
	// Names is what else people call the class, for the shorthand to read.
	Names []string `json:"names,omitempty"`
}

const maxClassNames = 20

// NextClass is the next dearer class, and empty at the end of a chain.
func (p *Product) NextClass(class Class) Class {
	for i := range p.ClassOrder {
		if p.ClassOrder[i].Class == class {
			return p.ClassOrder[i].Next
		}
	}
	return ""
}

// LastClass is the class at the end of a chain, which is the one that takes tables.
func (p *Product) LastClass(class Class) Class {
	for range p.ClassOrder { // bounded, since a cycle is found only by Problems
		class = cmp.Or(p.NextClass(class), class)
	}
	return class
}

// SameChain says whether two classes lead to the same one.
func (p *Product) SameChain(a, b Class) bool { return p.LastClass(a) == p.LastClass(b) }

// ClassAt is the class that a rating at some percent is in: a table rating is on the last of the chain.
func (p *Product) ClassAt(class Class, percent float64) Class {
	if percent == pricing.StandardPercent {
		return class
	}
	return p.LastClass(class)
}

func (p *Product) orderProblems() field.Problems {
	var ps field.Problems
	ps.Count("class_order", len(p.ClassOrder), 0, pricing.MaxClasses)
	if len(ps) > 0 {
		return ps
	}
	named := map[string]Class{}
	for _, class := range p.ClassNames() {
		named[typed.Folded(string(class))] = class
	}
	for i, rank := range p.ClassOrder {
		inner := p.rankProblems(i)
		inner.Count("names", len(rank.Names), 0, maxClassNames)
		for _, name := range rank.Names[:min(len(rank.Names), maxClassNames)] {
			inner.RequiredText("names", name, 50)
			if strings.Contains(name, ",") {
				inner.Add("names", "%q has a comma, which is what parts one name from the next", name)
			}
			if other, taken := named[typed.Folded(name)]; taken && other != rank.Class {
				inner.Add("names", "%q is also a name of the class %s", name, other)
			}
			named[typed.Folded(name)] = rank.Class
		}
		ps.NestAt("class_order", i, inner)
	}
	return ps
}

func (p *Product) rankProblems(index int) field.Problems {
	var ps field.Problems
	rank := p.ClassOrder[index]
	has := func(class Class) bool {
		return slices.ContainsFunc(p.Classes, func(c ProductClass) bool { return c.Class == class })
	}
	switch {
	case !has(rank.Class):
		ps.Add("class", "is %.90q, a class that the product lacks", rank.Class)
	case slices.ContainsFunc(p.ClassOrder[:index], func(earlier ClassRank) bool { return earlier.Class == rank.Class }):
		ps.Add("class", "%s is given twice", rank.Class)
	case rank.Next == "":
	case !has(rank.Next):
		ps.Add("next", "is %.90q, a class that the product lacks", rank.Next)
	case p.NextClass(p.LastClass(rank.Class)) != "":
		ps.Add("next", "leads round in a cycle; a chain must end in a class that takes tables")
	default:
		for _, sex := range []Sex{Male, Female} {
			if p.Class(sex, rank.Class) != nil && p.Class(sex, rank.Next) == nil {
				ps.Add("next", "is %s, which the product lacks for a %s life", rank.Next, sex)
			}
		}
	}
	return ps
}
