// Package api has the JSON that programs send and get under /api/v1, and the OpenAPI document that describes it.
// Both are a contract: add fields, and never change or remove one.
package api

import (
	_ "embed"
	"encoding/base64"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
)

//go:generate go run ./generate

// Document is the OpenAPI description, which is made from openapi.yaml.
//
//go:embed openapi.json
var Document []byte

// Prefix is where the API lives.
const Prefix = "/api/v1"

// How many items a page has.
const (
	DefaultLimit = 50
	MaxLimit     = 200
)

// Page is part of a list.
type Page[T any] struct {
	Items []T `json:"items"`
	// NextCursor is nil on the last page.
	NextCursor *string `json:"next_cursor"`
	// AsOf marks the trail's last entry when the first page was made.
	AsOf string `json:"as_of,omitzero"`
}

// Cursor is where a page ended. It names a row and not a position, so rows added meanwhile shift nothing.
type Cursor struct {
	After int64
	AsOf  string
}

func (c Cursor) String() string {
	return base64.RawURLEncoding.EncodeToString(fmt.Appendf(nil, "%d.%s", c.After, c.AsOf))
}

// ReadCursor takes an empty one for the start.
func ReadCursor(text string) (c Cursor, ok bool) {
	plain, _ := base64.RawURLEncoding.DecodeString(text)
	_, _ = fmt.Sscanf(string(plain), "%d.%s", &c.After, &c.AsOf)
	return c, text == "" || c.String() == text && c.After > 0
}

// PageOf takes one row more than the limit, to show that there is a next page.
func PageOf[Row, T any](rows []Row, limit int, cursor func(Row) Cursor, item func(Row) T) Page[T] {
	page := Page[T]{Items: each(rows[:min(len(rows), limit)], item)}
	if len(rows) > limit {
		page.NextCursor = new(cursor(rows[limit-1]).String())
	}
	return page
}

// List is a list that is always short enough to give whole.
func List[Row, T any](rows []Row, item func(Row) T) Page[T] { return Page[T]{Items: each(rows, item)} }

func each[From, To any](from []From, convert func(From) To) []To {
	to := make([]To, len(from))
	for i := range from {
		to[i] = convert(from[i])
	}
	return to
}

// orNull writes a zero value as null.
func orNull[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}

// orZero reads a null as the zero value.
func orZero[T any](value *T) T {
	if value == nil {
		var zero T
		return zero
	}
	return *value
}

// Person is a user.
type Person struct {
	ID   int64  `json:"id"`
	Name string `json:"name"`
}

func personOf(p access.Person) Person { return Person(p) }

// Problem is a refusal, as RFC 9457 has it.
type Problem struct {
	Type      string  `json:"type"`
	Title     string  `json:"title"`
	Status    int     `json:"status"`
	Detail    string  `json:"detail"`
	RequestID string  `json:"request_id"`
	Errors    []Fault `json:"errors,omitempty"`
	// Since lists what has happened since the revision that a stale request named.
	Since []string `json:"since,omitempty"`
}

// Fault is what is wrong with one field.
type Fault struct {
	Field   string `json:"field"`
	Message string `json:"message"`
}
