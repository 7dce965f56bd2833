package monthly

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// BordereauFile is a bordereau as its reinsurer gets it.
type BordereauFile struct {
	Bordereau
	Company string
	Period  Period
	// withPlans is false for a month that was closed before those columns were added, since its files may not change.
	withPlans bool
}

// BordereauFile takes a reinsurer's bordereau from a period's report, and adds the identities that have not been erased.
func (b *Books) BordereauFile(r *Report, p Period, reinsurer library.Key) (*BordereauFile, error) {
	index := slices.IndexFunc(r.Bordereaux, func(other Bordereau) bool { return other.Reinsurer == reinsurer })
	if index < 0 {
		return nil, field.Refuse("reinsurer", "%s has no bordereau for the key %.80q", p, reinsurer)
	}
	file := &BordereauFile{Bordereau: r.Bordereaux[index], Company: b.Act.Settings.Company, Period: p}
	file.withPlans = r.Format >= formatWithPlans
	if r.Closing != nil {
		file.Company = r.Closing.Company
	}
	ownLines := activity.Query{Kinds: activity.Bordereau, From: p.First, To: p.Last(), By: activity.ByReinsurer, Key: string(reinsurer)}
	identities := map[int64]*activity.Identity{}
	for _, row := range b.rows(ownLines, 0, 0) {
		identities[row.ID] = row.Identity
	}
	for i, line := range file.Lines {
		file.Lines[i].Identity = identities[line.ID]
	}
	return file, b.err
}

var lineNames = map[activity.Kind]string{
	activity.Ceded:    "New",
	activity.Unceded:  "Reversal: not taken",
	activity.Unbooked: "Reversal: to correct",
	activity.Rebooked: "Corrected",
}

var lineDetailColumns = []string{
	"Case", "Line",
	"Life", "Date of birth", "Sex", "Issue age",
	"Policy", "Your reference", "Product", "Class",
	"Applied", "Accepted", "Policy date", "Issued",
	"Issued at", "Your rating (%)", "Flat extra per 1,000", "Flat extra term",
}

func lineDetailCells(line activity.Booked) []render.Cell {
	who := line.ShownIdentity()
	terms := line.Terms
	return []render.Cell{
		render.Text(line.Ref), render.Text(lineNames[line.Kind.Event()]),
		render.Text(who.Name), render.Date(who.Birth), render.Text(prose.Words(terms.Sex)), render.Count(line.Age),
		render.Text(who.PolicyNumber), render.Text(who.Reference), render.Text(terms.Product), render.Text(prose.Words(terms.Class)),
		render.Date(terms.AppliedOn), render.Date(terms.AcceptedOn), render.Date(terms.PolicyDate), render.Date(terms.IssuedOn),
		render.Text(terms.IssueRating), percentCell(terms.OfferedLife), render.Number(terms.FlatExtra, 2), render.Text(terms.FlatTerm),
	}
}

func percentCell(life activity.OfferedLife) render.Cell {
	if life.Uninsurable {
		return render.Dash
	}
	return render.Number(life.Percent, 1)
}

// linePlanColumns come after the amounts, since programs may read the others by position.
var linePlanColumns = []string{
	"Plan", issueClassColumn, "Reinsurance", "First-year allowance rate", "Second-year allowance rate",
	"Uninsurable life",
	"Second life", "Second date of birth", "Second sex", "Second issue age", "Second class",
	"Your second rating (%)", "Second flat extra per 1,000", "Second flat extra term",
}

func linePlanCells(line activity.Booked) []render.Cell {
	terms := line.Terms
	form := []render.Cell{render.Text("YRT"), {}, {}}
	if allowances := terms.Allowances; allowances != nil {
		form = []render.Cell{render.Text("Coinsurance"), render.Share(allowances.FirstYear), render.Share(allowances.SecondYear)}
	}
	cells := append([]render.Cell{render.Text(prose.Words(terms.Plan)), render.Text(terms.IssueClass)}, form...)
	second := terms.Second
	if second == nil {
		return append(cells, make([]render.Cell, len(linePlanColumns)-len(cells))...)
	}
	uninsurable := ""
	if terms.Uninsurable {
		uninsurable = "First"
	} else if second.Uninsurable {
		uninsurable = "Second"
	}
	who := line.ShownIdentity()
	return append(cells, render.Text(uninsurable),
		render.Text(who.SecondName), render.Date(who.SecondBirth), render.Text(prose.Words(second.Sex)), render.Count(second.IssueAge),
		render.Text(prose.Words(second.Class)),
		percentCell(second.OfferedLife), render.Number(second.FlatExtra, 2), render.Text(second.FlatTerm))
}

