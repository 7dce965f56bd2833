package library

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
)

// IsAmendment says whether the version is a treaty's that applies to business in force.
func (v *Version) IsAmendment() bool {
	treaty, isTreaty := v.Item.(*Treaty)
	return isTreaty && treaty.InForce.AppliesToInForce
}

// Amended is a pinned library with the last later version of one of its treaties that applies to business in force by a date, and
// with that version's tables as they stood when it took effect. With no such version it is the library itself.
func (c Catalogue) Amended(pinned *Library, treaty Key, on civil.Date) *Library {
	accepted := pinned.Find(KindTreaty, treaty)
	if accepted == nil {
		return pinned
	}
	var later *Version
	for _, v := range slices.Backward(c) {
		if v.ID == accepted.ID {
			break
		}
		if v.Kind != KindTreaty || v.Key != treaty || v.Status != Approved {
			continue
		}
		isReplaced := later != nil && later.Effective == v.Effective // that is how a mistaken one is taken back
		if v.IsAmendment() && v.Effective <= on && !isReplaced {
			then := c.On(v.Effective)
			return pinned.With(c.Among(then.Pins("", treaty))...)
		}
		later = v
	}
	return pinned
}

// AsNewVersion is the item that a new draft starts from. Reaching business in force is agreed for one version, so it is not passed on.
func AsNewVersion(item Item) Item {
	treaty, isTreaty := item.(*Treaty)
	if !isTreaty {
		return item
	}
	fresh := *treaty
	fresh.InForce.AppliesToInForce = false
	return &fresh
}

// amendmentsChangedBy lists the treaties' versions for business in force that approving a draft would make, replace, or give
// other rates.
func (c Catalogue) amendmentsChangedBy(draft *Version) Catalogue {
	changed := c.Approved().where(func(v *Version) bool {
		if !v.IsAmendment() || v.ID == draft.ID || c.On(v.Effective).Find(v.Kind, v.Key) != v {
			return false
		}
		isOwn := byKindAndKey(v, draft) == 0 || draft.Kind == KindTable && Uses(v.Item, KindTable, draft.Key)
		return isOwn && c.On(v.Effective, draft).Find(draft.Kind, draft.Key) == draft
	})
	if draft.IsAmendment() {
		changed = append(changed, draft)
	}
	return changed
}

// TreatiesAmendedBy lists those whose business in force would be billed otherwise, were some drafts approved.
func (c Catalogue) TreatiesAmendedBy(drafts Catalogue) []Key {
	var keys []Key
	for _, draft := range drafts {
		for _, amendment := range c.amendmentsChangedBy(draft) {
			keys = append(keys, amendment.Key)
		}
	}
	return keys
}

// InForceWarnings says what approving a draft would do to cessions that are already in force.
func (c Catalogue) InForceWarnings(draft *Version) []string {
	var warnings cautions
	for _, v := range c.amendmentsChangedBy(draft) {
		switch {
		case v == draft:
			warnings.amendment(draft, c.Replaced(draft))
		case draft.Kind == KindTable:
			warnings.add("Version %d of %s applies to business in force from %s, and would take these rates of “%s”. "+
				"Policy years that began on or after that date will be billed again.", v.Number, v.Title(), v.Effective, draft.Name)
		case !draft.IsAmendment():
			warnings.add("This replaces version %d of %s, which applies to business in force, and this does not. "+
				"Cessions go back to the terms that they had before %s, and are billed again.", v.Number, v.Title(), v.Effective)
		}
	}
	return warnings
}

func (c *cautions) amendment(draft, before *Version) {
	if before == nil {
		return // no cession was accepted on an earlier version
	}
	c.add("This version of %s applies to business in force. Every cession accepted on an earlier version takes its rates, allowances "+
		"and fee from the policy's first anniversary on or after %[2]s, and its clauses for events from that day. "+
		"Whatever has been billed since %[2]s is reversed and billed again, in the open month, if it then differs.",
		draft.Title(), draft.Effective)
	form := func(v *Version) TreatyForm { return cmp.Or(v.Item.(*Treaty).Form, YearlyRenewableTerm) }
	if form(draft) != form(before) {
		c.add("It also changes the form of reinsurance on those cessions. No reserve is transferred on the statements.")
	}
}
