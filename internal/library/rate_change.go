package library

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// RateChange is how one table's rates differ from another's, whatever their units.
type RateChange struct {
	Before, After                      *Table
	Changed, Unchanged, Added, Removed int
	// Median, Lowest and Highest are over the rates that both tables have, leaving out those that were zero.
	// They are nil if there are none.
	Median, Lowest, Highest *RatePair
	// Gained and Lost are the ages or years that only one of the tables has.
	Gained, Lost []Span
	// Sample is a few rates from across the tables.
	Sample []RatePair
}

// RatePair is one place's rate in two tables, both in the unit of the newer.
type RatePair struct {
	Place         ratetable.Cell
	Before, After ratetable.Rate
}

// Rise is the change as a share of the old rate. There is none from a zero, or where a rate is missing.
func (p RatePair) Rise() (share float64, ok bool) {
	if !p.Before.Given || !p.After.Given || p.Before.Value == 0 {
		return 0, false
	}
	return tidy((p.After.Value - p.Before.Value) / math.Abs(p.Before.Value)), true
}

// Axis is one of the things that a table's rates are keyed by.
type Axis string

// The axes.
const (
	IssueAges    Axis = "issue age"
	SelectYears  Axis = "select year"
	AttainedAges Axis = "attained age"
	PolicyYears  Axis = "policy year"
)

// Span is an unbroken run of ages or years.
type Span struct {
	Axis     Axis
	From, To int
}

func (s Span) String() string {
	if s.From == s.To {
		return fmt.Sprintf("%s %d", s.Axis, s.From)
	}
	return fmt.Sprintf("%ss %d to %d", s.Axis, s.From, s.To)
}

// SpanWords lists spans within a sentence.
func SpanWords(spans []Span) string {
	words := make([]string, len(spans))
	for i, span := range spans {
		words[i] = span.String()
	}
	return strings.Join(words, ", ")
}

// CompareRates sets an old table beside a new one.
func CompareRates(before, after *Table) *RateChange {
	c := &RateChange{Before: before, After: after}
	var moves []RatePair
	for cell := range after.Rates.Cells() {
		pair := c.pair(cell, before.Rates.Get(cell), after.Rates.Get(cell))
		switch {
		case !pair.Before.Given:
			c.Added++
		case tidy(pair.Before.Value) == tidy(pair.After.Value):
			c.Unchanged++
		default:
			c.Changed++
		}
		if _, ok := pair.Rise(); ok {
			moves = append(moves, pair)
		}
	}
	c.Removed = before.Rates.Count() - c.Changed - c.Unchanged
	if len(moves) > 0 {
		slices.SortStableFunc(moves, byRise)
		c.Lowest = new(moves[0])
		c.Median = new(moves[len(moves)/2])
		c.Highest = new(moves[len(moves)-1])
	}
	for _, axis := range []Axis{IssueAges, SelectYears, AttainedAges, PolicyYears} {
		had, has := axis.keys(&before.Rates), axis.keys(&after.Rates)
		c.Gained = append(c.Gained, axis.spans(has, had)...)
		c.Lost = append(c.Lost, axis.spans(had, has)...)
	}
	c.sample()
	return c
}

func byRise(a, b RatePair) int {
	first, _ := a.Rise()
	second, _ := b.Rise()
	return cmp.Compare(first, second)
}

// Same says whether every rate is as it was.
func (c *RateChange) Same() bool { return c.Changed+c.Added+c.Removed == 0 }

// InNewUnit converts one of the old table's rates.
func (c *RateChange) InNewUnit(old ratetable.Rate) ratetable.Rate {
	if c.Before.Unit != c.After.Unit {
		old.Value = tidy(old.Value * c.After.Unit.Whole() / c.Before.Unit.Whole())
	}
	return old
}

func (c *RateChange) pair(place ratetable.Cell, before, after ratetable.Rate) RatePair {
	return RatePair{Place: place, Before: c.InNewUnit(before), After: after}
}

