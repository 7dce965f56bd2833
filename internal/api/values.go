package api

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

var errNUL = errors.New("holds a character that cannot be printed")

// Line is text that is tidied as a form's is, so that both give the same case.
type Line string

// UnmarshalText refuses what PostgreSQL cannot hold.
func (l *Line) UnmarshalText(text []byte) error {
	*l = Line(typed.Line(string(text)))
	if slices.Contains(text, 0) {
		return errNUL
	}
	return nil
}

// Lines is text that keeps its line breaks.
type Lines string

// UnmarshalText tidies it.
func (l *Lines) UnmarshalText(text []byte) error {
	*l = Lines(typed.Lines(string(text)))
	return nil
}

// Rating is given in parts, or in shorthand.
type Rating pricing.Rating

// UnmarshalJSONFrom replaces the whole rating, so that an old flat extra cannot outlive a new percent.
func (r *Rating) UnmarshalJSONFrom(decoder *jsontext.Decoder) error {
	switch decoder.PeekKind() {
	case '{':
		return r.readParts(decoder)
	case '"':
	default:
		return errors.New(`must be like {"percent": 200}, or shorthand such as "T4"`)
	}
	token, err := decoder.ReadToken()
	if err != nil {
		return err
	}
	read, err := shorthand.ReadRating(token.String())
	if err != nil {
		return err
	}
	if read == nil {
		return errors.New("must be a rating: write a decline as null")
	}
	*r = Rating(*read)
	return nil
}

// readParts insists on a flat extra's years, since none would mean for life.
func (r *Rating) readParts(decoder *jsontext.Decoder) error {
	var parts struct {
		Percent    float64 `json:"percent"`
		FlatExtras []struct {
			PerThousand float64 `json:"per_thousand"`
			Years       *int    `json:"years"`
		} `json:"flat_extras"`
	}
	if err := json.UnmarshalDecode(decoder, &parts); err != nil {
		return err
	}
	*r = Rating{Percent: parts.Percent}
	for _, extra := range parts.FlatExtras {
		if extra.Years == nil {
			return errors.New("needs years for each flat extra: 0 is for life")
		}
		r.FlatExtras = append(r.FlatExtras, pricing.FlatExtra{PerThousand: extra.PerThousand, Years: *extra.Years})
	}
	return nil
}

// Instant is a time with its zone, to the microsecond that is stored.
type Instant time.Time

// UnmarshalText reads RFC 3339.
func (i *Instant) UnmarshalText(text []byte) error {
	t, err := time.Parse(time.RFC3339, string(text))
	if err != nil {
		return fmt.Errorf("must be a time with its zone, such as 2026-01-31T14:30:00Z, not %.40q", text)
	}
	*i = Instant(t.Truncate(time.Microsecond))
	return nil
}
