// Package form describes a form once, and from that reads what was posted, draws it again as typed, and shows it read-only.
package form

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/internal/trail"
)

// Form is fields bound to typed values. Binding a field of a posted form reads it into its value.
type Form struct {
	Groups   []*Group
	Problems field.Problems
	// Since is what others changed after the page was drawn.
	Since []trail.Event
	// ID keeps the fields of several forms on one page apart.
	ID      string
	Act     desk.Act
	posted  url.Values
	aliases []alias
	hidden  []Option
	// drawn is the stored values as they are now, and was as they were when the form was last drawn.
	drawn, was url.Values
	files      map[string][]byte
	// ShapedBy names the choice on which the other fields depend, if there is one.
	ShapedBy string
	reshaped bool
	aside    []asideValue
}

// New starts a form. Posted is nil when it is first drawn.
func New(act desk.Act, posted url.Values) *Form { return &Form{Act: act, posted: posted} }

// Posted says whether the form has come back.
func (f *Form) Posted() bool { return f.posted != nil }

// Growing says whether it came back only to get more rows, or other fields.
func (f *Form) Growing() bool { return f.posted.Has("more") || f.reshaped }

// SentRows says whether any row of a list came back.
func (f *Form) SentRows(list string) bool {
	return len((&Group{posted: f.posted}).filledRows(list)) > 0
}

// Failed says whether it was refused.
func (f *Form) Failed() bool { return !f.Growing() && len(f.Problems)+len(f.Since) > 0 }

// Carry sends a value with the form, and gives the one that came back. The form is always drawn with the new value,
// so that after a warning of staleness a second try goes through.
func (f *Form) Carry(name, value string) (posted string) {
	f.hidden = append(f.hidden, Option{Label: name, Value: value})
	return f.posted.Get(name)
}

// KeepOthersChanges makes a field that the user left alone take its stored value, so that sending a stale form again
// does not undo someone else's work. Call it before binding.
func (f *Form) KeepOthersChanges() *Form {
	f.drawn = url.Values{}
	f.was, _ = url.ParseQuery(f.posted.Get(wasField)) // without it, every field counts as changed
	return f
}

const wasField = "was"

// text is what a field holds now, given the text of its stored value.
func (g *Group) text(name, stored string) string {
	f := g.form
	posted := g.posted.Get(g.readAs + name)
	merging := f.drawn != nil && g.drawnAs == ""
	if merging {
		f.drawn.Set(name, stored)
	}
	isNew := merging && f.reshaped && !f.was.Has(name) && !g.posted.Has(name)
	if g.posted == nil || isNew || merging && f.was.Has(name) && typed.Lines(f.was.Get(name)) == typed.Lines(posted) {
		return stored
	}
	return posted
}

// Carried is all that goes with the form unseen.
func (f *Form) Carried() []Option {
	if f.drawn == nil {
		return f.hidden
	}
	return append(slices.Clip(f.hidden), Option{Label: wasField, Value: f.drawn.Encode()})
}

// Sent is what came back under a name that is no field, such as a button's.
func (f *Form) Sent(name string) string { return f.posted.Get(name) }

// Absorb takes in an error that names fields, and gives back any other.
func (f *Form) Absorb(err error) error {
	if problems, ok := errors.AsType[field.Problems](err); ok {
		for _, p := range problems {
			for _, alias := range f.aliases {
				if rest, ok := strings.CutPrefix(p.Field, alias.name); ok {
					p.Field = alias.shownAt + rest
					break
				}
			}
			// A value that could not be read fails later rules too, so a field keeps its first fault alone.
			if p.Field == "" || f.Problems.Of(p.Field) == "" {
				f.Problems = append(f.Problems, p)
			}
		}
		return nil
	}
	return err
}

type alias struct{ name, shownAt string }

// Alias shows the faults under one name at the fields of another.
func (f *Form) Alias(name, shownAt string) {
	f.aliases = append(f.aliases, alias{name: name, shownAt: shownAt})
}

// Group is a titled set of fields, or one row of a list.
type Group struct {
	Title, Hint string
	Fields      []*Field
	Lists       []*List
	// Folded groups start closed, unless something in them is filled in or wrong.
	Folded bool
	// FaultPrefix tells apart, in the list of problems, groups whose fields have the same labels.
	FaultPrefix string
	// MoreTitle names the fold that holds the last fields, if there is one.
	MoreTitle string
	moreFrom  int

	form *Form
	// A row is read under the index that it was posted with, and drawn under the one that it has now.
	readAs, drawnAs string
	posted          url.Values
}

