package server

import (
	"io"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

var parameter = regexp.MustCompile(`:\w+`)

func TestEveryRouteHasARuleThatHolds(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	var public []string
	clients := map[*app.Actor]client{}
	for _, who := range []*app.Actor{&s.Uma, &s.Akira, &s.Maria, &s.Audrey, &s.Adam} {
		clients[who] = s.as(*who)
	}
	for _, route := range routes {
		if route.permission == anyone {
			public = append(public, route.path)
			continue
		}
		require.NotEmpty(t, route.permission.Holders(), route.path)
		path := parameter.ReplaceAllString(route.path, "9999")
		for _, method := range route.methods {
			stranger := client{site: s}.send(method, path, nil)
			assert.True(t, strings.HasPrefix(stranger.Header.Get("Location"), "/sign-in"), "%s %s", method, path)
			for who, c := range clients {
				if route.path != "/sign-out" {
					assert.Equal(t, !who.Can(route.permission), c.send(method, path, nil).StatusCode == http.StatusForbidden, "%s %s as %s", method, path, who.Name)
				}
			}
		}
	}
	assert.Equal(t, []string{"/sign-in", "/sign-in/sample", "/welcome/:token"}, public)
	assert.Equal(t, http.StatusNotFound, client{site: s}.post("/sign-in/sample", url.Values{"role": {"underwriter"}}).StatusCode)
	assert.Equal(t, http.StatusOK, client{site: s}.get("/healthz").StatusCode)
}

func TestGuards(t *testing.T) {
	s := serving(t, testdesk.New(t), true)
	uma, history := s.as(s.Uma), "/cases/"+string(s.Offered("Sam Sample").Ref)+"/history"
	page := uma.get("/cases")
	assert.Contains(t, page.Header.Get("Content-Security-Policy"), "default-src 'none'")
	assert.Equal(t, "no-store", page.Header.Get("Cache-Control"))

	note := func(text string) io.Reader { return strings.NewReader("note=" + text) }
	assert.Equal(t, http.StatusForbidden, uma.send(http.MethodPost, history, note("forged"), "Sec-Fetch-Site", "cross-site").StatusCode)
	assert.Equal(t, http.StatusForbidden, uma.send(http.MethodGet, "/cases", nil, "Host", "elsewhere.example").StatusCode)
	long := strings.Repeat("x", maxFormBytes)
	assert.Equal(t, http.StatusRequestEntityTooLarge, uma.send(http.MethodPost, history, note(long)).StatusCode)
	assert.Equal(t, http.StatusRequestEntityTooLarge, uma.send(http.MethodPost, history, io.MultiReader(note(long))).StatusCode, "with no length given")
	assert.Equal(t, http.StatusBadRequest, uma.get("/cases/%00").StatusCode)
	assert.Equal(t, http.StatusSeeOther, uma.send(http.MethodPost, history, note("a%00b%FF")).StatusCode)
	assert.NotContains(t, uma.get(history).text, "forged")

	for next, want := range map[string]string{"/cases?page=2": "/cases?page=2", "//elsewhere.example": "/", `/\elsewhere.example`: "/"} {
		signedIn := client{site: s}.post("/sign-in?next="+url.QueryEscape(next), url.Values{"email": {s.Uma.Email}, "password": {password}})
		assert.Equal(t, want, signedIn.Header.Get("Location"))
		assert.True(t, slices.ContainsFunc(signedIn.Cookies(), func(c *http.Cookie) bool { return c.HttpOnly && c.SameSite == http.SameSiteLaxMode }))
	}
}

func TestNamesStayTextAndOutOfAddressesAndLogs(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	ref := string(s.Offered(`José <b>O'Brien</b> 100%`).Ref)
	s.Offered("Someone Else")
	found := uma.post("/cases", url.Values{"q": {"obrien JOSE"}})
	assert.Contains(t, found.text, "José &lt;b&gt;O&#39;Brien&lt;/b&gt; 100%")
	assert.NotContains(t, found.text, "Someone Else")
	assert.NotRegexp(t, `(?i)(href|action)="[^"]*obrien`, found.text)
	assert.Contains(t, uma.post("/cases", url.Values{"q": {strings.ToLower(ref)}}).text, "1 to 1 of 1 case")
	assert.Equal(t, "/cases?state=shopped", uma.post("/cases", url.Values{"q": {""}, "state": {"shopped"}}).Header.Get("Location"))

	uma.get("/welcome/a-secret-link")
	assert.NotRegexp(t, `(?i)obrien|secret`, s.log.String())
}
