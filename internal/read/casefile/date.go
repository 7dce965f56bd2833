package casefile

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// dateFields are the columns that hold dates.
var dateFields = []string{"birth", "second_birth", "ended", "applied_on", "policy_date", "sent_at", "received_at", "expires", "due"}

// A workbook's count of days is taken as a date only between these. Below the first it is a year or an age.
const (
	leastDayCount = 2201
	mostDayCount  = 100_000
)

func (r *cellReader) date(c cell) (civil.Date, error) { return r.dateOnly(c, r.dates.calendar.Date) }

func (r *cellReader) birth(c cell) (civil.Date, error) {
	return r.dateOnly(c, r.dates.calendar.PastDate)
}

func (r *cellReader) dateOnly(c cell, readText func(string) (civil.Date, error)) (civil.Date, error) {
	date, clock, err := r.dateAndClock(c, readText)
	if err == nil && clock.Zone != nil {
		r.note("%s, %.40s, is read as %s, whatever the date was in other time zones.", c.title, c.Value, date)
	}
	return date, err
}

var (
	// neverEnds is what other systems write for a policy with no end.
	neverEnds = regexp.MustCompile(`(?i)^(12\W31\W9999|31\W12\W9999|9999\W?12\W?31|31\W?dec\W?9999|2958465|null|0000-00-00)([ t.].*)?$`)
	// mayNeverEnd is the same with its century cut off.
	mayNeverEnd = regexp.MustCompile(`(?i)^(12\W31|31\W12|31\W?dec)\W?99( .*)?$`)
)

func (r *cellReader) end(c cell) (civil.Date, error) {
	if neverEnds.MatchString(c.Value) {
		r.note("%s, %.40s, is read as not ended.", c.title, c.Shown())
		return 0, nil
	}
	if mayNeverEnd.MatchString(c.Value) {
		return 0, fmt.Errorf("%.40q may be 1999, or 9999 for a policy with no end. Write the year in full", c.Value)
	}
	return r.date(c)
}

// moment takes today with no time as now, since noon may still be ahead.
func (r *cellReader) moment(c cell) (time.Time, error) {
	date, clock, err := r.dateAndClock(c, r.dates.calendar.Date)
	if !clock.Given && date == r.act.Today() {
		return r.act.At, err
	}
	return clock.On(date, r.act.Settings.Zone()), err
}

// dateAndClock takes midnight as no time of day, since that is how other systems write a date.
func (r *cellReader) dateAndClock(c cell, readText func(string) (civil.Date, error)) (date civil.Date, clock typed.Clock, err error) {
	days, numberErr := strconv.ParseFloat(c.Value, 64)
	if numberErr == nil && days < mostDayCount {
		date, clock, err = r.countedDate(c, days)
	} else {
		date, clock, err = r.writtenDate(c, readText)
	}
	if clock.Hour == 0 && clock.Minute == 0 {
		clock = typed.Clock{}
	}
	return date, clock, err
}

func (r *cellReader) countedDate(c cell, days float64) (civil.Date, typed.Clock, error) {
	moment, isCount := c.Time()
	var err error
	switch {
	case days >= 1850 && days < leastDayCount:
		err = fmt.Errorf("%s is only a year. Give the day and month too", c.Value)
	case !isCount || days < leastDayCount || c.Type == sheet.Percent:
		err = fmt.Errorf("%.40q is not a date: write it like %s or 14 Mar 1961", c.Shown(), r.dates.calendar.Example())
	case c.Type == sheet.Date && !c.ShowsDay() && moment.Day() == 1:
		err = fmt.Errorf("cell %s shows %.30s, with no day. Give the whole date", c.address, c.Shown())
	case c.Type == sheet.Date:
		err = r.checkNotSwapped(c, civil.Of(moment))
	default:
		r.note("%s is the plain number %s, which is read as a spreadsheet's count of days: %s.", c.title, c.Value, civil.Of(moment))
	}
	return civil.Of(moment), typed.Clock{Given: true, Hour: moment.Hour(), Minute: moment.Minute()}, err
}

// checkNotSwapped looks for the work of a spreadsheet that opened dates in the other order. It turns 03/11/1968 into the
// wrong date, and leaves 25/04/1970 as text.
func (r *cellReader) checkNotSwapped(c cell, date civil.Date) error {
	text, suspect := r.table.swapped[c.column]
	year, month, day := date.Time().Date()
	if !suspect || int(month) == day {
		return nil
	}
	doubt := fmt.Sprintf("the spreadsheet holds %s, but left %s as text, so it may have swapped the day and month of %s",
		date, text, civil.On(year, time.Month(day), int(month)))
	if text.order == r.dates.deskOrder {
		r.note("%s: %s.", c.title, doubt)
		return nil
	}
	return fmt.Errorf("%s. Check the column, and enter all its dates one way", doubt)
}

func (r *cellReader) writtenDate(c cell, readText func(string) (civil.Date, error)) (civil.Date, typed.Clock, error) {
	text, clock, err := typed.SplitClock(c.Value)
	if err != nil {
		return 0, clock, err
	}
	// A file is read again on other days, when "today" would be another date.
	if !strings.ContainsAny(text, "0123456789") {
		return 0, clock, fmt.Errorf("%.40q is not a date: write it like %s or 14 Mar 1961", c.Value, r.dates.calendar.Example())
	}
	if shown := orderShownBy(r.dates.calendar, text); shown != "" && r.dates.binding != "" && shown != r.dates.binding {
		return 0, clock, fmt.Errorf("%.40q is %s, but the file's dates are read %s", c.Value, shown.Words(), r.dates.binding.Words())
	}
	date, err := readText(text)
	return date, clock, err
}

var dateInWords = regexp.MustCompile(`\b\d{1,2}/\d{1,2}(/\d{2,4})?\b|\b\d{1,2}[.-]\d{1,2}[.-]\d{2,4}\b`)

// reply refuses a date among the words that the desk, which reads them later, would take in another order than the file.
func (r *cellReader) reply(c cell) (string, error) {
	words, err := r.words(c)
	if err != nil || r.dates.order == r.dates.deskOrder {
		return words, err
	}
	for _, date := range dateInWords.FindAllString(words, -1) {
		if r.dates.calendar.OrderOf(date) == typed.OrderOpen || r.dates.calendar.OrderOf(date+"/2000") == typed.OrderOpen {
			return "", fmt.Errorf("%q could be read two ways, since the file's dates are %s and the desk's are %s. Name its month",
				date, r.dates.order.Words(), r.dates.deskOrder.Words())
		}
	}
	return words, nil
}
