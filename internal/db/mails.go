package db

import (
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/mail"
)

// noticeTitle scans a notice's kind as its title.
type noticeTitle struct{ title *string }

func (n noticeTitle) ScanBytes(kind []byte) error {
	*n.title = desk.NoticeKind(kind).Title()
	return nil
}

var mailFields = selecting(func(m *mail.Message) row {
	return row{
		{"m.id", &m.ID}, {"m.kind", &m.Kind}, {"about", &m.About}, {"coalesce(m.user_id, 0)", &m.UserID},
		{"coalesce(u.name, r.name)", &m.To}, {"coalesce(c.ref, '')", &m.Case}, {"coalesce(m.notice, 0)", &m.Notice},
		{"coalesce(n.kind, '')", noticeTitle{&m.NoticeTitle}}, {"m.state", &m.State}, {"queued_at", &m.QueuedAt},
		{"tries", &m.Tries}, {"tried_at", &m.TriedAt}, {"recipients", &m.Recipients}, {"fault", &m.Fault},
	}
})

var selectMails = `SELECT ` + mailFields.list + `
	FROM mails m LEFT JOIN users u ON u.id = m.user_id LEFT JOIN cases c ON c.id = m.case_id
		LEFT JOIN notices n ON (n.case_id, n.number) = (m.case_id, m.notice) LEFT JOIN reinsurers r ON r.key = n.reinsurer `

// QueueNotice queues a notice's mail, unless it has one already.
func (t *Tx) QueueNotice(caseID int64, notice int, at time.Time) error {
	values := row{{"kind", mail.Notice}, {"about", ""}, {"case_id", caseID}, {"notice", notice}, {"queued_at", at}}
	return t.queue(values.insert("mails")+` ON CONFLICT DO NOTHING RETURNING id`, values.args()...)
}

// QueueForUsers queues a mail for each user who has had none on the same occasion.
func (t *Tx) QueueForUsers(kind mail.Kind, about string, userIDs []int64, at time.Time) error {
	// Looking first spares the sequence, since every instance asks every minute.
	return t.queue(`INSERT INTO mails (kind, about, user_id, queued_at)
		SELECT $1, $2, recipient, $4 FROM unnest($3::bigint[]) AS recipient
		WHERE NOT EXISTS (SELECT FROM mails WHERE (user_id, kind, about) = (recipient, $1, $2))
		ORDER BY recipient ON CONFLICT DO NOTHING RETURNING id`, kind, about, userIDs, at)
}

// RequeueMail gives a failed mail a fresh set of tries, and ends the wait of one that is between tries.
func (t *Tx) RequeueMail(id int64) error {
	waiting, err := many(t, sole[int64], `SELECT id FROM river_job WHERE state IN ('available', 'retryable', 'scheduled')
		AND args @> jsonb_build_object('id', $1::bigint)`, id)
	if err != nil {
		return fmt.Errorf("finding the job of mail %d: %w", id, err)
	}
	for _, job := range waiting {
		if _, err := t.jobs.JobRetryTx(t.ctx, t.tx, job); err != nil {
			return fmt.Errorf("ending the wait of mail %d: %w", id, err)
		}
	}
	return t.queue(`UPDATE mails SET state = 'queued', tries = 0, fault = '' WHERE id = $1 AND state = 'failed' RETURNING id`, id)
}

// queue makes a job for each mail whose ID a statement gives.
func (t *Tx) queue(sql string, args ...any) error {
	ids, err := many(t, sole[int64], sql, args...)
	if err != nil {
		return fmt.Errorf("queueing mail: %w", err)
	}
	for _, id := range ids {
		if _, err := t.jobs.InsertTx(t.ctx, t.tx, mailJob{ID: id}, nil); err != nil {
			return fmt.Errorf("making the job for mail %d: %w", id, err)
		}
	}
	return nil
}

// Mail loads one.
func (t *Tx) Mail(id int64) (mail.Message, error) {
	return one(t, mailFields.into, selectMails+`WHERE m.id = $1`, id)
}

// LockMail loads one, and holds off any other sender.
func (t *Tx) LockMail(id int64) (mail.Message, error) {
	return one(t, mailFields.into, selectMails+`WHERE m.id = $1 FOR UPDATE OF m`, id)
}

// SaveMail stores how a try went.
func (t *Tx) SaveMail(m mail.Message) error {
	return t.set("mails", m.ID, row{
		{"state", m.State}, {"tries", m.Tries}, {"tried_at", m.TriedAt}, {"recipients", m.Recipients}, {"fault", m.Fault},
	})
}

// CaseMails lists those of a case's notices.
func (t *Tx) CaseMails(caseID int64) ([]mail.Message, error) {
	return many(t, mailFields.into, selectMails+`WHERE m.case_id = $1 ORDER BY m.id`, caseID)
}

// Outbox counts what has not gone, and lists the latest of that and of what has.
func (t *Tx) Outbox(limit int) (box mail.Outbox, err error) {
	box.Counts, err = t.MailCounts()
	if err != nil {
		return box, err
	}
	box.Unsent, err = many(t, mailFields.into, selectMails+`WHERE `+unsent+` ORDER BY m.state, m.id DESC LIMIT $1`, limit)
	if err != nil {
		return box, err
	}
	box.Sent, err = many(t, mailFields.into, selectMails+`WHERE m.state = 'sent' ORDER BY m.id DESC LIMIT $1`, limit)
	return box, err
}

const unsent = `m.state IN ('queued', 'failed')`

// MailCounts counts what has not gone.
func (t *Tx) MailCounts() (mail.Counts, error) {
	return one(t, func(c *mail.Counts) []any { return []any{&c.Queued, &c.Failed} },
		`SELECT count(*) FILTER (WHERE state = 'queued'), count(*) FILTER (WHERE state = 'failed') FROM mails m WHERE `+unsent)
}

// HoldQueuedMail marks all queued mail as failed, so that it goes only if someone asks.
func (t *Tx) HoldQueuedMail(why string) error {
	return t.exec(`UPDATE mails SET state = 'failed', fault = $1 WHERE state = 'queued'`, why)
}

// SweepMail drops the record of old mail to users. A notice's stays with its case.
func (t *Tx) SweepMail(before time.Time) error {
	return t.exec(`DELETE FROM mails WHERE case_id IS NULL AND queued_at < $1`, before)
}
