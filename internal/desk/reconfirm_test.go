package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/trail"
)

func (f *fixture) reconfirm(reinsurer library.Key) *fixture {
	return f.must(f.Reconfirm(f.act(), f.Revision, f.lib, reinsurer))
}

func TestWhichChangesVoidADecisionAndNeedReconfirming(t *testing.T) {
	for _, test := range []struct {
		name             string
		change           func(*Terms)
		voids, reconfirm bool
	}{
		{"a higher face", func(terms *Terms) { terms.Face++ }, true, true},
		{"another class", func(terms *Terms) { terms.Class = "smoker" }, true, true},
		{"another product", func(terms *Terms) { terms.Product = "whole-life" }, true, true},
		{"a lower face", func(terms *Terms) { terms.Face-- }, true, false},
		{"another own rating", func(terms *Terms) { terms.OwnRating = &pricing.Rating{Percent: 250} }, true, false},
		{"another policy date", func(terms *Terms) { terms.PolicyDate++ }, true, false},
		{"other cover", func(terms *Terms) { terms.OtherCover = 1_000_000 }, false, false},
		{"another agent", func(terms *Terms) { terms.Agent = "North" }, false, false},
	} {
		t.Run(test.name, func(t *testing.T) {
			f := newDecided(t)
			f.must(f.tryAmend(test.change))
			assert.Equal(t, test.voids, f.Decision() == nil)
			assert.Equal(t, test.reconfirm, f.AwaitsReconfirming(f.Submission("elm")))
			assert.Equal(t, test.reconfirm, f.LastNotice("elm", RevisedSheet) != nil)
		})
	}
}

func TestANewBirthdayNeedsReconfirmingAndANewNameDoesNot(t *testing.T) {
	f := newDecided(t)
	life := f.Life
	life.Name = "Patrick Sample"
	f.Identify(f.act(), f.lib, f.Life.ID, life)
	assert.Equal(t, Decided, f.State)

	life.Birth = life.Birth.AddMonths(-24)
	identify := func() { f.Identify(f.act(), f.lib, f.Life.ID, life) }
	assert.Equal(t, []trail.Kind{"life.corrected", "decision.lapsed"}, f.logged(identify))
	assert.Empty(t, f.logged(identify))
	assert.True(t, f.NeedsReconfirming(f.Submission("elm")))
}

func TestAnOfferIsNotAcceptedUntilItIsReconfirmed(t *testing.T) {
	f := newOffered(t).setFace(2_500_000).decide()
	assertRefused(t, f.tryAccept(), "", "Elm Sample Re must reconfirm")

	assert.Equal(t, []trail.Kind{"offer.reconfirmed"}, f.logged(func() { f.reconfirm("elm").reconfirm("elm") }))
	assert.Equal(t, []string{"revision alder", "revision cedar"}, f.due())
	assert.Equal(t, Accepted, f.accept().State)
}

func TestPuttingTheFaceBackCancelsTheRevisedSheets(t *testing.T) {
	f := newOffered(t).setFace(2_500_000).setFace(3_000_000)
	assert.Equal(t, []string{"revision alder", "revision cedar", "revision elm"}, f.due(), "one each")
	f.setFace(2_000_000)
	assert.Empty(t, f.due())
	assert.False(t, f.NeedsReconfirming(f.Submission("elm")))
}

func TestAReplyReconfirmsOnlyAfterTheRevisedSheetHasGone(t *testing.T) {
	f := newOffered(t).setFace(2_500_000).reply("elm", "T3")
	assert.True(t, f.NeedsReconfirming(f.Submission("elm")))
	f.sendNotices().reply("elm", "T3")
	assert.False(t, f.NeedsReconfirming(f.Submission("elm")))
}

func TestAReplyFromBeforeTheChangeCannotReconfirm(t *testing.T) {
	f := newOffered(t).passDays(5).setFace(2_500_000)
	early := incomingOn(openedOn+2, "elm", "T3", "")
	early.Reconfirms = true
	assertRefused(t, f.tryRecord(early), "reconfirms", "before the case changed")
}

func TestRedatingAReplyToBeforeTheChangeUndoesItsReconfirming(t *testing.T) {
	f := newOffered(t).passDays(5).setFace(2_500_000).sendNotices().passDays(1).reply("elm", "T3")
	require.False(t, f.NeedsReconfirming(f.Submission("elm")))
	f.must(f.tryRecord(incomingOn(openedOn+2, "elm", "T3", Correction)))
	assert.True(t, f.NeedsReconfirming(f.Submission("elm")))
}

func TestACaseSentBeforeItChangedNeedsReconfirming(t *testing.T) {
	f := newDraft(t).passDays(5).setFace(2_500_000).shop("alder")
	f.must(f.tryShop(noonOf(openedOn+1), "elm"))
	assert.Equal(t, []string{"revision elm"}, f.due())
}

func TestReconfirmingNeedsAnOfferAndThePresentTerms(t *testing.T) {
	f := newShopped(t).reply("elm", "T4").reply("cedar", "decline")
	seen := f.Revision
	f.setFace(2_500_000)
	require.ErrorIs(t, f.Reconfirm(f.act(), seen, f.lib, "elm"), ErrStale)
	for _, reinsurer := range []library.Key{"alder", "cedar", "hazel"} {
		assertRefused(t, f.Reconfirm(f.act(), f.Revision, f.lib, reinsurer), "", "no offer to reconfirm")
	}
}

func TestAReinsurerThatWasToldItLostMustReconfirm(t *testing.T) {
	told := newAccepted(t).sendNotices().reopen()
	assert.True(t, told.NeedsReconfirming(told.Submission("alder")))
	untold := newAccepted(t).reopen()
	assert.False(t, untold.NeedsReconfirming(untold.Submission("alder")))
}

func TestAReinsurerBackInTheRunningIsToldOfAChange(t *testing.T) {
	f := newDraft(t).shop("elm").reply("elm", "decline").setFace(2_500_000)
	require.Empty(t, f.due())
	f.reply("elm", "T4")
	f.WriteRevisedSheets(f.act(), f.lib)
	f.WriteRevisedSheets(f.act(), f.lib)
	assert.Equal(t, []string{"revision elm"}, f.due())
}
