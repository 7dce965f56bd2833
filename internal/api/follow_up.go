package api

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Warning is something that has gone wrong under a decision.
type Warning struct {
	Code      desk.CautionCode `json:"code"`
	Reinsurer *library.Key     `json:"reinsurer"`
	Text      string           `json:"text"`
}

func warningOf(c desk.Caution) Warning {
	return Warning{Code: c.Code, Reinsurer: orNull(c.Reinsurer), Text: c.Text}
}

// Breach is an excess over retention that was found once the case was bound.
type Breach struct {
	FoundAt    time.Time      `json:"found_at"`
	Kept       money.Dollars  `json:"kept"`
	Limit      money.Dollars  `json:"limit"`
	AnsweredAt *time.Time     `json:"answered_at"`
	AnsweredBy *Person        `json:"answered_by"`
	Life       desk.WhichLife `json:"life,omitzero"`
}

func breachOf(b desk.Breach) Breach {
	return Breach{
		FoundAt: b.FoundAt.UTC(), Kept: b.Kept, Limit: b.Limit, Life: b.Life,
		AnsweredAt: inUTC(b.AnsweredAt), AnsweredBy: orNull(personOf(b.AnsweredBy)),
	}
}

// DiaryDate is a day on which a case comes back to the queue.
type DiaryDate struct {
	On        civil.Date       `json:"on"`
	Reason    desk.DiaryReason `json:"reason"`
	Reinsurer *library.Key     `json:"reinsurer"`
}

func diaryDateOf(d desk.DiaryDate) DiaryDate {
	out := DiaryDate{On: d.On, Reason: d.Reason}
	if d.Submission != nil {
		out.Reinsurer = &d.Submission.Reinsurer
	}
	return out
}

// FollowUp says that we have sent what a reinsurer asked for, or have asked it again.
type FollowUp struct {
	At Instant `json:"at"`
	Seen
}

// SentCorrection gives the true time at which a case went to a reinsurer.
type SentCorrection struct {
	SentAt Instant `json:"sent_at"`
}

// WhichReading is one of two readings of a reply's words.
type WhichReading string

// The readings.
const (
	NewReading      WhichReading = "new"
	RecordedReading WhichReading = "recorded"
)

// ReadingChoice settles a reply that is in doubt.
type ReadingChoice struct {
	Take WhichReading `json:"take"`
	Seen
}

// BreachAnswer names the figure that it answers, so that it cannot cover a larger one unseen.
type BreachAnswer struct {
	Kept   money.Dollars `json:"kept"`
	Answer Lines         `json:"answer"`
}
