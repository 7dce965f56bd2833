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
