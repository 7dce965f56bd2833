package server

import (
	"bytes"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/examples"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

var newCaseFields = []string{
	"name", "Sam Sample", "birth", "1/10/81", "sex", "male",
	"product", "term-20", "class", "nonsmoker", "face", "$2M", "own_rating", "table four",
}

func TestAFailedFormKeepsWhatWasTypedAndListsEveryFault(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	mistakes := append(newCaseFields, "face", "2 milion", "birth", "2030-01-01", "actual_rating", "T6", "impairment", "<Diabetes>")
	typed := uma.get("/cases/new").form(t, mistakes...)
	refused := uma.post("/cases/new", typed)
	assert.Equal(t, http.StatusUnprocessableEntity, refused.StatusCode)
	for _, link := range []string{`href="#f-face"`, `href="#f-birth"`, `href="#f-actual_reason"`, `id="f-face-problem"`} {
		assert.Contains(t, refused.text, link)
	}
	assert.Equal(t, typed, refused.form(t, "once", typed.Get("once")))
}

func TestADoubleSubmitDoesNothingTwice(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	twice := func(path string, pairs ...string) {
		typed := uma.get(path).form(t, pairs...)
		first := uma.post(path, typed)
		head, err := s.VerifyTrail(t.Context(), s.Audrey)
		require.NoError(t, err)
		second := uma.post(path, typed)
		again, err := s.VerifyTrail(t.Context(), s.Audrey)
		require.NoError(t, err)
		require.Equal(t, http.StatusSeeOther, first.StatusCode, first.text)
		assert.Equal(t, first.Header.Get("Location"), second.Header.Get("Location"), path)
		assert.Equal(t, head, again, path)
	}
	const at = "/cases/FAC-2026-0001"
	twice("/cases/new", newCaseFields...)
	twice(at+"/shop", "reinsurers", "elm")
	twice(at+"/offers/elm", "words", "T4")
	twice(at+"/history", "note", "Called the agent")
	twice(at + "/decide")
	twice(at + "/accept")
	twice(at+"/reopen", "reason", "New evidence")
	twice(at + "/decide")
	twice(at + "/accept")
	twice(at+"/in-force", "policy_number", "P1")
	twice(at+"/close", "outcome", "lapsed")
}

func TestAStaleEditSaysWhoChangedWhatAndKeepsTheInput(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample")
	ulrich := s.as(s.Ulrich)
	path := "/cases/" + string(c.Ref) + "/edit"
	typed := ulrich.get(path).form(t, "agent", "North Sample Agency")
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Face = 1_500_000 }))

	refused := ulrich.post(path, typed)
	assert.Equal(t, http.StatusConflict, refused.StatusCode)
	assert.Regexp(t, `(?s)Uma, 2 Mar 2026.*<del>\$2,000,000</del>.*<ins>\$1,500,000</ins>`, refused.text)
	assert.Equal(t, http.StatusSeeOther, ulrich.post(path, refused.form(t)).StatusCode)
	assert.Equal(t, "North Sample Agency", c.View().Agent)
	assert.EqualValues(t, 1_500_000, c.View().Face, "a field that was left alone keeps the other person's change")
}

func TestAFormOutlivesItsSession(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	typed := uma.get("/cases/new").form(t, newCaseFields...)
	s.Pass(2 * app.SessionIdle)
	held := uma.post("/cases/new", typed)
	require.Equal(t, http.StatusUnauthorized, held.StatusCode)
	assert.Equal(t, "/cases/FAC-2026-0001", s.as(s.Uma).post("/cases/new", held.form(t)).Header.Get("Location"))
}

func TestADateFollowsTheSettingAndIsShownBack(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	adam := s.as(s.Adam)
	read := func() string { return uma.post("/read/birth", url.Values{"text": {"3/4/61"}}).text }
	assert.Equal(t, "Reads as 4 Mar 1961", read())
	require.Equal(t, http.StatusSeeOther, adam.post("/settings", adam.get("/settings").form(t, "date_order", "day")).StatusCode)
	assert.Equal(t, "Reads as 3 Apr 1961", read())
}

func (c client) upload(path string, values url.Values, field, name string, data []byte) reply {
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for key := range values {
		require.NoError(c.t, parts.WriteField(key, values.Get(key)))
	}
	part, err := parts.CreateFormFile(field, name)
	require.NoError(c.t, err)
	_, err = part.Write(data)
	require.NoError(c.t, err)
	require.NoError(c.t, parts.Close())
	return c.send(http.MethodPost, path, &body, "Content-Type", parts.FormDataContentType())
}

