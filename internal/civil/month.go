package civil

import "time"

// Month counts months, so that they compare and subtract as numbers. Zero is no month.
type Month int32

// MonthOf builds a month.
func MonthOf(year int, month time.Month) Month { return Month(year*12 + int(month) - 1) }

// Month is the one that a date falls in.
func (d Date) Month() Month { return MonthOf(d.Time().Year(), d.Time().Month()) }

// Year is the month's.
func (m Month) Year() int { return int(m) / 12 }

// First is the month's first day.
func (m Month) First() Date { return On(m.Year(), time.Month(m%12+1), 1) }

// Last is the month's last day.
func (m Month) Last() Date { return (m + 1).First() - 1 }

// String is the month as people say it.
func (m Month) String() string { return m.First().format("January 2006") }

// Short fits a column's heading.
func (m Month) Short() string { return m.First().format("Jan 2006") }

// ISO is the month as files and addresses hold it.
func (m Month) ISO() string { return m.First().format("2006-01") }
