package app

import (
	"context"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
)

// QuickQuote prices a life with no name, as a draft that is never stored. It only reads, and so leaves nothing in the trail.
func (a *App) QuickQuote(ctx context.Context, actor Actor, quote desk.QuickQuote) (*desk.CaseView, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (*desk.CaseView, error) {
		if err := w.checkImpairmentCode(quote.ImpairmentCode, ""); err != nil {
			return nil, err
		}
		lib, err := w.LibraryOn(w.Today())
		if err != nil {
			return nil, err
		}
		reinsurers, err := w.Reinsurers()
		if err != nil {
			return nil, err
		}
		return quote.View(w.Act, lib, reinsurers)
	})
}
