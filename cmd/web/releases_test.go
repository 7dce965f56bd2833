//go:build unix

package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"log/slog"
	"math"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/server"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/migrations"
)

// Each folder is what one release stored and answered. None is ever edited: every later release must keep to them all.
const releases = "testdata/releases"

// promises is a release's promises.json.
type promises struct {
	// Surface is every migration, command, flag and route.
	Surface  []string
	Commands []commandRun
	// Now is the clock for the pages and the API, and these are the sample desk's own secrets.
	Now             time.Time
	Email, Password string
	Tokens          map[string]access.Token
	Pages           []string
	Exchange        []exchange
}

// commandRun has {} for the release's folder.
type commandRun struct{ Line, Output string }

type exchange struct {
	Role, Method, Path, Body, Key string
	Status                        int
	Answer                        json.RawMessage
}

// reopened is a release's stored database, restored and served by today's code.
type reopened struct {
	company
	t        *testing.T
	folder   string
	url      string
	router   *echo.Echo
	upgraded bool
}

func reopen(t *testing.T, folder string, now time.Time) reopened {
	database, flags := emptyCompany(t)
	r := reopened{company: company{flags: flags}, t: t, folder: folder}
	facdesk(t, "", r.command("restore", filepath.Join(folder, "desk.zip"))...).ok(t)
	r.upgraded = testdb.Count(t, database, fmt.Sprintf(`trail WHERE kind = '%s' AND convert_from(body, 'UTF8') LIKE '%%"to_schema":%d%%'`,
		trail.KindUpgraded, migrations.Latest())) > 0
	desk, err := app.Open(t.Context(), database, func() time.Time { return now })
	require.NoError(t, err)
	t.Cleanup(desk.Close)
	r.router = server.New(desk, server.Options{Log: slog.New(slog.DiscardHandler)}).Handler.(*echo.Echo)
	web := httptest.NewServer(r.router)
	t.Cleanup(web.Close)
	r.url = web.URL
	return r
}

func (r reopened) surface() (lines []string) {
	for _, name := range migrations.Names() {
		sql, err := fs.ReadFile(migrations.Files, name)
		require.NoError(r.t, err)
		lines = append(lines, "migration "+name+" "+checksum.SHA256(sql))
	}
	for _, command := range newParser().Model.Leaves(true) {
		lines = append(lines, "command "+command.Path())
		for _, flag := range command.Flags {
			lines = append(lines, fmt.Sprintf("flag %s --%s %s", command.Path(), flag.Name, flag.Envs[0]))
		}
	}
	for _, route := range r.router.Routes() {
		if route.Method != echo.RouteNotFound && route.Method != http.MethodHead {
			lines = append(lines, "route "+route.Path+" "+route.Method)
		}
	}
	slices.Sort(lines)
	return lines
}

func (r reopened) run(line string) string {
	args := strings.Fields(strings.ReplaceAll(line, "{}", r.folder))
	switch args[0] {
	case "library":
		args = append(args, "--database-url", testdb.URL(r.t))
	case "trail", "report":
		args = r.command(args...)
	}
	return facdesk(r.t, "", args...).ok(r.t)
}

func (r reopened) call(p promises, e exchange) apiclient.Answer {
	return apiclient.Client{T: r.t, Site: r.url, Token: p.Tokens[e.Role]}.Call(e.Method, e.Path, e.Body, "Idempotency-Key", e.Key)
}

// mayVary are fields of prose, and those that count or name the requests made since.
var mayVary = []string{"detail", "title", "message", "note", "warnings", "request_id", "as_of"}

// comparer finds where a later answer fails an earlier one. It may have more fields, and other last digits.
type comparer struct {
	// hashes pairs each worksheet's hash with today's, since a worksheet may gain fields.
	hashes []string
}

