package server

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// studyPaths fills a route in with every kind of study, or with the demo's.
func studyPaths(pattern string) (paths []string) {
	switch pattern {
	case "/studies/new/:study":
		for _, d := range slices.Concat(study.Descriptions, study.BlockDescriptions) {
			paths = append(paths, "/studies/new/"+string(d.Kind))
		}
	case "/studies/:id":
		for id := 2; id <= 10; id++ {
			paths = append(paths, fmt.Sprint("/studies/", id))
		}
	case "/studies/:id/compare":
		paths = []string{"/studies/1/compare?with=2"}
	default:
		paths = []string{strings.Replace(pattern, ":id", "1", 1)}
	}
	return paths
}

// awaitStudy waits for a run to end, however slow the machine.
func (s *site) awaitStudy(id int64) *study.Study {
	for {
		found, err := s.Study(s.t.Context(), s.Akira, id)
		require.NoError(s.t, err)
		if found.State != study.Running {
			return found
		}
		time.Sleep(20 * time.Millisecond)
	}
}

func TestAStudyIsRunSavedDownloadedAndAdopted(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Akira)
	b.Press("Studies")
	b.Sees("No study is saved yet")
	b.Press("Choose a placement method")
	b.Fill("Issue ages", "45, 75", "Most kept of a ceded case", "140", "Face amounts", "500k, lots")
	b.Press("Run the study")
	b.Sees("There are 3 problems", "Issue ages: Sample Term 20 is issued at ages 18 to 70, not 75",
		"Most kept of a ceded case: must be from 0% to 100%, not 140%")
	assert.Equal(t, "45, 75", b.Value("Issue ages"))
	b.Fill("Issue ages", "45", "Most kept of a ceded case", "40", "Face amounts", "500k, $1,000,000")
	b.Press("Run the study")
	s.awaitStudy(1)
	b.Go("/studies/1")
	b.Sees("Use the compromise method")
	b.Fill("Name", "Term at 45")
	b.Press("Save the study")
	b.Sees("The study is saved", "Term at 45")

	data, err := base64.StdEncoding.DecodeString(browser.Eval[string](b, `() => {
		const request = new XMLHttpRequest();
		request.open("GET", [...document.links].find(a => a.text === "Download XLSX").href, false);
		request.overrideMimeType("text/plain; charset=x-user-defined");
		request.send();
		return btoa([...request.responseText].map(c => String.fromCharCode(c.charCodeAt(0) & 255)).join(""));
	}`))
	require.NoError(t, err)
	book, err := excelize.OpenReader(bytes.NewReader(data))
	require.NoError(t, err)
	rows := func(sheet string) [][]string {
		all, err := book.GetRows(sheet)
		require.NoError(t, err)
		return all
	}
	assert.Contains(t, rows("Conclusion")[1][0], "Use the compromise method")
	assert.Equal(t, []string{"Compromise", "24"}, rows("Methods")[4][:2])
	assert.Contains(t, rows("Inputs"), []string{"Model cases", "Face amounts", "$500,000, $1,000,000"})
	isProduct := func(row []string) bool { return len(row) > 0 && row[0] == "Sample Term 20" }
	assert.True(t, slices.ContainsFunc(rows("Library versions"), isProduct))

	conn, err := pgx.Connect(t.Context(), s.URL)
	require.NoError(t, err)
	defer conn.Close(t.Context())
	var last []string
	require.NoError(t, conn.QueryRow(t.Context(), `SELECT ARRAY(SELECT kind FROM trail ORDER BY seq DESC LIMIT 2)`).Scan(&last))
	assert.Equal(t, []string{"file.downloaded", "study.saved"}, last)

	b.Press("Copy and change")
	b.Click("Cedar Sample Re")
	b.Fill("Face amounts", "1,000,000")
	b.Press("Run the study")
	s.awaitStudy(2)
	b.Go("/studies/2/compare")
	b.Press("Study 1: Term at 45")
	b.Sees("Margin: Aggressive", "Reinsurers:", "Face amounts:", "The treaty with Cedar Sample Re:")

	b.Go("/studies/1")
	b.Press("Draft a policy")
	b.Press("Save as a draft")
	b.Sees("The draft is saved")
	versions, err := s.AllVersions(t.Context(), s.Akira)
	require.NoError(t, err)
	policy := versions.Drafts()[0].Item.(*library.PlacementRules)
	assert.Equal(t, 0.4, policy.MaxRetention)
	assert.Equal(t, placement.Compromise, policy.Method)

	require.NoError(t, s.ApproveDrafts(t.Context(), s.Maria, versions.Drafts().IDs(), versions.Drafts().Fingerprint()))
	b.Go("/studies/1")
	b.Sees("the library has a new version of the placement policy")
}

