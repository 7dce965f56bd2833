package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// The sheets of a workbook of live formulas.
const (
	sheetInputs  = "Inputs"
	sheetLedger  = "Ledger"
	sheetYearly  = "Yearly"
	sheetRated   = "Rated"
	sheetWorking = "Working"
)

const (
	asDollars = `"$"#,##0.00`
	asPercent = "0.00%"
	asFigure  = "0.000000"
)

// projection is the model of docs/model.md as formulas, written apart from the engine so that each checks the other.
type projection struct {
	formulas
	// next is the next free row of Inputs, or column of another sheet.
	next map[string]int
}

// single adds a line to Inputs: a value to change, or with a formula a result.
func (p *projection) single(name, label, format, formula string, value float64) *variable {
	p.next[sheetInputs]++
	v := &variable{name: name, label: label, sheet: sheetInputs, row: p.next[sheetInputs], format: format, values: []float64{value}}
	p.add(v, formula)
	return v
}

func (p *projection) input(name, label string, value float64) { p.single(name, label, "", "", value) }

func (p *projection) choice(name, label, value string, choices ...string) {
	label += " (" + strings.Join(choices, ", ") + ")"
	index := max(0, slices.Index(choices, value))
	v := p.single(name, label, "", "", float64(index))
	v.choices = choices
}

func (p *projection) flag(name, label string, set bool) {
	value := "no"
	if set {
		value = "yes"
	}
	p.choice(name, label, value, "no", "yes")
}

func (p *projection) column(sheet, name, label, formula string) *variable {
	p.next[sheet]++
	v := &variable{name: name, label: label, sheet: sheet, column: p.next[sheet], yearly: true, format: asFigure}
	p.add(v, formula)
	return v
}

func (p *projection) series(sheet, name, label string, series pricing.Series) {
	v := p.column(sheet, name, label, "")
	v.format = ""
	for year := 1; year <= p.years; year++ {
		v.values = append(v.values, series.At(year))
	}
}

// sumOver joins a term for each of n things, with # standing for its number.
func sumOver(n int, term string) string {
	if n == 0 {
		return "(0)"
	}
	var terms []string
	for i := 1; i <= n; i++ {
		terms = append(terms, strings.ReplaceAll(term, "#", fmt.Sprint(i)))
	}
	return "(" + strings.Join(terms, " + ") + ")"
}

// rating adds a rating's inputs, with room for one flat extra at least, and gives the formula for a year's flat extras.
func (p *projection) rating(name, label string, rating pricing.Rating) string {
	p.input(name+"_percent", label+" rating (%)", rating.Percent)
	extras := rating.FlatExtras
	if len(extras) == 0 {
		extras = []pricing.FlatExtra{{}}
	}
	for i, extra := range extras {
		p.input(fmt.Sprint(name, "_flat_", i+1), label+" flat extra per 1,000", extra.PerThousand)
		p.input(fmt.Sprint(name, "_flat_years_", i+1), "    for years (0 is for life)", float64(extra.Years))
	}
	return sumOver(len(extras), strings.ReplaceAll("when(@_flat_years_# == 0, 1, year <= @_flat_years_#) * @_flat_#", "@", name))
}

func newProjection(w *placement.Worksheet, chosen *placement.Placement, firstRow int) *projection {
	p := &projection{
		formulas: formulas{years: w.Basis.Years, byName: map[string]*variable{}},
		next:     map[string]int{sheetInputs: firstRow - 1},
	}
	year := &variable{name: "year", sheet: sheetYearly, yearly: true}
	for len(year.values) < p.years {
		year.values = append(year.values, float64(len(year.values)+1))
	}
	p.byName["year"] = year

	p.single("pv_profit", "Profit, present value", asDollars, "total(profit * discount) * thousands", 0)
	p.single("pv_premiums", "Premiums, present value", asDollars, "total(premium * discount * growth) * thousands", 0)
	p.single("margin", "Margin on premium", asPercent, "when(pv_premiums == 0, 0, pv_profit / pv_premiums)", 0)
	p.single("break_even_year", "Break-even year (0 is never)", "0",
		"when(final(last_deficit) == final(year), 0, final(last_deficit) + 1)", 0)
	p.next[sheetInputs] += 3 // the return, a blank line and a heading

	p.single("face", "Face amount", asDollars, "", float64(w.Face))
	p.single("retained", "Amount kept", asDollars, "", float64(chosen.Retained))
	issueFlat := p.rating("issue", "Issue", chosen.IssueRating)
	actualFlat := p.rating("actual", "Actual", w.ActualRating)
	p.flag("reduced_commission", "Commission on the extra is given up", chosen.ReducedCommission)
	p.basis(&w.Basis)
	p.reinsurers(w, chosen)
	p.single("thousands", "Thousands of face", "", "face / 1000", 0)
	p.single("kept", "Share kept", asPercent, "retained / face", 0)
	p.ratedPoints(w.Basis.Rated)
	p.working(issueFlat, actualFlat, len(w.Basis.Rated), len(chosen.Cessions))
	p.ledger(len(chosen.Cessions))
	return p
}

