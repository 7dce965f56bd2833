package casefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// DateOrder is the order of day and month in a date such as 3/4/1961.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "day_first"
	MonthFirst DateOrder = "month_first"
)

// Other is the opposite order.
func (o DateOrder) Other() DateOrder {
	if o == DayFirst {
		return MonthFirst
	}
	return DayFirst
}

// Words names the order within a sentence.
func (o DateOrder) Words() string {
	if o == DayFirst {
		return "day first"
	}
	return "month first"
}

// DateOrderQuestion is the error for a file whose dates point to both orders. Options.DateOrder answers it.
type DateOrderQuestion struct {
	Text string
}

func (q *DateOrderQuestion) Error() string { return q.Text }

// dateRules is how one file's dates are read.
type dateRules struct {
	calendar         typed.Calendar
	order, deskOrder DateOrder
	// binding is the order when some date depends on it, so that a date in the other order is a problem.
	binding DateOrder
}

// witness is a date as written, and where.
type witness struct {
	text, place string
	order       DateOrder
}

func (w witness) String() string { return fmt.Sprintf("%.40s (%s)", w.text, w.place) }

func orderShownBy(calendar typed.Calendar, date string) DateOrder {
	switch calendar.OrderOf(date) {
	case typed.OrderDayFirst:
		return DayFirst
	case typed.OrderMonthFirst:
		return MonthFirst
	}
	return ""
}

// evidence is the first date of each kind in a file, or in a column.
type evidence struct {
	dayFirst, monthFirst, open witness
}

func (e *evidence) add(other evidence) {
	e.dayFirst = cmp.Or(e.dayFirst, other.dayFirst)
	e.monthFirst = cmp.Or(e.monthFirst, other.monthFirst)
	e.open = cmp.Or(e.open, other.open)
}

// survey gathers what a column's text says of the order, and marks the column if its date cells look swapped.
func (t *table) survey(column int, calendar typed.Calendar) evidence {
	var found evidence
	anyDayPastTwelfth := false
	for _, row := range t.rows {
		cell := row.Cell(column)
		if moment, ok := cell.Time(); ok && cell.Type == sheet.Date && moment.Day() > 12 && !neverEnds.MatchString(cell.Value) {
			anyDayPastTwelfth = true
		}
		if cell.Type != sheet.Text {
			continue
		}
		text, _, _ := typed.SplitClock(cell.Value) // a fault is reported with its row
		seen := witness{text: typed.Line(text), place: t.placeOf(row), order: orderShownBy(calendar, text)}
		switch {
		case seen.order == DayFirst:
			found.add(evidence{dayFirst: seen})
		case seen.order == MonthFirst:
			found.add(evidence{monthFirst: seen})
		case calendar.OrderOf(text) == typed.OrderOpen:
			found.add(evidence{open: seen})
		}
	}
	// A spreadsheet would have converted an open date too, so one left as text shows that the column was not converted.
	leftAsText := cmp.Or(found.dayFirst, found.monthFirst)
	if leftAsText.order != "" && !anyDayPastTwelfth && found.open.text == "" {
		t.swapped[column] = leftAsText
	}
	return found
}

// settleDateOrder gives a file one order: the one chosen, or the one that its dates show, or else the desk's.
func (c *Contents) settleDateOrder(tables []*table, calendar typed.Calendar, chosen DateOrder) (dateRules, error) {
	var found evidence
	for _, t := range tables {
		for i, column := range t.layout.Columns {
			if slices.Contains(dateFields, column.Field) {
				found.add(t.survey(t.at[i], calendar))
			}
		}
	}
	rules := dateRules{calendar: calendar, deskOrder: MonthFirst}
	if calendar.DayFirst {
		rules.deskOrder = DayFirst
	}
	shown := cmp.Or(found.dayFirst, found.monthFirst)
	rules.order = cmp.Or(chosen, shown.order, rules.deskOrder)
	rules.calendar.DayFirst = rules.order == DayFirst
	if found.open.text == "" {
		return rules, nil
	}

	why := "as you chose"
	switch {
	case chosen != "":
	case found.dayFirst.order != "" && found.monthFirst.order != "":
		return rules, &DateOrderQuestion{fmt.Sprintf("The file has dates in both orders: %s is day first, and %s is month first. "+
			"Is %s day first or month first?", found.dayFirst, found.monthFirst, found.open)}
	case shown.order != "":
		why = fmt.Sprintf("as %s must be", shown)
	case rules.deskOrder == MonthFirst && strings.Contains(found.open.text, "."):
		return rules, &DateOrderQuestion{fmt.Sprintf("The desk's dates are month first, but dates with points are usually day first. "+
			"Which is %s?", found.open)}
	default:
		why = "as the desk is set to, since nothing in the file shows the order"
		c.DateOrderAssumed = true
	}
	rules.binding = rules.order
	c.DateOrder = rules.order
	example, _ := rules.calendar.Date(found.open.text) // an open date is sound in either order
	said := fmt.Sprintf("Dates are read %s, %s. So %s is %s.", rules.order.Words(), why, found.open, example.Time().Format("2 January"))
	c.Notes = slices.Insert(c.Notes, 0, said)
	return rules, nil
}
