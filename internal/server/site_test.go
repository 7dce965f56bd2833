package server

import (
	"bytes"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/labstack/echo/v4"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestMain(m *testing.M) { testdb.Main(m) }

const password = "harbour lantern quince"

type site struct {
	*testdesk.Desk
	t      *testing.T
	url    string
	log    lockedBuffer
	router *echo.Echo
}

type lockedBuffer struct {
	sync.Mutex
	text bytes.Buffer
}

func (b *lockedBuffer) Write(data []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	return b.text.Write(data)
}

func (b *lockedBuffer) String() string {
	b.Lock()
	defer b.Unlock()
	return b.text.String()
}

func serving(t *testing.T, d *testdesk.Desk, demo bool) *site {
	return servingWith(t, d, Options{Demo: demo})
}

func servingWith(t *testing.T, d *testdesk.Desk, options Options) *site {
	s := &site{Desk: d, t: t}
	options.Log = slog.New(slog.NewTextHandler(&s.log, nil))
	s.router = New(d.App, options).Handler.(*echo.Echo)
	web := httptest.NewServer(s.router)
	s.url = web.URL
	t.Cleanup(func() {
		web.Close()
		for line := range strings.Lines(s.log.String()) {
			require.NotContains(t, line, "level=ERROR")
		}
	})
	return s
}

func (s *site) session(who app.Actor) access.Token {
	link, err := s.PasswordLink(s.t.Context(), app.Operator("test"), who.ID)
	require.NoError(s.t, err)
	session, err := s.UseLink(s.t.Context(), link, app.Welcome{Password: password})
	require.NoError(s.t, err)
	return session
}

func (s *site) signIn(b *browser.Browser, who app.Actor) {
	s.session(who)
	b.Go("/sign-in")
	b.Fill("Email", who.Email, "Password", password)
	b.Press("Sign in")
}

// client is a browser with no scripts that follows no redirects.
type client struct {
	*site
	token access.Token
}

func (s *site) as(who app.Actor) client { return client{s, s.session(who)} }

type reply struct {
	*http.Response
	text string
}

func (c client) send(method, path string, body io.Reader, headers ...string) reply {
	request, err := http.NewRequestWithContext(c.t.Context(), method, c.url+path, body)
	require.NoError(c.t, err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	if c.token != "" {
		request.AddCookie(&http.Cookie{Name: sessionCookie, Value: string(c.token)})
	}
	response, err := http.DefaultTransport.RoundTrip(request)
	require.NoError(c.t, err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	require.NoError(c.t, err)
	return reply{response, string(text)}
}

func (c client) get(path string) reply { return c.send(http.MethodGet, path, nil) }

func (c client) post(path string, values url.Values) reply {
	return c.send(http.MethodPost, path, strings.NewReader(values.Encode()))
}

func attribute(node *html.Node, name string) (string, bool) {
	for _, a := range node.Attr {
		if a.Key == name {
			return a.Val, true
		}
	}
	return "", false
}

// form gives what a browser would send from the page's last posted form, with some fields changed.
func (r reply) form(t *testing.T, pairs ...string) url.Values {
	page, err := html.Parse(strings.NewReader(r.text))
	require.NoError(t, err)
	var form *html.Node
	for node := range page.Descendants() {
		if method, _ := attribute(node, "method"); method == "post" {
			form = node
		}
	}
	values := url.Values{}
	for node := range form.Descendants() {
		name, _ := attribute(node, "name")
		value, valued := attribute(node, "value")
		kind, _ := attribute(node, "type")
		_, checked := attribute(node, "checked")
		_, selected := attribute(node, "selected")
		switch {
		case node.Data == "option" && (selected || node.PrevSibling == nil):
			name, _ = attribute(node.Parent, "name")
			values.Set(name, value)
		case node.Data == "textarea" && node.FirstChild != nil:
			values.Set(name, node.FirstChild.Data)
		case node.Data == "input" && checked && !valued:
			values.Add(name, "on")
		case node.Data == "input" && (checked || kind == "text" || kind == "hidden"):
			values.Add(name, value)
		}
	}
	for i := 0; i < len(pairs); i += 2 {
		values.Set(pairs[i], pairs[i+1])
	}
	return values
}
