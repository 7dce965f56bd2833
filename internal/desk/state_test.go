package desk

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/access"
)

func TestEachStateAllowsOnlyItsOwnActions(t *testing.T) {
	undecided := []State{Draft, Shopped}
	unsettled := []State{Draft, Shopped, AwaitingApproval, Decided}
	exits := []State{NotTaken, Withdrawn, AllDeclined, Postponed, Expired}
	actions := []struct {
		name    string
		try     func(*fixture) error
		allowed []State
	}{
		{"shop", func(f *fixture) error { return f.tryShop(time.Time{}, "hazel") }, unsettled},
		{"change the face", func(f *fixture) error { return f.tryAmend(func(terms *Terms) { terms.Face++ }) }, unsettled},
		{"change the agent", func(f *fixture) error { return f.tryAmend(func(terms *Terms) { terms.Agent = "North" }) }, States},
		{"add a note", func(f *fixture) error { return f.AddNote(f.act(), "Rang the agent.") }, States},
		{
			"record a reply",
			func(f *fixture) error { return f.tryRecord(incoming("elm", "T5")) },
			[]State{Shopped, AwaitingApproval, Decided, Accepted, KeptInFull, Expired},
		},
		{"chase", func(f *fixture) error { return f.Chase(f.act(), f.lib, "elm", false) }, []State{Shopped, AwaitingApproval, Decided}},
		{"decide anew", tryKeepingAll, undecided},
		{"approve", (*fixture).tryApprove, []State{AwaitingApproval}},
		{"accept", (*fixture).tryAccept, []State{Decided}},
		{"put in force", func(f *fixture) error { return f.tryPutInForce(f.issueDetails()) }, []State{Accepted, KeptInFull, InForce}},
		{"withdraw", tryClosingAs(Withdrawn), append([]State{Accepted, KeptInFull}, unsettled...)},
		{"close as not taken", tryClosingAs(NotTaken), append([]State{Accepted, KeptInFull, InForce}, unsettled...)},
		{"record a lapse", tryClosingAs(Lapsed), []State{InForce}},
		{"record a claim", tryClosingAs(Claimed), []State{InForce}},
		{"close as expired", tryClosingAs(Expired), nil},
		{"reopen", (*fixture).tryReopen, append([]State{AwaitingApproval, Decided, Accepted, KeptInFull, InForce}, exits...)},
	}
	for _, action := range actions {
		for _, state := range States {
			t.Run(action.name+"/"+string(state), func(t *testing.T) {
				f := newInState(t, state)
				f.TakeEvents()
				before := f.StateHash()
				err := action.try(f)
				if slices.Contains(action.allowed, state) {
					assert.NoError(t, err)
					return
				}
				assert.Error(t, err)
				assert.Equal(t, before, f.StateHash(), "a refusal changes nothing")
				assert.Empty(t, f.TakeEvents())
			})
		}
	}
}

func tryClosingAs(outcome State) func(*fixture) error {
	return func(f *fixture) error { return f.Close(f.act(), outcome, f.today(), "") }
}

func TestARefusalNamesTheState(t *testing.T) {
	assertRefused(t, newAccepted(t).tryAccept(), "", "The case is accepted, so you cannot accept an offer.")
}

func TestTheRevisionCountsEntriesAndTheChainHoldsNoIdentity(t *testing.T) {
	f := newInForce(t)
	f.must(f.AddNote(f.act(), "Pat has diabetes."))
	entries := f.TakeEvents()
	assert.Len(t, entries, f.Revision)
	for _, entry := range entries {
		public := entry.Summary + string(entry.Record)
		for _, change := range entry.Changes {
			public += change.Before + change.After
		}
		assert.NotRegexp(t, `(?i)\bpat\b|diabetes|1981-|Jan 1981|\bP-1\b`, public, entry.Kind)
	}
}

func TestACaseIsReassignedOnlyToAnUnderwriter(t *testing.T) {
	f := newDraft(t)
	to := &access.User{Person: maria, Roles: []access.Role{access.Manager}}
	assertRefused(t, f.Reassign(to), "underwriter", "is an underwriter now")

	to.Roles = []access.Role{access.Underwriter}
	assert.Len(t, f.logged(func() { f.must(f.Reassign(to)).must(f.Reassign(to)) }), 1, "the second time changes nothing")
	assert.Equal(t, maria, f.Underwriter)
}
