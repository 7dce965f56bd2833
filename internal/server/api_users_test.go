package server

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// programToken adds a user as a program, and makes its token.
func (s *site) programToken(name string, role access.Role) access.Token {
	program := access.User{
		Person:  access.Person{Name: name},
		Email:   strings.ToLower(name) + "@example.com",
		Roles:   []access.Role{role},
		Program: true,
	}
	id := must(s.SaveUser(s.t.Context(), s.Adam, program))
	return must(s.MakeToken(s.t.Context(), s.Adam, app.NewToken{Owner: id, Name: "A test", Role: role, Days: access.MaxTokenDays}))
}

func TestAProgramDisablesALeaver(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	personnel := apiclient.Client{T: t, Site: s.url, Token: s.programToken("Personnel", access.Administrator)}
	session := s.as(s.Uma)
	hers := s.program(s.Uma)
	const uma = `{"email":"Uma@example.com"}`
	s.program(s.Maria).Post("/users/disable", uma).Refused(http.StatusForbidden, "forbidden", "administrator")
	assert.Equal(t, access.Administrator, apiclient.As[api.Me](personnel.Get("/me")).Role)

	for _, key := range []string{"first", "first", "second"} {
		assert.True(t, apiclient.As[api.Account](personnel.Post("/users/disable", uma, "Idempotency-Key", key)).Disabled)
	}
	assert.Equal(t, http.StatusSeeOther, session.get("/cases").StatusCode)
	hers.Get("/me").Refused(http.StatusUnauthorized, "unauthorized", "revoked")
	assert.Equal(t, 1, testdb.Count(t, s.URL, "trail WHERE kind = 'user.changed'"))

	s.changeUser(s.Uma.ID, func(u *access.User) { u.Disabled = false })
	late := personnel.Post("/users/disable", uma, "Idempotency-Key", "first")
	assert.False(t, apiclient.As[api.Account](late).Disabled, "a late repeat does nothing, and does not say that it did")

	personnel.Post("/users/disable", `{}`).Refused(http.StatusUnprocessableEntity, "invalid", "email")
	personnel.Post("/users/disable", `{"email":"nobody@example.com"}`).Refused(http.StatusConflict, "refused", "o user has the email")
	personnel.Post("/users/disable", `{"email":"adam@example.com"}`).Refused(http.StatusConflict, "refused", "last administrator")
}
