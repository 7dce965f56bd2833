package app

import (
	"context"
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// work is one command's transaction.
type work struct {
	*db.Tx
	desk.Act
	token    int64
	canMail  bool
	entries  []*trail.Entry
	bookings []db.Booking
	// changedLives are those whose retention is to be checked when the command ends.
	changedLives []int64
	// coverLives are those whose automatic cessions are to be tested again then.
	coverLives []int64
	// outcome is what the command gives back, such as a new case's reference.
	outcome string
	// The caches are set only where nothing is written, so that they never take in what may be rolled back.
	offers   *offerHistoryCache
	readings *inbox.Readings
}

func (a *App) begin(tx *db.Tx, actor Actor, permission access.Permission) (*work, error) {
	if !actor.Can(permission) {
		return nil, Forbidden(permission)
	}
	settings, err := tx.LoadSettings()
	if err != nil {
		return nil, fmt.Errorf("loading the settings: %w", err)
	}
	act := desk.Act{By: actor.Person, At: a.now().Truncate(time.Microsecond), Settings: settings}
	w := &work{Tx: tx, Act: act, canMail: a.mailer != nil}
	if actor.Token != nil {
		w.token = actor.Token.ID
	}
	return w, nil
}

// view loads something as it stood at one moment.
func view[T any](ctx context.Context, a *App, actor Actor, permission access.Permission, load func(*work) (T, error)) (T, error) {
	var result T
	err := a.db.Read(ctx, func(tx *db.Tx) error {
		w, err := a.begin(tx, actor, permission)
		if err != nil {
			return err
		}
		w.offers = a.offers
		w.readings = a.readings
		result, err = load(w)
		return err
	})
	return result, err
}

// touch is for work on sessions and tokens that stays out of the trail.
func (a *App) touch(ctx context.Context, find func(*work) error) error {
	return a.db.Touch(ctx, func(tx *db.Tx) error {
		w, err := a.begin(tx, systemActor, access.SignedIn)
		if err != nil {
			return err
		}
		return find(w)
	})
}

func (a *App) change(ctx context.Context, actor Actor, permission access.Permission, command func(*work) error) error {
	_, err := a.changeFor(ctx, actor, permission, command)
	return err
}

// maxTries bounds how often a command is given again after it collides with another.
const maxTries = 3

// changeFor tries again after a collision. The second try sees what the other command did, and so can name it.
func (a *App) changeFor(ctx context.Context, actor Actor, permission access.Permission, command func(*work) error) (string, error) {
	for range maxTries {
		var outcome string
		err := a.db.Write(ctx, func(tx *db.Tx) error {
			w, err := a.begin(tx, actor, permission)
			if err != nil {
				return err
			}
			err = w.run(actor, command)
			outcome = w.outcome
			return err
		})
		if !a.db.Collided(err) {
			return outcome, err
		}
	}
	return "", field.Refuse("", "Someone else was changing the same records at the same moment, so nothing was saved. Try again.")
}

// run gives a command, unless its request has been seen before, and appends its entries.
func (w *work) run(actor Actor, command func(*work) error) error {
	repeated, err := w.reserveRequest(actor)
	if err != nil || repeated {
		return err
	}
	if err := command(w); err != nil {
		return err
	}
	if err := w.followRetention(); err != nil {
		return err
	}
	if actor.Idle != nil {
		*actor.Idle = len(w.entries) == 0
	}
	if actor.Request != "" && w.outcome != "" {
		if err := w.FinishRequest(actor.ID, actor.Request, w.outcome); err != nil {
			return fmt.Errorf("storing the request's outcome: %w", err)
		}
	}
	return w.flush()
}

// reserveRequest gives a repeated request its first outcome.
func (w *work) reserveRequest(actor Actor) (repeated bool, err error) {
	if actor.Request == "" {
		return false, nil
	}
	w.outcome, repeated, err = w.ReserveRequest(actor.ID, actor.Request, actor.Content, w.At)
	if err == nil && repeated && actor.Repeated != nil {
		*actor.Repeated = true
	}
	return repeated, err
}

// flush books the activity and appends the entries so far, with the seals of the rows that have changed.
// From then on the command holds the lock on the trail's head.
func (w *work) flush() error {
	var changes trail.RowChanges
	if len(w.entries) == 0 {
		if err := w.TakeChangedRows(&changes); err != nil {
			return fmt.Errorf("looking for changed rows: %w", err)
		}
		tables := changes.Tables()
		if len(tables) == 0 {
			return nil
		}
		w.log("records.updated", "Updated records of %s", prose.Join(tables)) // seals need an entry
	}
	books, err := w.LockAndBook(w.Today().Month(), w.bookings, &changes)
	if err != nil {
		return err
	}
	entries := w.entries
	w.entries = nil
	w.bookings = nil
	return books.Append(entries, &changes)
}

// log adds an entry to those that the command will append.
func (w *work) log(kind trail.Kind, format string, args ...any) *trail.Entry {
	entry := &trail.Entry{Kind: kind, Summary: fmt.Sprintf(format, args...)}
	w.add(entry)
	return entry
}

func (w *work) add(entry *trail.Entry) {
	entry.At = w.At
	if !entry.Unattended {
		entry.Actor = w.By.ID
		entry.Token = w.token
		if w.By.ID == 0 {
			entry.Operator = w.By.Name
		}
	}
	w.entries = append(w.entries, entry)
}

// CurrentAct gives the time and the settings, which anyone may know.
func (a *App) CurrentAct(ctx context.Context) (desk.Act, error) {
	return view(ctx, a, systemActor, access.SignedIn, func(w *work) (desk.Act, error) { return w.Act, nil })
}
