package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/study/assetshare"
)

func (in *Premium) concludeTarget(r *run, t *premiumTest, target premiumTarget) {
	assetShare := t.flow.AssetShare[in.TargetYear-1]
	r.measure("Gross premium", cents(t.block.GrossPremium))
	r.measure("Asset share in the target year", cents(assetShare))
	r.measure("Surplus in the last year", cents(t.flow.Surplus[in.Years-1]))
	built := fmt.Sprintf("A premium of %s builds an asset share of %s by year %d",
		money.Exact(t.block.GrossPremium), money.Exact(assetShare), in.TargetYear)
	if !target.reachable {
		r.say("%s, and no premium above zero reaches the target of %s.", built, money.Exact(target.assetShare))
		return
	}
	r.say("%s, and %s would reach the target of %s.", built, money.Exact(target.premium), money.Exact(target.assetShare))
	r.measure("Premium for the target", cents(target.premium))
	r.say("With reserves and cash values held as they are, the fund falls short of the legal reserve "+
		"in %d of %s at the first premium, and in %d at the second.",
		shortYears(t.flow.Surplus), prose.Count(in.Years, "year"), shortYears(target.flow.Surplus))
}

func (in *Premium) concludeBlock(r *run, t *premiumTest, gains assetshare.Gains) {
	excess := t.cashValueOverMinimum()
	if short := shortYears(excess); short > 0 {
		r.say("The company's cash value is below the legal minimum in %s, by at most %s.",
			prose.Count(short, "year"), money.Exact(-slices.Min(excess)))
	}
	if money.ToCent(gains.Total) != 0 {
		r.say("Year %d as it turned out %s %s a policy against what was expected.",
			in.GainYear, either(gains.Total > 0, "gains", "loses"), money.Exact(math.Abs(gains.Total)))
	}
	if len(in.Deaths) > 0 {
		r.say("Deaths are the typed counts. They are %s of what the table gives for this age and these policies.",
			render.Ratio(t.blockDeaths, t.tableDeaths))
	}
}

func (in *Premium) tabulate(r *run, t *premiumTest, atTarget assetshare.CashFlow, gains assetshare.Gains) {
	p := t.premiums
	flow := t.flow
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
		"Year", "Asset share", "Legal reserve", "Theoretical reserve", "Company cash value",
		"Minimum cash value", "Asset share less cash value")
	s.plot(Plot{Axis: "Dollars per policy", Columns: []int{1, 2, 4}})
	s.byYear(1, 2, flow.AssetShare, t.block.Reserve, t.theoretical, t.block.CashValue, t.minimum, flow.AssetShareLessCashValue)

	s = r.section("Surplus", "Surplus and profit, per policy in force",
		"Year", "Surplus", "Surplus at the premium for the target", "Net revenue", "Profit")
	s.plot(Plot{Axis: "Dollars per policy", Columns: []int{1, 2}})
	s.byYear(1, 2, flow.Surplus, atTarget.Surplus, flow.NetRevenue, flow.Profit)

	s = r.section("Gain by source", fmt.Sprintf("Gain by source in year %d", in.GainYear), "Source", "Gain per policy")
	add("Interest", gains.Interest)
	add("Expenses", gains.Expense)
	add("Mortality", gains.Mortality)
	add("Surrenders", gains.Surrender)
	s.Total = []render.Cell{render.Text("Total"), cents(gains.Total)}
	s.Note = fmt.Sprintf("The asset share ends at %s, where %s was expected.",
		cents(gains.ActualAssetShare), cents(gains.ExpectedAssetShare))

	s = r.section("Fund", "The fund by year, in dollars", "Year", "Deaths", "Surrenders", "Policies left",
		"Opening fund", "Premiums", "Expenses", "Interest", "Claims", "Cash values paid", "Closing fund")
	s.byYear(1, 0, t.block.Deaths, t.block.Surrenders, flow.ClosingPolicies, flow.OpeningFund, flow.PremiumIncome, flow.Expenses,
		flow.InterestIncome, flow.DeathPayments, flow.SurrenderPayments, flow.ClosingFund)
}
