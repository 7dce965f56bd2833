// Package mail has the rules of the outbox: what a message is, and when it is tried again.
package mail

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
)

// Kind is a sort of message.
type Kind string

// The kinds of mail. A notice goes to a reinsurer, and the rest to users.
const (
	Notice        Kind = "notice"
	Digest        Kind = "digest"
	MonthEnded    Kind = "month_ended"
	MonthClosed   Kind = "month_closed"
	PasswordReset Kind = "reset"
	Test          Kind = "test"
)

// State is where a mail stands.
type State string

// The states. A dropped mail had nothing to say, or no longer needed saying.
const (
	Queued  State = "queued"
	Sent    State = "sent"
	Failed  State = "failed"
	Dropped State = "dropped"
)

// MaxTries spans about eleven hours, since the wait after a try is its number to the fourth power, in seconds.
const MaxTries = 12

// Message is one message on its way.
type Message struct {
	ID    int64
	Kind  Kind
	About string
	// To is the name of the user or the reinsurer, and Recipients the addresses last tried.
	To, Recipients string
	UserID         int64
	Case           string
	Notice         int
	NoticeTitle    string
	State          State
	QueuedAt       time.Time
	Tries          int
	TriedAt        *time.Time
	Fault          string
}

// Title says what the mail is.
func (m Message) Title() string {
	switch m.Kind {
	case Notice:
		return m.NoticeTitle
	case Digest:
		return "Daily digest"
	case MonthEnded, MonthClosed:
		return "Report link for " + m.About
	case PasswordReset:
		return "Password link"
	}
	return "Test message"
}

// Tried notes a try. A final fault is one that trying again cannot mend.
func (m *Message) Tried(at time.Time, fault string, final bool) {
	m.Tries++
	m.TriedAt = &at
	m.Fault = fault
	if fault == "" {
		m.State = Sent
	} else if final || m.Tries >= MaxTries {
		m.State = Failed
	}
}

// Stuck says that a try has gone wrong, so that someone who has mended the cause may ask for another.
func (m Message) Stuck() bool { return m.State == Failed || m.State == Queued && m.Tries > 0 }

// Counts is how much has not gone.
type Counts struct{ Queued, Failed int }

// Outbox is the mail that has not gone, and the latest that has.
type Outbox struct {
	Counts
	Unsent, Sent []Message
}

// Wait is how long a queued mail rests after its last try.
func (m Message) Wait() time.Duration {
	tries := time.Duration(max(m.Tries, 1))
	return tries * tries * tries * tries * time.Second
}

// AskedFor says that a person is waiting to see how this try goes: it is a test, or was queued again after it failed.
func (m Message) AskedFor() bool { return m.Tries == 0 && (m.Kind == Test || m.TriedAt != nil) }

// DigestHour is when the digest goes out, by the desk's clock.
const DigestHour = 7

// DigestDue gives the day whose digest should have gone by now, or none. It goes on working days.
func DigestDue(settings company.Settings, now time.Time) civil.Date {
	today := settings.DateOf(now)
	if now.In(settings.Zone()).Hour() >= DigestHour && settings.WorkingDays(today-1, today) == 1 {
		return today
	}
	return 0
}
