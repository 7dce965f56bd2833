package app

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
)

// Shop sends a case to reinsurers. A zero time is now.
func (a *App) Shop(ctx context.Context, actor Actor, at CaseRevision, reinsurers []library.Key, sentAt time.Time) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		return w.shop(reinsurers, sentAt)
	})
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
		}
		if library.FindReinsurer(chosen, key) == nil {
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
	desk.Incoming
	// LetterName and LetterData are the reinsurer's letter, if it is attached.
	LetterName string
	LetterData []byte
}

// RecordReply adds a version of a reinsurer's reply.
func (a *App) RecordReply(ctx context.Context, actor Actor, at CaseRevision, answer Answer) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		letter, err := w.attachLetter(answer.LetterName, answer.LetterData)
		if err != nil {
			return err
		}
		answer.Letter = letter
		if err := w.c.RecordReply(w.Act, at.Seen, w.lib, answer.Incoming); err != nil {
			return err
		}
		w.c.Expire(w.Act)
		return nil
	})
}

const maxLetterNameLength = 255

// attachLetter stores a reinsurer's letter. With no name there is none.
func (w caseWork) attachLetter(name string, data []byte) (*desk.Letter, error) {
	if name == "" {
		return nil, nil
	}
	var ps field.Problems
	ps.Text("letter", name, maxLetterNameLength)
	if len(data) == 0 || len(data) > desk.MaxLetterBytes {
		ps.Add("letter", "must not be empty, nor larger than %d MiB", desk.MaxLetterBytes>>20)
	}
	if len(ps) > 0 {
		return nil, ps
	}
	if err := w.AddLetter(w.c.ID, data); err != nil {
		return nil, fmt.Errorf("storing the letter: %w", err)
	}
	if err := w.holdBackAttached(data); err != nil {
		return nil, fmt.Errorf("holding back the papers that are in the letter: %w", err)
	}
	return &desk.Letter{Name: name, Hash: checksum.SHA256(data), Bytes: len(data)}, nil
}

// Reconfirm records that an offer stands on the changed case.
func (a *App) Reconfirm(ctx context.Context, actor Actor, at CaseRevision, reinsurer library.Key) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		return w.c.Reconfirm(w.Act, at.Seen, w.lib, reinsurer)
	})
}

// FollowUp records that we have sent what a reinsurer asked for, or have asked it again. A zero time is now.
func (a *App) FollowUp(ctx context.Context, actor Actor, at CaseRevision, reinsurer library.Key, sentAt time.Time) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		return w.c.FollowUp(w.Act, at.Seen, reinsurer, sentAt)
	})
}

// TickCondition records that a condition of an offer is met, or takes that back.
func (a *App) TickCondition(ctx context.Context, actor Actor, at CaseRevision, reinsurer library.Key, condition string, met bool) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		return w.c.TickCondition(w.Act, at.Seen, reinsurer, condition, met)
	})
}

// StrikeReply strikes out a version of a reply that was entered by mistake.
func (a *App) StrikeReply(ctx context.Context, actor Actor, at CaseRevision, reinsurer library.Key, number int, reason string) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		if err := w.c.StrikeReply(w.Act, at.Seen, reinsurer, number, reason); err != nil {
			return err
		}
		w.c.Expire(w.Act)
		return w.putBackMailOf(reinsurer, number)
	})
}

// ChooseAlternative records which of two versions of an offer the customer would take.
func (a *App) ChooseAlternative(ctx context.Context, actor Actor, at CaseRevision, reinsurer library.Key, number int) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		if err := w.c.ChooseAlternative(w.Act, at.Seen, reinsurer, number); err != nil {
			return err
		}
		w.c.Expire(w.Act)
		return nil
	})
}

// CorrectSent changes the day on which a case went to a reinsurer. A zero time is now.
func (a *App) CorrectSent(ctx context.Context, actor Actor, at CaseRevision, reinsurer library.Key, sentAt time.Time) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		return w.c.CorrectSent(w.Act, w.lib, reinsurer, cmp.Or(sentAt, w.At))
	})
}

// SettleReading takes today's reading of a reply that is in doubt, or keeps the terms as they were recorded.
func (a *App) SettleReading(ctx context.Context, actor Actor, at CaseRevision, reinsurer library.Key, takeNew bool) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		if err := w.c.SettleReading(w.Act, at.Seen, w.lib, reinsurer, takeNew); err != nil {
			return err
		}
		w.c.Expire(w.Act)
		return nil
	})
}

// Chase writes a reminder to a reinsurer.
func (a *App) Chase(ctx context.Context, actor Actor, at CaseRevision, reinsurer library.Key) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		byMail, err := w.mailable(reinsurer)
		if err != nil {
			return err
		}
		return w.c.Chase(w.Act, w.lib, reinsurer, byMail)
	})
}
