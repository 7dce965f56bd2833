package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// MailWaiting counts the items that wait. Every page asks, so it loads nothing else.
func (a *App) MailWaiting(ctx context.Context, actor Actor) (count int, err error) {
	if !actor.Can(access.ReadCases) {
		return 0, Forbidden(access.ReadCases)
	}
	err = a.db.Read(ctx, func(tx *db.Tx) (err error) {
		count, err = tx.CountWaiting()
		return err
	})
	return count, err
}

// NextMail finds the waiting item that follows one, or gives 0.
func (a *App) NextMail(ctx context.Context, actor Actor, after int64) (int64, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (int64, error) { return w.NextWaiting(after) })
}

// InboxFilter picks those that wait, or with Handled the others, or with a Case all of its own.
type InboxFilter struct {
	Handled     bool
	Case        desk.Ref
	Skip, Limit int
}

// Inbox lists items. Those that wait are matched and read, but not priced.
func (a *App) Inbox(ctx context.Context, actor Actor, filter InboxFilter) ([]*inbox.Review, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) ([]*inbox.Review, error) {
		items, err := w.findItems(filter)
		if err != nil {
			return nil, err
		}
		reader := w.itemReader()
		reviews := make([]*inbox.Review, len(items))
		for i, item := range items {
			reviews[i] = &inbox.Review{Item: item}
			if item.Status == inbox.Waiting {
				reviews[i], _, err = reader.readItem(item, inbox.Choice{})
			}
			if err != nil {
				return nil, err
			}
		}
		return reviews, nil
	})
}

func (w *work) findItems(filter InboxFilter) ([]*inbox.Item, error) {
	switch {
	case filter.Case != "":
		return w.ItemsOfCase(filter.Case, filter.Skip, filter.Limit)
	case filter.Handled:
		return w.HandledItems(filter.Skip, filter.Limit)
	}
	return w.WaitingItems(filter.Skip, filter.Limit)
}

// ReviewMail works out what confirming an item would do, and stores nothing.
func (a *App) ReviewMail(ctx context.Context, actor Actor, id int64, choice inbox.Choice) (*inbox.Review, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (*inbox.Review, error) {
		item, err := w.InboxItem(id)
		if err != nil {
			return nil, err
		}
		return w.reviewItem(item, choice)
	})
}

func (w *work) reviewItem(item *inbox.Item, choice inbox.Choice) (*inbox.Review, error) {
	review, trial, err := w.itemReader().readItem(item, choice)
	if err != nil || !review.Ready() {
		return review, err
	}
	review.Before, err = w.recommendationOn(review.Case)
	if err != nil {
		return nil, err
	}
	review.After, err = w.recommendationOn(trial)
	return review, err
}

// recommendationOn words what the engine makes of a case as it stands in memory.
func (w *work) recommendationOn(c *desk.Case) (string, error) {
	lib, err := w.LibraryOn(c.AppliedOn)
	if err != nil {
		return "", err
	}
	exposure, err := w.exposureBeside(c)
	if err != nil {
		return "", err
	}
	priced, err := c.Price(lib, w.Today(), c.PriorBeside(lib, w.Today(), exposure))
	if lacking, is := errors.AsType[field.Problems](err); is {
		return "The case cannot be priced: " + lacking.Error(), nil
	}
	if err != nil {
		return "", err
	}
	if priced == nil || priced.Result.Recommendation == nil {
		return "No placement can be recommended.", nil
	}
	return desk.DescribePlacement(priced.Result.Recommendation), nil
}

// MailOriginal gives an item's file as it came, and notes the download.
func (a *App) MailOriginal(ctx context.Context, actor Actor, id int64) (name string, data []byte, err error) {
	err = a.change(ctx, actor, access.ReadCases, func(w *work) error {
		item, err := w.InboxItem(id)
		if err != nil {
			return err
		}
		w.log(kindDownload, "Downloaded item %d of the Inbox", id).Item = itemKey(id)
		name = item.FileName
		data, err = w.InboxOriginal(id)
		return err
	})
	return name, data, err
}

// StrikeEffectsOnMail says, a sentence each, which items would wait again if a version of a reply were struck out.
func (a *App) StrikeEffectsOnMail(ctx context.Context, actor Actor, reply inbox.RecordedReply) ([]string, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (effects []string, err error) {
		items, err := w.ItemsBehind(reply)
		for _, item := range items {
			if item.Strike(reply) {
				effects = append(effects, fmt.Sprintf("Its message, item %d, will wait in the Inbox again.", item.ID))
			}
		}
		return effects, err
	})
}

// MailWaitingOn lists the waiting items that match a case, or that have it among their candidates.
func (a *App) MailWaitingOn(ctx context.Context, actor Actor, c *desk.Case) ([]*inbox.Item, error) {
	phrases := []string{typed.Folded(string(c.Ref))}
	if c.Application != "" {
		phrases = append(phrases, typed.Folded(c.Application))
	}
	for _, life := range c.Lives() {
		phrases = append(phrases, inbox.NameParts(life.Name)...)
	}
	return view(ctx, a, actor, access.ReadCases, func(w *work) (waiting []*inbox.Item, err error) {
		items, err := w.WaitingItemsMentioning(c.Ref, phrases)
		if err != nil {
			return nil, err
		}
		reader := w.itemReader()
		for _, item := range items {
			review := inbox.NewReview(item, w.readings)
			if err := reader.findCaseOf(review, ""); err != nil {
				return nil, err
			}
			if review.Match.MayBe(item, c.Ref) {
				waiting = append(waiting, item)
			}
		}
		return waiting, nil
	})
}
