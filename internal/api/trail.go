package api

import (
	"time"

	"github.com/facdesk/facdesk/internal/trail"
)

// Entry is one event of the trail.
type Entry struct {
	Seq     int64          `json:"seq"`
	At      time.Time      `json:"at"`
	Kind    trail.Kind     `json:"kind"`
	Who     string         `json:"who"`
	Case    *string        `json:"case"`
	Summary string         `json:"summary"`
	Changes []trail.Change `json:"changes"`
	Private []trail.Change `json:"private"`
	Erased  bool           `json:"erased"`
	// Hash covers Seq, Previous and the very bytes of Body, so a program can check the chain for itself.
	Hash     string `json:"hash"`
	Previous string `json:"previous"`
	Body     string `json:"body"`
}

// EntryOf takes an event with the link that it was read from.
func EntryOf(e trail.Event, previous trail.Hash, body []byte) Entry {
	return Entry{
		Seq:      e.Seq,
		At:       e.At,
		Kind:     e.Kind,
		Who:      e.Who,
		Case:     orNull(e.Case),
		Summary:  e.Summary,
		Changes:  e.Changes,
		Private:  e.Private,
		Erased:   e.Erased(),
		Hash:     e.Hash.String(),
		Previous: previous.String(),
		Body:     string(body),
	}
}
