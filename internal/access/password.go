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
	if length := utf8.RuneCountInString(password); length < MinPassword || length > MaxPassword {
		return fmt.Errorf("must have %d to %d characters; a few unrelated words work well", MinPassword, MaxPassword)
	}
	if easyToGuess(password) {
		return errors.New("is too easy to guess; a few unrelated words work well")
	}
	return nil
}

// keyRuns are the digits, the alphabet and the keyboard's rows.
const keyRuns = "01234567890123456789 abcdefghijklmnopqrstuvwxyz qwertyuiopasdfghjklzxcvbnm"

const minDistinctCharacters = 5

func easyToGuess(password string) bool {
	distinct := map[rune]bool{}
	for _, r := range password {
		distinct[r] = true
	}
	lower := strings.ToLower(password)
	onlyTheWordPassword := strings.Trim(strings.ReplaceAll(lower, "password", ""), "0123456789!") == ""
	return len(distinct) < minDistinctCharacters || strings.Contains(keyRuns, lower) || onlyTheWordPassword
}

// HashPassword gives the usual $argon2id$ string.
func HashPassword(ctx context.Context, password string) (string, error) {
	salt := []byte(rand.Text())
	key, err := current.derive(ctx, password, salt)
	if err != nil {
		return "", err
	}
	costs := fmt.Sprintf(costFormat, current.memoryKiB, current.passes, current.lanes)
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf("$argon2id$v=19$%s$%s$%s", costs, encode(salt), encode(key)), nil
}

// PasswordMatches takes as long with no hash as with one, so that timing does not show who has an account.
func PasswordMatches(ctx context.Context, hash, password string) (bool, error) {
	parts := strings.Split(hash, "$")
	if len(parts) != 6 {
		_, err := HashPassword(ctx, password)
		return false, err
	}
	stored, err := readHash(parts[3], parts[4], parts[5])
	if err != nil {
		return false, fmt.Errorf("a stored password hash is damaged: %w", err)
	}
	key, err := stored.derive(ctx, password, stored.salt)
	return subtle.ConstantTimeCompare(key, stored.key) == 1, err
}

type storedHash struct {
	cost
	salt, key []byte
}

func readHash(costs, salt, key string) (stored storedHash, err error) {
	if _, err := fmt.Sscanf(costs, costFormat, &stored.memoryKiB, &stored.passes, &stored.lanes); err != nil {
		return stored, err
	}
	if stored.passes == 0 || stored.lanes == 0 { // argon2 would panic
		return stored, errors.New("it has no passes or no lanes")
	}
	stored.salt, err = base64.RawStdEncoding.DecodeString(salt)
	if err != nil {
		return stored, err
	}
	stored.key, err = base64.RawStdEncoding.DecodeString(key)
	return stored, err
}
