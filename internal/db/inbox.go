package db

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/read/letter"
)

// storedItem is an item whose message is still JSON.
type storedItem struct {
	inbox.Item
	message []byte
}

var itemFields = selecting(func(s *storedItem) row {
	return row{
		{"i.id", &s.ID}, {"file_name", &s.FileName}, {"hash", &s.Hash}, {"octet_length(data)", &s.Bytes}, {"message", &s.message},
		{"fault", &s.Fault}, {"added_for", &s.AddedFor}, {"u.id", &s.AddedBy.ID}, {"u.name", &s.AddedBy.Name}, {"added_at", &s.AddedAt},
		{"status", &s.Status}, {"case_refs", &s.Cases}, {"replies", &s.Replies}, {"reason", &s.Reason},
	}
})

func (t *Tx) inboxItems(condition string, args ...any) ([]*inbox.Item, error) {
	stored, err := many(t, itemFields.into,
		`SELECT `+itemFields.list+` FROM inbox_items i JOIN users u ON u.id = added_by WHERE `+condition, args...)
	if err != nil {
		return nil, fmt.Errorf("loading the Inbox: %w", err)
	}
	items := make([]*inbox.Item, len(stored))
	for i := range stored {
		items[i] = &stored[i].Item
		if err := json.Unmarshal(stored[i].message, &items[i].Message); err != nil {
			return nil, fmt.Errorf("decoding item %d of the Inbox: %w", items[i].ID, err)
		}
	}
	return items, nil
}

func (t *Tx) soleInboxItem(condition string, id int64) (*inbox.Item, error) {
	items, err := t.inboxItems(condition, id)
	if err != nil {
		return nil, err
	}
	if len(items) == 0 {
		return nil, ErrNotFound
	}
	return items[0], nil
}

// InboxItem loads an item.
func (t *Tx) InboxItem(id int64) (*inbox.Item, error) { return t.soleInboxItem(`i.id = $1`, id) }

// LockInboxItem locks and loads an item. Lock any case first, as an erasure does.
func (t *Tx) LockInboxItem(id int64) (*inbox.Item, error) {
	return t.soleInboxItem(`i.id = $1 FOR UPDATE OF i`, id)
}

// InboxOriginal loads an item's file as it came.
func (t *Tx) InboxOriginal(id int64) ([]byte, error) {
	return one(t, sole[[]byte], `SELECT data FROM inbox_items WHERE id = $1`, id)
}

// AddInboxItem gives an item its ID, which is that of the same message if the Inbox has it already.
func (t *Tx) AddInboxItem(item *inbox.Item, data []byte) (added bool, err error) {
	item.ID, err = one(t, sole[int64], `SELECT id FROM inbox_items WHERE identity = $1`, item.Identity())
	if !errors.Is(err, ErrNotFound) {
		return false, err
	}
	message, err := json.Marshal(item.Message)
	if err != nil {
		return false, fmt.Errorf("encoding the message: %w", err)
	}
	item.ID, err = t.addForID("inbox_items", row{
		{"identity", item.Identity()}, {"file_name", item.FileName}, {"hash", item.Hash}, {"data", data}, {"message", message},
		{"words", item.Words()}, {"fault", item.Fault}, {"added_for", item.AddedFor}, {"added_by", item.AddedBy.ID},
		{"added_at", item.AddedAt}, {"status", item.Status}, {"case_refs", orEmpty(item.Cases)}, {"reason", item.Reason},
		{"replies", orEmpty(item.Replies)}, {"unread", item.Unread()},
	})
	return true, err
}

// SaveInboxItem stores what has been done with an item.
func (t *Tx) SaveInboxItem(item *inbox.Item) error {
	return t.set("inbox_items", item.ID, row{
		{"status", item.Status}, {"added_for", item.AddedFor}, {"case_refs", orEmpty(item.Cases)}, {"replies", orEmpty(item.Replies)},
		{"reason", item.Reason},
	})
}

// DeleteInboxItem removes an item, and each copy that is a reply's letter.
func (t *Tx) DeleteInboxItem(item *inbox.Item) error {
	err := t.exec(`DELETE FROM letters WHERE hash = $1 AND case_id IN (SELECT id FROM cases WHERE ref = ANY ($2))`,
		item.Hash, item.Holders())
	if err != nil {
		return err
	}
	return t.exec(`DELETE FROM inbox_items WHERE id = $1`, item.ID)
}

// CountWaiting counts the items that wait.
func (t *Tx) CountWaiting() (int, error) {
	return one(t, sole[int], `SELECT count(*) FROM inbox_items WHERE status = 'waiting'`)
}

// NextWaiting finds the waiting item after one, going round to the first. It is 0 when no other waits.
func (t *Tx) NextWaiting(after int64) (int64, error) {
	return one(t, sole[int64], `SELECT coalesce(min(id) FILTER (WHERE id > $1), min(id), 0) FROM inbox_items
		WHERE status = 'waiting' AND id <> $1`, after)
}

