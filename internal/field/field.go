// Package field collects what is wrong with an input, by the name of each field.
package field

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Problem is one fault. Field is empty when the input is wrong as a whole.
type Problem struct {
	Field   string
	Message string
	// InPercent is Message for a user who typed the share as a percent. Only a fault of range has one.
	InPercent string
	// OnPage, if it is set, is what pages say in place of a released Message that reads badly.
	OnPage string
}

func (p Problem) String() string {
	if p.Field == "" {
		return p.Message
	}
	return p.Field + ": " + p.Message
}

// Problems is an error that lists every fault found, so that a user mends them in one go.
type Problems []Problem

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}

// Err is nil when nothing is wrong.
func (ps Problems) Err() error {
	if len(ps) == 0 {
		return nil
	}
	return ps
}

// ForPage gives an error with each of its faults in the pages' words.
func ForPage(err error) error {
	problems, ok := errors.AsType[Problems](err)
	if !ok {
		return err
	}
	problems = slices.Clone(problems)
	for i, p := range problems {
		problems[i].Message = cmp.Or(p.OnPage, p.Message)
	}
	return problems
}

// Refuse is the error for a single fault.
func Refuse(name, format string, args ...any) error {
	return Problems{{Field: name, Message: fmt.Sprintf(format, args...)}}
}

// Add records a fault. With a RangeFault among its arguments, it is worded in percent too.
func (ps *Problems) Add(name, format string, args ...any) {
	problem := Problem{Field: name, Message: fmt.Sprintf(format, args...)}
	for i, arg := range args {
		if fault, ok := arg.(RangeFault); ok {
			reworded := slices.Clone(args)
			reworded[i] = fault.inPercent()
			problem.InPercent = fmt.Sprintf(format, reworded...)
		}
	}
	*ps = append(*ps, problem)
}

// Nest records the faults of a part under the part's name.
func (ps *Problems) Nest(name string, inner Problems) {
	for _, p := range inner {
		p.Field = strings.TrimSuffix(name+"."+p.Field, ".")
		*ps = append(*ps, p)
	}
}

// NestAt records the faults of one element of a list.
func (ps *Problems) NestAt(list string, index int, inner Problems) {
	if len(inner) > 0 {
		ps.Nest(At(list, index), inner)
	}
}

// Merge adds the faults of fields that have none yet, since a value that could not be read fails later rules too.
func (ps *Problems) Merge(later Problems) {
	for _, p := range later {
		if ps.Of(p.Field) == "" {
			*ps = append(*ps, p)
		}
	}
}

// Of is the first message for a field, or empty.
func (ps Problems) Of(name string) string {
	for _, p := range ps {
		if p.Field == name {
			return p.Message
		}
	}
	return ""
}

// At names an element of a list.
func At(list string, index int) string { return list + "[" + strconv.Itoa(index) + "]" }

// Within requires a number from low to high, which rules out NaN.
func (ps *Problems) Within(name string, value, low, high float64) {
	if !(value >= low && value <= high) {
		ps.Add(name, "%s", OutOfRange(value, low, high))
	}
}

// RangeFault is a number outside its bounds.
type RangeFault struct{ value, low, high float64 }

// OutOfRange is a number's fault, to be given to Add.
func OutOfRange(value, low, high float64) RangeFault { return RangeFault{value, low, high} }

// highestShare bounds what is taken for a share. A range that starts at 1 or more is a count or a factor.
const highestShare = 10

// String words the fault for a file, and spots a percent written where a share belongs.
func (f RangeFault) String() string {
	message := fmt.Sprintf("must be from %s to %s, not %s", number(f.low), number(f.high), number(f.value))
	isShare := f.low < 1 && f.high <= highestShare
	if isShare && f.value > f.high && f.value/100 <= f.high {
		message += fmt.Sprintf(" (write %s%% as %.10g)", number(f.value), f.value/100)
	}
	return message
}

func (f RangeFault) inPercent() string {
	return fmt.Sprintf("must be from %.12g%% to %.12g%%, not %.12g%%", 100*f.low, 100*f.high, 100*f.value)
}

func number(v float64) string {
	if v > 1e15 || v < -1e15 {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// Count requires a list of low to high elements.
func (ps *Problems) Count(name string, count, low, high int) {
	switch {
	case count < low:
		ps.Add(name, "is required, with at least %d", low)
	case count > high:
		ps.Add(name, "has %d entries; the limit is %d", count, high)
	}
}

// Text requires printable text of a bounded length, which may be empty.
func (ps *Problems) Text(name, text string, maxLength int) {
	unprintable := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }
	switch length := utf8.RuneCountInString(text); {
	case !utf8.ValidString(text) || strings.ContainsFunc(text, unprintable):
		ps.Add(name, "holds a character that cannot be printed")
	case length > maxLength:
		ps.Add(name, "has %d characters; the limit is %d", length, maxLength)
	}
}

// RequiredText is Text that may not be blank.
func (ps *Problems) RequiredText(name, text string, maxLength int) {
	if strings.TrimSpace(text) == "" {
		ps.Add(name, "is required")
		return
	}
	ps.Text(name, text, maxLength)
}

// OneOf requires one of a few words.
func OneOf[T ~string](ps *Problems, name string, value T, allowed ...T) {
	if slices.Contains(allowed, value) {
		return
	}
	words := make([]string, 0, len(allowed))
	for _, word := range allowed {
		if word != "" {
			words = append(words, string(word))
		}
	}
	if value == "" {
		ps.Add(name, "is required: one of %s", strings.Join(words, ", "))
		return
	}
	ps.Add(name, "must be one of %s, not %q", strings.Join(words, ", "), string(value))
}
