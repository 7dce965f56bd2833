package app

import (
	"context"

	"github.com/facdesk/facdesk/internal/db"
)

// The reasons that a database which answers cannot store a change.
var (
	ErrNoSpace  = db.ErrNoSpace
	ErrReadOnly = db.ErrReadOnly
)

// CheckWritable says why a change would fail now, or gives nil.
func (a *App) CheckWritable(ctx context.Context) error { return a.db.CheckWritable(ctx) }
