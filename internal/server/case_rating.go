package server

import (
	"errors"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// caseRating reads a rating against a product, and lives that are each in the class that they have unless it names another.
func caseRating(lib *library.Library, product library.Key, lives []library.Insured) form.Codec[*pricing.Rating] {
	codec := form.Rating
	codec.Live = "case-rating"
	if len(lives) > 1 {
		codec.Example = "T4 / Std"
	}
	codec.Read = func(text string) (*pricing.Rating, error) { return desk.ReadRating(text, lib, product, lives...) }
	codec.Write = func(rating *pricing.Rating) string { return desk.WriteRating(rating, lib, product, lives...) }
	return codec
}

// readCaseRating answers the script on a case's form, which sends the rest of the form too.
func readCaseRating(r *request) error {
	versions, err := r.app.AllVersions(r.ctx, r.actor)
	if err != nil {
		return err
	}
	f := newCaseForm(r.form(), versions.On(r.page.Today()), &app.NewCase{})
	f.bindLife("")
	f.bindSecondLife("")
	lives := f.lives()
	if r.body.values.Get("field") == "actual_rating" {
		own, _ := f.ratingCodec(nil, lives).Read(f.Sent("own_rating")) // its own box shows any fault
		lives = desk.InOwnClasses(own, lives)
	}
	return r.reading(f.ratingCodec(nil, lives).Try)
}

// pricedRating is a rating that is tried on a case's worksheet.
func pricedRating(
	view *desk.CaseView, kind string, lives []library.Insured, fit func(pricing.Rating) (pricing.Rating, error),
) form.Codec[*pricing.Rating] {
	codec := caseRating(view.Library, view.Product, lives)
	codec.Live = templates.CaseURL(view.Ref, "read", kind)
	read := codec.Read
	codec.Read = func(text string) (*pricing.Rating, error) {
		rating, err := read(text)
		if err != nil {
			return nil, err
		}
		if rating == nil {
			return nil, errors.New("must be a rating")
		}
		fitted, err := fit(*rating)
		return &fitted, err
	}
	return codec
}

func issueRating(view *desk.CaseView) form.Codec[*pricing.Rating] {
	lives := desk.InOwnClasses(new(view.Pricing().Worksheet.OwnOrActual()), view.Risk().Lives())
	return pricedRating(view, "issue-rating", lives, view.Pricing().FitIssueRating)
}

func assumedRating(view *desk.CaseView) form.Codec[*pricing.Rating] {
	lives := view.Risk().Lives()
	for index := range lives {
		lives[index].Class = view.Pricing().AssumedClass(index)
	}
	return pricedRating(view, "assumed-rating", lives, view.Pricing().FitAssumedRating)
}

// readPricedRating answers the script on the what-if.
func readPricedRating(r *request, view *desk.CaseView) error {
	switch kind := r.Param("kind"); {
	case view.Pricing() == nil:
	case kind == "issue-rating":
		return r.reading(issueRating(view).Try)
	case kind == "assumed-rating":
		return r.reading(assumedRating(view).Try)
	}
	return app.ErrNotFound
}
