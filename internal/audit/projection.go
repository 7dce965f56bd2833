package audit

import (
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// policyTerms is the formulas in which one plan differs from another. Each is for one year.
type policyTerms struct {
	extraPremium, flatExtra, policyFee string
	deathBenefit, account              string
	reserve, taxReserve                string
	// ofPremium is the expense as a share of premium, and commission is what is given up of each 1 of extra premium.
	ofPremium, commission string
}

// newProjection adds a cell or column only where the plan needs it, so that those of a plain policy stay where programs find them.
func newProjection(w *placement.Worksheet, chosen *placement.Placement, firstRow int) (*projection, error) {
	b := &w.Basis
	p := &projection{
		formulas: formulas{years: b.Years, byName: map[string]*variable{}},
		next:     map[string]int{sheetInputs: firstRow - 1},
	}
	p.addSheets(b)
	p.results()
	issue := w.InClasses(chosen.IssueRating)
	if b.UniversalLife != nil {
		p.fundingResults()
	}

	p.heading("Inputs")
	p.single("face", "Face amount", asDollars, "", float64(w.Face))
	p.single("retained", "Amount kept", asDollars, "", float64(chosen.Retained))
	if b.UniversalLife != nil {
		if err := p.solvedPremiums(w, issue); err != nil {
			return nil, err
		}
	}
	issueLives := p.rating("issue", "Issue", issue)
	actualLives := p.rating("actual", "Actual", w.ActualRating)
	p.flag("reduced_commission", "Commission on the extra is given up", chosen.ReducedCommission)
	p.basis(b, issue.Class)
	panel := p.reinsurers(w, chosen)
	p.single("thousands", "Thousands of face", "", "face / 1000", 0)
	p.single("kept", "Share kept", asPercent, "retained / face", 0)

	var policy policyTerms
	if b.UniversalLife != nil {
		policy = p.universalLife(b, issue, issueLives)
	} else {
		policy = p.fixedPremium(b, issue.Class, issueLives[0])
	}
	p.working(policy, deathRate(actualLives), panel)
	p.coinsurance(b, issue.Class, panel)
	if b.SecondLife != nil {
		p.secondDeath(b.SecondLife, actualLives)
	}
	p.ledger(policy, panel)
	return p, nil
}

func (p *projection) addSheets(b *pricing.Basis) {
	ratedYears := b.Years
	if b.UniversalLife != nil {
		ratedYears = b.UniversalLife.FundedYears
	}
	p.addSheet(sheetLedger, b.Years)
	p.addSheet(sheetYearly, b.Years)
	p.addSheet(sheetRated, ratedYears)
	p.addSheet(sheetWorking, b.Years)
	p.nameYears(sheetYearly, "year")
}

func (p *projection) results() {
	p.single("pv_profit", "Profit, present value", asDollars, "total(profit * discount) * thousands", 0)
	p.single("pv_premiums", "Premiums, present value", asDollars, "total(premium * discount * growth) * thousands", 0)
	p.single("margin", "Margin on premium", asPercent, "when(pv_premiums == 0, 0, pv_profit / pv_premiums)", 0)
	p.single("break_even_year", "Break-even year (0 is never)", "0",
		"when(final(last_deficit) == final(year), 0, final(last_deficit) + 1)", 0)
	p.next[sheetInputs]++
	p.returnRow = p.next[sheetInputs]
}

func (p *projection) basis(b *pricing.Basis, issueClass pricing.Class) {
	e := &b.Expenses
	p.method("mortality_method", "A rating raises mortality", b.Mortality.Method)
	if b.UniversalLife == nil {
		p.input("policy_fee", "Policy fee ($)", b.PolicyFee)
	}
	p.input("tax_rate", "Income tax rate", b.TaxRate)
	p.input("premium_tax", "Premium tax rate", b.PremiumTax)
	p.input("dac_rate", "DAC rate", b.DACRate)
	p.input("dac_years", "DAC years", float64(b.DACYears))
	p.input("per_death", "Expense per death ($)", e.PerDeath)
	p.input("per_lapse", "Expense per lapse ($)", e.PerLapse)
	p.input("per_dividend", "Expense per dividend ($)", e.PerDividend)
	p.input("surplus_of_reserve", "Target surplus, share of reserve", b.TargetSurplus.OfReserve)
	p.input("surplus_per_thousand", "Target surplus per 1,000 at risk", b.TargetSurplus.PerThousandAtRisk)
	p.series(sheetYearly, "interest", "Interest", b.Interest)
	p.series(sheetYearly, "standard", "Standard mortality", b.Mortality.Standard)
	p.series(sheetYearly, "extra", "Extra mortality per 100%", b.Mortality.Extra.Or(b.Mortality.Standard))
	p.series(sheetYearly, "lapse", "Lapse rate", b.Lapse)
	if b.UniversalLife != nil {
		p.valuesFromAccount()
	} else {
		p.valuesFromRateBook(b.RateBook(issueClass))
	}
	p.series(sheetYearly, "refund", "Share of premium returned at death", b.RefundAtDeath)
	p.series(sheetYearly, "per_policy", "Expense per policy ($)", e.PerPolicy)
	p.series(sheetYearly, "per_thousand", "Expense per 1,000", e.PerThousand)
	p.series(sheetYearly, "of_premium", "Expense, share of premium", e.OfPremium)
	p.series(sheetYearly, "of_flat", "Expense, share of flat extra", e.OfFlatExtra.Or(e.OfPremium))
	p.series(sheetYearly, "commission", "Commission on the extra", e.CommissionOnExtra)
	p.series(sheetYearly, "per_cession", "Expense per cession ($)", e.Reinsurance)
}

func (p *projection) method(name, label string, method pricing.MortalityMethod) {
	p.choice(name, label, string(method), string(pricing.Linear), string(pricing.Exponential))
}

func (p *projection) working(policy policyTerms, deathRate string, panel panel) {
	column := func(name, label, formula string) { p.column(sheetWorking, name, label, formula) }
	column("l", "In force at the start", "last(in_force, 1)")
	column("q", "Death rate", deathRate)
	column("w", "Lapse rate", "min(lapse, 1 - q)")
	column("X", "Extra premium", policy.extraPremium)
	column("F", "Flat extra", policy.flatExtra)
	column("N", "Amount at risk", "max(0, "+policy.deathBenefit+" - "+policy.account+")")
	p.reinsurancePremiums(panel)
	column("claim", "Claim expense", "per_death/thousands * l * q")
	column("flow", "Cash flow", "premium + investment_income - expenses - benefits")
	column("net", "Premium net of reinsurance", "premium - reinsurance_premium"+panel.ifCoinsured(" + allowances"))
	column("V", "Reserve", policy.reserve)
	column("TV", "Tax reserve in force", "min(V, max(cash_value + dividend, "+policy.taxReserve+")) * in_force"+panel.notCoinsured())
	column("growth", "Growth after tax", "1 + interest * (1 - tax_rate)")
	column("discount", "Discount to issue", "last(discount, 1) / growth")
	keptAtRisk := "(N - " + sumOver(len(panel), "share_# * min(N, ceded_#)") + ")"
	targetSurplus := "(surplus_of_reserve * V" + panel.notCoinsured() + " + surplus_per_thousand/1000 * " + keptAtRisk + ")"
	column("held", "Target surplus held", "(year < final(year)) * in_force * "+targetSurplus)
	column("last_deficit", "Last year in deficit so far", "when(surplus < -"+tolerance+", year, last(last_deficit, 0))")
}

// tolerance is per 1,000, and absorbs the last bits of a figure that should be zero.
const tolerance = "0.000000001"

func (p *projection) ledger(policy policyTerms, panel panel) {
	column := func(name, formula string) { p.column(sheetLedger, name, name, formula) }
	column("in_force", "l * (1 - q - w)")
	column("premium", "("+p.whilePaying("standard_premium")+" + X + F + "+policy.policyFee+") * l")
	column("reinsurance_premium", sumOver(len(panel), "RP_#"))
	ownExpense := "(per_policy/thousands + per_thousand) * l + premium_tax * premium + " +
		policy.ofPremium + " * (premium - F*l) + of_flat * F * l"
	commissionGivenUp := `(reduced_commission == "yes") * (` + policy.commission + ` * X + min(commission, of_flat) * F) * l`
	reinsuranceCost := sumOver(len(panel), `RP_# * (1 - (tax_refunded_# == "yes") * premium_tax) + (per_cession + fee_#)/thousands * l`)
	column("opening_expense", ownExpense+" - "+commissionGivenUp+" + "+reinsuranceCost+panel.ifCoinsured(" - allowances"))
	column("expenses", "opening_expense + claim + (per_lapse * w + per_dividend * (1 - q))/thousands * l")
	// A coinsurer pays its part of the amount at risk as the others do, and its part of the cash value besides.
	recovered := sumOver(len(panel), "share_# * ceded_#") + panel.ifCoinsured(" - coinsured * (1000 - N)")
	refund := "refund * (premium - reinsurance_premium)"
	column("death_benefit", "q * (("+policy.deathBenefit+" - "+recovered+") * l + "+refund+")")
	column("benefits", "death_benefit + cash_value * l * w"+panel.notCoinsured()+" + dividend * l * (1 - q)")
	column("investment_income",
		"(last(assets, 0) + premium - opening_expense) * interest - (death_benefit + claim) * (sqrt(1 + interest) - 1)")
	// A year's premiums are written off over dac_years, with half a year's share in the first and the last.
	column("dac", "when(dac_years == 0, 0, dac_rate * (net - total(net * ((year < this(year)) * (year > this(year) - dac_years)"+
		" + (year == this(year))/2 + (year == this(year) - dac_years)/2)) / dac_years))")
	column("tax", "tax_rate * (flow - (TV - last(TV, 0)) + dac)")
	column("assets", "last(assets, 0) + flow - tax")
	column("liability", "V * in_force"+panel.notCoinsured())
	column("surplus", "assets - liability")
	column("profit", "surplus - last(surplus, 0) * growth")
	column("distributable", "profit - held + last(held, 0) * growth")
	column("account_value", policy.account)
}
