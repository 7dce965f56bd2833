package app

import (
	"context"
	"time"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// Shop sends a case to reinsurers. A zero time is now.
func (a *App) Shop(ctx context.Context, actor Actor, at At, reinsurers []library.Key, sentAt time.Time) error {
	return a.changeCase(ctx, actor, desk.WorkCases, at, func(w caseWork) error { return w.shop(reinsurers, sentAt) })
}

func (w caseWork) shop(keys []library.Key, sentAt time.Time) error {
	all, err := w.Reinsurers()
	if err != nil {
		return err
	}
	var chosen []library.Reinsurer
	for _, key := range keys {
		reinsurer := library.FindReinsurer(all, key)
		if reinsurer == nil {
			return field.Refuse("reinsurers", "there is no reinsurer %.80q", key)
		} else if library.FindReinsurer(chosen, key) == nil {
			chosen = append(chosen, *reinsurer)
		}
	}
	if len(chosen) == 0 {
		return field.Refuse("reinsurers", "choose at least one")
	}
	return w.c.Shop(w.Act, w.lib, chosen, sentAt)
}

// Answer is a reinsurer's reply on its way in.
type Answer struct {
	Reinsurer library.Key
	desk.Reply
	// Reconfirms says that it was given on the case as it now stands.
	Reconfirms bool
	// LetterName and LetterData are the reinsurer's letter, if it is attached.
	LetterName string
	LetterData []byte
}

// RecordReply adds a version of a reinsurer's reply.
func (a *App) RecordReply(ctx context.Context, actor Actor, at At, answer Answer) error {
	return a.changeCase(ctx, actor, desk.WorkCases, at, func(w caseWork) error {
		if answer.Letter = nil; answer.LetterName != "" {
			var ps field.Problems
			if ps.Text("letter", answer.LetterName, 255); len(answer.LetterData) == 0 || len(answer.LetterData) > desk.MaxLetterBytes {
				ps.Add("letter", "must not be empty, nor larger than %d MiB", desk.MaxLetterBytes>>20)
			}
			if len(ps) > 0 {
				return ps
			}
			answer.Letter = &desk.Letter{Name: answer.LetterName, Hash: library.Hash(answer.LetterData), Bytes: len(answer.LetterData)}
			if err := w.AddLetter(w.c.ID, answer.LetterData); err != nil {
				return err
			}
		}
		return w.c.Record(w.Act, at.Seen, w.lib, answer.Reinsurer, answer.Reply, answer.Reconfirms)
	})
}

// Reconfirm records that an offer stands on the changed case.
func (a *App) Reconfirm(ctx context.Context, actor Actor, at At, reinsurer library.Key) error {
	return a.changeCase(ctx, actor, desk.WorkCases, at, func(w caseWork) error { return w.c.Reconfirm(w.Act, at.Seen, w.lib, reinsurer) })
}

// Chase writes a reminder to a reinsurer.
func (a *App) Chase(ctx context.Context, actor Actor, at At, reinsurer library.Key) error {
	return a.changeCase(ctx, actor, desk.WorkCases, at, func(w caseWork) error {
		byMail, err := w.mailable(reinsurer)
		if err != nil {
			return err
		}
		return w.c.Chase(w.Act, w.lib, reinsurer, byMail)
	})
}
