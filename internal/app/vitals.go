package app

import (
	"context"
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/trail"
)

// Vitals is what an operator watches.
type Vitals struct {
	mail.Counts
	TrailEntries               int64
	LastCheckpoint, LastBackup time.Time
	// NextTokenExpiry is the first among the working tokens of programs, or zero.
	NextTokenExpiry time.Time
	// Owner says that the database role could lift what makes records permanent.
	Owner bool
}

// Vitals reads them from the database.
func (a *App) Vitals(ctx context.Context) (Vitals, error) {
	return view(ctx, a, systemActor, access.SignedIn, func(w *work) (v Vitals, err error) {
		v.Counts, err = w.MailCounts()
		if err != nil {
			return v, fmt.Errorf("counting the mail: %w", err)
		}
		v.Owner, err = w.Owner()
		if err != nil {
			return v, fmt.Errorf("reading this role's rights: %w", err)
		}
		v.NextTokenExpiry, err = w.nextTokenExpiry()
		if err != nil {
			return v, fmt.Errorf("listing the tokens: %w", err)
		}
		if err := w.addTrailVitals(&v); err != nil {
			return v, fmt.Errorf("reading the end of the trail: %w", err)
		}
		return v, nil
	})
}

func (w *work) nextTokenExpiry() (next time.Time, err error) {
	tokens, err := w.Tokens(0)
	for _, token := range tokens {
		inUse := token.Owner.Program && token.WhyInvalid(w.At) == ""
		if inUse && (next.IsZero() || token.ExpiresAt.Before(next)) {
			next = token.ExpiresAt
		}
	}
	return next, err
}

func (w *work) addTrailVitals(v *Vitals) error {
	head, err := w.TrailHead()
	if err != nil {
		return err
	}
	v.TrailEntries = head.Seq
	checkpoints, err := w.Checkpoints(1)
	if err != nil {
		return err
	}
	if len(checkpoints) > 0 {
		v.LastCheckpoint = checkpoints[0].At
	}
	backups, err := w.Links(db.LinkFilter{Kinds: []trail.Kind{kindBackedUp}, NewestFirst: true, Limit: 1})
	if len(backups) > 0 {
		v.LastBackup = backups[0].Index.At
	}
	return err
}

// Connections says how many to the database are in use, and how many there may be.
func (a *App) Connections() (busy, most int) { return a.db.Connections() }
