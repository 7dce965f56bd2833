package server

import (
	"time"

	"github.com/facdesk/facdesk/web/templates"
)

func showForecastScores(r *request) error {
	history, err := r.app.OfferHistory(r.ctx, r.actor, time.Time{})
	if err != nil {
		return err
	}
	return r.draw(templates.ForecastScores{Scores: history.Score()}.Draw)
}
