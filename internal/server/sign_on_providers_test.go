package server

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

// userInfoKey holds, among an employee's claims, what UserInfo says of them in place of their subject alone.
const userInfoKey = "test_userinfo"

func (e employee) Userinfo([]string) ([]byte, error) {
	if said, ok := e[userInfoKey].(string); ok {
		return []byte(said), nil
	}
	return json.Marshal(employee{"sub": e["sub"]})
}

func (s signOnSite) programOf(c client) apiclient.Client {
	actor, _, err := s.Session(s.t.Context(), c.token)
	require.NoError(s.t, err)
	return s.program(actor)
}

func TestGroupsThatAreUnknownRevokeNothing(t *testing.T) {
	s := withProvider(t, false)
	_, first := s.signOn(sonia(), nil)
	program := s.programOf(first)
	sources := employee{"src1": employee{"endpoint": s.provider.Addr() + "/groups"}}
	s.refuses(sonia("groups", nil, "_claim_names", employee{"groups": "src1"}, "_claim_sources", sources), nil, "too many groups")
	s.refuses(sonia("groups", nil, "hasgroups", true), nil, "too many groups")
	s.refuses(sonia("groups", nil, "hasgroups", true, userInfoKey, "broken"), nil, "too many groups")
	s.refuses(sonia("groups", []employee{{"id": "fac-uw"}}), nil, "not a list of names")
	s.refuses(sonia("groups", nil, userInfoKey, "broken"), nil, "UserInfo cannot be read")
	s.refuses(sonia("groups", nil, userInfoKey, `{"sub":"s-2","groups":["fac-leads"]}`), nil, "about another person")
	assert.Equal(t, http.StatusOK, program.Get("/cases").StatusCode)
	assert.Equal(t, http.StatusOK, first.get("/cases").StatusCode)
	assert.Contains(t, s.log.String(), "too many groups")
}

func TestUserInfoFillsInWhatTheTokenLeavesOut(t *testing.T) {
	s := withProvider(t, false)
	thin := employee{"sub": "t-1", userInfoKey: `{"sub":"t-1","name":"Theo Sample","email":"theo@example.com","groups":["fac-leads"]}`}
	page, _ := s.signOn(thin, nil)
	assert.Contains(t, page.text, "theo@example.com · Underwriter, Manager")

	page, _ = s.signOn(sonia("email_verified", nil, userInfoKey, `{"sub":"s-1","email":"other@example.com","groups":["fac-leads"]}`), nil)
	assert.Contains(t, page.text, "sonia@example.com · Underwriter<", "the token's own claims stand")
	page, _ = s.signOn(sonia("email", "", userInfoKey, "broken"), nil)
	assert.Contains(t, page.text, "sonia@example.com", "someone who is known needs no email")

	uma := func(info string) employee {
		return sonia("sub", "u", "email", s.Uma.Email, "email_verified", nil, userInfoKey, info)
	}
	s.refuses(uma(`{"sub":"u","email":"other@example.com","email_verified":true}`), nil, "does not vouch")
	_, signedOn := s.signOn(uma(`{"sub":"u","email":"uma@example.com","email_verified":true}`), nil)
	assert.NotEmpty(t, signedOn.token)
}

func TestAGroupWrittenAsAPathAndTheLogsHints(t *testing.T) {
	s := withProvider(t, false)
	s.refuses(sonia("groups", []string{"/contractors/fac-uw"}), nil, "in no group")
	s.refuses(sonia("groups", []string{"FAC-UW"}), nil, "in no group")
	s.refuses(sonia("groups", nil), nil, "in no group")
	logged := strings.ReplaceAll(s.log.String(), `\"`, "'")
	assert.Contains(t, logged, `the provider sent '/contractors/fac-uw', but --oidc-role has 'fac-uw'`)
	assert.Contains(t, logged, `groups_received="['FAC-UW']"`)
	assert.Contains(t, logged, "check --oidc-groups-claim")
	page, _ := s.signOn(sonia("groups", []string{"/fac-uw"}), nil)
	assert.Contains(t, page.text, "sonia@example.com · Underwriter")
}

func TestTheProvidersOwnExplanationIsShownAndLogged(t *testing.T) {
	s := withProvider(t, false)
	s.refuses(sonia(), func(query url.Values) {
		if query.Has("code") {
			query.Set("error", "access_denied")
			query.Set("error_description", "E50105: sonia@example.com is\r\nnot assigned <here>")
		}
	}, "E50105: …@example.com is not assigned &lt;here&gt;")
	assert.Contains(t, s.log.String(), "E50105")

	s.Provider.ClientSecret = "a-mistyped-secret"
	s.refuses(sonia(), nil, "Invalid client secret: …")
	assert.NotRegexp(t, "a-mistyped-secret|sonia@", s.log.String())
}

func TestLosingOneGroupKillsItsTokenForGood(t *testing.T) {
	s := withProvider(t, false)
	s.Roles[2].Role = access.Auditor
	_, first := s.signOn(sonia(), nil)
	program := s.programOf(first)
	s.signOn(sonia("groups", "fac-leads"), nil)
	s.signOn(sonia(), nil)
	program.Get("/me").Refused(http.StatusUnauthorized, "unauthorized", "revoked")
}

func TestRolesKeptInTheDesk(t *testing.T) {
	s := withProvider(t, false)
	s.Roles = nil
	s.Provider.GroupsClaim = ""
	s.refuses(sonia("groups", nil), nil, "No account at this desk has your email")
	assert.Equal(t, 7, testdb.Count(t, s.URL, "users"), "anyone may have an account at the provider")
	s.refuses(sonia("email", s.Adam.Email, "email_verified", false), nil, "does not vouch")

	_, adam := s.signOn(sonia("sub", "a", "name", "Adam", "email", s.Adam.Email, "groups", nil), nil)
	adam.post("/users/new", url.Values{"name": {"Sonia"}, "email": {"sonia@example.com"}, "roles": {"auditor"}})
	page, _ := s.signOn(sonia("groups", nil, "hasgroups", true), nil)
	assert.Contains(t, page.text, "sonia@example.com · Auditor")

	setRole := func(id, email, role string) reply {
		seen := testdb.Column[string](t, s.URL, "SELECT revision::text FROM users WHERE id = "+id)
		return adam.post("/users/"+id, url.Values{"seen": seen, "name": {"Sample"}, "email": {email}, "roles": {role}})
	}
	setRole("8", "sonia@example.com", "actuary")
	page, _ = s.signOn(sonia(), nil)
	assert.Contains(t, page.text, "sonia@example.com · Actuary", "her groups count for nothing")
	assert.Contains(t, setRole("1", s.Adam.Email, "auditor").text, "last administrator", "no provider could give the role back")
}