func (p *projection) basis(b *pricing.Basis) {
	e := &b.Expenses
	p.choice("mortality_method", "A rating raises mortality", string(b.Mortality.Method),
		string(pricing.Linear), string(pricing.Exponential))
	p.input("policy_fee", "Policy fee ($)", b.PolicyFee)
	p.input("tax_rate", "Income tax rate", b.TaxRate)
	p.input("premium_tax", "Premium tax rate", b.PremiumTax)
	p.input("dac_rate", "DAC rate", b.DACRate)
	p.input("dac_years", "DAC years", float64(b.DACYears))
	p.input("per_death", "Expense per death ($)", e.PerDeath)
	p.input("per_lapse", "Expense per lapse ($)", e.PerLapse)
	p.input("per_dividend", "Expense per dividend ($)", e.PerDividend)
	p.input("surplus_of_reserve", "Target surplus, share of reserve", b.TargetSurplus.OfReserve)
	p.input("surplus_per_thousand", "Target surplus per 1,000 at risk", b.TargetSurplus.PerThousandAtRisk)
	or := func(series, otherwise pricing.Series) pricing.Series {
		if series == nil {
			return otherwise
		}
		return series
	}
	p.series(sheetYearly, "interest", "Interest", b.Interest)
	p.series(sheetYearly, "standard", "Standard mortality", b.Mortality.Standard)
	p.series(sheetYearly, "extra", "Extra mortality per 100%", or(b.Mortality.Extra, b.Mortality.Standard))
	p.series(sheetYearly, "lapse", "Lapse rate", b.Lapse)
	p.series(sheetYearly, "standard_premium", "Standard premium", b.Premium)
	p.series(sheetYearly, "cash_value", "Cash value", b.CashValue)
	p.series(sheetYearly, "dividend", "Dividend", b.Dividend)
	p.series(sheetYearly, "reserve", "Reserve", b.Reserve)
	p.series(sheetYearly, "tax_reserve", "Tax reserve", b.TaxReserve)
	p.series(sheetYearly, "refund", "Share of premium returned at death", b.RefundAtDeath)
	p.series(sheetYearly, "per_policy", "Expense per policy ($)", e.PerPolicy)
	p.series(sheetYearly, "per_thousand", "Expense per 1,000", e.PerThousand)
	p.series(sheetYearly, "of_premium", "Expense, share of premium", e.OfPremium)
	p.series(sheetYearly, "of_flat", "Expense, share of flat extra", or(e.OfFlatExtra, e.OfPremium))
	p.series(sheetYearly, "commission", "Commission on the extra", e.CommissionOnExtra)
	p.series(sheetYearly, "per_cession", "Expense per cession ($)", e.Reinsurance)
}

func (p *projection) reinsurers(w *placement.Worksheet, chosen *placement.Placement) {
	for i, part := range chosen.Trial(w).Parts {
		offer := &w.Offers[w.OfferIndex(part.Reinsurer)]
		n := fmt.Sprint("_", i+1)
		p.single("share"+n, part.Reinsurer+": share of what is ceded", asPercent, "", part.Share)
		p.choice("at_risk"+n, part.Reinsurer+": amount at risk", string(cmp.Or(offer.AtRisk, pricing.Proportional)),
			string(pricing.Proportional), string(pricing.LevelRetention), string(pricing.FaceLessRetention))
		p.flag("tax_refunded"+n, part.Reinsurer+": refunds premium tax", offer.PremiumTaxRefunded)
		p.series(sheetYearly, "rate"+n, part.Reinsurer+": rate per 1,000 at risk", offer.Rates)
		p.series(sheetYearly, "face_rate"+n, part.Reinsurer+": flat extra net of allowance", offer.FaceRates)
		p.series(sheetYearly, "fee"+n, part.Reinsurer+": fee ($)", offer.Fee)
	}
}

// ratedPoints weighs the points so that their sum is the straight line between the two nearest, or beyond the last two.
func (p *projection) ratedPoints(points []pricing.RatedPoint) {
	along := func(from, to int, percent string) string {
		start := float64(pricing.StandardPercent)
		if from >= 0 {
			start = points[from].Percent
		}
		within := fmt.Sprintf("(issue_percent > %g)", start)
		if to < len(points)-1 {
			within += fmt.Sprintf(" * (issue_percent <= %g)", points[to].Percent)
		}
		return within + fmt.Sprintf(" * (%s - %g) / %g", percent, start, points[to].Percent-start)
	}
	for i, point := range points {
		n := fmt.Sprint("_", i+1)
		at := fmt.Sprintf(" at %g%%", point.Percent)
		weight := along(i-1, i, "issue_percent")
		if i+1 < len(points) {
			// The weight falls towards the next point.
			mirrored := fmt.Sprintf("%g + %g - issue_percent", point.Percent, points[i+1].Percent)
			weight += " + " + along(i, i+1, mirrored)
		}
		p.single("weight"+n, "Weight on the rate book"+at, "0.0000", weight, 0)
		p.series(sheetRated, "extra_premium"+n, "Extra premium"+at, point.ExtraPremium)
		p.series(sheetRated, "extra_reserve"+n, "Extra reserve"+at, point.ExtraReserve)
		p.series(sheetRated, "extra_tax_reserve"+n, "Extra tax reserve"+at, point.ExtraTaxReserve)
	}
}

