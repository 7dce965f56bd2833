package app

import (
	"context"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/outlook"
)

// Outlook forecasts some parts for a case or a quick quote. The engine runs after the transaction, so that it holds no connection.
func (a *App) Outlook(ctx context.Context, actor Actor, v *desk.CaseView, parts ...outlook.Part) (*outlook.Outlook, error) {
	model, err := view(ctx, a, actor, access.ReadCases, func(w *work) (*forecast.Model, error) {
		return w.forecastModelWithout(v.ID, w.At)
	})
	if err != nil {
		return nil, fmt.Errorf("loading the history of offers: %w", err)
	}
	return outlook.Of(ctx, v, model, parts...)
}
