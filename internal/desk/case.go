package desk

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/trail"
)

// Ref names a case, as FAC-2026-0412.
type Ref string

// Case is one application, with all that has happened to it.
type Case struct {
	ID   int64
	Ref  Ref
	Life Life
	// SecondLife is nil unless the case is on two lives.
	SecondLife *Life
	// FormerLives are those that were taken off the case. Its notices and its trail still name them.
	FormerLives []int64
	Terms
	Underwriter access.Person
	State       State
	OpenedAt    time.Time
	// Revision counts the case's entries in the trail, apart from mail and downloads. A form carries the one that its user saw.
	Revision, TermsRevision int
	// StoredRevision is the one that the case was loaded at.
	StoredRevision int

	// Pool takes the case up to its binding limit while the rest is shopped, since PoolTakenAt. It is empty on any other case,
	// and on one that is placed wholly automatically.
	Pool        library.Key
	PoolTakenAt *time.Time
	// CoverDoubts are the tests that the pool of the standing decision no longer passes.
	CoverDoubts []CoverTest

	Submissions []*Submission
	Decisions   []*Decision
	Notices     []*Notice
	Notes       []Note
	Papers      []*Paper
	Breaches    []Breach
	// DiaryClearedAt is when someone last dealt with the diary dates that had come.
	DiaryClearedAt *time.Time
	// Reconsidered is nil until a reconsideration of the case's policy has been decided. It is stored with that.
	Reconsidered *Reconsidered

	Policy inforce.Policy
	// Correcting is the number of the decision that is in force while the case is reopened to correct it, or 0.
	Correcting int
	// RiskChangedAt is when the face last rose, or the product, class or life last changed.
	RiskChangedAt *time.Time
	// BeforeUpgrade says that the case was opened under the first release's rules, and has had no decision under today's.
	BeforeUpgrade bool
	// OverCapacity is not stored, since it follows from the other cases on its lives.
	OverCapacity []CapacityExcess

	events []*trail.Entry
}

// Terms is what was applied for, and the insurer's view of it.
type Terms struct {
	// Application is the insurer's own number for it, by which an import knows it again.
	Application string
	Product     library.Key
	Class       library.Class
	Face        money.Dollars
	AppliedOn   civil.Date
	PolicyDate  civil.Date
	OwnRating   *pricing.Rating // nil when the insurer would decline
	// ActualRating is nil unless someone has changed the default, and said why.
	ActualRating *pricing.Rating
	ActualReason string
	// SecondClass is the class that the second of two lives applied for.
	SecondClass library.Class
	// Funding is the customer's choices on universal life. What it leaves out is the product's default.
	Funding library.Funding
	// OtherCover is in force and applied for with other companies.
	OtherCover money.Dollars
	// OtherCoverKnown says that someone has given that figure. Without it, 0 means only that nothing was typed.
	OtherCoverKnown bool
	// Impairment is free text. ImpairmentCode is the main one, from the library's list, or is empty.
	ImpairmentCode library.Key
	Impairment     string
	Agent          string
}

// Note is a remark on a case.
type Note struct {
	By   access.Person
	At   time.Time
	Text string
}

// MaxText bounds a note or a reason, in characters.
const MaxText = 4000

// ErrStale means that someone changed the thing after the user's page was drawn.
var ErrStale = errors.New("changed since the page was opened")

// Submission finds what was sent to a reinsurer, or gives nil.
func (c *Case) Submission(reinsurer library.Key) *Submission {
	if i := slices.IndexFunc(c.Submissions, func(s *Submission) bool { return s.Reinsurer == reinsurer }); i >= 0 {
		return c.Submissions[i]
	}
	return nil
}

// Decision is the one that stands or awaits approval, or nil.
func (c *Case) Decision() *Decision {
	if n := len(c.Decisions); n > 0 && c.Decisions[n-1].EndedAt == nil {
		return c.Decisions[n-1]
	}
	return nil
}

// Retaining is the decision by which the case keeps something on its life, or nil. A policy that is being corrected is
// still in force, so its old decision holds unless a new one keeps more.
func (c *Case) Retaining() *Decision {
	current := c.Decision()
	old := c.beingCorrected()
	switch {
	case c.State.In(Lapsed, Claimed):
		return nil
	case old != nil && (current == nil || current.CountedKept() <= old.CountedKept()):
		return old
	}
	return current
}

