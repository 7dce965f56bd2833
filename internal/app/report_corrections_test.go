package app_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func closeMarch(t *testing.T, d *testdesk.Desk) {
	d.Reach(time.Date(2026, time.April, 6, 12, 0, 0, 0, time.UTC))
	require.NoError(t, d.CloseMonth(t.Context(), d.Maria, march.First))
}

// columnsOf gives some columns of each row of a table.
func columnsOf(t *testing.T, table *render.Table, columns ...string) (rows []string) {
	for _, row := range table.Rows {
		var cells []string
		for _, column := range columns {
			require.Contains(t, table.Columns, column)
			cells = append(cells, row[slices.Index(table.Columns, column)].String())
		}
		rows = append(rows, strings.Join(cells, " | "))
	}
	return rows
}

func named(t *testing.T, tables []*render.Table, name string) *render.Table {
	i := slices.IndexFunc(tables, func(table *render.Table) bool { return table.Name == name })
	require.GreaterOrEqual(t, i, 0, name)
	return tables[i]
}

func bordereauOf(t *testing.T, d *testdesk.Desk, p monthly.Period, reinsurer library.Key, columns ...string) []string {
	bordereau, err := d.Bordereau(t.Context(), d.Maria, p, reinsurer)
	require.NoError(t, err)
	return columnsOf(t, bordereau.Tables()[0], columns...)
}

// scoreOf gives some columns of one reinsurer's row of the scorecard.
func scoreOf(t *testing.T, d *testdesk.Desk, p monthly.Period, name string, columns ...string) string {
	card := named(t, reportOf(t, d, p).Document.Tables(), "Scorecard")
	i := slices.IndexFunc(card.Rows, func(row []render.Cell) bool { return strings.HasPrefix(row[0].Text, name) })
	require.GreaterOrEqual(t, i, 0, name)
	return columnsOf(t, card, columns...)[i]
}

func splitCase(d *testdesk.Desk) testdesk.Case {
	return d.Open(testdesk.Application("Sam Sample", 6_000_000)).Reply("alder", "T4, up to $3M").Reply("elm", "T4, up to $3M")
}

func giveReference(t *testing.T, c testdesk.Case, reinsurer library.Key, reference string) {
	file := c.View()
	details := file.IssueDetailsSoFar()
	for i, cession := range file.Decision().Cessions {
		if cession.Reinsurer == reinsurer {
			details.References[i] = reference
		}
	}
	require.NoError(t, c.PutInForce(t.Context(), c.Uma, c.At(), len(file.Decisions), details))
}

func TestALaterReferenceReachesOnlyItsReinsurersOpenBordereau(t *testing.T) {
	d := testdesk.New(t)
	c := splitCase(d).InForce()
	closeMarch(t, d)
	exposure := tableOf(t, reportOf(t, d, april), "Exposure by reinsurer")
	giveReference(t, c, "elm", "E-77")
	giveReference(t, c, "elm", "E-77")

	assert.Equal(t, []string{"New | "}, bordereauOf(t, d, march, "elm", "Line", "Your reference"))
	assert.Equal(t, []string{"Reversal: to correct | ", "Corrected | E-77"}, bordereauOf(t, d, april, "elm", "Line", "Your reference"))
	assert.Empty(t, bordereauOf(t, d, april, "alder", "Line"))
	r := reportOf(t, d, april)
	assert.Equal(t, "All | 2 | $0 | $0.00 | $0.00 | $0.00 | $0.00", tableOf(t, r, "Bordereau totals")[1])
	assert.Equal(t, exposure, tableOf(t, r, "Exposure by reinsurer"))
	assert.Contains(t, tableOf(t, r, "Summary"), "Policies placed | 0 | 1 | 1")
	assert.Contains(t, tableOf(t, r, "Placement"), "Elm Sample Re | 0 | 0 | – | 1 | 0 | 100.0%")

	require.NoError(t, d.CloseCase(t.Context(), d.Uma, c.At(), desk.NotTaken, 0, ""))
	assert.Equal(t, "Reversal: not taken | E-77", bordereauOf(t, d, april, "elm", "Line", "Your reference")[2])
	assert.Equal(t, []string{"Reversal: not taken"}, bordereauOf(t, d, april, "alder", "Line"))
}

