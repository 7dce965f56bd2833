package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/library"
)

// Amend changes the terms to ones that have no Problems. The lives stay.
func (c *Case) Amend(act Act, seen int, lib *library.Library, terms Terms) error {
	return c.AmendWithSecondLife(act, seen, lib, c.SecondLife, terms)
}

// AmendWithSecondLife also puts a second life on the case, or another in its place, or with nil takes it off.
func (c *Case) AmendWithSecondLife(act Act, seen int, lib *library.Library, second *Life, terms Terms) error {
	terms = terms.withCoverSettled()
	if terms.ActualRating == nil {
		terms.ActualReason = ""
	}
	lives := secondLifeChange(c.SecondLife, second)
	priced := append(changesBetween(c.pricedFields(), terms.pricedFields()), lives...)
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
	was := *c
	entry := c.log("case.amended", "Changed the case")
	entry.Changes = slices.Concat(priced, cover)
	entry.Private = texts
	if len(lives) > 0 {
		entry.Private = append(secondIdentityChanges(c.SecondLife, second), texts...)
		c.replaceSecondLife(second)
	}
	newRisk := len(lives) > 0 || c.isAnotherRisk(lib, terms)
	if terms.Face > c.Face {
		c.RiskChangedAt = &act.At
	}
	c.Terms = terms
	c.keepOfferedClasses(act, lib, &was)
	c.TermsRevision = c.Revision
	if len(was.Lives()) == len(c.Lives()) { // an offer on another number of lives is not priced at all
		c.CheckOfferedClasses(act, lib, was.Terms)
		c.followSexes(act, lib, was.sexes())
	}
	c.followConfirmedTerms(act, lib, was.Terms, len(lives) > 0)
	if len(priced) > 0 {
		c.followPricedChange(act, lib, newRisk, "the case changed")
	}
	return nil
}

// isAnotherRisk says whether other terms would need the offers reconfirmed, whatever the face.
func (t Terms) isAnotherRisk(lib *library.Library, after Terms) bool {
	otherBenefit := t.FundingIn(lib).Option != after.FundingIn(lib).Option
	return after.Product != t.Product || after.Class != t.Class || after.SecondClass != t.SecondClass || otherBenefit
}

func (c *Case) replaceSecondLife(second *Life) {
	if old := c.SecondLife; old != nil {
		c.FormerLives = append(c.FormerLives, old.ID)
	}
	c.SecondLife = second
	c.FormerLives = slices.DeleteFunc(c.FormerLives, func(id int64) bool { return c.LifeOn(id) != nil })
}

// Identify follows a correction to the life with some ID, or its merger into another.
func (c *Case) Identify(act Act, lib *library.Library, id int64, life Life) {
	known := c.LifeOn(id)
	which := "life"
	changes := known.ChangesTo(life)
	if known == c.SecondLife {
		which = "second life"
		changes = secondIdentityChanges(known, &life)
	}
	merged := life.ID != id
	if len(changes) == 0 && !merged {
		return
	}
	newRisk := life.Birth != known.Birth || life.Sex != known.Sex
	sexes := c.sexes()
	*known = life
	if merged {
		c.log("life.merged", "Merged the %s with its duplicate", which).Private = changes
	} else {
		c.log("life.corrected", "Corrected the %s", which).Private = changes
	}
	c.TermsRevision = c.Revision
	c.followSexes(act, lib, sexes)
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
