package app

import (
	"context"
	"errors"

	"github.com/facdesk/facdesk/internal/desk"
)

// RecordProgramReply is RecordReply for a program, which may send replies out of order and need not name a revision.
// The answer was read against the case as given, and seen is the revision that the program named, or nil.
func (a *App) RecordProgramReply(ctx context.Context, actor Actor, c *desk.Case, seen *int, answer Answer) error {
	// Shorthand is read against the last reply, so that must still be the last.
	at := CaseRevision{Ref: c.Ref, Seen: c.Revision}
	if seen != nil {
		at.Seen = *seen
	}
	last := c.Submission(answer.Reinsurer).Latest()
	late := last != nil && !answer.ReceivedAt.IsZero() && answer.ReceivedAt.Before(last.ReceivedAt)
	if !late || answer.Late != "" || answer.Alternative == desk.Another {
		return a.RecordReply(ctx, actor, at, answer)
	}
	if seen != nil {
		answer.Late = desk.Correction
		return a.RecordReply(ctx, actor, at, answer)
	}

	// It is taken as made without seeing the last reply, so that a queue that runs out of order cannot bring back an old offer.
	at.Seen = last.Revision - 1
	err := a.RecordReply(ctx, actor, at, answer)
	if stale, ok := errors.AsType[*Stale](err); ok {
		stale.Remedy = "This reply was received before the one that counts, so it is no longer the latest. " +
			"Send it with late as for_the_record to file it, or as correction to make it count."
	}
	return err
}
