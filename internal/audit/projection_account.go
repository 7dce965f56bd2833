package audit

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// sheetTerms has a universal life policy's terms in each year that it is funded for. Its charges are on sheetRated.
const sheetTerms = "Terms"

// accountRoll is a sheet that takes the account through every month on one premium, with a row for each year.
type accountRoll struct {
	name, sheet      string
	premium, charges string
	// subject opens the line that says whether the premium funds the policy.
	subject string
}

// The first is the policy's own account. The others prove that each premium is the least that will do.
var accountRolls = []accountRoll{
	{"solved", "Account", "solved_premium", "issue", "The premium"},
	{"solved_less", "Account on less", "(solved_premium - 0.001)", "issue", "    0.001 less"},
	{"standard", "Standard account", "solved_standard", "standard", "The standard premium"},
	{"standard_less", "Standard account on less", "(solved_standard - 0.001)", "standard", "    0.001 less"},
}

func (p *projection) fundingResults() {
	for _, roll := range accountRolls {
		funds := "(final(@_failed_in) == 0) * (final(@_month_12) >= final_account - " + tolerance + ")"
		p.answer(roll.name+"_funds", roll.subject+" funds the policy", naming(roll.name)(funds))
	}
}

// solvedPremiums are the only figures that the engine hands over, since a sheet cannot search. The account's formulas check them.
func (p *projection) solvedPremiums(w *placement.Worksheet, issue pricing.Rating) error {
	model := pricing.NewModel(&w.Basis, w.Face, w.ActualRating)
	issued, err := model.Values(issue)
	if err != nil {
		return fmt.Errorf("solving the premium at %s: %w", issue, err)
	}
	standard, err := model.Values(issue.Unrated())
	if err != nil {
		standard = issued // a rating below 100% can be funded where the standard one cannot
	}
	p.single("solved_premium", "Premium per 1,000", "0.000", "", issued[0].Paid())
	p.single("solved_standard", "Standard premium per 1,000", "0.000", "", standard[0].Paid())
	return nil
}

// valuesFromAccount has formulas in the columns where a rate book has figures.
func (p *projection) valuesFromAccount() {
	p.column(sheetYearly, "standard_premium", "Standard premium", "min(solved_premium, solved_standard)")
	p.column(sheetYearly, "cash_value", "Cash value", "max(0, account - surrender_charge)")
	p.column(sheetYearly, "dividend", "Dividend", "0")
	p.column(sheetYearly, "reserve", "Reserve", "cash_value + reserve_share * (account - cash_value)")
	p.column(sheetYearly, "tax_reserve", "Tax reserve", "tax_share * reserve")
}

// universalLife lays out a policy whose values come from its account.
func (p *projection) universalLife(b *pricing.Basis, issue pricing.Rating, lives []ratedLife) policyTerms {
	p.accountTerms(b.UniversalLife)
	p.charges(b, issue, lives)
	for _, roll := range accountRolls {
		p.rollAccount(roll, b.UniversalLife.FundedYears)
	}
	p.column(sheetYearly, "account", "Account", "max(0, solved_month_12)")
	p.column(sheetYearly, "B", "Death benefit", deathBenefitOn("account"))
	policy := policyTerms{
		extraPremium: p.whilePaying("max(0, solved_premium - solved_standard)"),
		flatExtra:    "0", // they are charged to the account, and so are inside the premium
		policyFee:    "0",
		deathBenefit: "B",
		account:      "account",
		reserve:      "reserve",
		taxReserve:   "tax_reserve",
		ofPremium:    "of_premium",
		commission:   "commission",
	}
	if target := b.TargetPremium(issue.Class); target != nil {
		p.input("target_premium", "Target premium per 1,000", *target)
		p.single("target_share", "Share of premium on full commission", asPercent,
			"when(target_premium < solved_standard, target_premium / solved_standard, 1)", 0)
		p.series(sheetYearly, "of_excess", "Expense, share of premium above target", b.Expenses.OfExcess)
		policy.ofPremium = "(target_share * of_premium + (1 - target_share) * of_excess)"
		policy.commission = "target_share * commission"
	}
	return policy
}

func deathBenefitOn(balance string) string {
	return naming(balance)(`max(1000 + (benefit_option == "increasing") * @, corridor * @)`)
}

