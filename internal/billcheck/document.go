package billcheck

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// Layout is how a result is set out. The zero Layout is for a download, which has every finding and no links.
type Layout struct {
	MostRows  int
	PolicyURL func(id int64) string
}

// Document leads with the totals, and then has a table for each verdict that has findings.
func (r *Result) Document(fileName string, layout Layout) *render.Document {
	d := &render.Document{Title: "Bill check", Subtitle: fileName}
	totals := render.SectionOf(r.totalsTable())
	totals.Lines = r.headline()
	d.Sections = append(d.Sections, totals)
	for _, part := range []struct {
		verdict     Verdict
		name, title string
	}{
		{Differs, "Differences", "Lines that differ"},
		{NeverBilled, "Never billed", "Cessions that were due and never billed"},
		{Unknown, "Not known", "Lines that the desk does not know"},
		{NotChecked, "Not checked", "What was not checked"},
	} {
		if findings := r.Of(part.verdict); len(findings) > 0 {
			table := findingsTable(findings, layout)
			table.Name = part.name
			table.Title = part.title
			d.Sections = append(d.Sections, render.SectionOf(table))
		}
	}
	d.Sections = append(d.Sections, render.Section{Title: "How the file was read", Lines: r.Notes})
	return d
}

func (r *Result) headline() []string {
	sum := r.Sum()
	compared := sum.Agree + sum.Differ
	tolerance := amount(r.ToleranceCents)
	lines := []string{fmt.Sprintf("Overpaid %s, and underpaid %s. Of %s compared, %d differed by more than %s.",
		amount(sum.OverpaidCents), amount(sum.UnderpaidCents), prose.Count(compared, "line"), sum.Differ, tolerance)}
	if compared == 0 {
		lines[0] = "No line could be compared."
	} else if sum.Differ == 0 {
		lines[0] = fmt.Sprintf("The %s compared agreed with the accepted terms, to within %s.", prose.Count(compared, "line"), tolerance)
	}
	if never := len(r.Of(NeverBilled)); never > 0 {
		lines = append(lines, fmt.Sprintf("The file lacks %s due from %s to %s, of %s in all.",
			prose.Count(never, "premium"), r.From, r.To, amount(sum.NeverBilledCents)))
	}
	if r.Unsearched {
		lines = append(lines, "Cessions that were never billed were not looked for. The notes at the end say why.")
	}
	if sum.Unknown+sum.NotChecked > 0 {
		lines = append(lines, fmt.Sprintf("These figures leave out %s that the desk does not know, and %d that it could not check.",
			prose.Count(sum.Unknown, "line"), sum.NotChecked))
	}
	if r.Sign == Negative {
		lines = append(lines, "The file's signs have been turned, so that what is owed to the reinsurer is positive.")
	}
	return lines
}

func (r *Result) totalsTable() *render.Table {
	row := func(t Total) []render.Cell {
		return []render.Cell{
			render.Text(t.Name), render.Cents(t.OverpaidCents), render.Cents(t.UnderpaidCents), render.Cents(t.NeverBilledCents),
			render.Count(t.Lines), render.Count(t.Agree), render.Count(t.Differ), render.Count(t.Unknown), render.Count(t.NotChecked),
		}
	}
	table := &render.Table{
		Name: "Totals", Title: "By reinsurer", Total: row(r.Sum()), Note: "A check books nothing.",
		Columns: []string{"Reinsurer", "Overpaid", "Underpaid", "Never billed", "Lines", "Agree", "Differ", "Not known", "Not checked"},
	}
	for _, total := range r.Totals {
		table.Add(row(total)...)
	}
	return table
}

func findingsTable(findings []Finding, layout Layout) *render.Table {
	columns := []string{"Policy", "Reinsurer", "Due", "Year", "Expected", "Billed", "Overpaid", "Cause", "In the file"}
	table := &render.Table{Columns: columns}
	if layout.MostRows > 0 && len(findings) > layout.MostRows {
		table.Note = fmt.Sprintf("These are the largest %d of %d. The download has them all.", layout.MostRows, len(findings))
		findings = findings[:layout.MostRows]
	}
	for _, f := range findings {
		policy := render.Text(f.PolicyNumber)
		if f.PolicyID != 0 && layout.PolicyURL != nil {
			policy = policy.To(layout.PolicyURL(f.PolicyID))
		}
		year := render.Dash
		if f.Year != 0 {
			year = render.Count(f.Year)
		}
		overpaid := render.Dash
		if f.Verdict == Differs || f.Verdict == NeverBilled && f.ExpectedCents != nil {
			overpaid = render.Cents(f.OverpaidCents())
		}
		table.Add(policy, render.Text(f.ReinsurerName), render.Date(f.Due), year, centsOrDash(f.ExpectedCents), centsOrDash(f.BilledCents),
			overpaid, render.Text(f.words()), render.Text(strings.Join(f.Places, "; ")))
	}
	return table
}

func centsOrDash(cents *int64) render.Cell {
	if cents == nil {
		return render.Dash
	}
	return render.Cents(*cents)
}

func (f *Finding) words() string {
	sentences := []string{f.Causes[0].Text}
	for _, other := range f.Causes[1:] {
		sentences = append(sentences, "Or: "+other.Text)
	}
	return strings.Join(append(sentences, f.Evidence...), " ")
}
