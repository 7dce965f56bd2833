package audit

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/pricing"
)

func (p *projection) valuesFromRateBook(book pricing.ClassBasis) {
	p.series(sheetYearly, "standard_premium", "Standard premium", book.Premium)
	p.series(sheetYearly, "cash_value", "Cash value", book.CashValue)
	p.series(sheetYearly, "dividend", "Dividend", book.Dividend)
	p.series(sheetYearly, "reserve", "Reserve", book.Reserve)
	p.series(sheetYearly, "tax_reserve", "Tax reserve", book.TaxReserve)
}

// fixedPremium lays out a policy whose premiums and values come from the issue class's rate book.
func (p *projection) fixedPremium(b *pricing.Basis, class pricing.Class, life ratedLife) policyTerms {
	points := b.RateBook(class).Rated
	p.weights("weight", "Weight", life, points)
	for i, point := range points {
		numbered := numbering(i + 1)
		p.series(sheetRated, numbered("extra_premium_#"), "Extra premium"+atPoint(point), point.ExtraPremium)
		p.series(sheetRated, numbered("extra_reserve_#"), "Extra reserve"+atPoint(point), point.ExtraReserve)
		p.series(sheetRated, numbered("extra_tax_reserve_#"), "Extra tax reserve"+atPoint(point), point.ExtraTaxReserve)
	}
	if b.PremiumYears != 0 {
		p.premiumYears(b.PremiumYears)
	}
	rated := func(series string) string { return weighted(len(points), "weight", series) }
	return policyTerms{
		extraPremium: p.whilePaying(rated("extra_premium")),
		flatExtra:    p.whilePaying(life.flat("year")),
		policyFee:    p.whilePaying("policy_fee/thousands"),
		deathBenefit: "1000",
		account:      "cash_value",
		reserve:      "reserve + " + rated("extra_reserve"),
		taxReserve:   "tax_reserve + " + rated("extra_tax_reserve"),
		ofPremium:    "of_premium",
		commission:   "commission",
	}
}

func (p *projection) premiumYears(years int) {
	p.input("premium_years", "Years of premium (0 is all)", float64(years))
}

func paysIn(year string) string { return "when(premium_years == 0, 1, " + year + " <= premium_years)" }

// whilePaying ends a charge with the premiums, on a plan where they can end.
func (p *projection) whilePaying(charge string) string {
	if p.byName["premium_years"] == nil {
		return charge
	}
	return paysIn("year") + " * " + charge
}

func atPoint(point pricing.RatedPoint) string { return fmt.Sprintf(" at %g%%", point.Percent) }

func weighted(points int, weight, series string) string {
	return "max(0, " + sumOver(points, weight+"_# * "+series+"_#") + ")"
}

// weights weighs the points so that their sum is the straight line between the two nearest, or beyond the last two.
func (p *projection) weights(name, label string, life ratedLife, points []pricing.RatedPoint) {
	along := func(from, to int, percent string) string {
		start := float64(pricing.StandardPercent)
		if from >= 0 {
			start = points[from].Percent
		}
		within := fmt.Sprintf("(%s > %g)", life.percent(), start)
		if to < len(points)-1 {
			within += fmt.Sprintf(" * (%s <= %g)", life.percent(), points[to].Percent)
		}
		return within + fmt.Sprintf(" * (%s - %g) / %g", percent, start, points[to].Percent-start)
	}
	for i, point := range points {
		weight := along(i-1, i, life.percent())
		if i+1 < len(points) {
			// The weight falls towards the next point.
			mirrored := fmt.Sprintf("%g + %g - %s", point.Percent, points[i+1].Percent, life.percent())
			weight += " + " + along(i, i+1, mirrored)
		}
		p.single(fmt.Sprint(name, "_", i+1), label+" on the rate book"+atPoint(point), "0.0000", weight, 0)
	}
}
