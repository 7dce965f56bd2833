// Package civil has calendar dates, which belong to no time zone.
package civil

import (
	"database/sql/driver"
	"fmt"
	"time"
)

// Date counts days, so that dates compare and subtract as numbers. Zero is no date.
type Date int32

const (
	secondsPerDay = 24 * 60 * 60
	unixEpoch     = 719163 // 1 January 1970, where 1 January of year 1 is 1
)

// On builds a date. A day or month out of range carries over, as in time.Date.
func On(year int, month time.Month, day int) Date {
	return Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/secondsPerDay + unixEpoch)
}

// Of is the date that an instant falls on in its own time zone.
func Of(t time.Time) Date { return On(t.Date()) }

// Start is the date's first instant in a time zone.
func (d Date) Start(zone *time.Location) time.Time {
	year, month, day := d.Time().Date()
	return time.Date(year, month, day, 0, 0, 0, 0, zone)
}

// Time is the date at midnight UTC.
func (d Date) Time() time.Time { return time.Unix(int64(d-unixEpoch)*secondsPerDay, 0).UTC() }

// AddDays moves the date.
func (d Date) AddDays(days int) Date { return d + Date(days) }

// AddMonths moves the date, stopping at the end of a shorter month.
func (d Date) AddMonths(months int) Date {
	year, month, day := d.Time().Date()
	month += time.Month(months)
	return min(On(year, month, day), On(year, month+1, 0))
}

// String is the date as people read it, in a form that cannot be taken two ways.
func (d Date) String() string { return d.format("2 Jan 2006") }

// ISO is the date as files hold it.
func (d Date) ISO() string { return d.format(time.DateOnly) }

func (d Date) format(layout string) string {
	if d == 0 {
		return ""
	}
	return d.Time().Format(layout)
}

// MarshalText writes the ISO form.
func (d Date) MarshalText() ([]byte, error) { return []byte(d.ISO()), nil }

// UnmarshalText reads the ISO form.
func (d *Date) UnmarshalText(text []byte) error {
	t, err := time.Parse(time.DateOnly, string(text))
	if err != nil {
		return fmt.Errorf("must be a date such as 2026-01-31, not %.40q", text)
	}
	*d = Of(t)
	return nil
}

// Value stores no date as NULL.
func (d Date) Value() (driver.Value, error) {
	if d == 0 {
		return nil, nil
	}
	return d.Time(), nil
}

// Scan reads a SQL date.
func (d *Date) Scan(source any) error {
	switch t := source.(type) {
	case nil:
		*d = 0
	case time.Time:
		*d = Of(t)
	default:
		return fmt.Errorf("cannot read a %T as a date", source)
	}
	return nil
}
