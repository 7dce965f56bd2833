package audit

import (
	"cmp"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// LogEntry is an event, with what the library adds to it. A stored entry never changes, so this is worked out on reading.
type LogEntry struct {
	trail.Event
	// ReinsurerKey and ReinsurerName are those of the reinsurer that it names, or whose own table it is about.
	ReinsurerKey  library.Key
	ReinsurerName string
	// Version is the one that it is about, unless that has been discarded. EditedSince says that the draft changed afterwards.
	Version     *library.Version
	EditedSince bool
	// ReplacedFrom is the effective date of the version that it takes over from, if any.
	ReplacedFrom civil.Date
}

// LogEntries completes events. The owners are the library's TableOwners.
func LogEntries(events []trail.Event, versions *library.AllVersions, owners map[library.Key]library.Key) []LogEntry {
	entries := make([]LogEntry, len(events))
	for i, event := range events {
		e := LogEntry{Event: event, ReinsurerKey: library.Key(event.Reinsurer)}
		if strings.HasPrefix(string(e.Kind), "library.") {
			e.findVersions(versions.Catalogue, owners)
		}
		if reinsurer := versions.Reinsurer(e.ReinsurerKey); reinsurer != nil {
			e.ReinsurerName = reinsurer.Name
		}
		e.Record = nil // an export of many decisions would hold every one
		entries[i] = e
	}
	return entries
}

func (e *LogEntry) findVersions(catalogue library.Catalogue, owners map[library.Key]library.Key) {
	var recorded library.Dated
	if strictjson.Decode(e.Record, &recorded) != nil {
		return // the entry is about no one version
	}
	if recorded.Kind == library.KindTable {
		e.ReinsurerKey = cmp.Or(e.ReinsurerKey, owners[recorded.Key])
	}
	e.Version = catalogue.Find(recorded.ID)
	e.EditedSince = e.Version != nil && (e.Version.Hash != recorded.Hash || e.Version.Effective != recorded.Effective)
	for _, v := range catalogue.Of(recorded.Kind, recorded.Key) {
		if len(e.Changes) == 1 && e.Changes[0].Before == v.NumberWords() {
			e.ReplacedFrom = v.Effective
		}
	}
}
