package app

import (
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/forecast"
)

// offerLoader reads the history as it stood at one moment.
type offerLoader struct {
	w     *work
	asOf  time.Time
	scale desk.HistoryScale
	// imports are those that then counted.
	imports []int64
}

func (w *work) offerLoaderAt(asOf time.Time) (*offerLoader, error) {
	lib, err := w.LibraryOn(min(w.Settings.DateOf(asOf), w.Today()))
	if err != nil {
		return nil, err
	}
	all, err := w.PastOfferImports()
	if err != nil {
		return nil, fmt.Errorf("listing the imports of past offers: %w", err)
	}
	loader := &offerLoader{w: w, asOf: asOf, scale: desk.HistoryScaleOf(lib)}
	for _, imported := range all {
		if imported.CountsAt(asOf) {
			loader.imports = append(loader.imports, imported.ID)
		}
	}
	return loader, nil
}

func (l *offerLoader) loadAll() (*forecast.History, error) {
	update := new(forecast.History).Update()
	if err := l.addCases(update, nil); err != nil {
		return nil, err
	}
	for _, id := range l.imports {
		if err := l.addImport(update, id); err != nil {
			return nil, err
		}
	}
	return update.Done(), nil
}

// reload reads some cases again, and brings the imports into line.
func (l *offerLoader) reload(known *loadedOffers, cases []int64) (*forecast.History, error) {
	if len(cases) == 0 && slices.Equal(known.imports, l.imports) {
		return known.history, nil
	}
	update := known.history.Update()
	if len(cases) > 0 {
		slices.Sort(cases)
		update.Drop(func(id int64) bool {
			_, found := slices.BinarySearch(cases, id)
			return found
		})
		if err := l.addCases(update, cases); err != nil {
			return nil, err
		}
	}
	for _, gone := range known.imports {
		if !slices.Contains(l.imports, gone) {
			update.Drop(func(id int64) bool { return id < 0 && -id/casesPerImport == gone })
		}
	}
	for _, id := range l.imports {
		if slices.Contains(known.imports, id) {
			continue
		}
		if err := l.addImport(update, id); err != nil {
			return nil, err
		}
	}
	return update.Done(), nil
}

func (l *offerLoader) addCases(update *forecast.Update, ids []int64) error {
	return l.w.EachAnsweredCase(ids, l.asOf, func(c *db.AnsweredCase) {
		opinion := c.Submission.Opinion()
		if opinion == nil || opinion.Rating.Second != nil { // the case may have had two lives then
			return
		}
		if opinion.ChangesSmoking(c.OwnRating, c.Class) {
			return
		}
		update.Add(forecast.Observation{
			Case:  c.ID,
			Month: int(l.w.Settings.DateOf(opinion.ReceivedAt).Month()),
			Question: forecast.Question{
				Impairment: string(c.Impairment), OwnPercent: l.scale.Percent(c.OwnRating), Reinsurer: string(c.Submission.Reinsurer),
			},
			Percent: l.scale.Percent(opinion.Offered()),
		})
	})
}

// Imported cases have IDs below 0, in a block for each import, so that they never meet the desk's own.
const casesPerImport = 1_000_000

func (l *offerLoader) addImport(update *forecast.Update, importID int64) error {
	offers, err := l.w.PastOffers(importID)
	for _, offer := range offers {
		update.Add(forecast.Observation{
			Case:  -(importID*casesPerImport + int64(offer.Case)),
			Month: int(offer.On.Month()),
			Question: forecast.Question{
				Impairment: string(offer.Impairment), OwnPercent: l.scale.Percent(offer.Own), Reinsurer: string(offer.Reinsurer),
			},
			Percent: l.scale.Percent(offer.Offered),
		})
	}
	return err
}
