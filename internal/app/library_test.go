package app_test

import (
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func allVersionsOf(t *testing.T, d *testdesk.Desk) *library.AllVersions {
	versions, err := d.AllVersions(t.Context(), app.Operator("test"))
	require.NoError(t, err)
	return versions
}

// draftElm drafts Elm's treaty at one pay percentage throughout.
func draftElm(t *testing.T, d *testdesk.Desk, percent float64, effective civil.Date) library.Catalogue {
	treaty := *allVersionsOf(t, d).On(effective).TreatyByKey("elm")
	treaty.Pay = []library.PayRow{{Percent: &percent}}
	id, err := d.SaveDrafts(t.Context(), d.Akira, app.Edit{Entry: library.Entry{Key: "elm", Effective: effective, Item: &treaty}})
	require.NoError(t, err)
	return allVersionsOf(t, d).Among([]int64{id})
}

func TestAVersionFromDraftToEffect(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	open := d.Offered("Open")
	decided := d.Offered("Decided").Decided()
	today := open.View().Act.Today()
	was := decided.View()
	winner := func(c testdesk.Case) string { return *c.View().Placement().Reinsurer }

	drafts := draftElm(t, d, 300, today)
	assert.Equal(t, "Elm Sample Re", winner(open), "a draft prices nothing")
	repricings, err := d.Reprice(ctx, d.Maria, drafts)
	require.NoError(t, err)
	repricing := repricings[0].Reached
	require.Len(t, repricing.Changed, 2)
	assert.NotContains(t, repricing.Changed[0].After, "Elm")

	require.ErrorContains(t, d.ApproveDrafts(ctx, d.Akira, drafts.IDs(), drafts.Fingerprint()), "someone else must approve")
	var stale *app.Stale
	require.ErrorAs(t, d.ApproveDrafts(ctx, d.Maria, drafts.IDs(), "what it was before an edit"), &stale)
	require.NoError(t, d.ApproveDrafts(ctx, d.Maria, drafts.IDs(), drafts.Fingerprint()))
	assert.Equal(t, repricing.Changed[1].After[:30], repricing.Changed[0].After[:30])
	assert.NotEqual(t, "Elm Sample Re", winner(open))
	assert.Equal(t, was.Record, decided.View().Record, "a decision keeps its versions")
	require.ErrorContains(t, testdb.Try(t, d.URL, `UPDATE library_versions SET effective = '2001-01-01'`), "permanent")

	for _, c := range []struct {
		effective civil.Date
		winsAgain bool
	}{{today + 1, false}, {today - 1, false}, {today, true}} {
		drafts = draftElm(t, d, 90, c.effective)
		require.NoError(t, d.ApproveDrafts(ctx, d.Maria, drafts.IDs(), drafts.Fingerprint()))
		const rule = "the latest date up to the application stands, and on one date the later approval"
		assert.Equal(t, c.winsAgain, winner(open) == "Elm Sample Re", rule)
	}
}

func TestExportAndImportRoundTrip(t *testing.T) {
	d := testdesk.New(t)
	other := testdesk.Empty(t)
	drafts := draftElm(t, d, 90.5, civil.On(2026, 1, 1))
	require.NoError(t, d.ApproveDrafts(t.Context(), d.Maria, drafts.IDs(), drafts.Fingerprint()))
	files, err := d.ExportLibrary(t.Context(), d.Akira, false)
	require.NoError(t, err)
	folder := fstest.MapFS{}
	for _, file := range files {
		folder[file.Name] = &fstest.MapFile{Data: file.Data}
	}
	contents, err := libraryfile.Read(folder, libraryfile.Name)
	require.NoError(t, err)

	counts, err := d.ImportLibrary(t.Context(), d.Akira, contents, false)
	require.NoError(t, err)
	assert.Equal(t, app.Imported{Unchanged: len(testdesk.SampleLibrary(t).Entries) + 1}, counts)
	_, err = other.ImportLibrary(t.Context(), app.Operator("test"), contents, true)
	require.NoError(t, err)
	identities := func(d *testdesk.Desk) (all []library.Dated) {
		for _, v := range allVersionsOf(t, d).ByKind() {
			v.ID = 0
			all = append(all, v.Dated())
		}
		return all
	}
	assert.Equal(t, identities(d), identities(other))
	assert.Equal(t, allVersionsOf(t, d).Reinsurers, allVersionsOf(t, other).Reinsurers)
}

func TestNothingIsHalfImported(t *testing.T) {
	d := testdesk.Empty(t)
	contents := testdesk.SampleLibrary(t)
	contents.Entries = slices.DeleteFunc(contents.Entries, func(e library.Entry) bool { return e.Key == "reinsurance-female" })
	_, err := d.ImportLibrary(t.Context(), app.Operator("test"), contents, true)
	require.ErrorContains(t, err, `treaty[alder].rates[1].table: no table "reinsurance-female"`)
	assert.Empty(t, allVersionsOf(t, d).Catalogue)
	assert.Empty(t, allVersionsOf(t, d).Reinsurers)
}

func TestAGapIsShownAndIsAnErrorForALifeInIt(t *testing.T) {
	d := testdesk.New(t)
	today := civil.Of(d.Now())
	treaty := *allVersionsOf(t, d).On(today).TreatyByKey("elm")
	treaty.Pay = []library.PayRow{
		{IssueAges: library.Band{To: new(39)}, Percent: new(90.0)},
		{IssueAges: library.Band{From: 50}, Percent: new(90.0)},
	}
	_, err := d.SaveDrafts(t.Context(), d.Akira, app.Edit{Entry: library.Entry{Key: "elm", Effective: today, Item: &treaty}})
	require.NoError(t, err)
	drafts := allVersionsOf(t, d).Drafts()
	require.NoError(t, d.ApproveDrafts(t.Context(), d.Maria, drafts.IDs(), drafts.Fingerprint()))

	coverage := allVersionsOf(t, d).On(today).Coverage()[0]
	assert.Empty(t, slices.Concat(coverage.Own, coverage.Treaties[0]))
	require.Len(t, coverage.Treaties[3], 1)
	assert.Equal(t, "40 to 49", coverage.Treaties[3][0].Ages.String())
	unpriced := d.Offered("Sam Sample").View().Live.Origin.Unpriced[0]
	assert.Contains(t, unpriced.Reason, "no pay percentage for term-20, male nonsmoker, issue age 45, year 1")
}

func TestLikelySlipsAndLostOffersAreShownBeforeApproval(t *testing.T) {
	d := testdesk.New(t)
	today := d.Offered("Sam Sample").View().Act.Today()
	versions := allVersionsOf(t, d)
	for _, v := range versions.Catalogue {
		assert.Empty(t, versions.Cautions(v), v.Title())
	}
	slip := draftElm(t, d, 1.2, today)[0]
	assert.Equal(t, []string{"A pay percentage is 1.2%. If 120% is meant, write it as that."}, versions.Cautions(slip))
	table := *versions.On(today).Table("mortality-male-smoker")
	table.Unit = "per_thousand"
	assert.Contains(t, table.Cautions()[0], "Check the unit")

	short := *versions.On(today).Table("reinsurance-male")
	short.Rates.Select = short.Rates.Select[:10]
	repricings, err := d.Reprice(t.Context(), d.Maria, draftEntry(t, d, "reinsurance-male", today, &short))
	require.NoError(t, err)
	repricing := repricings[0].Reached
	assert.Equal(t, 1, repricing.Losing)
	assert.Contains(t, repricing.Changed[0].After, "Elm Sample Re cannot be priced")
}
