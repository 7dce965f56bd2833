package study

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/study/assetshare"
)

// cents is dollars shown to the cent, and stored in full.
func cents(dollars float64) render.Cell {
	cell := render.Dollars(dollars)
	cell.Decimals = 2
	return cell
}

func (in *Premium) tabulate(r *run, t *premiumTest, again assetshare.CashFlow, gains assetshare.Gains) {
	p, flow := t.premiums, t.flow
	s := r.section("Premiums", "Premiums per policy", "Figure", "Amount")
	add := func(name string, dollars float64) { s.Add(render.Text(name), cents(dollars)) }
	add("Single premium", p.Single)
	add("Net level premium", p.Net)
	add("Gross premium", p.Gross)
	add("Expense, first year", p.FirstYearExpense)
	add("Expense, renewal", p.RenewalExpense)
	add("Gross less expense, renewal", p.RenewalNet)
	add("Legal valuation premium, renewal", p.LegalRenewal)
	s.Note = fmt.Sprintf("The annuity due is %.4f.", p.AnnuityDue)

	s = r.section("Asset share", "Asset share, reserves and cash values, per policy in force",
		"Year", "Asset share", "Legal reserve", "Theoretical reserve", "Company cash value", "Minimum cash value", "Asset share less cash value")
	s.Plot, s.Detail = &Plot{Axis: "Dollars per policy", Columns: []int{1, 2, 4}}, true
	s.byYear(1, 2, flow.AssetShare, t.block.Reserve, t.theoretical, t.block.CashValue, t.minimum, flow.AssetShareLessCashValue)

	s = r.section("Surplus", "Surplus and profit, per policy in force", "Year", "Surplus", "Surplus at the premium for the target", "Net revenue", "Profit")
	s.Plot, s.Detail = &Plot{Axis: "Dollars per policy", Columns: []int{1, 2}}, true
	s.byYear(1, 2, flow.Surplus, again.Surplus, flow.NetRevenue, flow.Profit)

	s = r.section("Gain by source", fmt.Sprintf("Gain by source in year %d", in.GainYear), "Source", "Gain per policy")
	add("Interest", gains.Interest)
	add("Expenses", gains.Expense)
	add("Mortality", gains.Mortality)
	add("Surrenders", gains.Surrender)
	s.Total = []render.Cell{render.Text("Total"), cents(gains.Total)}
	s.Note = fmt.Sprintf("The asset share ends at %s, where %s was expected.", cents(gains.ActualAssetShare), cents(gains.ExpectedAssetShare))

	s = r.section("Fund", "The fund by year, in dollars", "Year", "Deaths", "Surrenders", "Policies left", "Opening fund", "Premiums", "Expenses", "Interest", "Claims", "Cash values paid", "Closing fund")
	s.byYear(1, 0, t.block.Deaths, t.block.Surrenders, flow.ClosingPolicies, flow.OpeningFund, flow.PremiumIncome, flow.Expenses,
		flow.InterestIncome, flow.DeathPayments, flow.SurrenderPayments, flow.ClosingFund)
}
