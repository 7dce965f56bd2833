package app_test

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/mail/smtp"
	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/mailbox"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

const elm, alder = "fac@elm.example", "fac@alder.example"

func subjects(mails []mailbox.Mail) (all []string) {
	for _, mail := range mails {
		all = append(all, mail.Header.Get("Subject"))
	}
	return all
}

func TestNoticesGoByMailWithNoHealthDetails(t *testing.T) {
	d := testdesk.New(t)
	box := d.Mailbox()
	c := d.Open(testdesk.Application("Sam Sample", 2_000_000)).Reply("alder", "T4 + $5/M x 3, note diabetes").Reply("cedar", "T2")
	for _, reinsurer := range []library.Key{"elm", "elm", "alder"} {
		require.NoError(t, d.Chase(t.Context(), d.Uma, c.At(), reinsurer))
	}
	d.DeliverMail()
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Face++ }))
	require.NoError(t, d.Chase(t.Context(), d.Uma, c.At(), "cedar"))
	assert.Zero(t, d.DeliverMail().Queued)
	assert.Len(t, c.View().ByHand(), 3, "the revised sheets hold health details")
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Face-- }))
	c.Reply("elm", "T4").Accepted()
	d.DeliverMail()
	require.NoError(t, d.CloseCase(t.Context(), d.Uma, c.At(), desk.NotTaken, 0, "Sam's diabetes worsened"))
	d.DeliverMail()

	const of = ": facultative case FAC-2026-0001"
	assert.Equal(t, []string{"Reminder" + of, "Acceptance notice" + of, "Withdrawal notice" + of}, subjects(box.To(elm)))
	assert.Equal(t, []string{"Reminder" + of, "Close-out notice" + of}, subjects(box.To(alder)))
	assert.Contains(t, box.To(elm)[1].Body, "Ceded to you: $1,800,000")
	assert.Equal(t, `"Uma" <uma@example.com>`, box.To(elm)[1].Header.Get("Reply-To"))
	for _, mail := range box.Mails() {
		assert.NotRegexp(t, `(?i)\bsam\b|1981|diabet|table \d|\d%|per 1,000|smoker|\bmale`, mail.Body+mail.Header.Get("Subject"))
		assert.NotRegexp(t, `Alder|Cedar|Elm`, mail.Body)
	}
	assert.Empty(t, c.View().DueNotices())
	_, err := d.VerifyTrail(t.Context(), d.Audrey)
	assert.NoError(t, err)
}

func TestMailFollowsItsTransactionAndItsNotice(t *testing.T) {
	d := testdesk.New(t)
	box := d.Mailbox()
	c := d.Offered("Sam Sample").Decided()
	testdb.Exec(t, d.URL, `ALTER TABLE trail ADD CONSTRAINT fails CHECK (kind <> 'case.accepted')`)
	require.Error(t, c.TryAccept())
	testdb.Exec(t, d.URL, `ALTER TABLE trail DROP CONSTRAINT fails`)
	testdb.Exec(t, d.URL, `DO $$ BEGIN ASSERT NOT EXISTS (SELECT FROM mails UNION SELECT FROM river_job); END $$`)

	require.NoError(t, c.TryAccept())
	require.NoError(t, d.Reopen(t.Context(), d.Uma, c.At(), "A slip"))
	d.DeliverMail()
	assert.Equal(t, []string{"Withdrawal notice: facultative case FAC-2026-0001"}, subjects(box.Mails()), "what was cancelled never goes")

	c = d.Offered("Second Sample").Accepted()
	require.NoError(t, d.MarkSent(t.Context(), d.Uma, c.At(), []int{c.View().LastNotice("alder", desk.CloseOut).Number}, 0))
	var instances sync.WaitGroup
	for range 4 {
		instances.Go(func() { d.DeliverMail() })
	}
	instances.Wait()
	assert.Len(t, box.Mails(), 3, "nor what went by hand, and the rest goes once")
}

