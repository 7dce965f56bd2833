package library

import (
	"slices"
	"strconv"
)

// Parties lists a treaty's reinsurer, or a pool's members. Other items have none.
func (v *Version) Parties() []Key {
	switch item := v.Item.(type) {
	case *Treaty:
		return []Key{v.Reinsurer()}
	case *Pool:
		members := make([]Key, len(item.Members))
		for i, member := range item.Members {
			members[i] = member.Reinsurer
		}
		return members
	}
	return nil
}

// NumberWords is how the trail names a version among its item's.
func (r Ref) NumberWords() string { return "Version " + strconv.Itoa(r.Number) }

// TrailItem is how the trail names an item.
func TrailItem(kind Kind, key Key) string { return string(kind) + "/" + string(key) }

// ItemsConcerning lists, as the trail names them, a reinsurer's treaties and pools, and the tables that those have ever named.
func (c Catalogue) ItemsConcerning(reinsurer Key) []string {
	var items []string
	for _, v := range c {
		if !slices.Contains(v.Parties(), reinsurer) {
			continue
		}
		items = append(items, TrailItem(v.Kind, v.Key))
		for _, table := range TablesOf(v.Item) {
			items = append(items, TrailItem(KindTable, table))
		}
	}
	slices.Sort(items)
	return slices.Compact(items)
}

// TableOwners gives the reinsurer of each table that only its treaties have ever named. A shared table has none.
func (c Catalogue) TableOwners() map[Key]Key {
	owners := map[Key]Key{}
	for _, v := range c {
		for _, table := range TablesOf(v.Item) {
			if owner, isKnown := owners[table]; !isKnown {
				owners[table] = v.Reinsurer()
			} else if owner != v.Reinsurer() {
				owners[table] = ""
			}
		}
	}
	return owners
}
