package desk

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
)

func (f *fixture) diary() []string {
	var dates []string
	for _, date := range f.Diary(f.settings) {
		dates = append(dates, date.On.ISO()+" "+string(date.Reason))
	}
	return dates
}

func (f *fixture) tryFollowUp(reinsurer library.Key) error {
	return f.FollowUp(f.act(), f.Revision, reinsurer, time.Time{})
}

func TestClearingTheDiaryLeavesLaterDates(t *testing.T) {
	f := newShopped(t).reply("alder", "PP 6 mos").reply("elm", "PP 3 mos")
	require.Equal(t, []string{"2026-06-02 postponement_ends", "2026-09-02 postponement_ends"}, f.diary())
	clearDiary := func() { f.ClearDiary(f.act()) }
	assert.Empty(t, f.passDays(91).logged(clearDiary), "it is a day early")
	assert.Len(t, f.passDays(1).logged(clearDiary), 1)
	assert.Empty(t, f.logged(clearDiary))
	assert.Equal(t, []string{"2026-09-02 postponement_ends"}, f.diary())
}

func TestADateEnteredAfterTheDiaryWasClearedStillComesUp(t *testing.T) {
	f := newShopped(t).reply("elm", "PP 3 mos").passDays(100)
	f.ClearDiary(f.act())
	f.must(f.tryRecord(incomingOn(openedOn+1, "alder", "PP 2 mos", "")))
	assert.Equal(t, []string{"2026-05-03 postponement_ends"}, f.diary())
}

func TestAReconsiderationCountsFromTheReplyThatFirstGaveIt(t *testing.T) {
	f := newShopped(t).reply("elm", "T4, will reconsider in 12 months").passDays(40).reply("elm", "T3")
	assert.Equal(t, []string{"2027-03-02 reconsideration"}, f.diary())
}

func TestAPolicyKeepsOnlyItsOwnReinsurersDates(t *testing.T) {
	f := newShopped(t).reply("alder", "PP 3 mos").reply("cedar", "T8, will reconsider in 6 months")
	f.reply("elm", "T4, will reconsider in 12 months").decide().accept().putInForce()
	assert.Equal(t, []string{"2027-03-02 reconsideration"}, f.diary())
	assert.Empty(t, f.close(Lapsed).diary())
}

func TestAnExpiredCaseIsInTheDiaryUntilItsLifeIsErased(t *testing.T) {
	f := newInState(t, Expired)
	assert.Equal(t, []string{"2026-07-01 case_expired"}, f.diary())
	f.Life = Life{ID: f.Life.ID}
	assert.Empty(t, f.diary())
}

func TestFollowingUpPutsTheNextMoveWithTheReinsurer(t *testing.T) {
	f := newShopped(t).reply("elm", "PP 3 mos").passDays(100)
	assert.Len(t, f.logged(func() { f.must(f.tryFollowUp("elm")).must(f.tryFollowUp("elm")) }), 1)
	assert.Equal(t, Waiting, f.Submission("elm").Status(f.today()))
	assert.Empty(t, f.diary())
	assert.Equal(t, []string{"2026-09-10 postponement_ends"}, f.reply("elm", "PP 3 mos").diary(), "the same words are now a new reply")
}

func TestOnlyAReplyThatIsNoOfferIsFollowedUp(t *testing.T) {
	f := newShopped(t).passDays(2).reply("alder", "T4")
	seen := f.Revision
	f.reply("elm", "decline")
	assertRefused(t, f.tryFollowUp("alder"), "", "has made an offer")
	assertRefused(t, f.tryFollowUp("cedar"), "", "has not replied")
	assertRefused(t, f.FollowUp(f.act(), f.Revision, "elm", noonOf(openedOn+1)), "at", "must be from the reply")
	assert.ErrorIs(t, f.FollowUp(f.act(), seen, "elm", time.Time{}), ErrStale)
}

func TestAReinsurersClockPausesUntilWeSendItsRequirements(t *testing.T) {
	f := newShopped(t).reply("elm", "Need the cardiologist's report before we can offer")
	elm := f.Submission("elm")
	askedAt := elm.Latest().ReceivedAt
	assert.Equal(t, []Pause{{From: askedAt}}, elm.Pauses())
	f.passDays(3).must(f.tryFollowUp("elm"))
	sentAt := f.now
	f.passDays(2).reply("elm", "T4")
	assert.Equal(t, []Pause{{From: askedAt, Until: sentAt}}, elm.Pauses())
}
