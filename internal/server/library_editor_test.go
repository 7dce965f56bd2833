package server

import (
	"html"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

var markup = regexp.MustCompile(`<[^>]*>`)

// wordsFrom is what a page says after some text of its markup.
func (r reply) wordsFrom(start string) string {
	_, rest, _ := strings.Cut(r.text, start)
	return html.UnescapeString(strings.Join(strings.Fields(markup.ReplaceAllString(rest, " ")), " "))
}

func TestAChangeOfPlanSaysWhatItLeavesOutAndCanBeTakenBack(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	path := s.pageOf(library.KindProduct, "term-20") + "/edit"
	opened := akira.get(path)
	assert.Contains(t, opened.text, `<details class="rarer"><summary>Limited pay`)
	assert.Contains(t, opened.text, `<details class="rarer" open><summary>DAC tax`)
	assert.Contains(t, akira.post(path, opened.form(t, "premium_years", "x")).text, `<details class="rarer" open><summary>Limited pay`)

	universal := akira.post(path, opened.form(t, "plan", "universal_life", "policy_fee", "90", "class[4].remove", "on"))
	shorter := akira.post(path, universal.form(t, "class[4].remove", "on", "more", "class", "universal_life.credited", "4"))
	for _, words := range []string{"Policy fee ($ a year): 90", "Years of level term: 20", "Classes, Valuation table: 8 rows"} {
		assert.Contains(t, shorter.wordsFrom("no use for"), words)
	}
	back := akira.post(path, shorter.form(t, "plan", "level_term"))
	assert.Contains(t, back.wordsFrom("no use for"), "Interest credited (%): 4 Nothing has been saved")
	assert.Empty(t, s.versions().Drafts())
	want := *s.latest(library.KindProduct, "term-20").Item.(*library.Product)
	want.PolicyFee = 90
	want.Classes = slices.Concat(want.Classes[:4], want.Classes[6:])
	require.Equal(t, http.StatusSeeOther, akira.post(path, back.form(t)).StatusCode)
	assert.Equal(t, &want, s.latest(library.KindProduct, "term-20").Item, "each table is back with its own class")

	path = s.pageOf(library.KindTreaty, "elm") + "/edit"
	elm := s.latest(library.KindTreaty, "elm")
	coinsured := akira.post(path, akira.get(path).form(t, "form", "coinsurance", "effective", elm.Effective.ISO()))
	assert.Contains(t, coinsured.wordsFrom("no use for"), "Pay percentages: the whole grid")
	yearly := akira.post(path, coinsured.form(t, "form", ""))
	assert.NotContains(t, yearly.text, "no use for")
	assert.Equal(t, templates.VersionURL(elm.ID), akira.post(path, yearly.form(t)).Header.Get("Location"), "it is as it was")
}

func TestTheSampleBesideAFormAgreesWithTheSavedDraft(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	sampleOf := func(page reply) string { return page.wordsFrom(`id="sample-result"`) }
	figure := func(pattern, words string) string {
		found := regexp.MustCompile(pattern).FindStringSubmatch(words)
		require.NotNil(t, found, words)
		return found[1]
	}
	const life = "?sex=male&class=nonsmoker&age=50&face=1M&rating=T4&ceded=750k&year=2&product="
	for _, key := range []library.Key{"term-20", "whole-life", "universal-life", "survivorship"} {
		drafts := len(s.versions().Drafts())
		live := sampleOf(akira.edit(library.KindProduct, key, "interest", "6", "sample.age", "50", "more", templates.UpdateSample))
		assert.Len(t, s.versions().Drafts(), drafts, "a sample saves nothing")
		draft := akira.edit(library.KindProduct, key, "interest", "6", "sample.age", "not an age").Header.Get("Location")
		saved := akira.get(draft + life).wordsFrom(`id="trial"`)
		assert.Equal(t, figure(`(\S+) Profit, present value`, saved), figure(`Profit \S*\$\S+ (\S+)`, live), key)
		assert.Equal(t, figure(`(\S+) First-year premium`, saved), figure(`Premium \S+ (\S+)`, live), key)
	}
	for _, key := range []library.Key{"elm", "rowan"} {
		live := sampleOf(akira.edit(library.KindTreaty, key, "fee", "33", "more", templates.UpdateSample))
		saved := akira.get(akira.edit(library.KindTreaty, key, "fee", "33").Header.Get("Location")).wordsFrom(`id="trial"`)
		assert.Equal(t, figure(`Premium due in year 2 (\S+)`, saved), figure(`(\S+) due in policy year 2`, live), key)
	}

	const path = "/library/new/product"
	empty := sampleOf(akira.post(path, akira.get(path).form(t, "plan", "level_term")))
	for _, label := range []string{"Years of level term", "Years projected", "Issue ages", "Interest earned", "Classes"} {
		assert.Contains(t, empty, "Fill in "+label)
	}
	assert.NotContains(t, empty, "Fill in Name")
	assert.Contains(t, sampleOf(akira.get("/library/new/treaty?reinsurer=elm")), "Fill in Rate tables")
	tooOld := akira.edit(library.KindProduct, "term-20", "sample.age", "90", "more", templates.UpdateSample)
	assert.Contains(t, sampleOf(tooOld), "cannot be priced yet")
}

func TestAFormFollowsItsPlanAndItsSampleFollowsTheTyping(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Akira)
	b.Go("/library/new/product")
	b.TabTo("Plan")
	b.Type("L")
	b.Awaits("Fill in Years of level term")
	b.Fill("Name", "Sample Term 10", "Years of level term", "10", "Years projected", "10", "Issue ages", "20-60", "Policy fee", "60",
		"class[0].sex", "Male", "class[0].class", "Nonsmoker", "class[0].mortality", "male nonsmoker · Sample mortality",
		"class[0].valuation_table", "male nonsmoker · Sample valuation", "Extra premium", "A percent",
		"Percent per table", "25", "Interest earned", "5")
	b.Awaits("in the first year, at standard")
	b.Sees("Lapses are blank")
	assert.Empty(t, b.Violations())
	b.Screenshot("product-form", 1440, 390)
	assert.Empty(t, s.versions().Drafts())
	b.Press("Save as a draft")
	b.Sees("The draft is saved")

	b.Go(s.pageOf(library.KindTreaty, "elm") + "/edit")
	b.Fill("Cession fee", "4321")
	b.Awaits("$4,321.00")
	browser.Eval[bool](b, `() => { document.querySelector("[name=form]").focus(); return true }`)
	b.Type("C")
	b.Awaits("Pay percentages: the whole grid")
	b.Sees("Fill in Allowances")
	assert.Empty(t, b.Violations())
	b.Screenshot("treaty-reshaped", 1440)
	assert.Len(t, s.versions().Drafts(), 1)
}

