package app_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// statementDesk has three policies with Elm, and one with Alder, all dated 2 March 2026.
type statementDesk struct {
	*testdesk.Desk
	t                  *testing.T
	kit, lee, max, ada testdesk.Case
}

func newStatementDesk(t *testing.T) statementDesk {
	d := statementDesk{Desk: testdesk.New(t), t: t}
	d.kit = d.Offered("Kit Example").InForce()
	d.lee = d.Offered("Lee Example").InForce()
	d.max = d.Offered("Max Example").InForce()
	d.ada = d.Open(testdesk.Application("Ada Rival", 2_000_000))
	d.ada.Reply("alder", "T4").Reply("cedar", "Decline").Reply("elm", "Decline").InForce()
	return d
}

// reach moves to the 10th of a month of 2027, and raises what is due.
func (d statementDesk) reach(month time.Month) monthly.Period {
	d.Reach(time.Date(2027, month, 10, 12, 0, 0, 0, time.UTC))
	require.NoError(d.t, d.RaiseRenewals(d.t.Context()))
	return monthly.Month(civil.MonthOf(2027, month))
}

func (d statementDesk) statement(p monthly.Period, reinsurer library.Key) *monthly.Statement {
	statement, err := d.Statement(d.t.Context(), d.Anita, p, reinsurer, app.Window{})
	require.NoError(d.t, err)
	return statement
}

func (d statementDesk) file(p monthly.Period, format string) []byte {
	file, err := d.StatementFile(d.t.Context(), d.Anita, p, "elm", format)
	require.NoError(d.t, err)
	return file
}

func (d statementDesk) hashes(p monthly.Period) (hashes []string) {
	for _, format := range []string{"pdf", "xlsx", "csv"} {
		hashes = append(hashes, checksum.SHA256(d.file(p, format)))
	}
	for _, format := range []string{"xlsx", "csv"} {
		file, err := d.CessionListFile(d.t.Context(), d.Anita, p, "", format)
		require.NoError(d.t, err)
		hashes = append(hashes, checksum.SHA256(file))
	}
	return hashes
}

func (d statementDesk) cessions(p monthly.Period, reinsurer library.Key) []monthly.ListedCession {
	list, err := d.CessionList(d.t.Context(), d.Anita, p, reinsurer, app.Window{})
	require.NoError(d.t, err)
	return list.Cessions
}

// requireRolling checks each month's exhibit against the month before, its own lines, and the list of cessions in force.
func (d statementDesk) requireRolling(last civil.Month) {
	for _, reinsurer := range []library.Key{"alder", "elm"} {
		var closed inforce.Movement
		for p := march; p.First <= last; p = p.Next() {
			s := d.statement(p, reinsurer)
			require.Equal(d.t, closed, s.Opening, p)
			for _, movement := range s.Movements() {
				closed = closed.Plus(movement.Movement)
			}
			require.Equal(d.t, closed, s.Closing(), p)
			var listed inforce.Movement
			for _, cession := range d.cessions(p, reinsurer) {
				listed = listed.Plus(inforce.Movement{Count: 1, AtRisk: cession.Basis.AtRisk, Ceded: cession.Basis.Ceded})
			}
			require.Equal(d.t, closed, listed, p)
			var amounts inforce.Amounts
			for _, line := range s.Lines {
				amounts = amounts.Plus(line.Amounts)
			}
			require.Equal(d.t, amounts, s.Total().Amounts, p)
		}
	}
}

