package library

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
)

// Catalogue is every version that is approved or in draft, by effective date and then in the order approved.
type Catalogue []*Version

func (c Catalogue) where(keep func(*Version) bool) Catalogue {
	return slices.DeleteFunc(slices.Clone(c), func(v *Version) bool { return !keep(v) })
}

// Drafts lists the versions that await approval, so that each depends only on earlier ones.
func (c Catalogue) Drafts() Catalogue {
	return c.where(func(v *Version) bool { return v.Status == Draft }).ByKind()
}

// Approved lists the versions that are permanent.
func (c Catalogue) Approved() Catalogue {
	return c.where(func(v *Version) bool { return v.Status == Approved })
}

// ByKind sorts by kind and key, keeping each item's versions in their order.
func (c Catalogue) ByKind() Catalogue {
	return slices.SortedStableFunc(slices.Values(c), func(a, b *Version) int {
		return cmp.Or(slices.Index(Kinds, a.Kind)-slices.Index(Kinds, b.Kind), cmp.Compare(a.Key, b.Key))
	})
}

// Of lists one item's versions.
func (c Catalogue) Of(kind Kind, key Key) Catalogue {
	return c.where(func(v *Version) bool { return v.Kind == kind && v.Key == key })
}

// Find is the version with an ID, or nil.
func (c Catalogue) Find(id int64) *Version {
	if i := slices.IndexFunc(c, func(v *Version) bool { return v.ID == id }); i >= 0 {
		return c[i]
	}
	return nil
}

// On is the library on a date, as it would be if some drafts were approved now.
func (c Catalogue) On(date civil.Date, drafts ...*Version) *Library {
	versions := append(c.Approved(), drafts...).where(func(v *Version) bool { return v.Effective <= date })
	slices.SortStableFunc(versions, func(a, b *Version) int { return cmp.Compare(a.Effective, b.Effective) })
	return On(date, versions)
}

// Replaced is the approved version that one takes over from on its effective date, or nil.
func (c Catalogue) Replaced(v *Version) *Version {
	var replaced *Version
	for _, other := range c.Of(v.Kind, v.Key).Approved() {
		if other.ID == v.ID || other.Effective > v.Effective {
			break
		}
		replaced = other
	}
	return replaced
}

// Current lists, for each item of a kind, the version in effect on a date, or else its latest.
func (c Catalogue) Current(kind Kind, date civil.Date) []*Version {
	return On(date, slices.Concat(c, c.On(date).versions)).Of(kind)
}

// Among keeps the versions with some IDs.
func (c Catalogue) Among(ids []int64) Catalogue {
	return c.where(func(v *Version) bool { return slices.Contains(ids, v.ID) })
}

// Fingerprint changes whenever any of the versions does.
func (c Catalogue) Fingerprint() string {
	var text []byte
	for _, v := range c {
		text = fmt.Appendln(text, v.ID, v.Hash, v.Effective, v.Status)
	}
	return checksum.SHA256(text)
}

// LastOfEachDate leaves out the versions that a later one of the same date replaces.
func (c Catalogue) LastOfEachDate() Catalogue {
	sorted := c.ByKind()
	var last Catalogue
	for i, v := range sorted {
		if next := i + 1; next == len(sorted) || byKindAndKey(v, sorted[next]) != 0 || v.Effective != sorted[next].Effective {
			last = append(last, v)
		}
	}
	return last
}

// IDs lists the versions' IDs.
func (c Catalogue) IDs() []int64 {
	ids := make([]int64, len(c))
	for i, v := range c {
		ids[i] = v.ID
	}
	return ids
}

// Dates lists the versions' effective dates, each once, in order.
func (c Catalogue) Dates() []civil.Date {
	dates := make([]civil.Date, len(c))
	for i, v := range c {
		dates[i] = v.Effective
	}
	slices.Sort(dates)
	return slices.Compact(dates)
}
