package monthly

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

// Books is what reports are worked out from. After an error it gives nothing more, so that laying out need not stop to check.
type Books struct {
	Act        desk.Act
	Reinsurers []library.Reinsurer
	Totals     func(activity.Query) ([]activity.Total, error)
	// Rows gives them in the order booked. With no limit it gives all.
	Rows func(q activity.Query, skip, limit int) ([]activity.Booked, error)
	err  error
}

// sums is the totals of one query.
type sums struct {
	query  activity.Query
	totals []activity.Total
}

func (b *Books) sums(q activity.Query) sums {
	s := sums{query: q}
	if b.err == nil {
		s.totals, b.err = b.Totals(q)
	}
	return s
}

func (b *Books) rows(q activity.Query, limit int) (rows []activity.Booked) {
	if b.err == nil {
		rows, b.err = b.Rows(q, 0, limit)
	}
	return rows
}

// figure is a total with the link to its rows.
type figure struct {
	activity.Total
	link string
}

// of adds up some kinds in one part, or with no key in all parts.
func (s sums) of(key string, kinds ...activity.Kind) figure {
	q := s.query
	q.Kinds, q.Key = kinds, key
	f := figure{link: Link(q)}
	for _, t := range s.totals {
		if slices.Contains(kinds, t.Kind) && (key == "" || t.Key == key) {
			f.Count, f.Amounts = f.Count+t.Count, f.Plus(t.Amounts, 1)
		}
	}
	return f
}

func (f figure) count() render.Cell { return render.Count(f.Count).To(f.link) }

func (f figure) dollars(cents int64) render.Cell {
	return render.Dollars(float64(cents) / 100).To(f.link)
}

// parts lists each key once, by label.
func (s sums) parts() []activity.Total {
	parts := slices.SortedFunc(slices.Values(s.totals), func(a, b activity.Total) int { return cmp.Or(cmp.Compare(a.Label, b.Label), cmp.Compare(a.Key, b.Key)) })
	return slices.CompactFunc(parts, func(a, b activity.Total) bool { return a.Key == b.Key })
}

// hundredthsPerTable turns the rows' hundredths of a percent into tables.
const hundredthsPerTable = 2500

// ListPath is the page that lists the rows behind a figure.
const ListPath = "/reports/cases"

// Link is the address of a query's rows.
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
	set(q.Standing, "standing", "true")
	set(q.StillOpen, "open", "true")
	set(q.Key != "", "by", string(q.By))
	set(q.Key != "", "key", q.Key)
	return ListPath + "?" + values.Encode()
}

// ReadLink is the reverse of Link.
func ReadLink(values url.Values) (activity.Query, error) {
	q := activity.Query{By: activity.Group(values.Get("by")), Key: values.Get("key")}
	q.Standing, _ = strconv.ParseBool(values.Get("standing"))
	q.StillOpen, _ = strconv.ParseBool(values.Get("open"))
	for kind := range strings.FieldsSeq(values.Get("kinds")) {
		q.Kinds = append(q.Kinds, activity.Kind(kind))
	}
	for name, month := range map[string]*civil.Month{"from": &q.From, "to": &q.To, "sent": &q.SentFrom} {
		if values.Has(name) {
			period, err := ParsePeriod(values.Get(name))
			if *month = period.First; err != nil {
				return q, err
			}
		}
	}
	if q.To == 0 || q.Kinds == nil {
		return q, field.Refuse("", "This page lists the cases behind a figure. Open it from a figure in a report.")
	}
	return q, nil
}
