package server

import (
	"bytes"
	"fmt"
	"math"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

var april = civil.On(2026, 4, 1)

func (s *site) versions() *library.AllVersions {
	versions, err := s.AllVersions(s.t.Context(), s.Akira)
	require.NoError(s.t, err)
	return versions
}

func (s *site) approveAll() {
	drafts := s.versions().Drafts()
	require.NoError(s.t, s.ApproveDrafts(s.t.Context(), s.Maria, drafts.IDs(), drafts.Fingerprint()))
}

func (s *site) latest(kind library.Kind, key library.Key) *library.Version {
	ofKey := s.versions().Of(kind, key)
	return ofKey[len(ofKey)-1]
}

// modelRate is model-written: a rate per 1,000 that rises with age and through ten select years.
func modelRate(scale float64, age, year int) float64 {
	ultimate := 0.3 + 0.0045*math.Pow(1.115, float64(age+year-1))
	return math.Round(1000*scale*min(380, ultimate*(0.45+0.05*float64(min(year, 11))))) / 1000
}

func modelRates(t *testing.T, scale float64) ratetable.Rates {
	var rates ratetable.Rates
	for age := 18; age <= 85; age++ {
		for year := 1; year <= 10; year++ {
			cell := ratetable.Cell{Kind: ratetable.SelectCell, Age: age, Year: year, Rate: modelRate(scale, age, year)}
			require.NoError(t, rates.Put(cell))
		}
	}
	for age := 28; age <= 120; age++ {
		require.NoError(t, rates.Put(ratetable.Cell{Kind: ratetable.UltimateCell, Age: age, Rate: modelRate(scale, age-10, 11)}))
	}
	return rates
}

var elmClasses = []struct {
	sex   library.Sex
	class library.Class
	sheet string
	scale float64
}{
	{library.Female, "smoker", "F SM", 1.6},
	{library.Male, "nonsmoker", "M NS", 1},
	{library.Female, "nonsmoker", "F NS", 0.8},
	{library.Male, "smoker", "M SM", 2},
}

// withElmsOwnTables gives Elm a table for each sex and class, from last year.
func withElmsOwnTables(t *testing.T) *site {
	s := serving(t, testdesk.New(t), false)
	lastYear := civil.On(2025, 1, 1)
	treaty := *s.versions().On(lastYear).TreatyByKey("elm")
	treaty.Rates = nil
	treaty.Pay = nil
	var edits []app.Edit
	for _, c := range elmClasses {
		name := fmt.Sprintf("Elm %s %s", c.sex, c.class)
		table := &library.Table{Rates: modelRates(t, c.scale), Description: ratetable.Description{
			Name: name, Content: ratetable.ReinsuranceRates, Unit: ratetable.PerThousand, AgeBasis: ratetable.NearestBirthday,
		}}
		edits = append(edits, app.Edit{Entry: library.Entry{Effective: lastYear, Item: table}})
		treaty.Rates = append(treaty.Rates, library.TreatyRates{Sex: c.sex, Class: c.class, Table: library.KeyFor(name)})
	}
	edits = append(edits, app.Edit{Entry: library.Entry{Key: "elm", Effective: lastYear, Item: &treaty}})
	_, err := s.SaveEdits(t.Context(), s.Akira, edits...)
	require.NoError(t, err)
	s.approveAll()
	return s
}

// elmWorkbook has a sheet for each of Elm's tables, at a share of last year's rates.
func elmWorkbook(t *testing.T, share float64, titles ...string) []byte {
	book := excelize.NewFile()
	for i, c := range elmClasses {
		_, err := book.NewSheet(c.sheet)
		require.NoError(t, err)
		title := "Rates per 1,000"
		if i < len(titles) {
			title = titles[i]
		}
		rows := [][]any{{title}, {"Issue age", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, "Ultimate", "Attained age"}}
		for age := 18; age <= 110; age++ {
			row := []any{age}
			for year := 1; year <= 11; year++ {
				if age > 85 && year <= 10 {
					row = append(row, nil)
				} else {
					row = append(row, modelRate(share*c.scale, age, year))
				}
			}
			rows = append(rows, append(row, age+10))
		}
		for number, row := range rows {
			require.NoError(t, book.SetSheetRow(c.sheet, fmt.Sprint("A", number+1), &row))
		}
	}
	require.NoError(t, book.DeleteSheet("Sheet1"))
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return data.Bytes()
}

func modelCSV(t *testing.T, scale float64) []byte {
	var text bytes.Buffer
	rates := modelRates(t, scale)
	require.NoError(t, rates.WriteCSV(&text))
	return text.Bytes()
}

// uploadRates starts from a version's page, or with nil from the library's, and gives the preview's address.
func (c client) uploadRates(from *library.Version, files ...upload) string {
	path := "/library/upload"
	if from != nil {
		path += fmt.Sprint("?for=", from.ID)
	}
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for _, file := range files {
		part, err := parts.CreateFormFile("files", file.name)
		require.NoError(c.t, err)
		_, err = part.Write(file.data)
		require.NoError(c.t, err)
	}
	require.NoError(c.t, parts.Close())
	sent := c.send(http.MethodPost, path, &body, "Content-Type", parts.FormDataContentType())
	require.Equal(c.t, http.StatusSeeOther, sent.StatusCode, sent.text)
	return sent.Header.Get("Location")
}

// compareRates answers a preview, and gives the check that follows.
func (c client) compareRates(preview string, pairs ...string) reply {
	check := c.post(preview, c.get(preview).form(c.t, pairs...))
	require.Contains(c.t, check.text, "<h1>Check the new rates")
	return check
}

func (c client) saveRates(preview string, check reply) reply {
	saved := c.post(preview, check.form(c.t, "do", templates.SaveRates))
	require.Equal(c.t, http.StatusSeeOther, saved.StatusCode, saved.text)
	return saved
}

func TestAWorkbookOfFourSheetsReplacesLastYearsRates(t *testing.T) {
	t.Parallel()
	s := withElmsOwnTables(t)
	open := s.Offered("Sam Sample")
	elmRate := func(c testdesk.Case) float64 {
		for _, offer := range c.View().Live.Worksheet.Offers {
			if offer.Reinsurer == "Elm Sample Re" {
				return offer.Rates.At(2)
			}
		}
		return 0
	}
	const table4 = 2
	require.InDelta(t, table4*modelRate(1, 45, 2), elmRate(open), 1e-9)
	workbook := filepath.Join(t.TempDir(), "Elm 2026.xlsx")
	require.NoError(t, os.WriteFile(workbook, elmWorkbook(t, 0.9), 0o600))

	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Akira)
	b.Go("/library")
	b.Press("Elm Sample Re")
	b.Press("Upload new rates")
	b.Attach("Files", workbook)
	b.Press("Read and preview")
	b.Sees("What is each of these 4 tables for?", "Suggested because it is for the same sex and class.")
	b.Fill("In effect from", "1 Apr 2026")
	b.Press("See its rates")
	b.Press("Compare with the old rates")
	b.Sees("Replaces Elm female smoker", "Replaces Elm male nonsmoker", "773 of 773 −10.0%", "Issue age 52, year 10")
	b.Sees("Approval reprices no case now on the desk", "1 Case tried")
	assert.NotContains(t, b.Text(), "$0 Change in their profit")
	assert.NotContains(t, b.Text(), "Check before you go on")
	b.Resize(375, 700)
	b.Press("Change the choices")
	assert.Equal(t, "1 Apr 2026", b.Value("In effect from"))
	b.Press("Compare with the old rates")
	assert.Empty(t, s.versions().Drafts())
	b.Press("Save 4 drafts")
	b.Sees("Saved 4 drafts.", "another actuary or a manager must approve")

	b.Resize(1280, 800)
	b.Press("Sign out")
	s.signIn(b, s.Maria)
	b.Go("/library/drafts")
	b.Sees("−10.0%", "The effect on cases, as of 1 Apr 2026")
	b.Press("Approve 4 drafts")

	for _, c := range elmClasses {
		table := s.versions().On(april).Table(library.KeyFor(fmt.Sprintf("Elm %s %s", c.sex, c.class)))
		assert.Equal(t, modelRates(t, 0.9*c.scale), table.Rates, c.sheet)
	}
	s.Reach(april.Time())
	assert.InDelta(t, table4*modelRate(0.9, 45, 2), elmRate(s.Offered("Lee Sample")), 1e-9)
	assert.InDelta(t, table4*modelRate(1, 45, 2), elmRate(open), 1e-9, "an earlier application keeps last year's rates")
}

