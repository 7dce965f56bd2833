package templates

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/render"
)

// ToExtracts leads to the list of them.
var ToExtracts = Link{Label: "Extracts", URL: "/extracts"}

// ExtractURL is a booked extract's page.
func ExtractURL(id int64) string { return fmt.Sprint(ToExtracts.URL, "/", id) }

// ExtractUpload is a file that awaits a decision. Each of its pages passes the query on.
type ExtractUpload struct {
	ID, Name string
	Query    url.Values
}

// URL is the preview's, or that of a page below it.
func (u ExtractUpload) URL(below string) string {
	return "/extracts/uploads/" + u.ID + below + "?" + u.Query.Encode()
}

// extractRowsShown bounds each list of a preview. Its download has them all.
const extractRowsShown = 100

func firstShown[T any](list []T) []T { return list[:min(len(list), extractRowsShown)] }

func extractAmountsTable(amounts []extract.Amount, lib *library.AllVersions) *render.Table {
	table := &render.Table{Title: "Money by reinsurer", Columns: []string{"Reinsurer", "Premiums", "Claims", "Net"}}
	table.Note = "What is owed to the reinsurer is positive. Refunds and claims are negative."
	var premiums, claims int64
	for _, a := range amounts {
		name := lib.Reinsurer(a.Reinsurer).Name // a line's reinsurer is never deleted
		table.Add(render.Text(name), render.Cents(a.PremiumCents), render.Cents(a.ClaimCents), render.Cents(a.NetCents()))
		premiums += a.PremiumCents
		claims += a.ClaimCents
	}
	table.Total = []render.Cell{render.Text("All"), render.Cents(premiums), render.Cents(claims), render.Cents(premiums + claims)}
	return table
}

func changeWords(c extract.Change) string {
	words := c.Kind.Title() + " on " + c.On.String()
	switch {
	case c.Kind == inforce.Reduction:
		return words + ", to " + c.Face.String()
	case c.Kind == inforce.FirstDeath:
		return words + ". The policy stays in force on the other life"
	case c.NewNumber != "":
		return words + ", to " + c.NewNumber
	}
	return words
}

func impliedWords(implied extract.Implied) string {
	var sentences []string
	for _, change := range implied.Changes {
		sentences = append(sentences, changeWords(change)+".")
	}
	if implied.Seen.RetentionOnly {
		sentences = append(sentences, "It only takes up retention.")
	}
	return strings.Join(sentences, " ")
}

// kindCounts sums a preview's events up, as in "Lapse 3, Death 1".
func kindCounts(all []extract.Implied) string {
	counts := map[inforce.Kind]int{}
	for _, implied := range all {
		for _, change := range implied.Changes {
			counts[change.Kind]++
		}
	}
	var parts []string
	for _, kind := range inforce.LineKinds {
		if counts[kind] > 0 {
			parts = append(parts, kind.Title()+": "+groupedCount(counts[kind])+".")
		}
	}
	return strings.Join(parts, " ")
}

func absentName(absent extract.Absent) string {
	return cmp.Or(absent.Number, fmt.Sprint("Policy record ", absent.Policy))
}

// ExtractPreviewTable has every row that a preview has anything to say of, for a download.
func ExtractPreviewTable(p *extract.Preview) *render.Table {
	table := &render.Table{Name: "Preview", Title: "Preview", Columns: []string{"Row", "Policy", "Result", "Detail", "Net"}}
	for _, implied := range p.Implied {
		detail := strings.Join(append([]string{impliedWords(implied)}, implied.Notes...), " ")
		net := render.Cents(implied.NetCents)
		table.Add(render.Count(implied.Row), render.Text(implied.Number), render.Text("Event"), render.Text(detail), net)
	}
	for _, x := range slices.Concat(p.Faulty, p.Unknown) {
		table.Add(render.Count(x.Row), render.Text(x.Number), render.Text(x.Cause.Title()), render.Text(x.Text), render.Dash)
	}
	for _, absent := range p.Missing {
		table.Add(render.Dash, render.Text(absent.Number), render.Text(extract.Missing.Title()), render.Dash, render.Dash)
	}
	for _, absent := range p.Unmatched {
		table.Add(render.Dash, render.Text(absentName(absent)), render.Text("Unmatched"), render.Text("Its number is erased."), render.Dash)
	}
	return table
}
