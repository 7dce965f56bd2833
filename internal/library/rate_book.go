package library

import (
	"cmp"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// rateBook gives one life's premiums and values: from the class's tables where it has them, and computed otherwise.
type rateBook struct {
	*reader
	product  *Product
	class    *ProductClass
	age      Age
	ageBasis ratetable.AgeBasis
	issueAge int
	face     money.Dollars
	years    int // the horizon
	// levelYears is the part of the horizon before any renewal, and valuation is the mortality to the end of the level policy.
	levelYears int
	valuation  []float64
}

func (b *rateBook) fixedPremiumBasis() pricing.Basis {
	b.loadValuation()
	if b.err != nil {
		return pricing.Basis{}
	}
	basis := b.assumptions()
	values := b.values()
	if share := b.product.UnisexMaleShare; share != nil && b.err == nil {
		other := b.otherSex()
		if other.loadValuation(); b.err == nil {
			values = blendValues(values, other.values(), b.ownShare(*share))
		}
	}
	basis.PolicyFee = b.product.PolicyFee
	basis.PremiumYears = b.product.PremiumYears
	basis.Premium = values.Premium
	basis.CashValue = values.CashValue
	basis.Dividend = values.Dividend
	basis.Reserve = values.Reserve
	basis.TaxReserve = values.TaxReserve
	basis.Rated = values.Rated
	if b.years > b.levelYears {
		b.product.Renewal.worsen(&basis, b.levelYears)
	}
	return basis
}

// loadValuation also ends the horizon where the cover ends.
func (b *rateBook) loadValuation() {
	p := b.product
	policyYears := p.TermYears
	if p.Plan == WholeLife {
		table := use[*Table](b.reader, KindTable, cmp.Or(b.class.ValuationTable, b.class.Mortality))
		policyYears = table.yearsFrom(b.age)
	}
	b.years = min(b.years, max(policyYears, p.Renewal.ToAge-b.issueAge))
	b.levelYears = min(b.years, policyYears)
	b.valuation = b.series(b.class.ValuationTable, b.age, policyYears, asProbability)
}

func (b *rateBook) values() pricing.ClassBasis {
	p := b.product
	c := b.class
	band := c.Band(b.face)
	values := pricing.ClassBasis{
		Premium:    b.table(cmp.Or(band.Premiums, c.Premiums)),
		CashValue:  b.table(c.CashValues),
		Dividend:   b.table(c.Dividends),
		Reserve:    b.table(c.Reserves),
		TaxReserve: b.table(c.TaxReserves),
	}
	v := p.Valuation
	if values.Premium == nil {
		values.Premium = toRateBook(pricing.Series{b.value(100, v.Interest).NetLevelPremium()}, 1/(1-v.PremiumLoad))
	}
	if band.Percent != 0 {
		values.Premium = toRateBook(values.Premium, band.factor())
	}
	if values.CashValue == nil && p.Plan == WholeLife {
		interest := v.Interest
		if v.CashValueInterest != nil {
			interest = *v.CashValueInterest
		}
		values.CashValue = toRateBook(b.value(100, interest).MinimumCashValue()[:b.levelYears], 1)
	}
	standardReserve := func(interest float64) pricing.Series { return b.reserve(100, interest) }
	if values.Reserve == nil {
		values.Reserve = toRateBook(standardReserve(v.Interest), 1)
	}
	if values.TaxReserve == nil {
		values.TaxReserve = b.forTax(values.Reserve, standardReserve)
	}
	values.Rated = b.rated(values.Premium)
	if b.years > b.levelYears {
		b.renew(&values)
	}
	return values
}

func (b *rateBook) table(key Key) pricing.Series {
	return b.series(key, b.age, b.levelYears, perThousand)
}

func (b *rateBook) value(percent, interest float64) pricing.Valuation {
	q := pricing.RatedMortality(b.valuation, percent, b.product.MortalityMethod)
	if b.product.Plan == WholeLife {
		return pricing.ValueWholeLife(q, interest).PaidFor(b.product.PremiumYears)
	}
	return pricing.ValueTerm(q, interest).PaidFor(b.product.PremiumYears)
}

func (b *rateBook) reserve(percent, interest float64) pricing.Series {
	if b.product.Valuation.Reserve == NetLevel {
		return b.value(percent, interest).NetLevelReserve()[:b.levelYears]
	}
	return b.value(percent, interest).PreliminaryTermReserve()[:b.levelYears]
}

// forTax turns a reserve into a tax reserve, given a way to compute it at another rate of interest.
func (b *rateBook) forTax(reserve pricing.Series, at func(interest float64) pricing.Series) pricing.Series {
	v := b.product.Valuation
	share := 1.0
	if v.TaxInterest != nil && at != nil {
		reserve = at(*v.TaxInterest)
	}
	if v.TaxShare != nil {
		share = *v.TaxShare
	}
	return toRateBook(reserve, share)
}

// highestComputedPercent is Table 16. The engine extends the last segment beyond it.
const highestComputedPercent = 500

func (b *rateBook) rated(premium pricing.Series) []pricing.RatedPoint {
	extra := b.product.ExtraPremium
	points := b.ratedPoints()
	for i := range points {
		point := &points[i]
		if extra.Method != ExtraRateBook {
			point.ExtraPremium = b.extraPremium(premium, point.Percent)
		}
		var extraReserve func(interest float64) pricing.Series
		if extra.Reserve && point.ExtraReserve == nil {
			extraReserve = func(interest float64) pricing.Series { return b.extraReserve(point.Percent, interest) }
			point.ExtraReserve = toRateBook(extraReserve(b.product.Valuation.Interest), 1)
		}
		if point.ExtraTaxReserve == nil {
			point.ExtraTaxReserve = b.forTax(point.ExtraReserve, extraReserve)
		}
	}
	return points
}

// ratedPoints has the rate book's own, or empty ones at each percent that is to be computed.
func (b *rateBook) ratedPoints() []pricing.RatedPoint {
	var points []pricing.RatedPoint
	switch extra := b.product.ExtraPremium; {
	case extra.Method == ExtraRateBook:
		for _, rated := range b.class.Rated {
			points = append(points, pricing.RatedPoint{
				Percent: rated.Percent, ExtraPremium: b.table(rated.ExtraPremiums),
				ExtraReserve: b.table(rated.ExtraReserves), ExtraTaxReserve: b.table(rated.ExtraTaxReserves),
			})
		}
	case b.checksOnly, extra.Method == ExtraPercentPerTable && !extra.Reserve:
		points = []pricing.RatedPoint{{Percent: highestComputedPercent}} // a straight line needs one point
	default:
		for percent := 125.0; percent <= highestComputedPercent; percent += pricing.PercentPerTable {
			points = append(points, pricing.RatedPoint{Percent: percent})
		}
	}
	return points
}

func (b *rateBook) extraPremium(premium pricing.Series, percent float64) pricing.Series {
	extra := b.product.ExtraPremium
	if extra.Method == ExtraPercentPerTable {
		return toRateBook(premium, pricing.Rating{Percent: percent}.Tables()*extra.PercentPerTable/100)
	}
	interest := b.product.Valuation.Interest
	standard, rated := b.value(100, interest), b.value(percent, interest)
	net := standard.NetExtraPremium(rated)
	if extra.Method == ExtraEquivalence {
		net = standard.EquivalentExtraPremium(rated)
	}
	return toRateBook(pricing.Series{net}, 1/(1-extra.Load))
}

func (b *rateBook) extraReserve(percent, interest float64) pricing.Series {
	if b.product.ExtraPremium.Method != ExtraEquivalence {
		return b.value(100, interest).ExtraReserve(b.value(percent, interest))[:b.levelYears]
	}
	extra := b.reserve(percent, interest)
	for t, standard := range b.reserve(100, interest) {
		extra[t] = max(0, extra[t]-standard)
	}
	return extra
}
