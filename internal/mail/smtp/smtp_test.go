package smtp

import (
	"cmp"
	"context"
	"crypto/tls"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/textproto"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit"
)

const sender = "Facultative desk <fac@sample-life.example>"

var reminder = Message{ID: "1", To: []Address{{Email: "fac@elm.example"}}, Subject: "Reminder", Body: "Any news?\n"}

func deliver(ctx context.Context, server *Server, message Message) error {
	session, err := server.Dial(ctx)
	if err != nil {
		return err
	}
	defer session.Close()
	return session.Send(message)
}

// script is a mail server in memory. Its maps are by a command's verb, by "AUTH METHOD", or by "." for the final dot.
type script struct {
	methods string
	answers map[string]string
	delays  map[string]time.Duration

	mutex sync.Mutex
	heard []string
}

func (s *script) commands(verb string) []string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(s.heard), func(line string) bool { return !strings.HasPrefix(line, verb) })
}

func (s *script) methodsTried() []string {
	var methods []string
	for _, line := range s.commands("AUTH") {
		methods = append(methods, strings.Fields(line)[1])
	}
	return methods
}

func (s *script) serve(ctx context.Context, conn net.Conn) {
	defer func() { _ = conn.Close() }()
	text := textproto.NewConn(conn)
	say := func(step, usual string) {
		select {
		case <-time.After(s.delays[step]):
			_ = text.PrintfLine("%s", cmp.Or(s.answers[step], usual))
		case <-ctx.Done():
		}
	}
	say("greeting", "220 ready")
	for {
		line, err := text.ReadLine()
		if err != nil {
			return
		}
		s.mutex.Lock()
		s.heard = append(s.heard, line)
		s.mutex.Unlock()
		switch words := strings.Fields(line); words[0] {
		case "EHLO":
			say("EHLO", "250-hello\r\n250-SMTPUTF8\r\n250 AUTH "+s.methods)
		case "AUTH":
			say("AUTH "+words[1], "235 welcome")
		case "DATA":
			say("DATA", "354 go on")
			_, _ = text.ReadDotBytes()
			say(".", "250 taken")
		case "QUIT":
			say("QUIT", "221 goodbye")
			_, _ = text.ReadLine()
		default:
			say(words[0], "250 ok")
		}
	}
}

// server gives a client of the script. With a user, it speaks TLS.
func (s *script) server(t *testing.T, user string) *Server {
	address := "smtp+plain://127.0.0.1"
	var certificate testkit.Certificate
	if user != "" {
		address = "smtps://" + user + "@127.0.0.1"
		certificate = testkit.NewCertificate(t, t.TempDir())
	}
	server, err := New(address, "secret", sender, certificate.Client)
	require.NoError(t, err)
	server.OwnHost = "facdesk.example"
	server.dial = func(context.Context, string, string) (net.Conn, error) {
		near, far := net.Pipe()
		if user != "" {
			far = tls.Server(far, certificate.Server)
		}
		go s.serve(t.Context(), far)
		return near, nil
	}
	return server
}

func TestEachStepHasTheTimeThatSMTPAllowsIt(t *testing.T) {
	for step, limit := range map[string]time.Duration{
		"greeting": 5 * time.Minute, "EHLO": 5 * time.Minute, "MAIL": 5 * time.Minute, "RCPT": 5 * time.Minute,
		"DATA": 2 * time.Minute, ".": 10 * time.Minute,
	} {
		synctest.Test(t, func(t *testing.T) {
			after := func(delay time.Duration) error {
				slow := &script{delays: map[string]time.Duration{step: delay}}
				return deliver(t.Context(), slow.server(t, ""), reminder)
			}
			assert.NoError(t, after(18*time.Second), step)
			assert.NoError(t, after(limit-time.Second), step)
			err := after(limit + time.Second)
			assert.ErrorContains(t, err, fmt.Sprintf("silent for %.0f minutes", limit.Minutes()), step)
			assert.Equal(t, step == ".", errors.As(err, &Unconfirmed{}), "%s: only then may the server have taken it", step)
		})
	}
}

