package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/trail"
)

func TestASecondReplyIsARepeatARevisionOrAnExtension(t *testing.T) {
	const firstExpiry = daysToAccept
	for _, test := range []struct {
		name, first, second string
		logged              []trail.Kind
		// expiresInDays counts from the first reply. The second comes ten days after it.
		expiresInDays int
	}{
		{"the same words add nothing", "T4", "T4", nil, firstExpiry},
		{"a revision keeps the deadline", "T4", "T3", []trail.Kind{"offer.revised"}, firstExpiry},
		{"an extension moves it", "T4", "extended to 2026-09-18", []trail.Kind{"offer.extended"}, 200},
		{"becoming final restarts it", "T4 subj to a current EKG", "T4", []trail.Kind{"offer.revised"}, 10 + daysToAccept},
		{"an offer after a refusal starts it", "decline", "T4", []trail.Kind{"offer.revised"}, 10 + daysToAccept},
	} {
		t.Run(test.name, func(t *testing.T) {
			f := newShopped(t).reply("elm", test.first).passDays(10)
			assert.Equal(t, test.logged, f.logged(func() { f.reply("elm", test.second) }))
			elm := f.Submission("elm")
			assert.Len(t, elm.Replies, 1+len(test.logged))
			assert.Equal(t, openedOn.AddDays(test.expiresInDays), elm.Latest().Expires)
			assert.Equal(t, test.first, elm.Reply(1).Words, "an earlier version never changes")
		})
	}
}

func TestARevisionKeepsTheLimitsThatItDoesNotMention(t *testing.T) {
	f := newShopped(t).reply("elm", "T4 up to $1,500,000, excluding aviation").reply("elm", "decline").reply("elm", "T3")
	latest := f.Submission("elm").Latest()
	assert.Equal(t, 175.0, latest.Rating.Percent)
	assert.Equal(t, new(money.Dollars(1_500_000)), latest.Capacity)
	assert.Len(t, latest.Exclusions, 1)
}

// newWithReplyOnDayFive has Elm's Table 4, received five days after the case was sent.
func newWithReplyOnDayFive(t *testing.T) *fixture {
	return newShopped(t).passDays(5).reply("elm", "T4").passDays(1)
}

func TestALateReplyMustSayWhatItIs(t *testing.T) {
	f := newWithReplyOnDayFive(t)
	assertRefused(t, f.tryRecord(incomingOn(openedOn+2, "elm", "T6", "")), "late", "came in before the one that now counts")
	assert.Len(t, f.Submission("elm").Received(), 1)
}

func TestALateReplyForTheRecordDoesNotCount(t *testing.T) {
	f := newWithReplyOnDayFive(t).decide()
	record := func() { f.must(f.tryRecord(incomingOn(openedOn+2, "elm", "T6", ForTheRecord))) }
	assert.Equal(t, []trail.Kind{"offer.filed"}, f.logged(record))
	assert.Empty(t, f.logged(record))

	elm := f.Submission("elm")
	assert.Equal(t, "T4", elm.Latest().Words)
	assert.Equal(t, "T6", elm.Reply(-1).Words)
	assert.Equal(t, "T6", elm.Received()[0].Words)
	assert.Equal(t, Decided, f.State)

	assertRefused(t, f.tryRecord(incomingOn(openedOn+6, "elm", "T7", ForTheRecord)), "received_at", "must be before")
}

func TestCorrectingTheDayReceivedMovesTheTreatysDeadline(t *testing.T) {
	f := newWithReplyOnDayFive(t).decide()
	f.must(f.tryRecord(incomingOn(openedOn+2, "elm", "T4", Correction)))
	assert.Equal(t, openedOn+2+daysToAccept, f.Submission("elm").Latest().Expires)
	assert.Equal(t, Decided, f.State, "the terms are the same")
}

func TestACorrectionTakesNothingFromTheSlip(t *testing.T) {
	f := newShopped(t).passDays(5).reply("elm", "T4 up to $1,500,000")
	f.must(f.tryRecord(incomingOn(openedOn+2, "elm", "T3", Correction)))
	latest := f.Submission("elm").Latest()
	assert.Equal(t, "T3", latest.Words)
	assert.Nil(t, latest.Capacity)
}

func TestAReplyWithImpossibleDatesIsRefused(t *testing.T) {
	for _, test := range []struct {
		receivedOn, expires civil.Date
		field, words        string
	}{
		{receivedOn: openedOn - 1, field: "received_at", words: "from the day the case was sent"},
		{receivedOn: openedOn + 6, field: "received_at", words: "to now"},
		{receivedOn: openedOn + 2, expires: openedOn + 1, field: "expires", words: "before the offer came in"},
		{receivedOn: openedOn + 2, expires: openedOn.AddMonths(37), field: "expires", words: "more than three years"},
	} {
		f := newShopped(t).passDays(5)
		reply := Reply{Quote: tableFour(), ReceivedAt: noonOf(test.receivedOn), Expires: test.expires}
		err := f.RecordReply(f.act(), f.Revision, f.lib, Incoming{Reinsurer: "elm", Reply: reply})
		assertRefused(t, err, test.field, test.words)
		assert.Nil(t, f.Submission("elm").Latest())
	}
}

func TestAReplyFromAnOldPageIsStaleOnlyIfThatReinsurerHasReplied(t *testing.T) {
	f := newShopped(t)
	seen := f.Revision
	f.reply("elm", "T3")
	offer := Reply{Quote: tableFour()}
	require.ErrorIs(t, f.RecordReply(f.act(), seen, f.lib, Incoming{Reinsurer: "elm", Reply: offer}), ErrStale)
	assert.NoError(t, f.RecordReply(f.act(), seen, f.lib, Incoming{Reinsurer: "alder", Reply: offer}))
}

func TestAReplyNeedsASubmissionAndALife(t *testing.T) {
	f := newShopped(t)
	assertRefused(t, f.tryRecord(incoming("hazel", "T4")), "", "has not been sent")
	f.Life = Life{ID: f.Life.ID}
	assertRefused(t, f.tryRecord(incoming("elm", "T4")), "", "has been erased")
}

func TestOffersArePricedInTheOrderThatTheirTermsCameIn(t *testing.T) {
	f := newOffered(t).reply("alder", "T3").reply("cedar", "extended to 2026-09-18")
	assert.Equal(t, []OfferRef{
		{Reinsurer: "cedar", Name: "Cedar Sample Re", Reply: 2},
		{Reinsurer: "elm", Name: "Elm Sample Re", Reply: 1},
		{Reinsurer: "alder", Name: "Alder Sample Re", Reply: 2},
	}, f.price().Offers)
}
