package monthly

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// Statement is one reinsurer's for a period. It holds nothing of any other.
type Statement struct {
	Heading
	StatementSummary
	// Lines are all of them, or one page, in the order of the sections and then as they were booked.
	Lines []inforce.Line
}

// statementSection is the title of a part of a statement.
type statementSection string

const (
	newBusiness  statementSection = "New business"
	renewals     statementSection = "Renewals"
	changes      statementSection = "Changes"
	terminations statementSection = "Terminations"
	claims       statementSection = "Claims"
	takenOver    statementSection = "Taken over from another system"
)

var statementSections = []statementSection{newBusiness, renewals, changes, terminations, claims, takenOver}

func sectionOf(kind inforce.Kind) statementSection {
	switch kind {
	case inforce.NewBusiness:
		return newBusiness
	case inforce.Renewal:
		return renewals
	case inforce.Lapse, inforce.Surrender, inforce.Expiry:
		return terminations
	case inforce.Death, inforce.ClaimCosts:
		return claims
	case inforce.TakenOver:
		return takenOver
	}
	return changes
}

// SectionNumber is the place in a statement of the section that lists a kind of line.
func SectionNumber(kind inforce.Kind) int { return slices.Index(statementSections, sectionOf(kind)) }

func (s *Statement) totalIn(section statementSection) LineTotal {
	return s.TotalOf(func(sum LineSum) bool { return sectionOf(sum.Kind) == section })
}

// Title names the reinsurer and the period, since it is at the foot of every page.
func (s *Statement) Title() string { return fmt.Sprintf("Statement for %s, %s", s.Name, s.Period) }

// Subtitle says who it is from, and whether it can still change.
func (s *Statement) Subtitle() string {
	return fmt.Sprintf("%s · Reinsurance ceded, %s to %s · %s", s.company(), s.Period.First.First(), s.Through, s.Status)
}

// Verdict says who owes whom, how much, and by when.
func (s *Statement) Verdict() string {
	total := s.Total()
	net := total.NetCents()
	var owed string
	switch {
	case net == 0 && total.Unpriced > 0:
		return "The amount due is not known yet"
	case net == 0:
		return "Nothing is due"
	case net > 0:
		owed = fmt.Sprintf("%s owes %s %s", s.company(), s.Name, render.Cents(net))
	default:
		owed = fmt.Sprintf("%s owes %s %s", s.Name, s.company(), render.Cents(-net))
	}
	if total.Unpriced > 0 {
		owed += " on the lines that could be priced"
	}
	if s.DueOn == 0 {
		return owed + " for " + s.Period.String()
	}
	return owed + ", due by " + s.DueOn.String()
}

// Incomplete warns of the lines that have no price, or is empty.
func (s *Statement) Incomplete() string {
	unpriced := s.Total().Unpriced
	if unpriced == 0 {
		return ""
	}
	return fmt.Sprintf("The total is incomplete: %s could not be priced. Each is listed with its cause, "+
		"and will be billed in the month in which it can be priced.", prose.Count(unpriced, "line"))
}

// Explanation has the sentences that follow the verdict.
func (s *Statement) Explanation() (lines []string) {
	if len(s.Sums) == 0 {
		return []string{"There was no new business, renewal, change, termination or claim."}
	}
	if s.Period.Months > 1 {
		lines = append(lines, "This adds up the monthly statements, each of which has its own due date. It is not a further bill.")
	}
	if s.DueDatesDiffer {
		lines = append(lines, "The lines are under treaties that allow different times to pay. The date is the earliest.")
	}
	return append(lines, "Amounts are in dollars. What is owed to the reinsurer is positive, "+
		"so allowances, refunds and claims are negative.")
}

// partColumn is one of the parts of a line's net.
type partColumn struct {
	title string
	cents func(inforce.Amounts) int64
	// usual is for the parts that a table of premiums shows even where they are all zero.
	usual bool
}

var partColumns = []partColumn{
	{"Standard premium", func(a inforce.Amounts) int64 { return a.StandardCents }, true},
	{"Table extra", func(a inforce.Amounts) int64 { return a.TableExtraCents }, true},
	{"Flat extra", func(a inforce.Amounts) int64 { return a.FlatExtraCents }, false},
	{"Allowance", func(a inforce.Amounts) int64 { return a.AllowanceCents }, false},
	{"Premium tax", func(a inforce.Amounts) int64 { return a.PremiumTaxCents }, false},
	{"Fee", func(a inforce.Amounts) int64 { return a.FeeCents }, false},
	{"Benefit", func(a inforce.Amounts) int64 { return a.BenefitCents }, false},
	{"Interest", func(a inforce.Amounts) int64 { return a.InterestCents }, false},
	{"Expenses", func(a inforce.Amounts) int64 { return a.ExpensesCents }, false},
}

