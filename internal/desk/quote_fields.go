package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// WithoutLeftovers drops from a quote, made by editing the last one field by field, what no longer belongs to its kind.
func (q Quote) WithoutLeftovers(last Quote) Quote {
	relevant := Quote{Kind: q.Kind, ReconsiderMonths: q.ReconsiderMonths, ReconsiderOn: q.ReconsiderOn}
	switch q.Kind {
	case Postponement:
		relevant.PostponeMonths = q.PostponeMonths
		relevant.PostponeUntil = q.PostponeUntil
	case Requirements:
		relevant.Conditions = q.Conditions
	case Offer:
		relevant = q
		relevant.PostponeMonths = 0
		relevant.PostponeUntil = 0
		if !q.Conditional && sameItems(q.Conditions, last.Conditions) {
			relevant.Conditions = nil
		}
	}
	return relevant
}

// WithFields adds to a quote that was read from words the fields that someone changed from the last reply, but for the classes.
// It says whether the two agree.
func (q Quote) WithFields(last, fields Quote) (joined Quote, agree bool) {
	agree = true
	if fields.Kind != last.Kind || fields.isRated() && !fields.sameTables(last) {
		agree = fields.Kind == q.Kind && (!fields.isRated() || fields.sameTables(q))
	}
	takeChanged(&q.ReconsiderMonths, last.ReconsiderMonths, fields.ReconsiderMonths, &agree)
	takeChanged(&q.ReconsiderOn, last.ReconsiderOn, fields.ReconsiderOn, &agree)
	if q.Kind != fields.Kind {
		return q, agree
	}
	takeChanged(&q.PostponeMonths, last.PostponeMonths, fields.PostponeMonths, &agree)
	takeChanged(&q.PostponeUntil, last.PostponeUntil, fields.PostponeUntil, &agree)
	takeChanged(&q.RatePercent, last.RatePercent, fields.RatePercent, &agree)
	capacity := orNone(q.Capacity)
	if takeChanged(&capacity, orNone(last.Capacity), orNone(fields.Capacity), &agree) {
		q.Capacity = fields.Capacity
	}
	q.Conditional = q.Conditional || fields.Conditional && !last.Conditional
	q.Conditions = joinChanged(q.Conditions, last.Conditions, fields.Conditions)
	q.Exclusions = joinChanged(q.Exclusions, last.Exclusions, fields.Exclusions)
	return q, agree
}

// isRated says whether either life has a rating.
func (q Quote) isRated() bool {
	return q.Rating.Rank() != 0 || q.Rating.Second != nil && q.Rating.Second.Rank() != 0
}

// sameTables compares two ratings apart from their classes.
func (q Quote) sameTables(other Quote) bool {
	return q.Rating.WithoutClasses().Equal(other.Rating.WithoutClasses())
}

// takeChanged takes a field that was changed. They disagree if the words gave a third value.
func takeChanged[T comparable](read *T, was, field T, agree *bool) (taken bool) {
	if field == was {
		return false
	}
	var unsaid T
	*agree = *agree && (*read == was || *read == field || *read == unsaid)
	*read = field
	return true
}

func orNone(amount *money.Dollars) money.Dollars {
	if amount == nil {
		return 0
	}
	return *amount
}

// joinChanged gives a list that was edited, with what the words newly add to it.
func joinChanged(read, was, field []string) []string {
	if sameItems(field, was) {
		return read
	}
	known := foldedItems(slices.Concat(was, field))
	added := slices.DeleteFunc(slices.Clone(read), func(item string) bool { return slices.Contains(known, typed.Folded(item)) })
	return slices.Concat(field, added)
}
