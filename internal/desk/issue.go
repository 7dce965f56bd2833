package desk

import (
	"cmp"
	"fmt"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/trail"
)

// IssueDetails is what puts a case in force.
type IssueDetails struct {
	Number   string
	IssuedOn civil.Date
	// References has each reinsurer's own, in the order of the cessions. One that is not known yet is empty.
	References []string
}

const maxNumberLength = 50

// IssueDetailsSoFar is what is known of the policy, from the current decision or from one that was reopened to correct it.
func (c *Case) IssueDetailsSoFar() IssueDetails {
	details := IssueDetails{Number: c.Policy.Number, IssuedOn: c.Policy.IssuedOn}
	d := c.Decision()
	for _, cession := range d.Cessions {
		reference := c.ReferenceOf(d.Number, cession.OfferRef)
		if c.Correcting != 0 {
			reference = c.lastReference(cession.OfferRef)
		}
		details.References = append(details.References, reference)
	}
	return details
}

// ReferenceOf is the reinsurer's own for one of a decision's cessions, or is empty. A pool's member may have a second cession.
func (c *Case) ReferenceOf(decision int, offer OfferRef) string {
	if cession := c.issuedCession(decision, offer); cession != nil {
		return cession.Reference
	}
	return ""
}

// issuedCession is nil if the decision never went in force.
func (c *Case) issuedCession(decision int, offer OfferRef) *inforce.Cession {
	for i, cession := range c.Policy.Cessions {
		if cession.Decision == decision && cession.Reinsurer == offer.Reinsurer && cession.Automatic == offer.Automatic {
			return &c.Policy.Cessions[i]
		}
	}
	return nil
}

func (c *Case) lastReference(offer OfferRef) (reference string) {
	for _, d := range c.Decisions {
		reference = cmp.Or(c.ReferenceOf(d.Number, offer), reference)
	}
	return reference
}

// PutInForce issues the policy. On a case already in force it corrects the details. It goes ahead under a caution,
// since the policy may be with the customer already, but only one that the user can have seen.
func (c *Case) PutInForce(act Act, seen, number int, details IssueDetails, excess *Excess) error {
	d := c.Decision()
	if d == nil || d.Number != number {
		return ErrStale
	}
	if err := c.require("put it in force", Accepted, KeptInFull, InForce); err != nil {
		return err
	}
	cautions := c.Cautions(act.Today(), excess)
	if c.Revision > seen && (c.State == InForce || len(cautions) > 0) {
		return ErrStale
	}
	if err := requireRoom(excess); err != nil {
		return err
	}
	details.References = details.References[:min(len(details.References), len(d.Cessions))]
	if ps := c.issueProblems(act.Today(), details); len(ps) > 0 {
		return ps
	}
	dates, texts := c.issueChanges(details)
	if c.State != InForce {
		c.issue(act, cautions, dates, texts)
	} else if len(dates)+len(texts) > 0 {
		entry := c.log("policy.corrected", "Corrected the policy's details")
		entry.Changes = dates
		entry.Private = texts
	}
	c.Policy.Number = details.Number
	c.Policy.IssuedOn = details.IssuedOn
	for i, reference := range details.References {
		c.issuedCession(d.Number, d.Cessions[i].OfferRef).Reference = reference
	}
	return nil
}

func (c *Case) issueProblems(today civil.Date, details IssueDetails) field.Problems {
	var ps field.Problems
	ps.RequiredText("policy_number", details.Number, maxNumberLength)
	if earliest := min(c.AppliedOn, c.PolicyDate); details.IssuedOn < earliest || details.IssuedOn > today {
		earliestName := "the application date"
		if earliest < c.AppliedOn {
			earliestName = "the policy date"
		}
		problem := dayOutOfRange("issued_on", earliestName, earliest, today)
		problem.Message = fmt.Sprintf("must be from %s to today, %s", earliest, today) // as released
		ps = append(ps, problem)
	}
	for i, reference := range details.References {
		ps.Text(field.At("reference", i), reference, maxNumberLength)
	}
	return ps
}

func (c *Case) issueChanges(details IssueDetails) (dates, texts []trail.Change) {
	d := c.Decision()
	dates = []trail.Change{{Field: "Issue date", Before: c.Policy.IssuedOn.String(), After: details.IssuedOn.String()}}
	texts = []trail.Change{{Field: "Policy number", Before: c.Policy.Number, After: details.Number}}
	for i, reference := range details.References {
		cession := d.Cessions[i]
		before := c.ReferenceOf(d.Number, cession.OfferRef)
		texts = append(texts, trail.Change{Field: cession.Name + "'s reference", Before: before, After: reference})
	}
	return trail.Changed(dates...), trail.Changed(texts...)
}

// issue gives the policy the amounts and the cessions of the current decision.
func (c *Case) issue(act Act, cautions []Caution, dates, texts []trail.Change) {
	d := c.Decision()
	summary := "Put the policy in force"
	if d.PlaceBy != 0 && act.Today() > d.PlaceBy {
		summary += ", after the last day to place it"
	}
	entry := c.log("case.in_force", "%s", summary)
	entry.Changes = dates
	entry.Private = texts
	for _, caution := range cautions {
		entry.Private = append(entry.Private, private("Despite the warning", caution.Text)...)
	}
	c.move(entry, InForce)

	var cessions []inforce.Cession
	for _, cession := range d.Cessions {
		cessions = append(cessions, inforce.Cession{
			Decision:  d.Number,
			Reinsurer: cession.Reinsurer,
			Automatic: cession.Automatic,
			Ceded:     cession.Ceded,
			From:      c.PolicyDate,
		})
	}
	c.Policy.Cede(cessions)
	c.Policy.Face = c.Face
	c.Policy.Retained = d.Retained
	c.Policy.EndCause = ""
	if old := c.beingCorrected(); old != nil && d.CountedKept() <= old.CountedKept() {
		d.KeptSince = new(old.keptSince())
	}
	c.Correcting = 0
}
