//go:build linux

package main

import (
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/demo"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/internal/trail"
)

const (
	underwriters, managers = 44, 6
	// A user asks for a page each second on average, which is many times what a person does.
	thinking        = time.Second
	browsingFor     = 30 * time.Second
	decisionsAtOnce = 1500
	targetDecisions = 100 // a second
)

// BenchmarkLoad runs the built program, PostgreSQL and the users on this one machine. Run it with -benchtime 1x -v.
func BenchmarkLoad(b *testing.B) {
	binary := filepath.Join(b.TempDir(), "facdesk")
	built, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput()
	require.NoError(b, err, string(built))
	for _, cases := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(cases, "_cases"), func(b *testing.B) {
			o := openOffice(b, binary, cases)
			o.browse(5 * time.Second) // the caches fill
			b.ReportMetric(o.browse(browsingFor).report(b, "pages alone"), "p95-ms")

			ready := o.offerCases(decisionsAtOnce + targetDecisions*int(browsingFor.Seconds()))
			b.ReportMetric(o.decideAll(ready[:decisionsAtOnce], 0), "decisions/s")

			var both sync.WaitGroup
			both.Go(func() {
				b.ReportMetric(o.decideAll(ready[decisionsAtOnce:], time.Second/targetDecisions), "decisions/s-together")
			})
			b.ReportMetric(o.browse(browsingFor).report(b, "pages with decisions"), "p95-ms-together")
			both.Wait()
			b.ReportMetric(o.peakMegabytes(), "peak-MB")
			b.ReportMetric(0, "ns/op")
			o.backUpAndRestore(b)
		})
	}
}

// office is a large desk, and the people at it.
type office struct {
	*program
	flags    []string
	client   *http.Client
	sessions []access.Token // the underwriters', and then the managers'
	callers  []caller
	refs     []string // of cases that are open, and as many that are not
}

func openOffice(b *testing.B, binary string, cases int) *office {
	server, key := testdb.Durable(b), filepath.Join(b.TempDir(), "signing.key")
	d := testdesk.EmptyOn(b, server.URL)
	d.Reach(time.Now())
	require.NoError(b, demo.Seed(b.Context(), d.App, d.Now()))
	o := &office{client: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 200}}}
	for i := range underwriters + managers {
		role := access.Underwriter
		if i >= underwriters {
			role = access.Manager
		}
		user := d.Add(fmt.Sprint("User", i), role)
		link, err := d.PasswordLink(b.Context(), app.Operator("test"), user.ID)
		require.NoError(b, err)
		session, err := d.UseLink(b.Context(), link, app.Welcome{Password: "harbour lantern quince"})
		require.NoError(b, err)
		o.sessions = append(o.sessions, session)
	}
	for i := range underwriters + managers {
		token := d.Token(d.Add(fmt.Sprint("Program", i), access.Underwriter))
		o.callers = append(o.callers, caller{Client: o.client, token: token, retries: new(atomic.Int64)})
	}
	d.SignWith(trail.KeyFile(key))
	require.NoError(b, d.RunMaintenance(b.Context())) // today's checkpoint, before the trail is padded
	d.Grow(cases)
	b.Logf("%d cases, %d trail entries, %s", testdb.Count(b, d.URL, "cases"), testdb.Count(b, d.URL, "trail"),
		testdb.Column[string](b, d.URL, `SELECT pg_size_pretty(pg_database_size(current_database()))`)[0])
	o.refs = testdb.Column[string](b, d.URL, `SELECT ref FROM (
		SELECT ref, row_number() OVER (PARTITION BY deadline IS NULL ORDER BY md5(ref)) AS n FROM cases) AS drawn WHERE n <= 200`)
	o.flags = []string{"--database-url", testdb.Serving(d.URL), "--key-file", key}
	o.program = startBinary(b, binary, append([]string{"serve"}, o.flags...)...)
	for i := range o.callers {
		o.callers[i].site = o.url
	}
	return o
}

