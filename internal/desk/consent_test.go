package desk

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/trail"
)

// choiceOf accepts whatever limits some terms break.
func (f *fixture) choiceOf(terms placement.Terms) Choice {
	record, err := f.price().Review(&terms, f.settings)
	require.NoError(f.t, err)
	return Choice{Terms: &terms, Reason: "As agreed", AcceptedLimits: record.BreachCodes}
}

// issueAboveCedarsOffer takes its Table 2 at Table 4.
func (f *fixture) issueAboveCedarsOffer() *fixture {
	terms := placement.Terms{IssueRating: pricing.Rating{Percent: 200}, Reinsurers: []string{f.Submission("cedar").Name}}
	return f.must(f.tryDecide(f.choiceOf(terms))).must(f.tryApprove())
}

func (f *fixture) tryConsent(reinsurer library.Key, note string) error {
	return f.RecordConsent(f.act(), f.Revision, len(f.Decisions), reinsurer, f.today(), note)
}

func TestConsentIsRecordedOnceAndCanBeCorrected(t *testing.T) {
	f := newOffered(t).issueAboveCedarsOffer()
	assert.Equal(t, []Step{StepConsent}, f.Steps(f.act()))
	assertRefused(t, f.RequireConsents(1), "", "above the offer of Cedar")
	assertRefused(t, f.tryConsent("elm", ""), "reinsurer", "cedes nothing")
	assertRefused(t, f.RecordConsent(f.act(), f.Revision, 1, "cedar", f.today()+1, ""), "on", "to today")

	oldPage := f.Revision
	assert.Equal(t, []trail.Kind{"consent.recorded"}, f.logged(func() { f.must(f.tryConsent("cedar", "By phone")) }))
	assert.Empty(t, f.logged(func() { f.must(f.tryConsent("cedar", "By phone")) }))
	assert.ErrorIs(t, f.RecordConsent(f.act(), oldPage, 1, "cedar", f.today(), "By fax"), ErrStale)
	assert.Equal(t, []trail.Kind{"consent.corrected"}, f.logged(func() { f.must(f.tryConsent("cedar", "By letter")) }))
	assert.Equal(t, []Step{StepAccept}, f.Steps(f.act()))
	f.must(f.RequireConsents(1)).accept()
	assert.Contains(t, f.LastNotice("cedar", Acceptance).Text, "you gave your consent on 2 Mar 2026")

	f.reopen()
	assert.Empty(t, f.MissingConsents())
	assert.ErrorIs(t, f.tryConsent("cedar", ""), ErrStale)
	assert.Len(t, f.issueAboveCedarsOffer().MissingConsents(), 1, "a new decision needs its own")
}

func TestAConsentThatIsMissingAtAcceptanceWaitsUntilThePolicyEnds(t *testing.T) {
	f := newOffered(t).issueAboveCedarsOffer().accept()
	assert.Equal(t, []Step{StepConsent, StepPlace}, f.Steps(f.act()))
	assert.Equal(t, []CautionCode{ConsentMissing}, f.cautionCodes())
	assert.Equal(t, []Step{StepConsent}, f.putInForce().Steps(f.act()))
	assert.Empty(t, f.close(Lapsed).Steps(f.act()))
}

func TestAmountsByHandAreRecordedAndOnlyTheSameOnesRepeat(t *testing.T) {
	f := newOffered(t)
	byHand := func(elm, alder money.Dollars) Choice {
		terms, err := f.PlacementTerms(KeyedTerms{
			IssueRating: &pricing.Rating{Percent: 200}, Reinsurers: []library.Key{"elm", "alder"}, Ceded: []money.Dollars{elm, alder},
		})
		require.NoError(t, err)
		return f.choiceOf(*terms)
	}
	f.TakeEvents()
	f.must(f.tryDecide(byHand(700_000, 900_000)))
	assert.Contains(t, f.TakeEvents()[0].Summary, "The amounts were set by hand.")
	assert.Equal(t, AwaitingApproval, f.State)
	assert.EqualValues(t, 400_000, f.Decision().Retained)
	assert.NoError(t, f.tryDecide(byHand(700_000, 900_000)))
	assert.ErrorIs(t, f.tryDecide(byHand(900_000, 700_000)), ErrStale)
	f.must(f.tryApprove()).accept()
	assert.Contains(t, f.LastNotice("alder", Acceptance).Text, "Ceded to you: $900,000")
}

func TestDaysToPlaceThatRanFromTheOfferMayBeOverAtAcceptance(t *testing.T) {
	f := newDraft(t).shop("rowan").reply("rowan", "T4, valid 300 days").decide()
	view := &CaseView{Case: f.Case, Library: f.lib, Act: f.act(), Limits: f.Limits(f.lib, Exposure{}, nil)}
	assert.NotContains(t, strings.Join(view.StepWarnings(), " "), "days to place")
	view.Act = f.passDays(f.lib.Treaty("rowan", f.Product).DaysToPlace + 1).act()
	assert.Contains(t, strings.Join(view.StepWarnings(), " "), "The days to place run from the final offer, and ended on")
	f.TakeEvents()
	assert.Contains(t, f.accept().TakeEvents()[0].Summary, "after the last day to place it")
	notice := f.LastNotice("rowan", Acceptance)
	for _, text := range []string{notice.Text, notice.Brief} {
		assert.Contains(t, text, "please agree to a later one")
		assert.Contains(t, text, "Form of reinsurance: coinsurance")
	}
}
