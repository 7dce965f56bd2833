package monthly

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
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

func billed(a activity.Amounts) []render.Cell {
	return []render.Cell{render.Dollars(a.Ceded), render.Cents(a.AtRiskCents), render.Cents(a.PremiumCents), render.Cents(a.AllowanceCents), render.Cents(a.PremiumCents - a.AllowanceCents)}
}

var billedColumns = []string{"Ceded", "Amount at risk", "First-year premium", "Allowance", "Net due"}

func (b *Books) bordereauTotals(from, to civil.Month) *render.Table {
	lines := b.sums(activity.Query{Kinds: activity.Bordereau, From: from, To: to, By: activity.ByReinsurer})
	table := &render.Table{Name: "Bordereau totals", Title: "Bordereau totals", Columns: append([]string{"Reinsurer", "Lines"}, billedColumns...)}
	row := func(label, key string) []render.Cell {
		f := lines.of(key, activity.Bordereau...)
		cells := []render.Cell{render.Text(label), f.count()}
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

// BordereauFile is a bordereau as its reinsurer gets it.
type BordereauFile struct {
	Bordereau
	Company string
	Period  Period
}

// BordereauFile takes a reinsurer's bordereau from a period's report, and adds the identities that have not been erased.
func (b *Books) BordereauFile(r *Report, p Period, reinsurer library.Key) (*BordereauFile, error) {
	index := slices.IndexFunc(r.Bordereaux, func(other Bordereau) bool { return other.Reinsurer == reinsurer })
	if index < 0 {
		return nil, field.Refuse("reinsurer", "%s has no bordereau for the key %.80q", p, reinsurer)
	}
	file := &BordereauFile{Bordereau: r.Bordereaux[index], Company: b.Act.Settings.Company, Period: p}
	if r.Closing != nil {
		file.Company = r.Closing.Company
	}
	ownLines := activity.Query{Kinds: activity.Bordereau, From: p.First, To: p.Last(), By: activity.ByReinsurer, Key: string(reinsurer)}
	identities := map[int64]*activity.Identity{}
	for _, row := range b.rows(ownLines, 0) {
		identities[row.ID] = row.Identity
	}
	for i, line := range file.Lines {
		file.Lines[i].Identity = identities[line.ID]
	}
	return file, b.err
}

// Tables gives the lines with their totals, and the control totals.
func (b *BordereauFile) Tables() []*render.Table {
	lines := &render.Table{Name: "Bordereau", Title: "New business", Columns: append([]string{
		"Case", "Line", "Life", "Date of birth", "Sex", "Issue age", "Policy", "Your reference", "Product", "Class", "Applied", "Accepted", "Policy date", "Issued",
		"Issued at", "Your rating (%)", "Flat extra per 1,000", "Flat extra term", "Face", "Kept",
	}, billedColumns...)}
	var sum activity.Amounts
	reversals := 0
	for _, line := range b.Lines {
		who, terms := cmp.Or(line.Identity, &activity.ErasedIdentity), line.Policy
		what := map[activity.Kind]string{activity.Ceded: "New", activity.Unceded: "Reversal: not taken", activity.Unbooked: "Reversal: to correct", activity.Rebooked: "Corrected"}
		lines.Add(append([]render.Cell{
			render.Text(line.Ref), render.Text(what[line.Kind]), render.Text(who.Name), render.Date(who.Birth), render.Text(prose.Words(terms.Sex)), render.Count(line.Age),
			render.Text(who.Policy), render.Text(who.Reference), render.Text(terms.Product), render.Text(prose.Words(terms.Class)), render.Date(terms.AppliedOn),
			render.Date(terms.AcceptedOn), render.Date(terms.PolicyDate), render.Date(terms.IssuedOn), render.Text(terms.IssueRating), render.Number(terms.Percent, 1),
			render.Number(terms.FlatExtra, 2), render.Text(terms.FlatTerm), render.Dollars(line.Face), render.Dollars(line.Kept),
		}, billed(line.Amounts)...)...)
		if sum = sum.Plus(line.Amounts, 1); line.Face < 0 {
			reversals++
		}
	}
	amounts := append([]render.Cell{render.Dollars(sum.Face), render.Dollars(sum.Kept)}, billed(sum)...)
	lines.Total = slices.Concat([]render.Cell{render.Text("Total")}, make([]render.Cell, len(lines.Columns)-len(amounts)-1), amounts)

	control := &render.Table{Name: "Control totals", Title: "Control totals", Columns: []string{"Item", "Value"}}
	control.Add(render.Text("Ceding company"), render.Text(b.Company))
	control.Add(render.Text("Reinsurer"), render.Text(b.Name))
	control.Add(render.Text("Period"), render.Text(b.Period.String()))
	control.Add(render.Text("Lines"), render.Count(len(b.Lines)))
	control.Add(render.Text("Of which reversals"), render.Count(reversals))
	for i, amount := range amounts {
		control.Add(render.Text(lines.Columns[len(lines.Columns)-len(amounts)+i]), amount)
	}
	return []*render.Table{lines, control}
}

// As writes a file. The CSV is the lines alone with their total, so that a program can read it.
func (b *BordereauFile) As(format string) ([]byte, error) {
	switch tables := b.Tables(); format {
	case "csv":
		return render.CSV(tables[0])
	case "xlsx":
		return render.XLSX(tables...)
	}
	return nil, field.Refuse("format", "must be xlsx or csv for a bordereau")
}
