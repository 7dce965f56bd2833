package monthly

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

func lineTitle(kind inforce.Kind, reversal bool) string {
	if reversal {
		return kind.Title() + " reversed"
	}
	return kind.Title()
}

// totalOfLine has missing figures wherever a line had a problem, since the reversal of such a line takes back no price either.
func totalOfLine(l *inforce.Line) LineTotal {
	total := LineTotal{Lines: 1, Amounts: l.Amounts}
	if l.Problem != "" {
		total.Unpriced = 1
	}
	return total
}

func automaticOrFacultative(automatic bool) string {
	if automatic {
		return "Automatic"
	}
	return "Facultative"
}

func formOf(b inforce.Basis) string {
	if b.Form == library.Coinsurance {
		return "Coinsurance"
	}
	return "YRT"
}

// atRiskSource says what the amount at risk was worked out from.
func atRiskSource(b inforce.Basis) string {
	if b.AtRiskFrom == inforce.FromReportedAccount {
		return "Account, " + b.AccountOn.String()
	}
	return prose.Words(b.AtRiskFrom)
}

// remark says all that a line's figures do not.
func remark(l *inforce.Line) string {
	var sentences []string
	add := func(wanted bool, format string, args ...any) {
		if wanted {
			sentences = append(sentences, fmt.Sprintf(format, args...))
		}
	}
	if l.Reversal {
		add(true, "Takes back in full the %s of %s, %s.", l.Kind.Words(), l.On, whyReversed(l))
	} else {
		problem := strings.TrimSuffix(l.Problem, ".")
		add(l.Unpriced() && l.NetCents() == 0, "Not priced: %s.", problem)
		add(l.Unpriced() && l.NetCents() != 0, "Only partly priced: %s.", problem)
		add(l.Basis.Days > 0, "The unearned share is %d of %d days.", l.Basis.Days, l.Basis.YearDays)
		add(l.Basis.TabularCashValue, "The benefit is a share of the product's cash value, since none was reported.")
		sharesValuePaid := l.Kind == inforce.Surrender && l.BenefitCents != 0 && !l.Basis.TabularCashValue
		add(sharesValuePaid, "The benefit is a share of the cash value paid.")
		add(sectionOf(l.Kind) == changes && l.Movement.Count < 0, "The cession ends.")
		add(l.Kind == inforce.Correction, "The name, date of birth, sex, age, number and reference are now as shown.")
		add(l.Kind == inforce.FirstDeath, "One of the two lives has died. The cession goes on.")
	}
	add(l.Identity.FormerNumber != "", "The policy's number was %s.", l.Identity.FormerNumber)
	add(l.Identity.Unmatched(), "Unmatched: an erasure has removed the policy's number.")
	return strings.Join(sentences, " ")
}

func whyReversed(l *inforce.Line) string {
	switch {
	case l.Cause == inforce.Reversal:
		return "since an event was recorded by mistake"
	case l.Cause != "":
		return "because of the " + l.Cause.Words() + " recorded since"
	case l.Problem != "":
		return "which could not be priced when it was listed"
	}
	return "since the policy was not taken, or the terms or values that it was billed on have changed"
}

func policyCell(id int64, who inforce.Identity, b inforce.Basis) render.Cell {
	number := who.PolicyNumber
	if who.Unmatched() {
		number = "Unmatched"
	}
	reference := b.Case
	if who.Reference != "" {
		reference = "Ref. " + who.Reference
	}
	return render.Text(number).Over(reference).To(fmt.Sprint("/policies/", id))
}

