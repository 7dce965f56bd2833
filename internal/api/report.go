package api

import (
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/render"
)

// Month is one that has activity, or is closed.
type Month struct {
	Month    string     `json:"month"`
	ClosedAt *time.Time `json:"closed_at"`
	ClosedBy *string    `json:"closed_by"`
	Hash     *string    `json:"hash"`
}

// MonthOf gives nulls for one that is open.
func MonthOf(s monthly.MonthStatus) Month {
	return Month{Month: s.Month.ISO(), ClosedAt: inUTC(s.ClosedAt), ClosedBy: orNull(s.ClosedBy), Hash: orNull(s.Hash)}
}

// Report is a period's tables.
type Report struct {
	Period string `json:"period"`
	// Final says that no figure in it can move.
	Final  bool    `json:"final"`
	Tables []Table `json:"tables"`
}

// Table has a cell for each column in each row.
type Table struct {
	Name    string   `json:"name"`
	Title   string   `json:"title"`
	Note    string   `json:"note"`
	Columns []string `json:"columns"`
	Rows    [][]Cell `json:"rows"`
	Total   []Cell   `json:"total"`
}

// Cell is text, a number or null.
type Cell render.Cell

// MarshalJSONTo writes it as a spreadsheet would hold it.
func (c Cell) MarshalJSONTo(encoder *jsontext.Encoder) error {
	text, isNumber := render.Cell(c).Value()
	switch {
	case isNumber:
		return encoder.WriteValue(jsontext.Value(text))
	case text == "":
		return encoder.WriteToken(jsontext.Null)
	default:
		return encoder.WriteToken(jsontext.String(text))
	}
}

// ReportOf gives a period's tables.
func ReportOf(period monthly.Period, final bool, tables []*render.Table) Report {
	return Report{Period: period.ISO(), Final: final, Tables: each(tables, reportTableOf)}
}

func reportTableOf(t *render.Table) Table {
	row := func(cells []render.Cell) []Cell { return each(cells, func(c render.Cell) Cell { return Cell(c) }) }
	return Table{Name: t.Name, Title: t.Title, Note: t.Note, Columns: t.Columns, Rows: each(t.Rows, row), Total: row(t.Total)}
}
