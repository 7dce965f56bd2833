package form

import (
	"slices"
	"strings"
)

// Fold closes the group at first.
func (g *Group) Fold() *Group {
	g.Folded = true
	return g
}

// StartsOpen says whether a folded group holds a fault, a value that is not the default, or a list that has just been given more rows.
func (g *Group) StartsOpen() bool {
	return slices.ContainsFunc(g.Fields, (*Field).needsSeeing) || slices.ContainsFunc(g.Lists, func(l *List) bool {
		return l.Filled > 0 || l.Problem() != "" || g.form.Sent("more") == l.Name
	})
}

// More puts the fields that are added from now on under a fold, with a title.
func (g *Group) More(title string) {
	g.MoreTitle = title
	g.moreFrom = len(g.Fields)
}

// MainFields is those that are always in sight.
func (g *Group) MainFields() []*Field { return g.Fields[:len(g.Fields)-len(g.MoreFields())] }

// MoreFields is those under the fold that More began.
func (g *Group) MoreFields() []*Field {
	if g.MoreTitle == "" {
		return nil
	}
	return g.Fields[g.moreFrom:]
}

// MoreStartsOpen says whether that fold holds a fault, or a value that is not the default.
func (g *Group) MoreStartsOpen() bool {
	return slices.ContainsFunc(g.MoreFields(), (*Field).needsSeeing)
}

// MoreStartsOpen says whether any row's does.
func (l *List) MoreStartsOpen() bool { return slices.ContainsFunc(l.Rows, (*Group).MoreStartsOpen) }

// Identity tells a row by its first two fields, for a grid that does not have them.
func (g *Group) Identity() string {
	return strings.TrimSpace(g.Fields[0].Shown() + " " + g.Fields[1].Shown())
}
