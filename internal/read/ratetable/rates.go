// Package ratetable holds tables of rates by age and policy year, and reads them from the files that they arrive in.
package ratetable

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/field"
)

// The axes' limits.
const (
	MaxAge  = 130
	MaxYear = 131
)

// Rate is a figure as its file has it, or missing. In JSON a missing rate is null.
type Rate struct {
	Value float64
	Given bool
}

// MarshalJSONTo writes a number or null.
func (r Rate) MarshalJSONTo(encoder *jsontext.Encoder) error {
	if !r.Given {
		return encoder.WriteToken(jsontext.Null)
	}
	return encoder.WriteToken(jsontext.Float(r.Value))
}

// UnmarshalJSONFrom reads a number or null.
func (r *Rate) UnmarshalJSONFrom(decoder *jsontext.Decoder) error {
	value, err := decoder.ReadValue()
	if err != nil || value.Kind() == 'n' {
		return err
	}
	if r.Value, err = strconv.ParseFloat(string(value), 64); err != nil {
		return fmt.Errorf("must be a number, not %.40s", value)
	}
	r.Given = true
	return nil
}

// Rates is select and ultimate, by age alone (ultimate only), or by policy year alone.
type Rates struct {
	Select   []SelectRow `json:"select,omitempty"` // in rising issue age
	Ultimate Ultimate    `json:"ultimate,omitzero"`
	ByYear   []Rate      `json:"by_year,omitempty"`
}

// SelectRow is one issue age, from policy year 1.
type SelectRow struct {
	IssueAge int    `json:"issue_age"`
	ByYear   []Rate `json:"by_year"`
}

// Ultimate is rates by attained age.
type Ultimate struct {
	FromAge int    `json:"from_age"`
	ByAge   []Rate `json:"by_age"`
}

// Kind is how a cell is keyed.
type Kind string

// The kinds of cell.
const (
	SelectCell   Kind = "select"   // by issue age and policy year
	UltimateCell Kind = "ultimate" // by attained age
	YearCell     Kind = "year"     // by policy year alone
)

// Cell is one rate and its place.
type Cell struct {
	Kind      Kind
	Age, Year int
	Rate      float64
}

// Place names the cell in words.
func (c Cell) Place() string {
	switch c.Kind {
	case SelectCell:
		return fmt.Sprintf("issue age %d, year %d", c.Age, c.Year)
	case UltimateCell:
		return fmt.Sprintf("age %d", c.Age)
	}
	return fmt.Sprintf("year %d", c.Year)
}

func at(rates []Rate, index int) Rate {
	if index < 0 || index >= len(rates) {
		return Rate{}
	}
	return rates[index]
}

func (r *Rates) findRow(issueAge int) (int, bool) {
	return slices.BinarySearchFunc(r.Select, issueAge, func(row SelectRow, age int) int { return cmp.Compare(row.IssueAge, age) })
}

// SelectAt is the select rate at an issue age and policy year.
func (r *Rates) SelectAt(issueAge, year int) Rate {
	if index, ok := r.findRow(issueAge); ok {
		return at(r.Select[index].ByYear, year-1)
	}
	return Rate{}
}

// UltimateAt is the rate at an attained age.
func (r *Rates) UltimateAt(age int) Rate { return at(r.Ultimate.ByAge, age-r.Ultimate.FromAge) }

// SelectYears is the length of the select period.
func (r *Rates) SelectYears() int {
	years := 0
	for _, row := range r.Select {
		years = max(years, len(row.ByYear))
	}
	return years
}

// LastAge is the highest attained age with a rate, or -1 in a table by year alone.
func (r *Rates) LastAge() int {
	last := r.Ultimate.FromAge + len(r.Ultimate.ByAge) - 1
	for _, row := range r.Select {
		last = max(last, row.IssueAge+len(row.ByYear)-1)
	}
	return last
}

// Path is the rates that one life meets, from policy year 1. An issue age outside the select rows has none.
func (r *Rates) Path(issueAge, years int) []Rate {
	path := make([]Rate, years)
	selectYears := r.SelectYears()
	row, known := r.findRow(issueAge)
	for t := range path {
		switch {
		case len(r.ByYear) > 0:
			path[t] = at(r.ByYear, t)
		case selectYears > 0 && !known:
		case t < selectYears:
			path[t] = at(r.Select[row].ByYear, t)
		default:
			path[t] = r.UltimateAt(issueAge + t)
		}
	}
	return path
}

// Cells lists the rates that are given: select, then ultimate, each in rising order.
func (r *Rates) Cells() iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		for _, row := range r.Select {
			for i, rate := range row.ByYear {
				if rate.Given && !yield(Cell{SelectCell, row.IssueAge, i + 1, rate.Value}) {
					return
				}
			}
		}
		for i, rate := range r.Ultimate.ByAge {
			if rate.Given && !yield(Cell{UltimateCell, r.Ultimate.FromAge + i, 0, rate.Value}) {
				return
			}
		}
		for i, rate := range r.ByYear {
			if rate.Given && !yield(Cell{YearCell, 0, i + 1, rate.Value}) {
				return
			}
		}
	}
}