func TestEveryStudyFormGivesBackItsInputsWithNoScript(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	id := int64(0)
	versions, err := s.AllVersions(t.Context(), s.Akira)
	require.NoError(t, err)
	for _, d := range study.Descriptions {
		onPaper, err := study.FromPaper(d.Kind)
		require.NoError(t, err)
		fromLibrary := study.FromLibrary(d.Kind, study.SourceOn(versions, civil.Of(s.Now())), "whole-life")
		for query, want := range map[string]study.Inputs{"?from=paper": onPaper, "?product=whole-life": fromLibrary} {
			path := "/studies/new/" + string(d.Kind) + query
			id++
			require.Equal(t, fmt.Sprint("/studies/", id), akira.post(path, akira.get(path).form(t)).Header.Get("Location"), path)
			source, err := study.SourceFor(want, study.SourceOn(versions, civil.Of(s.Now())))
			require.NoError(t, err)
			direct, err := study.Run(t.Context(), want, source, &study.Progress{})
			require.NoError(t, err)
			assert.Equal(t, direct.Tables(), s.awaitStudy(id).Result.Tables(), path)
			assert.Equal(t, http.StatusOK, akira.get(fmt.Sprint("/studies/", id, "/study.xlsx")).StatusCode, path)
		}
	}
	assert.Equal(t, http.StatusNotFound, akira.get("/studies/new/astrology").StatusCode)
	assert.Equal(t, http.StatusConflict, akira.get("/studies/1/compare?with=3").StatusCode)
	assert.Equal(t, http.StatusNotFound, akira.get("/studies/3/policy").StatusCode, "it is not saved")

	path := "/studies/new/macro"
	mistaken := akira.get(path).form(t, "projected[0].spread", "Alder 60%, elm 30%",
		"projected[1].spread", "Oak", "classes[0].share", "20")
	refused := akira.post(path, mistaken)
	wanted := []string{"add up to 100%, not 90%", "add up to 100%, not 95%", "must name one reinsurer", `value="Alder 60%, elm 30%"`}
	for _, words := range wanted {
		assert.Contains(t, refused.text, words)
	}
}

func TestARunningStudyShowsProgressAndCanBeCancelled(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	id, err := s.RunStudy(t.Context(), s.Akira, s.LongStudy(), 0)
	require.NoError(t, err)
	path := fmt.Sprint("/studies/", id)
	page := akira.get(path)
	for !strings.Contains(page.text, "of 20,000 model cases priced") {
		require.Contains(t, page.text, "Starting")
		page = akira.get(path)
	}
	assert.Equal(t, "2", page.Header.Get("Refresh"))
	assert.Empty(t, akira.get(path+"?still").Header.Get("Refresh"))
	assert.Equal(t, path, akira.post(path+"/cancel", url.Values{}).Header.Get("Location"))
	assert.Contains(t, akira.get(path).text, "It was cancelled by Akira.")
	assert.Equal(t, http.StatusConflict, akira.get(path+"/study.xlsx").StatusCode)
}