func TestRefusals(t *testing.T) {
	d := testdesk.New(t)
	box := d.Mailbox()
	box.Refuse(elm, 451)
	box.Refuse(alder, 550)
	c := d.Offered("Sam Sample").Accepted()
	seen := c.View().Revision
	outbox := d.DeliverMail()
	assert.Equal(t, seen, c.View().Revision, "mail makes no page stale")
	assert.Equal(t, mail.Failed, c.View().LastNotice("alder", desk.CloseOut).Mail)
	assert.Equal(t, 1, testdb.Count(t, d.URL, "trail WHERE kind = 'notice.mail_failed'"))
	assert.Equal(t, mail.Counts{Queued: 1, Failed: 1}, outbox.Counts)
	assert.Contains(t, outbox.Unsent[0].Fault, "550")
	assert.Len(t, c.View().ByHand(), 1)
	for range mail.MaxTries - 1 {
		outbox = d.DeliverMail()
	}
	assert.Equal(t, mail.Counts{Failed: 2}, outbox.Counts)
	assert.Len(t, c.View().ByHand(), 2)

	// A server that hangs up, and then River's own workers and retries.
	working := d.Mailer()
	rude, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer rude.Close()
	go func() {
		for conn, err := rude.Accept(); err == nil; conn, err = rude.Accept() {
			_ = conn.Close()
		}
	}()
	broken, err := smtp.New("smtp+plain://"+rude.Addr().String(), "", "fac@sample-life.example", nil)
	require.NoError(t, err)
	d.MailWith(&app.Mailer{Server: broken})
	require.NoError(t, d.RetryMail(t.Context(), d.Adam, outbox.Unsent[0].ID, outbox.Unsent[1].ID))
	assert.Equal(t, mail.Counts{Queued: 2}, d.DeliverMail().Counts)

	d.MailWith(working)
	box.Refuse(alder, 0)
	stop, err := d.StartMail(t.Context(), slog.New(slog.DiscardHandler))
	require.NoError(t, err)
	defer func() { assert.NoError(t, stop(context.Background())) }()
	triedAgain := func() bool { return c.View().MailOf(c.View().LastNotice("elm", desk.Acceptance)).Tries > 1 }
	require.Eventually(t, triedAgain, time.Minute, 20*time.Millisecond)
	box.Refuse(elm, 0)
	require.Eventually(t, func() bool { return len(c.View().DueNotices()) == 0 }, 3*time.Minute, 50*time.Millisecond)
	assert.Len(t, box.Mails(), 3)
}

func TestAMailThatWaitsBetweenTriesCanBeSentAtOnce(t *testing.T) {
	d := testdesk.New(t)
	box := d.Mailbox()
	box.Refuse(elm, 451)
	d.Offered("Sam Sample").Accepted()
	waiting := d.DeliverMail().Unsent[0]
	require.True(t, waiting.Stuck())
	testdb.Exec(t, d.URL, `UPDATE river_job SET state = 'retryable', scheduled_at = now() + interval '4 hours'`)
	box.Refuse(elm, 0)
	d.Uma.Disabled = true
	_, err := d.SaveUser(t.Context(), d.Adam, d.Uma.User)
	require.NoError(t, err)

	require.NoError(t, d.RetryMail(t.Context(), d.Adam, waiting.ID))
	assert.Equal(t, 1, testdb.Count(t, d.URL, "river_job WHERE state = 'available'"))
	stop, err := d.StartMail(t.Context(), slog.New(slog.DiscardHandler))
	require.NoError(t, err)
	defer func() { assert.NoError(t, stop(context.Background())) }()
	require.Eventually(t, func() bool { return len(box.To(elm)) == 1 }, time.Minute, 20*time.Millisecond)
	assert.Empty(t, box.To(elm)[0].Header.Get("Reply-To"), "its underwriter has left")
	assert.Contains(t, box.To(alder)[0].Header.Get("Reply-To"), d.Uma.Email)
}

func TestLineBreaksInNamesStayOutOfHeaders(t *testing.T) {
	d := testdesk.New(t)
	box := d.Mailbox()
	const forged = "\nBcc: thief@elsewhere.example\n\n.\n"
	versions, err := d.AllVersions(t.Context(), d.Akira)
	require.NoError(t, err)
	reinsurer := *versions.Reinsurer("elm")
	reinsurer.Contacts = []library.Contact{{Name: `Zoë "Z" <x@y.example>,` + forged, Email: elm}, {Name: "By phone"}}
	_, err = d.SaveReinsurer(t.Context(), d.Akira, reinsurer, versions.Reinsurer("elm").Fingerprint())
	require.NoError(t, err)
	d.Uma.Name += forged
	_, err = d.SaveUser(t.Context(), d.Adam, d.Uma.User)
	require.NoError(t, err)
	d.Offered("Sam Sample").Accepted()
	d.DeliverMail()

	mail := box.To(elm)[0]
	to, err := mail.Header.AddressList("To")
	require.NoError(t, err)
	require.Len(t, to, 1)
	assert.Equal(t, `Zoë "Z" <x@y.example>, Bcc: thief@elsewhere.example .`, to[0].Name)
	assert.Equal(t, []string{elm}, mail.To)
	assert.NotRegexp(t, `(?m)^Bcc`, mail.Raw)
	assert.Contains(t, mail.Body, "out of your reply", "the message is whole")
}

