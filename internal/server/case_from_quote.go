package server

import (
	"cmp"
	"fmt"
	"net/url"
	"strconv"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
)

// fromQuoteField marks a POST to the new case form that only fills it in. A quote is not sent in an address, since it tells of health.
const fromQuoteField = "from_quote"

// quotedFields are those that a quick quote has too, under the same names.
var quotedFields = []string{"product", "age", "sex", "class", "second_sex", "second_class", "face", "own_rating", "impairment_code"}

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

// compareWithQuotedAge shows the age that was quoted. A date of birth that gives another is not saved until that has been seen.
func (c *caseForm) compareWithQuotedAge() {
	quoted, err := typed.Whole(c.Sent("age"))
	if err != nil || c.Sent("age") == "" {
		return
	}
	c.Carry("age", strconv.Itoa(quoted))
	c.birthField.Help(fmt.Sprintf("The quote was for age %d at issue.", quoted))
	if c.Growing() || c.Life.Birth == 0 || c.AppliedOn == 0 {
		return
	}
	draft := desk.Case{Life: c.Life, SecondLife: c.SecondLife, Terms: c.Terms}
	draft.PolicyDate = cmp.Or(draft.PolicyDate, draft.AppliedOn)
	priced, err := c.lib.Price(draft.Risk())
	if err != nil || priced.IssueAge == quoted { // opening the case names what cannot be priced
		return
	}
	if age := strconv.Itoa(priced.IssueAge); c.Carry("other_age", age) != age {
		c.birthField.Refuse("gives age %s at issue, so the quote for age %d does not hold. If that is right, send the form again",
			age, quoted)
	}
}