var lineAmountColumns = append([]string{"Face", "Kept"}, billedColumns...)

func lineAmountCells(a activity.Amounts) []render.Cell {
	return append([]render.Cell{render.Dollars(a.Face), render.Dollars(a.Kept)}, billedCells(a)...)
}

func (b *BordereauFile) linesTable() *render.Table {
	table := &render.Table{Name: "Bordereau", Title: "New business", Columns: slices.Concat(lineDetailColumns, lineAmountColumns)}
	for _, line := range b.Lines {
		table.Add(slices.Concat(lineDetailCells(line), lineAmountCells(line.Amounts))...)
	}
	blanks := make([]render.Cell, len(lineDetailColumns)-1)
	table.Total = labelled("Total", slices.Concat(blanks, lineAmountCells(b.Total())))
	if !b.withPlans {
		return table
	}
	table.Columns = append(table.Columns, linePlanColumns...)
	for i, line := range b.Lines {
		table.Rows[i] = append(table.Rows[i], linePlanCells(line)...)
	}
	table.Total = append(table.Total, make([]render.Cell, len(linePlanColumns))...)
	b.addExclusions(table)
	b.addBasis(table)
	return table
}

// addExclusions gives them a column only if a line has any, so that the file of a month closed without it does not change.
func (b *BordereauFile) addExclusions(table *render.Table) {
	if !slices.ContainsFunc(b.Lines, func(line activity.Booked) bool { return line.ShownIdentity().Exclusions != "" }) {
		return
	}
	table.Columns = append(table.Columns, "Exclusions")
	for i, line := range b.Lines {
		table.Rows[i] = append(table.Rows[i], render.Text(line.ShownIdentity().Exclusions))
	}
	table.Total = append(table.Total, render.Cell{})
}

// addBasis tells shares in pools from facultative cessions, if there are any shares. Other files stay as they were.
func (b *BordereauFile) addBasis(table *render.Table) {
	if !slices.ContainsFunc(b.Lines, func(line activity.Booked) bool { return line.Kind.IsAutomatic() }) {
		return
	}
	table.Columns = append(table.Columns, "Basis")
	for i, line := range b.Lines {
		table.Rows[i] = append(table.Rows[i], render.Text(automaticOrFacultative(line.Kind.IsAutomatic())))
	}
	table.Total = append(table.Total, render.Cell{})
}

func (b *BordereauFile) controlTotals() *render.Table {
	reversals := 0
	for _, line := range b.Lines {
		if line.Face < 0 {
			reversals++
		}
	}
	table := newTable("Control totals", "Item", "Value")
	table.Add(render.Text("Ceding company"), render.Text(b.Company))
	table.Add(render.Text("Reinsurer"), render.Text(b.Name))
	table.Add(render.Text("Period"), render.Text(b.Period.String()))
	table.Add(render.Text("Lines"), render.Count(len(b.Lines)))
	table.Add(render.Text("Of which reversals"), render.Count(reversals))
	for i, amount := range lineAmountCells(b.Total()) {
		table.Add(render.Text(lineAmountColumns[i]), amount)
	}
	return table
}

// Tables gives the lines with their totals, and the control totals.
func (b *BordereauFile) Tables() []*render.Table {
	return []*render.Table{b.linesTable(), b.controlTotals()}
}

// As writes a file. The CSV is the lines alone with their total, so that a program can read it.
func (b *BordereauFile) As(format string) ([]byte, error) {
	switch format {
	case "csv":
		return render.CSV(b.linesTable())
	case "xlsx":
		return render.XLSX(b.Tables()...)
	}
	return nil, field.Refuse("format", "must be xlsx or csv for a bordereau")
}
