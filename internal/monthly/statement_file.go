package monthly

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// The most lines or cessions in a file. A PDF of more has the totals alone, and the other formats refuse.
const (
	maxRowsInPDF = 5000
	maxRowsInCSV = 1_000_000
	maxRows      = 200_000
)

// CheckSize refuses a workbook, CSV or JSON that would have too many rows.
func CheckSize(format string, rows int) error {
	most := maxRows
	instead := "CSV, which holds more"
	if format == "csv" {
		most = maxRowsInCSV
		instead = "one reinsurer and one month"
	}
	if format != "pdf" && rows > most {
		return field.Refuse("", "That is %s, and the limit for %s is %s. Ask for %s.",
			prose.Count(rows, "row"), strings.ToUpper(format), render.Count(most), instead)
	}
	return nil
}

// As writes the statement as pdf, xlsx or csv, from all its lines. Only a PDF holds them in memory.
func (s *Statement) As(format string, lines iter.Seq[inforce.Line]) ([]byte, error) {
	if err := CheckSize(format, s.Total().Lines); err != nil {
		return nil, err
	}
	verdict := render.Section{Title: s.Verdict(), Lines: s.Explanation()}
	if warning := s.Incomplete(); warning != "" {
		verdict.Lines = slices.Insert(verdict.Lines, 0, warning)
	}
	if format == "pdf" {
		return render.PDF(s.printed(verdict, lines), s.Made)
	}
	verdict.Lines = slices.Insert(verdict.Lines, 0, verdict.Title+".")
	verdict.Tables = []*render.Table{s.SummaryTable(), s.SubtotalsTable(), s.ExhibitTable(), s.linesTable(lines)}
	document := render.Document{Title: s.Title(), Subtitle: s.Subtitle(), Sections: []render.Section{verdict}}
	return document.As(format, s.Made)
}

func (s *Statement) printed(verdict render.Section, lines iter.Seq[inforce.Line]) *render.Document {
	count := s.Total().Lines
	if count > maxRowsInPDF {
		verdict.Lines = append(verdict.Lines, fmt.Sprintf("The %s are too many to print. They are in this statement's workbook or CSV.",
			prose.Count(count, "line")))
	} else {
		s.Lines = slices.Collect(lines)
	}
	if count > 0 {
		verdict.Tables = []*render.Table{s.SummaryTable(), s.SubtotalsTable()}
	}
	sections := []render.Section{verdict, render.SectionOf(s.ExhibitTable())}
	for _, table := range s.SectionTables() {
		sections = append(sections, render.SectionOf(table))
	}
	return &render.Document{Title: s.Title(), Subtitle: s.Subtitle(), Sections: sections, Landscape: true}
}

// linesTable has every column on every statement, so that a program can read any month's.
func (s *Statement) linesTable(lines iter.Seq[inforce.Line]) *render.Table {
	details := slices.Concat([]string{"Section", "Line", "Date", "Booked in"}, cessionColumns)
	table := newTable("Lines",
		slices.Concat(details, partTitles(partColumns), []string{"Change in cessions", "Change in amount at risk", "Remark"})...)
	figures := func(total LineTotal, moved inforce.Movement, remark string) []render.Cell {
		return append(partCells(total, partColumns), render.Count(moved.Count), render.Dollars(moved.AtRisk), render.Text(remark))
	}
	total := s.Total()
	table.Stream = streamOf(total.Lines, lines, func(l inforce.Line) []render.Cell {
		what := []render.Cell{
			render.Text(sectionOf(l.Kind)), render.Text(lineTitle(l.Kind, l.Reversal)), render.Date(l.On), render.Text(l.Month.ISO()),
		}
		return slices.Concat(what, cessionCells(l.Identity, l.Basis, l.Automatic, l.Year), figures(totalOfLine(&l), l.Movement, remark(&l)))
	})
	blanks := make([]render.Cell, len(details)-1)
	table.Total = labelled(totalLabel("Total", total), slices.Concat(blanks, figures(total, total.Movement, "")))
	return table
}

func streamOf[T any](count int, items iter.Seq[T], row func(T) []render.Cell) *render.Stream {
	return &render.Stream{Count: count, Rows: func(yield func([]render.Cell) bool) {
		for item := range items {
			if !yield(row(item)) {
				return
			}
		}
	}}
}
