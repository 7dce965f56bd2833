package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// Consent is a reinsurer's agreement to a decision's issue rating, which is above its offer. It holds for that decision alone.
type Consent struct {
	Reinsurer library.Key
	// On is the day on which the reinsurer gave it. By and At are who recorded it, and when.
	On   civil.Date
	Note string
	By   access.Person
	At   time.Time
}

// ConsentOf is a reinsurer's, or nil.
func (d *Decision) ConsentOf(reinsurer library.Key) *Consent {
	if i := slices.IndexFunc(d.Consents, func(consent Consent) bool { return consent.Reinsurer == reinsurer }); i >= 0 {
		return &d.Consents[i]
	}
	return nil
}

// takesConsents lists the states in which a decision's cessions stand or may come to.
var takesConsents = []State{AwaitingApproval, Decided, Accepted, InForce}

// MissingConsents lists the current decision's cessions that need a consent and have none on record.
func (c *Case) MissingConsents() []Cession {
	d := c.Decision()
	if d == nil || !c.State.In(takesConsents...) {
		return nil
	}
	var missing []Cession
	for _, cession := range d.Cessions {
		if cession.NeedsConsent && d.ConsentOf(cession.Reinsurer) == nil {
			missing = append(missing, cession)
		}
	}
	return missing
}

// RequireConsents refuses to accept a numbered decision that lacks a consent.
func (c *Case) RequireConsents(number int) error {
	missing := c.MissingConsents()
	if c.State != Decided || c.Decision().Number != number || len(missing) == 0 {
		return nil // accepting has its own answer to the first two
	}
	var owing []*Submission
	for _, cession := range missing {
		owing = append(owing, c.Submission(cession.Reinsurer))
	}
	return refuse("The policy is to be issued above the offer of %s. Record the consent before accepting.", Names(owing))
}

// RecordConsent records a reinsurer's consent to the decision that the user saw, or corrects its day or its note.
func (c *Case) RecordConsent(act Act, seen, number int, reinsurer library.Key, on civil.Date, note string) error {
	d := c.Decision()
	if d == nil || d.Number != number {
		return ErrStale
	}
	if err := c.require("record a consent", takesConsents...); err != nil {
		return err
	}
	i := slices.IndexFunc(d.Cessions, func(cession Cession) bool { return cession.Reinsurer == reinsurer && !cession.Automatic })
	switch {
	case i < 0 && d.Automatic():
		return field.Refuse("reinsurer", "the decision uses no offer from %.80q, and a pool has no consent to give", reinsurer)
	case i < 0:
		return field.Refuse("reinsurer", "the decision cedes nothing to %.80q", reinsurer)
	case !d.Cessions[i].NeedsConsent:
		return field.Refuse("reinsurer", "%s has no consent to give on this decision", d.Cessions[i].Name)
	}
	s := c.Submission(reinsurer)
	given := Consent{Reinsurer: reinsurer, On: on, Note: note, By: act.By, At: act.At}
	if ps := c.consentProblems(act, s, given); len(ps) > 0 {
		return ps
	}
	recorded := d.ConsentOf(reinsurer)
	switch {
	case recorded == nil:
		entry := c.logAbout(s, "consent.recorded", "Recorded %s's consent to issue at %s", s.Name, d.IssueRating)
		describeConsent(entry, Consent{}, given)
		d.Consents = append(d.Consents, given)
	case recorded.On == on && recorded.Note == note:
	case c.Revision > seen:
		return ErrStale
	default:
		describeConsent(c.logAbout(s, "consent.corrected", "Corrected the record of %s's consent", s.Name), *recorded, given)
		*recorded = given
	}
	return nil
}

// consentProblems allows a day before the decision, since a reinsurer is often asked first.
func (c *Case) consentProblems(act Act, s *Submission, consent Consent) field.Problems {
	var ps field.Problems
	if sentOn := act.Settings.DateOf(s.SentAt); consent.On < sentOn || consent.On > act.Today() {
		ps = append(ps, dayOutOfRange("on", "the day the case was sent", sentOn, act.Today()))
	}
	ps.Text("note", consent.Note, MaxText)
	if c.Erased() && consent.Note != "" {
		ps.Add("note", "cannot be kept, since the life has been erased")
	}
	return ps
}

func describeConsent(entry *trail.Entry, before, after Consent) {
	entry.Changes = trail.Changed(trail.Change{Field: "Consent given on", Before: before.On.String(), After: after.On.String()})
	entry.Private = trail.Changed(trail.Change{Field: "Note", Before: before.Note, After: after.Note})
}
