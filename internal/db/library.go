package db

import (
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
)

// A treaty goes by its reinsurer's present name. The name is no part of a version's content or hash.
const versionColumns = `id, kind, key, number,
	coalesce((SELECT r.name FROM reinsurers r WHERE kind = 'treaty' AND r.key = library_versions.key), name),
	hash, effective, status, author_ids, author, created_at, approver, coalesce(approved_at, 'epoch')`

// versions loads each with its item. Items never change, so each is decoded once.
func (t *Tx) versions(sql string, args ...any) ([]*library.Version, error) {
	rows, err := many(t, func(v *library.Version) []any {
		return []any{&v.ID, &v.Kind, &v.Key, &v.Number, &v.Name, &v.Hash, &v.Effective, &v.Status, &v.AuthorIDs, &v.AuthorName, &v.CreatedAt, &v.ApproverName, &v.ApprovedAt}
	}, sql, args...)
	versions := make([]*library.Version, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		versions[i] = &rows[i]
		rows[i].Item, err = t.item(rows[i].Ref)
	}
	return versions, err
}

func (t *Tx) item(ref library.Ref) (library.Item, error) {
	if cached, ok := t.items.Load(string(ref.Kind) + ref.Hash); ok {
		item, _ := cached.(library.Item)
		return item, nil
	}
	body, err := one(t, sole[[]byte], `SELECT body FROM library_versions WHERE id = $1 AND hash = $2`, ref.ID, ref.Hash)
	if err != nil {
		return nil, err
	}
	item, err := library.Decode(ref.Kind, body)
	if err == nil {
		t.items.Store(string(ref.Kind)+ref.Hash, item)
	}
	return item, err
}

// Catalogue loads every version that is approved or in draft.
func (t *Tx) Catalogue() (library.Catalogue, error) {
	return t.versions(`SELECT ` + versionColumns + ` FROM library_versions WHERE status <> 'discarded' ORDER BY effective, approval NULLS LAST, id`)
}

// approvedUpTo is all approved versions, in order. They never change, and approvals are numbered under the library's lock,
// so the last number says whether this is still all. Only the reinsurers' names, which treaties go by, can change besides.
type approvedUpTo struct {
	approval int64
	names    string
	versions library.Catalogue
}

// LibraryOn gives the versions in effect on a date. On one date, the later approval stands.
func (t *Tx) LibraryOn(date civil.Date) (*library.Library, error) {
	latest, err := one(t, func(a *approvedUpTo) []any { return []any{&a.approval, &a.names} },
		`SELECT coalesce(max(approval), 0), (SELECT coalesce(json_agg(name ORDER BY key)::text, '') FROM reinsurers) FROM library_versions`)
	if err != nil {
		return nil, err
	}
	known := t.approved.Load()
	if known == nil || known.approval != latest.approval || known.names != latest.names {
		known = &latest
		known.versions, err = t.versions(`SELECT `+versionColumns+` FROM library_versions
			WHERE status = 'approved' AND approval <= $1 ORDER BY effective, approval`, latest.approval)
		if err != nil {
			return nil, err
		}
		t.approved.Store(known)
	}
	return known.versions.On(date), nil
}

// AddDraft stores the next version of an item, and completes it.
func (t *Tx) AddDraft(v *library.Version, body []byte) error {
	return t.tx.QueryRow(t.ctx, `INSERT INTO library_versions (kind, key, number, name, effective, body, hash, author_ids, author, created_at)
		VALUES ($1, $2, (SELECT coalesce(max(number), 0) + 1 FROM library_versions WHERE kind = $1 AND key = $2), $3, $4, $5, $6, $7, $8, $9)
		RETURNING id, number`, v.Kind, v.Key, v.Name, v.Effective, body, v.Hash, v.AuthorIDs, v.AuthorName, v.CreatedAt).Scan(&v.ID, &v.Number)
}

// ReplaceDraft stores new content under a draft's own number.
func (t *Tx) ReplaceDraft(v *library.Version, body []byte) error {
	return t.exec(`UPDATE library_versions SET name = $2, effective = $3, body = $4, hash = $5, author_ids = $6, author = $7, created_at = $8
		WHERE id = $1 AND status = 'draft'`, v.ID, v.Name, v.Effective, body, v.Hash, v.AuthorIDs, v.AuthorName, v.CreatedAt)
}

// ApproveDraft makes a version permanent.
func (t *Tx) ApproveDraft(id int64, by access.Person, at time.Time) error {
	return t.exec(`UPDATE library_versions SET status = 'approved', approver_id = nullif($2::bigint, 0), approver = $3, approved_at = $4,
		approval = nextval('approval_order') WHERE id = $1 AND status = 'draft'`, id, by.ID, by.Name, at)
}

// DiscardDraft sets a draft aside.
func (t *Tx) DiscardDraft(id int64) error {
	return t.exec(`UPDATE library_versions SET status = 'discarded' WHERE id = $1 AND status = 'draft'`, id)
}
