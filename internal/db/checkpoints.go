package db

import "github.com/facdesk/facdesk/internal/trail"

// Checkpoints lists the newest first. With no limit it lists them all.
func (t *Tx) Checkpoints(limit int) ([]trail.Checkpoint, error) {
	return many(t, func(c *trail.Checkpoint) []any { return []any{&c.Seq, &c.Format, &c.Hash, &c.At, &c.Key, &c.Signature} },
		`SELECT seq, format, hash, at, key, signature FROM checkpoints ORDER BY seq DESC LIMIT nullif($1, 0)`, limit)
}

// AddCheckpoint stores one.
func (t *Tx) AddCheckpoint(c trail.Checkpoint) error {
	return t.add("checkpoints", row{
		{"seq", c.Seq}, {"format", c.Format}, {"hash", c.Hash}, {"at", c.At}, {"key", c.Key}, {"signature", c.Signature},
	})
}
