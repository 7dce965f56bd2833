package server

import (
	"net/http"
	"net/url"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAQuoteFillsTheNewCaseFormAndABlankCoverIsNotKnown(t *testing.T) {
	d := testdesk.New(t)
	uma := serving(t, d, false).as(d.Uma)
	filled := uma.post("/cases/new", url.Values{
		"from_quote": {"yes"}, "product": {"term-20"}, "sex": {"female"}, "class": {"nonsmoker"}, "face": {"$2M"},
		"own_rating": {"T4"}, "impairment_code": {"coronary"},
	})
	require.Equal(t, http.StatusOK, filled.StatusCode)
	assert.NotContains(t, filled.text, "is required")
	opened := uma.post("/cases/new", filled.form(t, "name", "Ann Sample", "birth", "1975-04-25"))
	require.Equal(t, http.StatusSeeOther, opened.StatusCode, opened.text)

	c := testdesk.Case{Desk: d, Ref: "FAC-2026-0001"}
	view := c.View()
	assert.Equal(t, library.Key("coronary"), view.ImpairmentCode)
	assert.Equal(t, library.Female, view.Life.Sex)
	assert.Equal(t, "Table 4", view.OwnRatingName())
	assert.Equal(t, "Not known", view.OtherCoverName())

	assert.Regexp(t, `(?s)Main impairment.*Coronary artery disease.*With other companies.*Not known`, uma.get("/cases/FAC-2026-0001").text)

	const edit = "/cases/FAC-2026-0001/edit"
	drawn := ""
	for _, step := range []struct{ typed, want, drawn string }{
		{"0", "None", "$0"}, {"1M", "$1,000,000", "$1,000,000"}, {"", "Not known", ""},
	} {
		page := uma.get(edit)
		assert.Equal(t, drawn, page.form(t).Get("other_cover"))
		require.Equal(t, http.StatusSeeOther, uma.post(edit, page.form(t, "other_cover", step.typed)).StatusCode)
		assert.Equal(t, step.want, c.View().OtherCoverName())
		drawn = step.drawn
	}
}

func receiptOfCoding(t *testing.T, r reply) string {
	require.Equal(t, http.StatusSeeOther, r.StatusCode, r.text)
	return must(url.QueryUnescape(r.Cookies()[0].Value))
}

func TestCasesAreCodedInBulkOnceAPersonConfirms(t *testing.T) {
	d := testdesk.New(t)
	uma := serving(t, d, false).as(d.Uma)
	open := func(name, impairment string) testdesk.Case {
		application := testdesk.Application(name, 2_000_000)
		application.Impairment = impairment
		return d.Open(application)
	}
	placed := d.Offered("Placed").InForce()
	both := open("Both", "Obese, with asthma")
	overtaken := open("Overtaken", "Melanoma")
	codes := func() []library.Key {
		return []library.Key{placed.View().ImpairmentCode, both.View().ImpairmentCode, overtaken.View().ImpairmentCode}
	}

	page := uma.get("/cases/coding")
	assert.Contains(t, page.text, "The text points to “Build” and “Lung disease and sleep apnea”.")
	assert.Equal(t, []library.Key{"", "", ""}, codes())
	refused := uma.post("/cases/coding", page.form(t, "code-FAC-2026-0002", "gout"))
	assert.Contains(t, refused.text, "Main impairment of FAC-2026-0002: must be one of those listed")
	assert.Equal(t, []library.Key{"", "", ""}, codes())

	require.NoError(t, overtaken.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Impairment = "A benign mole" }))
	const left = " Nothing was saved on FAC-2026-0003, which changed after you opened the page."
	assert.Equal(t, "Saved the main impairment of 1 case."+left, receiptOfCoding(t, uma.post("/cases/coding", page.form(t))))
	assert.Equal(t, "No code was changed."+left, receiptOfCoding(t, uma.post("/cases/coding", page.form(t))))
	assert.Equal(t, []library.Key{"diabetes", "", ""}, codes())
	assert.Equal(t, desk.InForce, placed.View().State)

	const coded = "/cases/coding?coded=yes"
	receiptOfCoding(t, uma.post(coded, uma.get(coded).form(t, "code-FAC-2026-0001", "kidney")))
	assert.Equal(t, []library.Key{"kidney", "", ""}, codes())
}

func TestCodingGoesOnPastTheCasesThatAreLeftUncoded(t *testing.T) {
	d := testdesk.New(t)
	uma := serving(t, d, false).as(d.Uma)
	for i := range casesPerPage + 1 {
		application := testdesk.Application("Life "+strconv.Itoa(i), 2_000_000)
		application.SendTo = nil
		d.Open(application)
	}
	saved := uma.post("/cases/coding", uma.get("/cases/coding").form(t, "code-FAC-2026-0026", ""))
	assert.Equal(t, "Saved the main impairment of 24 cases.", receiptOfCoding(t, saved))
	assert.Equal(t, "FAC-2026-0001", uma.get(saved.Header.Get("Location")).form(t).Get("cases"))
}

func TestAReleasedClientNeitherConfirmsOtherCoverNorClearsTheCode(t *testing.T) {
	d := testdesk.New(t)
	program := serving(t, d, false).program(d.Uma)
	opened := program.Call(http.MethodPost, "/cases", application("Sam Sample", `,"other_cover":0,"impairment_code":"build"`))
	require.Equal(t, http.StatusCreated, opened.StatusCode)
	c := testdesk.Case{Desk: d, Ref: "FAC-2026-0001"}
	assert.Equal(t, "Not known", c.View().OtherCoverName())
	for _, step := range []struct {
		body   string
		status int
		cover  string
		code   library.Key
	}{
		{`{"other_cover":0,"impairment":"Heavy"}`, http.StatusOK, "Not known", "build"},
		{`{"other_cover_known":true}`, http.StatusOK, "None", "build"},
		{`{"other_cover":0,"agent":"North"}`, http.StatusOK, "None", "build"},
		{`{"other_cover":5000}`, http.StatusOK, "$5,000", "build"},
		{`{"other_cover_known":false}`, http.StatusUnprocessableEntity, "$5,000", "build"},
		{`{"other_cover":0}`, http.StatusOK, "Not known", "build"},
		{`{"impairment_code":"gout"}`, http.StatusUnprocessableEntity, "Not known", "build"},
		{`{"impairment_code":""}`, http.StatusOK, "Not known", ""},
	} {
		assert.Equal(t, step.status, program.Call(http.MethodPatch, "/cases/FAC-2026-0001", step.body).StatusCode, step.body)
		assert.Equal(t, step.cover, c.View().OtherCoverName(), step.body)
		assert.Equal(t, step.code, c.View().ImpairmentCode, step.body)
	}
}
