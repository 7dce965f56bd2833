package api

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

// CessionImport says how a file's policies stood against the desk, and which of them were saved.
type CessionImport struct {
	Saved    int              `json:"saved"`
	Notes    []string         `json:"notes"`
	TakeAll  string           `json:"take_all"`
	Policies []ImportedPolicy `json:"policies"`
}

// ImportedPolicy is the outcome of one policy's rows.
type ImportedPolicy struct {
	Place       string           `json:"place"`
	Number      string           `json:"number"`
	ID          *int64           `json:"id"`
	Status      string           `json:"status"`
	Saved       bool             `json:"saved"`
	Text        string           `json:"text"`
	Notes       []string         `json:"notes"`
	Changes     []ImportedChange `json:"changes"`
	Take        string           `json:"take"`
	BookedCents int64            `json:"booked_cents"`
	Unpriced    bool             `json:"unpriced"`
}

// ImportedChange goes from the desk to the file.
type ImportedChange struct {
	Field  string `json:"field"`
	Before string `json:"before"`
	After  string `json:"after"`
}

var importStatuses = map[casefile.Status]string{
	casefile.New: "new", casefile.Unchanged: "unchanged", casefile.Differs: "differs", casefile.Problem: "problem",
}

// CessionImportOf takes what the reader said of the whole file too.
func CessionImportOf(policies casefile.CessionOutcomes, notes []string) CessionImport {
	receipt := CessionImport{Notes: notes, TakeAll: string(policies.Outcomes().TickAll())}
	for _, p := range policies {
		policy := ImportedPolicy{
			Place: p.Place, Number: p.Number, Status: importStatuses[p.Status], Saved: p.Saved, Text: p.Text, Notes: p.Notes,
			Take: string(p.Tick), BookedCents: p.BookedCents, Unpriced: p.Unpriced,
		}
		if p.PolicyID != 0 {
			policy.ID = &p.PolicyID
		}
		for _, change := range p.Changes {
			policy.Changes = append(policy.Changes, ImportedChange{Field: change.Field, Before: change.Before, After: change.After})
		}
		if p.Saved {
			receipt.Saved++
		}
		receipt.Policies = append(receipt.Policies, policy)
	}
	return receipt
}

// CessionProblems names each policy that has one by its place in the file.
func CessionProblems(policies casefile.CessionOutcomes) (ps field.Problems) {
	for _, p := range policies {
		if p.Status == casefile.Problem {
			ps.Add(p.Place, "%s", p.Text)
		}
	}
	return ps
}
