package app

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

func (w *work) books() (*monthly.Books, error) {
	reinsurers, err := w.Reinsurers()
	return &monthly.Books{Act: w.Act, Reinsurers: reinsurers, Totals: w.ActivityTotals, Rows: w.ActivityRows}, err
}

func fromBooks[T any](ctx context.Context, a *App, actor Actor, load func(*work, *monthly.Books) (T, error)) (T, error) {
	return view(ctx, a, actor, access.ReadReports, func(w *work) (result T, err error) {
		books, err := w.books()
		if err != nil {
			return result, err
		}
		return load(w, books)
	})
}

// Dashboard works out the manager's home page.
func (a *App) Dashboard(ctx context.Context, actor Actor) (*monthly.Dashboard, error) {
	return fromBooks(ctx, a, actor, func(_ *work, books *monthly.Books) (*monthly.Dashboard, error) { return books.Dashboard() })
}

// CasesBehind lists the rows that a figure adds up.
func (a *App) CasesBehind(ctx context.Context, actor Actor, q activity.Query, skip, limit int) (*monthly.List, error) {
	return fromBooks(ctx, a, actor, func(_ *work, books *monthly.Books) (*monthly.List, error) { return books.List(q, skip, limit) })
}

// Months lists those that have activity or are closed.
func (a *App) Months(ctx context.Context, actor Actor) (monthly.Months, error) {
	return view(ctx, a, actor, access.ReadReports, func(w *work) (monthly.Months, error) { return w.Months() })
}

// Report gives a closed month as it was frozen, and works any other period out.
func (a *App) Report(ctx context.Context, actor Actor, p monthly.Period) (*monthly.Report, error) {
	return fromBooks(ctx, a, actor, func(w *work, books *monthly.Books) (*monthly.Report, error) {
		r, err := w.report(books, p)
		if err != nil {
			return nil, err
		}
		months, err := w.Months()
		r.Document.Subtitle += " · " + monthly.Months(months).Words(p, w.Act)
		return r, err
	})
}

func (w *work) report(books *monthly.Books, p monthly.Period) (*monthly.Report, error) {
	frozen, err := w.FrozenReport(p.First)
	if p.Months > 1 || errors.Is(err, ErrNotFound) {
		return books.Report(p)
	} else if err != nil {
		return nil, err
	}
	r := &monthly.Report{}
	if err := strictjson.Decode(frozen, r); err != nil {
		return nil, fmt.Errorf("the frozen report of %s cannot be read: %s", p, err.Error())
	}
	return r, nil
}

// Bordereau gives one reinsurer's lines, with the identities that have not been erased.
func (a *App) Bordereau(ctx context.Context, actor Actor, p monthly.Period, reinsurer library.Key) (*monthly.Statement, error) {
	return fromBooks(ctx, a, actor, func(w *work, books *monthly.Books) (*monthly.Statement, error) {
		r, err := w.report(books, p)
		if err != nil {
			return nil, err
		}
		index := slices.IndexFunc(r.Bordereaux, func(b monthly.Bordereau) bool { return b.Reinsurer == reinsurer })
		if index < 0 {
			return nil, field.Refuse("reinsurer", "%s has no bordereau for the key %.80q", p, reinsurer)
		}
		live, err := w.ActivityRows(activity.Query{Kinds: activity.Bordereau, From: p.First, To: p.Last(), By: activity.ByReinsurer, Key: string(reinsurer)}, 0, 0)
		identities := map[int64]*activity.Identity{}
		for _, row := range live {
			identities[row.ID] = row.Identity
		}
		b := r.Bordereaux[index]
		for i := range b.Lines {
			b.Lines[i].Identity = identities[b.Lines[i].ID]
		}
		return &monthly.Statement{Bordereau: b, Company: w.Settings.Company, Period: p}, err
	})
}

func monthItem(month civil.Month) string { return "month/" + month.ISO() }

// lockWithReport adds a month up before it locks the books, so that nobody waits on the sums. It adds up again under the
// lock only if the month has been touched meanwhile, by a command that began within it or by another close.
func (w *work) lockWithReport(month civil.Month) (*monthly.Report, error) {
	head, err := w.TrailHead()
	if err != nil {
		return nil, err
	}
	report, err := w.reportToClose(month)
	if err != nil {
		return nil, err
	}
	books, err := w.LockBooks()
	if err != nil {
		return nil, err
	}
	monthEnd := month.Last().AddDays(1).Start(w.Settings.Zone())
	stragglers, err := w.CountLinks(db.LinkFilter{After: head.Seq, Until: monthEnd})
	if err == nil && (stragglers > 0 || books.LastClosed >= month) {
		return w.reportToClose(month)
	}
	return report, err
}

func (w *work) reportToClose(month civil.Month) (*monthly.Report, error) {
	months, err := w.Months()
	if err != nil {
		return nil, err
	}
	if err := monthly.Months(months).CanClose(month, w.Today().Month()); err != nil {
		return nil, err
	}
	books, err := w.books()
	if err != nil {
		return nil, err
	}
	return books.Report(monthly.Month(month))
}

// CloseMonth freezes a month's report, and puts its hash in the trail.
func (a *App) CloseMonth(ctx context.Context, actor Actor, month civil.Month) error {
	return a.change(ctx, actor, access.CloseMonths, func(w *work) error {
		r, err := w.lockWithReport(month)
		if err != nil {
			return err
		}
		frozen, err := strictjson.Encode(r)
		if err != nil {
			return err
		}
		entry := w.log("month.closed", "Closed %s", month)
		entry.Item, entry.Facts = monthItem(month), checksum.SHA256(frozen)
		entry.Changes = []trail.Change{{Field: "Report (SHA-256)", After: entry.Facts}}
		if err := w.CloseMonth(month, frozen, w.Act); err != nil {
			return err
		}
		return w.queueForUsers(mail.MonthClosed, month.ISO(), func(u *access.User) bool { return u.Has(access.Manager) || u.Has(access.Actuary) })
	})
}
