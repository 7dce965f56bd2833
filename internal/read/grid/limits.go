package grid

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// asNext marks a rating that has no limit of its own at some ages, and so takes that of the next higher.
const asNext = "As next"

// limit is a figure of a grid of limits. Its amount is nil for a blank.
type limit struct {
	figure
	library.LimitRow
	tables span
}

// ReadLimits reads retention or capacity by issue age and rating, as ReadScale reads percents.
func ReadLimits(text string) (rows library.Limits, notes []string, err error) {
	r := &reader{isLimits: true}
	figures, err := r.figures(text)
	if err != nil {
		return nil, nil, err
	}
	if len(figures) > library.MaxScaleRows {
		return nil, nil, field.Refuse("", "has %d cells, and may have at most %d limits", len(figures), library.MaxRows)
	}
	var limits []limit
	for _, f := range figures {
		limits = append(limits, r.limit(f))
	}
	for i, l := range limits {
		r.checkLimit(limits, i)
		if l.Amount != nil {
			rows = append(rows, l.LimitRow)
		}
	}
	if len(rows) == 0 && len(r.faults) == 0 {
		return nil, nil, field.Refuse("", "has no figures")
	}
	return rows, r.notes, r.faults.Err()
}

func (r *reader) limit(f figure) limit {
	l := limit{figure: f, tables: span{to: noEnd, noStart: true}}
	if ages, given := f.term(byAge); given {
		l.IssueAges = ages.span.band()
	}
	if rating, given := f.term(byRating); given {
		l.tables = rating.span
		if l.tables.to != noEnd && l.tables.to > library.MaxLimitTables {
			r.ask(rating.cell, "is above table %d. If a percent is meant, write its sign", library.MaxLimitTables)
		}
	}
	l.UpToTables = min(l.tables.to, library.MaxLimitTables)
	switch amount, err := typed.Dollars(f.text); {
	case f.text == "" || strings.EqualFold(f.text, asNext):
	case isNone(f.text) || isDash(f.text):
		l.Amount = new(money.Dollars(0))
		r.note("A cell that says “%s” was read as $0, and not as having no limit.", f.text)
	case err != nil:
		r.ask(f.cell, "is not an amount in whole dollars. Write it like 2,000,000, $2M or 750k")
	case amount > 0 && amount < leastPlainLimit && !strings.ContainsAny(f.text, "kK"):
		r.ask(f.cell, "could be in dollars, thousands or millions. Write it like $2,000,000, $2M or 750k")
	default:
		l.Amount = &amount
	}
	return l
}

// leastPlainLimit is the least that is believed to be in dollars. A smaller limit is written with a k.
const leastPlainLimit = 10_000

func limitText(amount money.Dollars) string {
	if amount > 0 && amount < leastPlainLimit {
		return "$" + money.Plain(float64(amount)/1000) + "k"
	}
	return amount.String()
}

// checkLimit looks for what the library's rows cannot say, since each runs up from the one below it.
func (r *reader) checkLimit(limits []limit, index int) {
	l := limits[index]
	sameAges := slices.DeleteFunc(slices.Clone(limits), func(other limit) bool {
		return other.cell == l.cell || other.Amount == nil || !other.IssueAges.Overlaps(l.IssueAges)
	})
	isHigher := func(other limit) bool { return other.UpToTables > l.UpToTables }
	if l.Amount == nil {
		if l.text == "" && slices.ContainsFunc(sameAges, isHigher) {
			r.ask(l.cell, "a higher rating has a limit at those ages. Write an amount, 0, or %s", asNext)
		}
		return
	}
	reached := 0.0
	for _, other := range sameAges {
		if isHigher(other) {
			continue
		}
		reached = max(reached, other.UpToTables)
		isEarlier := other.row < l.row || other.row == l.row && other.column < l.column
		if other.UpToTables == l.UpToTables && isEarlier || other.UpToTables < l.UpToTables && l.startsBy(other.UpToTables) {
			r.ask(l.cell, "overlaps cell %s: a life may have one limit at an age and a rating", other.name())
		}
	}
	if l.tables.from > reached+1 {
		r.note("No heading covers the ratings just below table %s, so they take the limit of the next that is listed.",
			money.Plain(l.tables.from))
	}
}

func (l limit) startsBy(tables float64) bool { return !l.tables.noStart && l.tables.from <= tables }
