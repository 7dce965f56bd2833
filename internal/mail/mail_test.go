package mail

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
)

var triedAt = time.Date(2026, time.March, 2, 12, 0, 0, 0, time.UTC)

func TestWhatATryMakesOfAMessage(t *testing.T) {
	for _, test := range []struct {
		name         string
		earlierTries int
		fault        string
		final        bool
		want         State
	}{
		{name: "taken at once", want: Sent},
		{name: "taken at the last try", earlierTries: MaxTries - 1, want: Sent},
		{name: "a passing fault", fault: "busy", want: Queued},
		{name: "a passing fault at the last try but one", earlierTries: MaxTries - 2, fault: "busy", want: Queued},
		{name: "a passing fault at the last try", earlierTries: MaxTries - 1, fault: "busy", want: Failed},
		{name: "a final fault", fault: "no such user", final: true, want: Failed},
	} {
		message := Message{State: Queued, Tries: test.earlierTries, Fault: "an earlier fault"}
		message.Tried(triedAt, test.fault, test.final)
		assert.Equal(t, Message{State: test.want, Tries: test.earlierTries + 1, TriedAt: &triedAt, Fault: test.fault}, message, test.name)
		assert.Equal(t, test.want != Sent, message.Stuck(), test.name)
	}
}

func TestTheWaitsGrowAndSpanAboutElevenHours(t *testing.T) {
	message := Message{State: Queued}
	assert.False(t, message.Stuck())
	var waits []time.Duration
	var total time.Duration
	for range MaxTries - 1 {
		message.Tried(triedAt, "busy", false)
		require.Equal(t, Queued, message.State)
		waits = append(waits, message.Wait())
		total += message.Wait()
	}
	assert.Equal(t, []time.Duration{time.Second, 16 * time.Second, 81 * time.Second}, waits[:3])
	assert.Equal(t, 11*time.Hour, total.Round(time.Hour))
}

func TestWhichTriesAPersonIsWaitingFor(t *testing.T) {
	assert.True(t, Message{Kind: Test}.AskedFor())
	assert.True(t, Message{Kind: Notice, TriedAt: &triedAt}.AskedFor(), "it was queued again")
	assert.False(t, Message{Kind: Notice}.AskedFor())
	assert.False(t, Message{Kind: Test, Tries: 1, TriedAt: &triedAt}.AskedFor())
}

func TestTheDigestIsDueFromSevenOnWorkingDaysByTheDesksClock(t *testing.T) {
	holiday := civil.On(2026, time.March, 4)
	for _, test := range []struct{ name, zone, utc, want string }{
		{"just before seven", "America/New_York", "2026-03-02 11:59:59", ""},
		{"at seven", "America/New_York", "2026-03-02 12:00:00", "2026-03-02"},
		{"at seven in summer time", "America/New_York", "2026-03-09 11:00:00", "2026-03-09"},
		{"on Friday night, which is Saturday in UTC", "America/New_York", "2026-03-07 03:00:00", "2026-03-06"},
		{"on Monday morning, which is Sunday in UTC", "Asia/Tokyo", "2026-03-01 22:00:00", "2026-03-02"},
		{"on a Saturday", "UTC", "2026-03-07 12:00:00", ""},
		{"on a holiday", "UTC", "2026-03-04 12:00:00", ""},
	} {
		now, err := time.Parse(time.DateTime, test.utc)
		require.NoError(t, err)
		settings := company.Settings{TimeZone: test.zone, Holidays: []civil.Date{holiday}}
		assert.Equal(t, test.want, DigestDue(settings, now).ISO(), test.name)
	}
}