func (p *projection) working(issueFlat, actualFlat string, points, reinsurers int) {
	column := func(name, label, formula string) { p.column(sheetWorking, name, label, formula) }
	rated := func(series string) string { return "max(0, " + sumOver(points, "weight_# * "+series+"_#") + ")" }
	column("l", "In force at the start", "last(in_force, 1)")
	column("q", "Death rate", `max(0, min(1, when(mortality_method == "exponential", 1 - pow(1 - standard, actual_percent/100), `+
		"standard + (actual_percent/100 - 1) * extra) + "+actualFlat+"/1000))")
	column("w", "Lapse rate", "min(lapse, 1 - q)")
	column("X", "Extra premium", rated("extra_premium"))
	column("F", "Flat extra", issueFlat)
	column("N", "Amount at risk", "max(0, 1000 - cash_value)")
	for i := 1; i <= reinsurers; i++ {
		numbered := strings.NewReplacer("#", fmt.Sprint(i)).Replace
		column(numbered("ceded_#"), numbered("At risk by reinsurer #'s method"),
			numbered(`when(at_risk_# == "level", max(0, N - 1000*kept), when(at_risk_# == "face", 1000, N) * (1 - kept))`))
		column(numbered("RP_#"), numbered("Premium to reinsurer #"),
			numbered("share_# * l * (rate_# * ceded_#/1000 + face_rate_# * (1 - kept))"))
	}
	column("claim", "Claim expense", "per_death/thousands * l * q")
	column("flow", "Cash flow", "premium + investment_income - expenses - benefits")
	column("net", "Premium net of reinsurance", "premium - reinsurance_premium")
	column("V", "Reserve", "reserve + "+rated("extra_reserve"))
	taxReserve := "tax_reserve + " + rated("extra_tax_reserve")
	column("TV", "Tax reserve in force", "min(V, max(cash_value + dividend, "+taxReserve+")) * in_force")
	column("growth", "Growth after tax", "1 + interest * (1 - tax_rate)")
	column("discount", "Discount to issue", "last(discount, 1) / growth")
	keptAtRisk := "(N - " + sumOver(reinsurers, "share_# * min(N, ceded_#)") + ")"
	targetSurplus := "(surplus_of_reserve * V + surplus_per_thousand/1000 * " + keptAtRisk + ")"
	column("held", "Target surplus held", "(year < final(year)) * in_force * "+targetSurplus)
	column("last_deficit", "Last year in deficit so far", "when(surplus < -0.000000001, year, last(last_deficit, 0))")
}

func (p *projection) ledger(reinsurers int) {
	column := func(name, formula string) { p.column(sheetLedger, name, name, formula) }
	column("in_force", "l * (1 - q - w)")
	column("premium", "(standard_premium + X + F + policy_fee/thousands) * l")
	column("reinsurance_premium", sumOver(reinsurers, "RP_#"))
	ownExpense := "(per_policy/thousands + per_thousand) * l + premium_tax * premium + of_premium * (premium - F*l) + of_flat * F * l"
	commissionGivenUp := `(reduced_commission == "yes") * (commission * X + min(commission, of_flat) * F) * l`
	reinsuranceCost := sumOver(reinsurers, `RP_# * (1 - (tax_refunded_# == "yes") * premium_tax) + (per_cession + fee_#)/thousands * l`)
	column("opening_expense", ownExpense+" - "+commissionGivenUp+" + "+reinsuranceCost)
	column("expenses", "opening_expense + claim + (per_lapse * w + per_dividend * (1 - q))/thousands * l")
	column("death_benefit", "q * ((1000 - "+sumOver(reinsurers, "share_# * ceded_#")+") * l + refund * net)")
	column("benefits", "death_benefit + cash_value * l * w + dividend * l * (1 - q)")
	column("investment_income",
		"(last(assets, 0) + premium - opening_expense) * interest - (death_benefit + claim) * (sqrt(1 + interest) - 1)")
	// A year's premiums are written off over dac_years, with half a year's share in the first and the last.
	column("dac", "when(dac_years == 0, 0, dac_rate * (net - total(net * ((year < this(year)) * (year > this(year) - dac_years)"+
		" + (year == this(year))/2 + (year == this(year) - dac_years)/2)) / dac_years))")
	column("tax", "tax_rate * (flow - (TV - last(TV, 0)) + dac)")
	column("assets", "last(assets, 0) + flow - tax")
	column("liability", "V * in_force")
	column("surplus", "assets - liability")
	column("profit", "surplus - last(surplus, 0) * growth")
	column("distributable", "profit - held + last(held, 0) * growth")
}
