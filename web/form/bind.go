package form

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/typed"
)

func (g *Group) add(name, label string, control Control) *Field {
	f := &Field{Name: g.drawnAs + name, Label: label, Control: control, group: g}
	g.Fields = append(g.Fields, f)
	return f
}

// Bind adds a field for a value. A blank reads as the zero value.
func Bind[T any](g *Group, name, label string, target *T, codec Codec[T]) *Field {
	f := g.add(name, label, Input)
	f.Unit = codec.Unit
	f.Live = codec.Live
	f.IsNumber = codec.Number
	f.Example = codec.Example
	f.isShare = codec.IsShare
	stored := codec.Write(*target)
	f.Value = g.text(name, stored)
	if g.posted == nil {
		return f
	}
	var zero T
	*target = zero
	if typed.Line(f.Value) == "" {
		return f
	}
	value, err := codec.Read(f.Value)
	if err != nil {
		g.form.Problems.Add(f.Name, "%v", err)
		return f
	}
	*target = value
	if codec.Live != "" {
		f.Reading = codec.Reading(value)
	}
	if f.InPercent() && f.Value != stored {
		f.Caution = fractionCaution(f.Value)
	}
	return f
}

// Text adds a line of text.
func (g *Group) Text(name, label string, target *string) *Field {
	return Bind(g, name, label, target, Words[string]())
}

// Lines adds text of several lines.
func (g *Group) Lines(name, label string, target *string) *Field {
	codec := Words[string]()
	codec.Read = func(text string) (string, error) { return typed.Lines(text), nil }
	return Bind(g, name, label, target, codec).As(TextArea).Wide()
}

// Secret adds a password, which is read exactly and never drawn again.
func (g *Group) Secret(name, label, autocomplete string, target *string) *Field {
	f := g.add(name, label, Password).Completes(autocomplete)
	f.IsRequired = true
	*target = g.posted.Get(name)
	return f
}

// Upload adds a file, which the server reads by itself.
func (g *Group) Upload(name, label string) *Field { return g.add(name, label, File).Wide() }

// Check adds a box to tick.
func (g *Group) Check(name, label string, target *bool) *Field {
	f := g.add(name, label, Checkbox)
	if *target {
		f.Value = "on"
	}
	f.Value = g.text(name, f.Value)
	*target = f.Value != ""
	return f
}

// Date adds a date.
func (g *Group) Date(name, label string, target *civil.Date) *Field {
	return Bind(g, name, label, target, Date(g.form.Act.Calendar()))
}

// Moment adds a date that may have a time of day. A blank, or today with no time, is the zero time, which means now.
func (g *Group) Moment(name, label string, target *time.Time) *Field {
	return Bind(g, name, label, target, Moment(g.form.Act))
}

// Dollars adds a whole amount.
func (g *Group) Dollars(name, label string, target *money.Dollars) *Field {
	return Bind(g, name, label, target, Blank(Dollars))
}

// Number adds a figure in some unit.
func (g *Group) Number(name, label, unit string, target *float64) *Field {
	return Bind(g, name, label, target, Blank(Number.In(unit)))
}

// Share adds a share that is typed as a percent.
func (g *Group) Share(name, label string, target *float64) *Field {
	return Bind(g, name, label, target, Blank(Share))
}

// Whole adds a count.
func (g *Group) Whole(name, label string, target *int) *Field {
	return Bind(g, name, label, target, Blank(Whole))
}

// Pick adds a choice of one. A stored value that is no longer offered is kept as a choice, so that it is not lost unseen.
func Pick[T ~string](g *Group, name, label string, target *T, options ...Option) *Field {
	offered := func(value string) bool {
		return slices.ContainsFunc(options, func(o Option) bool { return o.Value == value })
	}
	if stored := string(*target); stored != "" && !offered(stored) {
		options = append(slices.Clip(options), Option{Value: stored, Label: stored})
	}
	f := Bind(g, name, label, target, Codec[T]{
		Write: func(value T) string { return string(value) },
		Read: func(text string) (T, error) {
			if !offered(text) {
				return "", fmt.Errorf("must be one of those listed, not %.60q", text)
			}
			return T(text), nil
		},
	})
	f.Control = Select
	f.Options = options
	return f
}

// PickID is Pick for a row's ID.
func PickID(g *Group, name, label string, target *int64, options ...Option) *Field {
	chosen := Blank(Whole).Write(int(*target))
	f := Pick(g, name, label, &chosen, options...)
	*target, _ = strconv.ParseInt(chosen, 10, 64) // a blank is 0
	return f
}

const unlistedChoices = 10

// PickSome adds a choice of any number.
func PickSome[T ~string](g *Group, name, label string, target *[]T, options ...Option) *Field {
	f := g.add(name, label, Checkboxes).Wide()
	f.Options = options
	if g.posted != nil {
		*target = nil
		posted := g.posted[g.readAs+name]
		// A form may be older than the list, so some room is left for choices that are no longer offered.
		if len(posted) > len(options)+unlistedChoices {
			f.Refuse("has %d choices, but the list has only %d", len(posted), len(options))
			return f
		}
		for _, value := range posted {
			*target = append(*target, T(value))
		}
	}
	for _, value := range *target {
		f.Values = append(f.Values, string(value))
	}
	return f
}

// None is the choice of nothing.
func None(label string) Option { return Option{Label: label} }

// Opt is a choice of a code.
func Opt[T ~string](code T, label string) Option { return Option{Value: string(code), Label: label} }

// Codes offers codes in words, after a choice of nothing if that has a label.
func Codes[T ~string](none string, codes ...T) []Option {
	var options []Option
	if none != "" {
		options = append(options, None(none))
	}
	for _, code := range codes {
		options = append(options, Opt(code, strings.ReplaceAll(prose.Words(code), "-", " ")))
	}
	return options
}
