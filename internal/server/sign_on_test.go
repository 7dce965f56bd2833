package server

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/oauth2-proxy/mockoidc"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/access/signon"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// employee is someone at the provider. Its claims go over the provider's own.
type employee jwt.MapClaims

func (e employee) ID() string { return e["sub"].(string) }

func (e employee) Claims(_ []string, base *mockoidc.IDTokenClaims) (jwt.Claims, error) {
	claims := jwt.MapClaims{"iss": base.Issuer, "aud": base.Audience, "exp": base.ExpiresAt, "iat": base.IssuedAt, "nonce": base.Nonce}
	for name, value := range e {
		claims[name] = value
	}
	return claims, nil
}

func sonia(changes ...any) employee {
	e := employee{
		"sub":            "s-1",
		"name":           "Sonia Sample",
		"email":          "Sonia@example.com",
		"email_verified": true,
		"groups":         []string{"staff", "fac-uw"},
	}
	for i := 0; i < len(changes); i += 2 {
		e[changes[i].(string)] = changes[i+1]
	}
	return e
}

type signOnSite struct {
	*site
	provider *mockoidc.MockOIDC
	*SignOn
}

func withProvider(t *testing.T, only bool) signOnSite {
	provider, err := mockoidc.Run()
	require.NoError(t, err)
	t.Cleanup(func() { _ = provider.Shutdown() })
	signOn := &SignOn{
		Only: only,
		Provider: &signon.Provider{
			Issuer:       provider.Issuer(),
			ClientID:     provider.ClientID,
			ClientSecret: provider.ClientSecret,
			GroupsClaim:  "groups",
		},
		Roles: []app.GroupRole{
			{Group: "fac-uw", Role: access.Underwriter},
			{Group: "fac-leads", Role: access.Manager},
			{Group: "fac-leads", Role: access.Underwriter},
		},
	}
	s := servingWith(t, testdesk.New(t), Options{SignOn: signOn})
	signOn.Provider.RedirectURL = s.url + SignOnCallback
	return signOnSite{s, provider, signOn}
}

