package app

import (
	"context"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
)

// What a look at drafts re-prices.
const (
	RecentDays    = 90
	RepricedCases = 500
	RepricedDates = 4
)

// casesToReprice is all that pricing needs, so that no transaction stays open while it runs.
type casesToReprice struct {
	catalogue library.Catalogue
	today     civil.Date
	cases     []*desk.Case
	priors    []desk.Prior
	limited   bool
}

// Reprice prices open and recent cases without drafts and with them, on the whole library as of each of the drafts'
// latest dates. The drafts need not have been saved.
func (a *App) Reprice(ctx context.Context, actor Actor, drafts library.Catalogue) ([]*audit.Repricing, error) {
	loaded, err := view(ctx, a, actor, access.ReadCases, (*work).casesToReprice)
	if err != nil {
		return nil, err
	}
	dates := drafts.Dates()
	var results []*audit.Repricing
	for _, date := range dates[max(0, len(dates)-RepricedDates):] {
		result := &audit.Repricing{From: date, Limited: loaded.limited}
		for i, c := range loaded.cases {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			result.Add(c, loaded.catalogue, drafts, loaded.today, loaded.priors[i])
		}
		results = append(results, result)
	}
	return results, nil
}

func (w *work) casesToReprice() (*casesToReprice, error) {
	catalogue, err := w.Catalogue()
	if err != nil {
		return nil, err
	}
	cases, err := w.RecentCases(w.Today().AddDays(-RecentDays), RepricedCases+1)
	if err != nil {
		return nil, err
	}
	loaded := &casesToReprice{catalogue: catalogue, today: w.Today(), limited: len(cases) > RepricedCases}
	loaded.cases = cases[:min(len(cases), RepricedCases)]
	for _, c := range loaded.cases {
		exposure, err := w.exposureBeside(c)
		if err != nil {
			return nil, err
		}
		loaded.priors = append(loaded.priors, c.PriorBeside(catalogue.On(c.AppliedOn), w.Today(), exposure))
	}
	return loaded, nil
}