func TestTheLimitsDoNotAddUpAndAStopEndsAWaitForTheGreeting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const minute = time.Minute
		slow := &script{delays: map[string]time.Duration{"greeting": 4 * minute, "MAIL": 4 * minute, ".": 9 * minute, "QUIT": time.Hour}}
		began := time.Now()
		require.NoError(t, deliver(t.Context(), slow.server(t, ""), reminder))
		assert.Equal(t, 17*minute+quitLimit, time.Since(began))

		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		began = time.Now()
		require.Error(t, deliver(ctx, slow.server(t, ""), reminder))
		assert.Equal(t, time.Second, time.Since(began))
	})
}

func TestChoosingHowToSignIn(t *testing.T) {
	const wrong, unknown, busy = "535 wrong", "504 not that way", "454 later"
	for name, c := range map[string]struct {
		chosen, offered string
		answers         map[string]string
		tried           []string
		fault           string
		refused         bool
	}{
		"NTLM is offered but broken": {
			offered: "GSSAPI NTLM LOGIN", answers: map[string]string{"AUTH NTLM": wrong}, tried: []string{"LOGIN"},
		},
		"so is CRAM-MD5": {
			offered: "CRAM-MD5 PLAIN", answers: map[string]string{"AUTH CRAM-MD5": wrong}, tried: []string{"PLAIN"},
		},
		"NTLM falls back": {
			offered: "NTLM CRAM-MD5", answers: map[string]string{"AUTH NTLM": wrong}, tried: []string{"NTLM", "CRAM-MD5"},
		},
		"a refused method falls back": {
			offered: "PLAIN LOGIN", answers: map[string]string{"AUTH PLAIN": unknown}, tried: []string{"PLAIN", "LOGIN"},
		},
		"a refused password does not": {
			offered: "PLAIN LOGIN NTLM", answers: map[string]string{"AUTH PLAIN": wrong},
			tried: []string{"PLAIN"}, fault: wrong, refused: true,
		},
		"a busy server is no refusal": {
			offered: "PLAIN LOGIN", answers: map[string]string{"AUTH PLAIN": busy}, tried: []string{"PLAIN"}, fault: busy,
		},
		"a choice is kept to": {
			chosen: "cram-md5", offered: "PLAIN CRAM-MD5", answers: map[string]string{"AUTH CRAM-MD5": wrong},
			tried: []string{"CRAM-MD5"}, fault: wrong, refused: true,
		},
		"a choice is not offered":  {chosen: "plain", offered: "LOGIN", fault: "cannot sign in with PLAIN: the server's AUTH offers LOGIN"},
		"passwords are turned off": {offered: "XOAUTH2", fault: "cannot sign in with a password: the server's AUTH offers XOAUTH2"},
	} {
		t.Run(name, func(t *testing.T) {
			mock := &script{methods: c.offered, answers: c.answers}
			server := mock.server(t, "facdesk")
			require.NoError(t, server.SignInBy(cmp.Or(c.chosen, "auto"), nil))
			err := deliver(t.Context(), server, reminder)
			if c.fault == "" {
				assert.NoError(t, err)
			} else {
				assert.ErrorContains(t, err, c.fault)
			}
			assert.Equal(t, c.refused, errors.As(err, &SignInRefused{}))
			assert.Equal(t, c.tried, mock.methodsTried())
		})
	}
}

func TestNoSecretGoesWithoutTLS(t *testing.T) {
	mock := &script{methods: "PLAIN LOGIN"}
	server := mock.server(t, "")
	server.account.user = "facdesk"
	assert.ErrorContains(t, deliver(t.Context(), server, reminder), "a password without TLS")
	assert.Empty(t, mock.methodsTried())
	assert.ErrorContains(t, server.SignInBy("login", nil), "needs TLS")
	assert.ErrorContains(t, server.SignInBy("auto", &ClientCredentials{}), "XOAUTH2 needs TLS")
}

