package desk

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

func samSample() *Life {
	return &Life{ID: 2, Name: "Sam Sample", Birth: civil.On(1978, time.October, 1), Sex: library.Female}
}

func onSurvivorship(terms Terms) Terms {
	terms.Product = "survivorship"
	terms.SecondClass = "nonsmoker"
	terms.OwnRating = &pricing.Rating{Percent: 200, Second: &pricing.Rating{Percent: 100}}
	return terms
}

func (f *fixture) addSecondLife() *fixture {
	return f.must(f.AmendWithSecondLife(f.act(), f.Revision, f.lib, samSample(), onSurvivorship(f.Terms)))
}

func TestTermsOnTwoLivesAreRefusedByField(t *testing.T) {
	f := newDraft(t).addSecondLife()
	require.Empty(t, f.Terms.Problems(f.Life, f.SecondLife, f.today(), f.lib))
	toTerm := func(c *Case) {
		c.Product = "term-20"
		c.SecondLife = nil
		c.SecondClass = ""
		c.OwnRating = nil
	}
	for _, test := range []struct {
		field, words string
		change       func(*Case)
	}{
		{"second_name", "is required, since", func(c *Case) { c.SecondLife = nil }},
		{"second_name", "the same person", func(c *Case) {
			c.SecondLife = &Life{Name: "SAMPLE, Pat", Birth: c.Life.Birth, Sex: c.Life.Sex}
		}},
		{"second_name", "covers one", func(c *Case) { c.Product = "universal-life" }},
		{"second_birth", "is required", func(c *Case) { c.SecondLife.Birth = 0 }},
		{"second_class", "is required", func(c *Case) { c.SecondClass = "" }},
		{"second_class", `no class "elite" for a female`, func(c *Case) { c.SecondClass = "elite" }},
		{"own_rating", "each of the two lives", func(c *Case) { c.OwnRating.Second = nil }},
		{"own_rating.class", `no class "elite" for a male`, func(c *Case) { c.OwnRating.Class = "elite" }},
		{"own_rating.second.class", `no class "elite"`, func(c *Case) { c.OwnRating.Second.Class = "elite" }},
		{"own_rating.second.uninsurable", "both lives", func(c *Case) {
			c.OwnRating = &pricing.Rating{Uninsurable: true, Second: &pricing.Rating{Uninsurable: true}}
		}},
		{"actual_rating.second.class", `no class "elite"`, func(c *Case) {
			c.ActualRating = &pricing.Rating{Percent: 100, Second: &pricing.Rating{Percent: 100, Class: "elite"}}
			c.ActualReason = "Records"
		}},
		{"funded_to_age", "cannot be priced", func(c *Case) { c.Funding.FundedToAge = 30 }},
		{"option", "only for universal life", func(c *Case) {
			toTerm(c)
			c.Funding.Option = pricing.IncreasingBenefit
		}},
		{"own_rating", "rates two lives", func(c *Case) {
			toTerm(c)
			c.OwnRating = f.OwnRating
		}},
	} {
		c := &Case{Life: f.Life, SecondLife: samSample(), Terms: onSurvivorship(f.Terms)}
		test.change(c)
		assertRefused(t, c.Terms.Problems(c.Life, c.SecondLife, f.today(), f.lib).Err(), test.field, test.words)
	}
}

func TestASecondLifeIsANewRiskAndStaysOutOfTheChain(t *testing.T) {
	f := newDecided(t)
	single := f.Terms
	f.TakeEvents()
	f.addSecondLife()
	amended := f.TakeEvents()[0]
	assert.Nil(t, f.Decision())
	assert.True(t, f.NeedsReconfirming(f.Submission("elm")))
	assert.Len(t, f.price().Origin.Unpriced, 3, "offers on one life say nothing of two")
	assert.Equal(t, "Sam Sample", amended.Private[0].After)
	for _, change := range amended.Changes {
		assert.NotContains(t, change.After, "Sam")
	}

	f.must(f.AmendWithSecondLife(f.act(), f.Revision, f.lib, nil, single))
	assert.Equal(t, []int64{2}, f.FormerLives)
	assert.Empty(t, f.price().Origin.Unpriced)
}

func TestNoticesGiveBothLivesTheirClassesAndTheFunding(t *testing.T) {
	f := newDraft(t).addSecondLife()
	f.must(f.tryAmend(func(terms *Terms) { terms.Funding.PremiumYears = 20 }))
	f.shop("alder", "cedar").reply("alder", "T4 / Std").decide().accept()
	require.Equal(t, []string{"acceptance alder", "close_out cedar"}, f.due())
	for _, n := range f.Notices {
		for _, words := range []string{
			"First proposed insured: Pat Sample, male", "Second proposed insured: Sam Sample, female, born 1 Oct 1978",
			"first life: Nonsmoker", "second life: Nonsmoker", "premiums paid for 20 years",
		} {
			assert.Contains(t, n.Text, words, n.Kind)
		}
		assert.NotContains(t, n.Brief, "Sam Sample")
		assert.NotContains(t, n.Brief, "Nonsmoker")
	}
}

func TestEachLifesAgeIsWatched(t *testing.T) {
	f := newDraft(t).addSecondLife()
	advisories := f.Advisories(f.today(), f.Limits(f.lib, Exposure{}, f.price()))
	const rises = "The second life's insurance age rises to 48 on 1 Apr 2026. Date the policy before then to keep age 47."
	assert.Equal(t, []string{rises}, advisories)

	narrowed := f.Limits(f.lib, Exposure{}, &Pricing{Origin: library.Origin{SplitNarrowed: true}})
	assert.Contains(t, strings.Join(f.Advisories(f.today(), narrowed), " "), "only splits over up to 3 reinsurers")
}

func TestExposureOnTwoLivesIsTheMoreOfEachAmount(t *testing.T) {
	one := Exposure{Kept: 500, KeptLater: 400, Cover: 900}
	one.Held = []library.Holding{{Reinsurer: "alder", Ceded: 70}, {Reinsurer: "elm", Ceded: 5}}
	other := Exposure{Kept: 300, Cover: 1000, Claimed: true, Held: []library.Holding{{Reinsurer: "elm", Ceded: 60}}}
	held := []library.Holding{{Reinsurer: "alder", Ceded: 70}, {Reinsurer: "elm", Ceded: 60}}
	assert.Equal(t, Exposure{Kept: 500, KeptLater: 200, Cover: 1000, Claimed: true, Held: held}, one.With(other))
}

func TestTheStateHashCoversClassesAndTheSecondLife(t *testing.T) {
	assert.Equal(t, "200+2.5x3", ratingState(&pricing.Rating{Percent: 200, FlatExtras: []pricing.FlatExtra{{PerThousand: 2.5, Years: 3}}}))
	f := newDraft(t).addSecondLife()
	hashes := map[string]bool{f.StateHash(): true}
	for i, change := range []func(){
		func() { f.OwnRating.Class = "smoker" },
		func() { f.OwnRating.Second.Class = "smoker" },
		func() { f.OwnRating.Second.Uninsurable = true },
		func() { f.SecondLife.ID++ },
		func() { f.SecondClass = "smoker" },
		func() { f.Funding.FundedToAge = 90 },
	} {
		change()
		hashes[f.StateHash()] = true
		assert.Len(t, hashes, i+2)
	}
}
