package server

import (
	"io"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

var parameter = regexp.MustCompile(`:\w+`)

func TestGuards(t *testing.T) {
	s := serving(t, testdesk.New(t), true)
	uma := s.as(s.Uma)
	history := "/cases/" + string(s.Offered("Sam Sample").Ref) + "/history"
	page := uma.get("/cases")
	assert.Contains(t, page.Header.Get("Content-Security-Policy"), "default-src 'none'")
	assert.Equal(t, "no-store", page.Header.Get("Cache-Control"))

	note := func(text string) io.Reader { return strings.NewReader("note=" + text) }
	assert.Equal(t, http.StatusForbidden, uma.send(http.MethodPost, history, note("forged"), "Sec-Fetch-Site", "cross-site").StatusCode)
	assert.Equal(t, http.StatusForbidden, uma.send(http.MethodGet, "/cases", nil, "Host", "elsewhere.example").StatusCode)
	long := strings.Repeat("x", maxFormBytes)
	assert.Equal(t, http.StatusRequestEntityTooLarge, uma.send(http.MethodPost, history, note(long)).StatusCode)
	unsized := uma.send(http.MethodPost, history, io.MultiReader(note(long)))
	assert.Equal(t, http.StatusRequestEntityTooLarge, unsized.StatusCode, "with no length given")
	assert.Equal(t, http.StatusBadRequest, uma.get("/cases/%00").StatusCode)
	assert.Equal(t, http.StatusSeeOther, uma.send(http.MethodPost, history, note("a%00b%FF")).StatusCode)
	assert.NotContains(t, uma.get(history).text, "forged")

	uma.post("/sign-in", url.Values{"email": {s.Uma.Email}, "password": {password}})
	assert.Equal(t, http.StatusSeeOther, uma.get("/cases").StatusCode, "signing in ends the session that the browser had")

	for next, want := range map[string]string{"/cases?page=2": "/cases?page=2", "//elsewhere.example": "/", `/\elsewhere.example`: "/"} {
		signedIn := client{site: s}.post("/sign-in?next="+url.QueryEscape(next), url.Values{"email": {s.Uma.Email}, "password": {password}})
		assert.Equal(t, want, signedIn.Header.Get("Location"))
		isGuarded := func(c *http.Cookie) bool { return c.HttpOnly && c.SameSite == http.SameSiteLaxMode }
		assert.True(t, slices.ContainsFunc(signedIn.Cookies(), isGuarded))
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
	assert.Contains(t, uma.post("/cases", url.Values{"q": {strings.ToLower(ref)}}).text, "1 to 1 of 1")
	assert.Equal(t, "/cases?state=shopped", uma.post("/cases", url.Values{"q": {""}, "state": {"shopped"}}).Header.Get("Location"))

	uma.get("/welcome/a-secret-link")
	assert.NotRegexp(t, `(?i)obrien|secret`, s.log.String())
}

func TestACallerPastTheRateIsRefusedAlone(t *testing.T) {
	s := servingWith(t, testdesk.New(t), Options{RequestsPerSecond: 1})
	ulrich := s.as(s.Ulrich)
	uma := s.program(s.Uma)
	history := "/cases/" + string(s.Offered("Sam Sample").Ref) + "/history"
	typed := ulrich.get(history).form(t, "note", "Typed with care")
	until := func(send func() int) {
		for tries := 0; send() != http.StatusTooManyRequests; tries++ {
			require.Less(t, tries, 1000)
		}
	}
	var answer apiclient.Answer
	until(func() int { answer = uma.Get("/me"); return answer.StatusCode })
	answer.Refused(http.StatusTooManyRequests, "too-many-requests", "1 requests a second")
	assert.NotEmpty(t, answer.Header.Get("Retry-After"))
	assert.Equal(t, http.StatusOK, s.program(s.Uma).Get("/me").StatusCode, "another token has its own allowance")
	until(func() int { return apiclient.Client{T: t, Site: s.url, Token: "guess"}.Get("/me").StatusCode })

	var held reply
	until(func() int { held = ulrich.post(history, typed); return held.StatusCode })
	assert.Equal(t, typed, held.form(t), "the form comes back as it was sent")
}

func TestEveryRequestHasAnIDInTheLog(t *testing.T) {
	_, loopback, _ := net.ParseCIDR("127.0.0.0/8")
	d := testdesk.New(t)
	direct := serving(t, d, false)
	proxied := servingWith(t, d, Options{Proxies: []*net.IPNet{loopback}})
	headers := []string{"X-Request-Id", "from-the-proxy", "X-Forwarded-For", "192.0.2.7", "X-Forwarded-Proto", "https"}

	ref := string(d.Offered("Sam Sample").Ref)
	page := direct.as(d.Uma).send(http.MethodGet, "/cases/"+ref, nil, headers...)
	assert.Empty(t, page.Header.Get("Strict-Transport-Security"))
	logLine := regexp.MustCompile(`request_id=` + page.Header.Get("X-Request-Id") +
		` method=GET route=/cases/:ref status=200 ms=\d+ address=127.0.0.1 user=2 case=` + ref)
	assert.Eventually(t, func() bool {
		return logLine.MatchString(direct.log.String())
	}, time.Minute, time.Millisecond)
	assert.NotContains(t, direct.log.String(), "from-the-proxy")

	credentials := url.Values{"email": {d.Uma.Email}, "password": {password}}
	page = client{site: proxied}.send(http.MethodPost, "/sign-in", strings.NewReader(credentials.Encode()), headers...)
	assert.Equal(t, "from-the-proxy", page.Header.Get("X-Request-Id"))
	assert.Regexp(t, `^__Host-facdesk_session=.*; Secure`, page.Header.Get("Set-Cookie"))
	assert.Eventually(t, func() bool { return strings.Contains(proxied.log.String(), "address=192.0.2.7") }, time.Minute, time.Millisecond)
}