// keys lists the ages or years at which a table has any rate, in rising order.
func (a Axis) keys(rates *ratetable.Rates) []int {
	var keys []int
	for cell := range rates.Cells() {
		switch {
		case a == IssueAges && cell.Kind == ratetable.SelectCell, a == AttainedAges && cell.Kind == ratetable.UltimateCell:
			keys = append(keys, cell.Age)
		case a == SelectYears && cell.Kind == ratetable.SelectCell, a == PolicyYears && cell.Kind == ratetable.YearCell:
			keys = append(keys, cell.Year)
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

func (a Axis) spans(keys, except []int) []Span {
	var spans []Span
	for _, key := range keys {
		switch last := len(spans) - 1; {
		case slices.Contains(except, key):
		case last >= 0 && spans[last].To == key-1:
			spans[last].To = key
		default:
			spans = append(spans, Span{Axis: a, From: key, To: key})
		}
	}
	return spans
}

// spread picks some keys evenly, each from the middle of its share.
func spread(keys []int, count int) []int {
	picked := make([]int, min(count, len(keys)))
	for i := range picked {
		picked[i] = keys[(2*i+1)*len(keys)/(2*len(picked))]
	}
	return picked
}

const (
	sampledIssueAges = 3
	sampledRates     = 9
)

var sampledYears = []int{1, 10, 20}

// sample follows a select table as a life would, so that tables with different select periods still compare.
func (c *RateChange) sample() {
	before, after := &c.Before.Rates, &c.After.Rates
	var places []ratetable.Cell
	for _, year := range spread(PolicyYears.keys(after), sampledRates) {
		places = append(places, ratetable.Cell{Kind: ratetable.YearCell, Year: year})
	}
	if len(after.Select) == 0 {
		for _, age := range spread(AttainedAges.keys(after), sampledRates) {
			places = append(places, ratetable.Cell{Kind: ratetable.UltimateCell, Age: age})
		}
	}
	for _, place := range places {
		c.Sample = append(c.Sample, c.pair(place, before.Get(place), after.Get(place)))
	}
	for _, age := range spread(IssueAges.keys(after), sampledIssueAges) {
		for _, year := range sampledYears {
			place := ratetable.Cell{Kind: ratetable.SelectCell, Age: age, Year: year}
			pair := c.pair(place, before.Path(age, year)[year-1], after.Path(age, year)[year-1])
			if pair.Before.Given || pair.After.Given {
				c.Sample = append(c.Sample, pair)
			}
		}
	}
}

// Largest is the pair that moves most, either way. It is nil when Median is.
func (c *RateChange) Largest() *RatePair {
	if c.Median == nil {
		return nil
	}
	lowest, _ := c.Lowest.Rise()
	highest, _ := c.Highest.Rise()
	if -lowest > highest {
		return c.Lowest
	}
	return c.Highest
}

// RiseCurve is the change along one life's rates, or with no IssueAge along a table that has no select rates.
type RiseCurve struct {
	IssueAge *int
	Points   []RisePoint
}

// RisePoint is the change at an attained age, or at a policy year in a table by year alone.
type RisePoint struct {
	At   int
	Rise float64
}

// Curves follows the sample's lives through both tables.
func (c *RateChange) Curves() []RiseCurve {
	before, after := &c.Before.Rates, &c.After.Rates
	follow := func(issueAge, first int) []RisePoint {
		var points []RisePoint
		old := before.Path(issueAge, ratetable.MaxYear)
		for t, rate := range after.Path(issueAge, ratetable.MaxYear) {
			if share, ok := c.pair(ratetable.Cell{}, old[t], rate).Rise(); ok {
				points = append(points, RisePoint{At: first + t, Rise: share})
			}
		}
		return points
	}
	if len(after.ByYear) > 0 {
		return []RiseCurve{{Points: follow(0, 1)}}
	}
	selectRates := after
	if len(after.Select) == 0 {
		selectRates = before
	}
	if len(selectRates.Select) == 0 {
		return []RiseCurve{{Points: follow(0, 0)}}
	}
	var curves []RiseCurve
	for _, age := range spread(IssueAges.keys(selectRates), sampledIssueAges) {
		curves = append(curves, RiseCurve{IssueAge: &age, Points: follow(age, age)})
	}
	return curves
}
