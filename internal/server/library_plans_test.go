package server

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

func (s *site) importEveryField() *libraryfile.Contents {
	contents, err := libraryfile.Read(os.DirFS("../library/testdata"), "every-field.toml")
	require.NoError(s.t, err)
	_, err = s.ImportLibrary(s.t.Context(), app.Operator("test"), contents, true)
	require.NoError(s.t, err)
	return contents
}

func (s *site) pageOf(kind library.Kind, key library.Key) string {
	return templates.VersionURL(s.latest(kind, key).ID)
}

func TestAnItemWithEveryFieldSetSurvivesItsForm(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	for _, entry := range s.importEveryField().Entries {
		path := s.pageOf(entry.Item.Kind(), entry.Key)
		assert.Equal(t, http.StatusOK, akira.get(path).StatusCode, entry.Key)
		values := akira.get(path+"/edit").form(t, "effective", entry.Effective.ISO())
		if treaty, isTreaty := entry.Item.(*library.Treaty); isTreaty && treaty.InForce.AppliesToInForce {
			values.Set("in_force.applies_to_in_force", "on") // no new version starts with it
		}
		assert.Equal(t, path, akira.post(path+"/edit", values).Header.Get("Location"), entry.Key)

		// A grid that has been retyped is read, and must come to the same.
		for _, grid := range []string{"pay", "allowance", "capacity_limit", "limit", "two_life_limit"} {
			values.Set(grid, strings.ReplaceAll(values.Get(grid), "\t", "|"))
		}
		sent := akira.post(path+"/edit", values)
		if sent.StatusCode == http.StatusOK {
			sent = akira.post(path+"/edit", sent.form(t))
		}
		assert.Equal(t, path, sent.Header.Get("Location"), entry.Key)
	}
	assert.Empty(t, s.versions().Drafts())
}

func TestAFormShowsOnlyWhatItsPlanUses(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	const path = "/library/new/product"
	first := akira.get(path)
	assert.False(t, first.form(t).Has("years"))
	assert.Contains(t, akira.post(path, first.form(t, "name", "New")).text, "Plan: is required")
	second := akira.post(path, first.form(t, "name", "New", "plan", "last_survivor"))
	assert.Equal(t, http.StatusOK, second.StatusCode)
	assert.True(t, second.form(t).Has("universal_life.minimum_charge"))
	assert.False(t, second.form(t).Has("policy_fee"))

	edit := s.pageOf(library.KindProduct, "term-20") + "/edit"
	reshaped := akira.edit(library.KindProduct, "term-20", "plan", "whole_life", "tax_rate", "25")
	assert.Empty(t, s.versions().Drafts(), "a change of plan is not saved unseen")
	assert.False(t, reshaped.form(t).Has("term_years"))
	draft := akira.get(akira.post(edit, reshaped.form(t)).Header.Get("Location"))
	assert.Contains(t, draft.text, "Years of level term", "the draft's changes list what was dropped")
	product := s.latest(library.KindProduct, "term-20").Item.(*library.Product)
	assert.Equal(t, []float64{0, 0.25}, []float64{float64(product.TermYears), product.TaxRate})

	yearly := akira.edit(library.KindTreaty, "rowan", "form", "").form(t)
	assert.Equal(t, "25", yearly.Get("rating.percent_per_table"))
	assert.False(t, yearly.Has("allowance"))
}

// payGridOf300 has two sexes, five classes, six bands of age and five of policy years.
func payGridOf300() string {
	text := "\t\t\tPolicy year\nSex\tClass\tIssue age\t1\t2-5\t6-10\t11-20\t21+\n"
	for _, sex := range []string{"M", "F"} {
		for i, class := range []string{"Elite", "Pref NT", "Std NT", "Pref Tobacco", "Std Tobacco"} {
			for j, ages := range []string{"18-30", "31-40", "41-50", "51-60", "61-70", "71-80"} {
				text += fmt.Sprintf("%s\t%s\t%s\t0%%\t%d%%\t%[4]d.5%%\t120%%\t130%%\n", sex, class, ages, 50+10*i+j)
			}
		}
	}
	return text
}

func TestAGridIsShownAsItWasReadBeforeItIsSaved(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	path := s.pageOf(library.KindTreaty, "elm") + "/edit"
	typed := akira.get(path).form(t, "fee", "30")
	mistyped := strings.Replace(payGridOf300(), "50.5%", "5O.5%", 1)
	refused := akira.upload(path, typed, "pay.file", "pay.tsv", []byte(mistyped))
	assert.Contains(t, refused.text, "Pay percentages: cell F3, “5O.5%”, is not a percent")
	assert.Equal(t, mistyped, refused.form(t).Get("pay"))

	shown := akira.post(path, refused.form(t, "pay", payGridOf300()))
	assert.Contains(t, shown.text, "as read: 300 figures")
	changed := akira.post(path, shown.form(t, "pay", strings.Replace(payGridOf300(), "50.5%", "49%", 1)))
	assert.Contains(t, changed.text, "as read: 300 figures", "a reading that has not been seen is not saved")
	assert.Empty(t, s.versions().Drafts())
	require.Equal(t, http.StatusSeeOther, akira.post(path, changed.form(t)).StatusCode)
	treaty := s.latest(library.KindTreaty, "elm").Item.(*library.Treaty)
	require.Len(t, treaty.Pay, 300)
	assert.Equal(t, 30.0, treaty.Fee)
	assert.Equal(t, library.PayRow{
		Sex: library.Male, Class: "preferred_plus", IssueAges: library.Band{From: 18, To: new(30)},
		Years: library.Band{From: 6, To: new(10)}, Percent: new(49.0),
	}, treaty.Pay[2])

	s.approveAll()
	path = s.pageOf(library.KindTreaty, "elm") + "/edit"
	again := akira.get(path).form(t)
	again.Set("pay", strings.Replace(again.Get("pay"), "49%", "48%", 1))
	draft := akira.get(akira.post(path, akira.post(path, again).form(t)).Header.Get("Location")).text
	assert.Equal(t, 1, strings.Count(draft, "Pay percentages: "))
	assert.Contains(t, draft, "Pay percentages: Male, Preferred plus, Ages 18 to 30, Years 6 to 10")
}

