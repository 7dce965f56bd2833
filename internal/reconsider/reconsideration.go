// Package reconsider looks again at the rating of a policy in force: it asks the reinsurers on risk, prices the years that remain, and
// says what a decision must record.
package reconsider

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
)

// NearDays is how far ahead a diary date is listed. A decision also deals with the dates that are so near.
const NearDays = 60

// Cause is why a reconsideration was opened.
type Cause string

// The causes.
const (
	DiaryDate    Cause = "diary_date"
	InsuredAsked Cause = "insured_asked"
)

// Words says the cause within a sentence.
func (c Cause) Words() string {
	if c == DiaryDate {
		return "for a diary date"
	}
	return "at the insured's request"
}

// Reconsideration is one look at a policy's rating.
type Reconsideration struct {
	// Number counts a policy's from 1.
	Number   int
	Cause    Cause
	OpenedOn civil.Date
	// Replies are in the order entered. A cession's last is the one that counts.
	Replies []Reply
	// One that is closed with no decision was withdrawn.
	ClosedOn civil.Date
	Decision *Decision
	// DecidedBy is the name of the decision's user.
	DecidedBy string
	Private
}

// Private is the typed text, which an erasure removes.
type Private struct {
	// Grounds say what has changed. They go in the request to each reinsurer.
	Grounds string `json:"grounds,omitzero"`
	// Words has those of each reply.
	Words []string `json:"words,omitempty"`
	// Reason is for the decision, or for withdrawing.
	Reason string `json:"reason,omitzero"`
}

// Status is where a reconsideration stands.
type Status string

// The statuses.
const (
	Open Status = "open"
	// PolicyEnded is one that is open on a policy no longer in force. A reinstatement lets it go on.
	PolicyEnded Status = "policy_ended"
	Rerated     Status = "rerated"
	NoChange    Status = "no_change"
	// Reversed is one whose change of rating has been taken back.
	Reversed  Status = "reversed"
	Withdrawn Status = "withdrawn"
)

// File is a policy as it stands, with its reconsiderations.
type File struct {
	Record *inforce.Record
	// Course is nil for a policy with no terms.
	Course *inforce.Course
	All    []*Reconsideration
	Today  civil.Date
	// DiaryOn is when the rating is next to be looked at, or none.
	DiaryOn           civil.Date
	ReducedCommission bool
}

// Last is the latest reconsideration, or nil.
func (f *File) Last() *Reconsideration {
	if len(f.All) == 0 {
		return nil
	}
	return f.All[len(f.All)-1]
}

// Current is the one that is open, or nil.
func (f *File) Current() *Reconsideration {
	if last := f.Last(); last != nil && last.ClosedOn == 0 {
		return last
	}
	return nil
}

// StatusOf gives one of the file's.
func (f *File) StatusOf(r *Reconsideration) Status {
	switch {
	case r.ClosedOn == 0 && f.WhyNot() != "":
		return PolicyEnded
	case r.ClosedOn == 0:
		return Open
	case r.Decision == nil:
		return Withdrawn
	case r.Decision.Event == 0:
		return NoChange
	case f.Record.Events.ReversalOf(r.Decision.Event) != nil:
		return Reversed
	}
	return Rerated
}

// WhyNot says why the rating cannot be reconsidered now, or is empty.
func (f *File) WhyNot() string {
	switch {
	case f.Course == nil:
		return "The policy has no cessions on record, so the desk does not know its rating. Import its cessions first."
	case f.Record.Terms.Withdrawn:
		return "The policy was not taken, or its terms are being corrected."
	case !f.Course.InForce():
		return "The policy ended with the " + f.Course.Ending.Words() + "."
	case f.Record.Erased():
		return "The insured has been erased."
	}
	return ""
}

// DiaryIsNear says whether a diary date has come, or soon will.
func (f *File) DiaryIsNear() bool { return f.DiaryOn != 0 && f.DiaryOn <= f.Today.AddDays(NearDays) }

// Open starts a reconsideration. Its error is a field.Problems, as those of the file's other changes are.
func (f *File) Open(cause Cause, grounds string) (*Reconsideration, error) {
	if why := f.WhyNot(); why != "" {
		return nil, field.Refuse("", "%s", why)
	}
	if current := f.Current(); current != nil {
		return nil, field.Refuse("", "A reconsideration has been open on this policy since %s.", current.OpenedOn)
	}
	var ps field.Problems
	field.OneOf(&ps, "cause", cause, DiaryDate, InsuredAsked)
	ps.Text("grounds", grounds, inforce.MaxNote)
	if len(ps) > 0 {
		return nil, ps
	}
	opened := &Reconsideration{Number: len(f.All) + 1, Cause: cause, OpenedOn: f.Today, Private: Private{Grounds: grounds}}
	f.All = append(f.All, opened)
	return opened, nil
}

// Withdraw closes the open one with no decision. A diary date that has come stays due.
func (f *File) Withdraw(reason string) (*Reconsideration, error) {
	current := f.Current()
	if current == nil {
		return nil, errNoneOpen
	}
	var ps field.Problems
	ps.RequiredText("reason", reason, inforce.MaxNote)
	if len(ps) > 0 {
		return nil, ps
	}
	current.ClosedOn = f.Today
	current.Reason = reason
	return current, nil
}

var errNoneOpen = field.Refuse("", "No reconsideration is open on this policy.")

// Workable is the open one, if it can still take replies and be decided.
func (f *File) Workable() (*Reconsideration, error) {
	if f.Current() == nil {
		return nil, errNoneOpen
	}
	if why := f.WhyNot(); why != "" {
		return nil, field.Refuse("", "%s The reconsideration can only be withdrawn.", why)
	}
	return f.Current(), nil
}

// LastDecided is the latest that was decided, or nil.
func (f *File) LastDecided() *Reconsideration {
	for _, r := range slices.Backward(f.All) {
		if r.Decision != nil {
			return r
		}
	}
	return nil
}
