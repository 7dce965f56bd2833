package study

import (
	"cmp"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/study/assetshare"
)

// Premium tests a whole life premium by the fund that a block of policies builds.
type Premium struct {
	LifeTable
	IssueAge   int           `json:"issue_age"`
	SumInsured money.Dollars `json:"sum_insured"`
	Interest   float64       `json:"interest"`
	assetshare.Loadings
	assetshare.CashValueRules
	// TrialPremium is 0 for the gross premium that pays for benefits and expenses exactly.
	TrialPremium    float64 `json:"trial_premium"`
	Years           int     `json:"years"`
	OpeningPolicies int     `json:"opening_policies"`
	// Deaths are counts by year. With none they follow the table.
	Deaths        pricing.Series `json:"deaths,omitzero"`
	SurrenderRate pricing.Series `json:"surrender_rate,omitzero"`
	TargetYear    int            `json:"target_year"`
	// TargetAssetShare is nil for that year's legal reserve.
	TargetAssetShare *float64 `json:"target_asset_share,omitzero"`
	GainYear         int      `json:"gain_year"`
	Actual           Actual   `json:"actual"`
}

// Actual is how one year turned out. What is nil was as expected.
type Actual struct {
	Interest      *float64 `json:"interest,omitzero"`
	ExpenseShare  *float64 `json:"expense_share,omitzero"`
	Fee           *float64 `json:"fee,omitzero"`
	DeathRate     *float64 `json:"death_rate,omitzero"`
	SurrenderRate *float64 `json:"surrender_rate,omitzero"`
}

func (a Actual) over(e assetshare.Experience) assetshare.Experience {
	return assetshare.Experience{
		Interest: *cmp.Or(a.Interest, &e.Interest), ExpenseShare: *cmp.Or(a.ExpenseShare, &e.ExpenseShare), Fee: *cmp.Or(a.Fee, &e.Fee),
		DeathRate: *cmp.Or(a.DeathRate, &e.DeathRate), SurrenderRate: *cmp.Or(a.SurrenderRate, &e.SurrenderRate),
	}
}

// Kind is KindPremium.
func (*Premium) Kind() Kind { return KindPremium }

// Problems is part of Inputs.
func (in *Premium) Problems(source *Source) field.Problems {
	ps := in.problems(source)
	const most = assetshare.MaxAmount
	checkNumber(&ps, "issue_age", float64(in.IssueAge), 0, ratetable.MaxAge)
	checkNumber(&ps, "sum_insured", float64(in.SumInsured), 1000, most)
	checkShare(&ps, "interest", in.Interest, 0, 0.5)
	checkShare(&ps, "first_year_share", in.FirstYearShare, 0, 3)
	checkShare(&ps, "renewal_share", in.RenewalShare, 0, 0.9)
	checkNumber(&ps, "first_year_fee", in.FirstYearFee, 0, 1e6)
	checkNumber(&ps, "renewal_fee", in.RenewalFee, 0, 1e6)
	checkShare(&ps, "legal_expense_cap", in.LegalExpenseCap, 0, 3)
	checkNumber(&ps, "surrender_charge", in.SurrenderCharge, 0, most)
	checkShare(&ps, "minimum_base", in.MinimumBase, 0, 1)
	checkShare(&ps, "minimum_step", in.MinimumStep, 0, 1)
	checkNumber(&ps, "trial_premium", in.TrialPremium, 0, most)
	checkNumber(&ps, "years", float64(in.Years), 1, pricing.MaxYears)
	checkNumber(&ps, "opening_policies", float64(in.OpeningPolicies), 1, most)
	if checkList(&ps, "deaths", in.Deaths, 0, pricing.MaxYears, checkNumber, 0, most); len(in.Deaths) > 0 && len(in.Deaths) < in.Years {
		ps.Add("deaths", "must have a count for each of the %d years, not %d", in.Years, len(in.Deaths))
	}
	checkList(&ps, "surrender_rate", in.SurrenderRate, 0, pricing.MaxYears, checkShare, 0, 0.95)
	checkNumber(&ps, "target_year", float64(in.TargetYear), 1, float64(max(1, in.Years)))
	checkNumber(&ps, "gain_year", float64(in.GainYear), 1, float64(max(1, in.Years)))
	if in.TargetAssetShare != nil {
		checkNumber(&ps, "target_asset_share", *in.TargetAssetShare, -most, most)
	}
	actual := in.Actual.over(assetshare.Experience{})
	checkShare(&ps, "actual.interest", actual.Interest, -0.5, 1)
	checkShare(&ps, "actual.expense_share", actual.ExpenseShare, 0, 3)
	checkNumber(&ps, "actual.fee", actual.Fee, 0, 1e6)
	checkShare(&ps, "actual.death_rate", actual.DeathRate, 0, 1)
	checkShare(&ps, "actual.surrender_rate", actual.SurrenderRate, 0, 1)
	if len(ps) == 0 {
		_, ps = in.test(source)
	}
	return ps
}

