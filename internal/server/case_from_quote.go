package server

import (
	"net/url"

	"github.com/facdesk/facdesk/web/form"
)

// fromQuoteField marks a POST to the new case form that only fills it in. A quote is not sent in an address, since it tells of health.
const fromQuoteField = "from_quote"

// quotedFields are those that a quick quote has too, under the same names.
var quotedFields = []string{"product", "sex", "class", "second_sex", "second_class", "face", "own_rating", "impairment_code"}

// newCaseValues starts the new case form. One that comes from a quick quote is drawn with its figures, and is never saved at once.
func (r *request) newCaseValues() *form.Form {
	if !r.body.values.Has(fromQuoteField) {
		return r.form()
	}
	values := url.Values{"more": {fromQuoteField}, "applied_on": {r.page.Today().String()}}
	for _, name := range quotedFields {
		values.Set(name, r.body.values.Get(name))
	}
	return form.New(r.page.Act, values)
}
