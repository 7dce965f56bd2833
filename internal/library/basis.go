package library

import (
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Priced is what follows from a product and a life.
type Priced struct {
	Basis    pricing.Basis
	IssueAge int
	AgeBasis ratetable.AgeBasis
}

// Price applies a product to a life, as for a case that is shopped.
func (l *Library) Price(risk Risk) (Priced, error) {
	r := &reader{Library: l}
	priced := r.price(risk, false)
	return priced, r.err
}

func (r *reader) price(risk Risk, automatic bool) Priced {
	product := use[*Product](r, KindProduct, risk.Product)
	class := product.Class(risk.Sex, risk.Class)
	if class == nil {
		r.fail("%s has no class %q for a %s life", product.Name, risk.Class, risk.Sex)
		return Priced{}
	}
	priced := Priced{AgeBasis: use[*Table](r, KindTable, class.Mortality).AgeBasis}
	priced.IssueAge = risk.Age.On(priced.AgeBasis)
	if !product.IssueAges.has(priced.IssueAge) {
		r.fail("%s is issued at ages %s, not %d", product.Name, product.IssueAges, priced.IssueAge)
	}
	book := rateBook{reader: r, product: product, class: class, age: risk.Age, years: product.Years}
	book.loadValuation()
	if r.err != nil {
		return priced
	}
	priced.Basis = book.basis()
	shopping := product.ShoppingExpense
	if automatic {
		shopping = product.AutomaticExpense
	}
	if perPolicy := product.Expenses.PerPolicy; shopping > 0 {
		priced.Basis.Expenses.PerPolicy = perPolicy.WithFirstYear(perPolicy.At(1) + shopping)
	}
	if ps := priced.Basis.Problems(); len(ps) > 0 {
		r.fail("%s cannot be priced at age %d: %s", product.Name, priced.IssueAge, ps[0])
	}
	return priced
}

// rateBook gives one life's premiums and values: from the class's tables where it has them, and computed otherwise.
type rateBook struct {
	*reader
	product   *Product
	class     *ProductClass
	age       Age
	years     int
	valuation []float64 // mortality to the end of the policy
}

// loadValuation also ends the horizon where the policy ends.
func (b *rateBook) loadValuation() {
	policyYears := b.product.TermYears
	if b.product.Plan == WholeLife {
		ending := b.class.ValuationTable
		if ending == "" {
			ending = b.class.Mortality
		}
		table := use[*Table](b.reader, KindTable, ending)
		policyYears = max(len(table.Rates.ByYear), table.Rates.LastAge()-b.age.On(table.AgeBasis)+1, 1)
	}
	b.years = min(b.years, policyYears)
	b.valuation = b.series(b.class.ValuationTable, b.age, policyYears, asProbability)
}

func (b *rateBook) basis() pricing.Basis {
	p := b.product
	c := b.class
	basis := pricing.Basis{
		Years:         b.years,
		Economics:     p.Economics,
		Lapse:         p.Lapse,
		PolicyFee:     p.PolicyFee,
		Expenses:      p.Expenses,
		TargetSurplus: p.TargetSurplus,
		Mortality: pricing.Mortality{
			Method:   p.MortalityMethod,
			Standard: b.mortality(c.Mortality),
			Extra:    b.series(c.ExtraMortality, b.age, b.years, asProbability),
		},
		Premium:    b.table(c.Premiums),
		CashValue:  b.table(c.CashValues),
		Dividend:   b.table(c.Dividends),
		Reserve:    b.table(c.Reserves),
		TaxReserve: b.table(c.TaxReserves),
	}
	if p.RefundAtDeath > 0 {
		basis.RefundAtDeath = pricing.Series{p.RefundAtDeath}
	}
	if p.LapseTable != "" {
		basis.Lapse = b.series(p.LapseTable, b.age, b.years, asProbability)
	}

	v := p.Valuation
	if basis.Premium == nil {
		basis.Premium = toRateBook(pricing.Series{b.value(100, v.Interest).NetLevelPremium()}, 1/(1-v.PremiumLoad))
	}
	if basis.CashValue == nil && p.Plan == WholeLife {
		interest := v.Interest
		if v.CashValueInterest != nil {
			interest = *v.CashValueInterest
		}
		basis.CashValue = toRateBook(b.value(100, interest).MinimumCashValue()[:b.years], 1)
	}
	if basis.Reserve == nil {
		basis.Reserve = toRateBook(b.reserve(v.Interest), 1)
	}
	if basis.TaxReserve == nil {
		basis.TaxReserve = b.forTax(basis.Reserve, b.reserve)
	}
	basis.Rated = b.rated(basis.Premium)
	return basis
}

func (b *rateBook) table(key Key) pricing.Series { return b.series(key, b.age, b.years, perThousand) }

func (b *rateBook) mortality(key Key) pricing.Series {
	q := b.series(key, b.age, b.years, asProbability)
	if factors := b.class.MortalityFactors; factors != nil {
		for t := range q {
			q[t] = min(1, tidy(q[t]*factors.At(t+1)))
		}
	}
	return q
}

func (b *rateBook) value(percent, interest float64) pricing.Valuation {
	q := pricing.RatedMortality(b.valuation, percent, b.product.MortalityMethod)
	if b.product.Plan == WholeLife {
		return pricing.ValueWholeLife(q, interest)
	}
	return pricing.ValueTerm(q, interest)
}

func (b *rateBook) reserve(interest float64) pricing.Series {
	if b.product.Valuation.Reserve == NetLevel {
		return b.value(100, interest).NetLevelReserve()[:b.years]
	}
	return b.value(100, interest).PreliminaryTermReserve()[:b.years]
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
	interest := b.product.Valuation.Interest
	var points []pricing.RatedPoint
	switch {
	case extra.Method == ExtraRateBook:
		for _, rated := range b.class.Rated {
			points = append(points, pricing.RatedPoint{
				Percent: rated.Percent, ExtraPremium: b.table(rated.ExtraPremiums),
				ExtraReserve: b.table(rated.ExtraReserves), ExtraTaxReserve: b.table(rated.ExtraTaxReserves),
			})
		}
	case extra.Method == ExtraPercentPerTable && !extra.Reserve:
		points = []pricing.RatedPoint{{Percent: highestComputedPercent}} // a straight line needs one point
	default:
		for percent := 125.0; percent <= highestComputedPercent; percent += pricing.PercentPerTable {
			points = append(points, pricing.RatedPoint{Percent: percent})
		}
	}

	for i := range points {
		point := &points[i]
		if extra.Method == ExtraPercentPerTable {
			point.ExtraPremium = toRateBook(premium, pricing.Rating{Percent: point.Percent}.Tables()*extra.PercentPerTable/100)
		} else if extra.Method == ExtraRatedMortality {
			net := b.value(100, interest).NetExtraPremium(b.value(point.Percent, interest))
			point.ExtraPremium = toRateBook(pricing.Series{net}, 1/(1-extra.Load))
		}
		var extraReserve func(interest float64) pricing.Series
		if extra.Reserve && point.ExtraReserve == nil {
			extraReserve = func(interest float64) pricing.Series {
				return b.value(100, interest).ExtraReserve(b.value(point.Percent, interest))[:b.years]
			}
			point.ExtraReserve = toRateBook(extraReserve(interest), 1)
		}
		if point.ExtraTaxReserve == nil {
			point.ExtraTaxReserve = b.forTax(point.ExtraReserve, extraReserve)
		}
	}
	return points
}