// columnsFor has the parts that some amounts use, and perhaps the usual ones too.
func columnsFor(amounts []inforce.Amounts, withUsual bool) []partColumn {
	return slices.DeleteFunc(slices.Clone(partColumns), func(column partColumn) bool {
		isUsed := slices.ContainsFunc(amounts, func(a inforce.Amounts) bool { return column.cents(a) != 0 })
		return !isUsed && (!withUsual || !column.usual)
	})
}

func partTitles(columns []partColumn) (titles []string) {
	for _, column := range columns {
		titles = append(titles, column.title)
	}
	return append(titles, "Net due")
}

// totalCell never shows as zero a figure that is missing.
func totalCell(total LineTotal, cents int64) render.Cell {
	if cents == 0 && total.Unpriced > 0 {
		return render.Dash
	}
	return render.Cents(cents)
}

// NetCell is the net, or says that there is none because nothing could be priced.
func (t LineTotal) NetCell() render.Cell {
	if t.NetCents() == 0 && t.Unpriced > 0 {
		return render.Text("Not priced")
	}
	return render.Cents(t.NetCents())
}

func partCells(total LineTotal, columns []partColumn) []render.Cell {
	cells := make([]render.Cell, 0, len(columns)+1)
	for _, column := range columns {
		cells = append(cells, totalCell(total, column.cents(total.Amounts)))
	}
	return append(cells, total.NetCell())
}

func totalLabel(label string, total LineTotal) string {
	if total.Unpriced > 0 {
		return label + " (incomplete)"
	}
	return label
}

// SummaryTable has a row for each section.
func (s *Statement) SummaryTable() *render.Table {
	var used []inforce.Amounts
	for _, sum := range s.Sums {
		used = append(used, sum.Amounts)
	}
	columns := columnsFor(used, true)
	table := newTable("Summary", append([]string{"Section", "Lines"}, partTitles(columns)...)...)
	row := func(label string, total LineTotal) []render.Cell {
		return labelled(totalLabel(label, total), append([]render.Cell{render.Count(total.Lines)}, partCells(total, columns)...))
	}
	for _, section := range statementSections {
		if total := s.totalIn(section); total.Lines > 0 || section != takenOver {
			table.Add(row(string(section), total)...)
		}
	}
	table.Total = row("Total", s.Total())
	return table
}

// SubtotalsTable splits the net by first year and renewal, and by automatic and facultative.
func (s *Statement) SubtotalsTable() *render.Table {
	row := func(label string, includes func(LineSum) bool, cell func(LineTotal) render.Cell) []render.Cell {
		automatic := s.TotalOf(func(sum LineSum) bool { return includes(sum) && sum.Automatic })
		facultative := s.TotalOf(func(sum LineSum) bool { return includes(sum) && !sum.Automatic })
		return labelled(label, []render.Cell{cell(automatic), cell(facultative), cell(s.TotalOf(includes))})
	}
	premiums := func(t LineTotal) render.Cell { return totalCell(t, t.PremiumCents()) }
	benefits := func(t LineTotal) render.Cell { return totalCell(t, t.ClaimCents()) }
	isEnding := func(sum LineSum) bool { return sectionOf(sum.Kind) == claims || sum.Kind == inforce.Surrender }
	table := newTable("Subtotals", "Subtotal", "Automatic", "Facultative", "Both")
	table.Add(row("First-year premiums", func(sum LineSum) bool { return sum.FirstYear }, premiums)...)
	table.Add(row("Renewal premiums", func(sum LineSum) bool { return !sum.FirstYear }, premiums)...)
	table.Add(row("Claims and cash values", isEnding, benefits)...)
	table.Total = row(totalLabel("Net due", s.Total()), func(LineSum) bool { return true }, LineTotal.NetCell)
	return table
}

// ExhibitTable rolls what is in force from opening to closing. Reversals have rows of their own, so that each row's sign is as expected.
func (s *Statement) ExhibitTable() *render.Table {
	table := newTable("Policy exhibit", "Movement", "Cessions", "Amount at risk", "Face ceded")
	row := func(label string, m inforce.Movement) []render.Cell {
		return labelled(label, []render.Cell{render.Count(m.Count), render.Dollars(m.AtRisk), render.Dollars(m.Ceded)})
	}
	table.Add(row("Opening, "+s.Period.First.First().String(), s.Opening)...)
	for _, kind := range inforce.LineKinds {
		for _, reversal := range []bool{false, true} {
			moved := s.TotalOf(func(sum LineSum) bool { return sum.Kind == kind && sum.Reversal == reversal }).Movement
			if moved != (inforce.Movement{}) {
				table.Add(row(movementLabel(kind, reversal), moved)...)
			}
		}
	}
	table.Total = row("Closing, "+s.Through.String(), s.Closing())
	return table
}

func movementLabel(kind inforce.Kind, reversal bool) string {
	if kind == inforce.Renewal {
		return lineTitle(kind, reversal) + ": change in the amount at risk"
	}
	return lineTitle(kind, reversal)
}
