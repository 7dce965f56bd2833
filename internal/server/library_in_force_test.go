package server

import (
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAVersionForBusinessInForceIsWarnedOfRebillsAndIsNotPassedOn(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	policy := s.Offered("Sam Sample").InForce()
	reinsurer := policy.Policy().Terms.Cessions[0].Reinsurer
	s.Reach(time.Date(2027, time.June, 1, 12, 0, 0, 0, time.UTC))
	require.NoError(t, s.RaiseRenewals(t.Context()))
	akira := s.as(s.Akira)
	const applies = "in_force.applies_to_in_force"
	clauses := func() library.InForceClauses {
		return s.latest(library.KindTreaty, reinsurer).Item.(*library.Treaty).InForce
	}
	approveAndCountFees := func() (cents int64) {
		drafts := s.versions().Drafts()
		require.NoError(t, s.ApproveDrafts(t.Context(), s.Maria, drafts.IDs(), drafts.Fingerprint()))
		require.NoError(t, s.RaiseRenewals(t.Context()))
		for _, line := range policy.Policy().Lines {
			cents += line.FeeCents
		}
		return cents
	}

	akira.edit(library.KindTreaty, reinsurer, "effective", "2027-01-01", "fee", "40", "in_force.days_to_pay", "75", applies, "on")
	drafts := akira.get("/library/drafts").text
	assert.Contains(t, drafts, "Every cession accepted on an earlier version takes its rates")
	assert.Contains(t, drafts, "Days to pay a statement")
	assert.True(t, akira.get(s.pageOf(library.KindTreaty, reinsurer)+"/edit").form(t).Has(applies), "a draft keeps its own")
	assert.EqualValues(t, 40_00, approveAndCountFees(), "the renewal since its date, and not the first year")

	amended := s.latest(library.KindTreaty, reinsurer)
	assert.Contains(t, akira.get(s.pageOf(library.KindTreaty, reinsurer)).text, "This version also applies to business in force")
	copied := "/library/new/treaty?further=1&reinsurer=birch&copy=" + fmt.Sprint(amended.ID)
	assert.Equal(t, "75", akira.get(copied).form(t).Get("in_force.days_to_pay"))
	assert.False(t, akira.get(copied).form(t).Has(applies))
	table := s.latest(library.KindTable, "reinsurance-male")
	incoming := library.IncomingTable{Table: table.Item.(*library.Table), Target: &library.Target{Version: table, TreatyAlone: true}}
	proposals := s.versions().Propose(library.RateUpdate{
		Effective: amended.Effective, From: amended, Tables: []library.IncomingTable{incoming},
	})
	assert.False(t, proposals[1].Item.(*library.Treaty).InForce.AppliesToInForce)
	rates := &library.Version{Ref: library.Ref{Kind: table.Kind, Key: table.Key}, Effective: amended.Effective, Item: table.Item}
	assert.Len(t, s.versions().InForceWarnings(rates), 1)
	rates.Effective++
	assert.Empty(t, s.versions().InForceWarnings(rates))

	// A script of the first release sends none of the clauses, and must not clear them.
	path := s.pageOf(library.KindTreaty, reinsurer) + "/edit"
	older := url.Values{}
	for name, values := range akira.get(path).form(t, "effective", "2027-01-01") {
		if !strings.HasPrefix(name, "in_force.") {
			older[name] = values
		}
	}
	akira.post(path, older)
	assert.Equal(t, 75, clauses().DaysToPay)
	assert.False(t, clauses().AppliesToInForce)
	assert.Contains(t, akira.get("/library/drafts").text, "Cessions go back to the terms that they had")
	assert.Zero(t, approveAndCountFees())
}