func TestACorrectedLifeReachesTheOpenBordereau(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	renamed := d.Offered("Sam Sampel").InForce()
	sibling := d.Offered("Sam Sampel")
	merged := d.Offered("Kit Exampel").InForce()
	survivor := d.Offered("Kit Example")
	claimed := d.Offered("Lee Specimen").InForce()
	erased := d.Offered("Max Mockup").InForce()
	require.Equal(t, renamed.View().Life.ID, sibling.View().Life.ID)
	closeMarch(t, d)

	require.NoError(t, sibling.Amend(func(life *desk.Life, _ *desk.Terms) { life.Name = "Sam Sample" }))
	require.NoError(t, d.MergeLives(ctx, d.Uma, survivor.View().Life.ID, merged.View().Life.ID))
	require.NoError(t, d.CloseCase(ctx, d.Uma, claimed.At(), desk.Claimed, 0, ""))
	require.NoError(t, claimed.Amend(func(life *desk.Life, _ *desk.Terms) { life.Birth++ }))
	erased.EraseInForce(erased.View().Life.ID)
	require.NoError(t, d.Reassign(ctx, d.Maria, erased.At(), d.Ulrich.ID))

	assert.Equal(t, []string{
		"Reversal: to correct | Sam Sampel | 10 Jan 1981", "Corrected | Sam Sample | 10 Jan 1981",
		"Reversal: to correct | Kit Exampel | 10 Jan 1981", "Corrected | Kit Example | 10 Jan 1981",
		"Reversal: to correct | Lee Specimen | 10 Jan 1981", "Corrected | Lee Specimen | 11 Jan 1981",
	}, bordereauOf(t, d, april, "elm", "Line", "Life", "Date of birth"))
	assert.Equal(t, "Sam Sampel", bordereauOf(t, d, march, "elm", "Life")[0])
	assert.Equal(t, "3", scoreOf(t, d, april, "Elm", "In force"), "correcting a claim does not put it back in force")
}

func TestACorrectionThatWasNeverBookedGoesOutWithTheNextChange(t *testing.T) {
	d := testdesk.New(t)
	c := d.Offered("Sam Sample").InForce()
	testdb.Exec(t, d.URL, `UPDATE activity SET identity = jsonb_set(identity, '{name}', '"Sam Sampel"') WHERE identity IS NOT NULL`)
	for range 2 {
		require.NoError(t, d.AddNote(t.Context(), d.Uma, c.At(), "A note"))
	}
	want := []string{"New | Sam Sampel", "Reversal: to correct | Sam Sampel", "Corrected | Sam Sample"}
	assert.Equal(t, want, bordereauOf(t, d, march, "elm", "Line", "Life"))
}

func TestTheScorecardCountsWhatIsInForce(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	reversed := d.Offered("Ann Sample").InForce()
	later := d.Offered("Bob Sample").InForce()
	lapsed := d.Offered("Cat Sample").InForce()
	corrected := d.Offered("Dan Sample").InForce()
	require.NoError(t, d.CloseCase(ctx, d.Uma, reversed.At(), desk.NotTaken, 0, ""))
	giveReference(t, corrected, "elm", "E-1")
	closeMarch(t, d)
	require.NoError(t, d.CloseCase(ctx, d.Uma, later.At(), desk.NotTaken, 0, ""))
	require.NoError(t, d.CloseCase(ctx, d.Uma, lapsed.At(), desk.Lapsed, 0, ""))

	assert.Equal(t, "3", scoreOf(t, d, march, "Elm", "In force"))
	assert.Equal(t, "1", scoreOf(t, d, april, "Elm", "In force"))
	assert.Equal(t, "1", scoreOf(t, d, april.Within(12), "Elm", "In force"))
}

func TestTheLogOfAReinsurerHasItsPlacementsAndDownloads(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	split := splitCase(d).InForce()
	giveReference(t, split, "elm", "E-77")
	require.NoError(t, d.AddNote(ctx, d.Uma, split.At(), "A note"))
	require.NoError(t, d.NoteDownload(ctx, d.Uma, "the record of decision 1", split.Ref))
	require.NoError(t, d.CloseCase(ctx, d.Uma, split.At(), desk.Lapsed, 0, ""))
	moved := d.Offered("Kit Example").Decided().Reply("elm", "decline").InForce()
	require.Equal(t, library.Key("alder"), moved.View().Decision().Cessions[0].Reinsurer)
	require.NoError(t, d.NoteBordereauDownload(ctx, d.Maria, march, "elm"))
	require.NoError(t, d.NoteDownload(ctx, d.Maria, "the bordereau of Q1 2026 for alder", "")) // as v1.0.0 stored it
	require.NoError(t, d.NoteDownload(ctx, d.Maria, "the bordereau of Q1 2026 for alder-2", ""))

	kinds := func(reinsurer string, ref desk.Ref) (all []string) {
		events, total, err := d.AuditLog(ctx, d.Audrey, app.LogFilter{Reinsurer: reinsurer})
		require.NoError(t, err)
		require.Len(t, events, total)
		for _, e := range slices.Backward(events) {
			subject, _, _ := strings.Cut(string(e.Kind), ".")
			ofPlacing := e.Kind != "case.shopped" && slices.Contains([]string{"case", "policy", "decision", "file"}, subject)
			if e.Case == string(ref) && ofPlacing {
				all = append(all, string(e.Kind))
			}
		}
		return all
	}
	for _, reinsurer := range []string{"alder", "elm"} {
		want := []string{"case.decided", "case.accepted", "case.in_force", "policy.corrected", "file.downloaded", "policy.ended"}
		assert.Equal(t, want, kinds(reinsurer, split.Ref), reinsurer)
		assert.Equal(t, []string{"file.downloaded"}, kinds(reinsurer, ""), "its own bordereau alone")
	}
	assert.Equal(t, []string{"case.decided", "decision.lapsed"}, kinds("elm", moved.Ref))
	assert.Equal(t, []string{"case.decided", "case.accepted", "case.in_force"}, kinds("alder", moved.Ref))
	assert.Empty(t, slices.Concat(kinds("cedar", split.Ref), kinds("cedar", moved.Ref), kinds("cedar", "")))
}