func TestSeveralFilesWithChangedNamesTakeOneDate(t *testing.T) {
	s := withElmsOwnTables(t)
	akira := s.as(s.Akira)
	preview := akira.uploadRates(s.latest(library.KindTable, "elm-male-nonsmoker"),
		upload{"2026 male non-tobacco.csv", modelCSV(t, 1.1)}, upload{"grid 7.csv", modelCSV(t, 2.2)})
	unanswered := akira.post(preview, akira.get(preview).form(t))
	assert.Contains(t, unanswered.text, "grid 7, What it is for: choose the table that it replaces")
	twice := akira.post(preview, unanswered.form(t, "table[1].use", unanswered.form(t).Get("table[0].use")))
	assert.Contains(t, twice.text, "already replaces that table")

	smoker := fmt.Sprint(s.latest(library.KindTable, "elm-male-smoker").ID)
	check := akira.compareRates(preview, "table[1].use", smoker, "table[1].name", "Elm 2026 male smoker", "effective", april.ISO())
	assert.Contains(t, check.text, "“Elm female smoker” gets no new rates")
	first := akira.saveRates(preview, check)
	again := akira.saveRates(preview, check)
	assert.Equal(t, first.Header.Get("Set-Cookie"), again.Header.Get("Set-Cookie"), "the same form again has the same receipt")
	var saved []string
	for _, v := range s.versions().Drafts() {
		saved = append(saved, fmt.Sprint(v.Key, ": ", v.Name, ", ", v.Effective))
	}
	assert.Equal(t, []string{
		"elm-male-nonsmoker: Elm male nonsmoker, 1 Apr 2026",
		"elm-male-smoker: Elm 2026 male smoker, 1 Apr 2026",
	}, saved)
}

