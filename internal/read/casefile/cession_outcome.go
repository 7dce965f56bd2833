package casefile

import (
	"slices"
	"strings"
)

// CessionOutcome is what importing does, or would do, with one policy's rows.
type CessionOutcome struct {
	Outcome
	Number string
	// PolicyID is 0 for a policy that is not on the desk.
	PolicyID int64
	// BookedCents is the net of the lines that saving the policy puts on this month's statements.
	BookedCents int64
	// Unpriced says that a rate is missing, now or later. OnLaterVersions says that the library began after the policy.
	Unpriced, OnLaterVersions bool
}

// CessionOutcomes has one for each policy, in the order of the file.
type CessionOutcomes []CessionOutcome

// Outcomes has the part that every import shares.
func (cs CessionOutcomes) Outcomes() Outcomes {
	outcomes := make(Outcomes, len(cs))
	for i, c := range cs {
		outcomes[i] = c.Outcome
	}
	return outcomes
}

// CessionTotals adds up the policies that are new, or whose correction can be ticked.
type CessionTotals struct {
	NewCents, CorrectedCents  int64
	Unpriced, OnLaterVersions int
}

// Totals is what a preview leads with.
func (cs CessionOutcomes) Totals() (totals CessionTotals) {
	for _, c := range cs {
		switch {
		case c.Status == New:
			totals.NewCents += c.BookedCents
		case c.Tick != "":
			totals.CorrectedCents += c.BookedCents
		default:
			continue
		}
		if c.Unpriced {
			totals.Unpriced++
		}
		if c.OnLaterVersions {
			totals.OnLaterVersions++
		}
	}
	return totals
}

// SavedCents is the net of what has been booked.
func (cs CessionOutcomes) SavedCents() (cents int64) {
	for _, c := range cs {
		if c.Saved {
			cents += c.BookedCents
		}
	}
	return cents
}

// placesNamed bounds the rows that a heading lists.
const placesNamed = 8

// HeadingOf is a policy's first row, under the places and with the notes of all its rows.
func HeadingOf(rows []*CessionRow) *Row {
	heading := rows[0].Row
	heading.Notes = slices.Clone(heading.Notes)
	sheet := heading.Place[:strings.LastIndex(heading.Place, " ")+1]
	for _, row := range rows[1:min(len(rows), placesNamed)] {
		heading.Place += ", " + strings.TrimPrefix(row.Place, sheet)
		for _, note := range row.Notes {
			if !slices.Contains(heading.Notes, note) {
				heading.Notes = append(heading.Notes, note)
			}
		}
	}
	if len(rows) > 1 {
		heading.Place = strings.Replace(heading.Place, ", row ", ", rows ", 1)
	}
	if len(rows) > placesNamed {
		heading.Place += " and more"
	}
	return &heading
}