func TestABackTestsListsAddToItsTotals(t *testing.T) {
	d := testdesk.New(t)
	today := d.Offered("Ann Sample").Decided().View().Act.Today()
	d.Open(testdesk.Application("Bob Sample", 2_000_000)).Reply("alder", "T4")
	d.Open(testdesk.Application("Cat Sample", 2_000_000))
	tables := func(test audit.BackTest) []*render.Table {
		test.From, test.To = today, today
		runs, err := d.BackTest(t.Context(), d.Akira, test)
		require.NoError(t, err)
		return audit.BackTestDocument(runs).Tables()
	}
	all := tables(audit.BackTest{Without: []library.Key{"elm"}})
	changed := named(t, all, "Changed").Rows
	unchanged := named(t, all, "Unchanged").Rows
	require.Equal(t, []int{1, 1, 1}, []int{len(changed), len(unchanged), len(named(t, all, "Not priced").Rows)})
	profit := named(t, all, "Summary").Rows[2]
	sums := named(t, all, "Adding up").Total
	assert.InDelta(t, profit[1].Number, changed[0][2].Number+unchanged[0][2].Number, 1e-6)
	assert.InDelta(t, profit[2].Number, changed[0][4].Number+unchanged[0][4].Number, 1e-6)
	assert.Equal(t, []string{"2", profit[1].String(), profit[2].String()}, []string{sums[1].String(), sums[2].String(), sums[3].String()})

	was := d.Offered("Dan Sample").View().Live.Worksheet.Rules.Goals[0].String()
	asked := placement.Goal{Margin: new(0.9)}
	assert.Equal(t, []string{was + " | " + was + " | 2"}, lines(named(t, all, "Goals")))
	assert.Equal(t, []string{was + " | " + asked.String() + " | 3"}, lines(named(t, tables(audit.BackTest{Goal: asked}), "Goals")))
}

func TestABackTestPricesADraftOnTheTablesOfItsOwnDate(t *testing.T) {
	d, ctx := testdesk.New(t), t.Context()
	today := d.Offered("Ann Sample").Decided().View().Act.Today()
	lib := allVersionsOf(t, d).On(today)
	treaty := *lib.TreatyByKey("elm")
	treaty.Rates = slices.Clone(treaty.Rates)
	for i, row := range treaty.Rates {
		table := *lib.Table(row.Table)
		table.Name = fmt.Sprint("Next month's rates ", i)
		id, err := d.SaveDrafts(ctx, d.Akira, app.Edit{Entry: library.Entry{Effective: today + 30, Item: &table}})
		require.NoError(t, err)
		treaty.Rates[i].Table = allVersionsOf(t, d).Drafts().Find(id).Key
	}
	tables := allVersionsOf(t, d).Drafts()
	require.NoError(t, d.ApproveDrafts(ctx, d.Maria, tables.IDs(), tables.Fingerprint()))
	id, err := d.SaveDrafts(ctx, d.Akira, app.Edit{Entry: library.Entry{Key: "elm", Effective: today + 30, Item: &treaty}})
	require.NoError(t, err)

	runs, err := d.BackTest(ctx, d.Akira, audit.BackTest{From: today, To: today, Draft: id})
	require.NoError(t, err)
	require.Empty(t, runs[0].Fault)
	assert.Equal(t, runs[0].Before.Terms(), runs[0].After.Terms())
	assert.InDelta(t, runs[0].Before.PVProfit, runs[0].After.PVProfit, 0, "the rates are the same")
}
