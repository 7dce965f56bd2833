package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
)

// readBack answers the script with the same readers that the forms use.
func readBack(r *request) error {
	read, known := map[string]func(string) (string, error){
		"dollars": form.Dollars.Try, "rating": form.Rating.Try, "series": form.Series(form.Number).Try,
		"date": form.Date(r.page.Calendar()).Try, "birth": form.Birth(r.page.Calendar()).Try, "moment": form.Moment(r.page.Act).Try,
	}[r.Param("kind")]
	if !known {
		return app.ErrNotFound
	}
	return r.reading(read)
}

func (r *request) reading(read func(string) (string, error)) error {
	text := r.body.values.Get("text")
	if typed.Line(text) == "" {
		return r.String(http.StatusOK, "")
	}
	shown, err := read(text)
	if err != nil {
		r.Response().Header().Set("Doubt", "yes")
		return r.String(http.StatusOK, form.Sentence(err.Error()))
	} else if shown == "" {
		shown = "now"
	}
	return r.String(http.StatusOK, "Reads as "+shown)
}
