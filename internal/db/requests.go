package db

import (
	"errors"
	"fmt"
	"time"
)

// ErrKeyReused means that a request's key has been used for something else.
var ErrKeyReused = errors.New("that key has already been used for a different request")

// ReserveRequest notes a request's key. If the key is already there it waits for that request to end, and gives its outcome.
func (t *Tx) ReserveRequest(userID int64, key, content string, at time.Time) (outcome string, repeated bool, err error) {
	values := row{{"user_id", userID}, {"key", key}, {"content", content}, {"at", at}}
	_, err = one(t, sole[bool], values.insert("requests")+` ON CONFLICT DO NOTHING RETURNING true`, values.args()...)
	if !errors.Is(err, ErrNotFound) {
		return "", false, err
	}
	outcome, err = one(t, sole[string], `SELECT outcome FROM requests WHERE (user_id, key, content) = ($1, $2, $3)`, userID, key, content)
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

// maxUploads bounds what one user can leave waiting.
const maxUploads = 20

// AddUpload keeps a file for its user.
func (t *Tx) AddUpload(userID int64, at time.Time, upload Upload) error {
	const oldest = `SELECT id FROM uploads WHERE user_id = $1 ORDER BY at DESC OFFSET $2`
	if err := t.exec(`DELETE FROM uploads WHERE id IN (`+oldest+`)`, userID, maxUploads-1); err != nil {
		return fmt.Errorf("making room for an upload: %w", err)
	}
	return t.add("uploads", row{{"id", upload.ID}, {"user_id", userID}, {"at", at}, {"name", upload.Name}, {"data", upload.Data}})
}

// Upload loads one of a user's own files.
func (t *Tx) Upload(userID int64, id string) (Upload, error) {
	return one(t, func(u *Upload) []any { return []any{&u.ID, &u.Name, &u.Data} },
		`SELECT id, name, data FROM uploads WHERE id = $1 AND user_id = $2`, id, userID)
}