// beingCorrected is the decision that is in force while the case is reopened, or nil.
func (c *Case) beingCorrected() *Decision {
	if c.Correcting == 0 {
		return nil
	}
	return c.Decisions[c.Correcting-1]
}

// Retained is the face that the case keeps on each of its lives.
func (c *Case) Retained() money.Dollars {
	if d := c.Retaining(); d != nil {
		return c.retainedOn(d)
	}
	return 0
}

// CountedKept is what Retained counts for against a limit.
func (c *Case) CountedKept() money.Dollars {
	if d := c.Retaining(); d != nil {
		return c.countedKeptOn(d)
	}
	return 0
}

// Risk is what selects the case's rates.
func (c *Case) Risk() library.Risk {
	age := library.AgeOn(c.Life.Birth, c.PolicyDate)
	risk := library.Risk{Product: c.Product, Sex: c.Life.Sex, Class: c.Class, Age: age, Face: c.Face, Funding: c.Funding}
	if life := c.SecondLife; life != nil {
		risk.Second = &library.Insured{Sex: life.Sex, Class: c.SecondClass, Age: library.AgeOn(life.Birth, c.PolicyDate)}
	}
	return risk
}

// Lives lists the one or two insured.
func (c *Case) Lives() []Life {
	if c.SecondLife == nil {
		return []Life{c.Life}
	}
	return []Life{c.Life, *c.SecondLife}
}

// Erased says whether either life has been erased, and with it all that was typed on the case.
func (c *Case) Erased() bool { return slices.ContainsFunc(c.Lives(), Life.Erased) }

// require refuses a step that the case's state does not allow.
func (c *Case) require(step string, states ...State) error {
	if c.State.In(states...) {
		return nil
	}
	return c.refuseInState(step)
}

func (c *Case) refuseInState(step string) error {
	return refuse("The case is %s, so you cannot %s.", c.State.inSentence(), step)
}

// log notes an event for the trail. A summary is inside the chain, so it holds no identity and no typed text.
func (c *Case) log(kind trail.Kind, format string, args ...any) *trail.Entry {
	c.Revision++
	c.events = append(c.events, &trail.Entry{Kind: kind, Case: string(c.Ref), Life: c.Life.ID, Summary: fmt.Sprintf(format, args...)})
	return c.events[len(c.events)-1]
}

// logAbout is log for an event that concerns one reinsurer.
func (c *Case) logAbout(s *Submission, kind trail.Kind, format string, args ...any) *trail.Entry {
	entry := c.log(kind, format, args...)
	entry.Reinsurer = string(s.Reinsurer)
	return entry
}

// move changes the state, and says so in an entry.
func (c *Case) move(entry *trail.Entry, to State) {
	change := trail.Change{Field: "State", Before: c.State.Title(), After: to.Title()}
	entry.Changes = append(entry.Changes, trail.Changed(change)...)
	c.State = to
}

func private(name, text string) []trail.Change {
	return trail.Changed(trail.Change{Field: name, After: text})
}

// TakeEvents gives what has happened since the case was loaded.
func (c *Case) TakeEvents() []*trail.Entry {
	events := c.events
	c.events = nil
	return events
}

// AddNote records a remark.
func (c *Case) AddNote(act Act, text string) error {
	var ps field.Problems
	ps.RequiredText("note", text, MaxText)
	if len(ps) > 0 {
		return ps
	}
	c.addNote(act, text)
	return nil
}

func (c *Case) addNote(act Act, text string) {
	c.Notes = append(c.Notes, Note{By: act.By, At: act.At, Text: text})
	c.log("case.noted", "Added a note").Private = private("Note", text)
}

// Reassign hands the case to another underwriter.
func (c *Case) Reassign(to *access.User) error {
	if !to.Has(access.Underwriter) {
		return field.Refuse("underwriter", "must be someone who is an underwriter now")
	}
	if to.ID != c.Underwriter.ID {
		entry := c.log("case.reassigned", "Reassigned the case")
		entry.User = to.ID
		entry.Private = []trail.Change{{Field: "Underwriter", Before: c.Underwriter.Name, After: to.Name}}
		c.Underwriter = to.Person
	}
	return nil
}

func refuse(format string, args ...any) error { return field.Refuse("", format, args...) }
