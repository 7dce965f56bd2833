package db

import (
	"time"

	"github.com/facdesk/facdesk/internal/access"
)

// StartSession signs a user in.
func (t *Tx) StartSession(token access.Token, userID int64, at time.Time) error {
	return t.exec(`WITH signed_in AS (UPDATE users SET last_sign_in = $3 WHERE id = $2)
		INSERT INTO sessions (token_hash, user_id, started_at, seen_at) VALUES ($1, $2, $3, $3)`, token.Hash(), userID, at)
}

// SessionUser finds who holds a session that started and was last seen late enough, and notes that it is seen now.
func (t *Tx) SessionUser(token access.Token, now, startedAfter, seenAfter time.Time) (access.User, error) {
	const noteSeen = `WITH live AS (SELECT * FROM sessions WHERE token_hash = $1 AND started_at > $3 AND seen_at > $4),
		seen AS (UPDATE sessions s SET seen_at = $2 FROM live
			WHERE s.token_hash = live.token_hash AND live.seen_at < $2::timestamptz - interval '1 minute') `
	sql := noteSeen + `SELECT ` + userFields.list + ` FROM live JOIN users u ON u.id = live.user_id WHERE NOT u.disabled`
	return one(t, userFields.into, sql, token.Hash(), now, startedAfter, seenAfter)
}

// EndSession signs one browser out.
func (t *Tx) EndSession(token access.Token) error {
	return t.exec(`DELETE FROM sessions WHERE token_hash = $1`, token.Hash())
}

// EndSessions signs a user out everywhere.
func (t *Tx) EndSessions(userID int64) error {
	return t.exec(`DELETE FROM sessions WHERE user_id = $1`, userID)
}

// Revoke ends all of a user's sessions, links and API tokens.
func (t *Tx) Revoke(userID int64, at time.Time) error {
	return t.exec(`WITH unlinked AS (DELETE FROM links WHERE user_id = $1),
		revoked AS (UPDATE api_tokens SET revoked_at = $2 WHERE user_id = $1 AND revoked_at IS NULL)
		DELETE FROM sessions WHERE user_id = $1`, userID, at)
}

// AddLink stores a one-time link beside the user's others. User 0 is the first administrator.
func (t *Tx) AddLink(token access.Token, userID int64, expires time.Time) error {
	return t.exec(`INSERT INTO links (token_hash, user_id, expires_at) VALUES ($1, nullif($2::bigint, 0), $3)`,
		token.Hash(), userID, expires)
}

// WorkingLinks counts a user's unexpired links.
func (t *Tx) WorkingLinks(userID int64, now time.Time) (int, error) {
	return one(t, sole[int], `SELECT count(*) FROM links WHERE user_id = $1 AND expires_at > $2`, userID, now)
}

// EndLinks drops a user's unexpired links, and counts them.
func (t *Tx) EndLinks(userID int64, now time.Time) (int, error) {
	return one(t, sole[int], `WITH ended AS (DELETE FROM links WHERE user_id = $1 AND expires_at > $2 RETURNING user_id)
		SELECT count(*) FROM ended`, userID, now)
}

// LinkUser finds whom an unexpired link is for.
func (t *Tx) LinkUser(token access.Token, now time.Time) (int64, error) {
	return one(t, sole[int64], `SELECT coalesce(user_id, 0) FROM links
		WHERE token_hash = $1 AND expires_at > $2 AND (user_id IS NOT NULL OR NOT EXISTS (SELECT FROM users))`, token.Hash(), now)
}

// Attempts counts a subject's tries at signing in since a time.
func (t *Tx) Attempts(subject []byte, since time.Time) (int, error) {
	return one(t, sole[int], `SELECT count(*) FROM sign_in_attempts WHERE subject = $1 AND at > $2`, subject, since)
}

// AddAttempt notes a try.
func (t *Tx) AddAttempt(subject []byte, at time.Time) error {
	return t.add("sign_in_attempts", row{{"subject", subject}, {"at", at}})
}

// ForgetAttempts drops all of a subject's tries.
func (t *Tx) ForgetAttempts(subject []byte) error {
	return t.exec(`DELETE FROM sign_in_attempts WHERE subject = $1`, subject)
}

// ForgetAttempt drops the one try that succeeded.
func (t *Tx) ForgetAttempt(subject []byte, at time.Time) error {
	return t.exec(`DELETE FROM sign_in_attempts
		WHERE ctid = (SELECT ctid FROM sign_in_attempts WHERE subject = $1 AND at = $2 LIMIT 1)`, subject, at)
}

// Sweep drops what is of no use after a day.
func (t *Tx) Sweep(now time.Time) error {
	return t.exec(`WITH s AS (DELETE FROM sessions WHERE started_at < $2), l AS (DELETE FROM links WHERE expires_at < $1),
		a AS (DELETE FROM sign_in_attempts WHERE at < $2), r AS (DELETE FROM requests WHERE at < $2),
		p AS (DELETE FROM paper_uploads WHERE at < $2)
		DELETE FROM uploads WHERE at < $2`, now, now.Add(-24*time.Hour))
}
