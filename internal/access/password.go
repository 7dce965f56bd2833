// Package access says who may do what: users, roles, passwords and tokens.
package access

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/text/unicode/norm"
)

// Limits on a password, in characters.
const (
	MinPassword = 12
	MaxPassword = 256
)

// cost is argon2id's. Each hash stores its own, so these can rise.
type cost struct {
	memoryKiB, passes uint32
	lanes             uint8
}

var current = cost{memoryKiB: 19 * 1024, passes: 2, lanes: 1}

// hashing bounds the memory that a burst of sign-ins can take.
var hashing = make(chan struct{}, 2)

func (c cost) derive(ctx context.Context, password string, salt []byte) ([]byte, error) {
	select {
	case hashing <- struct{}{}:
		defer func() { <-hashing }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	return argon2.IDKey([]byte(norm.NFKC.String(password)), salt, c.passes, c.memoryKiB, c.lanes, 32), nil
}

const costFormat = "m=%d,t=%d,p=%d"

// CheckNewPassword refuses a password that is short, or so plain that its length is no help.
func CheckNewPassword(password string) error {
	distinct := map[rune]bool{}
	for _, r := range password {
		distinct[r] = true
	}
	switch length, lower := utf8.RuneCountInString(password), strings.ToLower(password); {
	case length < MinPassword || length > MaxPassword:
		return fmt.Errorf("must have %d to %d characters; a few unrelated words work well", MinPassword, MaxPassword)
	case len(distinct) < 5, strings.Contains("01234567890123456789 abcdefghijklmnopqrstuvwxyz qwertyuiopasdfghjklzxcvbnm", lower),
		strings.Trim(strings.ReplaceAll(lower, "password", ""), "0123456789!") == "":
		return errors.New("is too easy to guess; a few unrelated words work well")
	}
	return nil
}

// HashPassword gives the usual $argon2id$ string.
func HashPassword(ctx context.Context, password string) (string, error) {
	salt, encode := []byte(rand.Text()), base64.RawStdEncoding.EncodeToString
	key, err := current.derive(ctx, password, salt)
	return fmt.Sprintf("$argon2id$v=19$"+costFormat+"$%s$%s", current.memoryKiB, current.passes, current.lanes, encode(salt), encode(key)), err
}

// PasswordMatches takes as long with no hash as with one, so that timing does not show who has an account.
func PasswordMatches(ctx context.Context, hash, password string) (bool, error) {
	parts := strings.Split(hash, "$")
	if len(parts) != 6 {
		_, err := HashPassword(ctx, password)
		return false, err
	}
	var c cost
	_, costErr := fmt.Sscanf(parts[3], costFormat, &c.memoryKiB, &c.passes, &c.lanes)
	salt, saltErr := base64.RawStdEncoding.DecodeString(parts[4])
	want, keyErr := base64.RawStdEncoding.DecodeString(parts[5])
	if err := errors.Join(costErr, saltErr, keyErr); err != nil {
		return false, fmt.Errorf("a stored password hash is damaged: %w", err)
	}
	if c.passes == 0 || c.lanes == 0 { // argon2 would panic
		return false, errors.New("a stored password hash is damaged: it has no passes or no lanes")
	}
	got, err := c.derive(ctx, password, salt)
	return subtle.ConstantTimeCompare(got, want) == 1, err
}