// signOn follows the redirects in a fresh browser, and lets a test meddle with each.
func (s signOnSite) signOn(who employee, meddle func(url.Values)) (reply, client) {
	s.provider.QueueUser(who)
	jar, err := cookiejar.New(nil)
	require.NoError(s.t, err)
	visitor := &http.Client{Jar: jar, CheckRedirect: func(next *http.Request, _ []*http.Request) error {
		if query := next.URL.Query(); meddle != nil {
			meddle(query)
			next.URL.RawQuery = query.Encode()
		}
		return nil
	}}
	response, err := visitor.Get(s.url + "/sign-on?next=/account")
	require.NoError(s.t, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	require.NoError(s.t, err)
	signedIn := client{site: s.site}
	for _, cookie := range jar.Cookies(response.Request.URL) {
		if cookie.Name == sessionCookie {
			signedIn.token = access.Token(cookie.Value)
		}
	}
	return reply{response, string(text)}, signedIn
}

func (s signOnSite) refuses(who employee, meddle func(url.Values), cause string) {
	s.t.Helper()
	page, c := s.signOn(who, meddle)
	assert.Contains(s.t, []int{http.StatusUnauthorized, http.StatusForbidden}, page.StatusCode, cause)
	assert.Contains(s.t, page.text, cause)
	assert.Empty(s.t, c.token, cause)
}

func TestAnUnsoundSignOnIsRefused(t *testing.T) {
	s := withProvider(t, false)
	change := func(at, name, value string) func(url.Values) {
		return func(query url.Values) {
			if query.Has(at) {
				query.Set(name, value)
			}
		}
	}
	s.refuses(sonia(), change("code", "state", "another"), "its state is not")
	s.refuses(sonia(), change("code", "iss", "https://other.example"), "another provider")
	s.refuses(sonia(), change("code", "error", "access_denied"), "access_denied")
	s.refuses(sonia(), change("nonce", "code_challenge", "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM"), "invalid_grant")
	s.refuses(sonia("nonce", "another"), nil, "the nonce of another")
	s.refuses(sonia("aud", "another-client"), nil, "expected audience")
	s.refuses(sonia("aud", []string{s.provider.ClientID, "other"}, "azp", "other"), nil, "another party")
	s.refuses(sonia("iss", "https://other.example"), nil, "different provider")
	s.refuses(sonia("exp", time.Now().Add(-time.Minute).Unix()), nil, "token is expired")
	s.refuses(sonia("groups", []string{"staff"}), nil, "in no group")
	s.refuses(sonia("email", ""), nil, "gave no email")
	assert.Equal(t, http.StatusUnauthorized, client{site: s.site}.get(SignOnCallback+"?code=x&state=").StatusCode, "with no sign-on begun")
	users, err := s.Users(t.Context(), s.Adam)
	require.NoError(t, err)
	assert.Len(t, users, 7, "nobody was added")

	method := ""
	page, _ := s.signOn(sonia(), func(query url.Values) { method += query.Get("code_challenge_method") })
	assert.Contains(t, page.text, "sonia@example.com · Underwriter")
	assert.Equal(t, "S256", method)

	published := s.provider.Keypair.Kid
	s.provider.Keypair, err = mockoidc.RandomKeypair(2048)
	require.NoError(t, err)
	s.provider.Keypair.Kid = published
	s.provider.Keypair.PublicKey = &must(mockoidc.DefaultKeypair()).PrivateKey.PublicKey
	s.refuses(sonia(), nil, "failed to verify signature")
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestGroupsSetRolesAtEachSignOn(t *testing.T) {
	s := withProvider(t, false)
	_, first := s.signOn(sonia(), nil)
	assert.Equal(t, http.StatusForbidden, first.get("/reports").StatusCode)
	page, _ := s.signOn(sonia("groups", "fac-leads", "email", "sonia.married@example.com"), nil)
	assert.Contains(t, page.text, "sonia.married@example.com · Underwriter, Manager")
	assert.Equal(t, http.StatusOK, first.get("/reports").StatusCode, "it is the same account")
	actor, _, err := s.Session(t.Context(), first.token)
	require.NoError(t, err)
	program := s.program(actor)
	_, err = s.PasswordLink(t.Context(), s.Adam, actor.ID)
	assert.ErrorContains(t, err, "uses single sign-on")

	s.refuses(sonia("groups", nil), nil, "in no group")
	assert.Equal(t, http.StatusSeeOther, first.get("/cases").StatusCode)
	program.Get("/me").Refused(http.StatusUnauthorized, "unauthorized", "revoked")
	s.refuses(sonia("sub", "a-newcomer"), nil, "belongs to another account")

	old := s.as(s.Uma)
	s.refuses(sonia("sub", "u", "email", s.Uma.Email, "email_verified", false), nil, "does not vouch")
	_, uma := s.signOn(sonia("sub", "u", "email", s.Uma.Email, "email_verified", "true"), nil)
	actor, _, err = s.Session(t.Context(), uma.token)
	require.NoError(t, err)
	assert.Equal(t, s.Uma.ID, actor.ID)
	assert.Equal(t, http.StatusSeeOther, old.get("/cases").StatusCode)
	_, err = s.SignIn(t.Context(), s.Uma.Email, password, "here")
	assert.ErrorIs(t, err, app.ErrWrongPassword, "a password would outlive her place at the provider")

	actor.Disabled = true
	_, err = s.SaveUser(t.Context(), s.Adam, actor.User)
	require.NoError(t, err)
	s.refuses(sonia("sub", "u", "email", s.Uma.Email), nil, "is disabled")
	_, err = s.VerifyTrail(t.Context(), s.Audrey)
	assert.NoError(t, err)
}

func TestSigningOnInABrowser(t *testing.T) {
	s := withProvider(t, true)
	s.provider.QueueUser(sonia())
	b := browser.New(t, s.url).Audited()
	b.Go("/cases?state=draft")
	assert.NotContains(t, b.Text(), "Password")
	b.Press("Sign in with your company account")
	assert.Equal(t, "/cases?state=draft", b.Path())
	b.Press("Sonia Sample")
	b.Sees("You use single sign-on")

	assert.Equal(t, http.StatusSeeOther, s.as(s.Uma).get("/cases").StatusCode, "nor does a password's session last")
	assert.Empty(t, client{site: s.site}.post("/sign-in", url.Values{"email": {s.Uma.Email}, "password": {password}}).Cookies())
}
