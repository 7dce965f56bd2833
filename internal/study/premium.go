package study

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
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
		Interest:      *cmp.Or(a.Interest, &e.Interest),
		ExpenseShare:  *cmp.Or(a.ExpenseShare, &e.ExpenseShare),
		Fee:           *cmp.Or(a.Fee, &e.Fee),
		DeathRate:     *cmp.Or(a.DeathRate, &e.DeathRate),
		SurrenderRate: *cmp.Or(a.SurrenderRate, &e.SurrenderRate),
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
	checkList(&ps, "deaths", in.Deaths, 0, pricing.MaxYears, checkNumber, 0, most)
	if len(in.Deaths) > 0 && len(in.Deaths) < in.Years {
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
	// Deaths over all the years: those taken, and what the table gives on the policies in force.
	blockDeaths, tableDeaths float64
}

// test rounds premiums, expenses and values to the cent, as a rate book would.
func (in *Premium) test(source *Source) (*premiumTest, field.Problems) {
	q, versions, err := in.rates(source, in.IssueAge)
	if err != nil {
		return nil, problem("issue_age", "%v", err)
	}
	if yearsAllowed := either(q[0] > 0.999, 0, len(q)-1); in.Years > yearsAllowed {
		return nil, problem("years", "must end before the table does, which at this age allows %d", yearsAllowed)
	}
	policy := assetshare.Policy{Mortality: q, SumInsured: float64(in.SumInsured), Interest: in.Interest}
	breakEven, ok := policy.GrossPremium(in.Loadings)
	if !ok {
		return nil, problem("first_year_share", "with the renewal share, takes all of the premiums, so no premium is enough")
	}
	t := in.rateBook(policy, breakEven)
	t.versions = versions
	if ps := in.decrement(t, q); len(ps) > 0 {
		return nil, ps
	}
	t.flow = t.block.CashFlow()
	t.year = in.gainYear(t)
	if !t.year.Actual.LeavesSurvivors() {
		return nil, problem("actual.surrender_rate", "and the death rate must add up to less than 100%%")
	}
	return t, nil
}

// rateBook rests reserves and cash values on the break-even premium, or trying a lower one would raise the benefits.
func (in *Premium) rateBook(policy assetshare.Policy, breakEven float64) *premiumTest {
	trial := cmp.Or(money.ToCent(in.TrialPremium), breakEven)
	valued := policy.Premiums(in.Loadings, breakEven)
	t := &premiumTest{premiums: policy.Premiums(in.Loadings, trial)}
	t.premiums.LegalRenewal = valued.LegalRenewal
	t.theoretical = toCents(policy.Reserves(money.ToCent(valued.RenewalNet), in.Years))
	t.block = assetshare.Block{
		OpeningPolicies:  float64(in.OpeningPolicies),
		SumInsured:       policy.SumInsured,
		Interest:         in.Interest,
		GrossPremium:     trial,
		ExpensePerPolicy: toCents(pricing.Series{t.premiums.FirstYearExpense, t.premiums.RenewalExpense}),
		Reserve:          toCents(policy.Reserves(money.ToCent(t.premiums.LegalRenewal), in.Years)),
	}
	t.minimum, t.block.CashValue = in.CashValues(t.block.Reserve, t.theoretical)
	return t
}

func toCents(s pricing.Series) pricing.Series {
	for i := range s {
		s[i] = money.ToCent(s[i])
	}
	return s
}

// decrement takes each year's deaths and surrenders out of the block.
func (in *Premium) decrement(t *premiumTest, q pricing.Series) field.Problems {
	deathsTyped := len(in.Deaths) > 0
	t.inForce = []float64{t.block.OpeningPolicies}
	for year := 1; year <= in.Years; year++ {
		opening := t.inForce[year-1]
		deaths := either(deathsTyped, in.Deaths.At(year), opening*q.At(year))
		surrenders := assetshare.Surrenders(opening, deaths, in.SurrenderRate.At(year))
		closing := opening - deaths - surrenders
		if closing < 0.5 {
			return problem(either(deathsTyped, "deaths", "years"), "no policy is left in force after year %d", year)
		}
		t.tableDeaths += opening * q.At(year)
		t.blockDeaths += deaths
		t.block.Deaths = append(t.block.Deaths, deaths)
		t.block.Surrenders = append(t.block.Surrenders, surrenders)
		t.inForce = append(t.inForce, closing)
	}
	return nil
}

// gainYear is the year whose gain is analysed, as expected and as it turned out.
func (in *Premium) gainYear(t *premiumTest) assetshare.Year {
	n := in.GainYear
	opening := t.inForce[n-1]
	expected := assetshare.Experience{
		Interest:      in.Interest,
		ExpenseShare:  either(n == 1, in.FirstYearShare, in.RenewalShare),
		DeathRate:     t.block.Deaths.At(n) / opening,
		SurrenderRate: t.block.Surrenders.At(n) / opening,
	}
	// The fee is taken from the expense as rounded, so that the year ends where the fund's does.
	expected.Fee = t.block.ExpensePerPolicy.At(n) - expected.ExpenseShare*t.block.GrossPremium
	return assetshare.Year{
		OpeningAssetShare: t.flow.OpeningFund[n-1] / opening,
		GrossPremium:      t.block.GrossPremium,
		SumInsured:        t.block.SumInsured,
		CashValue:         t.block.CashValue.At(n),
		Expected:          expected,
		Actual:            in.Actual.over(expected),
	}
}

// premiumTarget is the asset share aimed at and, if it is reachable, the premium that reaches it and that premium's fund.
type premiumTarget struct {
	assetShare float64
	reachable  bool
	premium    float64
	flow       assetshare.CashFlow
}

// target projects the premium that it finds, since that meets the target in the one year only.
func (in *Premium) target(t *premiumTest) premiumTarget {
	n := in.TargetYear
	expenseShare := pricing.Series{in.FirstYearShare, in.RenewalShare}
	target := premiumTarget{assetShare: *cmp.Or(in.TargetAssetShare, &t.block.Reserve[n-1])}
	target.premium, target.reachable = assetshare.Adjustment{
		TrialPremium:     t.block.GrossPremium,
		TargetAssetShare: target.assetShare,
		TrialAssetShare:  t.flow.AssetShare[n-1],
		Interest:         in.Interest,
		ExpenseShare:     expenseShare,
		PoliciesInForce:  t.inForce[:n+1],
	}.Premium()
	if !target.reachable {
		return target
	}
	rise := target.premium - t.block.GrossPremium
	expense := t.block.ExpensePerPolicy
	block := t.block
	block.GrossPremium = target.premium
	block.ExpensePerPolicy = pricing.Series{expense[0] + expenseShare[0]*rise, expense[1] + expenseShare[1]*rise}
	target.flow = block.CashFlow()
	return target
}

// cashValueOverMinimum is in dollars a policy, by year.
func (t *premiumTest) cashValueOverMinimum() []float64 {
	excess := make([]float64, len(t.minimum))
	for i := range excess {
		excess[i] = t.block.CashValue[i] - t.minimum[i]
	}
	return excess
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
	target := in.target(t)
	gains := t.year.Gains()
	in.concludeTarget(r, t, target)
	in.concludeBlock(r, t, gains)
	in.tabulate(r, t, target.flow, gains)
	return nil
}
