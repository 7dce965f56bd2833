package inforce

import (
	"cmp"
	"math"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// LineWorking leads from a line to the treaty that it was billed on, and to its rate.
type LineWorking struct {
	// Treaty is nil if the library lacks it.
	Treaty *library.Version
	// Rates is nil unless the line is a whole year's premium that they give again. The rest go with it.
	Rates   *library.RateBreakdown
	Library *library.Library
	Risk    library.Risk
	// RatePercent is of the treaty's rates.
	RatePercent float64
	// Shared is the policy's year whose premium coinsurance takes a part of.
	Shared *pricing.PolicyYear
}

// WorkingOf looks a line's rate up again. A line stores none, and the policy may have been corrected since, so a rate is
// given only if it comes to the premium that was booked.
func (r *Record) WorkingOf(line Line) LineWorking {
	var working LineWorking
	for _, v := range r.Catalogue.Of(library.KindTreaty, line.Basis.Treaty) {
		if v.Number == line.Basis.Version {
			working.Treaty = v
		}
	}
	isYearsPremium := (line.Kind == NewBusiness || line.Kind == Renewal) && !line.Reversal && line.Problem == ""
	if !isYearsPremium || working.Treaty == nil || r.Terms == nil || r.Terms.Cession(line.CessionKey) == nil {
		return working
	}
	yearStart := r.Terms.Anniversary(line.Year - 1)
	rates := newRates(r.Terms, nil, r.Catalogue, yearStart)
	lib, treaty := rates.treatyOn(line.Basis.Treaty, yearStart)
	if treaty == nil || lib.Find(library.KindTreaty, line.Basis.Treaty).ID != working.Treaty.ID {
		return working
	}
	full := working
	full.Library = lib
	full.Risk = lib.InClassesOf(line.Basis.Rating, r.Terms.Risk)
	full.RatePercent = cmp.Or(r.Terms.Cession(line.CessionKey).RatePercent, 100)
	quoted, err := lib.Quote(line.Basis.Treaty, full.Risk, line.Basis.Rating, full.RatePercent, line.Year, line.Year)
	if err == nil && treaty.Form == library.Coinsurance {
		full.Shared, err = rates.values(nil, line.Basis.Rating, line.Year)
	}
	if err != nil {
		return working
	}
	full.Rates = &quoted[0]
	if !full.gives(line) {
		return working
	}
	return full
}

// gives allows for the line's rounding: of its amount at risk to a dollar, and of two parts to a cent.
func (w LineWorking) gives(line Line) bool {
	perDollar := w.Rates.Rate / 1000
	dollars := line.Basis.AtRisk
	if w.Shared != nil {
		perDollar = (w.Shared.Premium + w.Shared.Extra) / 1000
		dollars = line.Basis.Ceded
	}
	booked := float64(line.StandardCents+line.TableExtraCents) / 100
	return math.Abs(perDollar*float64(dollars)-booked) <= perDollar+0.011
}

// TreatyOf is the version that a cession is billed on this year, or that it was when it ended. It is nil if the library lacks it.
func (o *Overview) TreatyOf(c CessionInForce) *library.Version {
	year := o.Now.Year
	if c.Until != 0 {
		year = o.Terms.YearOn(c.Until.AddDays(-1))
	}
	return o.Catalogue.Amended(o.Library(), c.Treaty, o.Terms.Anniversary(year-1)).Find(library.KindTreaty, c.Treaty)
}
