package activity

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
)

// exchange is what the scorecard knows of one submission.
type exchange struct {
	sentAt time.Time
	// answeredAt is when the first reply came that did not ask for requirements, or zero.
	answeredAt time.Time
	pauses     []desk.Pause
	// kinds has each sort of reply once.
	kinds []Kind
	// struck has the numbers of the versions that are struck out.
	struck []int
}

var replyKinds = map[desk.ReplyKind]Kind{
	desk.Offer:        Offered,
	desk.Decline:      Declined,
	desk.Postponement: Declined,
	desk.Requirements: Requirements,
	desk.NoCapacity:   NoCapacity,
}

func exchangeOf(s *desk.Submission) exchange {
	e := exchange{sentAt: s.SentAt}
	for i, reply := range s.Replies {
		if reply.Struck != nil {
			e.struck = append(e.struck, i+1)
		}
	}
	s = asCorrected(s)
	e.pauses = s.Pauses()
	for _, reply := range s.Received() {
		kind := replyKinds[reply.Kind]
		if !slices.Contains(e.kinds, kind) {
			e.kinds = append(e.kinds, kind)
		}
		if kind != Requirements && !e.answered() {
			e.answeredAt = reply.ReceivedAt
		}
	}
	return e
}

// asCorrected gives a copy without what is struck out, in which each reply that was corrected has the kind of its correction.
func asCorrected(s *desk.Submission) *desk.Submission {
	versions := slices.DeleteFunc(slices.Clone(s.Replies), func(r desk.Reply) bool { return r.Struck != nil })
	corrected := &desk.Submission{Replies: slices.Clone(versions), Earlier: s.Earlier}
	for i := len(versions) - 2; i >= 0; i-- {
		if corrects(&versions[i+1], &versions[i]) {
			corrected.Replies[i].Kind = corrected.Replies[i+1].Kind
		}
	}
	return corrected
}

// corrects tells a version that puts the last one right from a reinsurer's change of mind.
func corrects(next, last *desk.Reply) bool {
	backdated := next.ReceivedAt.Before(last.ReceivedAt)
	reread := next.Words != "" && next.Words == last.Words && next.ReceivedAt.Equal(last.ReceivedAt)
	if backdated || reread {
		return true
	}
	refusal := last.Kind != desk.Offer && last.Kind != desk.Requirements
	return refusal && last.FollowedUpAt == nil && (next.Kind != desk.Offer || last.Doubted())
}

func (e exchange) answered() bool { return !e.answeredAt.IsZero() }

// workingDays is the reply time. It leaves out the days on which the next move was ours.
func (e exchange) workingDays(settings company.Settings) int {
	from := settings.DateOf(e.sentAt)
	answeredOn := settings.DateOf(e.answeredAt)
	days := 0
	for _, pause := range e.pauses {
		days += settings.WorkingDays(from, min(settings.DateOf(pause.From), answeredOn))
		if pause.Until.IsZero() {
			return days
		}
		from = max(from, settings.DateOf(pause.Until))
	}
	return days + settings.WorkingDays(from, answeredOn)
}

func (b *booking) bookShopping() error {
	if len(b.before.exchanges) == 0 && len(b.c.Submissions) > 0 {
		b.add(Shopped, "")
	}
	for i, s := range b.c.Submissions {
		var was exchange
		if i < len(b.before.exchanges) {
			was = b.before.exchanges[i]
		} else {
			b.add(Sent, s.Reinsurer)
		}
		now := exchangeOf(s)
		if err := b.bookReplies(s.Reinsurer, was, now); err != nil {
			return err
		}
		if len(now.struck) > len(was.struck) {
			if err := b.strikeScores(s.Reinsurer, now.struck); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *booking) bookReplies(reinsurer library.Key, was, now exchange) error {
	for _, kind := range now.kinds {
		if !slices.Contains(was.kinds, kind) {
			b.add(kind, reinsurer)
		}
	}
	for _, kind := range was.kinds {
		if !slices.Contains(now.kinds, kind) {
			b.strike(reinsurer, kind)
		}
	}
	if !now.answered() {
		if was.answered() {
			b.strike(reinsurer, Replied, Untimed, Retimed)
		}
		return nil
	}
	days := now.workingDays(b.Act.Settings)
	if !was.answered() {
		b.add(Replied, reinsurer).Days = days
	} else if was.workingDays(b.Act.Settings) != days {
		return b.retime(reinsurer, days)
	}
	return nil
}

func (b *booking) strike(reinsurer library.Key, kinds ...Kind) {
	for _, kind := range kinds {
		b.Strikes = append(b.Strikes, Selection{Kind: kind, Reinsurer: reinsurer})
	}
}

// retime takes back the reply time as it was booked, since the holidays may have changed since.
func (b *booking) retime(reinsurer library.Key, days int) error {
	booked, err := b.Booked(Replied, Retimed)
	if err != nil {
		return err
	}
	last := lastOf(booked, reinsurer)
	if last != nil && last.Days != days {
		b.reverse(*last, Untimed)
		b.add(Retimed, reinsurer).Days = days
	}
	return nil
}
