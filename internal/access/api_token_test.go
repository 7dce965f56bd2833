package access

import (
	"encoding/hex"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

var madeAt = time.Date(2026, time.March, 2, 12, 0, 0, 0, time.UTC)

func thirtyDayToken() APIToken {
	owner := userWith(Underwriter, Administrator)
	return APIToken{Owner: owner, Name: "Workbench", Role: Underwriter, MadeAt: madeAt, ExpiresAt: madeAt.AddDate(0, 0, 30)}
}

func TestOnlyAProgramsTokenMayBeAnAdministrators(t *testing.T) {
	user := userWith(Underwriter, Administrator)
	assert.Equal(t, []Role{Underwriter, InboxOnly}, user.TokenRoles())
	user.Program = true
	assert.Equal(t, []Role{Underwriter, Administrator, InboxOnly}, user.TokenRoles())
	user.Disabled = true
	assert.Empty(t, user.TokenRoles())
}

func TestWhatIsWrongWithANewToken(t *testing.T) {
	for _, test := range []struct {
		name   string
		change func(*APIToken)
		want   []string
	}{
		{"the longest life", func(token *APIToken) { token.ExpiresAt = madeAt.AddDate(0, 0, MaxTokenDays) }, nil},
		{"a day more", func(token *APIToken) { token.ExpiresAt = madeAt.AddDate(0, 0, MaxTokenDays+1) }, []string{"days"}},
		{"no days", func(token *APIToken) { token.ExpiresAt = madeAt }, []string{"days"}},
		{"no name", func(token *APIToken) { token.Name = "" }, []string{"name"}},
		{"a role that its owner lacks", func(token *APIToken) { token.Role = Manager }, []string{"role"}},
		{"a person's, as an administrator", func(token *APIToken) { token.Role = Administrator }, []string{"role"}},
		{"a disabled owner", func(token *APIToken) { token.Owner.Disabled = true }, []string{""}},
	} {
		token := thirtyDayToken()
		test.change(&token)
		assert.Equal(t, test.want, fieldsOf(token.Problems()), test.name)
	}
}

func TestWhenATokenStopsWorking(t *testing.T) {
	const unbacked = "no longer backed by its owner's role"
	now := madeAt.AddDate(0, 0, 10)
	for _, test := range []struct {
		name   string
		change func(*APIToken)
		want   string
	}{
		{"in its last moment", func(token *APIToken) { token.ExpiresAt = now.Add(time.Microsecond) }, ""},
		{"at its expiry", func(token *APIToken) { token.ExpiresAt = now }, "expired"},
		{"once revoked", func(token *APIToken) { token.RevokedAt = &madeAt }, "revoked"},
		{"when its owner loses the role", func(token *APIToken) { token.Owner.Roles = []Role{Manager} }, unbacked},
		{"when its owner is disabled", func(token *APIToken) { token.Owner.Disabled = true }, unbacked},
	} {
		token := thirtyDayToken()
		test.change(&token)
		assert.Equal(t, test.want, token.WhyInvalid(now), test.name)
	}
}

func TestATokenIsRevokedByItsOwnerOrAnAdministrator(t *testing.T) {
	token := thirtyDayToken()
	assert.True(t, token.RevocableBy(&User{Person: token.Owner.Person}))
	for _, role := range Roles {
		colleague := &User{Person: Person{ID: 2}, Roles: []Role{role}}
		assert.Equal(t, role == Administrator, token.RevocableBy(colleague), role)
	}
}

func TestEachSecretIsNewAndIsStoredAsItsSHA256(t *testing.T) {
	assert.NotEqual(t, NewToken(), NewToken())
	assert.Equal(t, "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", hex.EncodeToString(Token("abc").Hash()))
}