func TestXOAUTH2WithClientCredentials(t *testing.T) {
	var issued, status atomic.Int32
	provider := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		if code := int(status.Load()); code != 0 {
			w.WriteHeader(code)
			_, _ = fmt.Fprint(w, `{"error":"invalid_client","error_description":"The secret hush-1 has expired."}`)
			return
		}
		id, secret, _ := r.BasicAuth()
		assert.Equal(t, []string{"desk", "hush-1", "client_credentials", "mail/.default"},
			[]string{id, secret, r.FormValue("grant_type"), r.FormValue("scope")})
		_, _ = fmt.Fprintf(w, `{"access_token":"token-%d","token_type":"Bearer","expires_in":3600}`, issued.Add(1))
	}))
	defer provider.Close()
	credentials := &ClientCredentials{TokenURL: provider.URL, ClientID: "desk", ClientSecret: "hush-1", Scopes: []string{"mail/.default"}}
	send := func(mock *script) error {
		mock.methods = "LOGIN XOAUTH2"
		server := mock.server(t, "fac%40sample-life.example")
		require.NoError(t, server.SignInBy("auto", credentials))
		return deliver(t.Context(), server, reminder)
	}
	signIn := func(token string) string {
		return "AUTH XOAUTH2 " + base64.StdEncoding.EncodeToString([]byte("user=fac@sample-life.example\x01auth=Bearer "+token+"\x01\x01"))
	}
	willing := &script{}
	require.NoError(t, send(willing))
	require.NoError(t, send(willing))
	assert.Equal(t, []string{signIn("token-1"), signIn("token-1")}, willing.commands("AUTH"), "a token is kept")

	unwilling := &script{answers: map[string]string{"AUTH XOAUTH2": "535 5.7.3 no"}}
	assert.True(t, errors.As(send(unwilling), &SignInRefused{}))
	require.NoError(t, send(willing))
	assert.Equal(t, signIn("token-2"), willing.commands("AUTH")[2], "a refused one is not")

	credentials.forget()
	for code, final := range map[int32]bool{http.StatusUnauthorized: true, http.StatusServiceUnavailable: false} {
		status.Store(code)
		err := send(willing)
		assert.ErrorContains(t, err, `"invalid_client": "The secret … has expired."`)
		assert.Equal(t, final, errors.As(err, &SignInRefused{}), code)
	}
}

func TestTheNameInEHLO(t *testing.T) {
	local := &net.TCPAddr{IP: net.ParseIP("192.0.2.7"), Port: 40000}
	for host, want := range map[string]string{
		"facdesk.example.com": "facdesk.example.com", "Fac.Example.com.": "fac.example.com", "bücher.example": "xn--bcher-kva.example",
		"facdesk": "[192.0.2.7]", "localhost": "[192.0.2.7]", "": "[192.0.2.7]", "fac_desk.example": "[192.0.2.7]",
		"192.0.2.9": "[192.0.2.9]", "2001:db8::1": "[IPv6:2001:db8::1]",
	} {
		assert.Equal(t, want, helloName(host, local), host)
	}
}

func TestSMTPUTF8IsAskedForOnlyWhenAnAddressNeedsIt(t *testing.T) {
	mock := &script{}
	require.NoError(t, deliver(t.Context(), mock.server(t, ""), reminder))
	require.NoError(t, deliver(t.Context(), mock.server(t, ""), Message{ID: "2", To: []Address{{Email: "zoë@elm.example"}}}))
	assert.Equal(t, []string{"MAIL FROM:<fac@sample-life.example>", "MAIL FROM:<fac@sample-life.example> SMTPUTF8"}, mock.commands("MAIL"))
}