func TestRatesThatReplaceOthersAreNeverBackdatedUnasked(t *testing.T) {
	s := withElmsOwnTables(t)
	akira := s.as(s.Akira)
	sameName := akira.uploadRates(nil, upload{"Elm male smoker.csv", modelCSV(t, 2.2)})
	assert.Equal(t, "2 Mar 2026", akira.get(sameName).form(t).Get("effective"))

	otherName := akira.uploadRates(nil, upload{"grid.csv", modelCSV(t, 2.2)})
	smoker := fmt.Sprint(s.latest(library.KindTable, "elm-male-smoker").ID)
	refused := akira.post(otherName, akira.get(otherName).form(t, "table[0].use", smoker))
	assert.Contains(t, refused.text, "In effect from: is required for rates that replace others")

	for _, path := range []string{"/library/new/retention", "/library/new/policy", "/library/new/treaty?reinsurer=elm"} {
		assert.Equal(t, "2 Mar 2026", akira.get(path).form(t).Get("effective"), path)
	}
}

func TestNewRatesOnADraftTakeItsPlace(t *testing.T) {
	s := withElmsOwnTables(t)
	akira := s.as(s.Akira)
	send := func(from *library.Version, scale float64, pairs ...string) reply {
		preview := akira.uploadRates(from, upload{"male smoker.csv", modelCSV(t, scale)})
		return akira.saveRates(preview, akira.compareRates(preview, pairs...))
	}
	approved := s.latest(library.KindTable, "elm-male-smoker")
	send(approved, 2.1, "effective", april.ISO())
	draft := s.versions().Drafts()[0]
	for i, from := range []*library.Version{draft, approved, s.latest(library.KindTreaty, "elm")} {
		scale := 2.2 + float64(i)/10
		send(from, scale)
		drafts := s.versions().Drafts()
		require.Equal(t, []int64{draft.ID}, drafts.IDs())
		assert.Equal(t, april, drafts[0].Effective)
		assert.Equal(t, modelRates(t, scale), drafts[0].Item.(*library.Table).Rates)
	}
	send(draft, 2.5)
	assert.Contains(t, send(draft, 2.5).Header.Get("Set-Cookie"), "Nothing+was+saved")
}

func TestRatesCheckedBeforeAnothersChangeAreStale(t *testing.T) {
	s := withElmsOwnTables(t)
	akira := s.as(s.Akira)
	from := s.latest(library.KindTable, "elm-male-smoker")
	mine := akira.uploadRates(from, upload{"mine.csv", modelCSV(t, 2.1)})
	check := akira.compareRates(mine)
	theirs := akira.uploadRates(from, upload{"theirs.csv", modelCSV(t, 2.2)})
	akira.saveRates(theirs, akira.compareRates(theirs))

	stale := akira.post(mine, check.form(t, "do", templates.SaveRates))
	assert.Equal(t, http.StatusConflict, stale.StatusCode)
	assert.Contains(t, stale.text, "will be overwritten")
	assert.Equal(t, modelRates(t, 2.2), s.versions().Drafts()[0].Item.(*library.Table).Rates)
	akira.saveRates(mine, stale)
	assert.Equal(t, modelRates(t, 2.1), s.versions().Drafts()[0].Item.(*library.Table).Rates)
}

