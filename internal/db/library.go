package db

import (
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
)

var versionFields = selecting(func(v *library.Version) row {
	// A treaty goes by its reinsurer's present name. The name is no part of a version's content or hash.
	const name = `coalesce((SELECT r.name FROM reinsurers r WHERE kind = 'treaty' AND r.key = library_versions.key),
		CASE WHEN kind = 'treaty' THEN (
			SELECT r.name || ' (' || (t.terms->>'label') || ')'
			FROM reinsurers r, (SELECT convert_from(library_versions.body, 'UTF8')::json AS terms) t
			WHERE r.key = t.terms->>'reinsurer_key')
		END, name)`
	return row{
		{"id", &v.ID}, {"kind", &v.Kind}, {"key", &v.Key}, {"number", &v.Number}, {name, &v.Name}, {"hash", &v.Hash},
		{"effective", &v.Effective}, {"status", &v.Status}, {"author_ids", &v.AuthorIDs}, {"author", &v.AuthorName},
		{"created_at", &v.CreatedAt}, {"approver", &v.ApproverName}, {"coalesce(approved_at, 'epoch')", &v.ApprovedAt},
	}
})

// versions loads each with its item. Items never change, so each is decoded once.
func (t *Tx) versions(condition string, args ...any) ([]*library.Version, error) {
	rows, err := many(t, versionFields.into, `SELECT `+versionFields.list+` FROM library_versions WHERE `+condition, args...)
	if err != nil {
		return nil, fmt.Errorf("listing the library's versions: %w", err)
	}
	versions := make([]*library.Version, len(rows))
	for i := range rows {
		versions[i] = &rows[i]
		rows[i].Item, err = t.item(rows[i].Ref)
		if err != nil {
			return nil, fmt.Errorf("loading %s: %w", rows[i].Ref, err)
		}
	}
	return versions, nil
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
	return t.versions(`status <> 'discarded' ORDER BY effective, approval NULLS LAST, id`)
}

// TableUsers loads every version that can name a table or a reinsurer, discarded ones too.
func (t *Tx) TableUsers() (library.Catalogue, error) {
	return t.versions(`kind IN ('product', 'treaty', 'pool') ORDER BY id`)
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
	approved, err := t.ApprovedVersions()
	if err != nil {
		return nil, err
	}
	return approved.On(date), nil
}

// ApprovedVersions is shared between commands, so it must not be changed.
func (t *Tx) ApprovedVersions() (library.Catalogue, error) {
	latest, err := one(t, func(a *approvedUpTo) []any { return []any{&a.approval, &a.names} },
		`SELECT coalesce(max(approval), 0), (SELECT coalesce(json_agg(name ORDER BY key)::text, '') FROM reinsurers) FROM library_versions`)
	if err != nil {
		return nil, err
	}
	known := t.approved.Load()
	if known == nil || known.approval != latest.approval || known.names != latest.names {
		known = &latest
		known.versions, err = t.versions(`status = 'approved' AND approval <= $1 ORDER BY effective, approval`, latest.approval)
		if err != nil {
			return nil, err
		}
		t.approved.Store(known)
	}
	return known.versions, nil
}

// AddDraft stores the next version of an item, and completes it.
func (t *Tx) AddDraft(v *library.Version, body []byte) (err error) {
	v.Number, err = one(t, sole[int], `SELECT coalesce(max(number), 0) + 1 FROM library_versions WHERE kind = $1 AND key = $2`,
		v.Kind, v.Key)
	if err != nil {
		return fmt.Errorf("numbering a draft: %w", err)
	}
	key := row{{"kind", v.Kind}, {"key", v.Key}, {"number", v.Number}}
	v.ID, err = t.addForID("library_versions", slices.Concat(key, draftRow(v, body)))
	return err
}

func draftRow(v *library.Version, body []byte) row {
	return row{
		{"name", v.Name}, {"effective", v.Effective}, {"body", body}, {"hash", v.Hash},
		{"author_ids", v.AuthorIDs}, {"author", v.AuthorName}, {"created_at", v.CreatedAt},
	}
}

// ReplaceDraft stores new content under a draft's own number.
func (t *Tx) ReplaceDraft(v *library.Version, body []byte) error {
	values := slices.Concat(row{{"id", v.ID}}, draftRow(v, body))
	return t.exec(values.update("library_versions")+` AND status = 'draft'`, values.args()...)
}

// ApproveDraft makes a version permanent.
func (t *Tx) ApproveDraft(id int64, by access.Person, at time.Time) error {
	return t.exec(`UPDATE library_versions
		SET status = 'approved', approver_id = nullif($2::bigint, 0), approver = $3, approved_at = $4,
		approval = nextval('approval_order') WHERE id = $1 AND status = 'draft'`, id, by.ID, by.Name, at)
}

// DiscardDraft sets a draft aside.
func (t *Tx) DiscardDraft(id int64) error {
	return t.exec(`UPDATE library_versions SET status = 'discarded' WHERE id = $1 AND status = 'draft'`, id)
}