// livesCell has each life's name, over its sex, issue age and date of birth.
func livesCell(who inforce.Identity, b inforce.Basis) render.Cell {
	names := []string{who.Name, who.SecondName}
	births := []civil.Date{who.Birth, who.SecondBirth}
	var texts []string
	for i := range min(len(b.Sexes), len(b.IssueAges)) {
		details := fmt.Sprintf("%.1s %d", prose.Words(b.Sexes[i]), b.IssueAges[i])
		if births[i] != 0 {
			details += ", " + births[i].String()
		}
		texts = append(texts, names[i], details)
	}
	if len(texts) == 0 {
		return render.Text(who.Name)
	}
	return render.Text(texts[0]).Over(texts[1:]...)
}

var readingColumns = []string{"Policy", "Life, issue age and birth", "Line", "Your rating", "Ceded", "At risk, and from what"}

func readingCells(l *inforce.Line) []render.Cell {
	return []render.Cell{
		policyCell(l.PolicyID, l.Identity, l.Basis), livesCell(l.Identity, l.Basis),
		render.Text(lineTitle(l.Kind, l.Reversal)).Over(fmt.Sprintf("%s, year %d", l.On, l.Year)),
		render.Text(l.Basis.Rating.String()).Over(automaticOrFacultative(l.Automatic) + " " + formOf(l.Basis)),
		render.Dollars(l.Basis.Ceded), render.Dollars(l.Basis.AtRisk).Over(atRiskSource(l.Basis)),
	}
}

// SectionTables lays the lines in hand out to be read, with a table for each section. A total is of the whole section.
func (s *Statement) SectionTables() (tables []*render.Table) {
	for _, section := range statementSections {
		total := s.totalIn(section)
		used := []inforce.Amounts{total.Amounts}
		var lines []*inforce.Line
		for i := range s.Lines {
			if line := &s.Lines[i]; sectionOf(line.Kind) == section {
				lines = append(lines, line)
				used = append(used, line.Amounts)
			}
		}
		if len(lines) == 0 {
			continue
		}
		columns := columnsFor(used, section != claims && section != takenOver)
		table := newTable(string(section), slices.Concat(readingColumns, partTitles(columns))...)
		for _, line := range lines {
			table.Add(append(readingCells(line), partCells(totalOfLine(line), columns)...)...)
			table.Remarks = append(table.Remarks, remark(line))
		}
		table.Total = make([]render.Cell, len(readingColumns))
		table.Total[0] = render.Text("Total")
		table.Total[1] = render.Text(totalLabel(prose.Count(total.Lines, "line"), total))
		table.Total = append(table.Total, partCells(total, columns)...)
		tables = append(tables, table)
	}
	return tables
}

// cessionColumns say in a workbook or CSV which cession a row is about.
var cessionColumns = []string{
	"Policy", "Your reference", "Case",
	"Life", "Date of birth", "Sex", "Issue age", "Second life", "Second date of birth", "Second sex", "Second issue age",
	"Product", "Policy date", "Policy year", "Basis", "Reinsurance", "Your rating", "Face", "Ceded", "Amount at risk", "At risk from",
}

func cessionCells(who inforce.Identity, b inforce.Basis, automatic bool, year int) []render.Cell {
	life := func(index int, name string, birth civil.Date) []render.Cell {
		if index >= min(len(b.Sexes), len(b.IssueAges)) {
			return make([]render.Cell, 4)
		}
		sex := prose.Words(b.Sexes[index])
		return []render.Cell{render.Text(name), render.Date(birth), render.Text(sex), render.Count(b.IssueAges[index])}
	}
	numbers := []render.Cell{render.Text(who.PolicyNumber), render.Text(who.Reference), render.Text(b.Case)}
	return slices.Concat(numbers, life(0, who.Name, who.Birth), life(1, who.SecondName, who.SecondBirth), []render.Cell{
		render.Text(b.Product), render.Date(b.PolicyDate), render.Count(year),
		render.Text(automaticOrFacultative(automatic)), render.Text(formOf(b)), render.Text(b.Rating.String()),
		render.Dollars(b.Face), render.Dollars(b.Ceded), render.Dollars(b.AtRisk), render.Text(atRiskSource(b)),
	})
}
