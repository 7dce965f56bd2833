package db

import (
	"errors"
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/trail"
)

// hashColumn scans a bytea into a hash. A wrong length can only come from damage, which verifying then finds.
type hashColumn struct{ *trail.Hash }

func (h hashColumn) ScanBytes(data []byte) error {
	copy(h.Hash[:], data)
	if len(data) != len(h.Hash) {
		*h.Hash = trail.Hash{1}
	}
	return nil
}

func intoHead(h *trail.Head) []any { return []any{&h.Seq, hashColumn{&h.Hash}} }

// TrailHead is where the chain ends.
func (t *Tx) TrailHead() (trail.Head, error) {
	return one(t, intoHead, `SELECT seq, hash FROM trail_head`)
}

// CheckBookmark fails with trail.ErrRestored unless the chain passes through it.
func (t *Tx) CheckBookmark(b trail.Bookmark) error {
	if b.Seq == 0 {
		return nil
	}
	link, err := one(t, intoHead, `SELECT seq, hash FROM trail WHERE seq = $1`, b.Seq)
	if errors.Is(err, ErrNotFound) || err == nil && !b.Marks(link) {
		return trail.ErrRestored
	}
	return err
}

// StoredLink is a link with the columns that it is found by.
type StoredLink struct {
	trail.Link
	Index     trail.Index
	ActorName string
}

// LinkFilter picks links. Each zero field matches any.
type LinkFilter struct {
	After       int64
	From, Until time.Time
	Kinds       []trail.Kind
	Except      []trail.Kind
	Actor, User int64
	Item        string
	Case        string
	Life        int64
	Reinsurer   string
	// ItsItems are the library's items whose entries count as the reinsurer's too.
	ItsItems    []string
	NewestFirst bool
	Skip, Limit int
}

func (f LinkFilter) where() where {
	w := where{sql: `true`}
	w.and(f.After != 0, `seq > %s`, f.After)
	w.and(!f.From.IsZero(), `at >= %s`, f.From)
	w.and(!f.Until.IsZero(), `at < %s`, f.Until)
	w.and(len(f.Kinds) > 0, `kind = ANY (%s)`, f.Kinds)
	w.and(len(f.Except) > 0, `kind <> ALL (%s)`, f.Except)
	w.and(f.User != 0, `(convert_from(body, 'UTF8')::json ->> 'user')::bigint = %s`, f.User)
	w.and(f.Item != "", `convert_from(body, 'UTF8')::json ->> 'item' = %s`, f.Item)
	w.and(f.Actor != 0, `actor = %s`, f.Actor)
	w.and(f.Case != "", `case_ref = %s AND case_ref <> ''`, f.Case)
	w.and(f.Life != 0, `life_id = %s AND life_id <> 0`, f.Life)
	if f.Reinsurer != "" {
		w.args = append(w.args, f.Reinsurer, f.ItsItems)
		w.sql += ` AND ` + fmt.Sprintf(aboutReinsurer, fmt.Sprint("$", len(w.args)-1), fmt.Sprint("$", len(w.args)))
	}
	return w
}

// An entry names at most one reinsurer, and stored entries never change. So these find the rest of a reinsurer's entries.
const (
	aboutReinsurer = `(reinsurer = %[1]s OR ` + itsPlacements + ` OR ` + itsBordereaux + ` OR ` + itsItems + `)`
	itsItems       = `CASE WHEN starts_with(kind, 'library.') THEN convert_from(body, 'UTF8')::json ->> 'item' = ANY (%[2]s) END`
	// itsPlacements is what happened to a decision that cedes to it, and the case's files taken from then on.
	itsPlacements = `(kind IN ('case.decided', 'case.accepted') OR reinsurer = '' AND kind NOT IN ('case.noted', 'case.reassigned'))
		AND case_ref IN (SELECT ref FROM cases JOIN cessions x ON x.case_id = cases.id WHERE x.reinsurer = %[1]s)
		AND EXISTS (SELECT FROM cases c JOIN decisions d ON d.case_id = c.id JOIN cessions x ON (x.case_id, x.decision) = (c.id, d.number)
			WHERE c.ref = trail.case_ref AND x.reinsurer = %[1]s AND trail.at >= d.decided_at
			AND (d.ended_at IS NULL OR trail.at < d.ended_at OR trail.at = d.ended_at AND trail.kind <> 'case.decided'
				OR trail.kind = 'file.downloaded'))`
	// itsBordereaux is the downloads that name it only in their summary, as those of v1.0.0 do.
	itsBordereaux = `CASE WHEN kind = 'file.downloaded' AND case_ref = '' AND reinsurer = ''
		THEN substring(convert_from(body, 'UTF8') FROM '"summary":"Downloaded the bordereau of [^"]+ for ([^" ]+)"') = %[1]s END`
)

// Links loads part of the trail.
func (t *Tx) Links(f LinkFilter) ([]StoredLink, error) {
	w, order := f.where(), ` ORDER BY seq`
	if f.NewestFirst {
		order += ` DESC`
	}
	if f.Limit > 0 {
		order += fmt.Sprintf(` LIMIT %d OFFSET %d`, f.Limit, f.Skip)
	}
	// PostgreSQL does not carry a range across a join, and would read the private parts from the first for every batch.
	private := fmt.Sprintf(`(SELECT * FROM trail_private WHERE seq > %d) private`, f.After)
	return many(t, linkFields.into, `SELECT `+linkFields.list+`
		FROM trail LEFT JOIN `+private+` USING (seq) LEFT JOIN users u ON u.id = actor WHERE `+w.sql+order, w.args...)
}

var linkFields = selecting(func(l *StoredLink) row {
	return row{
		{"seq", &l.Seq}, {"hash", hashColumn{&l.Hash}}, {"previous", hashColumn{&l.Previous}}, {"body", &l.Body},
		{"salt", &l.Salt}, {"text", &l.Text}, {"at", &l.Index.At}, {"kind", &l.Index.Kind}, {"actor", &l.Index.Actor},
		{"case_ref", &l.Index.Case}, {"life_id", &l.Index.Life}, {"reinsurer", &l.Index.Reinsurer},
		{"coalesce(u.name, '')", &l.ActorName},
	}
})

// CountLinks says how many links match.
func (t *Tx) CountLinks(f LinkFilter) (int, error) {
	w := f.where()
	if len(w.args) == 0 {
		head, err := t.TrailHead() // the sequence has no gaps
		return int(head.Seq), err
	}
	return one(t, sole[int], `SELECT count(*) FROM trail WHERE `+w.sql, w.args...)
}

// Kinds lists those that the trail has, skipping through the index.
func (t *Tx) Kinds() ([]trail.Kind, error) {
	return many(t, sole[trail.Kind], `WITH RECURSIVE kinds AS (SELECT min(kind) AS kind FROM trail
		UNION ALL SELECT (SELECT min(kind) FROM trail WHERE kind > kinds.kind) FROM kinds WHERE kind IS NOT NULL)
		SELECT kind FROM kinds WHERE kind IS NOT NULL`)
}
