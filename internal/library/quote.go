package library

import (
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/pricing"
)

// RateBreakdown is a treaty's rate for one policy year, step by step, per 1,000.
type RateBreakdown struct {
	Year       int
	Table      Key
	TableRate  float64
	PayPercent float64
	Standard   float64 // the table's rate at the pay percent
	Rated      float64 // with the table rating, before the cap
	Rate       float64 // per 1,000 at risk
	FlatExtra  float64 // per 1,000 of face ceded
	Allowance  float64 // on the flat extra
	// AllowancePercent is of the premium ceded. It is for coinsurance, which has no rate.
	AllowancePercent float64
	// Lives has the working of each of two lives. Rated is then their joint rate, which holds their flat extras.
	Lives []RateBreakdown
}

// Quote works out a percent of one treaty's rates for a policy, from one policy year to another. The lives are in the risk's classes.
func (l *Library) Quote(treaty Key, risk Risk, rating pricing.Rating, percent float64, fromYear, toYear int) ([]RateBreakdown, error) {
	r := &reader{Library: l}
	years := r.quote(treaty, risk, rating, percent, fromYear, toYear)
	return years, r.err
}

func (r *reader) quote(key Key, risk Risk, rating pricing.Rating, ratePercent float64, fromYear, toYear int) []RateBreakdown {
	q := quoting{reader: r, treaty: use[*Treaty](r, KindTreaty, key), risk: risk, fromYear: fromYear, toYear: toYear}
	switch {
	case r.err != nil:
		return nil
	case rating.LifeCount() != len(risk.Lives()):
		r.fail("the policy needs one rating for each of its lives")
		return nil
	case q.treaty.Form == Coinsurance:
		return q.coinsurance(rating, ratePercent)
	case risk.Second != nil:
		return q.joint(rating, ratePercent)
	}
	return q.oneLife(risk.Lives()[0], rating, ratePercent)
}

// quoting is the work of pricing one policy on one treaty.
type quoting struct {
	*reader
	treaty           *Treaty
	risk             Risk
	fromYear, toYear int
}

func (q quoting) oneLife(life Insured, rating pricing.Rating, ratePercent float64) []RateBreakdown {
	treaty := q.treaty
	coversLife := func(row TreatyRates) bool { return matches(row.Sex, life.Sex) && matches(row.Class, life.Class) }
	index := slices.IndexFunc(treaty.Rates, coversLife)
	if index < 0 {
		q.fail("the treaty has no rate table for a %s %s life", life.Sex, life.Class)
		return nil
	}
	tables := treaty.Rates[index]
	issueAge := life.Age.On(use[*Table](q.reader, KindTable, tables.Table).AgeBasis)
	base := q.tableRates(tables.Table, life.Age)
	var extra pricing.Series
	if treaty.Rating.Method == RateExtraGrid {
		extra = q.tableRates(tables.ExtraTable, life.Age)
	}
	scale := q.scaleFor(treaty.Pay, q.risk, life, issueAge)

	years := make([]RateBreakdown, 0, q.toYear-q.fromYear+1)
	for year := q.fromYear; year <= q.toYear && q.err == nil; year++ {
		b := RateBreakdown{Year: year, Table: tables.Table, TableRate: base.At(year), PayPercent: q.payPercent(scale, year)}
		b.Standard = b.TableRate * b.PayPercent / 100
		b.Rated = b.Standard
		if treaty.Rating.RatesIn(year, issueAge) {
			b.Rated = q.rate(treaty.Rating, rating, b.Standard, extra.At(year))
		}
		b.Rate = tidy(min(max(0, b.Rated*ratePercent/100), treaty.Rating.CapPerThousand))
		b.FlatExtra, b.Allowance = treaty.FlatExtra.on(rating, year)
		years = append(years, b)
	}
	return years
}

func (q quoting) tableRates(key Key, age Age) pricing.Series {
	if q.risk.Second != nil {
		return q.outliving(key, age, q.toYear, perThousand)
	}
	return q.years(key, age, q.fromYear, q.toYear, perThousand)
}

func (q quoting) payPercent(scale lifeScale, year int) float64 {
	if len(q.treaty.Pay) == 0 {
		return 100
	}
	percent := q.percentIn(scale, year, "pay percentage")
	if year == 1 && percent == 0 && q.risk.Second != nil && q.treaty.LastSurvivor.FirstYear == FirstYearGivenBack {
		return q.percentIn(scale, 2, "pay percentage") // the scale's 0 is what is left once the year has been given back
	}
	return percent
}

