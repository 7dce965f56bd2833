package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly"
)

// Window is a page of a list. The zero Window is the whole of it.
type Window = db.Window

// Statements gives a closed month's as they were frozen, and works any other period's out. They have no lines.
func (a *App) Statements(ctx context.Context, actor Actor, p monthly.Period) (*monthly.Statements, error) {
	return view(ctx, a, actor, access.ReadStatements, func(w *work) (*monthly.Statements, error) { return w.statements(p) })
}

func (w *work) statements(p monthly.Period) (*monthly.Statements, error) {
	if p.Months == 1 {
		frozen, err := w.FrozenReport(p.First)
		if err == nil {
			report, err := w.closedReport(p.First, frozen)
			if err != nil {
				return nil, err
			}
			return monthly.FrozenStatements(p.First, report, checksum.SHA256(frozen)), nil
		}
		if !errors.Is(err, ErrNotFound) {
			return nil, fmt.Errorf("loading the frozen statements of %s: %w", p, err)
		}
	}
	now := w.Today().Month()
	if p.First > now {
		return nil, field.Refuse("", "%s has not begun, so it has no statements.", p)
	}
	months, err := w.months()
	if err != nil {
		return nil, err
	}
	heading := monthly.Heading{
		Period: p, Company: w.Settings.Company, Through: min(p.Last().Last(), w.Today()),
		Status: months.OpenStatus(p, now), Final: months.Final(p, now), Made: w.At,
	}
	summaries, err := w.workOutStatements(p)
	return &monthly.Statements{Heading: heading, Summaries: summaries}, err
}

func (w *work) workOutStatements(p monthly.Period) (_ []monthly.StatementSummary, err error) {
	var sources monthly.StatementSources
	if sources.Reinsurers, err = w.Reinsurers(); err != nil {
		return nil, fmt.Errorf("listing the reinsurers: %w", err)
	}
	if sources.Catalogue, err = w.ApprovedVersions(); err != nil {
		return nil, fmt.Errorf("loading the treaties: %w", err)
	}
	if sources.Openings, err = w.StatementOpenings(p.First); err != nil {
		return nil, fmt.Errorf("adding up what was in force before %s: %w", p, err)
	}
	if sources.Sums, err = w.StatementSums(p); err != nil {
		return nil, fmt.Errorf("adding up the statements of %s: %w", p, err)
	}
	return sources.Summaries(p), nil
}

func (w *work) statement(p monthly.Period, reinsurer library.Key) (*monthly.Statement, error) {
	statements, err := w.statements(p)
	if err != nil {
		return nil, err
	}
	return statements.Of(reinsurer)
}

// Statement gives one reinsurer's, with some of its lines or all.
func (a *App) Statement(ctx context.Context, actor Actor, p monthly.Period, to library.Key, window Window) (*monthly.Statement, error) {
	return view(ctx, a, actor, access.ReadStatements, func(w *work) (*monthly.Statement, error) {
		statement, err := w.statement(p, to)
		if err != nil {
			return nil, err
		}
		statement.Lines, err = collectWithin(w.StatementLines(p, to, window), cmp.Or(window.Limit, statement.Total().Lines))
		return statement, err
	})
}

// collectWithin loads some number of rows, unless they are too many to hold.
func collectWithin[T any](rows *db.Cursor[T], count int) ([]T, error) {
	if err := monthly.CheckSize("json", count); err != nil {
		return nil, err
	}
	all := slices.Collect(rows.All)
	return all, rows.Err
}

// StatementFile writes one reinsurer's as pdf, xlsx or csv.
func (a *App) StatementFile(ctx context.Context, actor Actor, p monthly.Period, to library.Key, format string) ([]byte, error) {
	return view(ctx, a, actor, access.ReadStatements, func(w *work) ([]byte, error) {
		statement, err := w.statement(p, to)
		if err != nil {
			return nil, err
		}
		lines := w.StatementLines(p, to, Window{})
		file, err := statement.As(format, lines.All)
		return file, cmp.Or(err, lines.Err)
	})
}

func (w *work) cessionList(p monthly.Period, reinsurer library.Key) (*monthly.CessionList, error) {
	statements, err := w.statements(p)
	if err != nil {
		return nil, err
	}
	return statements.InForce(reinsurer)
}

// CessionList gives some or all of the cessions in force at a period's end, with one reinsurer or, given no key, with any.
func (a *App) CessionList(
	ctx context.Context, actor Actor, p monthly.Period, with library.Key, window Window,
) (*monthly.CessionList, error) {
	return view(ctx, a, actor, access.ReadStatements, func(w *work) (*monthly.CessionList, error) {
		list, err := w.cessionList(p, with)
		if err != nil {
			return nil, err
		}
		list.Cessions, err = collectWithin(w.CessionsInForce(p.Last(), with, window), cmp.Or(window.Limit, list.Total.Count))
		return list, err
	})
}

// CessionListFile writes that list as xlsx or csv.
func (a *App) CessionListFile(ctx context.Context, actor Actor, p monthly.Period, with library.Key, format string) ([]byte, error) {
	return view(ctx, a, actor, access.ReadStatements, func(w *work) ([]byte, error) {
		list, err := w.cessionList(p, with)
		if err != nil {
			return nil, err
		}
		cessions := w.CessionsInForce(p.Last(), with, Window{})
		file, err := list.As(format, cessions.All)
		return file, cmp.Or(err, cessions.Err)
	})
}

// BillingGaps counts the policies that are missing from the statements up to a period's end.
func (a *App) BillingGaps(ctx context.Context, actor Actor, p monthly.Period) (monthly.BillingGaps, error) {
	return view(ctx, a, actor, access.ReadStatements, func(w *work) (monthly.BillingGaps, error) {
		return w.BillingGaps(min(p.Last().Last(), w.Today()))
	})
}

// NoteStatementDownload puts in the trail that someone took a statement or a list of cessions. The reinsurer may be empty.
func (a *App) NoteStatementDownload(ctx context.Context, actor Actor, what string, reinsurer library.Key) error {
	return a.change(ctx, actor, access.ReadStatements, func(w *work) error {
		w.log(kindDownload, "Downloaded %s", what).Reinsurer = string(reinsurer)
		return nil
	})
}
