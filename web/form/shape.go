package form

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/prose"
)

const (
	shapeField = "shape"
	asideField = "aside"
)

// asideValue is what a field held when a change of shape took it out of the form. It goes with the form, in case the choice is
// changed back.
type asideValue struct {
	name, text, title string
	// shown is empty for a default, which is no loss.
	shown string
}

// Shape notes a choice on which the form's other fields depend. If the user has changed it, the form is drawn again and not saved.
// Call it before binding those fields.
func (f *Form) Shape(name, choice string) {
	f.ShapedBy = name
	drawnWith := f.Carry(shapeField, choice)
	f.reshaped = f.posted.Has(shapeField) && drawnWith != choice
	for _, encoded := range f.posted[asideField] {
		parts, _ := url.ParseQuery(encoded) // what cannot be read names no field
		value := asideValue{name: parts.Get("name"), text: parts.Get("text"), title: parts.Get("title"), shown: parts.Get("shown")}
		f.aside = append(f.aside, value)
		if f.reshaped && !f.posted.Has(value.name) {
			f.posted.Set(value.name, value.text)
		}
	}
}

// Reshaped says whether the form came back with another choice of shape.
func (f *Form) Reshaped() bool { return f.reshaped }

// AsDrawn starts a form from what came back, with the choice of shape that it was drawn with. Choice turns that into its field's text.
func (f *Form) AsDrawn(choice func(shape string) string) *Form {
	posted := maps.Clone(f.posted)
	posted.Set(f.ShapedBy, choice(posted.Get(shapeField)))
	posted.Del(asideField)
	earlier := New(f.Act, posted)
	earlier.Attach(f.files)
	return earlier
}

// SetAside sends with the form the values that its shape has no field for. Call it after binding. Earlier is AsDrawn, bound in the
// same way, or nil if the shape has not changed.
func (f *Form) SetAside(earlier *Form) {
	var values []asideValue
	if earlier != nil {
		values = earlier.valuesAsPosted()
	}
	var kept []asideValue
	bound := f.valuesAsPosted()
	for _, value := range append(values, f.aside...) {
		named := func(other asideValue) bool { return other.name == value.name }
		if !slices.ContainsFunc(bound, named) && !slices.ContainsFunc(kept, named) {
			kept = append(kept, value)
		}
	}
	f.aside = nil
	for _, value := range kept {
		var hasRow bool
		value.name, hasRow = f.nameAsDrawn(value.name)
		if hasRow {
			f.aside = append(f.aside, value)
			parts := url.Values{"name": {value.name}, "text": {value.text}, "title": {value.title}, "shown": {value.shown}}
			f.Carry(asideField, parts.Encode())
		}
	}
}

// valuesAsPosted has every field, and every filled cell, under the name that it came back with.
func (f *Form) valuesAsPosted() []asideValue {
	var values []asideValue
	for _, fl := range f.fields() {
		value := asideValue{name: fl.Name, text: fl.Value, title: fl.Title()}
		if fl.isUnusual() && fl.Grid != nil {
			value.shown = "the whole grid"
		} else if fl.isUnusual() {
			value.shown = fl.Shown()
		}
		values = append(values, value)
	}
	for _, list := range f.lists() {
		for _, row := range list.Rows[:list.Filled] {
			for _, fl := range row.Fields {
				if fl.Value != "" {
					name := row.readAs + strings.TrimPrefix(fl.Name, row.drawnAs)
					title := list.Title + ", " + fl.Title()
					values = append(values, asideValue{name: name, text: fl.Value, title: title, shown: fl.Shown()})
				}
			}
		}
	}
	return values
}

// nameAsDrawn follows a cell to where its row is now. It gives false if the row has been removed.
func (f *Form) nameAsDrawn(name string) (string, bool) {
	for _, list := range f.lists() {
		if !strings.HasPrefix(name, list.Name+"[") {
			continue
		}
		for _, row := range list.Rows[:list.Filled] {
			if column, isOwn := strings.CutPrefix(name, row.readAs); isOwn {
				return row.drawnAs + column, true
			}
		}
		return "", false
	}
	return name, true
}

// LeftOut words the values that are set aside, other than defaults. A column of a list takes one line.
func (f *Form) LeftOut() []string {
	var titles []string
	shown := map[string][]string{}
	for _, value := range f.aside {
		if value.shown == "" {
			continue
		}
		if shown[value.title] == nil {
			titles = append(titles, value.title)
		}
		shown[value.title] = append(shown[value.title], value.shown)
	}
	lines := make([]string, len(titles))
	for i, title := range titles {
		lines[i] = title + ": " + shown[title][0]
		if rows := len(shown[title]); rows > 1 {
			lines[i] = fmt.Sprintf("%s: %s", title, prose.Count(rows, "row"))
		}
	}
	return lines
}
