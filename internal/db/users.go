package db

import "github.com/facdesk/facdesk/internal/access"

const userColumns = `u.id, u.name, u.email, u.roles, u.disabled, u.password_hash IS NOT NULL, u.last_sign_in, u.revision,
	u.issuer, u.subject, u.program, u.digest`

func intoUser(u *access.User) []any {
	return []any{&u.ID, &u.Name, &u.Email, &u.Roles, &u.Disabled, &u.HasPassword, &u.LastSignIn, &u.Revision, &u.Issuer, &u.Subject, &u.Program, &u.Digest}
}

// Users lists every account, by name.
func (t *Tx) Users() ([]access.User, error) {
	return many(t, intoUser, `SELECT `+userColumns+` FROM users u ORDER BY u.disabled, lower(u.name), u.id`)
}

// User loads an account.
func (t *Tx) User(id int64) (access.User, error) {
	return one(t, intoUser, `SELECT `+userColumns+` FROM users u WHERE id = $1`, id)
}

// Credentials loads an account and its password's hash, which is empty if it has none.
func (t *Tx) Credentials(email string) (user access.User, passwordHash string, err error) {
	user, err = one(t, func(u *access.User) []any { return append(intoUser(u), &passwordHash) },
		`SELECT `+userColumns+`, coalesce(password_hash, '') FROM users u WHERE email = $1`, email)
	return user, passwordHash, err
}

// SaveUser stores an account, and gives a new one its ID. One that signs on elsewhere loses its password.
func (t *Tx) SaveUser(u *access.User) (err error) {
	roles := append([]access.Role{}, u.Roles...)
	if u.ID == 0 {
		u.ID, err = one(t, sole[int64], `INSERT INTO users (name, email, roles, issuer, subject, program) VALUES ($1, $2, $3, $4, $5, $6) RETURNING id`,
			u.Name, u.Email, roles, u.Issuer, u.Subject, u.Program)
		return err
	}
	return t.exec(`UPDATE users SET name = $2, email = $3, roles = $4, disabled = $5, issuer = $6, subject = $7,
		password_hash = CASE WHEN $7 = '' THEN password_hash END, revision = revision + 1 WHERE id = $1`, u.ID, u.Name, u.Email, roles, u.Disabled, u.Issuer, u.Subject)
}

// SetDigest stores whether a user wants the daily digest.
func (t *Tx) SetDigest(userID int64, wanted bool) error {
	return t.exec(`UPDATE users SET digest = $2 WHERE id = $1`, userID, wanted)
}

// SetPassword stores a password's hash.
func (t *Tx) SetPassword(userID int64, hash string) error {
	return t.exec(`UPDATE users SET password_hash = $2 WHERE id = $1`, userID, hash)
}
