package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
)

// readBack answers the script with the same readers that the forms use.
func readBack(r *request) error {
	switch r.Param("kind") {
	case "dollars":
		return r.reading(form.Dollars.Try)
	case "rating":
		return r.reading(form.Rating.Try)
	case "case-rating":
		return readCaseRating(r)
	case "series":
		return r.reading(form.Series(form.Number).Try)
	case "date":
		return r.reading(form.Date(r.page.Calendar()).Try)
	case "birth":
		return r.reading(form.Birth(r.page.Calendar()).Try)
	case "moment":
		return r.reading(form.Moment(r.page.Act).Try)
	}
	return app.ErrNotFound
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
	}
	if shown == "" {
		shown = "now"
	}
	return r.String(http.StatusOK, "Reads as "+shown)
}
