package form

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/trail"
)

// Compare lists what differs between two forms. A field that only one of them has counts as blank in the other.
func Compare(before, after *Form) []trail.Change {
	var changes []trail.Change
	for _, pair := range paired(before.fields(), after.fields(), func(f *Field) string { return f.Name }) {
		title := cmp.Or(pair.after, pair.before).Title()
		was, now := cmp.Or(pair.before, &Field{}), cmp.Or(pair.after, &Field{})
		if was.Grid == nil && now.Grid == nil {
			changes = append(changes, trail.Change{Field: title, Before: was.Shown(), After: now.Shown()})
			continue
		}
		changes = append(changes, compareGrids(title, cmp.Or(was.Grid, &GridReading{}).Table, cmp.Or(now.Grid, &GridReading{}).Table)...)
	}
	for _, pair := range paired(before.lists(), after.lists(), func(l *List) string { return l.Name }) {
		was, now := cmp.Or(pair.before, &List{}), cmp.Or(pair.after, &List{})
		changes = append(changes, compareLines(cmp.Or(now.Title, was.Title), was.lines(), now.lines())...)
	}
	return trail.Changed(changes...)
}

// pair is one field or list in two forms. Either may be nil.
type pair[T any] struct{ before, after *T }

func paired[T any](before, after []*T, name func(*T) string) []pair[T] {
	var pairs []pair[T]
	for _, now := range after {
		pairs = append(pairs, pair[T]{after: now})
	}
	for _, was := range before {
		if i := slices.IndexFunc(after, func(now *T) bool { return name(now) == name(was) }); i >= 0 {
			pairs[i].before = was
		} else {
			pairs = append(pairs, pair[T]{before: was})
		}
	}
	return pairs
}

func (f *Form) fields() []*Field {
	var all []*Field
	for _, g := range f.Groups {
		all = append(all, g.Fields...)
	}
	return all
}

func (f *Form) lists() []*List {
	var all []*List
	for _, g := range f.Groups {
		all = append(all, g.Lists...)
	}
	return all
}

func (l *List) lines() []string {
	lines := make([]string, l.Filled)
	for i, row := range l.Rows[:l.Filled] {
		var parts []string
		for _, f := range row.Fields {
			if f.Shown() != "" {
				parts = append(parts, fmt.Sprintf("%s: %s", f.Title(), f.Shown()))
			}
		}
		lines[i] = strings.Join(parts, "; ")
	}
	return lines
}

// compareLines pairs the rows that have gone with those that have come. With none, only their order can differ.
func compareLines(title string, was, now []string) []trail.Change {
	gone := slices.DeleteFunc(slices.Clone(was), func(line string) bool { return slices.Contains(now, line) })
	come := slices.DeleteFunc(slices.Clone(now), func(line string) bool { return slices.Contains(was, line) })
	if len(gone)+len(come) == 0 {
		return []trail.Change{{Field: title + ", in order", Before: strings.Join(was, " | "), After: strings.Join(now, " | ")}}
	}
	changes := make([]trail.Change, max(len(gone), len(come)))
	for row := range changes {
		changes[row].Field = title
		if row < len(gone) {
			changes[row].Before = gone[row]
		}
		if row < len(come) {
			changes[row].After = come[row]
		}
	}
	return changes
}
