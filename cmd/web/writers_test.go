//go:build unix

package main

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/testkit/mailbox"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

// caller is a well-behaved program: after any failure in between, it sends the same again with the same key.
type caller struct {
	*http.Client
	site    string
	token   access.Token
	retries *atomic.Int64
}

func (c caller) call(ctx context.Context, path, body string, into any) error {
	method, key := http.MethodPost, rand.Text()
	if body == "" {
		method = http.MethodGet
	}
	for ; ctx.Err() == nil; time.Sleep(25 * time.Millisecond) {
		request, _ := http.NewRequestWithContext(ctx, method, c.site+api.Prefix+path, strings.NewReader(body))
		request.Header = http.Header{"Authorization": {"Bearer " + string(c.token)}, "Content-Type": {"application/json"}, "Idempotency-Key": {key}}
		var text []byte
		response, err := c.Do(request)
		if err == nil {
			text, err = io.ReadAll(response.Body)
			_ = response.Body.Close()
		}
		switch {
		case err != nil || response.StatusCode == http.StatusBadGateway || response.StatusCode == http.StatusServiceUnavailable:
			c.retries.Add(1)
		case response.StatusCode >= http.StatusBadRequest:
			return fmt.Errorf("%s: %s", path, text)
		default:
			return json.Unmarshal(text, into)
		}
	}
	return ctx.Err()
}

type stored struct {
	Ref      string
	Decision struct {
		Number    int
		Worksheet string
	}
}

// offered opens a case that has three offers, and gives its path.
func (c caller) offered(ctx context.Context, number int64) (string, error) {
	var opened stored
	err := c.call(ctx, "/cases", fmt.Sprintf(`{"name":"Load%d Sample","birth":%q,"sex":"male","product":"term-20","class":"nonsmoker","face":%d,"own_rating":"T4","reinsurers":["alder","cedar","elm"]}`,
		number, time.Now().AddDate(-40, 0, -int(number%3000)).Format(time.DateOnly), 2_000_000+1000*(number%1000)), &opened)
	for _, reply := range [][2]string{{"alder", "T4"}, {"cedar", "T2"}, {"elm", "T4"}} {
		if err == nil {
			err = c.call(ctx, "/cases/"+opened.Ref+"/offers/"+reply[0], fmt.Sprintf(`{"words":%q}`, reply[1]), &opened)
		}
	}
	return "/cases/" + opened.Ref, err
}

func (c caller) decide(ctx context.Context, path string) (decided stored, err error) {
	var best struct{ Worksheet string }
	if err = c.call(ctx, path+"/recommendation", "", &best); err == nil {
		err = c.call(ctx, path+"/decisions", fmt.Sprintf(`{"worksheet":%q}`, best.Worksheet), &decided)
	}
	return decided, err
}

// writers keeps a desk under write load, and remembers each decision that it was told is recorded.
type writers struct {
	caller
	t         testing.TB
	opened    atomic.Int64
	stopping  atomic.Bool
	working   sync.WaitGroup
	mutex     sync.Mutex
	confirmed []string
}

func startWriters(t testing.TB, client *http.Client, site string, token access.Token, count int) *writers {
	w := &writers{caller: caller{client, site, token, new(atomic.Int64)}, t: t}
	t.Cleanup(w.stop)
	for range count {
		w.working.Go(func() {
			for !w.stopping.Load() && assert.NoError(t, w.place(t.Context())) {
			}
		})
	}
	return w
}

// place decides a case twice. Opening, reopening and noting would each show if they happened twice.
func (w *writers) place(ctx context.Context) error {
	path, err := w.offered(ctx, w.opened.Add(1))
	for _, next := range [][2]string{{"/reopen", `{"reason":"Again"}`}, {"/decisions/2/accept", "{}"}} {
		var c stored
		if err == nil {
			c, err = w.decide(ctx, path)
		}
		if err != nil {
			return err
		}
		w.mutex.Lock()
		w.confirmed = append(w.confirmed, fmt.Sprint(c.Ref, " ", c.Decision.Number, " ", c.Decision.Worksheet))
		w.mutex.Unlock()
		if err = w.call(ctx, path+"/notes", `{"note":"Decided"}`, &c); err == nil {
			err = w.call(ctx, path+next[0], next[1], &c)
		}
	}
	return err
}

func (w *writers) decisions() []string {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.confirmed[:len(w.confirmed):len(w.confirmed)]
}

func (w *writers) awaitMore(count int) {
	w.t.Helper()
	want := len(w.decisions()) + count
	eventually(w.t, "more decisions are recorded", func() bool { return len(w.decisions()) >= want })
}

// stop lets each writer finish its case.
func (w *writers) stop() {
	w.stopping.Store(true)
	w.working.Wait()
}

func storedDecisions(t testing.TB, url string) []string {
	return testdb.Column[string](t, url, `SELECT ref || ' ' || number || ' ' || worksheet FROM decisions JOIN cases ON id = case_id`)
}

// audit requires that the desk holds just what was confirmed, and that its trail verifies and replays.
func (w *writers) audit(c company) {
	t, count := w.t, len(w.decisions())
	assert.ElementsMatch(t, w.decisions(), storedDecisions(t, c.URL))
	assert.Equal(t, []int{count / 2, count, count}, []int{testdb.Count(t, c.URL, "cases"), testdb.Count(t, c.URL, "notes"), testdb.Count(t, c.URL, "trail WHERE kind = 'case.decided'")})
	assert.Contains(t, facdesk(t, "", c.command("trail", "verify")...).ok(t), "the trail is sound")
	assert.Equal(t, fmt.Sprintf("%d decisions replayed, with 0 differences\n", count), facdesk(t, "", c.command("trail", "replay")...).ok(t))
}

// noticesMailed waits for the queue to empty, and gives how often each notice came, by its recipient and subject.
func noticesMailed(t testing.TB, url string, box *mailbox.Box) map[string][]string {
	eventually(t, "all mail has gone", func() bool { return testdb.Count(t, url, "mails WHERE state = 'queued'") == 0 })
	ids := map[string][]string{}
	for _, mail := range box.Mails() {
		if subject := mail.Header.Get("Subject"); strings.Contains(subject, "facultative case") {
			ids[mail.To[0]+subject] = append(ids[mail.To[0]+subject], mail.Header.Get("Message-Id"))
		}
	}
	assert.Len(t, ids, testdb.Count(t, url, "notices WHERE brief <> ''"), "every notice came")
	assert.Zero(t, testdb.Count(t, url, "notices WHERE sent_on IS NULL"))
	return ids
}
