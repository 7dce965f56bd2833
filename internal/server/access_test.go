package server

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAnAdministratorConnectsAProgram(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Adam)
	b.Press("Add a user")
	b.Fill("Name", "Policy system", "Email", "policies@example.com")
	b.Click("Underwriter", "This is a program")
	b.Press("Add the user")
	b.Fill("What it is for", "Nightly feed")
	b.Press("Make the token")
	program := apiclient.Client{T: t, Site: s.url, Token: access.Token(regexp.MustCompile(`facdesk_\w+`).FindString(b.Text()))}
	assert.Equal(t, "Policy system", apiclient.As[api.Me](program.Get("/me")).User.Name)
	const onlyHashed = `DO $$ BEGIN ASSERT (SELECT token_hash = sha256('%s') AND strpos(k::text, '%[1]s') = 0 FROM api_tokens k); END $$`
	testdb.Exec(t, s.URL, fmt.Sprintf(onlyHashed, string(program.Token)))
	b.Press("Done")
	b.Sees("Nightly feed", "Working")
	b.Press("Revoke")
	b.Press("Revoke it")
	b.Sees("Revoked")
	program.Get("/me").Refused(http.StatusUnauthorized, "unauthorized", "revoked")
}

func TestATokenHasOneRoleAndEndsWithItsOwnersAccess(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	both := s.Add("Bo", access.Underwriter, access.Manager)
	session := s.as(both)
	program := s.program(both)
	program.Get("/reports").Refused(http.StatusForbidden, "forbidden", "see reports")
	for want, try := range map[string]struct {
		by    app.Actor
		asked app.NewToken
	}{
		"role: must be one of": {s.Uma, app.NewToken{Owner: s.Uma.ID, Name: "x", Role: access.Manager, Days: 1}},
		"days: must be":        {s.Uma, app.NewToken{Owner: s.Uma.ID, Name: "x", Role: access.Underwriter, Days: 367}},
		"may not manage":       {s.Uma, app.NewToken{Owner: both.ID, Name: "x", Role: access.Underwriter, Days: 1}},
		"make their own":       {s.Adam, app.NewToken{Owner: s.Uma.ID, Name: "x", Role: access.Underwriter, Days: 1}},
		"no role that the API": {s.Adam, app.NewToken{Owner: s.Adam.ID, Name: "x", Role: access.Administrator, Days: 1}},
	} {
		_, err := s.MakeToken(t.Context(), try.by, try.asked)
		assert.ErrorContains(t, err, want)
	}
	assert.ErrorIs(t, s.RevokeToken(t.Context(), s.Audrey, 1), app.ErrNotFound)
	assert.NotContains(t, s.as(s.Uma).get("/tokens").text, "A test")

	change := func(roles []access.Role, disabled bool) {
		both.Roles = roles
		both.Disabled = disabled
		_, err := s.SaveUser(t.Context(), s.Adam, both.User)
		require.NoError(t, err)
		both.Revision++
	}
	change([]access.Role{access.Manager}, false)
	program.Get("/me").Refused(http.StatusUnauthorized, "unauthorized", "revoked")
	program = s.program(both)
	assert.Equal(t, http.StatusOK, program.Get("/reports").StatusCode)
	assert.Equal(t, http.StatusOK, session.get("/reports").StatusCode)
	for _, disabled := range []bool{true, false} { // nor do they come back
		change(both.Roles, disabled)
		program.Get("/reports").Refused(http.StatusUnauthorized, "unauthorized", "revoked")
		assert.Equal(t, http.StatusSeeOther, session.get("/reports").StatusCode)
	}
	program = s.program(both)
	s.Pass(access.MaxTokenDays * 24 * time.Hour)
	program.Get("/me").Refused(http.StatusUnauthorized, "unauthorized", "expired")
}

func TestAForgottenPasswordIsResetByMail(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	assert.Contains(t, client{site: s}.get("/sign-in/reset").text, "Ask an administrator")
	box := s.Mailbox()
	elsewhere := s.as(s.Uma)
	link := func() string {
		s.DeliverMail()
		mails := box.To(s.Uma.Email)
		return regexp.MustCompile(`https://facdesk.example(/welcome/\w+)`).FindStringSubmatch(mails[len(mails)-1].Body)[1]
	}
	b := browser.New(t, s.url).Audited()
	b.Go("/sign-in")
	b.Press("Forgotten your password?")
	b.Fill("Email", " UMA@example.com")
	b.Press("Mail me a link")
	b.Sees("a link is on its way")
	used := link()
	assert.Equal(t, http.StatusOK, elsewhere.get("/cases").StatusCode, "asking changes nothing")
	b.Go(used)
	b.Fill("New password", "walnut ferry october")
	b.Press("Save and sign in")
	b.Sees("Your password is set")
	assert.Equal(t, http.StatusSeeOther, elsewhere.get("/cases").StatusCode)
	assert.Equal(t, http.StatusConflict, elsewhere.get(used).StatusCode)

	ask := func(email string) reply { return client{site: s}.post("/sign-in/reset", url.Values{"email": {email}}) }
	known := ask(s.Uma.Email)
	unknown := ask("nobody@example.com")
	assert.Equal(t, known.Header.Get("Set-Cookie"), unknown.Header.Get("Set-Cookie"))
	late := link()
	assert.Len(t, box.Mails(), 2)
	s.Pass(app.ResetLife)
	assert.Equal(t, http.StatusConflict, elsewhere.get(late).StatusCode)
	ask(s.Uma.Email)
	assert.Equal(t, http.StatusTooManyRequests, ask(s.Uma.Email).StatusCode)
}

func TestFailedMailIsSeenAndSentAgain(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Uma)
	notices := "/cases/" + string(s.Offered("Before Mail").Accepted().Ref) + "/notices"
	b.Go(notices)
	b.Sees("No mail server is set up, so notices must be sent by hand", "To send by hand")

	box := s.Mailbox()
	box.Refuse("fac@elm.example", 550)
	b.Go(notices)
	b.Press("Acceptance notice")
	b.Press("Mail it")
	b.Sees("Being mailed")
	s.DeliverMail()
	b.Go(notices)
	b.Sees("Mail failed", "550")

	b.Press("Sign out")
	s.signIn(b, s.Adam)
	b.Go("/settings/mail")
	b.Sees("1 failed", "Acceptance notice", "fac@elm.example")
	assert.NotContains(t, b.Text(), "Before Mail")
	b.Resize(360, 740)
	assert.Empty(t, b.Overflow())
	box.Refuse("fac@elm.example", 0)
	b.Press("Try again")
	b.Press("Send me a test")
	s.DeliverMail()
	b.Go("/settings/mail")
	b.Sees("nothing has failed", "Test message")
	assert.Len(t, box.Mails(), 2)
}
