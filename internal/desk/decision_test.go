package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

func (f *fixture) keepingAll() *placement.Terms {
	return &placement.Terms{IssueRating: *f.OwnRating, Retained: f.Face}
}

// tryKeepingAll overrides with no reinsurer, and accepts every limit that this breaks.
func tryKeepingAll(f *fixture) error {
	record, err := f.price().Review(f.keepingAll(), f.settings)
	require.NoError(f.t, err)
	return f.tryDecide(Choice{Terms: f.keepingAll(), Reason: "A good risk.", AcceptedLimits: record.BreachCodes})
}

func TestDecidingRecordsTheRecommendation(t *testing.T) {
	f := newOffered(t)
	priced := f.price()
	f.TakeEvents()
	decision := f.decide().Decision()

	assert.Equal(t, Decided, f.State)
	require.Len(t, decision.Cessions, 1)
	assert.Equal(t, OfferRef{Reinsurer: "elm", Name: "Elm Sample Re", Reply: 1}, decision.Cessions[0].OfferRef)
	assert.Equal(t, f.Face, decision.Retained+decision.Cessions[0].Ceded)
	assert.Equal(t, priced.Result.Recommendation.Retained, f.Retained())
	assert.Empty(t, f.due(), "nobody is told before acceptance")

	entries := f.TakeEvents()
	require.Len(t, entries, 1)
	var record DecisionRecord
	require.NoError(t, strictjson.Decode(entries[0].Record, &record))
	assert.Equal(t, 1, record.Number)
	assert.Equal(t, priced.Hash(), record.Worksheet)
	assert.True(t, record.Choice.Same(priced.Result.Recommendation))
}

func TestOnlyTheVerySameDecisionMayBeRepeated(t *testing.T) {
	f := newDecided(t)
	assert.Empty(t, f.logged(func() { f.decide() }))
	require.ErrorIs(t, f.tryDecide(Choice{Reason: "On second thoughts."}), ErrStale)
	require.ErrorIs(t, f.tryDecide(Choice{Terms: f.bestWith("alder")}), ErrStale)
	assertRefused(t, f.Decide(f.actBy(maria), f.price(), Choice{Worksheet: f.price().Hash()}), "", "Uma has already decided")
	assert.Len(t, f.Decisions, 1)
}

func TestADecisionOnAnOldWorksheetIsStale(t *testing.T) {
	f := newOffered(t)
	seen := f.price().Hash()
	f.reply("alder", "T3")
	assert.ErrorIs(t, f.Decide(f.act(), f.price(), Choice{Worksheet: seen}), ErrStale)
}

func TestAConditionalOfferIsNotDecidedOn(t *testing.T) {
	f := newShopped(t).reply("elm", "T4 subj to a current EKG")
	assertRefused(t, f.tryDecide(Choice{}), "", "no placement to recommend")
}

func TestKeepingAllNeedsNoAcceptanceAndClosesOutTheReinsurers(t *testing.T) {
	f := newInState(t, KeptInFull)
	assert.Equal(t, f.Face, f.Retained())
	assert.Equal(t, []string{"close_out alder", "close_out cedar", "close_out elm"}, f.due())
	assert.Empty(t, f.reopen().due(), "they may be needed after all")
}

func TestWhichRepliesVoidADecision(t *testing.T) {
	for _, test := range []struct {
		name string
		in   Incoming
		want State
	}{
		{"the winner revises", incoming("elm", "T5"), Shopped},
		{"the winner improves", incoming("elm", "T3"), Shopped},
		{"the winner declines", incoming("elm", "decline"), Shopped},
		{"the winner adds an exclusion", incoming("elm", "T4, excluding aviation"), Shopped},
		{"the winner extends", incoming("elm", "extended to 2026-09-18"), Decided},
		{"a loser improves", incoming("alder", "T1"), Decided},
	} {
		f := newDecided(t)
		f.must(f.tryRecord(test.in))
		assert.Equal(t, test.want, f.State, test.name)
		assert.Equal(t, test.want == Shopped, f.Decisions[0].EndedAt != nil, test.name)
	}
}

func TestAVoidDecisionStaysOnRecordAndFreesItsRetention(t *testing.T) {
	f := newDecided(t)
	assert.Equal(t, []trail.Kind{"offer.revised", "decision.lapsed"}, f.logged(func() { f.reply("elm", "T3") }))
	assert.Zero(t, f.Retained())
	assert.Equal(t, 2, f.decide().Decision().Number)
	assert.ErrorIs(t, f.Accept(f.act(), f.lib, 1, f.today(), nil), ErrStale)
}