func TestMailInsistsOnTLSAndSignsIn(t *testing.T) {
	certificate := testkit.NewCertificate(t, t.TempDir())
	secured, plain := mailbox.Open(t, certificate.Server, "secret"), mailbox.Open(t, nil, "")
	send := func(box *mailbox.Box, password string, trusted testkit.Certificate) error {
		server, err := smtp.New("smtp://facdesk@"+box.Addr, password, "fac@sample-life.example", trusted.Client)
		require.NoError(t, err)
		session, err := server.Dial(t.Context())
		if err != nil {
			return err
		}
		defer session.Close()
		return session.Send(smtp.Message{ID: "1", To: []smtp.Address{{Email: elm}}, Subject: "Hello\r\nBcc: x@y.example"})
	}
	assert.ErrorContains(t, send(plain, "secret", certificate), "STARTTLS")
	assert.ErrorContains(t, send(secured, "secret", testkit.NewCertificate(t, t.TempDir())), "certificate")
	err := send(secured, "wrong", certificate)
	assert.ErrorContains(t, err, "AUTH")
	assert.True(t, errors.As(err, &smtp.SignInRefused{}))
	require.NoError(t, send(secured, "secret", certificate))
	assert.Equal(t, []string{"Hello Bcc: x@y.example"}, subjects(secured.Mails()))
}

func TestDigestsAndReportLinks(t *testing.T) {
	d := testdesk.New(t)
	box := d.Mailbox()
	d.Open(testdesk.Application("Sam Sample", 2_000_000)).Reply("elm", "T4, valid until 10 Mar 2026")
	override := d.Offered("Otto Sample")
	require.NoError(t, d.Decide(t.Context(), d.Uma, override.At(), desk.Choice{Worksheet: override.View().Live.Hash(), Reason: "Service",
		Terms: termsWith("Alder", 200, 200_000)}))
	maintainAt := func(month time.Month, day, hour int) {
		d.Reach(time.Date(2026, month, day, hour, 30, 0, 0, time.UTC))
		for range 2 {
			require.NoError(t, d.RunMaintenance(t.Context()))
			d.DeliverMail()
		}
	}
	maintainAt(time.March, 3, 6)
	assert.Empty(t, box.Mails())
	maintainAt(time.March, 3, 7)
	require.Len(t, box.Mails(), 3, "Ulrich has nothing to hear of, and the auditor and the administrator get none")
	const expiring = "FAC-2026-0001, by 10 Mar 2026: https://facdesk.example/cases/FAC-2026-0001"
	const approval = "Overrides awaiting approval: 1"
	for _, who := range []app.Actor{d.Uma, d.Maria} {
		assert.Regexp(t, "(?s)"+expiring+".*"+approval, box.To(who.Email)[0].Body)
		assert.NotRegexp(t, `Sample|Table|Diabetes`, box.To(who.Email)[0].Body)
	}
	assert.Contains(t, box.To(d.Akira.Email)[0].Body, approval)
	assert.NotContains(t, box.To(d.Akira.Email)[0].Body, expiring)
	maintainAt(time.March, 7, 9)
	assert.Len(t, box.Mails(), 3, "a Saturday")

	for _, who := range []app.Actor{d.Uma, d.Maria, d.Akira} {
		require.NoError(t, d.WantDigest(t.Context(), who, false))
	}
	maintainAt(time.April, 1, 8)
	maintainAt(time.April, 2, 8)
	require.NoError(t, d.CloseMonth(t.Context(), d.Maria, civil.MonthOf(2026, time.March)))
	d.DeliverMail()
	const report = "The facultative report for March 2026"
	assert.Equal(t, []string{report, report + " is final", report + " is final"}, subjects(box.Mails()[3:]))
	assert.Contains(t, box.To(d.Maria.Email)[1].Body, "https://facdesk.example/reports/for/2026-03\n")
}