func TestEachSheetKeepsItsOwnAgeBasis(t *testing.T) {
	s := withElmsOwnTables(t)
	akira := s.as(s.Akira)
	workbook := elmWorkbook(t, 0.9, "Per 1,000, age nearest birthday", "Per 1,000, age last birthday")
	preview := akira.uploadRates(s.latest(library.KindTreaty, "elm"), upload{"Elm.xlsx", workbook})
	check := akira.compareRates(preview, "table[3].age_basis", string(ratetable.LastBirthday))
	assert.Equal(t, 2, strings.Count(check.text, "The age basis changes from nearest birthday to last birthday"))
	akira.saveRates(preview, check)
	var bases []ratetable.AgeBasis
	for _, c := range elmClasses {
		draft := s.latest(library.KindTable, library.KeyFor(fmt.Sprintf("Elm %s %s", c.sex, c.class)))
		bases = append(bases, draft.Item.(*library.Table).AgeBasis)
	}
	nearest := ratetable.NearestBirthday
	last := ratetable.LastBirthday
	assert.Equal(t, []ratetable.AgeBasis{nearest, last, nearest, last}, bases)
}

func TestADraftThatNothingUsesIsFlaggedAtEveryStep(t *testing.T) {
	s := withElmsOwnTables(t)
	akira := s.as(s.Akira)
	maria := s.as(s.Maria)
	const warning = "No open product or treaty uses “Spare”"
	preview := akira.uploadRates(s.latest(library.KindTreaty, "elm"), upload{"Spare.csv", modelCSV(t, 1)})
	check := akira.compareRates(preview,
		"table[0].use", "new", "content", "reinsurance_rates", "unit", "per_thousand", "age_basis", "nearest_birthday")
	assert.Contains(t, check.text, warning)
	akira.saveRates(preview, check)
	assert.Contains(t, akira.get(templates.VersionURL(s.versions().Drafts()[0].ID)).text, warning)
	review := maria.get("/library/drafts")
	assert.Contains(t, review.text, warning)
	assert.Contains(t, maria.post("/library/drafts", review.form(t)).Header.Get("Set-Cookie"), "no+product+or+treaty+uses")
}

func TestAFileThatCannotBeReadIsNotDroppedUnasked(t *testing.T) {
	s := withElmsOwnTables(t)
	akira := s.as(s.Akira)
	preview := akira.uploadRates(s.latest(library.KindTreaty, "elm"),
		upload{"male smoker.csv", modelCSV(t, 2.1)}, upload{"female smoker.pdf", []byte("%PDF-1.7")})
	assert.Contains(t, akira.post(preview, akira.get(preview).form(t)).text, "settle what is asked about this table, or leave it out")
	assert.Contains(t, akira.compareRates(preview, "table[1].use", "none").text, "Left out of the upload: “female smoker”")
}

func TestAFirstDraftIsComparedWithItsCorrection(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	first := akira.uploadRates(nil, upload{"Oak.csv", modelCSV(t, 1)})
	akira.post(first, akira.get(first).form(t, "content", "reinsurance_rates", "unit", "per_thousand", "age_basis", "last_birthday"))
	second := akira.uploadRates(s.latest(library.KindTable, "oak"), upload{"Corrected.csv", modelCSV(t, 1.2)})
	check := akira.compareRates(second)
	assert.Contains(t, check.text, "+20.0%")
	akira.saveRates(second, check)
	ofKey := s.versions().Of(library.KindTable, "oak")
	require.Len(t, ofKey, 1)
	assert.Equal(t, modelRates(t, 1.2), ofKey[0].Item.(*library.Table).Rates)
	assert.Equal(t, civil.On(2025, 1, 1), ofKey[0].Effective)
}

func TestEachFileOfAnUploadIsReadByItsOwnChoices(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	const grid = "Age,1,2\n60,4.0,5.2\n61,4.4,5.8\n62,4.9,6.4\n"
	preview := akira.uploadRates(nil, upload{"Oak.csv", []byte(grid)}, upload{"Pine.csv", []byte(grid)})
	const attained = "file2.select_age=attained"
	require.Contains(t, akira.get(preview).text, attained, "the other reading of a grid headed only Age is offered")
	preview += "&" + attained
	typed := akira.get(preview).form(t, "content", "reinsurance_rates", "unit", "per_thousand", "age_basis", "last_birthday")
	typed.Set("table[0].name", "Oak")
	typed.Set("table[1].name", "Pine")
	require.Equal(t, http.StatusSeeOther, akira.post(preview, typed).StatusCode)
	for key, want := range map[library.Key]float64{"oak": 5.2, "pine": 5.8} {
		assert.Equal(t, want, s.latest(library.KindTable, key).Item.(*library.Table).Rates.SelectAt(60, 2).Value, key)
	}
}
