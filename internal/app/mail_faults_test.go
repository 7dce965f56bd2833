package app_test

import (
	"context"
	"log/slog"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/mail/smtp"
	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/mailbox"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func awaitMails(t *testing.T, box *mailbox.Box, count int) {
	t.Helper()
	require.Eventually(t, func() bool { return len(box.Mails()) >= count }, time.Minute, 5*time.Millisecond)
}

func TestASlowMailServerHoldsUpNobodyAndGetsANoticeOnce(t *testing.T) {
	d := testdesk.New(t)
	box := d.Mailbox()
	c := d.Offered("Sam Sample").Accepted()
	acceptance := c.View().LastNotice("elm", desk.Acceptance)
	id := c.View().MailOf(acceptance).ID
	release := box.HoldAnswers()
	defer release()

	job, endJob := context.WithCancel(t.Context())
	tries := make(chan error, 2)
	try := func(ctx context.Context) {
		_, err := d.Deliver(ctx, id)
		tries <- err
	}
	go try(job)
	awaitMails(t, box, 1)
	endJob() // as River does when the job's time is up
	go try(t.Context())

	const writers = "pg_stat_activity WHERE datname = current_database() AND backend_xid IS NOT NULL AND backend_type = 'client backend'"
	assert.Zero(t, testdb.Count(t, d.URL, writers), "no row is locked")
	require.NoError(t, d.Reopen(t.Context(), d.Uma, c.At(), "A slip"), "the case is free while the server thinks")
	require.True(t, c.View().Notices[acceptance.Number-1].Cancelled)
	release()
	require.NoError(t, <-tries)
	require.NoError(t, <-tries)

	went := c.View().Notices[acceptance.Number-1]
	assert.False(t, went.Cancelled, "it reached the reinsurer, and the case says so")
	assert.NotZero(t, went.SentOn)
	assert.Equal(t, mail.Sent, c.View().MailOf(went).State)
	d.DeliverMail()
	const of = ": facultative case FAC-2026-0001"
	assert.Equal(t, []string{"Acceptance notice" + of, "Withdrawal notice" + of}, subjects(box.To(elm)))
	_, err := d.VerifyTrail(t.Context(), d.Audrey)
	assert.NoError(t, err)
}

func TestAMailThatMayHaveBeenTakenIsNotSentAgainUnasked(t *testing.T) {
	d := testdesk.New(t)
	box := d.Mailbox()
	box.HangUpBeforeAnswers()
	require.NoError(t, d.SendTestMail(t.Context(), d.Adam))
	d.DeliverMail()
	outbox := d.DeliverMail()
	assert.Len(t, box.Mails(), 1)
	assert.Equal(t, mail.Counts{Failed: 1}, outbox.Counts)
	assert.Contains(t, outbox.Unsent[0].Fault, "may have taken it")
}

func TestARefusedSignInIsNotRepeatedForEveryMail(t *testing.T) {
	d := testdesk.New(t)
	certificate := testkit.NewCertificate(t, t.TempDir())
	box := mailbox.Open(t, certificate.Server, "changed")
	server, err := smtp.New("smtp://facdesk@"+box.Addr, "secret", "fac@sample-life.example", certificate.Client)
	require.NoError(t, err)
	d.MailWith(&app.Mailer{Server: server})
	d.Offered("Sam Sample").Accepted()
	d.Offered("Second Sample").Accepted()

	stop, err := d.StartMail(t.Context(), slog.New(slog.DiscardHandler))
	require.NoError(t, err)
	allFailed := func() bool { return testdb.Count(t, d.URL, "mails WHERE state = 'failed'") == 6 }
	require.Eventually(t, allFailed, time.Minute, 20*time.Millisecond)
	require.NoError(t, stop(t.Context()))
	assert.Equal(t, 1, box.SignIns(), "for six mails and two workers")

	d.Pass(30 * time.Minute)
	d.Offered("Third Sample").Accepted()
	outbox := d.DeliverMail()
	assert.Equal(t, 1, box.SignIns())
	var ids []int64
	for _, mail := range outbox.Unsent {
		assert.Contains(t, mail.Fault, "sign-in was refused: the server answered 535")
		ids = append(ids, mail.ID)
	}
	tryAllAgain := func() mail.Counts {
		d.Pass(app.SignInPauseOnAsking)
		require.NoError(t, d.RetryMail(t.Context(), d.Adam, ids...))
		return d.DeliverMail().Counts
	}
	assert.Equal(t, mail.Counts{Failed: 9}, tryAllAgain())
	assert.Equal(t, 2, box.SignIns(), "asking for all nine costs one more")
	box.SetPassword("secret")
	assert.Zero(t, tryAllAgain())
	assert.Len(t, box.Mails(), 9)
}