func (d statementDesk) renameEverything() {
	t, ctx := d.t, d.t.Context()
	settings := d.kit.View().Act.Settings
	settings.Company = "Renamed Life"
	require.NoError(t, d.SaveSettings(ctx, d.Adam, settings))
	elm := *library.FindReinsurer(allVersionsOf(t, d.Desk).Reinsurers, "elm")
	seen := elm.Fingerprint()
	elm.Name = "Renamed Re"
	_, err := d.SaveReinsurer(ctx, d.Akira, elm, seen)
	require.NoError(t, err)
	require.NoError(t, d.kit.Amend(func(life *desk.Life, _ *desk.Terms) { life.Name = "Kit Renamed" }))

	versions := allVersionsOf(t, d.Desk)
	treaty := *versions.On(civil.Of(d.Now())).TreatyByKey("elm")
	treaty.InForce = library.InForceClauses{AppliesToInForce: true, DaysToPay: 45}
	entry := library.Entry{Key: "elm", Effective: civil.On(2027, time.March, 20), Item: &treaty}
	id, err := d.SaveDrafts(ctx, d.Akira, app.Edit{Entry: entry, Seen: versions.Of(library.KindTreaty, "elm").Fingerprint()})
	require.NoError(t, err)
	draft := allVersionsOf(t, d.Desk).Among([]int64{id})
	require.NoError(t, d.ApproveDrafts(ctx, d.Maria, draft.IDs(), draft.Fingerprint()))
}

func reversalOf(event int) inforce.Event {
	return inforce.Event{Kind: inforce.Reversal, Details: inforce.Details{Reverses: event}, Private: inforce.Private{Note: "A mistake"}}
}

func TestStatementsRollAndAClosedMonthsNeverMove(t *testing.T) {
	d := newStatementDesk(t)
	renewalMonth := d.reach(time.March)
	lateMonth := d.reach(time.April)
	require.NoError(t, d.CloseMonth(t.Context(), d.Maria, march.First))
	require.NoError(t, d.CloseMonth(t.Context(), d.Maria, renewalMonth.First))
	frozen := d.hashes(renewalMonth)
	renewal := d.kit.Policy().Lines[1]
	owed := fmt.Sprintf("$%d,%06.2f", 3*renewal.NetCents()/100_000, float64(3*renewal.NetCents()%100_000)/100)
	assert.Equal(t, "Sample Life owes Elm Sample Re "+owed+", due by 30 Apr 2027", d.statement(renewalMonth, "elm").Verdict())
	assert.Equal(t, "Elm Sample Re | 3 | 0 | "+owed+" | $0.00 | "+owed+" | 3 | $5,400,000",
		tableOf(t, reportOf(t, d.Desk, renewalMonth), "Statement totals")[1])

	d.renameEverything()
	better := inforce.CessionRating{CessionKey: renewal.CessionKey, Rating: pricing.Rating{Percent: 150, Class: renewal.Basis.Rating.Class}}
	first := civil.On(2027, time.April, 1)
	rerating := inforce.Details{Ratings: []inforce.CessionRating{better}}
	require.NoError(t, d.kit.Enter(inforce.Event{Kind: inforce.Rerating, On: first, Details: rerating}))
	require.NoError(t, d.lee.Enter(inforce.Event{Kind: inforce.Lapse, On: civil.On(2027, time.February, 1)}))
	require.NoError(t, d.max.Enter(inforce.Event{Kind: inforce.Death, On: first}))
	require.NoError(t, d.ada.Enter(inforce.Event{Kind: inforce.Reduction, On: first, Details: inforce.Details{Face: 1_000_000}}))
	late := d.statement(lateMonth, "elm")
	assert.Regexp(t, `^Renamed Re owes Renamed Life \$1,8.*, due by 14 Jun 2027$`, late.Verdict())
	assert.Equal(t, []string{
		"Opening, 1 Apr 2027 | 3 | $5,400,000 | $5,400,000",
		"Lapse | -1 | -$1,800,000 | -$1,800,000",
		"Death | -1 | -$1,800,000 | -$1,800,000",
		"Closing, 10 Apr 2027 | 1 | $1,800,000 | $1,800,000",
	}, lines(late.ExhibitTable()))
	printed := strings.Join(strings.Fields(testkit.Poppler(t, d.file(lateMonth, "pdf"), "pdftotext", "{}", "-")), " ")
	for _, text := range []string{printed, string(d.file(lateMonth, "csv"))} {
		assert.Contains(t, text, late.Verdict())
		assert.Contains(t, text, "Takes back in full the renewal of 2 Mar 2027, because of the lapse recorded since.")
		assert.Contains(t, text, "The unearned share is 29 of 365 days.")
		assert.NotRegexp(t, "Alder|Rival", text)
	}

	mended := d.reach(time.May)
	require.NoError(t, d.kit.Enter(reversalOf(1)))
	require.NoError(t, d.lee.Enter(reversalOf(1)))
	assert.Contains(t, lines(d.statement(mended, "elm").ExhibitTable()), "Lapse reversed | 1 | $1,800,000 | $1,800,000")
	assert.EqualValues(t, 150, d.cessions(lateMonth, "elm")[0].Basis.Rating.Percent)
	assert.EqualValues(t, 200, d.cessions(mended, "elm")[0].Basis.Rating.Percent, "the change of rating was reversed")
	assert.Equal(t, "Kit Renamed", d.cessions(mended, "elm")[0].Identity.Name)
	assert.Equal(t, "Nothing is due", d.statement(mended, "alder").Verdict())
	assert.True(t, d.statement(mended, "alder").HasBusiness())

	quarter := d.statement(lateMonth.Within(3), "elm")
	assert.Equal(t, late.Total().Plus(d.statement(mended, "elm").Total().Amounts), quarter.Total().Amounts)
	assert.Zero(t, quarter.DueOn)
	assert.Equal(t, frozen, d.hashes(renewalMonth))
	d.requireRolling(mended.First)
	requireSound(t, d.Desk)
}

