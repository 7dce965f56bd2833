// Package app has the commands. Each checks the permission, and changes the data and the trail in one transaction.
package app

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// App is the desk on one database.
type App struct {
	db      *db.DB
	now     func() time.Time
	keyFile trail.KeyFile
	mailer  *Mailer
}

// Open connects to a database and brings it up to date. Tests and the demo pass a clock of their own.
func Open(ctx context.Context, databaseURL string, now func() time.Time) (*App, error) {
	a, err := Attach(ctx, databaseURL, now)
	if err != nil {
		return nil, err
	}
	if _, err := a.Migrate(ctx); err != nil {
		a.Close()
		return nil, err
	}
	return a, nil
}

// Attach leaves the schema as it is.
func Attach(ctx context.Context, databaseURL string, now func() time.Time) (*App, error) {
	database, err := db.Connect(ctx, databaseURL)
	return &App{db: database, now: now}, err
}

// Outdated gives the version of a schema that awaits an upgrade, or else 0, and says whether an older program is using it.
func (a *App) Outdated(ctx context.Context) (version int, inUse bool, err error) {
	return a.db.Outdated(ctx)
}

// Grant gives a database role the least that it needs to serve the desk.
func (a *App) Grant(ctx context.Context, role string) error { return a.db.Grant(ctx, role) }

// Close waits for work in hand.
func (a *App) Close() { a.db.Close() }

// NewerSchema is the error once a later Facdesk has upgraded the database.
type NewerSchema = db.NewerSchema

// Current says whether the schema is this program's. It fails if the database does not answer, or has a NewerSchema.
func (a *App) Current(ctx context.Context) (bool, error) { return a.db.Current(ctx) }

// Atomically runs commands, one after another and on another clock, that all commit or none do.
func (a *App) Atomically(ctx context.Context, now func() time.Time, commands func(*App) error) error {
	return a.db.Atomically(ctx, func(inner *db.DB) error { return commands(&App{db: inner, now: now}) })
}

// Actor is who gives a command.
type Actor struct {
	access.User
	// Request, if set, names one request. The same again does nothing, and has the same outcome.
	Request string
	// Content is a hash of what the request asks, where Request does not cover that.
	Content string
	// Repeated, if not nil, is set when the request has been seen before.
	Repeated *bool
	// Idle, if not nil, is set when the command found nothing to change.
	Idle *bool
	// Token is the API token that the actor came in with, if any.
	Token *access.APIToken
}

// Operator is someone at the command line. Whoever can reach the database can already do anything.
func Operator(name string) Actor {
	return Actor{User: access.User{Person: access.Person{Name: name + " (command line)"}, Roles: access.Roles}}
}

// systemActor acts when nobody is signed in.
var systemActor = Actor{User: access.User{Roles: access.Roles}}

// ErrNotFound means that there is no such thing.
var ErrNotFound = db.ErrNotFound

// ErrKeyReused means that a Request has been seen with other Content.
var ErrKeyReused = db.ErrKeyReused

// Unreachable says whether an error means that the database is down.
func Unreachable(err error) bool { return db.Unreachable(err) }

// Forbidden is the error for an actor without a permission.
type Forbidden access.Permission

func (f Forbidden) Error() string {
	roles := strings.ToLower(access.RoleNames(access.Permission(f).Holders(), ", "))
	if last := strings.LastIndex(roles, ", "); last >= 0 {
		roles = roles[:last] + " or" + roles[last+1:]
	}
	return fmt.Sprintf("You may not %s. That takes the role of %s.", string(f), roles)
}

// Stale is the error for a change made on an old page. Since is what has happened in the meantime.
type Stale struct {
	Since []trail.Event
	// Remedy, if set, is what a program should do in place of getting the case again.
	Remedy string
}

func (*Stale) Error() string { return "This has changed since you opened the page." }

// work is one command's transaction.
type work struct {
	*db.Tx
	desk.Act
	token    int64
	canMail  bool
	entries  []*trail.Entry
	bookings []booking
	// changedLives are those whose retention is to be checked when the command ends.
	changedLives []int64
	// outcome is what the command gives back, such as a new case's reference.
	outcome string
}

func (a *App) begin(tx *db.Tx, actor Actor, permission access.Permission) (*work, error) {
	if !actor.Can(permission) {
		return nil, Forbidden(permission)
	}
	settings, err := tx.LoadSettings()
	w := &work{Tx: tx, Act: desk.Act{By: actor.Person, At: a.now().Truncate(time.Microsecond), Settings: settings}, canMail: a.mailer != nil}
	if actor.Token != nil {
		w.token = actor.Token.ID
	}
	return w, err
}

func view[T any](ctx context.Context, a *App, actor Actor, permission access.Permission, load func(*work) (T, error)) (result T, err error) {
	err = a.db.Read(ctx, func(tx *db.Tx) error {
		w, err := a.begin(tx, actor, permission)
		if err == nil {
			result, err = load(w)
		}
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
		outcome, err := a.tryChange(ctx, actor, permission, command)
		if !a.db.Collided(err) {
			return outcome, err
		}
	}
	return "", field.Refuse("", "Someone else was changing the same records at the same moment, so nothing was saved. Try again.")
}

func (a *App) tryChange(ctx context.Context, actor Actor, permission access.Permission, command func(*work) error) (outcome string, err error) {
	err = a.db.Write(ctx, func(tx *db.Tx) error {
		w, err := a.begin(tx, actor, permission)
		if err != nil {
			return err
		}
		if actor.Request != "" {
			var repeated bool
			if outcome, repeated, err = tx.ReserveRequest(actor.ID, actor.Request, actor.Content, w.At); err != nil || repeated {
				if actor.Repeated != nil {
					*actor.Repeated = err == nil
				}
				return err
			}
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
		if outcome = w.outcome; actor.Request != "" && outcome != "" {
			if err := tx.FinishRequest(actor.ID, actor.Request, outcome); err != nil {
				return err
			}
		}
		return w.flush()
	})
	return outcome, err
}

// flush books the activity and appends the entries so far, with the seals of the rows that have changed.
// From then on the command holds the lock on the trail's head.
func (w *work) flush() error {
	var changes trail.RowChanges
	if err := w.TakeChangedRows(&changes); err != nil {
		return fmt.Errorf("sealing the changed rows: %w", err)
	}
	if len(w.entries) == 0 {
		tables := changes.Tables()
		if len(tables) == 0 {
			return nil
		}
		w.log("records.updated", "Updated records of %s", prose.Join(tables)) // seals need an entry
	}
	books, err := w.LockBooks()
	if err != nil {
		return err
	}
	// A command that began just before its month ended, and has been overtaken by the close, is booked in the next.
	for _, b := range w.bookings {
		books.Book(b.caseID, max(w.Today().Month(), books.LastClosed+1), b.change)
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
	entry.At, entry.Actor, entry.Token = w.At, w.By.ID, w.token
	if entry.Unattended {
		entry.Actor, entry.Token = 0, 0
	} else if w.By.ID == 0 {
		entry.Operator = w.By.Name
	}
	w.entries = append(w.entries, entry)
}

// CurrentAct gives the time and the settings, which anyone may know.
func (a *App) CurrentAct(ctx context.Context) (desk.Act, error) {
	return view(ctx, a, systemActor, access.SignedIn, func(w *work) (desk.Act, error) { return w.Act, nil })
}
