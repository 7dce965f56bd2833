package typed

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
)

// Calendar is what the reading of a date depends on.
type Calendar struct {
	DayFirst bool // 3/4/1961 is 3 April
	Today    civil.Date
}

var (
	dateParts = regexp.MustCompile(`\d+|[a-z]+`)
	ordinal   = regexp.MustCompile(`(\d)(?:st|nd|rd|th)\b(?: of\b)?`)
	midnight  = regexp.MustCompile(`[ t]00:00:00(\.0+)?z?$`)
	dateMarks = regexp.MustCompile(`^[\da-z ,./-]+$`)
)

// Date reads 3/14/1961, 14 Mar 1961 and 1961-03-14. A two-digit year is the nearest that is at most a few years ahead.
func (c Calendar) Date(text string) (civil.Date, error) { return c.date(text, 5) }

// PastDate is Date for something such as a birth, whose two-digit year cannot lie ahead.
func (c Calendar) PastDate(text string) (civil.Date, error) { return c.date(text, 0) }

func (c Calendar) date(text string, yearsAhead int) (civil.Date, error) {
	words := ordinal.ReplaceAllString(midnight.ReplaceAllString(plain(text), ""), "$1")
	switch words {
	case "today":
		return c.Today, nil
	case "yesterday":
		return c.Today.AddDays(-1), nil
	}
	parts := dateParts.FindAllString(words, 4)
	if len(parts) == 1 && len(parts[0]) == 8 {
		parts = []string{parts[0][:4], parts[0][4:6], parts[0][6:]}
	}
	unreadable := fmt.Errorf("%.40q is not a date: write it like %s or 14 Mar 1961", Line(text), c.Example())
	if len(parts) != 3 || !dateMarks.MatchString(words) {
		return 0, unreadable
	}

	yearText := parts[2]
	monthText := parts[0]
	dayText := parts[1]
	switch {
	case len(parts[0]) == 4 && monthNamed(parts[0]) == 0:
		yearText = parts[0]
		monthText = parts[1]
		dayText = parts[2]
	case monthNamed(parts[0]) != 0:
	case monthNamed(parts[1]) != 0, c.DayFirst && number(parts[1]) <= 12, number(parts[0]) > 12:
		monthText = parts[1]
		dayText = parts[0]
	}
	year := number(yearText)
	month := time.Month(max(number(monthText), monthNamed(monthText)))
	day := number(dayText)
	if len(yearText) == 2 && year >= 0 {
		latest := c.Today.Time().Year() + yearsAhead
		year = latest - (latest-year)%100
	}
	if year < 1850 || year > 2200 || month < 1 || month > 12 || day < 1 || day > 31 {
		return 0, unreadable
	}
	date := civil.On(year, month, day)
	if date.Time().Day() != day {
		return 0, fmt.Errorf("%s %d has no day %d", month, year, day)
	}
	return date, nil
}

// Example shows the order of day and month.
func (c Calendar) Example() string {
	if c.DayFirst {
		return "d/m/yyyy"
	}
	return "m/d/yyyy"
}

// Order is what a date's own figures say about which of them is the day.
type Order int

// The orders.
const (
	// OrderPlain is a date that needs no order, such as 4 Mar 1961, 1961-03-04 or 4/4/1961, or what is not a date.
	OrderPlain Order = iota
	// OrderOpen is such as 3/4/1961.
	OrderOpen
	// OrderDayFirst is such as 25/4/1961.
	OrderDayFirst
	// OrderMonthFirst is such as 4/25/1961.
	OrderMonthFirst
)

// OrderOf looks at a date with no time of day.
func (c Calendar) OrderOf(text string) Order {
	parts := dateParts.FindAllString(ordinal.ReplaceAllString(plain(text), "$1"), 4)
	if _, err := c.Date(text); err != nil || len(parts) != 3 || len(parts[0]) == 4 {
		return OrderPlain
	}
	switch first, second := number(parts[0]), number(parts[1]); {
	case first < 0, second < 0, first == second:
		return OrderPlain
	case first > 12:
		return OrderDayFirst
	case second > 12:
		return OrderMonthFirst
	}
	return OrderOpen
}

func number(digits string) int {
	value, err := strconv.Atoi(digits)
	if err != nil {
		return -1
	}
	return value
}

func monthNamed(word string) int {
	for month := time.January; month <= time.December; month++ {
		if len(word) >= 3 && strings.HasPrefix(strings.ToLower(month.String()), word) {
			return int(month)
		}
	}
	return 0
}
