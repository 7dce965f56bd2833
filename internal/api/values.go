package api

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/read/typed"
)

var errNUL = errors.New("holds a character that cannot be printed")

// Line is text that is tidied as a form's is, so that both give the same case.
type Line string

// UnmarshalText refuses what PostgreSQL cannot hold.
func (l *Line) UnmarshalText(text []byte) error {
	*l = Line(typed.Line(string(text)))
	if slices.Contains(text, 0) {
		return errNUL
	}
	return nil
}

// Lines is text that keeps its line breaks.
type Lines string

// UnmarshalText tidies it.
func (l *Lines) UnmarshalText(text []byte) error {
	*l = Lines(typed.Lines(string(text)))
	return nil
}

// Instant is a time with its zone, to the microsecond that is stored.
type Instant time.Time

// UnmarshalText reads RFC 3339.
func (i *Instant) UnmarshalText(text []byte) error {
	t, err := time.Parse(time.RFC3339, string(text))
	if err != nil {
		return fmt.Errorf("must be a time with its zone, such as 2026-01-31T14:30:00Z, not %.40q", text)
	}
	*i = Instant(t.Truncate(time.Microsecond))
	return nil
}
