package app

import (
	"context"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// These are in a case's history, but are no revisions of the case.
const (
	kindMailFiled    trail.Kind = "inbox.filed"
	kindMailTakenOff trail.Kind = "inbox.taken_off"
)

const kindMailPutBack trail.Kind = "inbox.put_back"

// logItemOn writes in a case's history. The summary has a place for the item's number.
func (w *work) logItemOn(c *desk.Case, kind trail.Kind, summary string, item *inbox.Item) {
	entry := w.log(kind, summary, item.ID)
	entry.Item = itemKey(item.ID)
	entry.Case = string(c.Ref)
	entry.Life = c.Life.ID
}

// Confirmation is a person's word on an item. Its Choice names the case and the reinsurer.
type Confirmation struct {
	inbox.Choice
	// Seen is the Fingerprint of the review that the person saw.
	Seen string
	// KeepWaiting leaves the item in the Inbox, for another case or another offer.
	KeepWaiting bool
}

// ConfirmMail records an item's reply, with the original as its letter, if that is still just what the person saw.
func (a *App) ConfirmMail(ctx context.Context, actor Actor, id int64, given Confirmation) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		c, item, err := w.lockForFiling(id, given.Case)
		if err != nil {
			return err
		}
		review, err := w.reviewItem(item, given.Choice)
		switch {
		case err != nil:
			return err
		case review.Question != "":
			return field.Refuse("", "%s", review.Question)
		case len(review.Problems) > 0:
			return review.Problems
		case !review.Ready():
			return field.Refuse("words", "is required")
		case review.Fingerprint() != given.Seen:
			return field.Refuse("", "Nothing is recorded yet, because the reading or the case is not what the page last showed. "+
				"Check the reading below, and confirm it.")
		}
		if !review.Repeats {
			err := w.changeCase(CaseRevision{Ref: c.Ref, Seen: c.Revision}, func(w caseWork) error { return w.recordReview(review) })
			if err != nil {
				return err
			}
		}
		item.NoteReply(inbox.RecordedReply{Case: c.Ref, Reinsurer: review.Submission.Reinsurer, Version: review.Version})
		return w.fileItem(item, c, inbox.Recorded, given.KeepWaiting)
	})
}

func (w caseWork) recordReview(review *inbox.Review) error {
	if review.FitsAsLetter() {
		original, err := w.InboxOriginal(review.ID)
		if err != nil {
			return err
		}
		if _, err := w.attachLetter(review.FileName, original); err != nil {
			return err
		}
	}
	if err := w.c.RecordReply(w.Act, review.Case.Revision, w.lib, review.Incoming); err != nil {
		return err
	}
	w.c.Expire(w.Act)
	return nil
}

// FileMail keeps an item with a case, and records no reply.
func (a *App) FileMail(ctx context.Context, actor Actor, id int64, ref desk.Ref, keepWaiting bool) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		c, item, err := w.lockForFiling(id, ref)
		if err != nil {
			return err
		}
		return w.fileItem(item, c, inbox.Filed, keepWaiting)
	})
}

func (w *work) lockForFiling(id int64, ref desk.Ref) (*desk.Case, *inbox.Item, error) {
	c, err := w.lockCaseForMail(ref)
	if err != nil {
		return nil, nil, err
	}
	item, err := w.lockWaitingItem(id)
	return c, item, err
}

func (w *work) lockWaitingItem(id int64) (*inbox.Item, error) {
	item, err := w.LockInboxItem(id)
	if err == nil && item.Status != inbox.Waiting {
		return nil, field.Refuse("", "Nothing was saved, because this item has been dealt with already: %s.", prose.Words(item.Status))
	}
	return item, err
}

func (w *work) fileItem(item *inbox.Item, c *desk.Case, status inbox.Status, keepWaiting bool) error {
	summary := "Filed item %d of the Inbox with the case, with no reply"
	if status == inbox.Recorded {
		summary = "Confirmed the reply in item %d of the Inbox"
	}
	w.logItemOn(c, kindMailFiled, summary, item)
	item.FileWith(c.Ref)
	if !keepWaiting {
		item.Finish()
	}
	return w.SaveInboxItem(item)
}

// SetMailAside takes an item out of the queue. The reason stays with the item, so that it is erased with it.
func (a *App) SetMailAside(ctx context.Context, actor Actor, id int64, reason string) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		var ps field.Problems
		ps.RequiredText("reason", reason, desk.MaxText)
		if len(ps) > 0 {
			return ps
		}
		item, err := w.lockWaitingItem(id)
		if err != nil {
			return err
		}
		item.Status = inbox.SetAside
		item.Reason = reason
		w.log("inbox.set_aside", "Set item %d of the Inbox aside", id).Item = itemKey(id)
		return w.SaveInboxItem(item)
	})
}

// PutMailBack makes an item wait again, and takes it off each case that has no reply from it. Any reply stays.
func (a *App) PutMailBack(ctx context.Context, actor Actor, id int64) error {
	return a.change(ctx, actor, access.WorkCases, func(w *work) error {
		item, err := w.LockInboxItem(id)
		if err != nil {
			return err
		}
		off := item.OnlyFiledWith()
		if item.Status != inbox.Waiting {
			w.log(kindMailPutBack, "Put item %d back in the Inbox", id).Item = itemKey(id)
		}
		if err := w.logItemOnEach(off, "Took item %d of the Inbox off the case", item); err != nil {
			return err
		}
		item.PutBack(off)
		return w.SaveInboxItem(item)
	})
}

func (w *work) logItemOnEach(refs []desk.Ref, summary string, item *inbox.Item) error {
	for _, ref := range refs {
		c, err := w.Case(ref)
		if err != nil {
			return err
		}
		w.logItemOn(c, kindMailTakenOff, summary, item)
	}
	return nil
}

// putBackMailOf follows the striking out of a reply, whose message may belong on another case.
func (w caseWork) putBackMailOf(reinsurer library.Key, version int) error {
	struck := inbox.RecordedReply{Case: w.c.Ref, Reinsurer: reinsurer, Version: version}
	items, err := w.LockItemsBehind(struck)
	if err != nil {
		return err
	}
	for _, item := range items {
		if item.Strike(struck) {
			w.logItemOn(w.c, kindMailPutBack, "Put item %d back in the Inbox, since its reply is struck out", item)
		}
		if err := w.SaveInboxItem(item); err != nil {
			return err
		}
	}
	return nil
}
