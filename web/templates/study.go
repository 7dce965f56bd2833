package templates

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/chart"
)

// ToStudies leads to the list of studies.
var ToStudies = Link{Label: "Studies", URL: "/studies"}

// StudyURL is a study's page, or one below it.
func StudyURL(id int64, below ...string) string {
	return strings.Join(append([]string{fmt.Sprint("/studies/", id)}, below...), "/")
}

func newStudyURL(kind study.Kind) string { return "/studies/new/" + string(kind) }

const (
	mostRowsShown = 300
	mostLines     = 9
)

// firstRows keeps a page light when a grid is large.
func firstRows(whole *render.Table) *render.Table {
	t := *whole
	if len(t.Rows) > mostRowsShown {
		t.Note = fmt.Sprintf("The first %d of %s. The workbook has them all. %s", mostRowsShown, prose.Count(len(t.Rows), "row"), t.Note)
		t.Rows = t.Rows[:mostRowsShown]
	}
	return &t
}

func tallIfLong(t *render.Table) string { return when(len(t.Rows) > 22, "tall", "") }

// heat has a shade for each whole table absorbed.
func heat(cell render.Cell) string {
	return fmt.Sprint("heat-", min(max(0, math.Floor(cell.Number+0.05)), 5))
}

// plotOf draws a section's figures in the units of its cells. It is nil when there are too few for a line.
func plotOf(s *study.Section) *chart.Chart {
	if s.Plot == nil || len(s.Rows) < 2 {
		return nil
	}
	c := &chart.Chart{
		Title: s.Title,
		X:     chart.Axis{Title: s.Columns[0], Format: tickLike(s.Rows[0][0])},
		Y:     chart.Axis{Title: s.Plot.Axis, Log: s.Plot.Log},
	}
	for column := 1; column < len(s.Columns) && len(c.Lines) < mostLines; column++ {
		if len(s.Plot.Columns) > 0 && !slices.Contains(s.Plot.Columns, column) {
			continue
		}
		line := chart.Line{Label: s.Columns[column]}
		for _, row := range s.Rows {
			if row[column] != render.Dash {
				line.Points = append(line.Points, chart.Point{X: row[0].Number, Y: row[column].Number})
				c.Y.Format = tickLike(row[column])
			}
		}
		if line.Points != nil {
			c.Lines = append(c.Lines, line)
		}
	}
	if c.Lines == nil {
		return nil
	}
	return c.Fit()
}

func totalsOf(s *study.Section) *render.Bars {
	totals := &render.Bars{Title: s.Title, OverTime: true}
	for _, column := range s.Plot.Columns {
		totals.Series = append(totals.Series, s.Columns[column])
	}
	for _, row := range s.Rows {
		var values []render.Cell
		for _, column := range s.Plot.Columns {
			values = append(values, row[column])
		}
		totals.Add(row[0].String(), values...)
	}
	return totals
}

// tickLike writes a tick in a cell's unit, with only the decimals that it needs.
func tickLike(cell render.Cell) func(float64) string {
	return func(value float64) string {
		_, fraction, _ := strings.Cut(money.Plain(when(cell.Unit == render.Share(0).Unit, 100*value, value)), ".")
		cell.Number = value
		cell.Decimals = len(fraction)
		return cell.String()
	}
}
