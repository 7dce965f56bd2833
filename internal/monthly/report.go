package monthly

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// Format is the version of a frozen report. The first had no Closing.
const Format = 2

// Report is one computation, which every format is drawn from. It names no life. Closing a month stores it as it is.
type Report struct {
	Format     int              `json:"format"`
	Document   *render.Document `json:"document"`
	Bordereaux []Bordereau      `json:"bordereaux"`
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

const exceptionsListed = 1000

// Report works out a period that has begun.
func (b *Books) Report(p Period) (*Report, error) {
	now := b.Act.Today().Month()
	if p.First > now {
		return nil, field.Refuse("", "%s has not begun, so it has no report.", p)
	}
	last := min(p.Last(), now)
	spans := b.spans(p, last)
	charts, trend := b.trends(last)
	breaches, warning := b.breaches(last)
	r := &Report{Format: Format, Bordereaux: b.bordereaux(p.First, last)}
	r.Document = &render.Document{
		Title:    "Facultative placement report, " + p.String(),
		Subtitle: fmt.Sprintf("%s · %s to %s, %s", cmp.Or(b.Act.Settings.Company, "Facdesk"), p.First.First(), min(p.Last().Last(), b.Act.Today()), b.Act.Settings.TimeZone),
		Sections: []render.Section{
			{
				Title: "Summary", Lines: append([]string{verdict(spans[0])}, warning...),
				Tables: []*render.Table{measured("Summary", summaryMeasures, spans)},
			},
			{Title: trend.Title, Charts: charts, Tables: []*render.Table{trend}},
			b.scorecard("Reinsurer scorecard", p.First, last),
			{Title: "Exceptions", Tables: []*render.Table{measured("Exceptions", exceptionMeasures, spans), b.exceptions(spans[0])}},
			{Title: "Open items and exposure", Tables: []*render.Table{
				b.openItems("Open items at the period's end", last), b.exposure(activity.ByAge, "Issue age", last),
				b.exposure(activity.ByRating, "Issue rating", last), b.exposure(activity.ByReinsurer, "Reinsurer", last),
			}},
			{Title: "Not-taken rates", Tables: []*render.Table{
				b.notTaken(activity.ByRating, "Issue rating", p.First, last), b.notTaken(activity.ByAgent, "Agent", p.First, last),
				b.notTaken(activity.ByUnderwriter, "Underwriter", p.First, last),
			}},
			{Title: "Bordereau totals", Tables: []*render.Table{b.bordereauTotals(p.First, last)}},
			{Title: breaches.Title, Tables: []*render.Table{breaches}},
			{Title: "Definitions", Tables: []*render.Table{definitions()}},
		},
	}
	return r, b.err
}

func (b *Books) exceptions(s span) *render.Table {
	q := s.query
	q.Kinds = activity.Exceptions
	table := &render.Table{Name: "Exception list", Title: "Each exception", Columns: []string{"Case", "Exception", "Face"}}
	for _, row := range b.rows(q, exceptionsListed) {
		table.Add(render.Text(row.Ref).To("/cases/"+string(row.Ref)), render.Text(prose.Words(row.Kind)), render.Dollars(row.Face))
	}
	if all := s.of("", q.Kinds...).Count; all > exceptionsListed {
		table.Note = fmt.Sprintf("These are the first %d of %d. Each count above leads to all of its cases.", exceptionsListed, all)
	}
	return table
}

func definitions() *render.Table {
	table := &render.Table{Name: "Definitions", Title: "Definitions", Columns: []string{"Figure", "Definition"}}
	lines := [][2]string{{"Any figure", "An event counts in the month in which it was entered, in the desk's time zone, whatever date it bears. Quarters and years add up their months. " +
		"A dash is a ratio or a mean with nothing to divide by."}}
	for _, m := range slices.Concat(summaryMeasures, exceptionMeasures) {
		lines = append(lines, [2]string{m.name, m.definition})
	}
	for _, line := range slices.Concat(lines, scorecardDefinitions, standingDefinitions, bordereauDefinitions, [][2]string{breachDefinition}) {
		table.Add(render.Text(line[0]), render.Text(line[1]))
	}
	return table
}

// Dashboard is the month so far, and the last twelve.
type Dashboard struct {
	// Headlines have a row for each figure: its name, this month, last month and the year so far.
	Headlines *render.Table
	Document  *render.Document
	// Breaches counts those of retention that are unanswered.
	Breaches render.Cell
}

// Dashboard works out the manager's home page.
func (b *Books) Dashboard() (*Dashboard, error) {
	now := b.Act.Today().Month()
	spans := b.spans(Month(now), now)
	charts, trend := b.trends(now)
	headlines := slices.DeleteFunc(slices.Clone(summaryMeasures), func(m measure) bool {
		return !slices.Contains([]string{"Policies placed", "Face placed", "Expected profit", "Gain over the lowest rating", "Tables saved for customers"}, m.name)
	})
	dashboard := &Dashboard{Headlines: measured("Headlines", headlines, spans), Breaches: b.breachCount(now).count()}
	dashboard.Document = &render.Document{Subtitle: verdict(spans[2]), Sections: []render.Section{
		b.scorecard("Reinsurers over the last twelve months", now-11, now),
		{Title: "Exceptions", Tables: []*render.Table{measured("Exceptions", exceptionMeasures, spans)}},
		{Title: "Open now", Tables: []*render.Table{b.openItems("Open now", now)}},
		{Title: trend.Title, Charts: charts, Tables: []*render.Table{trend}},
		{Title: "Summary", Tables: []*render.Table{measured("Summary", summaryMeasures, spans)}},
	}}
	return dashboard, b.err
}
