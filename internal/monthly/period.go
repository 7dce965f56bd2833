// Package monthly works out the managers' reports from booked activity.
package monthly

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
)

// Period is a month, a quarter or a year.
type Period struct {
	First  civil.Month
	Months int
}

// Month is the period of one.
func Month(m civil.Month) Period { return Period{First: m, Months: 1} }

var periodPattern = regexp.MustCompile(`^((?:19|2\d)\d\d)(?:-(0?[1-9]|1[0-2])|-?Q([1-4]))?$`)

// ParsePeriod reads 2026-11, 2026-Q4 or 2026.
func ParsePeriod(text string) (Period, error) {
	m := periodPattern.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(text)))
	if m == nil {
		return Period{}, field.Refuse("", "%.30q is not a month, a quarter or a year. Write it like 2026-11, 2026-Q4 or 2026.", text)
	}
	year, _ := strconv.Atoi(m[1])
	if month, err := strconv.Atoi(m[2]); err == nil {
		return Month(civil.MonthOf(year, time.Month(month))), nil
	}
	if quarter, err := strconv.Atoi(m[3]); err == nil {
		return Period{First: civil.MonthOf(year, time.Month(3*quarter-2)), Months: 3}, nil
	}
	return Period{First: civil.MonthOf(year, time.January), Months: 12}, nil
}

// Last is the period's last month.
func (p Period) Last() civil.Month { return p.First + civil.Month(p.Months) - 1 }

// Previous is the period of the same length before.
func (p Period) Previous() Period {
	return Period{First: p.First - civil.Month(p.Months), Months: p.Months}
}

// Next is the period of the same length after.
func (p Period) Next() Period { return Period{First: p.Last() + 1, Months: p.Months} }

// Within is the quarter or the year that the period lies in.
func (p Period) Within(months int) Period {
	return Period{First: p.First - p.First%civil.Month(months), Months: months}
}

// Neighbours lists the periods beside this one and around it that have begun.
func (p Period) Neighbours(now civil.Month) (periods []Period) {
	for _, other := range []Period{p.Previous(), p.Next(), p.Within(3), p.Within(12)} {
		if other != p && other.First <= now && other.Months >= p.Months {
			periods = append(periods, other)
		}
	}
	return periods
}

func (p Period) quarter() int { return int(p.First%12/3) + 1 }

// ISO is the period as it is typed.
func (p Period) ISO() string {
	switch p.Months {
	case 1:
		return p.First.ISO()
	case 3:
		return fmt.Sprintf("%d-Q%d", p.First.Year(), p.quarter())
	}
	return strconv.Itoa(p.First.Year())
}

func (p Period) String() string {
	switch p.Months {
	case 1:
		return p.First.String()
	case 3:
		return fmt.Sprintf("Q%d %d", p.quarter(), p.First.Year())
	}
	return p.ISO()
}