func TestAStatementListsUnpricedAndErasedLines(t *testing.T) {
	d := statementDesk{Desk: testdesk.New(t), t: t}
	c := d.Offered("Kit Example").InForce()
	nameTreaty := func(key string) {
		d.AsIfUpgraded(fmt.Sprintf(`UPDATE policy_terms SET terms = jsonb_set(terms, '{cessions,0,treaty}', '%q')`, key))
	}
	nameTreaty("lost")
	month := d.reach(time.March)
	s := d.statement(month, "elm")
	assert.Contains(t, s.Verdict(), "on the lines that could be priced")
	assert.Contains(t, s.Incomplete(), "The total is incomplete: 2 lines could not be priced")
	csv := string(d.file(month, "csv"))
	assert.Contains(t, csv, s.Incomplete())
	assert.Regexp(t, `Renewals,Renewal,.*,–,Not priced,.*Not priced: the library has no treaty`, csv)
	gaps, err := d.BillingGaps(t.Context(), d.Maria, month)
	require.NoError(t, err)
	assert.Equal(t, monthly.BillingGaps{Unpriced: 1}, gaps)

	nameTreaty("elm")
	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Lapse, On: civil.Of(d.Now())}))
	assert.Empty(t, d.statement(month, "elm").Incomplete(), "both were taken back and priced within the month")

	due := d.statement(month, "elm").Total()
	require.NoError(t, d.EraseLife(t.Context(), d.Maria, c.View().Life.ID))
	csv = string(d.file(month, "csv"))
	assert.NotRegexp(t, "Kit|P-FAC|1981", csv)
	assert.Contains(t, csv, "Unmatched: an erasure")
	assert.Equal(t, due, d.statement(month, "elm").Total())
}

// BenchmarkStatements writes every reinsurer's files for a month of renewals, and for the month in which the whole block came in.
func BenchmarkStatements(b *testing.B) {
	d := testdesk.New(b)
	d.FillPolicies(100_000)
	d.Reach(time.Date(2026, time.April, 2, 12, 0, 0, 0, time.UTC))
	require.NoError(b, d.RaiseRenewals(b.Context()))
	for name, p := range map[string]monthly.Period{"renewals": march.Next(), "whole block": march} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				statements, err := d.Statements(b.Context(), d.Anita, p)
				require.NoError(b, err)
				for _, s := range statements.WithBusiness() {
					b.ReportMetric(float64(s.Total().Lines), "lines")
					for _, format := range []string{"pdf", "xlsx", "csv"} {
						_, err := d.StatementFile(b.Context(), d.Anita, p, s.Reinsurer, format)
						require.NoError(b, err)
					}
				}
			}
		})
	}
	b.Run("cessions in force", func(b *testing.B) {
		for b.Loop() {
			_, err := d.CessionListFile(b.Context(), d.Anita, march.Next(), "", "csv")
			require.NoError(b, err)
		}
	})
}
