package library

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
)

// RateUpdate is tables that come into the library together, on one date.
type RateUpdate struct {
	Effective civil.Date
	// From is the table or treaty on whose page the upload began, or nil.
	From   *Version
	Tables []IncomingTable
}

// IncomingTable is one table of an update. With no Target it is a new table.
type IncomingTable struct {
	Table  *Table
	Target *Target
}

// Target is a table that new rates can replace.
type Target struct {
	*Version
	// TreatyAlone leaves the table to its other users, and points the update's treaty at a new one.
	TreatyAlone bool
}

// Proposal is a draft that has yet to be saved.
type Proposal struct {
	Entry
	// Draft is the ID of the draft whose place it takes, or 0.
	Draft int64
}

// Targets lists what an upload can replace: each table's drafts and its current version. Those that belong with the
// table or treaty on whose page it began come first, and are counted in related.
func (s *AllVersions) Targets(from *Version, today civil.Date) (targets []Target, related int) {
	keys := s.relatedTables(from, today)
	var others []Target
	for _, current := range s.Current(KindTable, today) {
		found := s.targetsOf(current, from, today)
		if slices.Contains(keys, current.Key) {
			targets = append(targets, found...)
		} else {
			others = append(others, found...)
		}
	}
	return append(targets, others...), len(targets)
}

// targetsOf puts the likeliest of one table's targets first.
func (s *AllVersions) targetsOf(current, from *Version, today civil.Date) []Target {
	var targets []Target
	if from != nil && from.Kind == KindTreaty && Uses(from.Item, KindTable, current.Key) {
		isOther := func(user *Version) bool { return user.Kind != KindTreaty || user.Key != from.Key }
		if slices.ContainsFunc(s.UsersOf(current.Key, today, s.Drafts()), isOther) {
			targets = append(targets, Target{Version: current, TreatyAlone: true})
		}
	}
	drafts := s.Of(KindTable, current.Key).Drafts()
	slices.Reverse(drafts)
	if from != nil && drafts.Find(from.ID) != nil {
		drafts = append(Catalogue{from}, drafts.where(func(v *Version) bool { return v.ID != from.ID })...)
	}
	for _, draft := range drafts {
		targets = append(targets, Target{Version: draft})
	}
	if current.Status != Draft {
		targets = append(targets, Target{Version: current})
	}
	return targets
}

// relatedTables is a treaty's tables, or a table and the others of the treaties that use it.
func (s *AllVersions) relatedTables(from *Version, today civil.Date) []Key {
	switch {
	case from == nil:
		return nil
	case from.Kind != KindTable:
		return TablesOf(from.Item)
	}
	keys := []Key{from.Key}
	for _, user := range s.UsersOf(from.Key, today, s.Drafts()) {
		if user.Kind == KindTreaty {
			keys = append(keys, TablesOf(user.Item)...)
		}
	}
	return keys
}

// TablesOf lists the tables that an item names, each once.
func TablesOf(item Item) []Key {
	var keys []Key
	for _, r := range item.references() {
		if r.kind == KindTable && r.key != "" && !slices.Contains(keys, r.key) {
			keys = append(keys, r.key)
		}
	}
	return keys
}

// UsersOf lists the open products and treaties that name a table on a date or later, if some drafts were approved.
func (c Catalogue) UsersOf(table Key, from civil.Date, drafts Catalogue) Catalogue {
	canUse := func(v *Version) bool { return v.Kind == KindProduct || v.Kind == KindTreaty }
	approved := c.Approved().where(canUse)
	drafted := drafts.where(canUse)
	inEffect := approved.On(from, drafted...).versions
	later := slices.Concat(approved, drafted).where(func(v *Version) bool { return v.Effective > from })
	users := slices.Concat(inEffect, later).where(func(v *Version) bool {
		return !v.ClosedBy(max(from, v.Effective)) && Uses(v.Item, KindTable, table)
	})
	return slices.CompactFunc(users.ByKind(), func(a, b *Version) bool { return byKindAndKey(a, b) == 0 })
}

// Propose gives a draft for each of an update's tables, in order, and then one for its treaty if that must change.
func (s *AllVersions) Propose(update RateUpdate) []Proposal {
	var proposals []Proposal
	taken := func(key Key) bool {
		return len(s.Of(KindTable, key)) > 0 || slices.ContainsFunc(proposals, func(p Proposal) bool { return p.Key == key })
	}
	var treaty *Proposal
	for _, incoming := range update.Tables {
		proposal := Proposal{Entry: Entry{Effective: update.Effective, Item: incoming.Table}}
		target := incoming.Target
		switch {
		case target == nil || target.TreatyAlone:
			proposal.Key = FreeKey(incoming.Table.Name, taken)
		case target.Status == Draft:
			proposal.Key = target.Key
			proposal.Draft = target.ID
		default:
			proposal.Key = target.Key
			proposal.Draft = s.draftOn(KindTable, target.Key, update.Effective)
		}
		if target != nil && target.TreatyAlone {
			if treaty == nil {
				treaty = s.treatyToChange(update)
			}
			treaty.Item = treaty.Item.(*Treaty).withTable(target.Key, proposal.Key)
		}
		proposals = append(proposals, proposal)
	}
	if treaty != nil {
		proposals = append(proposals, *treaty)
	}
	return proposals
}

// draftOn is the ID of an item's draft of one date, or 0. A second of that date would only hide the first.
func (s *AllVersions) draftOn(kind Kind, key Key, date civil.Date) int64 {
	for _, draft := range slices.Backward(s.Of(kind, key).Drafts()) {
		if draft.Effective == date {
			return draft.ID
		}
	}
	return 0
}

