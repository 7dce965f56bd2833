package db

import "github.com/facdesk/facdesk/internal/desk"

const userColumns = `u.id, u.name, u.email, u.roles, u.disabled, u.password_hash IS NOT NULL, u.last_sign_in, u.revision`

func intoUser(u *desk.User) []any {
	return []any{&u.ID, &u.Name, &u.Email, &u.Roles, &u.Disabled, &u.HasPassword, &u.LastSignIn, &u.Revision}
}

// Users lists every account, by name.
func (t *Tx) Users() ([]desk.User, error) {
	return many(t, intoUser, `SELECT `+userColumns+` FROM users u ORDER BY u.disabled, lower(u.name), u.id`)
}

// User loads an account.
func (t *Tx) User(id int64) (desk.User, error) {
	return one(t, intoUser, `SELECT `+userColumns+` FROM users u WHERE id = $1`, id)
}

// Credentials loads an account and its password's hash, which is empty if it has none.
func (t *Tx) Credentials(email string) (user desk.User, passwordHash string, err error) {
	user, err = one(t, func(u *desk.User) []any { return append(intoUser(u), &passwordHash) },
		`SELECT `+userColumns+`, coalesce(password_hash, '') FROM users u WHERE email = $1`, email)
	return user, passwordHash, err
}

// SaveUser stores an account, and gives a new one its ID.
func (t *Tx) SaveUser(u *desk.User) (err error) {
	if u.ID == 0 {
		u.ID, err = one(t, sole[int64], `INSERT INTO users (name, email, roles) VALUES ($1, $2, $3) RETURNING id`, u.Name, u.Email, u.Roles)
		return err
	}
	return t.exec(`UPDATE users SET name = $2, email = $3, roles = $4, disabled = $5, revision = revision + 1 WHERE id = $1`, u.ID, u.Name, u.Email, u.Roles, u.Disabled)
}

// SetPassword stores a password's hash.
func (t *Tx) SetPassword(userID int64, hash string) error {
	return t.exec(`UPDATE users SET password_hash = $2 WHERE id = $1`, userID, hash)
}
