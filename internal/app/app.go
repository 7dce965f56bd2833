// Package app has the commands. Each checks the permission, and changes the data and the trail in one transaction.
package app

import (
	"context"
	"time"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/trail"
)

// App is the desk on one database.
type App struct {
	db       *db.DB
	now      func() time.Time
	keyFile  trail.KeyFile
	mailer   *Mailer
	offers   *offerHistoryCache
	readings *inbox.Readings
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
	return &App{db: database, now: now, offers: &offerHistoryCache{}, readings: &inbox.Readings{}}, err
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
