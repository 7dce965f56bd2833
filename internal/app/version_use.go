package app

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/library"
)

// NeedsOtherApprover says whether a person is barred from approving a draft, having worked on it.
func NeedsOtherApprover(settings company.Settings, draft *library.Version, personID int64) bool {
	return settings.LibraryApproval && slices.Contains(draft.AuthorIDs, personID)
}

// DatesToTry gives the dates on which drafts are searched for gaps, and how many of their earliest dates are passed over.
func DatesToTry(drafts library.Catalogue, today civil.Date) (dates []civil.Date, passed int) {
	dates = drafts.Dates()
	passed = max(0, len(dates)-RepricedDates)
	dates = dates[passed:]
	if today > dates[len(dates)-1] {
		dates = append(dates, today)
	}
	return dates, passed
}

// LibraryUsing is the library in which a version would be used: on its own date or today, with drafts only for a draft.
func LibraryUsing(versions *library.AllVersions, v *library.Version, today civil.Date) *library.Library {
	var drafts library.Catalogue
	if v.Status == library.Draft {
		drafts = versions.Drafts()
	}
	lib := versions.On(max(today, v.Effective), drafts...)
	if current := lib.Find(v.Kind, v.Key); current == nil || current.ID != v.ID || v.ClosedBy(lib.Date) {
		lib = versions.On(v.Effective, drafts...)
	}
	return lib.With(v)
}

// VersionStatus is where a version stands on a day.
type VersionStatus int

// The statuses.
const (
	VersionInEffect VersionStatus = iota
	VersionInDraft
	VersionScheduled
	VersionReplaced
	VersionClosed
)

// StatusOfVersion gives a version's, among all of them.
func StatusOfVersion(versions *library.AllVersions, v *library.Version, today civil.Date) VersionStatus {
	if v.Status == library.Draft {
		return VersionInDraft
	}
	current := versions.Of(v.Kind, v.Key).On(max(today, v.Effective)).Find(v.Kind, v.Key)
	switch {
	case current.ID != v.ID:
		return VersionReplaced
	case v.Effective > today:
		return VersionScheduled
	case v.ClosedBy(today):
		return VersionClosed
	}
	return VersionInEffect
}

// VersionsByUse parts the items of a kind into those that price new cases or soon will, and those left only for old ones.
func VersionsByUse(versions *library.AllVersions, kind library.Kind, today civil.Date) (used, retired []*library.Version) {
	users := slices.Concat(versions.Current(library.KindProduct, today), versions.Current(library.KindTreaty, today))
	for _, v := range versions.Current(kind, today) {
		if v.ClosedBy(today) || kind == library.KindTable && isOnlyForClosed(v, users, today) {
			retired = append(retired, v)
		} else {
			used = append(used, v)
		}
	}
	return used, retired
}

// isOnlyForClosed says whether a table is named by a closed product or treaty, and by no open one.
func isOnlyForClosed(table *library.Version, users []*library.Version, today civil.Date) bool {
	named := false
	for _, user := range users {
		if !library.Uses(user.Item, table.Kind, table.Key) {
			continue
		}
		if !user.ClosedBy(today) {
			return false
		}
		named = true
	}
	return named
}