// WaitingItems lists some of those that wait, oldest first.
func (t *Tx) WaitingItems(skip, limit int) ([]*inbox.Item, error) {
	return t.inboxItems(`status = 'waiting' ORDER BY i.id OFFSET $1 LIMIT $2`, skip, limit)
}

// HandledItems lists some of those that have been dealt with, newest first.
func (t *Tx) HandledItems(skip, limit int) ([]*inbox.Item, error) {
	return t.inboxItems(`status <> 'waiting' ORDER BY i.id DESC OFFSET $1 LIMIT $2`, skip, limit)
}

// ItemsOfCase lists some of those that were added for a case or are on file with it, newest first.
func (t *Tx) ItemsOfCase(ref desk.Ref, skip, limit int) ([]*inbox.Item, error) {
	return t.inboxItems(`added_for = $1 OR $1 = ANY (case_refs) ORDER BY i.id DESC OFFSET $2 LIMIT $3`, ref, skip, limit)
}

// ItemsMentioning lists the items that belong to some cases, or have any of some folded phrases.
func (t *Tx) ItemsMentioning(refs []desk.Ref, phrases []string) ([]*inbox.Item, error) {
	return t.inboxItems(`added_for = ANY ($1) OR case_refs && $1
		OR EXISTS (SELECT FROM unnest($2::text[]) AS phrase WHERE strpos(words, ' ' || phrase || ' ') > 0) ORDER BY i.id`,
		orEmpty(refs), orEmpty(phrases))
}

// UnreadItems lists, newest first, some of those that are on file with no case and have parts that gave no text.
func (t *Tx) UnreadItems(except []int64, limit int) ([]*inbox.Item, error) {
	return t.inboxItems(`unread AND case_refs = '{}' AND i.id <> ALL ($1) ORDER BY i.id DESC LIMIT $2`, orEmpty(except), limit)
}

// ItemsBehind lists the items from which a reply was recorded.
func (t *Tx) ItemsBehind(reply inbox.RecordedReply) ([]*inbox.Item, error) {
	return t.inboxItems(`replies @> $1 ORDER BY i.id`, []inbox.RecordedReply{reply})
}

// LockItemsBehind locks them too.
func (t *Tx) LockItemsBehind(reply inbox.RecordedReply) ([]*inbox.Item, error) {
	return t.inboxItems(`replies @> $1 ORDER BY i.id FOR UPDATE OF i`, []inbox.RecordedReply{reply})
}

// NamesOfLife lists a life's name, and those of the duplicates that were merged into it.
func (t *Tx) NamesOfLife(id int64) ([]string, error) {
	return many(t, sole[string], `SELECT name FROM lives WHERE (id = $1 OR merged_into = $1) AND birth IS NOT NULL`, id)
}

// maxCasesByClue bounds the work on a letter that lists a great many cases.
const maxCasesByClue = 20

// RefsByClues finds the cases that have one of some references, or share a letter's reference, number or name, the oldest first.
func (t *Tx) RefsByClues(clues letter.Clues, refs ...desk.Ref) ([]desk.Ref, error) {
	var numbers, names []string
	for _, ref := range clues.References {
		refs = append(refs, desk.Ref(ref))
	}
	for _, number := range clues.Numbers {
		numbers = append(numbers, strings.ToLower(number))
	}
	for _, name := range clues.Names {
		if parts := inbox.NameParts(name); len(parts) > 0 {
			names = append(names, foldedName(name), foldedName(strings.Join(parts, " ")), foldedName(parts[0]+" "+parts[len(parts)-1]))
		}
	}
	withRef, withNumber, withName := unseen(`$1::text[]`), unseen(`$2::text[]`), unseen(`$3::text[]`)
	return many(t, sole[desk.Ref], `SELECT ref FROM cases c WHERE c.id = ANY (ARRAY (SELECT id FROM (
		SELECT id, 1 AS rank FROM cases WHERE ref = ANY (`+withRef+`)
		UNION ALL SELECT id, 2 FROM cases WHERE lower(application) = ANY (`+withNumber+`) AND application <> ''
		UNION ALL SELECT k.id, 3 FROM lives p JOIN cases k ON k.life_id = coalesce(p.merged_into, p.id)
			WHERE p.folded_name = ANY (`+withName+`)
		UNION ALL SELECT k.id, 3 FROM lives p JOIN cases k ON k.second_life_id = p.id WHERE p.folded_name = ANY (`+withName+`)
		) AS found GROUP BY id ORDER BY min(rank), id DESC LIMIT `+strconv.Itoa(maxCasesByClue)+`)) ORDER BY c.id`,
		orEmpty(refs), orEmpty(numbers), orEmpty(names))
}

// WaitingItemsMentioning lists those that wait, and were added for a case or have any of some folded phrases.
func (t *Tx) WaitingItemsMentioning(ref desk.Ref, phrases []string) ([]*inbox.Item, error) {
	return t.inboxItems(`status = 'waiting' AND (added_for = $1
		OR EXISTS (SELECT FROM unnest($2::text[]) AS phrase WHERE strpos(words, ' ' || phrase || ' ') > 0)) ORDER BY i.id`, ref, phrases)
}