func TestATreatysPageTakesADate(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	first := s.pageOf(library.KindTreaty, "elm")
	akira.edit(library.KindTreaty, "elm", "fee", "77", "effective", "2026-06-01", "closes", "2026-12-31",
		"in_force.applies_to_in_force", "on")
	second := s.pageOf(library.KindTreaty, "elm")
	assert.Equal(t, first+"?on=2026-06-01", akira.get(second+"?on=2026-06-01").Header.Get("Location"), "a draft prices nothing")
	assert.Contains(t, akira.get("/library/drafts").text, "also change what is billed on business in force")
	maria := s.as(s.Maria)
	approved := maria.post("/library/drafts", maria.get("/library/drafts").form(t))
	assert.Contains(t, approved.Header.Get("Set-Cookie"), "reaches+business+in+force")
	assert.Equal(t, 4, strings.Count(akira.get("/library/coverage").text, "Every class"), "a row for each product")
	assert.Equal(t, second+"?on=2026-06-01", akira.get(first+"?on=1+June+2026").Header.Get("Location"))
	for path, words := range map[string]string{
		first + "?on=2026-05-31":  "dated 31 May 2026 is priced on version 1, below. It uses Sample",
		second + "?on=2026-06-01": "Cession fee $77.00",
		second + "?on=2027-01-01": "takes no application dated 1 Jan 2027",
		second + "?on=2019-12-31": "No version of this treaty is in effect on 31 Dec 2019. The first starts on 1 Jan 2020.",
		first + "?on=":            "Version 2 applies to business in force from 1 Jun 2026",
	} {
		page := akira.get(path).wordsFrom("<main")
		assert.Contains(t, page, words)
		assert.Contains(t, page, "Premium due in year 2", path)
	}
	assert.Contains(t, akira.get(first+"?on=soon").text, `id="f-on-problem"`)
}
