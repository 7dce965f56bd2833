package db

import (
	"errors"
	"time"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/mail"
)

const selectMails = `SELECT m.id, m.kind, about, coalesce(m.user_id, 0), coalesce(u.name, r.name), coalesce(c.ref, ''), coalesce(m.notice, 0), coalesce(n.kind, ''),
		m.state, queued_at, tries, tried_at, recipients, fault
	FROM mails m LEFT JOIN users u ON u.id = m.user_id LEFT JOIN cases c ON c.id = m.case_id
		LEFT JOIN notices n ON (n.case_id, n.number) = (m.case_id, m.notice) LEFT JOIN reinsurers r ON r.key = n.reinsurer `

// noticeTitle scans a notice's kind as its title.
type noticeTitle struct{ title *string }

func (n noticeTitle) ScanBytes(kind []byte) error {
	*n.title = desk.NoticeKind(kind).Title()
	return nil
}

func intoMail(m *mail.Message) []any {
	return []any{&m.ID, &m.Kind, &m.About, &m.UserID, &m.To, &m.Case, &m.Notice, noticeTitle{&m.NoticeTitle}, &m.State, &m.QueuedAt, &m.Tries, &m.TriedAt, &m.Recipients, &m.Fault}
}

// QueueNotice queues a notice's mail, unless it has one already.
func (t *Tx) QueueNotice(caseID int64, notice int, at time.Time) error {
	return t.queue(`INSERT INTO mails (kind, about, case_id, notice, queued_at) VALUES ('notice', '', $1, $2, $3) ON CONFLICT DO NOTHING RETURNING id`, caseID, notice, at)
}

// QueueForUsers queues a mail for each user who has had none on the same occasion.
func (t *Tx) QueueForUsers(kind mail.Kind, about string, userIDs []int64, at time.Time) error {
	// Looking first spares the sequence, since every instance asks every minute.
	return t.queue(`INSERT INTO mails (kind, about, user_id, queued_at) SELECT $1, $2, recipient, $4 FROM unnest($3::bigint[]) AS recipient
		WHERE NOT EXISTS (SELECT FROM mails WHERE (user_id, kind, about) = (recipient, $1, $2)) ORDER BY recipient ON CONFLICT DO NOTHING RETURNING id`, kind, about, userIDs, at)
}

// RequeueMail gives a failed mail a fresh set of tries, and ends the wait of one that is between tries.
func (t *Tx) RequeueMail(id int64) error {
	waiting, err := many(t, sole[int64], `SELECT id FROM river_job WHERE state IN ('available', 'retryable', 'scheduled')
		AND args @> jsonb_build_object('id', $1::bigint)`, id)
	for i := 0; i < len(waiting) && err == nil; i++ {
		_, err = t.jobs.JobRetryTx(t.ctx, t.tx, waiting[i])
	}
	if err != nil {
		return err
	}
	return t.queue(`UPDATE mails SET state = 'queued', tries = 0, fault = '' WHERE id = $1 AND state = 'failed' RETURNING id`, id)
}

func (t *Tx) queue(sql string, args ...any) error {
	ids, err := many(t, sole[int64], sql, args...)
	for i := 0; i < len(ids) && err == nil; i++ {
		_, err = t.jobs.InsertTx(t.ctx, t.tx, mailJob{ID: ids[i]}, nil)
	}
	return err
}

// Mail loads one.
func (t *Tx) Mail(id int64) (mail.Message, error) {
	return one(t, intoMail, selectMails+`WHERE m.id = $1`, id)
}

// LockMail loads one, and holds off any other sender.
func (t *Tx) LockMail(id int64) (mail.Message, error) {
	return one(t, intoMail, selectMails+`WHERE m.id = $1 FOR UPDATE OF m`, id)
}

// SaveMail stores how a try went.
func (t *Tx) SaveMail(m mail.Message) error {
	return t.exec(`UPDATE mails SET state = $2, tries = $3, tried_at = $4, recipients = $5, fault = $6 WHERE id = $1`, m.ID, m.State, m.Tries, m.TriedAt, m.Recipients, m.Fault)
}

// CaseMails lists those of a case's notices.
func (t *Tx) CaseMails(caseID int64) ([]mail.Message, error) {
	return many(t, intoMail, selectMails+`WHERE m.case_id = $1 ORDER BY m.id`, caseID)
}

// Outbox counts what has not gone, and lists the latest of that and of what has.
func (t *Tx) Outbox(limit int) (box mail.Outbox, err error) {
	var errs [3]error
	box.Counts, errs[0] = t.MailCounts()
	box.Unsent, errs[1] = many(t, intoMail, selectMails+`WHERE m.state IN ('queued', 'failed') ORDER BY m.state, m.id DESC LIMIT $1`, limit)
	box.Sent, errs[2] = many(t, intoMail, selectMails+`WHERE m.state = 'sent' ORDER BY m.id DESC LIMIT $1`, limit)
	return box, errors.Join(errs[:]...)
}

// MailCounts counts what has not gone.
func (t *Tx) MailCounts() (mail.Counts, error) {
	return one(t, func(c *mail.Counts) []any { return []any{&c.Queued, &c.Failed} },
		`SELECT count(*) FILTER (WHERE state = 'queued'), count(*) FILTER (WHERE state = 'failed') FROM mails WHERE state IN ('queued', 'failed')`)
}

// HoldQueuedMail marks all queued mail as failed, so that it goes only if someone asks.
func (t *Tx) HoldQueuedMail(why string) error {
	return t.exec(`UPDATE mails SET state = 'failed', fault = $1 WHERE state = 'queued'`, why)
}

// SweepMail drops the record of old mail to users. A notice's stays with its case.
func (t *Tx) SweepMail(before time.Time) error {
	return t.exec(`DELETE FROM mails WHERE case_id IS NULL AND queued_at < $1`, before)
}
