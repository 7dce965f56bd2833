package extract

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
)

// Step is all that an extract books on one policy.
type Step struct {
	Policy       int64    `json:"policy"`
	Row          int      `json:"row"`
	Changes      []Change `json:"changes,omitempty"`
	AccountCents *int64   `json:"account_cents,omitzero"`
	// Seen is how the policy stood when the changes were planned.
	Seen   Revision `json:"seen,omitzero"`
	OnCase bool     `json:"on_case,omitzero"`
}

// Revision tells whether a policy has been changed. One with no terms has no events to count, so its own figures stand in.
type Revision struct {
	Events        int           `json:"events,omitzero"`
	RetentionOnly bool          `json:"retention_only,omitzero"`
	Face          money.Dollars `json:"face,omitzero"`
	EndedOn       civil.Date    `json:"ended_on,omitzero"`
}

func revisionOf(r *inforce.Record) Revision {
	if r.Terms == nil {
		return Revision{RetentionOnly: true, Face: r.Policy.Face, EndedOn: r.Policy.EndedOn}
	}
	return Revision{Events: len(r.Events)}
}

func stepOn(r *inforce.Record) Step {
	return Step{Policy: r.Policy.ID, Seen: revisionOf(r), OnCase: r.Case != ""}
}

func (s *Step) empty() bool { return len(s.Changes) == 0 && s.AccountCents == nil }

func copyOf(r *inforce.Record) *inforce.Record {
	copied := *r
	copied.Accounts = slices.Clone(r.Accounts)
	return &copied
}

// Fits says whether a policy can still take the step's changes as they were previewed.
func (s *Step) Fits(r *inforce.Record, today civil.Date) bool {
	if r.Erased() || revisionOf(r) != s.Seen {
		return false
	}
	if r.Terms == nil {
		return true
	}
	tried := copyOf(r)
	for _, change := range s.Changes {
		event := change.Event()
		event.EnteredOn = today
		if _, err := tried.Enter(event); err != nil {
			return false
		}
	}
	_, err := tried.Reconcile(today, "")
	return err == nil
}

// Outcomes has one for each change. The cause is empty if they were booked.
func (s *Step) Outcomes(cause Cause) []Outcome {
	var outcomes []Outcome
	for _, change := range s.Changes {
		outcomes = append(outcomes, change.outcome(s.Policy, s.Row, cause))
	}
	return outcomes
}

// Change is an event that a row implies. Its kind tells a first death from one that ends the policy.
type Change struct {
	Kind      inforce.Kind  `json:"kind"`
	On        civil.Date    `json:"on"`
	Face      money.Dollars `json:"face,omitzero"`
	Life      int           `json:"life,omitzero"`
	NewNumber string        `json:"new_number,omitzero"`
}

// Event is the change as a policy takes it.
func (c Change) Event() inforce.Event {
	event := inforce.Event{Kind: c.Kind, On: c.On}
	if c.Kind == inforce.FirstDeath {
		event.Kind = inforce.Death
	}
	event.Face = c.Face
	event.Life = c.Life
	event.NewNumber = c.NewNumber
	return event
}

func (c Change) words() string { return c.Kind.Words() + " of " + c.On.String() }

func (c Change) outcome(policy int64, row int, cause Cause) Outcome {
	return Outcome{Policy: policy, Row: row, Kind: c.Kind, On: c.On, Face: c.Face, Cause: cause}
}

// Outcome is what came of an extract on one policy, and is kept for good. So it names nobody, and has no policy number.
type Outcome struct {
	// Policy is 0 for a faulty row that matched none, and Row is 0 for a policy that was missing.
	Policy int64 `json:"policy,omitzero"`
	Row    int   `json:"row,omitzero"`
	// Kind is empty where no change was planned.
	Kind inforce.Kind  `json:"kind,omitzero"`
	On   civil.Date    `json:"on,omitzero"`
	Face money.Dollars `json:"face,omitzero"`
	// Cause says why nothing was booked, and is empty if the change was.
	Cause Cause `json:"cause,omitzero"`
}
