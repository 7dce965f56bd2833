package server

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/web/templates"
)

func showLibrary(r *request, versions *library.AllVersions) error {
	today := r.page.Today()
	rules := slices.Concat(versions.Current(library.KindRetention, today), versions.Current(library.KindPlacementRules, today))
	page := templates.LibraryPage{
		HasVersions:   len(versions.Catalogue) > 0,
		HasApproved:   len(versions.Approved()) > 0,
		HasReinsurers: len(versions.Reinsurers) > 0,
		Drafts:        len(versions.Drafts()),
		SetUp:         librarySetUp(versions, today),
		Products:      librarySection(versions, library.KindProduct, today),
		Treaties:      librarySection(versions, library.KindTreaty, today),
		Tables:        librarySection(versions, library.KindTable, today),
		Pools:         librarySection(versions, library.KindPool, today),
		Rules:         versionRows(versions, rules, today),
		Impairments:   versionRows(versions, versions.Current(library.KindImpairments, today), today),
	}
	lib := versions.On(today)
	if lib.Find(library.KindImpairments, library.SoleKey) == nil {
		page.ShippedImpairments = lib.Impairments()
	}
	for _, v := range lib.Open(library.KindTreaty) {
		if lib.TreatyByKey(v.Key).AutomaticLimit > 0 {
			page.Pools.AutomaticTreaties = append(page.Pools.AutomaticTreaties, v)
		}
	}
	for _, reinsurer := range versions.Reinsurers {
		if !slices.ContainsFunc(versions.Catalogue, func(v *library.Version) bool { return v.Reinsurer() == reinsurer.Key }) {
			page.Treaties.WithoutTreaty = append(page.Treaties.WithoutTreaty, reinsurer)
		}
	}
	groupByReinsurer(page.Treaties.Used)
	return r.draw(page.Draw)
}

// groupByReinsurer puts each reinsurer's first treaty before its others.
func groupByReinsurer(rows []templates.VersionRow) {
	slices.SortStableFunc(rows, func(a, b templates.VersionRow) int {
		return cmp.Or(cmp.Compare(a.Reinsurer(), b.Reinsurer()), cmp.Compare(a.Name, b.Name))
	})
}

// kindsNeeded are those without which no case can be priced.
var kindsNeeded = []library.Kind{
	library.KindTable, library.KindProduct, library.KindTreaty, library.KindRetention, library.KindPlacementRules,
}

// librarySetUp is nil once an item of each kind that is needed is in effect.
func librarySetUp(versions *library.AllVersions, today civil.Date) *templates.LibrarySetUp {
	lib := versions.On(today)
	if !slices.ContainsFunc(kindsNeeded, func(kind library.Kind) bool { return len(lib.Of(kind)) == 0 }) {
		return nil
	}
	setUp := &templates.LibrarySetUp{Has: map[library.Kind]bool{}}
	for _, kind := range kindsNeeded {
		setUp.Has[kind] = len(versions.Current(kind, today)) > 0
	}
	if len(versions.Reinsurers) > 0 {
		setUp.FirstReinsurer = versions.Reinsurers[0].Key
	}
	return setUp
}

func librarySection(versions *library.AllVersions, kind library.Kind, today civil.Date) templates.LibrarySection {
	used, retired := app.VersionsByUse(versions, kind, today)
	return templates.LibrarySection{Used: versionRows(versions, used, today), Retired: versionRows(versions, retired, today)}
}

var versionBadges = map[app.VersionStatus]templates.Badge{
	app.VersionInEffect:  {Tone: templates.Good, Text: "In effect"},
	app.VersionInDraft:   {Tone: templates.Warn, Text: "Draft"},
	app.VersionScheduled: {Tone: templates.Good, Text: "Scheduled"},
	app.VersionReplaced:  {Tone: templates.Plain, Text: "Replaced"},
	app.VersionClosed:    {Tone: templates.Plain, Text: "Closed"},
}

func versionRows(versions *library.AllVersions, listed []*library.Version, today civil.Date) []templates.VersionRow {
	var rows []templates.VersionRow
	for _, v := range listed {
		row := templates.VersionRow{Version: v, Badge: versionBadges[app.StatusOfVersion(versions, v, today)]}
		for _, other := range versions.Of(v.Kind, v.Key) {
			if other.ID != v.ID && (other.Status == library.Draft || other.Effective > today) {
				row.Pending = append(row.Pending, other)
			}
		}
		rows = append(rows, row)
	}
	return rows
}
