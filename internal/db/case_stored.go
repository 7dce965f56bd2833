package db

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// storedParts is what can change in a locked case's submissions, replies and notices, as it was loaded.
// Most commands change few of them, and saving leaves out the rest.
type storedParts struct {
	submissions map[submissionState]bool
	replies     map[replyState]bool
	notices     map[noticeState]bool
}

type submissionState struct {
	reinsurer   library.Key
	sentAt      time.Time
	face        money.Dollars
	outdated    bool
	expiryNoted int
	changedAt   *time.Time
}

func stateOfSubmission(s *desk.Submission) submissionState {
	return submissionState{s.Reinsurer, s.SentAt, s.Face, s.Outdated, s.ExpiryNoted, s.ChangedAt}
}

type replyState struct {
	reinsurer    library.Key
	number       int
	followedUpAt *time.Time
	reading      desk.ReadingStatus
}

func stateOfReply(s *desk.Submission, number int) replyState {
	return replyState{s.Reinsurer, number, s.Reply(number).FollowedUpAt, s.Reply(number).Reading}
}

type noticeState struct {
	number    int
	sentOn    civil.Date
	cancelled bool
}

func stateOfNotice(n *desk.Notice) noticeState { return noticeState{n.Number, n.SentOn, n.Cancelled} }

func (t *Tx) noteStoredParts(c *desk.Case) {
	stored := storedParts{map[submissionState]bool{}, map[replyState]bool{}, map[noticeState]bool{}}
	for _, s := range c.Submissions {
		stored.submissions[stateOfSubmission(s)] = true
		if len(s.Replies) > 0 {
			stored.replies[stateOfReply(s, len(s.Replies))] = true
		}
	}
	for _, n := range c.Notices {
		stored.notices[stateOfNotice(n)] = true
	}
	t.locked = lockedCase{c, stored}
}

// lockedCase is the last that a transaction has locked, until it is saved.
type lockedCase struct {
	c      *desk.Case
	stored storedParts
}

// takeStoredParts knows of none for any other case, whose parts are then all written.
func (t *Tx) takeStoredParts(c *desk.Case) storedParts {
	locked := t.locked
	t.locked = lockedCase{}
	if locked.c != c {
		return storedParts{}
	}
	return locked.stored
}
