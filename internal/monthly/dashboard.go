package monthly

import (
	"slices"

	"github.com/facdesk/facdesk/internal/render"
)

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
	yearSoFar := spans[len(spans)-1]
	headlines := slices.DeleteFunc(slices.Clone(summaryMeasures), func(m measure) bool { return !m.headline })
	dashboard := &Dashboard{Headlines: measured("Headlines", headlines, spans), Breaches: b.breachCount(now).count()}
	dashboard.Document = &render.Document{Subtitle: verdict(yearSoFar), Sections: []render.Section{
		b.scorecard("Reinsurers over the last twelve months", twelveMonthsTo(now), now),
		render.SectionOf(measured(exceptionsTable, exceptionMeasures, spans)),
		render.SectionOf(b.openItems("Open now", now)),
		b.trend(now),
		render.SectionOf(measured(summaryTable, summaryMeasures, spans)),
	}}
	dashboard.Document.Sections = append(dashboard.Document.Sections, b.automaticBusiness(spans, now)...)
	return dashboard, b.err
}
