package app

import (
	"cmp"
	"context"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
)

// LibraryFor is the library of a case that was applied for on some date, or with none, today. A program's shorthand is read in it.
func (a *App) LibraryFor(ctx context.Context, actor Actor, appliedOn civil.Date) (*library.Library, error) {
	return view(ctx, a, actor, access.ReadLibrary, func(w *work) (*library.Library, error) {
		return w.LibraryOn(cmp.Or(appliedOn, w.Today()))
	})
}
