// Package trail encodes the record of every change, and chains it by hash. docs/trail.md has the format.
package trail

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// Format is the version of an entry's body.
const Format = 1

// Kind is a sort of event, as subject.verb.
type Kind string

// Entry is one event. What identifies a person, and all typed text, is in Private, which stays outside the chain.
type Entry struct {
	Format    int       `json:"format"`
	Seq       int64     `json:"seq"`
	At        time.Time `json:"at"`
	Kind      Kind      `json:"kind"`
	Actor     int64     `json:"actor,omitzero"`    // a user; 0 for the command line and for the desk itself
	Operator  string    `json:"operator,omitzero"` // the account at the command line
	Token     int64     `json:"token,omitzero"`    // the API token that the actor used
	Case      string    `json:"case,omitzero"`
	Life      int64     `json:"life,omitzero"`
	Reinsurer string    `json:"reinsurer,omitzero"`
	User      int64     `json:"user,omitzero"` // the user whom it concerns
	Item      string    `json:"item,omitzero"` // such as treaty/elm, user/3 or settings
	Summary   string    `json:"summary"`
	Changes   []Change  `json:"changes,omitempty"`
	// Record is a decision, or whatever else must be checkable years later.
	Record jsontext.Value `json:"record,omitzero"`
	// StateBefore and StateAfter are hashes of the case as a command found it and as it left it, on its first and last entries.
	StateBefore string `json:"found,omitzero"`
	StateAfter  string `json:"facts,omitzero"`
	// Rows is the hash of the seals of all rows that a command changed, on its last entry.
	Rows string `json:"rows,omitzero"`
	// Seal is the salted hash of Private.
	Seal    string   `json:"seal,omitzero"`
	Private []Change `json:"-"`
	// Unattended marks what the desk did by itself in the course of someone's command.
	Unattended bool `json:"-"`
}

// Change is one field before and after, in the words that a person would read.
type Change struct {
	Field  string `json:"field"`
	Before string `json:"before,omitzero"`
	After  string `json:"after,omitzero"`
}

// Changed keeps the fields that differ.
func Changed(fields ...Change) []Change {
	var changes []Change
	for _, change := range fields {
		if change.Before != change.After {
			changes = append(changes, change)
		}
	}
	return changes
}

// Hash is a SHA-256 sum.
type Hash [sha256.Size]byte

func (h Hash) String() string { return hex.EncodeToString(h[:]) }

// Head is the end of the chain. An empty chain's is the zero value.
type Head struct {
	Seq  int64
	Hash Hash
}

// Link is an entry as stored. The hash covers these very bytes, never a re-encoding of them.
type Link struct {
	Head
	Previous Hash
	Body     []byte
	// Salt and Text are the private part. Both are nil when there is none, or once it is erased.
	Salt, Text []byte
}

func linkHash(seq int64, previous Hash, body []byte) Hash {
	h := sha256.New()
	h.Write(binary.BigEndian.AppendUint64(nil, uint64(seq)))
	h.Write(previous[:])
	h.Write(body)
	return Hash(h.Sum(nil))
}

func seal(salt, text []byte) string {
	h := sha256.New()
	h.Write(salt)
	h.Write(text)
	return hex.EncodeToString(h.Sum(nil))
}

// Append gives the link that follows a head, and completes the entry.
func (h Head) Append(entry *Entry) (Link, error) {
	link := Link{Head: Head{Seq: h.Seq + 1}, Previous: h.Hash}
	entry.Format = Format
	entry.Seq = link.Seq
	entry.At = entry.At.UTC().Truncate(time.Microsecond)
	var err error
	if len(entry.Private) > 0 {
		if link.Text, err = json.Marshal(entry.Private); err != nil {
			return link, err
		}
		link.Salt = []byte(rand.Text())
		entry.Seal = seal(link.Salt, link.Text)
	}
	if link.Body, err = json.Marshal(entry); err != nil {
		return link, err
	}
	link.Hash = linkHash(link.Seq, link.Previous, link.Body)
	return link, nil
}

// Entry decodes a link, with its private part if that still exists.
func (l *Link) Entry() (Entry, error) {
	var entry Entry
	err := json.Unmarshal(l.Body, &entry)
	if err == nil && l.Text != nil {
		err = json.Unmarshal(l.Text, &entry.Private)
	}
	if err != nil {
		return entry, fmt.Errorf("trail entry %d cannot be read: %w", l.Seq, err)
	}
	return entry, nil
}

// Erased says whether the entry once had a private part that is now gone.
func (e *Entry) Erased() bool { return e.Seal != "" && e.Private == nil }

// Index is the fields that an entry is found by, which are stored beside its body too.
type Index struct {
	At        time.Time
	Kind      Kind
	Actor     int64
	Case      string
	Life      int64
	Reinsurer string
}

// Mismatch names the first column that is not the entry's own, or is empty.
func (i Index) Mismatch(e *Entry) string {
	switch {
	case !i.At.Equal(e.At):
		return "at"
	case i.Kind != e.Kind:
		return "kind"
	case i.Actor != e.Actor:
		return "actor"
	case i.Case != e.Case:
		return "case_ref"
	case i.Life != e.Life:
		return "life_id"
	case i.Reinsurer != e.Reinsurer:
		return "reinsurer"
	}
	return ""
}

// Event is an entry for people to read.
type Event struct {
	Entry
	Hash Hash
	// Who is the actor's name, and Whom that of the user whom it concerns.
	Who, Whom string
}

// Words is the text that its actor typed, for an entry that has one such.
func (e *Entry) Words() string {
	if len(e.Private) == 0 {
		return ""
	}
	return e.Private[0].After
}
