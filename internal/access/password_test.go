package access

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhichNewPasswordsAreRefused(t *testing.T) {
	for password, want := range map[string]string{
		"elm and oak!":                 "",
		strings.Repeat("añejo 42", 32): "",
		"elm and oak":                  "must have 12 to 256 characters",
		"ñandú árbol":                  "must have 12 to 256 characters",
		strings.Repeat("añejo 42", 33): "must have 12 to 256 characters",
		"abababababab":                 "too easy to guess",
		"123456789012":                 "too easy to guess",
		"QWERTYUIOPASDF":               "too easy to guess",
		"Password2026!":                "too easy to guess",
	} {
		if want == "" {
			assert.NoError(t, CheckNewPassword(password), password)
		} else {
			assert.ErrorContains(t, CheckNewPassword(password), want, password)
		}
	}
}

func TestAPasswordMatchesOnlyItsOwnSaltedHash(t *testing.T) {
	const password = "café by the elm"
	hash, err := HashPassword(t.Context(), password)
	require.NoError(t, err)
	again, err := HashPassword(t.Context(), password)
	require.NoError(t, err)
	assert.NotEqual(t, hash, again)

	for typed, want := range map[string]bool{password: true, "cafe\u0301 by the elm": true, "Café by the elm": false, "": false} {
		matches, err := PasswordMatches(t.Context(), hash, typed)
		require.NoError(t, err)
		assert.Equal(t, want, matches, typed)
	}
}

func TestAHashOfAnEarlierCostStillMatches(t *testing.T) {
	present := current
	current = cost{memoryKiB: 64, passes: 1, lanes: 1}
	hash, err := HashPassword(t.Context(), "elm and oak!")
	current = present
	require.NoError(t, err)

	matches, err := PasswordMatches(t.Context(), hash, "elm and oak!")
	require.NoError(t, err)
	assert.True(t, matches)
}

func TestNothingMatchesAnAccountWithoutAPassword(t *testing.T) {
	matches, err := PasswordMatches(t.Context(), "", "")
	require.NoError(t, err)
	assert.False(t, matches)
}

func TestADamagedHashIsAnError(t *testing.T) {
	for _, hash := range []string{
		"$argon2id$v=19$m=64$c2FsdA$a2V5",
		"$argon2id$v=19$m=64,t=0,p=1$c2FsdA$a2V5",
		"$argon2id$v=19$m=64,t=1,p=0$c2FsdA$a2V5",
		"$argon2id$v=19$m=64,t=1,p=1$!$a2V5",
		"$argon2id$v=19$m=64,t=1,p=1$c2FsdA$!",
	} {
		matches, err := PasswordMatches(t.Context(), hash, "elm and oak!")
		assert.ErrorContains(t, err, "damaged", hash)
		assert.False(t, matches)
	}
}
