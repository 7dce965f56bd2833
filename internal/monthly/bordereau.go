package monthly

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/activity"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/report"
)

var bordereauDefinitions = [][2]string{
	{"Bordereau lines", "A line for each cession when its policy is marked in force. A policy later not taken has a reversing line. " +
		"A correction to its terms, number, issue date, name, date of birth or reference has a reversing line and a corrected one."},
	{"First-year premium", "The first year's rate on the amount at risk ceded, plus flat extras on the face ceded, plus the cession fee, on the rates decided on. Premium tax is left out."},
	{"Net due", "The first-year premium less the allowance on flat extras."},
}

// Bordereau is one reinsurer's new business. A line's identity is not stored with it, so that it can be erased.
type Bordereau struct {
	Reinsurer library.Key       `json:"reinsurer"`
	Name      string            `json:"name"`
	Lines     []activity.Booked `json:"lines"`
}

// bordereaux has one for every reinsurer, since a month with nothing to report is a statement too.
func (b *Books) bordereaux(from, to civil.Month) (all []Bordereau) {
	lines := b.rows(activity.Query{Kinds: activity.Bordereau, From: from, To: to}, 0)
	for _, reinsurer := range b.Reinsurers {
		own := slices.DeleteFunc(slices.Clone(lines), func(line activity.Booked) bool { return line.Reinsurer != reinsurer.Key })
		all = append(all, Bordereau{reinsurer.Key, reinsurer.Name, own})
	}
	return all
}

func billed(a activity.Amounts) []report.Cell {
	return []report.Cell{report.Dollars(a.Ceded), report.Cents(a.AtRiskCents), report.Cents(a.PremiumCents), report.Cents(a.AllowanceCents), report.Cents(a.PremiumCents - a.AllowanceCents)}
}

var billedColumns = []string{"Ceded", "Amount at risk", "First-year premium", "Allowance", "Net due"}

func (b *Books) bordereauTotals(from, to civil.Month) *report.Table {
	lines := b.sums(activity.Query{Kinds: activity.Bordereau, From: from, To: to, By: activity.ByReinsurer})
	table := &report.Table{Name: "Bordereau totals", Title: "Bordereau totals", Columns: append([]string{"Reinsurer", "Lines"}, billedColumns...)}
	row := func(label, key string) []report.Cell {
		f := lines.of(key, activity.Bordereau...)
		cells := []report.Cell{report.Text(label), f.count()}
		for _, cell := range billed(f.Amounts) {
			cells = append(cells, cell.To(f.link))
		}
		return cells
	}
	for _, part := range lines.parts() {
		table.Add(row(part.Label, part.Key)...)
	}
	table.Total = row("All", "")
	return table
}

// Statement is a bordereau as its reinsurer gets it.
type Statement struct {
	Bordereau
	Company string
	Period  Period
}

// Tables gives the lines with their totals, and the control totals.
func (b *Statement) Tables() []*report.Table {
	lines := &report.Table{Name: "Bordereau", Title: "New business", Columns: append([]string{
		"Case", "Line", "Life", "Date of birth", "Sex", "Issue age", "Policy", "Your reference", "Product", "Class", "Applied", "Accepted", "Policy date", "Issued",
		"Issued at", "Your rating (%)", "Flat extra per 1,000", "Flat extra term", "Face", "Kept",
	}, billedColumns...)}
	var sum activity.Amounts
	reversals := 0
	for _, line := range b.Lines {
		who, terms := cmp.Or(line.Identity, &activity.ErasedIdentity), line.Policy
		what := map[activity.Kind]string{activity.Ceded: "New", activity.Unceded: "Reversal: not taken", activity.Unbooked: "Reversal: to correct", activity.Rebooked: "Corrected"}
		lines.Add(append([]report.Cell{
			report.Text(line.Ref), report.Text(what[line.Kind]), report.Text(who.Name), report.Date(who.Birth), report.Text(library.Words(terms.Sex)), report.Count(line.Age),
			report.Text(who.Policy), report.Text(who.Reference), report.Text(terms.Product), report.Text(library.Words(terms.Class)), report.Date(terms.AppliedOn),
			report.Date(terms.AcceptedOn), report.Date(terms.PolicyDate), report.Date(terms.IssuedOn), report.Text(terms.IssueRating), report.Number(terms.Percent, 1),
			report.Number(terms.FlatExtra, 2), report.Text(terms.FlatTerm), report.Dollars(line.Face), report.Dollars(line.Kept),
		}, billed(line.Amounts)...)...)
		if sum = sum.Plus(line.Amounts, 1); line.Face < 0 {
			reversals++
		}
	}
	amounts := append([]report.Cell{report.Dollars(sum.Face), report.Dollars(sum.Kept)}, billed(sum)...)
	lines.Total = slices.Concat([]report.Cell{report.Text("Total")}, make([]report.Cell, len(lines.Columns)-len(amounts)-1), amounts)

	control := &report.Table{Name: "Control totals", Title: "Control totals", Columns: []string{"Item", "Value"}}
	control.Add(report.Text("Ceding company"), report.Text(b.Company))
	control.Add(report.Text("Reinsurer"), report.Text(b.Name))
	control.Add(report.Text("Period"), report.Text(b.Period.String()))
	control.Add(report.Text("Lines"), report.Count(len(b.Lines)))
	control.Add(report.Text("Of which reversals"), report.Count(reversals))
	for i, amount := range amounts {
		control.Add(report.Text(lines.Columns[len(lines.Columns)-len(amounts)+i]), amount)
	}
	return []*report.Table{lines, control}
}

// As writes a file. The CSV is the lines alone with their total, so that a program can read it.
func (b *Statement) As(format string) ([]byte, error) {
	switch tables := b.Tables(); format {
	case "csv":
		return report.CSV(tables[0])
	case "xlsx":
		return report.XLSX(tables...)
	}
	return nil, field.Refuse("format", "must be xlsx or csv for a bordereau")
}
