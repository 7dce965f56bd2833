package server

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

const quotedJSON = `{"product":"term-20","age":45,"sex":"male","class":"nonsmoker","face":2000000,` +
	`"own_rating":"T4","impairment_code":"diabetes"}`

func quoteValues(changes ...string) url.Values {
	values := url.Values{}
	typed := []string{
		"product", "term-20", "age", "45", "sex", "male", "class", "nonsmoker", "face", "2M",
		"own_rating", "T4", "impairment_code", "diabetes",
	}
	for pair := range slices.Chunk(append(typed, changes...), 2) {
		values.Set(pair[0], pair[1])
	}
	return values
}

func TestFromAQuickQuoteToAShoppedCase(t *testing.T) {
	s, everyone := sampleSite(t)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, everyone)
	b.Go("/quote")
	b.Fill("Product", "Sample Term 20", "Age at issue", "45", "Sex", "Male", "Class applied for", "Nonsmoker", "Face amount", "2M",
		"Own rating", "T6", "Main impairment", "Diabetes")
	b.Press("Forecast")
	b.Sees("A forecast, not an offer", "likely to be issued near", "Worth asking", "Without shopping")
	assert.Equal(t, "/quote", b.Path())
	b.Screenshot("quick-quote", 1280, 360)
	headline := func() string {
		return browser.Eval[string](b, `() => document.querySelector("#forecast h2").textContent`)
	}
	quoted := headline()

	b.Press("Make it a case")
	b.Fill("Name", "Quinn Quoted", "Date of birth", s.Now().AddDate(-45, -1, 0).Format("2006-01-02"), "Cover with other companies", "0")
	b.Press("Open the case")
	assert.Equal(t, quoted, headline())
	b.Screenshot("forecast-draft", 1280, 360)
	path := b.Path()
	var advised []string
	for _, p := range apiclient.As[api.Outlook](s.program(everyone).Get(path + "/forecast")).Unasked {
		if p.Advice.Ask {
			advised = append(advised, string(p.Reinsurer))
		}
	}
	require.NotEmpty(t, advised)

	b.Go(path + "/shop")
	b.Sees("Forecast: Its chance of winning is")
	b.Screenshot("forecast-shop", 1280, 360)
	b.Press("Record as sent")
	view := must(s.CaseView(t.Context(), everyone, desk.Ref(strings.TrimPrefix(path, "/cases/"))))
	var sentTo []string
	for _, submission := range view.Submissions {
		sentTo = append(sentTo, string(submission.Reinsurer))
	}
	assert.Equal(t, desk.Shopped, view.State)
	assert.ElementsMatch(t, advised, sentTo)
	b.Sees("The chance that the replies still out bring a placement")
	for _, notice := range view.Notices {
		assert.NotContains(t, strings.ToLower(notice.Text), "forecast")
	}

	program := s.program(everyone)
	program.Post(path+"/shop", `{"reinsurers":["elm","alder","birch"]}`).Case()
	program.Post(path+"/offers/elm", `{"words":"T6"}`).Case()
	b.Go(path)
	b.Sees("The chance that waiting lowers the rating from")
	b.Screenshot("forecast-waiting", 1280, 360)
	assert.NotContains(t, s.as(everyone).get(path+"/history").text, "A forecast, not an offer")
}

func TestAQuickQuoteStoresNothingAndNamesItsFaults(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	program := s.program(s.Uma)
	before, head, err := s.PageOfCases(t.Context(), s.Uma, app.CasePage{Limit: 10})
	require.NoError(t, err)

	page := uma.post("/quote", quoteValues())
	page.says(t, "too little history")
	assert.NotContains(t, page.text, "likely to be issued")
	assert.Empty(t, page.Header.Get("Set-Cookie"))
	answer := apiclient.As[api.Outlook](program.Post("/quick-quote", quotedJSON))
	assert.EqualValues(t, "thin_history", *answer.Withheld)
	assert.Nil(t, answer.Shopping)
	assert.Nil(t, answer.Unasked[0].Figures)

	for _, bad := range [][3]string{
		{"age", "", "Age at issue"}, {"age", "300", "must be from 0 to 120"}, {"age", "110", "cannot be priced"},
		{"face", "2", "not thousands or millions"}, {"own_rating", "banana", "Own rating"},
		{"impairment_code", "gout", "must be one of those listed"},
	} {
		refused := uma.post("/quote", quoteValues(bad[0], bad[1]))
		assert.Equal(t, http.StatusUnprocessableEntity, refused.StatusCode, bad)
		assert.Contains(t, refused.words(), bad[2])
		assert.Equal(t, bad[1] != "gout", refused.form(t).Get(bad[0]) == bad[1], "what was typed is kept")
	}
	for old, changed := range map[string]string{`"age":45,`: "", `"diabetes"`: `"gout"`, `"male"`: `"x"`, `"term-20"`: `"none"`} {
		refused := program.Post("/quick-quote", strings.Replace(quotedJSON, old, changed, 1))
		assert.Equal(t, http.StatusUnprocessableEntity, refused.StatusCode, old)
	}

	after, headAfter, err := s.PageOfCases(t.Context(), s.Uma, app.CasePage{Limit: 10})
	require.NoError(t, err)
	assert.Equal(t, before, after)
	assert.Equal(t, head, headAfter)
}

func TestAQuotedAgeIsCheckedAndARefusedSendKeepsItsForecast(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	s.FillOfferHistory(100)
	uma := s.as(s.Uma)
	filled := uma.post("/cases/new", quoteValues("from_quote", "yes"))
	filled.says(t, "The quote was for age 45 at issue.")
	sevenMonthsPast := s.Now().AddDate(-45, -7, 0).Format("2006-01-02")
	asked := uma.post("/cases/new", filled.form(t, "name", "Quinn Quoted", "birth", sevenMonthsPast))
	require.Equal(t, http.StatusUnprocessableEntity, asked.StatusCode)
	assert.Contains(t, asked.words(), "age 46 at issue, so the quote for age 45 does not hold")
	require.Equal(t, http.StatusSeeOther, uma.post("/cases/new", asked.form(t)).StatusCode)

	const path = "/cases/FAC-2026-0001/shop"
	send := uma.get(path).form(t, "sent_at", "banana")
	require.NotEmpty(t, send["reinsurers"])
	send.Del("reinsurers")
	refused := uma.post(path, send)
	require.Equal(t, http.StatusUnprocessableEntity, refused.StatusCode)
	assert.Contains(t, refused.words(), "A forecast, not an offer")
	assert.Contains(t, refused.words(), "Forecast: Its chance of winning is")
	assert.Empty(t, refused.form(t)["reinsurers"], "the user's own ticks are kept")
}
