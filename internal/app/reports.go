package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/trail"
)

const kindMonthClosed trail.Kind = "month.closed"

func monthItem(month civil.Month) string { return "month/" + month.ISO() }

func (w *work) books() (*monthly.Books, error) {
	reinsurers, err := w.Reinsurers()
	if err != nil {
		return nil, fmt.Errorf("listing the reinsurers: %w", err)
	}
	books := &monthly.Books{Act: w.Act, Reinsurers: reinsurers, Totals: w.ActivityTotals, Rows: w.ActivityRows}
	books.Decisions = w.ExceptionDecisions
	books.ByImpairment = w.impairmentCounts
	return books, nil
}

func (w *work) months() (monthly.Months, error) {
	months, err := w.Months()
	if err != nil {
		return nil, fmt.Errorf("listing the months: %w", err)
	}
	return months, nil
}

// CasesBehind lists the rows that a figure adds up.
func (a *App) CasesBehind(ctx context.Context, actor Actor, q activity.Query, skip, limit int) (*monthly.List, error) {
	return view(ctx, a, actor, access.ReadReports, func(w *work) (*monthly.List, error) {
		books, err := w.books()
		if err != nil {
			return nil, err
		}
		return books.List(q, skip, limit)
	})
}

// Months lists those that have activity or are closed.
func (a *App) Months(ctx context.Context, actor Actor) (monthly.Months, error) {
	return view(ctx, a, actor, access.ReadReports, (*work).months)
}

// Report gives a closed month as it was frozen, and works any other period out.
func (a *App) Report(ctx context.Context, actor Actor, p monthly.Period) (*monthly.Report, error) {
	return view(ctx, a, actor, access.ReadReports, func(w *work) (*monthly.Report, error) { return w.report(p) })
}

// Bordereau gives one reinsurer's lines, with the identities that have not been erased.
func (a *App) Bordereau(ctx context.Context, actor Actor, p monthly.Period, reinsurer library.Key) (*monthly.BordereauFile, error) {
	return view(ctx, a, actor, access.ReadReports, func(w *work) (*monthly.BordereauFile, error) {
		report, err := w.report(p)
		if err != nil {
			return nil, err
		}
		books, err := w.books()
		if err != nil {
			return nil, err
		}
		return books.BordereauFile(report, p, reinsurer)
	})
}

// report says under its title whether the figures can still move.
func (w *work) report(p monthly.Period) (*monthly.Report, error) {
	if p.Months == 1 {
		frozen, err := w.FrozenReport(p.First)
		if err == nil {
			return w.closedReport(p.First, frozen)
		}
		if !errors.Is(err, ErrNotFound) {
			return nil, fmt.Errorf("loading the frozen report of %s: %w", p, err)
		}
	}
	report, err := w.workOutReport(p)
	if err != nil {
		return nil, err
	}
	months, err := w.months()
	if err != nil {
		return nil, err
	}
	if err := w.fixImpairments(report, p); err != nil {
		return nil, err
	}
	report.ShowStatus(months.OpenStatus(p, w.Today().Month()))
	return report, nil
}

func (w *work) workOutReport(p monthly.Period) (*monthly.Report, error) {
	books, err := w.books()
	if err != nil {
		return nil, err
	}
	report, err := books.Report(p)
	if err != nil {
		return nil, err
	}
	statements, err := w.workOutStatements(p)
	if err != nil {
		return nil, err
	}
	report.AddStatements(p, statements)
	return report, nil
}

// closedReport reads nothing that can change, so that the month's files are the same on each download.
func (w *work) closedReport(month civil.Month, frozen []byte) (*monthly.Report, error) {
	report, err := monthly.ReadFrozen(frozen)
	if err != nil {
		return nil, fmt.Errorf("reading the report of %s: %w", month, err)
	}
	if report.Closing == nil {
		report.Closing, err = w.closingFromTrail(month)
		if err != nil {
			return nil, fmt.Errorf("finding the close of %s in the trail: %w", month, err)
		}
	}
	report.ShowStatus(report.Closing.Status(checksum.SHA256(frozen)))
	return report, nil
}

