package db

import (
	"slices"

	"github.com/facdesk/facdesk/internal/access"
)

func fieldsOfUser(u *access.User) row {
	return row{
		{"u.id", &u.ID}, {"u.name", &u.Name}, {"u.email", &u.Email}, {"u.roles", &u.Roles}, {"u.disabled", &u.Disabled},
		{"u.password_hash IS NOT NULL", &u.HasPassword}, {"u.last_sign_in", &u.LastSignIn}, {"u.revision", &u.Revision},
		{"u.issuer", &u.Issuer}, {"u.subject", &u.Subject}, {"u.program", &u.Program}, {"u.digest", &u.Digest},
	}
}

var userFields = selecting(fieldsOfUser)

// Users lists every account, by name.
func (t *Tx) Users() ([]access.User, error) {
	return many(t, userFields.into, `SELECT `+userFields.list+` FROM users u ORDER BY u.disabled, lower(u.name), u.id`)
}

// User loads an account.
func (t *Tx) User(id int64) (access.User, error) {
	return one(t, userFields.into, `SELECT `+userFields.list+` FROM users u WHERE id = $1`, id)
}

// Credentials loads an account and its password's hash, which is empty if it has none.
func (t *Tx) Credentials(email string) (user access.User, passwordHash string, err error) {
	user, err = one(t, func(u *access.User) []any { return append(userFields.into(u), &passwordHash) },
		`SELECT `+userFields.list+`, coalesce(password_hash, '') FROM users u WHERE email = $1`, email)
	return user, passwordHash, err
}

// SaveUser stores an account, and gives a new one its ID. One that signs on elsewhere loses its password.
func (t *Tx) SaveUser(u *access.User) (err error) {
	values := row{{"name", u.Name}, {"email", u.Email}, {"roles", orEmpty(u.Roles)}, {"issuer", u.Issuer}, {"subject", u.Subject}}
	if u.ID == 0 {
		u.ID, err = t.addForID("users", slices.Concat(values, row{{"program", u.Program}}))
		return err
	}
	values = slices.Concat(values, row{{"disabled", u.Disabled}, {"revision", u.Revision + 1}})
	if u.SignsOn() {
		values = slices.Concat(values, row{{"password_hash", nil}})
	}
	return t.set("users", u.ID, values)
}

// SetDigest stores whether a user wants the daily digest.
func (t *Tx) SetDigest(userID int64, wanted bool) error {
	return t.exec(`UPDATE users SET digest = $2 WHERE id = $1`, userID, wanted)
}

// SetPassword stores a password's hash.
func (t *Tx) SetPassword(userID int64, hash string) error {
	return t.exec(`UPDATE users SET password_hash = $2 WHERE id = $1`, userID, hash)
}
