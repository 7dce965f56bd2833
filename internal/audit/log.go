package audit

import (
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/trail"
)

// AuditLog has a row for each entry, with its changes as before and after.
func AuditLog(events []trail.Event, zone *time.Location) *render.Table {
	table := &render.Table{Name: "Audit log", Title: "Audit log", Columns: []string{
		"Entry", "When (" + zone.String() + ")", "Who", "Kind", "Case", "Reinsurer", "User concerned", "What", "Before", "After", "Hash",
	}}
	for _, e := range events {
		var before, after []string
		for _, change := range slices.Concat(e.Changes, e.Private) {
			if after = append(after, change.Field+": "+change.After); change.Before != "" {
				before = append(before, change.Field+": "+change.Before)
			}
		}
		if e.Erased() {
			after = append(after, "Names and typed text have been erased.")
		}
		table.Add(render.Number(float64(e.Seq), 0), render.Moment(e.At.In(zone)), render.Text(e.Who), render.Text(e.Kind), render.Text(e.Case), render.Text(e.Reinsurer), render.Text(e.Whom), render.Text(e.Summary),
			render.Text(strings.Join(before, "\n")), render.Text(strings.Join(after, "\n")), render.Text(e.Hash.String()))
	}
	return table
}
