package app

import (
	"context"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/inforce/extract"
)

// ExtractMapping is how the policy system's files are read. It is empty until one has been saved.
func (a *App) ExtractMapping(ctx context.Context, actor Actor) (extract.Mapping, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) (extract.Mapping, error) { return w.ExtractMapping() })
}

// ChangeExtractMapping edits the mapping as it now stands. Extracts that have been booked stay as they are.
func (a *App) ChangeExtractMapping(ctx context.Context, actor Actor, edit func(*extract.Mapping)) error {
	return a.change(ctx, actor, access.AdministerPolicies, func(w *work) error {
		if err := w.Lock(db.LockExtracts); err != nil {
			return err
		}
		before, err := w.ExtractMapping()
		if err != nil {
			return fmt.Errorf("loading the extract's mapping: %w", err)
		}
		after := extract.Mapping{Headings: before.Headings, Codes: slices.Clone(before.Codes)}
		edit(&after)
		if problems := after.Problems(); len(problems) > 0 {
			return problems
		}
		if after.Headings == before.Headings && slices.Equal(after.Codes, before.Codes) {
			return nil
		}
		w.log("extract.mapped", "Changed how extracts are read").Changes = before.ChangesTo(after)
		return w.SaveExtractMapping(after)
	})
}
