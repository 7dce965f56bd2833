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
	method := http.MethodPost
	key := rand.Text()
	if body == "" {
		method = http.MethodGet
	}
	for ; ctx.Err() == nil; time.Sleep(25 * time.Millisecond) {
		status, text, err := c.send(ctx, method, path, body, key)
		switch {
		case err != nil || status == http.StatusBadGateway || status == http.StatusServiceUnavailable:
			c.retries.Add(1)
		case status >= http.StatusBadRequest:
			return fmt.Errorf("%s: %s", path, text)
		default:
			return json.Unmarshal(text, into)
		}
	}
	return ctx.Err()
}

func (c caller) send(ctx context.Context, method, path, body, key string) (status int, text []byte, err error) {
	request, err := http.NewRequestWithContext(ctx, method, c.site+api.Prefix+path, strings.NewReader(body))
	if err != nil {
		return 0, nil, err
	}
	request.Header.Set("Authorization", "Bearer "+string(c.token))
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Idempotency-Key", key)
	response, err := c.Do(request)
	if err != nil {
		return 0, nil, err
	}
	defer response.Body.Close()
	text, err = io.ReadAll(response.Body)
	return response.StatusCode, text, err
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
	const application = `{"name":"Load%d Sample","birth":%q,"sex":"male","product":"term-20","class":"nonsmoker",` +
		`"face":%d,"own_rating":"T4","reinsurers":["alder","cedar","elm"]}`
	birth := time.Now().AddDate(-40, 0, -int(number%3000)).Format(time.DateOnly)
	face := 2_000_000 + 1000*(number%1000)
	var opened stored
	if err := c.call(ctx, "/cases", fmt.Sprintf(application, number, birth, face), &opened); err != nil {
		return "", err
	}
	path := "/cases/" + opened.Ref
	for _, reply := range []struct{ reinsurer, words string }{{"alder", "T4"}, {"cedar", "T2"}, {"elm", "T4"}} {
		if err := c.call(ctx, path+"/offers/"+reply.reinsurer, fmt.Sprintf(`{"words":%q}`, reply.words), &opened); err != nil {
			return "", err
		}
	}
	return path, nil
}

func (c caller) decide(ctx context.Context, path string) (decided stored, err error) {
	var best struct{ Worksheet string }
	if err := c.call(ctx, path+"/recommendation", "", &best); err != nil {
		return decided, err
	}
	err = c.call(ctx, path+"/decisions", fmt.Sprintf(`{"worksheet":%q}`, best.Worksheet), &decided)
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
			for !w.stopping.Load() {
				if err := w.place(t.Context()); !assert.NoError(t, err) {
					return
				}
			}
		})
	}
	return w
}

// place decides a case twice. Opening, reopening and noting would each show if they happened twice.
func (w *writers) place(ctx context.Context) error {
	path, err := w.offered(ctx, w.opened.Add(1))
	if err != nil {
		return err
	}
	for _, next := range []struct{ path, body string }{{"/reopen", `{"reason":"Again"}`}, {"/decisions/2/accept", "{}"}} {
		c, err := w.decide(ctx, path)
		if err != nil {
			return err
		}
		w.mutex.Lock()
		w.confirmed = append(w.confirmed, fmt.Sprint(c.Ref, " ", c.Decision.Number, " ", c.Decision.Worksheet))
		w.mutex.Unlock()
		if err := w.call(ctx, path+"/notes", `{"note":"Decided"}`, &c); err != nil {
			return err
		}
		if err := w.call(ctx, path+next.path, next.body, &c); err != nil {
			return err
		}
	}
	return nil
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
	t := w.t
	count := len(w.decisions())
	assert.ElementsMatch(t, w.decisions(), storedDecisions(t, c.URL))
	assert.Equal(t, count/2, testdb.Count(t, c.URL, "cases"))
	assert.Equal(t, count, testdb.Count(t, c.URL, "notes"))
	assert.Equal(t, count, testdb.Count(t, c.URL, "trail WHERE kind = 'case.decided'"))
	assert.Contains(t, c.run(t, "trail", "verify").ok(t), "the trail is sound")
	assert.Equal(t, fmt.Sprintf("%d decisions replayed, with 0 differences\n", count), c.run(t, "trail", "replay").ok(t))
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
