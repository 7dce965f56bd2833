package library

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
)

// AllVersions is the whole library: every version, and the reinsurers.
type AllVersions struct {
	Catalogue
	Reinsurers []Reinsurer
}

// Reinsurer finds one by its key, or gives nil.
func (s *AllVersions) Reinsurer(key Key) *Reinsurer { return FindReinsurer(s.Reinsurers, key) }

// NameOf is what an item is called. A treaty goes by its reinsurer's name.
func (s *AllVersions) NameOf(entry Entry) string {
	switch item := entry.Item.(type) {
	case *Table:
		return item.Name
	case *Product:
		return item.Name
	case *Pool:
		return item.Name
	case *Treaty:
		if reinsurer := s.Reinsurer(item.ReinsurerOf(entry.Key)); reinsurer != nil {
			return item.NameWith(reinsurer.Name)
		}
	}
	return entry.Item.Kind().Title()
}

// Title names a version's item within a sentence.
func (r Ref) Title() string {
	switch r.Kind {
	case KindRetention, KindPlacementRules, KindImpairments:
		return "the " + strings.ToLower(r.Kind.Title())
	case KindTreaty:
		return "the treaty with " + r.Name
	}
	return fmt.Sprintf("the %s “%s”", r.Kind, r.Name)
}

// Dated is a version as the trail records it.
type Dated struct {
	Ref
	Effective civil.Date `json:"effective"`
}

// Dated gives the version's identity and date.
func (v *Version) Dated() Dated { return Dated{v.Ref, v.Effective} }

// FreeKey makes a key from a name, numbered if it is taken.
func FreeKey(name string, taken func(Key) bool) Key {
	key := KeyFor(name)
	for number := 2; taken(key); number++ {
		key = KeyFor(fmt.Sprintf("%s %d", name, number))
	}
	return key
}

// EditProblems lists what is wrong with an edit beside the library's other items. An import is not held to these,
// since a library that was exported must come back as it was.
func (s *AllVersions) EditProblems(entry Entry, today civil.Date) field.Problems {
	var ps field.Problems
	kind := entry.Item.Kind()
	clashes := func(other *Version) bool { return other.Key != entry.Key && other.Name == s.NameOf(entry) }
	if (kind == KindTable || kind == KindProduct || kind == KindPool) && slices.ContainsFunc(s.Current(kind, today), clashes) {
		ps.Add("name", "is already the name of another %s: choose a new name, or make a new version of that one", kind)
	}
	if treaty, isTreaty := entry.Item.(*Treaty); isTreaty && treaty.Label != "" && slices.ContainsFunc(s.Current(kind, today), clashes) {
		ps.Add("label", "is already that of another treaty with this reinsurer: choose a new label, or make a new version of that one")
	}
	proposed := &Version{Ref: Ref{Kind: kind, Key: entry.Key}, Effective: entry.Effective, Item: entry.Item}
	if fault := s.LateClosing(proposed); fault != "" {
		ps.Add("closes", "%s", fault)
	}
	return ps
}

// IsTaken says whether a key is in use. Reinsurers and treaties share theirs, since a first treaty has its reinsurer's.
func (s *AllVersions) IsTaken(kind Kind, key Key) bool {
	return len(s.Of(kind, key)) > 0 || kind == KindTreaty && s.Reinsurer(key) != nil
}

// TreatyProblems checks whom a treaty is with.
func (s *AllVersions) TreatyProblems(key Key, treaty *Treaty) field.Problems {
	var ps field.Problems
	reinsurer := treaty.ReinsurerOf(key)
	withAnother := func(v *Version) bool { return v.Reinsurer() != reinsurer }
	switch {
	case s.Reinsurer(reinsurer) == nil:
		ps.Add("reinsurer", "must be a reinsurer in the library")
	case key != reinsurer && s.Reinsurer(key) != nil:
		ps.Add("key", "is that of the reinsurer %s, and belongs to its first treaty", s.Reinsurer(key).Name)
	case slices.ContainsFunc(s.Of(KindTreaty, key), withAnother):
		ps.Add("key", "is already that of a treaty with another reinsurer")
	}
	return ps
}
