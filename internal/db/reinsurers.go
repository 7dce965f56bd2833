package db

import (
	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/library"
)

// Reinsurers lists them all, by name.
func (t *Tx) Reinsurers() ([]library.Reinsurer, error) {
	return many(t, func(r *library.Reinsurer) []any { return []any{&r.Key, &r.Name, &r.Contacts} },
		`SELECT key, name, (SELECT json_agg(json_build_object('name', c.name, 'email', email, 'phone', phone) ORDER BY position)
			FROM contacts c WHERE reinsurer = r.key) FROM reinsurers r ORDER BY lower(name)`)
}

// SaveReinsurer stores one, with its contacts.
func (t *Tx) SaveReinsurer(r library.Reinsurer) error {
	var batch pgx.Batch
	row{{"key", r.Key}}.queue(&batch, "reinsurers", "key", row{{"name", r.Name}})
	batch.Queue(`DELETE FROM contacts WHERE reinsurer = $1`, r.Key)
	for i, c := range r.Contacts {
		contact := row{{"reinsurer", r.Key}, {"position", i}, {"name", c.Name}, {"email", c.Email}, {"phone", c.Phone}}
		batch.Queue(contact.insert("contacts"), contact.args()...)
	}
	return t.tx.SendBatch(t.ctx, &batch).Close()
}
