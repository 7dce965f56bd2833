package render

import (
	"slices"
	"time"
)

// Document is something to read: a page draws it, and so does the PDF.
type Document struct {
	Title    string    `json:"title"`
	Subtitle string    `json:"subtitle"`
	Sections []Section `json:"sections"`
	// Landscape turns a PDF's pages, for wide tables.
	Landscape bool `json:"landscape,omitzero"`
}

// Section has its parts in this order.
type Section struct {
	Title  string   `json:"title"`
	Lines  []string `json:"lines,omitempty"`
	Points []string `json:"points,omitempty"`
	Charts []*Bars  `json:"charts,omitempty"`
	Tables []*Table `json:"tables,omitempty"`
}

// SectionOf has some tables, under the title of the first.
func SectionOf(tables ...*Table) Section { return Section{Title: tables[0].Title, Tables: tables} }

// NeedsTitle says whether one of the section's tables needs its own, as it does unless it has the section's right above it.
func (s Section) NeedsTitle(table int) bool {
	return s.Tables[table].Title != s.Title || table > 0 || len(s.Charts) > 0
}

// Bars is a chart of one or two series, with a row of bars for each label.
type Bars struct {
	Title  string   `json:"title"`
	Series []string `json:"series"`
	Rows   []BarRow `json:"rows"`
	// OverTime draws the rows as columns, from left to right. Their labels are then like "Mar 2026".
	OverTime bool `json:"-"`
}

// BarRow has a value for each series.
type BarRow struct {
	Label  string `json:"label"`
	Values []Cell `json:"values"`
}

// Add appends a row.
func (b *Bars) Add(label string, values ...Cell) {
	b.Rows = append(b.Rows, BarRow{Label: label, Values: values})
}

// Span is the range of the values, which always has zero in it.
func (b *Bars) Span() (low, high float64) {
	for _, row := range b.Rows {
		for _, value := range row.Values {
			low = min(low, value.Number)
			high = max(high, value.Number)
		}
	}
	if low == high {
		high = 1
	}
	return low, high
}

// Tables lists every table in the document.
func (d *Document) Tables() (tables []*Table) {
	for _, section := range d.Sections {
		tables = append(tables, section.Tables...)
	}
	return tables
}

// As writes the document as pdf, xlsx or csv. The last two start with its title and sentences.
func (d *Document) As(format string, made time.Time) ([]byte, error) {
	if format == "pdf" {
		return PDF(d, made)
	}
	about := &Table{Name: "About", Title: "About", Columns: []string{d.Title}, Rows: [][]Cell{{Text(d.Subtitle)}}}
	for _, section := range d.Sections {
		for _, line := range slices.Concat(section.Lines, section.Points) {
			about.Add(Text(line))
		}
	}
	tables := append([]*Table{about}, d.Tables()...)
	if format == "xlsx" {
		return XLSX(tables...)
	}
	return CSV(tables...)
}