func (p *projection) accountTerms(u *pricing.UniversalLife) {
	p.heading("Universal life")
	p.choice("benefit_option", "Death benefit", string(u.Option), string(pricing.LevelBenefit), string(pricing.IncreasingBenefit))
	p.method("charge_method", "A rating raises the charges", u.Method)
	p.premiumYears(u.PremiumYears)
	p.input("final_account", fmt.Sprintf("Account wanted after %d years, per 1,000", u.FundedYears), u.FinalAccount)
	p.input("reserve_share", "Reserve, share of the way from cash value to account", u.ReserveShareOrDefault())
	p.input("tax_share", "Tax reserve, share of reserve", u.TaxShareOrDefault())

	p.addSheet(sheetTerms, u.FundedYears)
	p.nameYears(sheetTerms, "funded_year")
	p.series(sheetTerms, "load", "Load, share of premium", u.Load)
	p.series(sheetTerms, "monthly_per_policy", "Monthly charge per policy ($)", u.PerPolicy)
	p.series(sheetTerms, "monthly_per_thousand", "Monthly charge per 1,000", u.PerThousand)
	p.series(sheetTerms, "credited", "Credited rate", u.Credited)
	p.series(sheetTerms, "guaranteed", "Guaranteed rate", u.Guaranteed)
	p.series(sheetTerms, "corridor", "Corridor", u.Corridor.Or(pricing.Series{1}))
	p.series(sheetTerms, "surrender_charge", "Surrender charge", u.SurrenderCharge)
	p.column(sheetTerms, "net_of_load", "Share of premium credited", paysIn("funded_year")+" * (1 - load)")
	p.column(sheetTerms, "fees", "Monthly fees per 1,000", "monthly_per_policy/thousands + monthly_per_thousand")
	p.column(sheetTerms, "credit", "A month's growth", "pow(1 + credited, 1/12)")
	p.column(sheetTerms, "guarantee", "A month's guaranteed growth", "pow(1 + guaranteed, 1/12)")
}

func ratedCharge(coi, percent string) string {
	return naming(coi)(`when(charge_method == "exponential", 1000 * (1 - pow(1 - @/1000, ` + percent + `/100)), ` +
		"min(" + percent + "/100 * @, 1000/12))")
}

// charges adds the monthly charge per 1,000 at risk and the monthly flat extra, at the issue rating and at standard.
func (p *projection) charges(b *pricing.Basis, issue pricing.Rating, lives []ratedLife) {
	const standardCOI = "Standard monthly charge per 1,000 at risk"
	if len(lives) == 1 {
		p.series(sheetRated, "coi", standardCOI, b.COI(0, issue.Class))
		p.chargeColumns("issue", "Issue", ratedCharge("coi", lives[0].percent()), lives[0].flat("funded_year")+"/12")
		p.chargeColumns("standard", "Standard", ratedCharge("coi", "100"), "0")
		return
	}
	var issueRates, standardRates [2]string
	for index, life := range lives {
		coi := ofLife(index, "coi")
		p.series(sheetRated, coi, lifeTitles[index]+": "+strings.ToLower(standardCOI), b.COI(index, issue.Life(index).Class))
		yearlyCharge := "12 * " + ratedCharge(coi, life.percent()) + " + " + life.flat("funded_year")
		issueRates[index] = life.unlessUninsurable("min(1, (" + yearlyCharge + ")/1000)")
		standardRates[index] = life.unlessUninsurable("min(1, 12 * " + ratedCharge(coi, "100") + "/1000)")
	}
	p.jointCharge("issue", "Issue", issueRates)
	p.jointCharge("standard", "Standard", standardRates)
}

func (p *projection) jointCharge(name, label string, rates [2]string) {
	p.frasier(sheetRated, name, label, rates)
	p.chargeColumns(name, label, "max(1000 * "+name+"_joint, minimum_charge)/12", "0")
}

func (p *projection) chargeColumns(name, label, charge, flat string) {
	p.column(sheetRated, name+"_charge", label+": monthly charge per 1,000 at risk", charge)
	p.column(sheetRated, name+"_monthly_flat", label+": monthly flat extra", flat)
}

func (p *projection) rollAccount(roll accountRoll, years int) {
	named := naming(roll.name)
	p.addSheet(roll.sheet, years)
	// A failed account starts again from nothing, since its debt would compound past what a cell can hold.
	balance := named("@_opening")
	p.column(roll.sheet, balance, "After the premium", named("max(0, last(@_month_12, 0)) + "+roll.premium+" * net_of_load"))
	var months []string
	for month := 1; month <= 12; month++ {
		atRisk := "max(0, " + deathBenefitOn(balance) + "/guarantee - " + balance + ")"
		charges := "fees + " + roll.charges + "_monthly_flat + " + roll.charges + "_charge/1000 * " + atRisk
		next := fmt.Sprint(roll.name, "_month_", month)
		p.column(roll.sheet, next, fmt.Sprint("After month ", month), "("+balance+" - ("+charges+")) * credit")
		balance = next
		months = append(months, next)
	}
	failsNow := "(min(" + strings.Join(months, ", ") + ") < -" + tolerance + ") * funded_year"
	failedIn := named("when(last(@_failed_in, 0) > 0, last(@_failed_in, 0), " + failsNow + ")")
	p.column(roll.sheet, named("@_failed_in"), "Failed in year (0 is not yet)", failedIn).format = "0"
}
