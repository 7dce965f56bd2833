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
	Allowance  float64
}

// Quote works out a percent of a reinsurer's rates for a life, from one policy year to another.
func (l *Library) Quote(reinsurer Key, risk Risk, rating pricing.Rating, percent float64, fromYear, toYear int) ([]RateBreakdown, error) {
	r := &reader{Library: l}
	years := r.quote(reinsurer, risk, rating, percent, fromYear, toYear)
	return years, r.err
}

func (r *reader) quote(reinsurer Key, risk Risk, rating pricing.Rating, ratePercent float64, fromYear, toYear int) []RateBreakdown {
	treaty := use[*Treaty](r, KindTreaty, reinsurer)
	coversLife := func(row TreatyRates) bool { return matches(row.Sex, risk.Sex) && matches(row.Class, risk.Class) }
	index := slices.IndexFunc(treaty.Rates, coversLife)
	if index < 0 {
		r.fail("the treaty has no rate table for a %s %s life", risk.Sex, risk.Class)
		return nil
	}
	tables := treaty.Rates[index]
	issueAge := risk.Age.On(use[*Table](r, KindTable, tables.Table).AgeBasis)
	base := r.years(tables.Table, risk.Age, fromYear, toYear, perThousand)
	var extra pricing.Series
	if treaty.Rating.Method == RateExtraGrid {
		extra = r.years(tables.ExtraTable, risk.Age, fromYear, toYear, perThousand)
	}

	years := make([]RateBreakdown, 0, toYear-fromYear+1)
	for year := fromYear; year <= toYear; year++ {
		if r.err != nil {
			return years
		}
		b := RateBreakdown{Year: year, Table: tables.Table, TableRate: base.At(year)}
		b.PayPercent = r.payPercent(treaty, risk, issueAge, year)
		b.Standard = b.TableRate * b.PayPercent / 100
		b.Rated = b.Standard
		if terms := treaty.Rating; terms.Years == 0 || year <= terms.Years {
			b.Rated = r.rate(terms, rating, b.Standard, extra.At(year))
		}
		b.Rate = tidy(min(max(0, b.Rated*ratePercent/100), treaty.Rating.CapPerThousand))
		for _, flat := range rating.FlatExtras {
			if flat.RunsIn(year) {
				b.FlatExtra += flat.PerThousand
				b.Allowance += flat.PerThousand * treaty.FlatExtra.percent(flat, year) / 100
			}
		}
		years = append(years, b)
	}
	return years
}

func (r *reader) payPercent(treaty *Treaty, risk Risk, issueAge, year int) float64 {
	if len(treaty.Pay) == 0 {
		return 100
	}
	for _, row := range treaty.Pay {
		if !row.Years.has(year) || !row.IssueAges.has(issueAge) {
			continue
		}
		if matches(row.Product, risk.Product) && matches(row.Sex, risk.Sex) && matches(row.Class, risk.Class) {
			return *row.Percent
		}
	}
	r.fail("the treaty has no pay percentage for %s, %s %s, issue age %d, year %d", risk.Product, risk.Sex, risk.Class, issueAge, year)
	return 0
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
	years := quoted[len(quoted)-1].Year
	cover := pricing.Cover{Rates: make(pricing.Series, years), PremiumTaxRefunded: t.PremiumTaxRefunded, AtRisk: t.AtRisk}
	faceRates := make(pricing.Series, years)
	for _, b := range quoted {
		cover.Rates[b.Year-1] = b.Rate
		faceRates[b.Year-1] = tidy(b.FlatExtra - b.Allowance)
		if b.FlatExtra > 0 {
			cover.FaceRates = faceRates
		}
	}
	if t.Fee > 0 {
		cover.Fee = pricing.Series{t.Fee}
	}
	return cover
}
