package monthly

import (
	"net/url"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/monthly/activity"
)

// ListPath is the page that lists the rows behind a figure.
const ListPath = "/reports/cases"

// Link is the address of a query's rows. Closed months store it, so the names in it cannot change.
func Link(q activity.Query) string {
	kinds := make([]string, len(q.Kinds))
	for i, kind := range q.Kinds {
		kinds[i] = string(kind)
	}
	values := url.Values{"kinds": {strings.Join(kinds, " ")}, "to": {q.To.ISO()}}
	set := func(wanted bool, name, value string) {
		if wanted {
			values.Set(name, value)
		}
	}
	set(q.From != 0, "from", q.From.ISO())
	set(q.SentFrom != 0, "sent", q.SentFrom.ISO())
	set(q.Ongoing, "standing", "true")
	set(q.StillOpen, "open", "true")
	set(q.Key != "", "by", string(q.By))
	set(q.Key != "", "key", q.Key)
	return ListPath + "?" + values.Encode()
}

// ReadLink is the reverse of Link.
func ReadLink(values url.Values) (q activity.Query, err error) {
	q.By = activity.Group(values.Get("by"))
	q.Key = values.Get("key")
	q.Ongoing, _ = strconv.ParseBool(values.Get("standing"))
	q.StillOpen, _ = strconv.ParseBool(values.Get("open"))
	for kind := range strings.FieldsSeq(values.Get("kinds")) {
		q.Kinds = append(q.Kinds, activity.Kind(kind))
	}
	if q.From, err = monthIn(values, "from"); err != nil {
		return q, err
	}
	if q.To, err = monthIn(values, "to"); err != nil {
		return q, err
	}
	if q.SentFrom, err = monthIn(values, "sent"); err != nil {
		return q, err
	}
	if q.To == 0 || q.Kinds == nil {
		return q, field.Refuse("", "This page lists the cases behind a figure. Open it from a figure in a report.")
	}
	return q, nil
}

func monthIn(values url.Values, name string) (civil.Month, error) {
	if !values.Has(name) {
		return 0, nil
	}
	period, err := ParsePeriod(values.Get(name))
	return period.First, err
}
