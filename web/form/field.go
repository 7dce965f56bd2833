package form

import (
	"cmp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

// Control is how a field is drawn.
type Control int

// The controls.
const (
	Input Control = iota
	TextArea
	Password
	Select
	Radios
	Checkbox
	Checkboxes
	File
	Grid
)

// Option is one choice.
type Option struct {
	Value, Label, Hint string
	// Listed, if set, is drawn in a drop-down list in place of Label.
	Listed string
}

// Field is one control, with its text as typed.
type Field struct {
	Name, Label, Hint, Example string
	Control                    Control
	Value                      string
	Values                     []string
	Options                    []Option
	Unit                       string
	// Reading is the value as it was understood. Live names the reader that gives it while typing.
	Reading, Live      string
	Autocomplete       string
	IsRequired, IsWide bool
	IsNumber, IsMany   bool
	// SliderTo, if set, adds a slider from 0.
	SliderTo, SliderAt int64
	// Caution is about a value that was taken, but is more often a slip.
	Caution string
	// ShowsDefault is set where the choice of nothing stands for a value, which is then shown like any other.
	ShowsDefault bool
	// Grid is nil for every other control.
	Grid *GridReading

	// usual is the text of the default, and blankMeans is shown to a reader in place of a blank.
	usual, blankMeans string

	isShare bool
	// isOftenSmall is set for a percent that is usually below 1.
	isOftenSmall bool
	group        *Group
}

// InPercent says whether the field is typed in percent.
func (f *Field) InPercent() bool { return f.Unit == "%" }

// message words a fault in the unit that the field is typed in.
func (f *Field) message(p field.Problem) string {
	if f.isShare && p.InPercent != "" {
		return p.InPercent
	}
	return p.Message
}

// ID is the control's, for labels and links.
func (f *Field) ID() string {
	return f.group.form.ID + "f-" + strings.NewReplacer("[", "-", "]", "", ".", "-").Replace(f.Name)
}

// Problem is the first fault in the field or in any part of it.
func (f *Field) Problem() string {
	for _, p := range f.group.form.Problems {
		if f.owns(p.Field) && !f.group.form.Growing() {
			return Sentence(f.message(p))
		}
	}
	return ""
}

func (f *Field) owns(name string) bool {
	rest, ok := strings.CutPrefix(name, f.Name)
	return ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

// Required refuses a blank.
func (f *Field) Required() *Field {
	f.IsRequired = true
	if f.group.posted != nil && strings.TrimSpace(f.Value) == "" && len(f.Values) == 0 {
		f.group.form.Problems.Add(f.Name, "is required")
	}
	return f
}

// Help puts a hint under the label.
func (f *Field) Help(hint string) *Field {
	f.Hint = hint
	return f
}

// Like shows an example in the empty control.
func (f *Field) Like(example string) *Field {
	f.Example = example
	return f
}

// Wide takes the whole line.
func (f *Field) Wide() *Field {
	f.IsWide = true
	return f
}

// Completes tells the browser what it may fill in.
func (f *Field) Completes(what string) *Field {
	f.Autocomplete = what
	return f
}

// As changes the control.
func (f *Field) As(control Control) *Field {
	f.Control = control
	return f
}

// Shown is the value for reading, or empty.
func (f *Field) Shown() string {
	for _, option := range f.Options {
		if option.Value == f.Value && (f.Value != "" || f.ShowsDefault) {
			return option.Label
		}
	}
	if f.Control == Checkbox && f.Value != "" {
		return "Yes"
	}
	return cmp.Or(f.Value, f.blankMeans)
}

// Usually gives the text of a default that is not blank.
func (f *Field) Usually(text string) *Field {
	f.usual = text
	return f
}

// BlankMeans gives the words that a reader is shown when the field is blank.
func (f *Field) BlankMeans(words string) *Field {
	f.blankMeans = words
	return f
}

// isUnusual says whether the field holds something other than its default.
func (f *Field) isUnusual() bool { return f.Value != "" && f.Value != f.usual }

// needsSeeing says whether the field must not be left under a closed fold.
func (f *Field) needsSeeing() bool { return f.isUnusual() || f.Problem() != "" }

// Any is the example of a field whose blank matches everything.
const Any = "any"

// ShownInList is Shown for a cell of a table, which is never left empty.
func (f *Field) ShownInList() string {
	if f.Example == Any {
		return cmp.Or(f.Shown(), Any)
	}
	return cmp.Or(f.Shown(), "–")
}

// IsTicked says whether one of a set of radio buttons or boxes is chosen.
func (f *Field) IsTicked(option Option) bool {
	return f.Control == Radios && f.Value == option.Value || slices.Contains(f.Values, option.Value)
}

// Title is the label with its unit.
func (f *Field) Title() string {
	if f.Unit == "" {
		return f.Label
	}
	return f.Label + " (" + f.Unit + ")"
}

// Refuse gives a posted field a fault, unless it has one.
func (f *Field) Refuse(format string, args ...any) {
	if form := f.group.form; form.Posted() && form.Problems.Of(f.Name) == "" {
		form.Problems.Add(f.Name, format, args...)
	}
}

// Check refuses a posted field unless a condition holds.
func (f *Field) Check(holds bool, message string) *Field {
	if !holds {
		f.Refuse("%s", message)
	}
	return f
}
