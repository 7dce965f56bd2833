package app

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/trail"
)

// forecastModel has learnt from all that had been entered by a moment, and nothing later. It is for a life that is no case yet.
// In its questions a reinsurer goes by its key, an impairment by its code, and a rating by desk.HistoryPercent in today's library.
// It is quick in a view, and loads the whole history in a command.
func (w *work) forecastModel(asOf time.Time) (*forecast.Model, error) {
	return w.forecastModelWithout(0, asOf)
}

// forecastModelWithout is forecastModel for a case, which must not learn from its own replies.
func (w *work) forecastModelWithout(caseID int64, asOf time.Time) (*forecast.Model, error) {
	history, err := w.offerHistory(asOf)
	if err != nil {
		return nil, err
	}
	return w.offers.fit(history, caseID), nil
}

// OfferHistory is what a forecast for a moment learns from. The zero time means now.
func (a *App) OfferHistory(ctx context.Context, actor Actor, asOf time.Time) (*forecast.History, error) {
	return view(ctx, a, actor, access.ReadCases, func(w *work) (*forecast.History, error) {
		if asOf.IsZero() {
			return w.offerHistory(w.At)
		}
		return w.offerHistory(asOf)
	})
}

// WarmForecasts loads the history and fits it, so that no page has to.
func (a *App) WarmForecasts(ctx context.Context) error {
	_, err := view(ctx, a, systemActor, access.ReadCases, func(w *work) (*forecast.Model, error) { return w.forecastModel(w.At) })
	return err
}

// offerHistory takes the latest history, and reads again, as they then stood, only the cases and imports that have changed since.
func (w *work) offerHistory(asOf time.Time) (*forecast.History, error) {
	latest, err := w.latestOffers()
	if err != nil {
		return nil, err
	}
	then, err := w.offerLoaderAt(asOf)
	if err != nil {
		return nil, err
	}
	if then.scale != latest.scale {
		return then.loadAll()
	}
	changed, err := w.CasesChangedAfter(asOf)
	if err != nil {
		return nil, fmt.Errorf("finding the cases that changed later: %w", err)
	}
	return then.reload(latest, changed)
}

// loadedOffers is the history with everything in it, as it stood all through a stretch of the trail.
type loadedOffers struct {
	history *forecast.History
	imports []int64
	scale   desk.HistoryScale
	zone    string
	fromSeq int64
	head    trail.Head
}

// offerHistoryCache follows the trail, so it sees what other instances have done. Nil keeps nothing.
type offerHistoryCache struct {
	loading sync.Mutex
	// The previous one serves a view that began just before the latest was loaded.
	latest, previous *loadedOffers

	fitting sync.Mutex
	fitted  *forecast.History
	// models are those of the fitted history, by the case that is left out.
	models map[int64]*forecast.Model
}

func (w *work) latestOffers() (*loadedOffers, error) {
	cache := w.offers
	if cache == nil {
		return w.catchUpOffers(nil)
	}
	cache.loading.Lock()
	defer cache.loading.Unlock()
	head, err := w.TrailHead()
	if err != nil {
		return nil, fmt.Errorf("reading the trail's head: %w", err)
	}
	if latest := cache.latest; latest != nil && head.Seq < latest.head.Seq {
		for _, known := range []*loadedOffers{latest, cache.previous} {
			switch {
			case known == nil || head.Seq < known.fromSeq:
			case head.Seq < known.head.Seq:
				return known, nil
			default:
				return w.catchUpOffers(known)
			}
		}
		return w.catchUpOffers(nil)
	}
	caughtUp, err := w.catchUpOffers(cache.latest)
	if err != nil {
		return nil, err
	}
	if cache.latest != nil && caughtUp.history != cache.latest.history {
		cache.previous = cache.latest
	}
	cache.latest = caughtUp
	return caughtUp, nil
}

// catchUpOffers loads all of the history if nothing is known, or if what is known no longer holds.
func (w *work) catchUpOffers(known *loadedOffers) (*loadedOffers, error) {
	head, err := w.TrailHead()
	if err != nil {
		return nil, fmt.Errorf("reading the trail's head: %w", err)
	}
	loader, err := w.offerLoaderAt(db.EndOfTime)
	if err != nil {
		return nil, err
	}
	now := &loadedOffers{imports: loader.imports, scale: loader.scale, zone: w.Settings.TimeZone, fromSeq: head.Seq, head: head}
	holds := known != nil && known.scale == now.scale && known.zone == now.zone
	if holds && known.head == head {
		return known, nil
	}
	if holds {
		err = w.CheckBookmark(known.head.Bookmark())
	}
	if !holds || errors.Is(err, trail.ErrRestored) {
		now.history, err = loader.loadAll()
		return now, err
	}
	if err != nil {
		return nil, fmt.Errorf("checking the trail: %w", err)
	}
	changed, err := w.CasesChangedSince(known.head.Seq)
	if err != nil {
		return nil, fmt.Errorf("finding the cases that have changed: %w", err)
	}
	now.history, err = loader.reload(known, changed)
	if now.history == known.history && slices.Equal(now.imports, known.imports) {
		now.fromSeq = known.fromSeq
	}
	return now, err
}

// keptModels bounds those that are kept for cases whose pages are open.
const keptModels = 16

func (c *offerHistoryCache) fit(history *forecast.History, withoutCase int64) *forecast.Model {
	if c == nil {
		return history.Without(withoutCase).Fit()
	}
	if !history.Has(withoutCase) {
		withoutCase = 0
	}
	c.fitting.Lock()
	defer c.fitting.Unlock()
	if c.fitted != history || len(c.models) > keptModels {
		c.fitted = history
		c.models = map[int64]*forecast.Model{}
	}
	if c.models[withoutCase] == nil {
		c.models[withoutCase] = history.Without(withoutCase).Fit()
	}
	return c.models[withoutCase]
}
