package db

import (
	"time"

	"github.com/facdesk/facdesk/internal/access"
)

const tokenColumns = `k.id, k.name, k.role, k.made_at, k.expires_at, k.used_at, k.revoked_at, ` + userColumns

func intoToken(k *access.APIToken) []any {
	return append([]any{&k.ID, &k.Name, &k.Role, &k.MadeAt, &k.ExpiresAt, &k.UsedAt, &k.RevokedAt}, intoUser(&k.Owner)...)
}

// AddToken stores a token's hash, and gives the token its ID.
func (t *Tx) AddToken(k *access.APIToken, secret access.Token) (err error) {
	k.ID, err = one(t, sole[int64], `INSERT INTO api_tokens (token_hash, user_id, name, role, made_at, expires_at) VALUES ($1, $2, $3, $4, $5, $6) RETURNING id`,
		secret.Hash(), k.Owner.ID, k.Name, k.Role, k.MadeAt, k.ExpiresAt)
	return err
}

// Tokens lists a user's, or with no user everyone's, newest first.
func (t *Tx) Tokens(userID int64) ([]access.APIToken, error) {
	return many(t, intoToken, `SELECT `+tokenColumns+` FROM api_tokens k JOIN users u ON u.id = user_id WHERE $1::bigint IN (0, user_id) ORDER BY k.id DESC`, userID)
}

// UseToken finds a token, whether or not it still works, and notes its use to the minute.
func (t *Tx) UseToken(secret access.Token, now time.Time) (access.APIToken, error) {
	return one(t, intoToken, `WITH used AS (UPDATE api_tokens SET used_at = $2 WHERE token_hash = $1 AND revoked_at IS NULL AND expires_at > $2
			AND coalesce(used_at, '-infinity') < $2::timestamptz - interval '1 minute')
		SELECT `+tokenColumns+` FROM api_tokens k JOIN users u ON u.id = user_id WHERE token_hash = $1`, secret.Hash(), now)
}

// RevokeToken ends a token for good.
func (t *Tx) RevokeToken(id int64, at time.Time) error {
	return t.exec(`UPDATE api_tokens SET revoked_at = $2 WHERE id = $1 AND revoked_at IS NULL`, id, at)
}
