package api

import (
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// QuickQuote asks for a forecast on a life with no name.
type QuickQuote struct {
	Product        Line          `json:"product"`
	Age            *int          `json:"age"`
	Sex            library.Sex   `json:"sex"`
	Class          Line          `json:"class"`
	Face           money.Dollars `json:"face"`
	OwnRating      *Rating       `json:"own_rating"`
	ImpairmentCode Line          `json:"impairment_code"`
}

// On reads the quote against a library.
func (in QuickQuote) On(lib *library.Library) (desk.QuickQuote, error) {
	q := desk.QuickQuote{
		Product: library.Key(in.Product), Sex: in.Sex, Class: library.Class(in.Class), Face: in.Face,
		ImpairmentCode: library.Key(in.ImpairmentCode),
	}
	var ps field.Problems
	if in.Age == nil {
		ps.Add("age", "is required")
	} else {
		q.Age = *in.Age
	}
	q.OwnRating = in.OwnRating.read(&ps, "own_rating", lib, q.Product, []library.Insured{{Sex: q.Sex, Class: q.Class}})
	return q, ps.Err()
}
