package access

import (
	"crypto/rand"
	"crypto/sha256"
)

// Token is a secret for a session or a one-time link. Only its hash is stored.
type Token string

// NewToken has 256 random bits.
func NewToken() Token { return Token(rand.Text() + rand.Text()) }

// Hash is what the database holds.
func (t Token) Hash() []byte {
	sum := sha256.Sum256([]byte(t))
	return sum[:]
}
