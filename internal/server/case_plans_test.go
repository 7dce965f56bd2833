package server

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

var survivorshipFields = []string{
	"product", "survivorship", "second_name", "Sue Sample", "second_birth", "3 Feb 1983", "second_sex", "female",
	"second_class", "preferred", "own_rating", "T4 / Std",
}

func TestTheCaseFormFollowsItsProduct(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	const path = "/cases/new"
	term := uma.post(path, uma.get(path).form(t, append(newCaseFields, "more", "product")...))
	term.says(t, "Choose Preferred plus Preferred Nonsmoker Preferred smoker Smoker", "Rowan")
	assert.Equal(t, http.StatusOK, term.StatusCode)
	assert.NotContains(t, term.words(), "Funding")
	assert.NotContains(t, term.words(), "second life")

	joint := uma.post(path, term.form(t, "product", "survivorship")).says(t, "Second life's name: is required", "product's default: 100")
	assert.NotContains(t, joint.words(), "Rowan", "its treaty is for term")
	assert.NotContains(t, joint.words(), "Birch", "its treaty is for one life")
	filled := uma.post(path, joint.form(t, append(survivorshipFields, "more", "product")...))
	for _, slip := range []struct {
		fields []string
		fault  string
	}{
		{[]string{"second_name", "sam sample", "second_birth", "1/10/81", "second_sex", "male"}, "name: is the same person"},
		{[]string{"own_rating", "uninsurable / uninsurable"}, "Own rating: "},
		{[]string{"own_rating", "T4"}, "Own rating: "},
		{[]string{"premium_years", "0"}, "Years of premium: must be a whole number"},
		{[]string{"funded_to_age", "30"}, "Funded to age: cannot be priced"},
	} {
		uma.post(path, filled.form(t, slip.fields...)).says(t, slip.fault)
	}

	onOne := uma.post(path, filled.form(t, "product", "term-20", "own_rating", "T4")).says(t, "the second life is left out")
	assert.Equal(t, "Sue Sample", onOne.form(t).Get("second_name"), "it comes back if the product does")
	uma.follow(uma.post(path, onOne.form(t)))
	assert.Nil(t, testdesk.Case{Desk: s.Desk, Ref: "FAC-2026-0001"}.View().SecondLife)

	reading := uma.post("/read/case-rating", filled.form(t, "text", "T2 smoker / uninsurable")).text
	assert.Contains(t, reading, "smoker")
	assert.Contains(t, strings.ToLower(reading), "uninsurable")
}

func TestACaseOnTwoLivesIsShownEditedAndTried(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	fields := append(survivorshipFields, "own_rating", "T4 + $2.50/M x 3 / Std nonsmoker", "premium_years", "10", "option", "increasing")
	c := uma.openThroughPages(fields, "alder", "T4 / Std", "cedar", "T2 / uninsurable")
	before := c.View()
	assert.Equal(t, library.Funding{Option: pricing.IncreasingBenefit, PremiumYears: 10}, before.Funding)

	uma.get(templates.CaseURL(c.Ref)).says(t, "Sam Sample and Sue Sample", "Female, 43, preferred", "Preferred Standard nonsmoker",
		"a year for 10 years: the least that funds an increasing death benefit for 57 years", "the younger life's age 100")
	uma.get("/cases").says(t, "Sue Sample", "nonsmoker / preferred")
	uma.get(templates.LifeURL(before.SecondLife.ID)).says(t, string(c.Ref), "On two lives, with Sam Sample")
	uma.get(templates.CaseURL(c.Ref, "ledger")).says(t, "In force Premium Account")
	assert.NotContains(t, uma.get(templates.CaseURL(s.Offered("Tom Term").Ref, "ledger")).words(), "In force Premium Account")

	whatIf := templates.CaseURL(c.Ref, "what-if")
	start := uma.get(whatIf)
	uma.post(whatIf, start.form(t)).says(t, desk.DescribePlacement(before.Placement()), "The first life is priced at 200%")
	uma.post(whatIf, start.form(t, "issue_rating", "T6 / T2")).says(t, "Issue at Table 6 / Table 2 nonsmoker")

	edit := templates.CaseURL(c.Ref, "edit")
	assert.Contains(t, uma.post(edit, uma.get(edit).form(t)).receipt(), "Nothing was changed")
	uma.follow(uma.post(edit, uma.get(edit).form(t, "second_name", "Susan Sample", "premium_years", "life", "funded_to_age", "65"))).
		says(t, "Susan Sample", "Paid every year", "Projected for 22 years Cover ends before the product's horizon of 30 years")
	assert.Equal(t, before.SecondLife.ID, c.View().SecondLife.ID)

	namesake := uma.openThroughPages(append(survivorshipFields, "second_name", "Susan Sample", "second_namesake", "on")).View()
	assert.Equal(t, before.Life.ID, namesake.Life.ID)
	assert.NotEqual(t, before.SecondLife.ID, namesake.SecondLife.ID)
}

