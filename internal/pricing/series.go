// Package pricing projects one policy, with or without reinsurance, and measures its profit.
// Amounts are per 1,000 of face unless a name or type says dollars. docs/model.md has the formulas.
package pricing

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/field"
)

// MaxYears covers a policy from birth to the end of a table that stops at age 120.
const MaxYears = 121

// Series is a figure by policy year whose last value repeats. A nil series is zero throughout.
type Series []float64

// At is the value in a policy year, counted from 1.
func (s Series) At(year int) float64 {
	if len(s) == 0 {
		return 0
	}
	return s[min(year, len(s))-1]
}

// Or is the series, or another if it is absent.
func (s Series) Or(other Series) Series {
	if s == nil {
		return other
	}
	return s
}

// WithFirstYear is a copy with another value in year 1, and the later years as they were.
func (s Series) WithFirstYear(value float64) Series {
	return slices.Concat(Series{value, s.At(2)}, s[min(2, len(s)):])
}

// UnmarshalJSONFrom reads one number or a list.
func (s *Series) UnmarshalJSONFrom(decoder *jsontext.Decoder) error {
	token, err := decoder.ReadToken()
	if err != nil {
		return err
	}
	switch token.Kind() {
	case 'n':
		*s = nil
		return nil
	case '0':
		value, err := strconv.ParseFloat(token.String(), 64)
		*s = Series{value}
		return err
	case '[':
		return s.readYears(decoder)
	default:
		return errors.New("must be a number, or a list of numbers by policy year")
	}
}

func (s *Series) readYears(decoder *jsontext.Decoder) error {
	*s = Series{}
	for {
		token, err := decoder.ReadToken()
		switch {
		case err != nil:
			return err
		case token.Kind() == ']':
			return nil
		case token.Kind() == 'n':
			return fmt.Errorf("year %d is missing; a missing rate is never taken as zero", len(*s)+1)
		case token.Kind() != '0':
			return fmt.Errorf("year %d must be a number", len(*s)+1)
		case len(*s) == MaxYears:
			return fmt.Errorf("has more than %d years, which is the limit", MaxYears)
		}
		value, err := strconv.ParseFloat(token.String(), 64)
		if err != nil {
			return err
		}
		*s = append(*s, value)
	}
}

// Check records the first value outside low to high. An absent series passes; an empty one does not.
func (s Series) Check(ps *field.Problems, name string, low, high float64) {
	if s != nil && len(s) == 0 {
		ps.Add(name, "is an empty series: give a number, or a list by policy year")
	}
	if len(s) > MaxYears {
		ps.Add(name, "has %d years; the limit is %d", len(s), MaxYears)
	}
	for i, value := range s {
		if value >= low && value <= high {
			continue
		}
		if len(s) == 1 {
			ps.Within(name, value, low, high)
		} else {
			ps.Add(name, "year %d %s", i+1, field.OutOfRange(value, low, high))
		}
		return
	}
}

// Require is Check for a series that must be given.
func (s Series) Require(ps *field.Problems, name string, low, high float64) {
	if s == nil {
		ps.Add(name, "is required")
	}
	s.Check(ps, name, low, high)
}
