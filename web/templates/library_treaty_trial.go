package templates

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/web/form"
)

// TreatyTrial is a treaty's premium on a sample life, for each year that it can price.
type TreatyTrial struct {
	Form    *form.Form
	Notes   []string
	Treaty  *library.Treaty
	Library *library.Library
	library.Risk
	Ceded  money.Dollars
	Year   int
	Rating pricing.Rating
	Policy pricing.Values // nil with no product
	Years  []library.RateBreakdown
	Bills  []inforce.Bill // one for each of Years
}

// Cession is the sample that Bills are for.
func (t TreatyTrial) Cession() inforce.SampleCession {
	return inforce.SampleCession{Treaty: t.Treaty, Rating: t.Rating, Face: t.Face, Ceded: t.Ceded, Policy: t.Policy}
}

// askedIndex finds the year that was asked for among Years, or gives -1.
func (t TreatyTrial) askedIndex() int {
	return slices.IndexFunc(t.Years, func(rates library.RateBreakdown) bool { return rates.Year == t.Year })
}

func billedDollars(cents int64) float64 { return float64(cents) / 100 }

func billedText(cents int64) string { return money.Exact(billedDollars(cents)) }

func perThousandText(perThousand float64) string { return money.Plain(perThousand) + " per 1,000" }

func (t TreatyTrial) howRated(rating pricing.Rating, issueAge, year int) string {
	terms := t.Treaty.Rating
	if !terms.RatesIn(year, issueAge) {
		return fmt.Sprintf("Not charged after year %d", max(terms.Years, terms.UntilAge-issueAge))
	}
	tables := money.Plain(rating.Tables())
	multiple := fmt.Sprintf("(1 + %s tables × %s%%)", tables, money.Plain(terms.PercentPerTable))
	switch terms.Method {
	case library.RateFactors:
		return "× the treaty's factor for " + rating.TableName()
	case library.RateExtraGrid:
		return "+ " + tables + " tables × the second grid's rate"
	case library.RateExponential:
		return "1,000 × (1 − (1 − rate/1,000) to the power of " + multiple + ")"
	}
	return "× " + multiple
}

func (t TreatyTrial) howAtRisk(year int) string {
	values := pricing.PolicyYear{DeathBenefit: 1000}
	if t.Policy != nil {
		values = *t.Policy.In(year)
	}
	account := money.Exact(inDollars(values.Account, t.Face)) + " cash value"
	if product := t.Library.Product(t.Product); product != nil && product.Plan.HasAccount() {
		account = money.Exact(inDollars(values.Account, t.Face)) + " account"
	}
	benefit := t.Face.String() + " face"
	if values.DeathBenefit != 1000 {
		benefit = money.Exact(inDollars(values.DeathBenefit, t.Face)) + " death benefit"
	}
	switch t.Treaty.AtRisk {
	case pricing.LevelRetention:
		return fmt.Sprintf("%s − %s − %s kept", benefit, account, t.Face-t.Ceded)
	case pricing.FaceLessRetention:
		return fmt.Sprintf("%s face − %s kept", t.Face, t.Face-t.Ceded)
	}
	return fmt.Sprintf("(%s − %s) × %s ceded ÷ %s face", benefit, account, t.Ceded, t.Face)
}

type workedStep struct{ Name, How, Result string }

func (t TreatyTrial) steps(rates library.RateBreakdown, bill inforce.Bill) []workedStep {
	fee := workedStep{"Cession fee", "", billedText(bill.FeeCents)}
	if t.Treaty.Form == library.Coinsurance {
		return append(t.coinsuranceSteps(rates, bill), fee)
	}
	premium := []workedStep{
		{"Amount at risk", t.howAtRisk(rates.Year), billedText(bill.AtRiskCents)},
		{"Risk premium", "Rate × amount at risk ÷ 1,000", billedText(bill.RiskPremiumCents)},
	}
	if rates.Lives != nil {
		return slices.Concat(t.oneOfTwo(0, "First life", rates), t.oneOfTwo(1, "Second life", rates), t.jointSteps(rates), premium,
			[]workedStep{fee})
	}
	return slices.Concat(t.rateSteps(t.Rating, t.Age, rates), premium, []workedStep{
		{"Flat extra", perThousandText(rates.FlatExtra) + " of " + t.Ceded.String() + " ceded", billedText(bill.FlatExtraCents)},
		{"Allowance", perThousandText(rates.Allowance) + " given back", billedText(-bill.AllowanceCents)},
		fee,
	})
}

func (t TreatyTrial) rateSteps(rating pricing.Rating, age library.Age, rates library.RateBreakdown) []workedStep {
	table := t.Library.Table(rates.Table)
	issueAge := age.On(table.AgeBasis)
	tableCell := fmt.Sprintf("%s, issue age %d, year %d", table.Name, issueAge, rates.Year)
	return []workedStep{
		{"Table rate", tableCell, perThousandText(rates.TableRate)},
		{"Pay percentage", "× " + money.Plain(rates.PayPercent) + "%", perThousandText(rates.Standard)},
		{"Rating", t.howRated(rating, issueAge, rates.Year), perThousandText(rates.Rated)},
		{"Cap", "At most " + perThousandText(t.Treaty.Rating.CapPerThousand), perThousandText(rates.Rate)},
	}
}