// visits are each drawn alike, so one that is listed twice comes twice as often.
var (
	underwriterVisits = []string{
		"/queue", "/queue", "/queue", "/cases", "/cases?state=open", "search", "search",
		"/cases/{}", "/cases/{}", "/cases/{}", "/cases/{}", "/cases/{}", "/cases/{}",
		"/cases/{}/history", "/cases/{}/what-if", "/cases/{}/notices", "/cases/{}/methods", "/cases/new", "/library", "note",
		"/queue?all=yes", "/queue?all=yes&show=decide", "/inbox", "/inbox/1", "/cases/{}/papers", "/lives", "quote",
		"/policies", "/policies/3", "/reconsiderations", "/help/deciding",
	}
	managerVisits = []string{
		"/reports", "/reports", "/queue", "/cases?sort=face", "/cases/{}", "/cases/{}",
		"/audit", "/audit/log", "/reports/archive", "search",
		"/reports/reinsurers", "/policies", "/claims", "/statements", "/extracts", "/studies",
	}
)

type timings map[string][]time.Duration

// browse times each page from when it was due, so that a slow answer cannot hide the wait that it causes.
func (o *office) browse(duration time.Duration) timings {
	took, began := timings{}, time.Now()
	var mutex sync.Mutex
	var users sync.WaitGroup
	for i, session := range o.sessions {
		random, visits := rand.New(rand.NewPCG(uint64(i), uint64(duration))), underwriterVisits
		if i >= underwriters {
			visits = managerVisits
		}
		think := func() time.Duration { return time.Duration(random.ExpFloat64() * float64(thinking)) }
		users.Go(func() {
			for due := began.Add(think()); due.Sub(began) < duration; due = due.Add(think()) {
				visit, ref := visits[random.IntN(len(visits))], o.refs[random.IntN(len(o.refs))]
				time.Sleep(time.Until(due))
				o.visit(session, visit, ref)
				mutex.Lock()
				took[visit] = append(took[visit], time.Since(due))
				mutex.Unlock()
			}
		})
	}
	users.Wait()
	return took
}

func (o *office) visit(session access.Token, visit, ref string) {
	method := http.MethodPost
	path := "/cases"
	form := url.Values{}
	switch visit {
	case "search":
		path = "/search"
		searches := []string{ref[len("FAC-2026-"):], "specimen", "maria mockup"}
		form.Set("q", searches[int(ref[len(ref)-1])%len(searches)])
	case "quote":
		path = "/quote"
		form = url.Values{
			"product": {"term-20"}, "age": {"45"}, "sex": {"male"}, "class": {"nonsmoker"}, "face": {"2M"}, "own_rating": {"T4"},
		}
	case "note":
		path += "/" + ref + "/history"
		form.Set("note", "Spoke to the agent.")
	default:
		method = http.MethodGet
		path = strings.Replace(visit, "{}", ref, 1)
	}
	request, _ := http.NewRequest(method, o.url+path, strings.NewReader(form.Encode()))
	request.Header = http.Header{"Cookie": {"facdesk_session=" + string(session)}, "Content-Type": {"application/x-www-form-urlencoded"}}
	response, err := o.client.Do(request)
	if assert.NoError(o.t, err) {
		_, _ = io.Copy(io.Discard, response.Body)
		_ = response.Body.Close()
		assert.True(o.t, response.StatusCode == http.StatusOK && response.Request.URL.Path != "/sign-in", "%s: %s", path, response.Status)
	}
}

func milliseconds(took []time.Duration, percentile int) float64 {
	return float64(slices.Sorted(slices.Values(took))[len(took)*percentile/100].Microseconds()) / 1000
}

