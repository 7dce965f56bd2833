package db

import (
	"errors"
	"time"
)

// ErrKeyReused means that a request's key has been used for something else.
var ErrKeyReused = errors.New("that key has already been used for a different request")

// ReserveRequest notes a request's key. If the key is already there it waits for that request to end, and gives its outcome.
func (t *Tx) ReserveRequest(userID int64, key, content string, at time.Time) (outcome string, repeated bool, err error) {
	_, err = one(t, sole[bool], `INSERT INTO requests (user_id, key, content, at) VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING RETURNING true`, userID, key, content, at)
	if !errors.Is(err, ErrNotFound) {
		return "", false, err
	}
	outcome, err = one(t, sole[string], `SELECT outcome FROM requests WHERE user_id = $1 AND key = $2 AND content = $3`, userID, key, content)
	if errors.Is(err, ErrNotFound) {
		err = ErrKeyReused
	}
	return outcome, true, err
}

// FinishRequest keeps what a repeat of the request should be told.
func (t *Tx) FinishRequest(userID int64, key, outcome string) error {
	return t.exec(`UPDATE requests SET outcome = $3 WHERE user_id = $1 AND key = $2`, userID, key, outcome)
}

// Upload is a file that awaits the end of its preview.
type Upload struct {
	ID, Name string
	Data     []byte
}

// uploadsKept bounds what one user can leave waiting.
const uploadsKept = 20

// AddUpload keeps a file for its user.
func (t *Tx) AddUpload(userID int64, at time.Time, upload Upload) error {
	return t.exec(`WITH old AS (DELETE FROM uploads WHERE id IN (SELECT id FROM uploads WHERE user_id = $2 ORDER BY at DESC OFFSET $6))
		INSERT INTO uploads VALUES ($1, $2, $3, $4, $5)`, upload.ID, userID, at, upload.Name, upload.Data, uploadsKept-1)
}

// Upload loads one of a user's own files.
func (t *Tx) Upload(userID int64, id string) (Upload, error) {
	return one(t, func(u *Upload) []any { return []any{&u.ID, &u.Name, &u.Data} }, `SELECT id, name, data FROM uploads WHERE id = $1 AND user_id = $2`, id, userID)
}
