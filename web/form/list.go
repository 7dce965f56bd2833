package form

import (
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

// List is rows of like fields. The filled rows come first, and blank ones follow, so that adding needs no script.
type List struct {
	Name, Title string
	Rows        []*Group
	Filled      int
	form        *Form
}

const (
	blankRows = 2
	moreRows  = 6
	maxRows   = 1000
)

// Rows binds a slice. Rows that come back blank, or ticked for removal, are dropped.
func Rows[T any](g *Group, name, title string, target *[]T, bind func(row *Group, value *T)) {
	list := &List{Name: name, Title: title, form: g.form}
	g.Lists = append(g.Lists, list)
	add := func(value T, postedAt int) T {
		row := &Group{Title: "Row " + strconv.Itoa(len(list.Rows)+1), form: g.form, drawnAs: field.At(name, len(list.Rows)) + "."}
		if postedAt >= 0 {
			row.posted = g.posted
			row.readAs = field.At(name, postedAt) + "."
		}
		bind(row, &value)
		list.Rows = append(list.Rows, row)
		return value
	}
	var blank T
	if g.posted == nil {
		for _, value := range *target {
			add(value, -1)
		}
	} else {
		*target = nil
		for _, index := range g.filledRows(name) {
			*target = append(*target, add(blank, index))
		}
	}
	list.Filled = len(list.Rows)
	spare := blankRows
	if g.posted.Get("more") == name {
		spare += moreRows
	}
	for range spare {
		add(blank, -1)
	}
}

func (g *Group) filledRows(name string) []int {
	var filled []int
	for key, values := range g.posted {
		rest, ours := strings.CutPrefix(key, name+"[")
		digits, _, _ := strings.Cut(rest, "]")
		index, err := strconv.Atoi(digits)
		if !ours || err != nil || index < 0 || index >= maxRows {
			continue
		}
		if strings.TrimSpace(values[0]) != "" && !g.posted.Has(field.At(name, index)+".remove") {
			filled = append(filled, index)
		}
	}
	slices.Sort(filled)
	return slices.Compact(filled)
}

// Problem is a fault in the list as a whole.
func (l *List) Problem() string {
	if l.form.Growing() {
		return ""
	}
	return Sentence(l.form.Problems.Of(l.Name))
}

// RemoveName is the name of the box that drops a row.
func (l *List) RemoveName(index int) string { return field.At(l.Name, index) + ".remove" }

// Used lists the columns in which any row has a value.
func (l *List) Used() []int {
	var used []int
	for column := range l.Rows[0].Fields {
		if slices.ContainsFunc(l.Rows[:l.Filled], func(row *Group) bool { return row.Fields[column].Shown() != "" }) {
			used = append(used, column)
		}
	}
	return used
}
