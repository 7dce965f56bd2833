package api

import (
	"errors"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Rating is given in parts, or in shorthand. That is read once the case is known, since it may name its classes and lives.
type Rating struct {
	parts     *pricing.Rating
	shorthand *string
}

// ratingOf is nil for no rating.
func ratingOf(rating *pricing.Rating) *Rating {
	if rating == nil {
		return nil
	}
	return &Rating{parts: rating}
}

// MarshalJSONTo writes it as it was given.
func (r Rating) MarshalJSONTo(encoder *jsontext.Encoder) error {
	if r.shorthand != nil {
		return encoder.WriteToken(jsontext.String(*r.shorthand))
	}
	return json.MarshalEncode(encoder, r.parts)
}

// UnmarshalJSONFrom replaces the whole rating, so that an old flat extra cannot outlive a new percent.
func (r *Rating) UnmarshalJSONFrom(decoder *jsontext.Decoder) error {
	switch decoder.PeekKind() {
	case '{':
		var given ratingParts
		if err := json.UnmarshalDecode(decoder, &given); err != nil {
			return err
		}
		parts, err := given.rating()
		*r = Rating{parts: parts}
		return err
	case '"':
		token, err := decoder.ReadToken()
		if err != nil {
			return err
		}
		*r = Rating{shorthand: new(token.String())}
		return nil
	}
	return errors.New(`must be like {"percent": 200}, or shorthand such as "T4"`)
}

type ratingParts struct {
	Percent    float64 `json:"percent"`
	FlatExtras []struct {
		PerThousand float64 `json:"per_thousand"`
		Years       *int    `json:"years"`
	} `json:"flat_extras"`
	Class       Line         `json:"class"`
	Uninsurable bool         `json:"uninsurable"`
	Second      *ratingParts `json:"second"`
}

// rating insists on a flat extra's years, since none would mean for life.
func (p *ratingParts) rating() (_ *pricing.Rating, err error) {
	if p == nil {
		return nil, nil
	}
	rating := &pricing.Rating{Percent: p.Percent, Class: pricing.Class(p.Class), Uninsurable: p.Uninsurable}
	for _, extra := range p.FlatExtras {
		if extra.Years == nil {
			return nil, errors.New("needs years for each flat extra: 0 is for life")
		}
		rating.FlatExtras = append(rating.FlatExtras, pricing.FlatExtra{PerThousand: extra.PerThousand, Years: *extra.Years})
	}
	rating.Second, err = p.Second.rating()
	return rating, err
}

// read gives nil for a rating that is null, or has a problem. The lives are as desk.ReadRating takes them.
func (r *Rating) read(ps *field.Problems, name string, lib *library.Library, product library.Key, lives []library.Insured) *pricing.Rating {
	if r == nil {
		return nil
	}
	if r.shorthand == nil {
		return r.parts
	}
	rating, err := desk.ReadRating(*r.shorthand, lib, product, lives...)
	if err != nil {
		ps.Add(name, "%v", err)
		return nil
	}
	if rating == nil {
		ps.Add(name, "must be a rating: write a decline as null")
	}
	return rating
}