// Group starts the next set of fields.
func (f *Form) Group(title, hint string) *Group {
	g := &Group{Title: title, Hint: hint, form: f, posted: f.posted}
	f.Groups = append(f.Groups, g)
	return g
}

// Then starts a group whose fields were not in the form that came back, unless one that is named was. They then keep their values.
func (g *Group) Then(name string) *Group {
	next := g.form.Group("", "")
	if !g.posted.Has(name) {
		next.posted = nil
	}
	return next
}

// Under puts a prefix before the names of the group's fields, to keep them apart from those of another form that is sent with it.
func (g *Group) Under(prefix string) *Group {
	g.readAs = prefix
	g.drawnAs = prefix
	return g
}

// GroupWith starts a group that an older script does not send. Unless the field that is named came back, its fields keep their values.
func (f *Form) GroupWith(name, title, hint string) *Group {
	g := f.Group(title, hint)
	if !f.posted.Has(name) {
		g.posted = nil
	}
	return g
}

// InUse says whether anything in the group is filled in or wrong.
func (g *Group) InUse() bool {
	return slices.ContainsFunc(g.Fields, func(f *Field) bool { return f.Shown() != "" || f.Problem() != "" }) ||
		slices.ContainsFunc(g.Lists, func(l *List) bool { return l.Filled > 0 || l.Problem() != "" })
}

// Fault is a problem for the list at the top of a form. Target is the ID of its control, if it has one.
type Fault struct {
	Text, Target string
	// Blank names the field or the list, if nothing has been put in it.
	Blank string
}

const faultsListed = 50

// Faults lists the first problems by the labels of their fields, and counts the rest.
func (f *Form) Faults() []Fault {
	var faults []Fault
	for _, p := range f.Problems[:min(len(f.Problems), faultsListed)] {
		faults = append(faults, f.fault(p))
	}
	if more := len(f.Problems) - faultsListed; more > 0 {
		faults = append(faults, Fault{Text: fmt.Sprintf("And %d more.", more)})
	}
	return faults
}

// FaultsWith lists the faults that the form would have with some more, and leaves it as it is. Fields that are named are passed over.
func (f *Form) FaultsWith(more field.Problems, passed ...string) []Fault {
	supposed := *f
	supposed.Problems = slices.Clone(f.Problems)
	_ = supposed.Absorb(more) // it gives back only errors of other kinds
	supposed.Problems = slices.DeleteFunc(supposed.Problems, func(p field.Problem) bool { return slices.Contains(passed, p.Field) })
	return supposed.Faults()
}

func (f *Form) fault(p field.Problem) Fault {
	find := func(g *Group) int {
		return slices.IndexFunc(g.Fields, func(fl *Field) bool { return fl.owns(p.Field) })
	}
	for _, g := range f.Groups {
		if i := find(g); i >= 0 {
			return g.Fields[i].fault(g.FaultPrefix, p)
		}
		for _, list := range g.Lists {
			if list.Name == p.Field {
				return list.fault(p)
			}
			for _, row := range list.Rows {
				if i := find(row); i >= 0 {
					return row.Fields[i].fault(list.Title+", "+strings.ToLower(row.Title)+", ", p)
				}
			}
		}
	}
	return Fault{Text: Sentence(p.String())}
}

func (f *Field) fault(prefix string, p field.Problem) Fault {
	fault := Fault{Text: prefix + f.Label + ": " + f.message(p), Target: f.ID()}
	if typed.Lines(f.Value) == "" && len(f.Values) == 0 {
		fault.Blank = prefix + f.Label
	}
	return fault
}

func (l *List) fault(p field.Problem) Fault {
	fault := Fault{Text: l.Title + ": " + p.Message, Target: l.Rows[0].Fields[0].ID()}
	if l.Filled == 0 {
		fault.Blank = l.Title
	}
	return fault
}

// Sentence starts a message with a capital.
func Sentence(message string) string {
	if message != "" && message[0] >= 'a' && message[0] <= 'z' {
		return strings.ToUpper(message[:1]) + message[1:]
	}
	return message
}
