package db

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
)

var tokenFields = selecting(func(k *access.APIToken) row {
	return slices.Concat(fieldsOfUser(&k.Owner), row{
		{"k.id", &k.ID}, {"k.name", &k.Name}, {"k.role", &k.Role}, {"k.made_at", &k.MadeAt}, {"k.expires_at", &k.ExpiresAt},
		{"k.used_at", &k.UsedAt}, {"k.revoked_at", &k.RevokedAt},
	})
})

var selectTokens = `SELECT ` + tokenFields.list + ` FROM api_tokens k JOIN users u ON u.id = user_id `

// AddToken stores a token's hash, and gives the token its ID.
func (t *Tx) AddToken(k *access.APIToken, secret access.Token) (err error) {
	k.ID, err = t.addForID("api_tokens", row{
		{"token_hash", secret.Hash()}, {"user_id", k.Owner.ID}, {"name", k.Name}, {"role", k.Role},
		{"made_at", k.MadeAt}, {"expires_at", k.ExpiresAt},
	})
	return err
}

// Tokens lists a user's, or with no user everyone's, newest first.
func (t *Tx) Tokens(userID int64) ([]access.APIToken, error) {
	return many(t, tokenFields.into, selectTokens+`WHERE $1::bigint IN (0, user_id) ORDER BY k.id DESC`, userID)
}

// UseToken finds a token, whether or not it still works, and notes its use to the minute.
func (t *Tx) UseToken(secret access.Token, now time.Time) (access.APIToken, error) {
	const noteUse = `WITH used AS (UPDATE api_tokens SET used_at = $2 WHERE token_hash = $1 AND revoked_at IS NULL AND expires_at > $2
		AND coalesce(used_at, '-infinity') < $2::timestamptz - interval '1 minute') `
	return one(t, tokenFields.into, noteUse+selectTokens+`WHERE token_hash = $1`, secret.Hash(), now)
}

// RevokeToken ends a token for good.
func (t *Tx) RevokeToken(id int64, at time.Time) error {
	return t.exec(`UPDATE api_tokens SET revoked_at = $2 WHERE id = $1 AND revoked_at IS NULL`, id, at)
}