func TestARatingThatNoPremiumCanFundIsAResult(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	fields := []string{
		"product", "universal-life", "birth", "10 Jan 1951", "own_rating", "Std",
		"option", "increasing", "premium_years", "1", "funded_to_age", "85",
	}
	c := uma.openThroughPages(fields, "alder", "Std", "cedar", "T16")
	uma.get(templates.CaseURL(c.Ref)).says(t, "Cannot be used: at its rating, no premium")
	whatIf := templates.CaseURL(c.Ref, "what-if")
	uma.post(whatIf, uma.get(whatIf).form(t, "issue_rating", "T16")).says(t, "Issue rating: cannot be issued: no premium")
}

func TestAmountsByHandReachTheDecisionAndUseUpCapacity(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	c := uma.openThroughPages([]string{"face", "5M"}, "alder", "T4", "birch", "T4", "cedar", "T4", "elm", "T4", "rowan", "T4")
	page := uma.get(templates.CaseURL(c.Ref)).
		says(t, "Table 4 – It shares the premium", "Coinsurance, which also funds reserves")
	assert.NotContains(t, page.words(), "Above any rating")

	decide := templates.CaseURL(c.Ref, "decide")
	terms := url.Values{
		"reinsurer":   {"Alder Sample Re", "Birch Sample Re", "Elm Sample Re", "Rowan Sample Re"},
		"ceded-alder": {"1.2M"}, "ceded-birch": {"1M"}, "ceded-cedar": {"1M"}, "ceded-rowan": {"700k"},
		"retained": {"1M"}, "issue_rating": {"T4"}, "do": {"review"},
	}
	uma.post(decide, terms).says(t, "Amount to Cedar Sample Re: is for a reinsurer that is not ticked",
		"Amount to Elm Sample Re: is required")
	terms.Del("ceded-cedar")
	terms.Set("ceded-elm", "1.3M")
	uma.post(decide, terms).says(t, "Amount kept: must be $800,000")
	terms.Del("retained")
	const recapture = "may forfeit the right to recapture from Rowan"
	review := uma.post(decide, terms).says(t, "keep $800,000", "Uses 4 reinsurers", recapture)
	uma.follow(uma.post(decide, review.form(t, "reason", "Spread the risk", "breaches", "most_reinsurers")))
	ceded := map[library.Key]money.Dollars{}
	for _, cession := range c.View().Decision().Cessions {
		ceded[cession.Reinsurer] = cession.Ceded
	}
	assert.Equal(t, map[library.Key]money.Dollars{"alder": 1_200_000, "birch": 1_000_000, "elm": 1_300_000, "rowan": 700_000}, ceded)
	assert.Equal(t, "$700,000", uma.get(templates.CaseURL(c.Ref, "what-if")).form(t).Get("ceded-rowan"))

	maria := s.as(s.Maria)
	approve := templates.CaseURL(c.Ref, "approve")
	maria.follow(maria.post(approve, maria.get(approve).says(t, recapture).form(t)))
	accept := templates.CaseURL(c.Ref, "accept")
	uma.follow(uma.post(accept, uma.get(accept).says(t, recapture).form(t)))
	uma.get(templates.CaseURL(c.Ref, "in-force")).says(t, recapture)

	next := uma.openThroughPages(nil, "birch", "T4")
	uma.get(templates.CaseURL(next.Ref)).says(t, "Capacity left: $500,000, after the $1,000,000 that it already holds")
	uma.get(templates.LifeURL(c.View().Life.ID)).says(t, "Birch Sample Re $1,000,000")
}