// premiumTest is a block at its trial premium.
type premiumTest struct {
	premiums             assetshare.Premiums
	theoretical, minimum pricing.Series
	block                assetshare.Block
	flow                 assetshare.CashFlow
	inForce              []float64 // from issue
	year                 assetshare.Year
	versions             []library.Ref
	// tableDeaths is what the table gives over all the years, on the policies in force.
	tableDeaths float64
}

// test rounds premiums, expenses and values to the cent, as a rate book would.
func (in *Premium) test(source *Source) (*premiumTest, field.Problems) {
	refuse := func(name, format string, args ...any) (_ *premiumTest, ps field.Problems) {
		ps.Add(name, format, args...)
		return nil, ps
	}
	q, versions, err := in.rates(source, in.IssueAge)
	if err != nil {
		return refuse("issue_age", "%v", err)
	} else if len(q) <= in.Years || q[0] > 0.999 {
		return refuse("years", "must end before the table does, which at this age allows %d", either(q[0] > 0.999, 0, len(q)-1))
	}
	policy := assetshare.Policy{Mortality: q, SumInsured: float64(in.SumInsured), Interest: in.Interest}
	breakEven, ok := policy.GrossPremium(in.Loadings)
	if !ok {
		return refuse("first_year_share", "with the renewal share, takes all of the premiums, so no premium is enough")
	}
	// Reserves and cash values rest on the break-even premium, or trying a lower one would raise the benefits.
	H, valued := cmp.Or(money.ToCent(in.TrialPremium), breakEven), policy.Premiums(in.Loadings, breakEven)
	rounded := func(s pricing.Series) pricing.Series {
		for i := range s {
			s[i] = money.ToCent(s[i])
		}
		return s
	}
	t := &premiumTest{premiums: policy.Premiums(in.Loadings, H), versions: versions, inForce: []float64{float64(in.OpeningPolicies)}}
	t.premiums.LegalRenewal = valued.LegalRenewal
	t.theoretical = rounded(policy.Reserves(money.ToCent(valued.RenewalNet), in.Years))
	t.block = assetshare.Block{
		OpeningPolicies: t.inForce[0], SumInsured: policy.SumInsured, Interest: in.Interest, GrossPremium: H,
		ExpensePerPolicy: rounded(pricing.Series{t.premiums.FirstYearExpense, t.premiums.RenewalExpense}),
		Reserve:          rounded(policy.Reserves(money.ToCent(t.premiums.LegalRenewal), in.Years)),
	}
	t.minimum, t.block.CashValue = in.CashValues(t.block.Reserve, t.theoretical)
	for year := 1; year <= in.Years; year++ {
		opening := t.inForce[year-1]
		deaths := either(len(in.Deaths) > 0, in.Deaths.At(year), opening*q.At(year))
		t.tableDeaths += opening * q.At(year)
		surrenders := assetshare.Surrenders(opening, deaths, in.SurrenderRate.At(year))
		if opening-deaths-surrenders < 0.5 {
			return refuse(either(len(in.Deaths) > 0, "deaths", "years"), "no policy is left in force after year %d", year)
		}
		t.block.Deaths, t.block.Surrenders, t.inForce = append(t.block.Deaths, deaths), append(t.block.Surrenders, surrenders), append(t.inForce, opening-deaths-surrenders)
	}
	t.flow = t.block.CashFlow()

	n, opening := in.GainYear, t.inForce[in.GainYear-1]
	expected := assetshare.Experience{Interest: in.Interest, DeathRate: t.block.Deaths.At(n) / opening, SurrenderRate: t.block.Surrenders.At(n) / opening}
	expected.ExpenseShare = either(n == 1, in.FirstYearShare, in.RenewalShare)
	expected.Fee = t.block.ExpensePerPolicy.At(n) - expected.ExpenseShare*H // as rounded, so that the year ends where the fund's does
	t.year = assetshare.Year{
		OpeningAssetShare: t.flow.OpeningFund[n-1] / opening, GrossPremium: H, SumInsured: policy.SumInsured, CashValue: t.block.CashValue.At(n),
		Expected: expected, Actual: in.Actual.over(expected),
	}
	if !t.year.Actual.LeavesSurvivors() {
		return refuse("actual.surrender_rate", "and the death rate must add up to less than 100%%")
	}
	return t, nil
}