// coinsurance takes a percent of the rates to mean that percent of what the reinsurer keeps after its allowance.
func (q quoting) coinsurance(rating pricing.Rating, ratePercent float64) []RateBreakdown {
	life := q.risk.Lives()[0]
	issueAge := life.Age.Nearest
	if product := q.Product(q.risk.Product); product != nil {
		if product.Plan.HasAccount() {
			q.fail("the treaty is of coinsurance, which is not priced on universal life")
		}
		if class := product.Class(life.Sex, life.Class); class != nil {
			issueAge = life.Age.On(use[*Table](q.reader, KindTable, class.Mortality).AgeBasis)
		}
	}
	scale := q.scaleFor(q.treaty.Allowance, q.risk, life, issueAge)
	var years []RateBreakdown
	for year := q.fromYear; year <= q.toYear && q.err == nil; year++ {
		b := RateBreakdown{Year: year, AllowancePercent: q.percentIn(scale, year, "allowance")}
		if b.AllowancePercent < 100 {
			b.AllowancePercent = tidy(100 - (100-b.AllowancePercent)*ratePercent/100)
		}
		b.FlatExtra, b.Allowance = q.treaty.FlatExtra.on(rating, year)
		years = append(years, b)
	}
	return years
}

// on is a year's flat extras for one life, and the allowance on them.
func (a Allowances) on(life pricing.Rating, year int) (flatExtra, allowance float64) {
	for _, flat := range life.FlatExtras {
		if flat.RunsIn(year) {
			flatExtra += flat.PerThousand
			allowance += flat.PerThousand * a.percent(flat, year) / 100
		}
	}
	return flatExtra, allowance
}

func (r *reader) rate(terms RatingTerms, rating pricing.Rating, standard, extraPerTable float64) float64 {
	tables := rating.Tables()
	multiple := 1 + tables*terms.PercentPerTable/100
	switch terms.Method {
	case RateExtraGrid:
		return standard + tables*extraPerTable
	case RateExponential:
		return 1000 * (1 - math.Pow(1-min(standard, 1000)/1000, max(0, multiple)))
	case RateFactors:
		if index := slices.IndexFunc(terms.Scale, func(step ScaleStep) bool { return step.Tables == tables }); index >= 0 {
			return standard * terms.Scale[index].Factor
		}
		if tables != 0 {
			r.fail("the treaty has no factor for %s", rating.TableName())
		}
		return standard
	default:
		return standard * multiple
	}
}

func (a Allowances) percent(flat pricing.FlatExtra, year int) float64 {
	temporary := flat.Years != 0 && flat.Years <= a.TemporaryYears
	switch {
	case temporary && year == 1:
		return a.TemporaryFirst
	case temporary:
		return a.TemporaryRenewal
	case year == 1:
		return a.PermanentFirst
	}
	return a.PermanentRenewal
}

// Cover turns a quote into the engine's terms. Years before the quote's first are free.
func (t *Treaty) Cover(quoted []RateBreakdown) pricing.Cover {
	byYear := func(of func(b *RateBreakdown) float64) pricing.Series {
		series := make(pricing.Series, quoted[len(quoted)-1].Year)
		for i := range quoted {
			series[quoted[i].Year-1] = tidy(of(&quoted[i]))
		}
		return series
	}
	hasFlatExtra := slices.ContainsFunc(quoted, func(b RateBreakdown) bool { return b.FlatExtra > 0 })
	cover := pricing.Cover{PremiumTaxRefunded: t.PremiumTaxRefunded, AtRisk: t.AtRisk}
	if t.Fee > 0 {
		cover.Fee = pricing.Series{t.Fee}
	}
	if t.Form == Coinsurance {
		cover.Coinsurance = &pricing.Coinsurance{Allowance: byYear(func(b *RateBreakdown) float64 { return b.AllowancePercent / 100 })}
		if hasFlatExtra {
			cover.Coinsurance.FlatExtraAllowance = byYear((*RateBreakdown).shareOfFlatExtraAllowed)
		}
		return cover
	}
	cover.Rates = byYear(func(b *RateBreakdown) float64 { return b.Rate })
	if hasFlatExtra {
		cover.FaceRates = byYear(func(b *RateBreakdown) float64 { return b.FlatExtra - b.Allowance })
	}
	return cover
}

func (b *RateBreakdown) shareOfFlatExtraAllowed() float64 {
	if b.FlatExtra == 0 {
		return 0
	}
	return b.Allowance / b.FlatExtra
}
