package server

import (
	"context"
	"errors"
	"net/http"
	"sync"
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/time/rate"

	"github.com/facdesk/facdesk/internal/app"
)

// health is 200 while the database answers, so that a balancer still lets people read from a desk that cannot write.
// With ?check=writes it is 200 only if a change could be stored too.
func (s *server) health(c echo.Context) error {
	ctx, cancel := context.WithTimeout(c.Request().Context(), healthTimeout)
	defer cancel()
	_, err := s.app.Current(ctx)
	if err == nil && c.QueryParam("check") == "writes" {
		err = s.writes.check(s.app)
	}
	switch {
	case err == nil:
		return c.String(http.StatusOK, "ok\n")
	case errors.As(err, new(app.NewerSchema)):
		return c.String(http.StatusServiceUnavailable, err.Error()+"\n")
	case errors.Is(err, app.ErrNoSpace):
		return c.String(http.StatusServiceUnavailable, app.ErrNoSpace.Error()+"\n")
	case errors.Is(err, app.ErrReadOnly):
		return c.String(http.StatusServiceUnavailable, app.ErrReadOnly.Error()+"\n")
	}
	return c.String(http.StatusServiceUnavailable, "the database does not answer\n")
}

const writeCheckEvery = time.Second

// writeCheck keeps its answer for a moment, since anyone may ask, and the check writes to disk.
type writeCheck struct {
	mutex sync.Mutex
	due   rate.Sometimes
	last  error
}

func (w *writeCheck) check(desk *app.App) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.due.Interval = writeCheckEvery
	w.due.Do(func() {
		ctx, cancel := context.WithTimeout(context.Background(), healthTimeout)
		defer cancel()
		w.last = desk.CheckWritable(ctx)
	})
	return w.last
}
