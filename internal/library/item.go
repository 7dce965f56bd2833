// Package library holds the rate tables, products, treaties, retention schedule and placement policy, each in
// versions, and builds the worksheet of a case from them.
package library

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/strictjson"
)

// Kind is a sort of item.
type Kind string

// The kinds.
const (
	KindTable          Kind = "table"
	KindProduct        Kind = "product"
	KindTreaty         Kind = "treaty"
	KindPool           Kind = "pool"
	KindImpairments    Kind = "impairments"
	KindRetention      Kind = "retention"
	KindPlacementRules Kind = "policy"
)

// Kinds lists them so that each depends only on earlier ones.
var Kinds = []Kind{KindTable, KindProduct, KindTreaty, KindRetention, KindPlacementRules, KindPool, KindImpairments}

// Title is the kind as people say it.
func (k Kind) Title() string {
	switch k {
	case KindTable:
		return "Rate table"
	case KindRetention:
		return "Retention schedule"
	case KindPlacementRules:
		return "Placement policy"
	case KindPool:
		return "Automatic pool"
	case KindImpairments:
		return "List of impairments"
	default:
		return prose.Words(k)
	}
}

// Key names an item across its versions. A reinsurer's first treaty has the reinsurer's key.
type Key string

// IsSole says whether a desk has only one item of the kind, under SoleKey.
func (k Kind) IsSole() bool {
	return k == KindRetention || k == KindPlacementRules || k == KindImpairments
}

// SoleKey is the key of each item of which a desk has only one.
const SoleKey Key = "company"

var (
	keyPattern = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,79}$`)
	notInKey   = regexp.MustCompile(`[^a-z0-9]+`)
)

// CheckKey requires a name that is safe in an address and a file name.
func CheckKey[T ~string](ps *field.Problems, name string, key T) {
	if key == "" {
		ps.Add(name, "is required")
	} else if !keyPattern.MatchString(string(key)) {
		ps.Add(name, "must be up to 80 lower-case letters, digits, hyphens and underscores, not %.90q", string(key))
	}
}

// KeyFor makes a key from a name. A name with no Latin letters gets one from its hash.
func KeyFor(name string) Key {
	key := strings.Trim(notInKey.ReplaceAllString(strings.ToLower(name), "-"), "-")
	if key == "" || len(key) > 80 {
		key = strings.TrimLeft(key[:min(len(key), 70)]+"-"+checksum.SHA256([]byte(name))[:8], "-")
	}
	return Key(key)
}

// Item is the content of one version, of any Kind. It is never changed once stored, so it may be shared.
type Item interface {
	Kind() Kind
	// Problems lists what is wrong with the item on its own.
	Problems() field.Problems
	// references lists the other items that it names.
	references() []reference
}

// New is an item of a kind, holding its defaults.
func New(kind Kind) Item {
	switch kind {
	case KindTable:
		return &Table{}
	case KindProduct:
		return &Product{}
	case KindTreaty:
		return newTreaty()
	case KindRetention:
		return &Retention{}
	case KindPlacementRules:
		return newPlacementRules()
	case KindPool:
		return &Pool{Basis: ExcessOfRetention}
	case KindImpairments:
		return &Impairments{}
	}
	return nil
}

// Decode reads a stored item.
func Decode(kind Kind, body []byte) (Item, error) {
	item := New(kind)
	if item == nil {
		return nil, fmt.Errorf("unknown kind of library item %q", kind)
	}
	return item, strictjson.Decode(body, &item)
}

// Status is where a version stands.
type Status string

// The statuses. An approved version never changes.
const (
	Draft     Status = "draft"
	Approved  Status = "approved"
	Discarded Status = "discarded"
)

// Ref names one version of one item, as a decision records it.
type Ref struct {
	ID     int64  `json:"id"`
	Kind   Kind   `json:"kind"`
	Key    Key    `json:"key"`
	Number int    `json:"number"`
	Name   string `json:"name"`
	Hash   string `json:"hash"`
}

func (r Ref) String() string { return fmt.Sprintf("%s %s, version %d", r.Kind, r.Key, r.Number) }

// Version is one state of an item, and its status.
type Version struct {
	Ref
	Effective    civil.Date
	Status       Status
	AuthorIDs    []int64 // everyone who had a hand in it; none for an import from the command line
	AuthorName   string
	CreatedAt    time.Time
	ApproverName string
	ApprovedAt   time.Time
	Item         Item
}

// Entry is an item on its way in, before it has a version.
type Entry struct {
	Key       Key
	Effective civil.Date
	Item      Item
}

// Problems lists what is wrong with the entry.
func (e Entry) Problems() field.Problems {
	ps := e.Item.Problems()
	CheckKey(&ps, "key", e.Key)
	if treaty, isTreaty := e.Item.(*Treaty); isTreaty && treaty.ReinsurerKey == e.Key {
		ps.Add("key", "must differ from the reinsurer's, which belongs to its first treaty")
	}
	if e.Effective == 0 {
		ps.Add("effective", "is required: the first application date that this version prices")
	}
	return ps
}
