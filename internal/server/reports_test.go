package server

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"image/png"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/demo"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func records(t *testing.T, text string) [][]string {
	reader := csv.NewReader(strings.NewReader(strings.TrimPrefix(text, "\ufeff")))
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	require.NoError(t, err)
	return rows
}

func amount(t *testing.T, text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	require.NoError(t, err)
	return value
}

func TestTheSampleYearsReportsAgree(t *testing.T) {
	t.Parallel()
	s, everyone := sampleSite(t)
	c := s.as(everyone)
	year := monthly.Period{First: civil.MonthOf(2025, time.January), Months: 12}
	load := func(p monthly.Period) *monthly.Report {
		r, err := s.Report(t.Context(), everyone, p)
		require.NoError(t, err)
		return r
	}

	t.Run("months add up to the year, and bordereaux to the summary", func(t *testing.T) {
		columnsThatAdd := map[string]int{"Summary": 2, "Exceptions": 2, "Scorecard": 6, "Bordereau totals": 7}
		sums := map[string]float64{}
		add := func(r *monthly.Report, sign float64) (summary map[string]float64) {
			summary = map[string]float64{}
			for _, table := range r.Document.Tables() {
				for _, row := range table.Rows {
					for column := 1; column < columnsThatAdd[table.Name]; column++ {
						if row[0].Text != "Profit against goal" {
							sums[fmt.Sprint(table.Name, row[0].Text, column)] += sign * row[column].Number
							summary[row[0].Text] = row[column].Number
						}
					}
				}
			}
			return summary
		}
		for month := year.First; month <= year.Last(); month++ {
			r := load(monthly.Month(month))
			summary := add(r, 1)
			ceded := 0.0
			for _, b := range r.Bordereaux {
				if len(b.Lines) == 0 {
					continue
				}
				text := c.get(fmt.Sprintf("/reports/for/%s/%s/bordereau.csv", month.ISO(), b.Reinsurer)).text
				rows := records(t, text)
				lines := 0.0
				column := slices.Index(rows[0], "Ceded")
				for _, row := range rows[1 : len(rows)-1] {
					lines += amount(t, row[column])
				}
				assert.InDelta(t, lines, amount(t, rows[len(rows)-1][column]), 0)
				ceded += lines
				for _, rival := range r.Bordereaux {
					named := strings.Contains(strings.ToLower(text), string(rival.Reinsurer)+"-") || strings.Contains(text, rival.Name)
					assert.True(t, rival.Reinsurer == b.Reinsurer || !named)
				}
			}
			assert.InDelta(t, summary["Face ceded"], ceded, 0, month)
			assert.InDelta(t, summary["Face placed"], summary["Face kept"]+summary["Face ceded"], 0, month)
		}
		require.Greater(t, add(load(year), -1)["Policies placed"], 50.0)
		for figure, left := range sums {
			assert.InDelta(t, 0, left, 1e-6, figure)
		}
	})

	t.Run("each figure is that of its list", func(t *testing.T) {
		dashboard, err := s.Dashboard(t.Context(), everyone)
		require.NoError(t, err)
		findings := dashboard.Gain.Findings()
		figures := []render.Cell{dashboard.Gain.Size(), findings[0].Figure, findings[1].Figure}
		require.Positive(t, findings[1].Figure.Number, "some customers pay more than at the lowest rating")
		net := regexp.MustCompile(`on (\d+) policies`).FindStringSubmatch(findings[0].Words)[1]
		c.get(findings[0].Figure.Link).says(t, "which leaves "+net+".")
		for _, reinsurer := range dashboard.Reinsurers {
			figures = append(figures, reinsurer.Sent, reinsurer.Won)
		}
		for _, band := range dashboard.NotTaken {
			figures = append(figures, render.Count(band.Ends).To(band.Rate.Link))
		}
		tables := append(must(s.Scorecard(t.Context(), everyone)).Tables, &render.Table{Name: "Dashboard", Total: figures})
		checked := 0
		for _, table := range slices.Concat(tables, load(monthly.Month(year.Last())).Document.Tables()) {
			for _, cell := range slices.Concat(append(slices.Clone(table.Rows), table.Total)...) {
				if cell.Unit == "" || cell == render.Dash {
					continue
				} else if cell.Link == "" {
					// These list their cases themselves, or would put an impairment in an address.
					// A row of the statements' totals links to its statement by the reinsurer's name.
					unlinked := []string{"Exception list", "Retention breaches", "Impairments", "Scorecard by impairment"}
					unlinked = append(unlinked, "Statement totals")
					require.Contains(t, unlinked, table.Name, "every figure has a link")
					continue
				}
				address, err := url.Parse(cell.Link)
				require.NoError(t, err)
				query, err := monthly.ReadLink(address.Query())
				require.NoError(t, err)
				list, err := s.CasesBehind(t.Context(), everyone, query, 0, 0)
				require.NoError(t, err)
				require.Len(t, list.Table.Rows, list.Count)
				checked++
				if cell.Unit == "number" && cell.Decimals == 0 {
					assert.Len(t, list.Table.Rows, int(cell.Number), cell.Link)
				} else if cell.Unit == "dollars" && cell.Number != 0 {
					isCell := func(total render.Cell) bool { return total.Number == cell.Number }
					assert.True(t, slices.ContainsFunc(list.Table.Total, isCell), cell.Link)
				}
			}
		}
		assert.Greater(t, checked, 400)
	})

	t.Run("the dashboard's answer and a chart are on a laptop's first screen", func(t *testing.T) {
		b := browser.New(t, s.url).Audited()
		s.signIn(b, s.Add("Manny", access.Manager))
		b.Resize(1440, 900)
		b.Go("/reports")
		b.Sees("more than the lowest rating", "would have bought either way", "What customers pay for it", "to recover or pay back")
		assert.Empty(t, b.Overflow())
		for _, part := range []string{".gain", ".attention", ".axes", ".ranked"} {
			bottom := browser.Eval[float64](b, `part => document.querySelector(part).getBoundingClientRect().bottom`, part)
			assert.LessOrEqual(t, bottom, 900.0, part)
		}
	})

	t.Run("the formats agree, and name no life", func(t *testing.T) {
		const at = "/reports/for/2025-12"
		squeezed := func(text string) string { return strings.Join(strings.Fields(text), "") }
		page := squeezed(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(c.get(at).text, ""))
		pdf := squeezed(testkit.Poppler(t, []byte(c.get(at+"/report.pdf").text), "pdftotext", "-raw", "{}", "-"))
		rows := records(t, c.get(at+"/report.csv").text)
		recalculated := testkit.Recalculated(t, map[string][]byte{"r": []byte(c.get(at + "/report.xlsx").text)})["r"]
		book, err := excelize.OpenReader(bytes.NewReader(recalculated), excelize.Options{RawCellValue: true})
		require.NoError(t, err)
		assert.Contains(t, book.GetSheetList(), "Definitions")
		for _, format := range []string{page, pdf, fmt.Sprint(rows), fmt.Sprint(must(book.GetRows("About")))} {
			assert.Contains(t, squeezed(format), squeezed("every customer would have bought either way"))
		}
		for _, table := range load(monthly.Month(year.Last())).Document.Tables() {
			sheet, err := book.GetRows(table.Name)
			require.NoError(t, err)
			top := slices.IndexFunc(rows, func(row []string) bool { return len(row) == 1 && row[0] == table.Title })
			for i, row := range table.Rows {
				shown := ""
				for column, cell := range row {
					shown += squeezed(cell.String())
					if cell.Unit != "" && cell != render.Dash {
						assert.InDelta(t, cell.Number, amount(t, sheet[i+1][column]), 1e-6, table.Name)
						assert.InDelta(t, cell.Number, amount(t, rows[top+2+i][column]), 1e-6, table.Name)
					}
				}
				if table.Name != "Definitions" {
					assert.True(t, strings.Contains(page, shown) && strings.Contains(pdf, shown), shown)
				}
			}
		}
		firstPage := testkit.Poppler(t, []byte(c.get(at+"/report.pdf").text), "pdftotext", "-layout", "-l", "1", "{}", "-")
		assert.Regexp(t, `Jan +Feb +Mar +Apr`, firstPage, "the charts fill the first page, with time along them")
		assert.NotRegexp(t, `Specimen|Placeholder|Testcase|Mockup|Fictional`, page+pdf+fmt.Sprint(rows))
	})
}