// treatyToChange starts from the terms that would stand on the update's date.
func (s *AllVersions) treatyToChange(update RateUpdate) *Proposal {
	key := update.From.Key
	draft := s.draftOn(KindTreaty, key, update.Effective)
	terms := cmp.Or(s.Find(draft), s.On(update.Effective).Find(KindTreaty, key), update.From)
	item := terms.Item
	if draft == 0 {
		item = AsNewVersion(item)
	}
	return &Proposal{Entry: Entry{Key: key, Effective: update.Effective, Item: item}, Draft: draft}
}

func (t *Treaty) withTable(old, replacement Key) *Treaty {
	changed := *t
	changed.Rates = slices.Clone(t.Rates)
	for i, row := range changed.Rates {
		if row.Table == old {
			changed.Rates[i].Table = replacement
		}
		if row.ExtraTable == old {
			changed.Rates[i].ExtraTable = replacement
		}
	}
	return &changed
}

// Supposing is the library as it would be with proposals saved, and their drafts in order. A new draft's ID is negative.
func (s *AllVersions) Supposing(proposals []Proposal) (*AllVersions, Catalogue) {
	var drafts Catalogue
	for i, p := range proposals {
		ref := Ref{ID: cmp.Or(p.Draft, int64(-1-i)), Kind: p.Item.Kind(), Key: p.Key, Name: s.NameOf(p.Entry)}
		drafts = append(drafts, &Version{Ref: ref, Effective: p.Effective, Status: Draft, Item: p.Item})
	}
	unchanged := s.where(func(v *Version) bool { return drafts.Find(v.ID) == nil })
	return &AllVersions{Catalogue: append(unchanged, drafts...), Reinsurers: s.Reinsurers}, drafts
}

// ProposalProblems lists, under draft[i], what would stop proposals from being saved. Call it on what Supposing gives.
func (s *AllVersions) ProposalProblems(proposals []Proposal, today civil.Date) field.Problems {
	var ps field.Problems
	for i, proposal := range proposals {
		ps.NestAt("draft", i, append(proposal.Problems(), s.EditProblems(proposal.Entry, today)...))
	}
	return ps
}

// LatestDraftOr is the version that new rates should start from: a treaty's latest draft if it has one, and otherwise the same.
func (c Catalogue) LatestDraftOr(v *Version) *Version {
	drafts := c.Of(v.Kind, v.Key).Drafts()
	if v.Kind != KindTreaty || v.Status == Draft || len(drafts) == 0 {
		return v
	}
	return drafts[len(drafts)-1]
}

// UpdateCautions lists what an update leaves undone, or does beyond what its user may expect.
func (s *AllVersions) UpdateCautions(update RateUpdate) []string {
	var c cautions
	c.passesBy(s, update)
	for _, table := range s.leftOnOldRates(update) {
		c.add("“%s” gets no new rates from this upload, so it stays as it is.", table.Name)
	}
	for _, incoming := range update.Tables {
		target := incoming.Target
		if target == nil || target.TreatyAlone {
			continue
		}
		if users := s.UsersOf(target.Key, update.Effective, nil); len(users) > 1 {
			c.add("%d products or treaties use “%s”, and all of them will be priced on the new rates.", len(users), target.Name)
		}
		for _, draft := range s.Of(KindTable, target.Key).Drafts() {
			if draft.ID == target.ID || target.Status != Draft && draft.Effective == update.Effective {
				c.add("The rates now in the draft of “%s”, from %s, will be overwritten.", target.Name, draft.Effective)
			} else {
				c.add("“%s” has another draft, from %s, which stays beside this one.", target.Name, draft.Effective)
			}
		}
	}
	return c
}

// leftOnOldRates lists the tables that an update passes over, though a treaty that it changes has them too.
func (s *AllVersions) leftOnOldRates(update RateUpdate) Catalogue {
	var replaced []Key
	var treaties Catalogue
	for _, incoming := range update.Tables {
		if incoming.Target != nil {
			replaced = append(replaced, incoming.Target.Key)
			treaties = append(treaties, s.UsersOf(incoming.Target.Key, update.Effective, nil)...)
		}
	}
	if update.From != nil && update.From.Kind == KindTreaty {
		treaties = Catalogue{update.From}
	}
	return Catalogue(s.Current(KindTable, update.Effective)).where(func(table *Version) bool {
		uses := func(v *Version) bool { return v.Kind == KindTreaty && Uses(v.Item, KindTable, table.Key) }
		isNew := table.Effective == update.Effective || s.draftOn(KindTable, table.Key, update.Effective) != 0
		return !isNew && !slices.Contains(replaced, table.Key) && slices.ContainsFunc(treaties, uses)
	})
}

// Predecessor is the version whose rates a table takes over: its own earlier one, or else the table that stood in
// its place in a treaty. It is nil for a table that is wholly new.
func (c Catalogue) Predecessor(table *Version) *Version {
	if replaced := c.Replaced(table); replaced != nil {
		return replaced
	}
	for _, v := range c {
		treaty, isTreaty := v.Item.(*Treaty)
		if !isTreaty || v.Effective != table.Effective || !Uses(treaty, KindTable, table.Key) {
			continue
		}
		earlier := c.Replaced(v)
		if earlier == nil {
			continue
		}
		for _, row := range treaty.Rates {
			for _, old := range earlier.Item.(*Treaty).Rates {
				if row.Table == table.Key && old.Table != table.Key && old.Sex == row.Sex && old.Class == row.Class {
					return c.On(table.Effective).Find(KindTable, old.Table)
				}
			}
		}
	}
	return nil
}
