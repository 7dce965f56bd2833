package app_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func draftEntry(t *testing.T, d *testdesk.Desk, key library.Key, effective civil.Date, item library.Item) library.Catalogue {
	id, err := d.SaveDrafts(t.Context(), d.Akira, app.Edit{Entry: library.Entry{Key: key, Effective: effective, Item: item}})
	require.NoError(t, err)
	return allVersionsOf(t, d).Among([]int64{id})
}

func approveDrafts(t *testing.T, d *testdesk.Desk, drafts library.Catalogue) {
	require.NoError(t, d.ApproveDrafts(t.Context(), d.Maria, drafts.IDs(), drafts.Fingerprint()))
}

func TestDraftsArePricedOnTheWholeLibraryAsOfTheirDate(t *testing.T) {
	d := testdesk.New(t)
	d.Offered("Sam Sample")
	today := civil.Of(d.Now())
	next := today.AddDays(30)
	lib := allVersionsOf(t, d).On(today)
	dear := *lib.Table("reinsurance-male")
	dear.Name = "Elm male"
	dear.Rates = lib.Table("mortality-male-smoker").Rates
	dear.Unit = lib.Table("mortality-male-smoker").Unit
	approveDrafts(t, d, draftEntry(t, d, "elm-male", next, &dear))
	treaty := *lib.TreatyByKey("elm")
	treaty.Rates = []library.TreatyRates{{Table: "elm-male"}}
	drafts := draftEntry(t, d, "elm", next, &treaty)

	repricings, err := d.Reprice(t.Context(), d.Maria, drafts)
	require.NoError(t, err)
	effect := repricings[0].Examples
	assert.Zero(t, repricings[0].Reached.Cases, "the case is dated before the draft")
	assert.Zero(t, effect.Losing, "the table that starts on the same date is found")
	require.Len(t, effect.Changed, 1)
	assert.NotContains(t, effect.Changed[0].After, "Elm")

	// A draft from today is also tried on its own date, before the dearer table starts.
	both := append(draftElm(t, d, 50, today), drafts...)
	repricings, err = d.Reprice(t.Context(), d.Maria, both)
	require.NoError(t, err)
	require.Len(t, repricings, 2)
	require.Len(t, repricings[0].Reached.ProfitOnly, 1)
	assert.Contains(t, repricings[0].Reached.ProfitOnly[0].After, "to Elm")
	assert.Positive(t, repricings[0].Reached.ProfitChange)
	assert.Equal(t, effect, repricings[1].Examples)

	stopped, stop := context.WithCancel(t.Context())
	stop()
	_, err = d.Reprice(stopped, d.Maria, both)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestDraftsAndCasesAgreeOnAClosing(t *testing.T) {
	d := testdesk.New(t)
	open := d.Offered("Sam Sample")
	applied := open.View().AppliedOn
	treaty := *allVersionsOf(t, d).On(applied).TreatyByKey("elm")
	treaty.Closes = applied - 10
	for _, c := range []struct {
		effective civil.Date
		reached   int
	}{{applied + 5, 0}, {applied - 9, 1}} {
		// A form refuses the first, but a file that an earlier release exported may hold it.
		contents := &libraryfile.Contents{Entries: []library.Entry{{Key: "elm", Effective: c.effective, Item: &treaty}}}
		counts, err := d.ImportLibrary(t.Context(), d.Akira, contents, false)
		require.NoError(t, err)
		versions := allVersionsOf(t, d)
		assert.Len(t, counts.Warnings, 1-c.reached, "only the closing that comes too late is warned of")
		repricings, err := d.Reprice(t.Context(), d.Maria, versions.Drafts())
		require.NoError(t, err)
		assert.Equal(t, c.reached, repricings[0].Reached.Losing)
		approveDrafts(t, d, versions.Drafts())
		assert.Len(t, open.View().Live.Origin.Unpriced, c.reached)
	}
}

func TestAnImportWarnsOfATableThatNothingUses(t *testing.T) {
	d := testdesk.New(t)
	today := civil.Of(d.Now())
	table := *allVersionsOf(t, d).On(today).Table("reinsurance-male")
	table.Name = "Next year's rates"
	contents := &libraryfile.Contents{Entries: []library.Entry{
		{Key: "reinsurance-male", Effective: today, Item: &table},
		{Key: "reinsurance-mael", Effective: today, Item: &table},
	}}
	counts, err := d.ImportLibrary(t.Context(), app.Operator("test"), contents, true)
	require.NoError(t, err)
	require.Len(t, counts.Warnings, 1)
	assert.Contains(t, counts.Warnings[0], "No open product or treaty uses")
}
