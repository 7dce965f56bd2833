package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/library"
)

// Amend changes the terms to ones that have no Problems.
func (c *Case) Amend(act Act, seen int, lib *library.Library, terms Terms) error {
	if terms.ActualRating == nil {
		terms.ActualReason = ""
	}
	priced := changesBetween(c.pricedFields(), terms.pricedFields())
	texts := changesBetween(c.textFields(), terms.textFields())
	cover := c.coverChange(terms)
	switch {
	case len(priced)+len(texts)+len(cover) == 0:
		return nil
	case c.TermsRevision > seen:
		return ErrStale
	case len(priced) > 0 && c.State.In(InForce, Lapsed, Claimed):
		return c.refuseInState("change what it was priced on")
	case len(priced) > 0 && !c.State.In(Unsettled...):
		return c.refuseInState("change what it is priced on without reopening it")
	}
	entry := c.log("case.amended", "Changed the case")
	entry.Changes = slices.Concat(priced, cover)
	entry.Private = texts
	newRisk := terms.Product != c.Product || terms.Class != c.Class
	if terms.Face > c.Face {
		c.RiskChangedAt = &act.At
	}
	c.Terms = terms
	c.TermsRevision = c.Revision
	if len(priced) > 0 {
		c.followPricedChange(act, lib, newRisk, "the case changed")
	}
	return nil
}

// Identify follows a correction to the life, or its merger into another.
func (c *Case) Identify(act Act, lib *library.Library, life Life) {
	changes := c.Life.ChangesTo(life)
	merged := life.ID != c.Life.ID
	if len(changes) == 0 && !merged {
		return
	}
	newRisk := life.Birth != c.Life.Birth || life.Sex != c.Life.Sex
	c.Life = life
	if merged {
		c.log("life.merged", "Merged the life with its duplicate").Private = changes
	} else {
		c.log("life.corrected", "Corrected the life").Private = changes
	}
	c.TermsRevision = c.Revision
	if newRisk {
		c.followPricedChange(act, lib, true, "the date of birth or sex changed")
	}
}

// followPricedChange follows a change to what the offers and the decision rest on.
func (c *Case) followPricedChange(act Act, lib *library.Library, newRisk bool, cause string) {
	if newRisk {
		c.RiskChangedAt = &act.At
	}
	for _, s := range c.Submissions {
		s.Outdated = s.Outdated || newRisk
		if c.NeedsReconfirming(s) {
			s.ChangedAt = &act.At
		}
		if c.State.In(Unsettled...) && s.Alive(act.Today()) {
			c.reviseSheet(act, lib, s)
		}
	}
	c.voidDecision(act, cause)
}
