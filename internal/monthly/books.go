package monthly

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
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
	// ByImpairment counts the cases first shopped in some months. With no first month it counts all.
	ByImpairment func(from, to civil.Month) (ImpairmentCounts, error)
	// Decisions gives those that some rows of exceptions concern.
	Decisions func(rowIDs []int64) ([]ExceptionDecision, error)
	err       error
}

// sums is the totals of one query.
type sums struct {
	query  activity.Query
	totals []activity.Total
}

func (b *Books) sums(q activity.Query) sums {
	if b.err != nil {
		return sums{query: q}
	}
	totals, err := b.Totals(q)
	if err != nil {
		b.err = fmt.Errorf("adding up the activity to %s: %w", q.To, err)
	}
	return sums{query: q, totals: totals}
}

func (b *Books) rows(q activity.Query, skip, limit int) []activity.Booked {
	if b.err != nil {
		return nil
	}
	rows, err := b.Rows(q, skip, limit)
	if err != nil {
		b.err = fmt.Errorf("listing the activity to %s: %w", q.To, err)
	}
	return rows
}

// allParts is the key that adds up every part of some sums.
const allParts = ""

// figure is a total with the link to its rows.
type figure struct {
	activity.Total
	link string
}

// of adds up some kinds in one part.
func (s sums) of(key string, kinds ...activity.Kind) figure {
	q := s.query
	q.Kinds = slices.DeleteFunc(slices.Clone(kinds), func(kind activity.Kind) bool { return s.needlessInLink(kind, kinds) })
	q.Key = key
	f := figure{link: Link(q)}
	for _, total := range s.totals {
		if slices.Contains(kinds, total.Kind) && (key == allParts || total.Key == key) {
			f.Count += total.Count
			f.Amounts = f.Plus(total.Amounts)
			f.LowestPremiumCents += total.LowestPremiumCents
			f.ExtraPremiumCents += total.ExtraPremiumCents
		}
	}
	return f
}

// needlessInLink leaves the links of a desk with no automatic business, and no events after issue, as they were released.
func (s sums) needlessInLink(kind activity.Kind, among []activity.Kind) bool {
	isChange := func(total activity.Total) bool { return slices.Contains(activity.Changes, total.Kind) }
	if slices.Contains(activity.Changes, kind) && !slices.ContainsFunc(s.totals, isChange) {
		return true
	}
	return kind.IsAutomatic() && slices.Contains(among, kind.Event()) && !s.hasAutomatic()
}

func (s sums) hasAutomatic() bool {
	return slices.ContainsFunc(s.totals, func(total activity.Total) bool { return total.Kind.IsAutomatic() })
}

// all adds up some kinds in every part.
func (s sums) all(kinds ...activity.Kind) figure { return s.of(allParts, kinds...) }

// parts lists each key once, by label.
func (s sums) parts() []activity.Total {
	byLabel := func(a, b activity.Total) int { return cmp.Or(cmp.Compare(a.Label, b.Label), cmp.Compare(a.Key, b.Key)) }
	parts := slices.SortedFunc(slices.Values(s.totals), byLabel)
	return slices.CompactFunc(parts, func(a, b activity.Total) bool { return a.Key == b.Key })
}

// fill gives a table a row for each part, and a total of them all.
func (s sums) fill(table *render.Table, figures func(key string) []render.Cell) {
	for _, part := range s.parts() {
		table.Add(labelled(part.Label, figures(part.Key))...)
	}
	table.Total = labelled("All", figures(allParts))
}

func labelled(label string, cells []render.Cell) []render.Cell {
	return append([]render.Cell{render.Text(label)}, cells...)
}

func (f figure) count() render.Cell { return render.Count(f.Count).To(f.link) }

func (f figure) dollars(amount money.Dollars) render.Cell { return render.Dollars(amount).To(f.link) }

// centsAsDollars is shown to the dollar, and stored to the cent.
func (f figure) centsAsDollars(cents int64) render.Cell {
	return render.Dollars(float64(cents) / 100).To(f.link)
}

func caseCell(ref desk.Ref) render.Cell { return render.Text(ref).To("/cases/" + string(ref)) }

// The rows hold ratings in hundredths of a percent of standard mortality.
const (
	standardHundredths = 10_000
	hundredthsPerTable = 2500
)

func tablesSaved(a activity.Amounts) render.Cell {
	return render.Number(float64(a.Saved)/hundredthsPerTable, 1)
}

// meanTables turns a sum of ratings into their mean, in tables above standard.
func meanTables(sumOfHundredths int64, count int) render.Cell {
	mean := float64(sumOfHundredths) / float64(count)
	return render.Number((mean-standardHundredths)/hundredthsPerTable, 1)
}