func TestALetterIsLimitedHashedAndOnlyDownloaded(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample")
	uma := s.as(s.Uma)
	path := "/cases/" + string(c.Ref) + "/offers/elm"
	typed := uma.get(path).form(t, "words", "T3")
	refused := uma.upload(path, typed, "letter", "big.pdf", make([]byte, desk.MaxLetterBytes+1))
	assert.Contains(t, refused.text, "larger than 10 MiB")
	assert.Equal(t, "T3", refused.form(t).Get("words"))

	letter := []byte("<script>alert(1)</script>")
	require.Equal(t, http.StatusSeeOther, uma.upload(path, typed, "letter", `offre "é".html`, letter).StatusCode)
	download := uma.get(path + "/letters/2")
	assert.Equal(t, string(letter), download.text)
	assert.Equal(t, "application/octet-stream", download.Header.Get("Content-Type"))
	assert.Equal(t, "attachment; filename*=utf-8''offre%20%22%C3%A9%22.html", download.Header.Get("Content-Disposition"))
	assert.Contains(t, uma.get("/cases/"+string(c.Ref)+"/history").text, checksum.SHA256(letter))
}

func TestAWhatIfChangesNothingAndTooWideASplitIsRefused(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	application := testdesk.Application("Sam Sample", 2_000_000)
	application.SendTo = append(application.SendTo, "birch")
	c := s.Open(application).Reply("alder", "T4").Reply("birch", "T4").Reply("cedar", "T4").Reply("elm", "T4")
	uma := s.as(s.Uma)
	path := "/cases/" + string(c.Ref) + "/what-if"
	before := c.View()
	terms := url.Values{"reinsurer": {"Cedar Sample Re"}, "retained": {"1.5M"}, "issue_rating": {"Std"}, "actual_rating": {"T8"}}
	tried := uma.post(path, terms)
	assert.Contains(t, tried.text, "Goal missed")
	assert.Contains(t, tried.text, "above the retention limit")
	assert.Equal(t, before.Case, c.View().Case)

	nine := slices.Repeat([]string{"Alder Sample Re"}, 9)
	assert.Contains(t, uma.post(path, url.Values{"reinsurer": nine, "issue_rating": {"T4"}}).text, "at most 8 reinsurers")
}

// A field that a form left out, or wrote back differently, would change an item that its user had only opened and saved.
func TestEveryLibraryFormGivesBackWhatItWasGiven(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	paper, err := libraryfile.Read(examples.Files, "reynolds-1994.toml")
	require.NoError(t, err)
	_, err = s.ImportLibrary(t.Context(), app.Operator("test"), paper, true)
	require.NoError(t, err)
	versions, err := s.AllVersions(t.Context(), s.Akira)
	require.NoError(t, err)
	akira := s.as(s.Akira)
	for _, v := range versions.Catalogue {
		path := fmt.Sprintf("/library/versions/%d", v.ID)
		saved := akira.post(path+"/edit", akira.get(path+"/edit").form(t, "effective", v.Effective.ISO()))
		assert.Equal(t, path, saved.Header.Get("Location"), v.Title())
	}
}

func TestRowsAreAddedRemovedAndCheckedWithNoScript(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	path := fmt.Sprintf("/library/versions/%d/edit", s.latest(library.KindTreaty, "alder").ID)
	grown := akira.post(path, akira.get(path).form(t, "more", "rates"))
	require.Equal(t, http.StatusOK, grown.StatusCode)
	refused := akira.post(path, grown.form(t, "rates[0].remove", "on", "rates[9].class", "Smoker", "rates[9].table", "reinsurance-male"))
	assert.Contains(t, refused.text, "Rate tables, row 2, Class: overlaps row 1")
	assert.Equal(t, "Smoker", refused.form(t).Get("rates[1].class"))
}

func TestShorthandAndSeparateFieldsAreBothHeard(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample")
	uma := s.as(s.Uma)
	path := "/cases/" + string(c.Ref) + "/offers/elm"
	assert.Contains(t, uma.post(path, uma.get(path).form(t, "words", "T3", "rating", "T5")).text, "differs from what you changed")
	uma.post(path, uma.get(path).form(t, "words", "T3", "capacity", "500k", "conditional", "on"))
	assert.Equal(t, "Table 3 (175%), up to $500,000, subject to requirements", c.View().Submission("elm").Latest().String())
}