func (t TreatyTrial) oneOfTwo(index int, name string, joint library.RateBreakdown) []workedStep {
	rates := joint.Lives[index]
	if rates.Table == "" {
		return []workedStep{{name, "Uninsurable, so taken to have died", perThousandText(rates.Rate)}}
	}
	rating := t.Rating.Life(index)
	if rating.Uninsurable {
		rating = pricing.Rating{Percent: t.Treaty.LastSurvivor.UninsurablePercent}
	}
	steps := t.rateSteps(rating, t.Lives()[index].Age, rates)
	if rates.FlatExtra > 0 {
		how := fmt.Sprintf("+ %s, less an allowance of %s", perThousandText(rates.FlatExtra), money.Plain(rates.Allowance))
		steps = append(steps, workedStep{"Flat extra", how, perThousandText(rates.Rate + rates.FlatExtra - rates.Allowance)})
	}
	for i := range steps {
		steps[i].Name = name + ": " + strings.ToLower(steps[i].Name)
	}
	return steps
}

func (t TreatyTrial) jointSteps(rates library.RateBreakdown) []workedStep {
	terms := t.Treaty.LastSurvivor
	joined := "Frasier's method, on both lives' rates from year 1 to this, and at least " + perThousandText(terms.Minimum)
	charged := "At most " + perThousandText(t.Treaty.Rating.CapPerThousand)
	switch {
	case rates.Year == 1 && terms.FirstYear == library.FirstYearFree:
		return []workedStep{{"Joint rate", "The first year is free", perThousandText(rates.Rate)}}
	case rates.Year == 1 && terms.FirstYear == library.FirstYearGivenBack:
		charged = "The first year is given back"
	case terms.FirstYear == library.FirstYearFree:
		joined += ". The first year's rates count as 0"
	}
	rounded := func(rate float64) string { return money.Grouped(rate, 6) + " per 1,000" }
	return []workedStep{{"Joint rate", joined, rounded(rates.Rated)}, {"Rate charged", charged, rounded(rates.Rate)}}
}

func (t TreatyTrial) coinsuranceSteps(rates library.RateBreakdown, bill inforce.Bill) []workedStep {
	policy := t.Policy.In(rates.Year)
	premium := fmt.Sprintf("%s standard + %s for the rating, without the policy fee",
		money.Plain(policy.Premium), money.Plain(policy.Extra))
	allowance := money.Plain(rates.AllowancePercent) + "% of the premium ceded"
	if bill.FlatExtraCents > 0 {
		allowance += ", and " + perThousandText(rates.Allowance) + " of the flat extra"
	}
	return []workedStep{
		{"The policy's premium", premium, perThousandText(policy.Premium + policy.Extra)},
		{"Premium ceded", "× " + t.Ceded.String() + " ceded ÷ 1,000", billedText(bill.RiskPremiumCents)},
		{"Flat extra", perThousandText(policy.Flat) + " of " + t.Ceded.String() + " ceded", billedText(bill.FlatExtraCents)},
		{"Allowance", allowance, billedText(-bill.AllowanceCents)},
	}
}

func (t TreatyTrial) years() []int {
	years := make([]int, len(t.Years))
	for i, rates := range t.Years {
		years[i] = rates.Year
	}
	return years
}

func (t TreatyTrial) columns() []trialColumn {
	rates, bills := t.Years, t.Bills
	rate := trialColumn{"Rate per 1,000", 4, func(i int) float64 { return rates[i].Rate }}
	atRisk := trialColumn{"At risk ($)", 0, func(i int) float64 { return billedDollars(bills[i].AtRiskCents) }}
	due := trialColumn{"Premium ($)", 2, func(i int) float64 { return billedDollars(bills[i].NetCents()) }}
	switch {
	case t.Treaty.Form == library.Coinsurance:
		return []trialColumn{
			{"Premium ceded ($)", 2, func(i int) float64 { return billedDollars(bills[i].RiskPremiumCents + bills[i].FlatExtraCents) }},
			{"Allowance (%)", 2, func(i int) float64 { return rates[i].AllowancePercent }},
			{"Allowance ($)", 2, func(i int) float64 { return billedDollars(bills[i].AllowanceCents) }},
			due,
		}
	case t.Second != nil:
		return []trialColumn{
			{"First life's rate", 4, func(i int) float64 { return rates[i].Lives[0].Rate }},
			{"Second life's rate", 4, func(i int) float64 { return rates[i].Lives[1].Rate }},
			rate, atRisk, due,
		}
	}
	return []trialColumn{
		{"Table rate", 3, func(i int) float64 { return rates[i].TableRate }},
		{"Pay (%)", 2, func(i int) float64 { return rates[i].PayPercent }},
		rate, atRisk,
		{"Flat extra, net ($)", 2, func(i int) float64 { return billedDollars(bills[i].FlatExtraCents - bills[i].AllowanceCents) }},
		due,
	}
}
