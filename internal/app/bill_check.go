package app

import (
	"context"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/billcheck"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

// CheckBill compares another system's bill with the accepted terms. It takes no lock, and changes nothing.
func (a *App) CheckBill(ctx context.Context, actor Actor, bill billcheck.Bill, options billcheck.Options) (*billcheck.Result, error) {
	return view(ctx, a, actor, access.ReadStatements, func(w *work) (*billcheck.Result, error) {
		ps := options.Problems()
		ps.Count("lines", len(bill.Lines), 1, billcheck.MaxLines)
		if len(ps) > 0 {
			return nil, ps
		}
		reinsurers, err := w.Reinsurers()
		if err != nil {
			return nil, fmt.Errorf("loading the reinsurers: %w", err)
		}
		bill.Lines = withReinsurers(bill.Lines, reinsurers)
		check := billcheck.New(bill, options, w.Today(), reinsurers)
		if err := w.runCheck(check); err != nil {
			return nil, fmt.Errorf("checking a bill: %w", err)
		}
		return check.Result(), nil
	})
}

func withReinsurers(lines []billcheck.Line, reinsurers []library.Reinsurer) []billcheck.Line {
	lines = slices.Clone(lines)
	meant := map[string]library.Key{}
	for i, line := range lines {
		key, isKnown := meant[line.ReinsurerName]
		if !isKnown {
			reinsurer, _ := named("", line.ReinsurerName, reinsurers, reinsurerNames) // the check lists a line that has none
			key = reinsurer.Key
			meant[line.ReinsurerName] = key
		}
		lines[i].Reinsurer = key
	}
	return lines
}

func (w *work) runCheck(check *billcheck.Check) error {
	alike, err := w.PoliciesNumberedLike(check.Numbers())
	if err != nil {
		return err
	}
	givenUp, err := w.NumbersGivenUp()
	if err != nil {
		return err
	}
	if err := w.visitPolicies(check.Match(alike, givenUp), check.Compare); err != nil {
		return err
	}
	due, err := w.PoliciesDatedIn(check.SettlePeriod())
	if err != nil {
		return err
	}
	if check.MaySearch(len(due)) {
		if err := w.visitPolicies(due, check.FindUnbilled); err != nil {
			return err
		}
	}
	return w.visitPolicies(check.ToExplain(), check.Explain)
}

// policiesPerLoad bounds the records that are in memory at once.
const policiesPerLoad = 200

func (w *work) visitPolicies(ids []int64, visit func(*inforce.Record) error) error {
	for some := range slices.Chunk(ids, policiesPerLoad) {
		records, err := w.PolicyRecords(some)
		if err != nil {
			return err
		}
		for _, r := range records {
			if err := visit(r); err != nil {
				return err
			}
		}
	}
	return nil
}

// NoteBillCheckDownload puts in the trail that someone took the result of a check.
func (a *App) NoteBillCheckDownload(ctx context.Context, actor Actor) error {
	return a.change(ctx, actor, access.ReadStatements, func(w *work) error {
		w.log(kindDownload, "Downloaded the check of another system's bill")
		return nil
	})
}