// report gives the 95th percentile of all pages.
func (took timings) report(b *testing.B, title string) float64 {
	all := slices.Concat(slices.Collect(maps.Values(took))...)
	text := fmt.Sprintf("%s: %d, median %.0f ms, 99th %.0f ms", title, len(all), milliseconds(all, 50), milliseconds(all, 99))
	for _, visit := range slices.Sorted(maps.Keys(took)) {
		text += fmt.Sprintf("\n%-20s median %5.1f, 95th %5.1f", visit, milliseconds(took[visit], 50), milliseconds(took[visit], 95))
	}
	b.Log(text)
	return milliseconds(all, 95)
}

// share has the callers do a number of things between them.
func (o *office) share(count int, do func(c caller, i int) error) (perSecond float64) {
	var next atomic.Int64
	var all sync.WaitGroup
	began := time.Now()
	for _, c := range o.callers {
		all.Go(func() {
			for i := int(next.Add(1)) - 1; i < count && assert.NoError(o.t, do(c, i)); i = int(next.Add(1)) - 1 {
			}
			assert.Zero(o.t, c.retries.Load())
		})
	}
	all.Wait()
	return float64(count) / time.Since(began).Seconds()
}

func (o *office) offerCases(count int) []string {
	paths := make([]string, count)
	rate := o.share(count, func(c caller, i int) (err error) {
		paths[i], err = c.offered(o.t.Context(), int64(i))
		return err
	})
	o.t.Logf("cases opened, each with three offers: %.0f a second", rate)
	return paths
}

// decideAll gets each case's recommendation and records it, at intervals or flat out.
func (o *office) decideAll(paths []string, every time.Duration) (perSecond float64) {
	began, before := time.Now(), o.processorSeconds()
	perSecond = o.share(len(paths), func(c caller, i int) error {
		time.Sleep(time.Until(began.Add(time.Duration(i) * every)))
		_, err := c.decide(o.t.Context(), paths[i])
		return err
	})
	after, seconds := o.processorSeconds(), time.Since(began).Seconds()
	appCores := (after.app - before.app) / seconds
	idleCores := (after.idle - before.idle) / seconds
	o.t.Logf("%.0f decisions a second, with %.2f cores in the app and %.2f idle", perSecond, appCores, idleCores)
	return perSecond
}

// backUpAndRestore leaves out most of the verifying, which stops where the trail is padded.
func (o *office) backUpAndRestore(b *testing.B) {
	file, began := filepath.Join(b.TempDir(), "desk.zip"), time.Now()
	facdesk(b, "", append([]string{"backup", "--out", file}, o.flags...)...).ok(b)
	b.ReportMetric(time.Since(began).Seconds(), "backup-s")
	info, err := os.Stat(file)
	require.NoError(b, err)
	b.ReportMetric(float64(info.Size())/1e6, "backup-MB")
	began = time.Now()
	facdesk(b, "", "restore", file, "--even-if-unsound", "--data-dir", b.TempDir()).ok(b)
	b.ReportMetric(time.Since(began).Seconds(), "restore-s")
}

func (o *office) proc(path, pattern string) (sum float64) {
	text, err := os.ReadFile("/proc/" + path)
	require.NoError(o.t, err)
	for _, figure := range regexp.MustCompile(pattern).FindStringSubmatch(string(text))[1:] {
		value, _ := strconv.ParseFloat(figure, 64)
		sum += value
	}
	return sum
}

type processorTime struct{ app, idle float64 }

func (o *office) processorSeconds() processorTime {
	const ticks = 100
	appTicks := o.proc(fmt.Sprint(o.Process.Pid, "/stat"), `\)(?: \S+){11} (\d+) (\d+)`)
	idleTicks := o.proc("stat", `^cpu (?: \d+){3} (\d+) (\d+)`)
	return processorTime{app: appTicks / ticks, idle: idleTicks / ticks}
}

func (o *office) peakMegabytes() float64 {
	return o.proc(fmt.Sprint(o.Process.Pid, "/status"), `VmHWM:\s+(\d+)`) * 1024 / 1e6
}