func TestThePDFFitsTwelveLongNames(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	versions, err := s.AllVersions(t.Context(), s.Akira)
	require.NoError(t, err)
	var contents libraryfile.Contents
	for i := range 12 {
		key := library.Key(fmt.Sprint("re", i))
		name := fmt.Sprintf("Allgemeine Lebensrückversicherungsaktiengesellschaft of the Northern and Southern Sample Isles No%02d", i)
		contents.Reinsurers = append(contents.Reinsurers, library.Reinsurer{Key: key, Name: name})
		treaty := versions.On(civil.Of(s.Now())).TreatyByKey("alder")
		contents.Entries = append(contents.Entries, library.Entry{Key: key, Effective: civil.On(2020, 1, 1), Item: treaty})
	}
	_, err = s.ImportLibrary(t.Context(), app.Operator("test"), &contents, true)
	require.NoError(t, err)
	for _, winner := range contents.Reinsurers {
		n := testdesk.Application(string(winner.Key), 9_999_000)
		n.SendTo = []library.Key{winner.Key}
		n.Agent = strings.Repeat("W", 200)
		s.Open(n).Reply(winner.Key, "T4").InForce()
	}
	pdf := []byte(s.as(s.Maria).get("/reports/for/2026-03/report.pdf").text)

	type box struct{ left, top, right, bottom float64 }
	pages := strings.Split(testkit.Poppler(t, pdf, "pdftotext", "-bbox", "{}", "-"), "<page ")[1:]
	names := 0
	for number, page := range pages {
		var boxes []box
		for _, m := range regexp.MustCompile(`xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*?)<`).FindAllStringSubmatch(page, -1) {
			word := box{amount(t, m[1]), amount(t, m[2]), amount(t, m[3]), amount(t, m[4])}
			require.False(t, slices.ContainsFunc(boxes, func(o box) bool {
				return word.left < o.right-0.5 && o.left < word.right-0.5 && word.top < o.bottom-1.5 && o.top < word.bottom-1.5
			}), "%q overlaps other text on page %d", m[5], number+1)
			boxes = append(boxes, word)
			if strings.HasPrefix(m[5], "No") && len(m[5]) == 4 && m[5] != "None" {
				names++
			}
		}
		only := strconv.Itoa(number + 1)
		picture, err := png.Decode(strings.NewReader(testkit.Poppler(t, pdf, "pdftoppm", "-png", "-r", "72", "-f", only, "-l", only, "{}")))
		require.NoError(t, err)
		for y := range 792 {
			for x := range 612 {
				if red, _, _, _ := picture.At(x, y).RGBA(); red < 0xffff && (x < 42 || x > 570 || y < 42 || y > 764) {
					t.Fatalf("page %d has ink in its margin at %d, %d", number+1, x, y)
				}
			}
		}
	}
	assert.Equal(t, 6*12, names, "each name is whole in the chart and in five tables")
	text := testkit.Poppler(t, pdf, "pdftotext", "-raw", "{}", "-")
	assert.Contains(t, text, fmt.Sprintf("Page %d of %[1]d", len(pages)))
	headings := 0
	for _, heading := range []string{"Figure Definition", "Reinsurer Sent", "Reinsurer Lines", "Reinsurer Cessions"} {
		headings += strings.Count(text, heading)
	}
	assert.Greater(t, headings, 5, "a table that breaks repeats its header")
}

