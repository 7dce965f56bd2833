package desk

import (
	"cmp"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
)

// DiaryDate is a day on which a case comes back to the queue.
type DiaryDate struct {
	On     civil.Date
	Reason DiaryReason
	// Submission is nil for a case that expired, and for a date that a reconsideration set.
	Submission *Submission
	// enteredAt is when the desk learned of the date.
	enteredAt time.Time
}

// DiaryReason is why a case comes back.
type DiaryReason string

// The reasons.
const (
	PostponementEnds DiaryReason = "postponement_ends"
	Reconsideration  DiaryReason = "reconsideration"
	CaseExpired      DiaryReason = "case_expired"
)

func (d DiaryDate) String() string {
	switch d.Reason {
	case PostponementEnds:
		return d.Submission.Name + " postponed the case until " + d.On.String() + "."
	case Reconsideration:
		if d.Submission == nil {
			return "The rating is to be reconsidered from " + d.On.String() + "."
		}
		return d.Submission.Name + " will reconsider from " + d.On.String() + "."
	}
	return "The case expired with its last offer. An extension brings it back."
}

// BackOn is the day on which a postponement ends, or else none.
func (r *Reply) BackOn(settings company.Settings) civil.Date {
	return diaryDay(settings.DateOf(r.ReceivedAt), r.PostponeMonths, r.PostponeUntil)
}

// Reconsideration is the day from which the reinsurer will look at the life again. Its On is zero if there is none.
// Months count from the reply that first gave them, so an extension or a revision does not move the day.
func (s *Submission) Reconsideration(settings company.Settings) DiaryDate {
	date := DiaryDate{Reason: Reconsideration, Submission: s}
	var previous Reply
	for _, reply := range s.Standing() {
		receivedOn := settings.DateOf(reply.ReceivedAt)
		on := diaryDay(receivedOn, reply.ReconsiderMonths, reply.ReconsiderOn)
		sameMonths := reply.ReconsiderMonths != 0 && reply.ReconsiderMonths == previous.ReconsiderMonths
		carried := sameMonths && !previous.isAnswered()
		if carried && receivedOn < date.On {
			on = min(on, date.On)
		}
		if on != date.On {
			date.On = on
			date.enteredAt = reply.EnteredAt
		}
		previous = reply
	}
	return date
}

func diaryDay(receivedOn civil.Date, months int, date civil.Date) civil.Date {
	if months == 0 {
		return date
	}
	return receivedOn.AddMonths(months)
}

// Diary lists the dates that nobody has dealt with, the first first.
func (c *Case) Diary(settings company.Settings) []DiaryDate {
	if c.Erased() {
		return nil
	}
	var dates []DiaryDate
	expired := DiaryDate{Reason: CaseExpired}
	for _, s := range c.Submissions {
		reply := s.Latest()
		if reply == nil || reply.isAnswered() {
			continue
		}
		if reply.Expires != 0 && reply.Expires >= expired.On {
			expired.On = reply.Expires.AddDays(1)
			expired.enteredAt = reply.EnteredAt
		}
		backOn := reply.BackOn(settings)
		unplaced := c.State.In(Shopped, Postponed, AllDeclined, Expired)
		if unplaced {
			dates = append(dates, DiaryDate{On: backOn, Reason: PostponementEnds, Submission: s, enteredAt: reply.EnteredAt})
		}
		ceded := c.State.In(Accepted, InForce) && c.Decision().Uses(s.Reinsurer)
		if again := s.Reconsideration(settings); (unplaced || ceded) && again.On != backOn && !c.hasReconsidered(again) {
			dates = append(dates, again)
		}
	}
	if c.State == Expired {
		dates = append(dates, expired)
	}
	if c.State == InForce && c.Reconsidered != nil {
		dates = append(dates, DiaryDate{On: c.Reconsidered.Next, Reason: Reconsideration})
	}
	dates = slices.DeleteFunc(dates, func(d DiaryDate) bool { return d.On == 0 || c.hasCleared(settings, d) })
	slices.SortStableFunc(dates, func(a, b DiaryDate) int { return cmp.Compare(a.On, b.On) })
	return dates
}

// Reconsidered is what deciding a policy's reconsideration does to the diary.
type Reconsidered struct {
	// Through is the last of the reinsurers' dates that it dealt with.
	Through civil.Date `json:"through"`
	Next    civil.Date `json:"next,omitzero"`
}

func (c *Case) hasReconsidered(date DiaryDate) bool {
	return c.Reconsidered != nil && date.On <= c.Reconsidered.Through
}

func (c *Case) hasCleared(settings company.Settings, date DiaryDate) bool {
	cleared := c.DiaryClearedAt
	return cleared != nil && date.On <= settings.DateOf(*cleared) && !date.enteredAt.After(*cleared)
}

func (c *Case) inDiary(act Act, reason DiaryReason) bool {
	return slices.ContainsFunc(c.Diary(act.Settings), func(d DiaryDate) bool { return d.Reason == reason })
}

// DiaryDue lists the dates that have come.
func (c *Case) DiaryDue(act Act) []DiaryDate {
	return slices.DeleteFunc(c.Diary(act.Settings), func(d DiaryDate) bool { return d.On > act.Today() })
}

// ClearDiary takes the dates that have come out of the queue. Later ones stay.
func (c *Case) ClearDiary(act Act) {
	due := c.DiaryDue(act)
	if len(due) == 0 {
		return
	}
	c.DiaryClearedAt = &act.At
	c.log("case.diary_cleared", "Dealt with the diary dates up to %s", due[len(due)-1].On)
}
