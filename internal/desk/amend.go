package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// Amend changes the terms to ones that have no Problems.
func (c *Case) Amend(act Act, seen int, lib *library.Library, terms Terms) error {
	if terms.ActualRating == nil {
		terms.ActualReason = ""
	}
	priced, texts := between(c.priced(), terms.priced()), between(c.texts(), terms.texts())
	cover := c.coverChange(terms)
	switch {
	case len(priced)+len(texts)+len(cover) == 0:
		return nil
	case c.TermsRevision > seen:
		return ErrStale
	case len(priced) > 0 && c.State.In(InForce, Lapsed, Claimed):
		return c.require("change what it was priced on")
	case len(priced) > 0 && !c.State.In(Unsettled...):
		return c.require("change what it is priced on without reopening it", Unsettled...)
	}
	entry := c.log("case.amended", "Changed the case")
	entry.Changes, entry.Private = slices.Concat(priced, cover), texts
	newRisk := terms.Product != c.Product || terms.Class != c.Class
	if terms.Face > c.Face {
		c.RiskChangedAt = &act.At
	}
	c.Terms, c.TermsRevision = terms, c.Revision
	if len(priced) > 0 {
		c.repriced(act, lib, newRisk, "the case changed")
	}
	return nil
}

// Identify follows a correction to the life, or its merger into another.
func (c *Case) Identify(act Act, lib *library.Library, life Life) {
	changes, merged := c.Life.ChangesTo(life), life.ID != c.Life.ID
	if len(changes) == 0 && !merged {
		return
	}
	newRisk, kind, summary := life.Birth != c.Life.Birth || life.Sex != c.Life.Sex, trail.Kind("life.corrected"), "Corrected the life"
	if c.Life = life; merged {
		kind, summary = "life.merged", "Merged the life with its duplicate"
	}
	c.log(kind, "%s", summary).Private = changes
	c.TermsRevision = c.Revision
	if newRisk {
		c.repriced(act, lib, true, "the date of birth or sex changed")
	}
}

// repriced follows a change to what the offers and the decision rest on.
func (c *Case) repriced(act Act, lib *library.Library, newRisk bool, cause string) {
	if newRisk {
		c.RiskChangedAt = &act.At
	}
	for _, s := range c.Submissions {
		s.Outdated = s.Outdated || newRisk
		if c.NeedsReconfirming(s) {
			s.ChangedAt = &act.At
		}
		if c.State.In(Unsettled...) && s.Alive(act.Today()) {
			c.revise(act, lib, s)
		}
	}
	c.voidDecision(act, cause)
}
