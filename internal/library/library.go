package library

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Library is the versions in effect on one date.
type Library struct {
	Date     civil.Date
	versions []*Version // by kind and key
}

func byKindAndKey(a, b *Version) int {
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Key, b.Key))
}

// On gathers a library. Of two versions of one item, the later in the list stands.
func On(date civil.Date, versions []*Version) *Library {
	sorted := slices.Clone(versions)
	slices.Reverse(sorted)
	slices.SortStableFunc(sorted, byKindAndKey)
	return &Library{Date: date, versions: slices.CompactFunc(sorted, func(a, b *Version) bool { return byKindAndKey(a, b) == 0 })}
}

// With is the library as it would be if other versions applied.
func (l *Library) With(versions ...*Version) *Library {
	return On(l.Date, slices.Concat(l.versions, versions))
}

// Find is an item's version, or nil.
func (l *Library) Find(kind Kind, key Key) *Version {
	compare := func(v *Version, key Key) int {
		if v.Kind != kind {
			return cmp.Compare(v.Kind, kind)
		}
		return cmp.Compare(v.Key, key)
	}
	if index, ok := slices.BinarySearchFunc(l.versions, key, compare); ok {
		return l.versions[index]
	}
	return nil
}

// Of lists the versions of one kind, by key.
func (l *Library) Of(kind Kind) []*Version {
	return slices.DeleteFunc(slices.Clone(l.versions), func(v *Version) bool { return v.Kind != kind })
}

// Open lists the products or treaties that still take new cases.
func (l *Library) Open(kind Kind) []*Version {
	return slices.DeleteFunc(l.Of(kind), func(v *Version) bool { return v.ClosedBy(l.Date) })
}

// ClosedBy says whether a product or treaty has stopped taking cases by a date.
func (v *Version) ClosedBy(date civil.Date) bool { return v.closes() != 0 && date > v.closes() }

// closes is the last application date, or 0.
func (v *Version) closes() civil.Date {
	switch item := v.Item.(type) {
	case *Product:
		return item.Closes
	case *Treaty:
		return item.Closes
	case *Pool:
		return item.Closes
	}
	return 0
}

// Product is a product in effect, or nil.
func (l *Library) Product(key Key) *Product { return find[*Product](l, KindProduct, key) }

// Table is a rate table in effect, or nil.
func (l *Library) Table(key Key) *Table { return find[*Table](l, KindTable, key) }

// PlacementRules is the placement policy, or nil.
func (l *Library) PlacementRules() *PlacementRules {
	return find[*PlacementRules](l, KindPlacementRules, SoleKey)
}

func find[T Item](l *Library, kind Kind, key Key) (item T) {
	if v := l.Find(kind, key); v != nil {
		item, _ = v.Item.(T)
	}
	return item
}

// reference is one item's use of another.
type reference struct {
	field    string
	kind     Kind
	key      Key
	contents []ratetable.Content
}

func tableReference(name string, key Key, contents ...ratetable.Content) reference {
	return reference{field: name, kind: KindTable, key: key, contents: contents}
}

// Unresolved lists the tables and products that an item names but the library lacks, or has in a form that does not fit.
func (l *Library) Unresolved(key Key, item Item) field.Problems {
	var ps field.Problems
	for _, r := range item.references() {
		switch table := l.Table(r.key); {
		case r.key == "":
		case l.Find(r.kind, r.key) == nil:
			ps.Add(r.field, "no %s %q is in effect on %s", r.kind, r.key, l.Date)
		case r.kind == KindTable && !slices.Contains(r.contents, table.Content):
			ps.Add(r.field, "table %q holds %s, not %s", r.key, table.Content, r.contents[0])
		}
	}
	if len(ps) > 0 {
		return ps
	}
	switch item := item.(type) {
	case *Product:
		return l.chargeProblems(item)
	case *Treaty:
		return l.coverProblems(key, item)
	case *Pool:
		return l.memberProblems(item)
	}
	return nil
}

// Uses says whether one item names another.
func Uses(item Item, kind Kind, key Key) bool {
	return slices.ContainsFunc(item.references(), func(r reference) bool { return r.kind == kind && r.key == key })
}

// reader looks items up for one piece of work. It notes each version used, and keeps the first fault so that
// formulas need not stop to check.
type reader struct {
	*Library
	used []Ref
	err  error
	// checksOnly asks only whether the rates are all there, and leaves out the work that cannot fail.
	checksOnly bool
}

func (r *reader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = field.Refuse("", format, args...)
	}
}

// include takes in the outcome of another reading.
func (r *reader) include(used []Ref, err error) {
	for _, ref := range used {
		if !slices.Contains(r.used, ref) {
			r.used = append(r.used, ref)
		}
	}
	if r.err == nil {
		r.err = err
	}
}

func use[T Item](r *reader, kind Kind, key Key) T {
	v := r.Find(kind, key)
	switch {
	case v == nil:
		r.fail("no %s is in effect on %s", itemName(kind, key), r.Date)
		empty, _ := New(kind).(T)
		return empty
	case v.ClosedBy(r.Date):
		r.fail("%s takes no cases dated %s: it has closed", itemName(kind, key), r.Date)
	case !r.checksOnly && !slices.Contains(r.used, v.Ref):
		r.used = append(r.used, v.Ref)
	}
	item, _ := v.Item.(T)
	return item
}

func itemName(kind Kind, key Key) string {
	if kind.IsSole() {
		return strings.ToLower(kind.Title())
	}
	return fmt.Sprintf("%s %q", kind, key)
}
