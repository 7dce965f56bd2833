package typed

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
)

// Clock is the time of day that follows a date.
type Clock struct {
	Given        bool
	Hour, Minute int
	// Zone is set when the text names one, as a timestamp that ends in Z or -05:00 does.
	Zone *time.Location
}

var timeOfDay = regexp.MustCompile(`(?:^|[ t])(?P<hour>\d{1,2})` +
	`(?::(?P<minute>\d{2})(?::\d{2}(?:[.,:]\d+)?)? ?(?P<half>am|pm)?| ?(?P<bareHalf>am|pm))` +
	` ?(?:(?P<utc>z|utc|gmt)|(?P<sign>[+-])(?P<zoneHours>[01]\d):?(?P<zoneMinutes>[0-5]\d)?)?$`)

// SplitClock takes any time of day off the end of a text, and gives the rest.
func SplitClock(text string) (date string, clock Clock, err error) {
	words := plain(text)
	match := timeOfDay.FindStringSubmatch(words)
	if match == nil {
		return text, Clock{}, nil
	}
	part := func(name string) string { return match[timeOfDay.SubexpIndex(name)] }
	clock = Clock{Given: true, Hour: number(part("hour")), Minute: max(0, number(part("minute")))}
	half := part("half") + part("bareHalf")
	if clock.Hour > 23 || clock.Minute > 59 || (half != "" && clock.Hour > 12) {
		return "", Clock{}, fmt.Errorf("%.40q is not a time of day", strings.TrimSpace(match[0]))
	}
	if half != "" {
		clock.Hour %= 12
	}
	if half == "pm" {
		clock.Hour += 12
	}
	offsetSeconds := number(part("zoneHours"))*3600 + max(0, number(part("zoneMinutes")))*60
	switch {
	case part("utc") != "":
		clock.Zone = time.UTC
	case part("sign") == "+":
		clock.Zone = time.FixedZone("", offsetSeconds)
	case part("sign") == "-" && hasSecondsAndZone.MatchString(match[0]), part("sign") == "-" && match[0][0] == 't':
		clock.Zone = time.FixedZone("", -offsetSeconds)
	case part("sign") == "-":
		return "", Clock{}, fmt.Errorf("%.40q could be a span of time: give one time of day", strings.TrimSpace(match[0]))
	}
	date = strings.TrimRight(strings.TrimSuffix(words, match[0]), ", ")
	return strings.TrimSuffix(date, " at"), clock, nil
}

// hasSecondsAndZone tells a timestamp, 09:30:00-05:00, from a span of time, 9:30-10:00.
var hasSecondsAndZone = regexp.MustCompile(`:\d\d:\d\d.*-`)

// Moment reads a date with or without a time of day, or a time today. With no time it is noon.
func (c Calendar) Moment(text string, zone *time.Location) (moment time.Time, timed bool, err error) {
	words, clock, err := SplitClock(text)
	if err != nil {
		return moment, false, err
	}
	date := c.Today
	if plain(words) != "" {
		date, err = c.Date(words)
	}
	return clock.On(date, zone), clock.Given, err
}

// On is the instant on a date, in a zone unless the clock has its own. With no time given it is noon.
func (c Clock) On(date civil.Date, zone *time.Location) time.Time {
	year, month, day := date.Time().Date()
	if !c.Given {
		return time.Date(year, month, day, 12, 0, 0, 0, zone)
	}
	return time.Date(year, month, day, c.Hour, c.Minute, 0, 0, cmp.Or(c.Zone, zone)).In(zone)
}