func TestACaseSaysWhyALimitIsScaledAndAnOfferLeftOut(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	contents := testdesk.SampleLibrary(t)
	for _, entry := range contents.Entries {
		switch item := entry.Item.(type) {
		case *library.Retention:
			item.CountsUltimate = true
		case *library.Treaty:
			item.CountsUltimate = true
			item.Pay = slices.DeleteFunc(item.Pay, func(row library.PayRow) bool { return row.Class == "smoker" })
		}
	}
	_, err := s.ImportLibrary(t.Context(), app.Operator("test"), contents, true)
	require.NoError(t, err)
	uma := s.as(s.Uma)
	c := uma.openThroughPages([]string{"product", "universal-life", "option", "increasing"}, "alder", "T4", "elm", "T2 smoker")
	uma.get(templates.CaseURL(c.Ref)).says(t, "Limit $1,000,000, scaled down since the benefit rises to",
		"scaled down for the increasing benefit", "Table 2 smoker 150% Other class Cannot be priced, so it is left out")

	decide := templates.CaseURL(c.Ref, "decide")
	terms := url.Values{"reinsurer": {"Alder Sample Re"}, "retained": {"123k"}, "issue_rating": {"T4"}, "do": {"review"}}
	review := uma.post(decide, terms).says(t, "Elm Sample Re's offer is left out")
	uma.follow(uma.post(decide, review.form(t, "reason", "Room for later")))
	uma.get(templates.LifeURL(c.View().Life.ID)).says(t, "$123,000", "counts an increasing death benefit at its highest")
}

// issuedAboveTwoOffers is approved, and needs the consent of Alder and of Cedar.
func issuedAboveTwoOffers(t *testing.T, s *site, name string) testdesk.Case {
	c := s.Offered(name)
	terms := &placement.Terms{
		IssueRating: pricing.Rating{Percent: 250},
		Reinsurers:  []string{"Alder Sample Re", "Cedar Sample Re"},
		Ceded:       []money.Dollars{1_000_000, 500_000},
		Retained:    500_000,
	}
	require.NoError(t, c.Decide(t.Context(), c.Uma, c.At(), desk.Choice{Worksheet: c.View().Live.Hash(), Terms: terms, Reason: "Margin"}))
	require.NoError(t, c.ResolveOverride(t.Context(), c.Maria, c.At(), 1, true, ""))
	return c
}

func TestAcceptingAsksForEachConsentFirst(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	c := issuedAboveTwoOffers(t, s, "Sam Sample")
	accept := templates.CaseURL(c.Ref, "accept")
	uma.post(accept, url.Values{"decision": {"1"}, "accepted_on": {"2 Mar 2026"}}).says(t, "Record the consent before accepting")

	page := uma.follow(uma.get(accept))
	first := page.Request.URL.Path
	page = uma.post(first, page.form(t, "on", "9 Mar 2026", "note", "Ann, by phone")).says(t, "Given on: must be today", "Ann, by phone")
	typed := page.form(t, "on", "2 Mar 2026")
	page = uma.follow(uma.follow(uma.post(first, typed)))
	assert.NotEqual(t, first, page.Request.URL.Path)
	page = uma.follow(uma.post(page.Request.URL.Path, page.form(t)))
	page.says(t, "Alder Sample Re consented to the issue rating on 2 Mar 2026", "Cedar Sample Re consented")
	uma.follow(uma.post(accept, page.form(t))).says(t, "Accepted on", "Ann, by phone")
	assert.Len(t, c.View().Decision().Consents, 2)
	assert.Equal(t, http.StatusConflict, uma.get(templates.ConsentURL(c.Ref, "elm")).StatusCode)
}

func TestAConsentMissingAfterAcceptanceWaitsInTheQueue(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	c := issuedAboveTwoOffers(t, s, "Sam Sample")
	require.NoError(t, c.TryAccept())
	uma.get(templates.CaseURL(c.Ref, "in-force")).
		says(t, "Alder Sample Re's consent to issue at Table 6, above its offer, is not on record")
	for _, cession := range c.View().Decision().Cessions {
		uma.get("/queue").says(t, "must consent to the rating")
		uma.get(templates.CaseURL(c.Ref)).says(t, "Record "+cession.Name+"'s consent")
		consent := templates.ConsentURL(c.Ref, cession.Reinsurer)
		assert.Equal(t, cession.Name+"'s consent is recorded.", uma.post(consent, uma.get(consent).form(t)).receipt())
		assert.Contains(t, uma.post(consent, uma.get(consent).form(t)).receipt(), "Nothing was changed")
	}
	assert.NotContains(t, uma.get("/queue").words(), "must consent to the rating")
}
