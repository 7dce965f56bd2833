package app

import (
	"context"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/samplefile"
)

// SampleExtract invents one as CSV, from the demo's policies as they stand. A real desk has none.
func (a *App) SampleExtract(ctx context.Context, actor Actor) ([]byte, error) {
	return view(ctx, a, actor, access.AdministerPolicies, func(w *work) ([]byte, error) {
		records, err := w.samplePolicies()
		if err != nil {
			return nil, err
		}
		return render.CSV(samplefile.Extract(records, w.Today()))
	})
}

// SampleBill is the same for another system's billing file, with mistakes in it.
func (a *App) SampleBill(ctx context.Context, actor Actor) ([]byte, error) {
	return view(ctx, a, actor, access.ReadStatements, func(w *work) ([]byte, error) {
		records, err := w.samplePolicies()
		if err != nil {
			return nil, err
		}
		bill, err := samplefile.Bill(records, w.Today())
		if err != nil {
			return nil, err
		}
		return render.CSV(bill)
	})
}

// mostSamplePolicies bounds a sample file, whatever has been imported into the demo.
const mostSamplePolicies = 1000

func (w *work) samplePolicies() ([]*inforce.Record, error) {
	if !w.Settings.Sample {
		return nil, ErrNotFound
	}
	ids, err := w.FirstPolicies(mostSamplePolicies)
	if err != nil {
		return nil, fmt.Errorf("listing the sample policies: %w", err)
	}
	return w.PolicyRecords(ids)
}
