package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly"
)

// ImpairmentScorecard covers the last twelve months or all time, by the codes that the cases have now.
func (a *App) ImpairmentScorecard(ctx context.Context, actor Actor, allTime bool) (monthly.ImpairmentScorecard, error) {
	return view(ctx, a, actor, access.ReadReports, func(w *work) (monthly.ImpairmentScorecard, error) {
		books, err := w.books()
		if err != nil {
			return monthly.ImpairmentScorecard{}, err
		}
		return books.ImpairmentScorecard(w.Today().Month(), allTime)
	})
}

func (w *work) impairmentCounts(from, to civil.Month) (counts monthly.ImpairmentCounts, err error) {
	if counts.Library, err = w.LibraryOn(w.Today()); err != nil {
		return counts, err
	}
	if counts.Tallies, err = w.ImpairmentTallies(from, to); err != nil {
		return counts, err
	}
	counts.Pairs, err = w.RatingPairs(from, to, (to + 1).First().Start(w.Settings.Zone()))
	return counts, err
}

// fixImpairments keeps later coding from moving the report of a period whose last month is closed.
func (w *work) fixImpairments(report *monthly.Report, p monthly.Period) error {
	frozen, err := w.FrozenReport(p.Last())
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("loading the frozen report of %s: %w", p.Last(), err)
	}
	closed, err := monthly.ReadFrozen(frozen)
	if err != nil {
		return fmt.Errorf("reading the report of %s: %w", p.Last(), err)
	}
	report.TakeImpairmentsFrom(closed)
	return nil
}