func TestAManagerClosesAMonth(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Maria)
	b.Sees("There is nothing to report yet")
	b.Press("Last month's report")
	b.Sees("No case was opened or moved in February 2026")
	s.Offered("Sam Sample").InForce()
	s.Reach(time.Date(2026, time.April, 2, 9, 0, 0, 0, time.UTC))
	s.signIn(b, s.Maria)
	b.Press("March 2026 is not closed")
	b.Press("Close the month")
	b.Sees("1 policy was placed")
	b.Press("Close March 2026")
	b.Sees("Closed by Maria")
	b.Press("$1,800,000")
	b.Sees("FAC-2026-0001")
	b.Go("/reports/archive")
	b.Fill("Another month", "2026-05")
	b.Press("Show")
	b.Sees("May 2026 has not begun")
}

func BenchmarkReportsAtAHundredThousandCases(b *testing.B) {
	d := testdesk.Empty(b)
	require.NoError(b, demo.Seed(b.Context(), d.App, d.Now()))
	d.Grow(100_000)
	session, err := d.SignInAsSample(b.Context(), access.Manager)
	require.NoError(b, err)
	handler := New(d.App, Options{Log: slog.New(slog.DiscardHandler)}).Handler
	const month = "/reports/for/2026-02" // not closed, so it is worked out each time
	paths := []string{
		"/reports",
		month,
		month + "/report.pdf",
		month + "/report.xlsx",
		month + "/report.csv",
		month + "/elm/bordereau.xlsx",
		"/reports/for/2023-06/report.pdf",
	}
	for _, path := range paths {
		b.Run(path, func(b *testing.B) {
			for b.Loop() {
				request := httptest.NewRequest(http.MethodGet, path, nil)
				response := httptest.NewRecorder()
				request.AddCookie(&http.Cookie{Name: sessionCookie, Value: string(session)})
				handler.ServeHTTP(response, request)
				require.Equal(b, http.StatusOK, response.Code)
			}
		})
	}
}
