package library

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
)

// OnOrEarliest is the library in effect on a date, with the earliest version of each item that had none by then.
func (c Catalogue) OnOrEarliest(date civil.Date) *Library {
	earliestLast := slices.Clone(c.Approved())
	slices.SortStableFunc(earliestLast, func(a, b *Version) int { return cmp.Compare(b.Effective, a.Effective) })
	return On(date, slices.Concat(earliestLast, c.On(date).versions))
}

// TreatyOnOrEarliest is the key of the reinsurer's treaty that covered a product on a date, or else of the first that did so later.
// It is empty if none ever has.
func (c Catalogue) TreatyOnOrEarliest(reinsurer, product Key, date civil.Date) Key {
	later := slices.DeleteFunc(c.Dates(), func(other civil.Date) bool { return other <= date })
	for _, day := range slices.Insert(later, 0, date) {
		if treaty := c.On(day).TreatyVersion(reinsurer, product); treaty != nil {
			return treaty.Key
		}
	}
	return ""
}
