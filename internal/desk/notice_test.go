package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/trail"
)

// newWithEveryNotice has split $7,000,000 between Elm and another, and has written notices of every kind.
func newWithEveryNotice(t *testing.T) *fixture {
	f := newShopped(t).reply("alder", "T5 up to $4,000,000").reply("cedar", "T9 up to $4,000,000").reply("elm", "T3")
	for _, submission := range f.Submissions {
		f.must(f.Chase(f.act(), f.lib, submission.Reinsurer, false))
	}
	f.setFace(7_000_000).sendNotices().reconfirm("alder").reconfirm("cedar").reconfirm("elm")
	f.decide().accept().sendNotices().close(NotTaken)
	require.Len(t, f.Decisions[0].Cessions, 2)

	kinds := map[NoticeKind]bool{}
	for _, notice := range f.Notices {
		kinds[notice.Kind] = true
	}
	require.Len(t, kinds, 6)
	return f
}

func TestNoNoticeShowsARival(t *testing.T) {
	f := newWithEveryNotice(t)
	decision := f.Decisions[0]
	for _, notice := range f.Notices {
		text := notice.Text + notice.Brief
		for _, rival := range f.Submissions {
			if rival.Reinsurer != notice.Reinsurer {
				assert.NotContains(t, text, rival.Name)
				assert.NotContains(t, text, rival.Latest().String()+",", "a rival's offer")
			}
		}
		for _, cession := range decision.Cessions {
			if cession.Reinsurer != notice.Reinsurer {
				assert.NotContains(t, text, cession.Ceded.String())
			}
		}
		assert.NotContains(t, text, "Retained by us", "a rival's share would follow from it")
	}
}

func TestMailHoldsNoNameRatingOrImpairment(t *testing.T) {
	for _, notice := range newWithEveryNotice(t).Notices {
		assert.NotRegexp(t, `Pat Sample|1981|Diabetes|Table|%`, notice.Brief)
		isSheet := notice.Kind == SubmissionSheet || notice.Kind == RevisedSheet
		assert.Equal(t, isSheet, notice.Brief == "", "only the sheets go by hand")
	}
}

func TestANoticeIsMarkedSentOnce(t *testing.T) {
	f := newAccepted(t).passDays(2)
	acceptance := f.LastNotice("elm", Acceptance)
	numbers := []int{acceptance.Number}
	assertRefused(t, f.MarkSent(f.act(), numbers, openedOn-1), "sent_on", "from the day it was written")
	assertRefused(t, f.MarkSent(f.act(), numbers, openedOn+3), "sent_on", "to today")
	assertRefused(t, f.MarkSent(f.act(), []int{99}, openedOn), "", "no notice 99")

	f.must(f.MarkSent(f.act(), numbers, openedOn+1)).must(f.MarkSent(f.act(), numbers, openedOn+2))
	assert.Equal(t, openedOn+1, acceptance.SentOn)
}

func TestReopeningCancelsUnsentNoticesAndWithdrawsTheAcceptance(t *testing.T) {
	f := newAccepted(t)
	acceptance := f.LastNotice("elm", Acceptance)
	assert.Equal(t, []string{"withdrawal elm"}, f.reopen().due())
	assert.Contains(t, f.LastNotice("elm", Withdrawal).Text, "We sent no written notice of it")
	assertRefused(t, f.MarkSent(f.act(), []int{acceptance.Number}, f.today()), "", "was cancelled")
}

func TestASecondAcceptanceReplacesTheFirstAndItsUnsentWithdrawal(t *testing.T) {
	f := newAccepted(t).sendNotices().reopen().decide().accept()
	assert.Equal(t, []string{"acceptance elm"}, f.due(), "the losers have been told already")
	assert.Contains(t, f.LastNotice("elm", Acceptance).Text, "This replaces our earlier acceptance.")
}

func TestHowMailEndsMakesNoPageStale(t *testing.T) {
	for _, test := range []struct {
		name      string
		cancelled bool
		outcome   mail.State
		logged    []trail.Kind
	}{
		{name: "sent", outcome: mail.Sent, logged: []trail.Kind{KindMailed}},
		{name: "failed", outcome: mail.Failed, logged: []trail.Kind{KindMailFailed}},
		{name: "to be tried again", outcome: mail.Queued},
		{name: "sent, though cancelled on its way", cancelled: true, outcome: mail.Sent, logged: []trail.Kind{KindMailed}},
		{name: "failed, and cancelled", cancelled: true, outcome: mail.Failed},
	} {
		f := newAccepted(t)
		notice := f.LastNotice("elm", Acceptance)
		notice.Cancelled = test.cancelled
		revision := f.Revision
		assert.Equal(t, test.logged, f.logged(func() { f.NoteMailOutcome(f.act(), notice, test.outcome) }), test.name)
		assert.Equal(t, test.outcome == mail.Sent, notice.SentOn != 0 && !notice.Cancelled, test.name)
		assert.Equal(t, revision, f.Revision, test.name)
	}
}

func TestOnlyContactsWithAnAddressAreMailable(t *testing.T) {
	reachable := library.Contact{Name: "Desk", Email: "fac@elm.example"}
	assert.Equal(t, []library.Contact{reachable}, Mailable(&library.Reinsurer{Contacts: []library.Contact{{Name: "By phone"}, reachable}}))
	assert.Empty(t, Mailable(nil))
}
