package study

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// questioned names the fields that a change to the start leaves behind.
func questioned[T Inputs](t *testing.T, start T, change func(T)) (fields []string) {
	now, err := Copy(start)
	require.NoError(t, err)
	change(now.(T))
	for _, question := range LeftBehind(start, now) {
		fields = append(fields, question.Field)
	}
	return fields
}

func TestTypedFiguresThatDoNotFollowAChangeAreQuestioned(t *testing.T) {
	premium := paper[*Premium](t, KindPremium)
	both := []string{"deaths", "actual.death_rate"}
	assert.Equal(t, both, questioned(t, premium, func(in *Premium) { in.IssueAge = 55 }))
	assert.Equal(t, both, questioned(t, premium, func(in *Premium) { in.Table = "any" }))
	assert.Equal(t, both, questioned(t, premium, func(in *Premium) { in.Makeham.B *= 2 }))
	assert.Equal(t, both[:1], questioned(t, premium, func(in *Premium) { in.OpeningPolicies = 10_000 }))
	assert.Equal(t, both[:1], questioned(t, premium, func(in *Premium) { in.SurrenderRate = nil }))
	assert.Empty(t, questioned(t, premium, func(in *Premium) { in.Interest = 0.04 }))
	assert.Empty(t, questioned(t, premium, func(in *Premium) {
		in.IssueAge = 55
		in.Deaths = nil
		in.Actual = Actual{}
	}))
	premium.TrialPremium = 90
	premium.TargetAssetShare = new(400.0)
	assert.Equal(t, []string{"trial_premium", "target_asset_share"}, questioned(t, premium, func(in *Premium) { in.SumInsured *= 10 }))

	credit := paper[*CreditLife](t, KindCreditLife)
	assert.Len(t, questioned(t, credit, func(in *CreditLife) { in.Table = "any" }), len(credit.Groups))
	bothRates := []string{"groups[0].deaths_per_thousand", "groups[0].premium_per_thousand"}
	assert.Equal(t, bothRates, questioned(t, credit, func(in *CreditLife) {
		in.Groups = in.Groups[1:]
		in.Groups[0].Name = "Renamed"
		in.Groups[0].Age = 48
	}))
	assert.Empty(t, questioned(t, credit, func(in *CreditLife) { in.Groups = in.Groups[2:] }))

	macro := paper[*Macro](t, KindMacro)
	assert.Equal(t, []string{"typed[0].margins", "classes[0].annuity"}, questioned(t, macro, func(in *Macro) { in.Age = 60 }))
	assert.Equal(t, []string{"typed[0].margins"}, questioned(t, macro, func(in *Macro) { in.KeptShare = 0.1 }))
	assert.Empty(t, questioned(t, macro, func(in *Macro) { in.ProfitTarget *= 2 }))
}

func TestAResultSaysWhatWasTypedInPlaceOfTheTable(t *testing.T) {
	conclusion := func(in Inputs) string { return fmt.Sprint(ran(t, in, sample(t, false)).Conclusion) }
	premium := paper[*Premium](t, KindPremium)
	premium.Deaths = nil
	onTable, ps := premium.test(nil)
	require.Empty(t, ps)
	assert.NotContains(t, conclusion(premium), "typed")
	premium.Deaths = onTable.block.Deaths
	assert.Contains(t, conclusion(premium), "They are 100.0% of what the table gives")

	assert.Contains(t, conclusion(paper[Inputs](t, KindCreditLife)), "Death rates are typed for 5 of 5 groups")
	assert.NotContains(t, conclusion(FromLibrary(KindCreditLife, sample(t, false), "")), "typed")
	assert.Contains(t, fmt.Sprint(ran(t, paper[Inputs](t, KindMacro), nil).Conclusion), "Margins are typed for 16 price structures")
}

func TestAMethodIsAdvisedOnlyIfItMeetsTheGoalInMostCases(t *testing.T) {
	conclude := func(meeting, priced int) *Result {
		in := &Methods{Goals: []placement.Goal{{Margin: new(0.05)}}}
		in.Cohorts = make([]Cohort, 4)
		in.Ages = make(pricing.Series, 4)
		in.Ratings = make(pricing.Series, 3)
		in.Faces = make(pricing.Series, 1)
		f := &methodFindings{Methods: in, run: &run{Result: &Result{}}, cases: make([]*triedCase, priced)}
		f.sums[conservative].cases = priced
		f.sums[conservative].meeting = meeting
		f.conclude()
		return f.run.Result
	}
	for _, few := range [][2]int{{4, 48}, {24, 48}, {4, 4}} {
		r := conclude(few[0], few[1])
		want := fmt.Sprintf("No method can be advised: the best, conservative, meets the goal in only %d of 48", few[0])
		assert.Contains(t, r.Conclusion[0], want)
		assert.Empty(t, r.Method)
	}
	assert.Equal(t, placement.Conservative, conclude(25, 48).Method)
}

func TestAHeadlineSaysThatSomethingIsLeftOut(t *testing.T) {
	source := sample(t, false)
	source.TreatyByKey("birch").Rates = source.TreatyByKey("birch").Rates[:1]
	for _, kind := range []Kind{KindReinsurers, KindMethods, KindTreaties} {
		assert.Contains(t, ran(t, FromLibrary(kind, source, "term-20"), source).Conclusion[0], "could not be priced", kind)
	}
}

func TestAnAgeOrClassThatCannotBePricedIsRefusedAtItsField(t *testing.T) {
	s := sample(t, false)
	const outside = "Sample Term 20 is issued at ages 18 to 70, not 75"
	refusal(t, s, KindMethods, "ages", outside, func(in *Methods) {
		in.Product = "term-20"
		in.Ages[1] = 75
	})
	refusal(t, s, KindReinsurers, "ages", "not 5", func(in *Reinsurers) { in.Ages[0] = 5 })
	refusal(t, s, KindTreaties, "cohorts", "has no male standard plus class", func(in *Treaties) { in.Cohorts[0] = "male standard_plus" })
	refusal(t, s, KindMacro, "age", outside, func(in *Macro) {
		in.Product = "term-20"
		in.Age = 75
	})
	refusal(t, s, KindCreditLife, "groups[1].age", "has no rate at issue age 3", func(in *CreditLife) { in.Groups[1].Age = 3 })
	refusal(t, s, KindCreditLife, "groups[3].age", "age 118", func(in *CreditLife) { in.Groups[3].Age = 118 })
	refusal(t, s, KindCreditLife, "groups[0].deaths_per_thousand", "under “No exclusion”", func(in *CreditLife) {
		in.Groups[0].DeathsPerThousand = pricing.Series{200}
		in.Scenarios[1].MortalityMultiple = 10
	})
	refusal(t, s, KindCharges, "premium_ages", "has no rate at issue age 3", func(in *Charges) { in.PremiumAges[0] = 3 })
}