func (w *work) closingFromTrail(month civil.Month) (*monthly.Closing, error) {
	closes, err := w.events(db.LinkFilter{Kinds: []trail.Kind{kindMonthClosed}, Item: monthItem(month)})
	if err != nil {
		return nil, err
	}
	if len(closes) == 0 {
		return nil, errors.New("its entry is missing")
	}
	settingsHistory, err := w.events(db.LinkFilter{Kinds: []trail.Kind{kindSettings}})
	if err != nil {
		return nil, err
	}
	closerHistory, err := w.events(db.LinkFilter{Kinds: []trail.Kind{"user.added", "user.changed"}, User: closes[0].Actor})
	if err != nil {
		return nil, err
	}
	return monthly.ClosingFromTrail(closes[0], settingsHistory, closerHistory), nil
}

var errMonthTouched = errors.New("the month was touched while it was being added up")

// CloseMonth freezes a month's report and statements, and puts their hash in the trail.
func (a *App) CloseMonth(ctx context.Context, actor Actor, month civil.Month) error {
	for range maxTries {
		if err := a.tryToClose(ctx, actor, month); !errors.Is(err, errMonthTouched) {
			return err
		}
	}
	return field.Refuse("", "Work that began in %s was still being saved, so the month was not closed. Try again.", month)
}

func (a *App) tryToClose(ctx context.Context, actor Actor, month civil.Month) error {
	return a.change(ctx, actor, access.CloseMonths, func(w *work) error {
		frozen, err := w.freezeAndLock(month)
		if err != nil {
			return err
		}
		entry := w.log(kindMonthClosed, "Closed %s", month)
		entry.Item = monthItem(month)
		entry.StateAfter = checksum.SHA256(frozen)
		entry.Changes = []trail.Change{{Field: "Report (SHA-256)", After: entry.StateAfter}}
		if err := w.CloseMonth(month, frozen, w.Act); err != nil {
			return fmt.Errorf("storing the report of %s: %w", month, err)
		}
		wantsMail := func(u *access.User) bool { return u.Has(access.Manager) || u.Has(access.Actuary) }
		return w.queueForUsers(mail.MonthClosed, month.ISO(), wantsMail)
	})
}

// freezeAndLock adds a month up before it locks the books, so that nobody waits on the sums. If the month has been touched
// meanwhile, by a command that began within it or by another close, it gives up, so that the lock is let go before the next try.
func (w *work) freezeAndLock(month civil.Month) ([]byte, error) {
	head, err := w.TrailHead()
	if err != nil {
		return nil, fmt.Errorf("reading the trail's head: %w", err)
	}
	report, err := w.reportToClose(month)
	if err != nil {
		return nil, err
	}
	frozen, err := report.Freeze(w.Act)
	if err != nil {
		return nil, fmt.Errorf("freezing the report of %s: %w", month, err)
	}
	if _, err := w.LockBooks(); err != nil {
		return nil, err
	}
	monthEnd := month.Last().AddDays(1).Start(w.Settings.Zone())
	lateEntries, err := w.CountLinks(db.LinkFilter{After: head.Seq, Until: monthEnd})
	if err != nil {
		return nil, fmt.Errorf("counting late entries of %s: %w", month, err)
	}
	otherCloses, err := w.CountLinks(db.LinkFilter{After: head.Seq, Kinds: []trail.Kind{kindMonthClosed}})
	if err != nil {
		return nil, fmt.Errorf("looking for another close: %w", err)
	}
	if lateEntries+otherCloses > 0 {
		return nil, errMonthTouched
	}
	return frozen, nil
}

func (w *work) reportToClose(month civil.Month) (*monthly.Report, error) {
	months, err := w.months()
	if err != nil {
		return nil, err
	}
	if err := months.CanClose(month, w.Today().Month()); err != nil {
		return nil, err
	}
	if err := w.requireExtractsFinished(); err != nil {
		return nil, err
	}
	return w.workOutReport(monthly.Month(month))
}