// Count is how many rates are given.
func (r *Rates) Count() int {
	count := 0
	for range r.Cells() {
		count++
	}
	return count
}

// Get is the rate already at a cell's place.
func (r *Rates) Get(c Cell) Rate {
	switch c.Kind {
	case SelectCell:
		return r.SelectAt(c.Age, c.Year)
	case UltimateCell:
		return r.UltimateAt(c.Age)
	}
	return at(r.ByYear, c.Year-1)
}

// lineLength is how many places are held for the row, or the list, that a cell belongs in.
func (r *Rates) lineLength(c Cell) int {
	switch c.Kind {
	case SelectCell:
		if index, ok := r.findRow(c.Age); ok {
			return len(r.Select[index].ByYear)
		}
		return 0
	case UltimateCell:
		return len(r.Ultimate.ByAge)
	}
	return len(r.ByYear)
}

// Put adds a cell, and refuses a place that is outside the axes or already filled.
func (r *Rates) Put(c Cell) error {
	switch {
	case c.Age < 0 || c.Age > MaxAge:
		return fmt.Errorf("age %d is outside 0 to %d", c.Age, MaxAge)
	case c.Kind != UltimateCell && isCalendarYear(c.Year):
		return fmt.Errorf("%d is a calendar year, and rates must be by age or by policy year", c.Year)
	case c.Kind != UltimateCell && (c.Year < 1 || c.Year > MaxYear):
		return fmt.Errorf("policy year %d is outside 1 to %d", c.Year, MaxYear)
	case r.Get(c).Given:
		return fmt.Errorf("%s is given twice", c.Place())
	}
	set := func(rates *[]Rate, index int) {
		for len(*rates) <= index {
			*rates = append(*rates, Rate{})
		}
		(*rates)[index] = Rate{Value: c.Rate, Given: true}
	}
	switch u := &r.Ultimate; c.Kind {
	case SelectCell:
		index, ok := r.findRow(c.Age)
		if !ok {
			r.Select = slices.Insert(r.Select, index, SelectRow{IssueAge: c.Age})
		}
		set(&r.Select[index].ByYear, c.Year-1)
	case UltimateCell:
		if len(u.ByAge) == 0 {
			u.FromAge = c.Age
		} else if c.Age < u.FromAge {
			u.ByAge = append(make([]Rate, u.FromAge-c.Age), u.ByAge...)
			u.FromAge = c.Age
		}
		set(&u.ByAge, c.Age-u.FromAge)
	case YearCell:
		set(&r.ByYear, c.Year-1)
	}
	return nil
}

// Tidy gives the same rates in their one canonical form, and refuses what no table can be.
func (r *Rates) Tidy() (Rates, error) {
	var tidy Rates
	for cell := range r.Cells() {
		if math.IsNaN(cell.Rate) || math.IsInf(cell.Rate, 0) {
			return Rates{}, field.Refuse("", "%s is not a finite number", cell.Place())
		}
		if err := tidy.Put(cell); err != nil {
			return Rates{}, field.Refuse("", "%v", err)
		}
	}
	switch byAge := len(tidy.Select) > 0 || len(tidy.Ultimate.ByAge) > 0; {
	case byAge && len(tidy.ByYear) > 0:
		return Rates{}, field.Refuse("", "mixes rates by age with rates by year alone")
	case !byAge && len(tidy.ByYear) == 0:
		return Rates{}, field.Refuse("", "holds no rates")
	}
	return tidy, nil
}

// Shape says in words how the rates are keyed.
func (r *Rates) Shape() string {
	u := r.Ultimate
	ages := fmt.Sprintf("ages %d to %d", u.FromAge, u.FromAge+len(u.ByAge)-1)
	switch {
	case len(r.ByYear) > 0:
		return fmt.Sprintf("By policy year, 1 to %d", len(r.ByYear))
	case len(r.Select) == 0:
		return "By age alone, " + ages
	}
	first, last := r.Select[0].IssueAge, r.Select[len(r.Select)-1].IssueAge
	shape := fmt.Sprintf("Issue ages %d to %d for %d years", first, last, r.SelectYears())
	if first == last {
		shape = fmt.Sprintf("Issue age %d for %d years", first, r.SelectYears())
	}
	if len(u.ByAge) > 0 {
		shape += ", then ultimate " + ages
	}
	return shape
}

// WriteCSV writes kind,age,year,rate, which Read takes back unchanged.
func (r *Rates) WriteCSV(w io.Writer) error {
	out := []byte("kind,age,year,rate\n")
	for c := range r.Cells() {
		age := strconv.Itoa(c.Age)
		year := strconv.Itoa(c.Year)
		if c.Kind == UltimateCell {
			year = ""
		} else if c.Kind == YearCell {
			age = ""
		}
		out = fmt.Appendf(out, "%s,%s,%s,%s\n", c.Kind, age, year, strconv.FormatFloat(c.Rate, 'f', -1, 64))
	}
	_, err := w.Write(out)
	return err
}
