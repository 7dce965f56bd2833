package report

import (
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/trail"
)

// AuditLog has a row for each entry, with its changes as before and after.
func AuditLog(events []trail.Event, zone *time.Location) *Table {
	table := &Table{Name: "Audit log", Title: "Audit log", Columns: []string{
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
		table.Add(Number(float64(e.Seq), 0), Moment(e.At.In(zone)), Text(e.Who), Text(e.Kind), Text(e.Case), Text(e.Reinsurer), Text(e.Whom), Text(e.Summary),
			Text(strings.Join(before, "\n")), Text(strings.Join(after, "\n")), Text(e.Hash.String()))
	}
	return table
}
