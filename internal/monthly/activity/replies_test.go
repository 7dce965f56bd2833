package activity

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
)

func TestReplyTimeLeavesOutTheDaysThatWereOurs(t *testing.T) {
	day := func(n int) time.Time { return time.Date(2026, time.March, n, 12, 0, 0, 0, time.UTC) }
	pause := func(from, until int) desk.Pause { return desk.Pause{From: day(from), Until: day(until)} }
	for name, test := range map[string]struct {
		pauses []desk.Pause
		want   int
	}{
		"none":                  {nil, 10},
		"over a weekend":        {[]desk.Pause{pause(5, 10)}, 7},
		"two":                   {[]desk.Pause{pause(3, 4), pause(10, 12)}, 7},
		"overlapping":           {[]desk.Pause{pause(3, 10), pause(4, 5)}, 5},
		"never ended":           {[]desk.Pause{{From: day(4)}}, 2},
		"ended after an answer": {[]desk.Pause{pause(4, 20)}, 2},
		"after the answer":      {[]desk.Pause{pause(17, 20)}, 10},
	} {
		e := exchange{sentAt: day(2), answeredAt: day(16), pauses: test.pauses}
		assert.Equal(t, test.want, e.workingDays(company.Settings{TimeZone: "UTC"}), name)
	}
}
