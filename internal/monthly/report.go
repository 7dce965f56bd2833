package monthly

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/render"
)

// Format is the version of a frozen report. The first had no Closing.
const Format = 4

// formatWithPlans is the first whose bordereaux have the columns for plans, forms of reinsurance and a second life.
const formatWithPlans = 3

// formatWithStatements is the first that has the statements' summaries.
const formatWithStatements = 4

// Report is one computation, which every format is drawn from. It names no life. Closing a month stores it as it is.
type Report struct {
	Format     int                `json:"format"`
	Document   *render.Document   `json:"document"`
	Bordereaux []Bordereau        `json:"bordereaux"`
	Statements []StatementSummary `json:"statements,omitempty"`
	// Closing is nil unless the report is of a closed month.
	Closing *Closing `json:"closing,omitzero"`
}

// ShowStatus says under the title, in every format, whether the figures can still move.
func (r *Report) ShowStatus(status string) { r.Document.Subtitle += " · " + status }

// As writes the report as pdf, xlsx or csv. A closed month's file is dated at its close, and not now.
func (r *Report) As(format string, now time.Time) ([]byte, error) {
	if r.Closing != nil {
		return r.Document.As(format, r.Closing.At)
	}
	return r.Document.As(format, now)
}

// Programs find a table by its name, so names are fixed. These are the ones that code looks for.
const (
	summaryTable         = "Summary"
	trendTable           = "Trend"
	exceptionsTable      = "Exceptions"
	bordereauTotalsTable = "Bordereau totals"
	breachesTable        = "Retention breaches"
)

// SectionsToCheck are those that a manager answers for in closing the month.
func (r *Report) SectionsToCheck() (sections []render.Section) {
	isChecked := func(table *render.Table) bool {
		checked := []string{summaryTable, exceptionsTable, bordereauTotalsTable, breachesTable, statementTotalsTable}
		return slices.Contains(checked, table.Name)
	}
	for _, section := range r.Document.Sections {
		if slices.ContainsFunc(section.Tables, isChecked) {
			sections = append(sections, section)
		}
	}
	return sections
}

// maxListed bounds the cases that a report lists in one table.
const maxListed = 1000

// newTable has its name for a title.
func newTable(name string, columns ...string) *render.Table {
	return &render.Table{Name: name, Title: name, Columns: columns}
}

// Report works out a period that has begun.
func (b *Books) Report(p Period) (*Report, error) {
	now := b.Act.Today().Month()
	if p.First > now {
		return nil, field.Refuse("", "%s has not begun, so it has no report.", p)
	}
	last := min(p.Last(), now)
	spans := b.spans(p, last)
	breaches, warning := b.breaches(last)
	summary := render.SectionOf(measured(summaryTable, summaryMeasures, spans))
	summary.Lines = append([]string{verdict(spans[0])}, warning...)
	summary.Points = gainOf(b.outcomes(p.First, last).byPrice).points()

	document := &render.Document{Title: "Facultative placement report, " + p.String(), Subtitle: b.subtitle(p)}
	document.Sections = []render.Section{
		summary,
		b.trend(last),
		b.scorecard("Reinsurer scorecard", p.First, last),
		render.SectionOf(measured(exceptionsTable, exceptionMeasures, spans), b.exceptionList(spans[0])),
		b.openItemsAndExposure(last),
		b.notTakenRates(p.First, last),
		render.SectionOf(b.bordereauTotals(p.First, last)),
		render.SectionOf(breaches),
	}
	automatic := b.automaticBusiness(spans, last)
	document.Sections = slices.Concat(document.Sections, automatic, b.impairmentSections(last))
	document.Sections = append(document.Sections, render.SectionOf(definitions(len(automatic) > 0)))
	bordereaux := b.bordereaux(p.First, last)
	return &Report{Format: Format, Document: document, Bordereaux: bordereaux}, b.err
}

func (b *Books) subtitle(p Period) string {
	settings := b.Act.Settings
	lastDay := min(p.Last().Last(), b.Act.Today())
	return fmt.Sprintf("%s · %s to %s, %s", cmp.Or(settings.Company, "Facdesk"), p.First.First(), lastDay, settings.TimeZone)
}

// definition says what a figure counts. Each is written beside the code that works the figure out.
type definition struct{ name, text string }

func definitions(withAutomatic bool) *render.Table {
	all := []definition{{"Any figure",
		"An event counts in the month in which it was entered, in the desk's time zone, whatever date it bears. " +
			"Quarters and years add up their months. A dash is a ratio or a mean with nothing to divide by."}}
	for _, m := range slices.Concat(summaryMeasures, exceptionMeasures) {
		all = append(all, m.definition)
	}
	all = append(all, scorecardDefinitions...)
	all = append(all, exposureDefinitions...)
	all = append(all, notTakenDefinition)
	all = append(all, bordereauDefinitions...)
	all = append(all, breachDefinition)
	if withAutomatic {
		for _, m := range automaticMeasures {
			all = append(all, m.definition)
		}
	}

	table := newTable("Definitions", "Figure", "Definition")
	for _, d := range all {
		table.Add(render.Text(d.name), render.Text(d.text))
	}
	return table
}
