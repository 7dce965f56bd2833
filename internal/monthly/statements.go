package monthly

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// Statements is a period's, without their lines.
type Statements struct {
	Heading
	Summaries []StatementSummary
	// Predates says that the month was closed by a release that kept no statements.
	Predates bool
}

// Heading is what stands over each of a period's statements and lists. That of a closed month never changes.
type Heading struct {
	Period  Period
	Company string
	// Through is the period's last day, or today if that is sooner.
	Through civil.Date
	// Status says in words whether the figures can still move, and Final that they cannot.
	Status string
	Final  bool
	// Made dates a PDF.
	Made time.Time
}

func (h Heading) company() string { return cmp.Or(h.Company, "The ceding company") }

// FrozenStatements takes those of a closed month from its report.
func FrozenStatements(month civil.Month, r *Report, hash string) *Statements {
	heading := Heading{
		Period: Month(month), Company: r.Closing.Company, Through: month.Last(),
		Status: r.Closing.Status(hash), Final: true, Made: r.Closing.At,
	}
	return &Statements{Heading: heading, Summaries: r.Statements, Predates: r.Format < formatWithStatements}
}

// WithBusiness leaves out the reinsurers that have no line, and nothing in force.
func (s *Statements) WithBusiness() []StatementSummary { return withBusiness(s.Summaries) }

func withBusiness(all []StatementSummary) []StatementSummary {
	return slices.DeleteFunc(slices.Clone(all), func(s StatementSummary) bool { return !s.HasBusiness() })
}

func (s *Statements) refuseIfPredates() error {
	if s.Predates {
		return field.Refuse("", "%s was closed before the desk kept statements. Its bordereaux have its new business.", s.Period)
	}
	return nil
}

// Of is one reinsurer's statement, as yet without its lines.
func (s *Statements) Of(reinsurer library.Key) (*Statement, error) {
	if err := s.refuseIfPredates(); err != nil {
		return nil, err
	}
	i := slices.IndexFunc(s.Summaries, func(summary StatementSummary) bool { return summary.Reinsurer == reinsurer })
	if i < 0 {
		return nil, field.Refuse("reinsurer", "%s has no statement for the key %.80q", s.Period, reinsurer)
	}
	return &Statement{Heading: s.Heading, StatementSummary: s.Summaries[i]}, nil
}

// StatementsLink is the page of a period's statements.
func StatementsLink(p Period) string { return "/statements/" + p.ISO() }

// StatementLink is the page of one.
func StatementLink(p Period, reinsurer library.Key) string {
	return StatementsLink(p) + "/" + string(reinsurer)
}

const statementTotalsTable = "Statement totals"

// AddStatements gives the report its statements' summaries, and a section of their totals if there is any business.
func (r *Report) AddStatements(p Period, summaries []StatementSummary) {
	r.Statements = summaries
	summaries = withBusiness(summaries)
	if len(summaries) == 0 {
		return
	}
	table := newTable(statementTotalsTable,
		"Reinsurer", "Lines", "Not priced", "Premiums", "Claims and cash values", "Net due", "Cessions in force", "Amount at risk")
	table.Note = "What is owed to a reinsurer is positive. Premiums are net of allowances, premium tax and refunds. They include " +
		"the first-year premiums that the bordereaux show before tax. Cessions and amounts at risk are at the period's end. " +
		"They include imported cessions, which the scorecard and the exposure leave out."
	var all StatementSummary
	for _, s := range summaries {
		name := render.Text(s.Name).To(StatementLink(p, s.Reinsurer))
		table.Add(append([]render.Cell{name}, statementTotalCells(s)...)...)
		all.Opening = all.Opening.Plus(s.Opening)
		all.Sums = append(all.Sums, s.Sums...)
	}
	table.Total = labelled("All", statementTotalCells(all))
	section := render.SectionOf(table)
	if unpriced := all.Total().Unpriced; unpriced > 0 {
		section.Lines = []string{fmt.Sprintf("These totals are incomplete: %s could not be priced.", prose.Count(unpriced, "line"))}
	}
	r.Document.Sections = slices.Insert(r.Document.Sections, len(r.Document.Sections)-1, section) // the definitions stay last
}

func statementTotalCells(s StatementSummary) []render.Cell {
	total := s.Total()
	closing := s.Closing()
	return []render.Cell{
		render.Count(total.Lines), render.Count(total.Unpriced),
		totalCell(total, total.PremiumCents()), render.Cents(total.ClaimCents()), total.NetCell(),
		render.Count(closing.Count), render.Dollars(closing.AtRisk),
	}
}

// BillingGaps is what is missing from the statements up to some day, as the desk stands now.
type BillingGaps struct {
	// Each counts policies: with a line that still has no price, with a bill that is due and not raised, and with no first month.
	Unpriced, Unraised, Waiting int
}
