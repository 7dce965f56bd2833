package audit

import (
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/render"
)

// Log has a row for each entry, with its changes as before and after.
func Log(events []LogEntry, zone *time.Location) *render.Table {
	table := &render.Table{Name: "Audit log", Title: "Audit log", Columns: []string{
		"Entry", "When (" + zone.String() + ")", "Who", "Kind", "Case", "Reinsurer", "User concerned", "What", "Before", "After", "Hash",
		"Reinsurer's name",
	}}
	for _, e := range events {
		before, after := describeChanges(e)
		table.Add(
			render.Number(float64(e.Seq), 0), render.Moment(e.At.In(zone)), render.Text(e.Who), render.Text(e.Kind),
			render.Text(e.Case), render.Text(e.ReinsurerKey), render.Text(e.Whom), render.Text(e.Summary),
			render.Text(before), render.Text(after), render.Text(e.Hash.String()), render.Text(e.ReinsurerName),
		)
	}
	return table
}

// describeChanges gives a line for each field.
func describeChanges(e LogEntry) (before, after string) {
	var befores, afters []string
	for _, change := range slices.Concat(e.Changes, e.Private) {
		afters = append(afters, change.Field+": "+change.After)
		if e.ReplacedFrom != 0 { // the field is the new version's date
			befores = append(befores, "From "+e.ReplacedFrom.String()+": "+change.Before)
		} else if change.Before != "" {
			befores = append(befores, change.Field+": "+change.Before)
		}
	}
	if e.Erased() {
		afters = append(afters, "Names and typed text have been erased.")
	}
	return strings.Join(befores, "\n"), strings.Join(afters, "\n")
}
