package library

import (
	"cmp"
	"fmt"
	"slices"
)

// successor is the version, approved or in draft, that takes over from one on a later date, or nil.
func (c Catalogue) successor(v *Version) *Version {
	later := c.Of(v.Kind, v.Key).where(func(other *Version) bool { return other.Effective > v.Effective })
	if len(later) == 0 {
		return nil
	}
	first := slices.MinFunc(later, func(a, b *Version) int { return cmp.Compare(a.Effective, b.Effective) })
	return c.On(first.Effective, later.Drafts()...).Find(v.Kind, v.Key)
}

// reach says where a draft would price fewer applications than its date suggests.
func (c *cautions) reach(s *AllVersions, draft *Version) {
	if next := s.successor(draft); next != nil {
		c.endedBy(s, draft, next)
	}
	c.rivalDrafts(s, draft)
	if draft.Kind != KindTable || len(s.Of(KindTable, draft.Key).Approved()) == 0 {
		return // a first version is dated early on purpose
	}
	then := s.On(draft.Effective, s.Drafts()...)
	for _, user := range s.UsersOf(draft.Key, draft.Effective, s.Drafts()) {
		inEffect := then.Find(user.Kind, user.Key)
		if inEffect != nil && !Uses(inEffect.Item, KindTable, draft.Key) {
			c.add("These rates do not reach %s on %s, since it names this table only from %s. "+
				"To start them sooner, give it a version from that earlier date which names the table.",
				user.Title(), draft.Effective, user.Effective)
		}
	}
}

// rivalDrafts warns of other drafts of the item from the same date. Each is the whole item, so their changes do not add up.
func (c *cautions) rivalDrafts(s *AllVersions, draft *Version) {
	for _, rival := range s.Of(draft.Kind, draft.Key).Drafts() {
		if rival.ID == draft.ID || rival.Effective != draft.Effective {
			continue
		}
		c.add("Another draft of %s starts on %s too. Their changes do not add up: the one approved last, or the newer if they are "+
			"approved together, wholly replaces the other. To have both changes, make them in one draft and discard the other.",
			draft.Title(), draft.Effective)
	}
}

func (c *cautions) endedBy(s *AllVersions, draft, next *Version) {
	if next.Status == Draft {
		c.add("This applies only to applications from %s to %s if the draft from %s is approved too. "+
			"That draft stands after, as it was written.",
			draft.Effective, next.Effective-1, next.Effective)
	} else {
		c.add("This applies only to applications from %s to %s. Version %d stands after that.",
			draft.Effective, next.Effective-1, next.Number)
	}
	before := s.Replaced(draft)
	if before == nil {
		return
	}
	for _, key := range TablesOf(next.Item) {
		table := s.On(next.Effective).Find(KindTable, key)
		if table != nil && Uses(before.Item, KindTable, key) && !Uses(draft.Item, KindTable, key) {
			c.add("On %s it goes back to the rates of “%s”. To keep the new ones, change its tables from that date too.",
				next.Effective, table.Name)
		}
	}
}

// passesBy says which of an update's tables its treaty does not name on the update's date, and never will again.
func (c *cautions) passesBy(s *AllVersions, update RateUpdate) {
	if update.From == nil || update.From.Kind != KindTreaty {
		return
	}
	isOrigin := func(user *Version) bool { return user.Kind == KindTreaty && user.Key == update.From.Key }
	for _, incoming := range update.Tables {
		target := incoming.Target
		if target != nil && !slices.ContainsFunc(s.UsersOf(target.Key, update.Effective, s.Drafts()), isOrigin) {
			c.add("From %s, %s does not use “%s”, so those rates do not reach it.", update.Effective, update.From.Title(), target.Name)
		}
	}
}

// WithDraftsThatUse adds, for tables that nothing else would use, the drafts that name them, and the new tables that those need.
// So a correction to a table in draft is tried with the treaty that was drafted for it.
func (c Catalogue) WithDraftsThatUse(drafts Catalogue) Catalogue {
	unused := c.Unused(drafts)
	others := c.Drafts().where(func(v *Version) bool { return drafts.Find(v.ID) == nil })
	users := others.where(func(v *Version) bool {
		return slices.ContainsFunc(unused, func(table *Version) bool { return Uses(v.Item, KindTable, table.Key) })
	})
	needed := others.where(func(v *Version) bool {
		isNamed := slices.ContainsFunc(users, func(user *Version) bool { return Uses(user.Item, v.Kind, v.Key) })
		return isNamed && len(c.Of(v.Kind, v.Key).Approved()) == 0
	})
	return slices.Concat(drafts, needed, users)
}

// WiderUse words the caution for rates whose name gives a sex or class, in place of a table that a treaty uses for all.
// Without that it is empty.
func (c Catalogue) WiderUse(name string, target *Target, update RateUpdate) string {
	named := readName(name).lives
	for _, user := range c.UsersOf(target.Key, update.Effective, c.Drafts()) {
		treaty, isTreaty := user.Item.(*Treaty)
		if !isTreaty || target.TreatyAlone && user.Key != update.From.Key {
			continue
		}
		for _, row := range treaty.Rates {
			const caution = "“%s” is named for one %s, but would price every %[2]s in %s. If the %[2]s matters, " +
				"add each table as new, and give the treaty a row for each."
			switch {
			case row.Table != target.Key:
			case row.Class == "" && (named.smoking != "" || named.tier != ""):
				return fmt.Sprintf(caution, name, "class", user.Title())
			case row.Sex == "" && named.sex != "":
				return fmt.Sprintf(caution, name, "sex", user.Title())
			}
		}
	}
	return ""
}
