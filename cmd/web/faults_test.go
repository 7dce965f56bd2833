//go:build unix

package main

import (
	"flag"
	"math/rand/v2"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/mailbox"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

const shortRun = 6

var kills = flag.Int("kills", shortRun, "how often TestKillsLoseAndRepeatNothing kills the app or PostgreSQL")

// crash kills every process of the test's own PostgreSQL, so that none can tidy up.
func crash(t *testing.T, server *testdb.Server) {
	children := testdb.Column[int](t, server.URL, `SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()`)
	require.NoError(t, syscall.Kill(postmaster(t, server.Folder), syscall.SIGKILL))
	for _, pid := range children {
		_ = syscall.Kill(pid, syscall.SIGKILL) // it may have noticed already
	}
}

func TestKillsLoseAndRepeatNothing(t *testing.T) {
	server := testdb.Durable(t)
	box := mailbox.Open(t, nil, "")
	c := newCompany(t, server.URL)
	serve := c.command("serve", "--addr", freeAddress(t), "--rate-limit", "0")
	long := *kills > shortRun // mail that was in hand at a kill waits a minute to be taken up again
	if long {
		serve = append(serve, mailFlags(box.URL(), "https://facdesk.example")...)
	}
	program := start(t, serve...)
	load := startWriters(t, http.DefaultClient, program.url, c.Token(c.Uma), 8)
	random := rand.New(rand.NewPCG(8, 50))
	for kill := range *kills {
		load.awaitMore(5)
		time.Sleep(time.Duration(random.IntN(100)) * time.Millisecond)
		if kill%2 == 0 {
			program.kill()
			program = start(t, serve...)
		} else {
			crash(t, server)
			program.awaitLog("request failed")
		}
	}
	load.awaitMore(5)
	load.stop()
	load.audit(c)
	assert.GreaterOrEqual(t, load.retries.Load(), int64(*kills), "the kills cut requests off")
	t.Logf("%d kills, %d confirmed decisions, %d requests sent again", *kills, len(load.decisions()), load.retries.Load())
	if long {
		notices := noticesMailed(t, c.URL, box)
		twice := 0
		for _, ids := range notices {
			twice += len(ids) - 1
			assert.Len(t, slices.Compact(ids), 1, "a repeat has the same Message-ID")
		}
		t.Logf("%d notices mailed, with %d repeats", len(notices), twice)
	}
}

// signedIn gives a browser with no scripts, in which a user has just set a password.
func signedIn(t testing.TB, c company, transport http.RoundTripper, site, email string) *http.Client {
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	visitor := &http.Client{Jar: jar, Transport: transport}
	link := strings.TrimSpace(c.run(t, "user", "link", email, "--public-url", site).ok(t))
	require.Contains(t, page(t)(visitor.PostForm(link, url.Values{"password": {"harbour lantern quince"}})), "Sign out")
	return visitor
}

func TestWithTheDatabaseDownUsersAreToldAndTheDeskRecovers(t *testing.T) {
	server := testdb.Durable(t)
	c := newCompany(t, server.URL)
	history := "/cases/" + string(c.Offered("Sam Sample").Ref) + "/history"
	metrics := freeAddress(t)
	site := start(t, c.command("serve", "--metrics-addr", metrics)...).url
	visitor := signedIn(t, c, nil, site, c.Ulrich.Email)
	program := apiclient.Client{T: t, Site: site, Token: c.Token(c.Uma)}
	assert.Contains(t, page(t)(http.Get("http://"+metrics+"/metrics")), "facdesk_database_up 1")

	server.Stop()
	note := url.Values{"once": {"first"}, "note": {"Typed with care"}}
	held, err := visitor.PostForm(site+history, note)
	require.NoError(t, err)
	assert.Equal(t, http.StatusServiceUnavailable, held.StatusCode)
	assert.Regexp(t, `(?s)The database cannot be reached.*name="once" value="first".*Typed with care`, text(t, held))
	program.Get("/cases").Refused(http.StatusServiceUnavailable, "unavailable", "The database cannot be reached")
	assert.Equal(t, []int{503, 503}, []int{status(t, site+"/healthz"), status(t, site+"/sign-in")})
	assert.Contains(t, page(t)(http.Get("http://"+metrics+"/metrics")), "facdesk_database_up 0")

	server.Start(t)
	assert.Equal(t, http.StatusOK, status(t, site+"/healthz"))
	assert.Contains(t, page(t)(visitor.PostForm(site+history, note)), "Typed with care")
	assert.Equal(t, http.StatusOK, program.Get("/cases").StatusCode)
}

func TestAStopFinishesTheRequestInHand(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	notes := "/cases/" + string(c.Offered("Sam Sample").Ref) + "/notes"
	program := start(t, c.command("serve")...)
	uma := apiclient.Client{T: t, Site: program.url, Token: c.Token(c.Uma)}
	uma.Get("/me")
	holder, err := pgx.Connect(t.Context(), c.URL)
	require.NoError(t, err)
	_, err = holder.Exec(t.Context(), `BEGIN; SELECT FROM trail_head FOR UPDATE`)
	require.NoError(t, err)
	answered := make(chan int, 1)
	go func() {
		defer close(answered)
		answered <- uma.Post(notes, `{"note":"In hand"}`).StatusCode
	}()
	eventually(t, "the request waits", func() bool {
		return testdb.Count(t, c.URL, "pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()") > 0
	})
	require.NoError(t, program.Process.Signal(syscall.SIGTERM))
	eventually(t, "no new request is taken", func() bool {
		response, err := http.Get(program.url + "/healthz")
		return err != nil || response.Body.Close() != nil
	})
	require.NoError(t, holder.Close(t.Context()))
	assert.Equal(t, http.StatusOK, <-answered)
	assert.NoError(t, program.Wait())
	assert.Equal(t, 1, testdb.Count(t, c.URL, "notes"))
}