func (c *comparer) broken(path string, was, now any) (faults []string) {
	switch was := was.(type) {
	case map[string]any:
		fields, _ := now.(map[string]any)
		for name, value := range was {
			today, there := fields[name]
			hash, isHash := value.(string)
			if !there {
				faults = append(faults, path+"."+name+" is gone")
			} else if isHash && name == "worksheet" && !slices.Contains(c.hashes, hash) {
				c.hashes = append(c.hashes, hash, fmt.Sprint(today))
			} else if !slices.Contains(mayVary, name) {
				faults = append(faults, c.broken(path+"."+name, value, today)...)
			}
		}
		return faults
	case []any:
		if items, _ := now.([]any); len(items) == len(was) {
			for i := range was {
				faults = append(faults, c.broken(fmt.Sprint(path, "[", i, "]"), was[i], items[i])...)
			}
			return faults
		}
	case float64:
		if number, ok := now.(float64); ok && math.Abs(number-was) <= 1e-9*max(1, math.Abs(was)) {
			return nil
		}
	case string:
		if c.today(was) == now {
			return nil
		}
	default:
		if was == now {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s was %.200v, and is %.200v", path, fmt.Sprint(was), fmt.Sprint(now))}
}

func (c *comparer) today(text string) string { return strings.NewReplacer(c.hashes...).Replace(text) }

// parsed reads JSON, or CSV as a row of named fields for each line, or else the count that starts the last line.
func parsed(t *testing.T, output string) (value any) {
	if json.Unmarshal([]byte(output), &value) == nil {
		return value
	}
	lines := strings.Split(strings.TrimSpace(output), "\n")
	if first, _, _ := strings.Cut(lines[len(lines)-1], " "); strings.Trim(first, "0123456789") == "" {
		return first
	}
	rows, err := csv.NewReader(strings.NewReader(output)).ReadAll()
	require.NoError(t, err)
	var all []any
	for _, row := range rows[1:] {
		fields := map[string]any{}
		for i, cell := range row {
			fields[rows[0][i]] = numberOrText(cell)
		}
		all = append(all, fields)
	}
	return all
}

func numberOrText(cell string) any {
	if number, err := strconv.ParseFloat(cell, 64); err == nil {
		return number
	}
	return cell
}

func TestEveryReleasesPromisesHold(t *testing.T) {
	folders, err := filepath.Glob(releases + "/v*")
	require.NoError(t, err)
	require.NotEmpty(t, folders)
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			document, err := os.ReadFile(filepath.Join(folder, "promises.json"))
			require.NoError(t, err)
			var p promises
			require.NoError(t, json.Unmarshal(document, &p))
			r := reopen(t, folder, p.Now)
			c := &comparer{}

			today := r.surface()
			missing := slices.DeleteFunc(p.Surface, func(line string) bool { return slices.Contains(today, line) })
			assert.Empty(t, missing, "these are gone, or have been edited")
			for _, command := range p.Commands {
				promised := parsed(t, command.Output)
				if strings.HasPrefix(command.Line, "trail verify") && r.upgraded {
					entries, err := strconv.Atoi(fmt.Sprint(promised))
					require.NoError(t, err)
					promised = strconv.Itoa(entries + 1) // the upgrade has one entry of its own
				}
				assert.Empty(t, c.broken(command.Line, promised, parsed(t, r.run(command.Line))))
			}
			for _, e := range p.Exchange {
				e.Body = c.today(e.Body)
				answer := r.call(p, e)
				require.Equal(t, e.Status, answer.StatusCode, "%s: %s", e.Path, answer.Text)
				assert.Empty(t, c.broken(e.Path, parsed(t, string(e.Answer)), parsed(t, answer.Text)))
			}
			jar, err := cookiejar.New(nil)
			require.NoError(t, err)
			visitor := &http.Client{Jar: jar}
			page(t)(visitor.PostForm(r.url+"/sign-in", url.Values{"email": {p.Email}, "password": {p.Password}}))
			for _, path := range p.Pages {
				page(t)(visitor.Get(r.url + path))
			}
			verified := r.run("trail verify --checkpoint {}/checkpoint.json")
			assert.Contains(t, verified, "the trail is sound", "after today's code has added to it")
			assert.Contains(t, r.run("trail replay"), "with 0 differences")
		})
	}
}

func TestABrokenPromiseIsFound(t *testing.T) {
	const was = `{"face": 100, "offers": [{"name": "Elm"}], "decision": null, "detail": "Words"}`
	for now, faults := range map[string]int{
		`{"face": 100.00000000001, "offers": [{"name": "Elm", "more": 1}], "decision": null, "detail": "Other words"}`: 0,
		`{"face": 100.01, "offers": [{"name": "Oak"}], "decision": {}}`:                                                4,
		`{"face": "100", "offers": [], "detail": "Words"}`:                                                             3,
	} {
		assert.Len(t, new(comparer).broken("", parsed(t, was), parsed(t, now)), faults, now)
	}
}
