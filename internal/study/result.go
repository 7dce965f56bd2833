package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/render"
)

// Result is what a study found. It is stored, so it reads the same whatever later happens to the library.
type Result struct {
	// Conclusion is sentences, of which the first entry stands alone.
	Conclusion []string   `json:"conclusion"`
	Measures   []Measure  `json:"measures"`
	Sections   []*Section `json:"sections"`
	Unpriced   []Unpriced `json:"unpriced"`
	// Method is the one that a study of methods advises, if any.
	Method      placement.Method `json:"method,omitzero"`
	LibraryDate civil.Date       `json:"library_date,omitzero"`
	Versions    []library.Ref    `json:"versions"`
}

// Measure is a headline figure, by which two studies are compared.
type Measure struct {
	Name  string      `json:"name"`
	Value render.Cell `json:"value"`
}

// Unpriced is a part of a study that was left out.
type Unpriced struct {
	What   string `json:"what"`
	Reason string `json:"reason"`
}

// Section is a table, and how a page presents it.
type Section struct {
	render.Table
	Plot *Plot `json:"plot,omitzero"`
	// HeatFrom, if set, is the first of the columns of tables absorbed, which are shaded.
	HeatFrom int `json:"heat_from,omitzero"`
	// Detail starts closed.
	Detail bool `json:"detail,omitzero"`
}

// Plot draws some of a table's columns against its first. With none named, it draws them all.
type Plot struct {
	Axis    string `json:"axis"`
	Columns []int  `json:"columns,omitempty"`
	Log     bool   `json:"log,omitzero"`
	// Totals marks figures that are each a period's total. A line between them would suggest a trend, so they are drawn as columns.
	Totals bool `json:"totals,omitzero"`
}

func (r *Result) say(format string, args ...any) {
	r.Conclusion = append(r.Conclusion, fmt.Sprintf(format, args...))
}

func (r *Result) measure(name string, value render.Cell) {
	r.Measures = append(r.Measures, Measure{name, value})
}

func (r *Result) section(name, title string, columns ...string) *Section {
	s := &Section{Table: render.Table{Name: name, Title: title, Columns: columns}}
	r.Sections = append(r.Sections, s)
	return s
}

// plot adds a chart to a section, and closes its table.
func (s *Section) plot(p Plot) {
	s.Plot = &p
	s.Detail = true
}

func (r *Result) leaveOut(what string, reason error) {
	r.Unpriced = append(r.Unpriced, Unpriced{What: what, Reason: reason.Error()})
}

func (r *Result) use(versions []library.Ref) {
	for _, ref := range versions {
		if !slices.Contains(r.Versions, ref) {
			r.Versions = append(r.Versions, ref)
		}
	}
}

// UnpricedTable lists what was left out.
func (r *Result) UnpricedTable() *render.Table {
	t := &render.Table{Name: "Not priced", Title: "What could not be priced", Columns: []string{"Case", "Reason"}}
	for _, u := range r.Unpriced {
		t.Add(render.Text(u.What), render.Text(u.Reason))
	}
	return t
}

// Tables is the whole result, for a workbook.
func (r *Result) Tables() []*render.Table {
	summary := &render.Table{Name: "Conclusion", Title: "Conclusion", Columns: []string{"Finding", "Figure"}}
	for _, sentence := range r.Conclusion {
		summary.Add(render.Text(sentence), render.Cell{})
	}
	for _, m := range r.Measures {
		summary.Add(render.Text(m.Name), m.Value)
	}
	tables := []*render.Table{summary}
	for _, s := range r.Sections {
		t := s.Table
		t.Note = strings.TrimSpace(t.Title + ". " + t.Note) // a tab is too short to say what the figures are
		tables = append(tables, &t)
	}
	if len(r.Unpriced) > 0 {
		tables = append(tables, r.UnpricedTable())
	}
	if len(r.Versions) > 0 {
		versions := &render.Table{
			Name:    "Library versions",
			Columns: []string{"Item", "Kind", "Version", "Hash"},
			Note:    "The library on " + r.LibraryDate.String() + ".",
		}
		for _, v := range r.Versions {
			versions.Add(render.Text(v.Name), render.Text(v.Kind.Title()), render.Count(v.Number), render.Text(v.Hash))
		}
		tables = append(tables, versions)
	}
	return tables
}

// SideBySide sets two results' measures together. One that either lacks has a dash.
func SideBySide(a, b *Study) *render.Table {
	t := &render.Table{Title: "Figures", Columns: []string{"Measure", fmt.Sprint("Study ", a.ID), fmt.Sprint("Study ", b.ID), "Change"}}
	find := func(r *Result, name string) render.Cell {
		if i := slices.IndexFunc(r.Measures, func(m Measure) bool { return m.Name == name }); i >= 0 {
			return r.Measures[i].Value
		}
		return render.Dash
	}
	listed := map[string]bool{}
	for _, m := range slices.Concat(a.Result.Measures, b.Result.Measures) {
		if listed[m.Name] {
			continue
		}
		listed[m.Name] = true
		first := find(a.Result, m.Name)
		second := find(b.Result, m.Name)
		change := render.Dash
		if first.Unit == second.Unit && first.Text == "" {
			change = second
			change.Number -= first.Number
		}
		t.Add(render.Text(m.Name), first, second, change)
	}
	return t
}

// byYear fills a section from lists that run by year, after a first column that counts from a number.
func (s *Section) byYear(from, decimals int, columns ...[]float64) {
	years := 0
	for _, column := range columns {
		years = max(years, len(column))
	}
	for t := range years {
		row := []render.Cell{render.Count(from + t)}
		for _, column := range columns {
			cell := render.Dash
			if t < len(column) {
				cell = render.Number(column[t], decimals)
			}
			row = append(row, cell)
		}
		s.Add(row...)
	}
}
