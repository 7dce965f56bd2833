package server

import (
	"net/http"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

// edit sends the form for a new version of an item, with some fields changed.
func (c client) edit(kind library.Kind, key library.Key, pairs ...string) reply {
	path := templates.VersionURL(c.latest(kind, key).ID) + "/edit"
	return c.post(path, c.get(path).form(c.t, pairs...))
}

func TestPercentFieldsSpeakInPercent(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	audrey := s.as(s.Audrey)
	const backTest = "/audit/backtest?from=2026-01-01&to=2026-03-01&"
	for want, page := range map[string]reply{
		"Income tax: must be from 0% to 100%, not 120%":       akira.edit(library.KindProduct, "term-20", "tax_rate", "120"),
		"Lapses: year 2 must be from 0% to 100%, not 120%":    akira.edit(library.KindProduct, "term-20", "lapse", "10, 120"),
		"Least share kept: must be from 0% to 100%, not 120%": akira.edit(library.KindTreaty, "elm", "min_retention", "120"),
		"premium: must be from -100% to 100%, not 120%":       audrey.get(backTest + "margin=120"),
		"If 50% is meant, write 50.":                          audrey.get(backTest + "margin=0.5"),
		"Most reinsurers on a case: must be from 1 to 8, not 9<": akira.edit(library.KindPlacementRules, library.SoleKey,
			"max_reinsurers", "9"),
	} {
		assert.Contains(t, page.text, want)
		assert.NotContains(t, page.text, "(write ")
	}
	saved := akira.edit(library.KindPlacementRules, library.SoleKey, "max_retention", "0.5")
	assert.Contains(t, akira.get(saved.Header.Get("Location")).text, "The most kept of a ceded case is 0.5%. If 50% is meant")
}

func TestBlankAssumptionsGetACautionAndAnAmbiguousOneAQuestion(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	asked := akira.edit(library.KindProduct, "term-20", "expenses.per_policy", "300,100")
	assert.Contains(t, asked.text, "write 300100 for one, or 300, 100 for two")

	fields := func(text string) []string {
		return []string{"lapse", text, "expenses.of_premium", text, "expenses.per_policy", text, "expenses.per_thousand", text}
	}
	draft := akira.edit(library.KindProduct, "term-20", fields("")...).Header.Get("Location")
	for _, path := range []string{draft, "/library/drafts"} {
		for _, caution := range []string{"Lapses are blank", "The expense on premium is blank", "per policy and per 1,000 are blank"} {
			assert.Contains(t, akira.get(path).text, caution)
		}
	}
	akira.edit(library.KindProduct, "term-20", fields("0")...)
	assert.NotContains(t, akira.get(draft).text, "If that is meant")
}

func TestASaveThatChangesNothingSaysSo(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	receipt := func(r reply) string { return r.Header.Get("Set-Cookie") }
	assert.Contains(t, receipt(akira.edit(library.KindTreaty, "elm", "effective", "2020-01-01")), "Nothing+was+saved")
	assert.Empty(t, s.versions().Drafts())
	assert.Contains(t, receipt(akira.edit(library.KindTreaty, "elm", "fee", "30")), "The+draft+is+saved")
	assert.Contains(t, receipt(akira.edit(library.KindTreaty, "elm")), "Nothing+was+saved", "a draft saved again")
	const elm = "/library/reinsurers/elm"
	assert.Contains(t, receipt(akira.post(elm, akira.get(elm).form(t))), "Nothing+was+changed")
}

func TestAClosingBeforeItsVersionStartsIsRefused(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	for kind, key := range map[library.Kind]library.Key{library.KindTreaty: "elm", library.KindProduct: "term-20"} {
		refused := akira.edit(kind, key, "closes", "2026-01-31")
		assert.Contains(t, refused.text, "cases dated from 1 Feb 2026 to 1 Mar 2026 would still be taken")
		assert.Equal(t, http.StatusSeeOther, akira.edit(kind, key, "closes", "2026-01-31", "effective", "2026-02-01").StatusCode)
	}
	s.approveAll()
	assert.Equal(t, http.StatusSeeOther, akira.edit(library.KindTreaty, "elm", "fee", "30").StatusCode, "a closed treaty can change")
}

func TestARenamedReinsurerHasItsNewNameEverywhere(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	open := s.Offered("Sam Sample")
	before := s.latest(library.KindTreaty, "elm")
	akira.edit(library.KindTreaty, "elm", "fee", "30")
	const elm = "/library/reinsurers/elm"
	akira.post(elm, akira.get(elm).form(t, "name", "Yew Sample Re"))

	paths := []string{"/library", "/library/coverage", "/library/drafts", templates.VersionURL(before.ID), templates.CaseURL(open.Ref)}
	for _, path := range paths {
		page := akira.get(path).text
		assert.Contains(t, page, "Yew Sample Re", path)
		assert.NotContains(t, page, "Elm Sample Re", path)
	}
	assert.Equal(t, "Yew Sample Re", open.View().Library.Find(library.KindTreaty, "elm").Name)
	assert.Equal(t, before.Hash, s.versions().Find(before.ID).Hash)
	_, err := s.VerifyTrail(t.Context(), s.Audrey)
	assert.NoError(t, err)
}

func TestTheExportedZipImports(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	exported := s.as(s.Akira).get("/library/export.zip").text
	contents, err := libraryfile.Read(fstest.MapFS{"library.zip": {Data: []byte(exported)}}, "library.zip")
	require.NoError(t, err)
	counts, err := s.ImportLibrary(t.Context(), s.Akira, contents, false)
	require.NoError(t, err)
	assert.Equal(t, app.Imported{Unchanged: len(s.versions().Catalogue)}, counts)
}
