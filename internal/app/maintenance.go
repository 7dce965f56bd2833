package app

import (
	"context"
	"errors"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/trail"
)

// RunMaintenance does what needs nobody signed in: it expires offers, queues routine mail, signs the day's checkpoint, and clears
// away old sessions, links and uploads. Instances may do so at the same time.
func (a *App) RunMaintenance(ctx context.Context) error {
	var refs []desk.Ref
	err := a.change(ctx, systemActor, access.WorkCases, func(w *work) (err error) {
		refs, err = w.CasesPastExpiry(w.Today())
		return errors.Join(err, w.Sweep(w.At))
	})
	for _, ref := range refs {
		// Every command on a case catches up with its expiries first.
		err = errors.Join(err, a.changeCase(ctx, systemActor, access.WorkCases, CaseRevision{Ref: ref}, func(caseWork) error { return nil }))
	}
	return errors.Join(err, a.recheckCases(ctx), a.change(ctx, systemActor, access.WorkCases, (*work).queueRoutineMail), a.dailyCheckpoint(ctx))
}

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
		var errs [2]error
		v.Counts, errs[0] = w.MailCounts()
		v.Owner, errs[1] = w.Owner()
		head, headErr := w.TrailHead()
		last, err := w.Checkpoints(1)
		if v.TrailEntries = head.Seq; len(last) > 0 {
			v.LastCheckpoint = last[0].At
		}
		backups, backupErr := w.Links(db.LinkFilter{Kinds: []trail.Kind{kindBackedUp}, NewestFirst: true, Limit: 1})
		if len(backups) > 0 {
			v.LastBackup = backups[0].Index.At
		}
		tokens, tokensErr := w.Tokens(0)
		for _, token := range tokens {
			if token.Owner.Program && token.WhyInvalid(w.At) == "" && (v.NextTokenExpiry.IsZero() || token.ExpiresAt.Before(v.NextTokenExpiry)) {
				v.NextTokenExpiry = token.ExpiresAt
			}
		}
		return v, errors.Join(errs[0], errs[1], headErr, backupErr, tokensErr, err)
	})
}

// Connections says how many to the database are in use, and how many there may be.
func (a *App) Connections() (busy, most int) { return a.db.Connections() }
