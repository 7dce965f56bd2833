package monthly

import (
	"fmt"
	"iter"
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// ListedCession is one in force, as the statements so far have left it.
type ListedCession struct {
	PolicyID int64
	inforce.CessionKey
	Year     int
	Basis    inforce.Basis
	Identity inforce.Identity
}

// CessionList is the cessions in force at a period's end. It adds up the same lines as the policy exhibit, and so agrees with it.
type CessionList struct {
	Heading
	// Reinsurer is empty for a list of them all.
	Reinsurer library.Key
	Total     inforce.Movement
	// Cessions are all of them, or one page, by reinsurer and then in the order in which the policies came to the desk.
	Cessions   []ListedCession
	reinsurers []StatementSummary
}

// InForce starts the list of one reinsurer's cessions, or with no key of everyone's.
func (s *Statements) InForce(reinsurer library.Key) (*CessionList, error) {
	list := &CessionList{Heading: s.Heading, Reinsurer: reinsurer, reinsurers: s.Summaries}
	if reinsurer != "" {
		statement, err := s.Of(reinsurer)
		if err != nil {
			return nil, err
		}
		list.reinsurers = []StatementSummary{statement.StatementSummary}
	}
	for _, summary := range list.reinsurers {
		list.Total = list.Total.Plus(summary.Closing())
	}
	return list, s.refuseIfPredates()
}

// NameOf is a reinsurer's, as the period's statements have it.
func (c *CessionList) NameOf(reinsurer library.Key) string {
	if i := slices.IndexFunc(c.reinsurers, func(s StatementSummary) bool { return s.Reinsurer == reinsurer }); i >= 0 {
		return c.reinsurers[i].Name
	}
	return string(reinsurer)
}

// Title says whose they are, and when.
func (c *CessionList) Title() string {
	if c.Reinsurer == "" {
		return "Cessions in force at the end of " + c.Through.String()
	}
	return fmt.Sprintf("Cessions in force with %s at the end of %s", c.NameOf(c.Reinsurer), c.Through)
}

// Subtitle says who it is from, and whether it can still change.
func (c *CessionList) Subtitle() string { return c.company() + " · " + c.Status }

// Verdict gives the totals.
func (c *CessionList) Verdict() string {
	return fmt.Sprintf("%s, with %s ceded and %s at risk.", prose.Count(c.Total.Count, "cession"), c.Total.Ceded, c.Total.AtRisk)
}

// Table lays the cessions in hand out to be read.
func (c *CessionList) Table() *render.Table {
	table := newTable("Cessions in force",
		"Policy", "Life, issue age and birth", "Product and policy date", "Reinsurer", "Its rating", "Ceded", "At risk, and from what")
	for _, cession := range c.Cessions {
		b := cession.Basis
		terms := fmt.Sprintf("%s %s, year %d", automaticOrFacultative(cession.Automatic), formOf(b), cession.Year)
		table.Add(policyCell(cession.PolicyID, cession.Identity, b), livesCell(cession.Identity, b),
			render.Text(b.Product).Over(b.PolicyDate.String()), render.Text(c.NameOf(cession.Reinsurer)).Over(terms),
			render.Text(b.Rating.String()), render.Dollars(b.Ceded), render.Dollars(b.AtRisk).Over(atRiskSource(b)))
	}
	return table
}

// As writes the list as xlsx or csv, from all its cessions. The CSV is the cessions alone with their total, so that a program can read it.
func (c *CessionList) As(format string, cessions iter.Seq[ListedCession]) ([]byte, error) {
	if err := CheckSize(format, c.Total.Count); err != nil {
		return nil, err
	}
	table := newTable("Cessions in force", append([]string{"Reinsurer"}, cessionColumns...)...)
	table.Stream = streamOf(c.Total.Count, cessions, func(cession ListedCession) []render.Cell {
		return labelled(c.NameOf(cession.Reinsurer), cessionCells(cession.Identity, cession.Basis, cession.Automatic, cession.Year))
	})
	table.Total = make([]render.Cell, len(table.Columns))
	table.Total[0] = render.Text("Total")
	table.Total[slices.Index(table.Columns, "Ceded")] = render.Dollars(c.Total.Ceded)
	table.Total[slices.Index(table.Columns, "Amount at risk")] = render.Dollars(c.Total.AtRisk)
	if format == "csv" {
		return render.CSV(table)
	}
	section := render.Section{Lines: []string{c.Verdict()}, Tables: []*render.Table{table}}
	document := render.Document{Title: c.Title(), Subtitle: c.Subtitle(), Sections: []render.Section{section}}
	return document.As("xlsx", c.Made)
}