func TestCheckingAGridDoesNotHideAnothersChange(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	akira.edit(library.KindTreaty, "elm", "fee", "30")
	path := s.pageOf(library.KindTreaty, "elm") + "/edit"
	opened := akira.get(path).form(t, "pay", "95")
	akira.edit(library.KindTreaty, "elm", "fee", "35")
	assert.Equal(t, http.StatusConflict, akira.post(path, akira.post(path, opened).form(t)).StatusCode)
}

func TestAScriptMayStillPostRowsOfFields(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	values := url.Values{"effective": {"2026-06-01"}, "limit[0].up_to_tables": {"D"}, "limit[0].amount": {"500k"}}
	akira := s.as(s.Akira)
	assert.Equal(t, http.StatusSeeOther, akira.post("/library/new/retention", values).StatusCode)
	assert.Equal(t, 4.0, s.latest(library.KindRetention, library.SoleKey).Item.(*library.Retention).Limits[0].UpToTables)
	akira.edit(library.KindTreaty, "elm", "pay[0].percent", "77")
	assert.Equal(t, []library.PayRow{{Percent: new(77.0)}}, s.latest(library.KindTreaty, "elm").Item.(*library.Treaty).Pay)
}

func TestAFurtherTreatyTakesOverItsProducts(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	assert.Contains(t, akira.get(s.pageOf(library.KindTreaty, "elm")).text, "further=yes&amp;reinsurer=elm")
	path := fmt.Sprint("/library/new/treaty?further=yes&reinsurer=elm&copy=", s.latest(library.KindTreaty, "rowan").ID)
	add := func(label, product string) reply {
		return akira.post(path, akira.get(path).form(t, "label", label, "products", product))
	}
	assert.Contains(t, add("", "term-20").text, "Label: is required")
	assert.Contains(t, add("Term", "universal-life").text, "Products covered: Sample Universal Life is universal life")
	further := add("Term", "term-20").Header.Get("Location")
	assert.Contains(t, add("Term", "whole-life").text, "Label: is already that of another treaty")
	assert.Contains(t, add("Other", "term-20").text, "is already covered by the treaty with Elm Sample Re (Term)")
	s.approveAll()

	const elm = "/library/reinsurers/elm"
	akira.post(elm, akira.get(elm).form(t, "name", "Yew Sample Re"))
	assert.Contains(t, akira.get(further).text, `href="`+elm+`"`)
	for _, page := range []string{further, "/library", "/library/coverage", s.pageOf(library.KindTreaty, "elm")} {
		assert.True(t, strings.Contains(akira.get(page).text, "Yew Sample Re (Term)"), page)
	}
	assert.Equal(t, library.Coinsurance, s.versions().On(s.Offered("Sam Sample").View().AppliedOn).Treaty("elm", "term-20").Form)
}

func TestEveryPlanAndTreatyIsTriedOnASampleLife(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	s.importEveryField()
	akira := s.as(s.Akira)
	const life = "?sex=male&class=preferred&age=42&face=1M&rating=T4&ceded=500k&year=2"
	const second = "&second_sex=female&second_class=smoker&second_age=60&second_rating="
	product := func(key library.Key) string { return s.pageOf(library.KindProduct, key) }
	treaty := func(key library.Key) string { return s.pageOf(library.KindTreaty, key) }
	for path, wanted := range map[string][]string{
		product("universal-life"): {"keeps the policy in force for 55 years", "Account", "past the end of cover at age 100"},
		product("universal-life") + life + "&option=increasing&premium_years=10&funded_to_age=90": {
			"for 48 years", "paid for 10 years", "preferred is priced as nonsmoker",
		},
		product("universal-life") + life + "&option=level&funded_to_age=40": {"not above the issue age of 42"},
		product("survivorship") + life + second + "uninsurable": {
			"The second life&#39;s", "for 58 years",
		},
		product("survivorship") + strings.Replace(life, "T4", "decline", 1) + second + "uninsurable": {"cannot be uninsurable too"},
		product("renewing"):                  {"in the band from $1,000,000"},
		treaty("rowan"):                      {"18% of the premium ceded"},
		treaty("rowan") + life + "&product=": {"Product: is required"},
		treaty("alder") + life + "&product=survivorship": {
			"Second life: pay percentage", "Frasier", "Premium due in year 2",
		},
		treaty("birch") + life + "&product=survivorship":                          {"no terms for a policy on two lives"},
		treaty("alder") + life + "&product=universal-life":                        {"account) × $500,000 ceded"},
		treaty("alder") + life + "&product=survivorship" + second + "uninsurable": {"Uninsurable, so taken to have died"},
	} {
		page := akira.get(path).text
		for _, words := range wanted {
			assert.True(t, strings.Contains(page, words), "%s lacks %q", path, words)
		}
	}
}
