package desk

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/library"
)

func TestShoppingTwiceSendsTheCaseOnce(t *testing.T) {
	f := newDraft(t).shop("alder").shop("alder", "elm")
	assert.Equal(t, Shopped, f.State)
	assert.Equal(t, "Alder Sample Re and Elm Sample Re", Names(f.Submissions))
	assert.Len(t, f.Notices, 2)
	assert.Empty(t, f.due(), "a submission sheet goes with the papers")
}

func TestShoppingNeedsATreatyAndAPossibleDate(t *testing.T) {
	f := newDraft(t)
	assertRefused(t, f.tryShop(noonOf(openedOn-1), "elm"), "sent_at", "must be from the application date")
	assertRefused(t, f.tryShop(noonOf(openedOn+1), "elm"), "sent_at", "to now")
	stranger := []library.Reinsurer{{Key: "oak", Name: "Oak Re"}}
	assertRefused(t, f.Shop(f.act(), f.lib, stranger, time.Time{}), "reinsurers", "Oak Re has no treaty")
	assert.Equal(t, Draft, f.State)
}

func TestTheDaySentCanBeCorrectedUpToTheFirstReply(t *testing.T) {
	f := newShopped(t).passDays(3).reply("elm", "T4").passDays(3)
	correct := func(days int) error { return f.CorrectSent(f.act(), f.lib, "elm", noonOf(openedOn.AddDays(days))) }
	assertRefused(t, correct(4), "sent_at", "after Elm Sample Re first replied")
	assert.Len(t, f.logged(func() { f.must(correct(3)).must(correct(3)) }), 1)
	assert.Equal(t, openedOn+3, f.LastNotice("elm", SubmissionSheet).SentOn)
	assertRefused(t, f.CorrectSent(f.act(), f.lib, "hazel", f.now), "", "has not been sent")
}

func TestAReplyGivesTheOfferItsStatus(t *testing.T) {
	for _, test := range []struct {
		words string
		want  OfferStatus
		alive bool
	}{
		{"T4", FinalOffer, true},
		{"T4 subj to a current EKG", ConditionalOffer, true},
		{"Need the cardiologist's report before we can offer", NeedsEvidence, true},
		{"decline", Declined, false},
		{"PP 6 mos", PostponedReply, false},
		{"No capacity", OutOfCapacity, false},
	} {
		submission := newShopped(t).reply("elm", test.words).Submission("elm")
		assert.Equal(t, test.want, submission.Status(openedOn), test.words)
		assert.Equal(t, test.alive, submission.Alive(openedOn), test.words)
	}
}

func TestAReinsurerIsChasedOnceADay(t *testing.T) {
	f := newShopped(t)
	chase := func() { f.must(f.Chase(f.act(), f.lib, "elm", false)) }
	assert.Len(t, f.logged(chase), 1)
	assert.Empty(t, f.logged(chase))
	f.passDays(1)
	assert.Len(t, f.logged(chase), 1)
}

func TestAReplyCancelsAnUnsentChaser(t *testing.T) {
	f := newShopped(t)
	f.must(f.Chase(f.act(), f.lib, "elm", true)).must(f.Chase(f.act(), f.lib, "cedar", true))
	assert.Equal(t, []string{"chaser cedar"}, f.reply("elm", "T4").due())
}

func TestOnlyAReinsurerThatOwesAReplyIsChased(t *testing.T) {
	f := newShopped(t).reply("alder", "decline").reply("elm", "Need the cardiologist's report before we can offer")
	assertRefused(t, f.Chase(f.act(), f.lib, "alder", false), "", "No reply is awaited")
	assertRefused(t, f.Chase(f.act(), f.lib, "hazel", false), "", "No reply is awaited")
	assertRefused(t, f.Chase(f.act(), f.lib, "elm", false), "", "is waiting for us")
}
