package library

import (
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/ratetable"
)

// Cautions lists what is allowed but is more often a slip, for the author and the approver to see.
func (s *Shelf) Cautions(v *Version) []string {
	var c cautions
	switch item := v.Item.(type) {
	case *Table:
		c = item.Cautions()
	case *Product:
		c.product(item)
	case *Treaty:
		c.treaty(item, s.On(math.MaxInt32, s.Drafts()...).Of(KindProduct))
	case *Policy:
		c.policy(item)
	}
	approved := s.Of(v.Kind, v.Key).Approved()
	if i := slices.IndexFunc(approved, func(other *Version) bool { return other.Effective > v.Effective }); i >= 0 && v.Status == Draft {
		c.add("This applies only to applications from %s to %s. Version %d stands after that.", v.Effective, approved[i].Effective-1, approved[i].Number)
	}
	return c
}

type cautions []string

func (c *cautions) add(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(*c, text) {
		*c = append(*c, text)
	}
}

// Cautions has the rates' own warnings, and any about their unit.
func (t *Table) Cautions() []string { return append(t.Rates.Warnings(), t.UnitCautions()...) }

// UnitCautions checks the rates' size, which catches a wrong unit.
func (t *Table) UnitCautions() []string {
	var c cautions
	var ratios []float64
	for cell := range t.Rates.Cells() {
		// Insured lives' death rates lie well within a factor of 20 of this curve.
		if age := cell.Age + max(0, cell.Year-1); cell.Kind != ratetable.YearCell && age >= 25 && age <= 90 && cell.Rate > 0 {
			ratios = append(ratios, cell.Rate/t.Unit.Whole()/(0.00005*math.Pow(1.09, float64(age))))
		}
	}
	if slices.Sort(ratios); len(ratios) > 0 && t.Unit != "" && (t.Content == ratetable.Mortality || t.Content == ratetable.ReinsuranceRates) {
		if median := ratios[len(ratios)/2]; median < 0.05 {
			c.add("In this unit the rates are about %s times smaller than usual yearly death rates. Check the unit.", money.Grouped(1/median, 0))
		} else if median > 20 {
			c.add("In this unit the rates are about %s times usual yearly death rates. Check the unit.", money.Grouped(median, 0))
		}
	}
	return c
}

// small spots a share typed where a percent belongs.
func (c *cautions) small(name string, percent, least float64) {
	if percent > 0 && percent < least {
		c.add("%s is %s%%. If %s%% is meant, write it as that.", name, money.Plain(percent), money.Plain(percent*100))
	}
}

func (c *cautions) product(p *Product) {
	c.small("Interest earned", 100*p.Interest.At(1), 0.25)
	c.small("Valuation interest", 100*p.Valuation.Interest, 0.25)
	c.small("Income tax", 100*p.TaxRate, 1)
	c.small("The first year's lapse rate", 100*p.Lapse.At(1), 0.5)
	c.small("The first year's expense on premium", 100*p.Expenses.OfPremium.At(1), 2)
	for _, class := range p.Classes {
		c.small("A class's share of its mortality table", 100*class.MortalityFactors.At(1), 5)
		if p.Valuation.Interest == 0 && p.computed(&class) != "" {
			c.add("The %s are computed at 0%% interest, since no valuation interest is given.", p.computed(&class))
		}
	}
}

func (c *cautions) treaty(t *Treaty, products []*Version) {
	known := func(class Class) {
		if class != "" && len(products) > 0 && !slices.ContainsFunc(products, func(v *Version) bool {
			product, ok := v.Item.(*Product)
			return ok && slices.Contains(product.ClassNames(), class)
		}) {
			c.add("No product has the class %q, so its rows price only offers made in that class.", class)
		}
	}
	for _, row := range t.Rates {
		known(row.Class)
	}
	for _, row := range t.Pay {
		known(row.Class)
		c.small("A pay percentage", *row.Percent, 5)
	}
	if t.JumboLimit > 0 && t.AutomaticLimit > t.JumboLimit {
		c.add("The automatic binding limit is above the jumbo limit, so it can never be reached.")
	}
}

func (c *cautions) policy(p *Policy) {
	// A condition that is absent is the easiest of all.
	noHarder := func(a, b *float64) bool { return a == nil || b != nil && *a <= *b }
	easier := func(a, b placement.Goal) bool {
		return noHarder(a.Margin, b.Margin) && noHarder(a.ROI, b.ROI) && (a.BreakEvenYear == nil || b.BreakEvenYear != nil && *a.BreakEvenYear >= *b.BreakEvenYear)
	}
	for i, goal := range p.Goals {
		if earlier := slices.IndexFunc(p.Goals[:i], func(other placement.Goal) bool { return easier(other, goal) }); earlier >= 0 {
			c.add("Goal %d is no easier than goal %d, so it can never apply. Put the strictest first.", i+1, earlier+1)
		}
		if goal.Margin != nil {
			c.small("A goal's margin", 100**goal.Margin, 0.25)
		}
	}
}