// reach finds the premium for the target and projects it again, since it meets the target in that one year only.
func (in *Premium) reach(r *run, t *premiumTest) (again assetshare.CashFlow) {
	n, shares := in.TargetYear, pricing.Series{in.FirstYearShare, in.RenewalShare}
	target, H := *cmp.Or(in.TargetAssetShare, &t.block.Reserve[n-1]), t.block.GrossPremium
	r.measure("Gross premium", cents(H))
	r.measure("Asset share in the target year", cents(t.flow.AssetShare[n-1]))
	r.measure("Surplus in the last year", cents(t.flow.Surplus[in.Years-1]))
	G, ok := assetshare.Adjustment{
		TrialPremium: H, TargetAssetShare: target, TrialAssetShare: t.flow.AssetShare[n-1], Interest: in.Interest, ExpenseShare: shares, PoliciesInForce: t.inForce[:n+1],
	}.Premium()
	built := "A premium of " + money.Exact(H) + " builds an asset share of " + money.Exact(t.flow.AssetShare[n-1])
	if !ok {
		r.say("%s by year %d, and no premium above zero reaches the target of %s.", built, n, money.Exact(target))
		return again
	}
	r.say("%s by year %d, and %s would reach the target of %s.", built, n, money.Exact(G), money.Exact(target))
	r.measure("Premium for the target", cents(G))
	block := t.block
	block.GrossPremium = G
	block.ExpensePerPolicy = pricing.Series{block.ExpensePerPolicy[0] + shares[0]*(G-H), block.ExpensePerPolicy[1] + shares[1]*(G-H)}
	again = block.CashFlow()
	r.say("With reserves and cash values held as they are, the fund falls short of the legal reserve in %d of %s at the first premium, and in %d at the second.",
		shortYears(t.flow.Surplus), counted(in.Years, "year"), shortYears(again.Surplus))
	return again
}

func shortYears(surplus []float64) int {
	return len(slices.DeleteFunc(slices.Clone(surplus), func(u float64) bool { return money.ToCent(u) >= 0 }))
}

func (in *Premium) run(r *run) error {
	t, ps := in.test(r.source)
	if len(ps) > 0 {
		return ps
	}
	r.use(t.versions)
	again, gains := in.reach(r, t), t.year.Gains()
	headroom := make([]float64, in.Years)
	for i := range headroom {
		headroom[i] = t.block.CashValue[i] - t.minimum[i]
	}
	if short := shortYears(headroom); short > 0 {
		r.say("The company's cash value is below the legal minimum in %s, by at most %s.", counted(short, "year"), money.Exact(-slices.Min(headroom)))
	}
	if money.ToCent(gains.Total) != 0 {
		r.say("Year %d as it turned out %s %s a policy against what was expected.", in.GainYear, either(gains.Total > 0, "gains", "loses"), money.Exact(math.Abs(gains.Total)))
	}
	if len(in.Deaths) > 0 {
		var typed float64
		for _, deaths := range t.block.Deaths {
			typed += deaths
		}
		r.say("Deaths are the typed counts. They are %s of what the table gives for this age and these policies.",
			render.Ratio(typed, t.tableDeaths))
	}
	in.tabulate(r, t, again, gains)
	return nil
}
