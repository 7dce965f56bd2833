//go:build unix

package main

import (
	"encoding/json"
	"log/slog"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/server"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
)

// monthsDesk is the first release's desk, which has March 2026 closed, served on a clock that the test moves.
type monthsDesk struct {
	commandLine company
	*app.App
	t        *testing.T
	now      atomic.Pointer[time.Time]
	url      string
	promises promises
	// everyone holds every role.
	everyone app.Actor
}

func openMonthsDesk(t *testing.T) *monthsDesk {
	folder := filepath.Join(releases, "v1.0.0")
	d := &monthsDesk{t: t}
	document, err := os.ReadFile(filepath.Join(folder, "promises.json"))
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(document, &d.promises))
	d.now.Store(&d.promises.Now)

	database, flags := emptyCompany(t)
	d.commandLine.flags = flags
	facdesk(t, "", d.commandLine.command("restore", filepath.Join(folder, "desk.zip"))...).ok(t)
	d.App, err = app.Open(t.Context(), database, func() time.Time { return *d.now.Load() })
	require.NoError(t, err)
	t.Cleanup(d.Close)
	web := httptest.NewServer(server.New(d.App, server.Options{Log: slog.New(slog.DiscardHandler)}).Handler)
	t.Cleanup(web.Close)
	d.url = web.URL
	d.everyone = d.user(d.promises.Email)
	return d
}

func (d *monthsDesk) user(email string) app.Actor {
	users, err := d.Users(d.t.Context(), app.Operator("test"))
	require.NoError(d.t, err)
	index := slices.IndexFunc(users, func(user access.User) bool { return user.Email == email })
	require.GreaterOrEqual(d.t, index, 0, email)
	return app.Actor{User: users[index]}
}

// files takes each of a month's files in every way that it can be had, and requires those ways to agree.
func (d *monthsDesk) files(month string) map[string]string {
	t := d.t
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	visitor := &http.Client{Jar: jar}
	page(t)(visitor.PostForm(d.url+"/sign-in", url.Values{"email": {d.promises.Email}, "password": {d.promises.Password}}))
	program := apiclient.Client{T: t, Site: d.url, Token: d.promises.Tokens["manager"]}
	fromAPI := func(path string) string {
		answer := program.Get("/reports/" + month + path)
		require.Equal(t, http.StatusOK, answer.StatusCode, answer.Text)
		return answer.Text
	}

	files := map[string]string{"report.json": fromAPI("")}
	take := func(name, apiPath string, flags ...string) {
		files[name] = page(t)(visitor.Get(d.url + "/reports/for/" + month + "/" + name))
		written := facdesk(t, "", d.commandLine.command(append([]string{"report", month, "--out", "-"}, flags...)...)...).ok(t)
		require.True(t, files[name] == fromAPI(apiPath), "%s differs in the API", name)
		require.True(t, files[name] == written, "%s differs at the command line", name)
	}
	for _, format := range []string{"pdf", "xlsx", "csv"} {
		take("report."+format, "?format="+format, "--format", format)
	}
	for _, reinsurer := range []string{"alder", "elm"} {
		files[reinsurer+"/bordereau.json"] = fromAPI("/bordereaux/" + reinsurer)
		for _, format := range []string{"xlsx", "csv"} {
			apiPath := "/bordereaux/" + reinsurer + "?format=" + format
			take(reinsurer+"/bordereau."+format, apiPath, "--format", format, "--reinsurer", reinsurer)
		}
	}
	return files
}

func changedFiles(before, after map[string]string) (names []string) {
	for name := range before {
		if before[name] != after[name] {
			names = append(names, name)
		}
	}
	return names
}

func (d *monthsDesk) placedCase() *desk.Case {
	c, err := d.Case(d.t.Context(), d.everyone, "FAC-2026-0001")
	require.NoError(d.t, err)
	return c
}

// renameEverything adds a word to every name that a report or a bordereau shows, and moves the desk to another time zone.
func (d *monthsDesk) renameEverything(suffix, timeZone string) {
	t, ctx := d.t, d.t.Context()
	act, err := d.CurrentAct(ctx)
	require.NoError(t, err)
	act.Settings.Company += suffix
	act.Settings.TimeZone = timeZone
	act.Settings.DayFirst = !act.Settings.DayFirst
	act.Settings.LibraryApproval = false
	require.NoError(t, d.SaveSettings(ctx, d.everyone, act.Settings))

	for _, email := range []string{"maria@example.com", "uma@example.com"} {
		user := d.user(email).User
		user.Name += suffix
		_, err := d.SaveUser(ctx, d.everyone, user)
		require.NoError(t, err)
	}
	d.renameInLibrary(suffix)

	c := d.placedCase()
	c.Life.Name += suffix
	c.Agent += suffix
	require.NoError(t, d.AmendCase(ctx, d.everyone, app.CaseRevision{Ref: c.Ref, Seen: app.Latest}, c.Life, c.SecondLife, c.Terms))
}

func (d *monthsDesk) renameInLibrary(suffix string) {
	t, ctx := d.t, d.t.Context()
	versions, err := d.AllVersions(ctx, d.everyone)
	require.NoError(t, err)
	for _, reinsurer := range versions.Reinsurers {
		seen := reinsurer.Fingerprint()
		reinsurer.Name += suffix
		_, err := d.SaveReinsurer(ctx, d.everyone, reinsurer, seen)
		require.NoError(t, err)
	}

	c := d.placedCase()
	current := versions.On(c.AppliedOn).Find(library.KindProduct, c.Product)
	product := *current.Item.(*library.Product)
	product.Name += suffix
	entry := library.Entry{Key: c.Product, Effective: current.Effective, Item: &product}
	id, err := d.SaveDrafts(ctx, d.everyone, app.Edit{Entry: entry, Seen: versions.Of(library.KindProduct, c.Product).Fingerprint()})
	require.NoError(t, err)
	versions, err = d.AllVersions(ctx, d.everyone)
	require.NoError(t, err)
	draft := versions.Among([]int64{id})
	require.NoError(t, d.ApproveDrafts(ctx, d.everyone, draft.IDs(), draft.Fingerprint()))
}

// requireFixedUntilErasure takes a month that was closed at 09:00 UTC, when it is still the day before in Honolulu.
func (d *monthsDesk) requireFixedUntilErasure(month string, closed map[string]string) {
	t := d.t
	require.Contains(t, closed["elm/bordereau.csv"], "O'Sample")
	d.renameEverything(" Renamed", "Pacific/Honolulu")
	assert.Empty(t, changedFiles(closed, d.files(month)))

	d.now.Store(new(d.now.Load().AddDate(0, 0, 3)))
	placed := app.CaseRevision{Ref: d.placedCase().Ref, Seen: app.Latest}
	require.NoError(t, d.CloseCase(t.Context(), d.everyone, placed, desk.Lapsed, 0, ""))
	require.NoError(t, d.EraseLife(t.Context(), d.everyone, d.placedCase().Life.ID))
	erased := d.files(month)
	assert.ElementsMatch(t, []string{"elm/bordereau.csv", "elm/bordereau.xlsx", "elm/bordereau.json"}, changedFiles(closed, erased))
	assert.NotContains(t, erased["elm/bordereau.csv"], "O'Sample")
	assert.Contains(t, facdesk(t, "", d.commandLine.command("trail", "verify")...).ok(t), "the trail is sound")
}

func TestTheFilesOfAMonthThatTheFirstReleaseClosedAreFixed(t *testing.T) {
	d := openMonthsDesk(t)
	closed := d.files("2026-03")
	assert.Contains(t, closed["report.csv"], "Closed by Maria on 2 Apr 2026, with hash f004cd7e9d27eb06…")
	assert.Contains(t, closed["report.pdf"], "/CreationDate (D:20260402090000)")
	bordereau, err := d.Bordereau(t.Context(), d.everyone, monthly.Month(civil.MonthOf(2026, time.March)), "elm")
	require.NoError(t, err)
	assert.Equal(t, "Sample Life", bordereau.Company)
	d.requireFixedUntilErasure("2026-03", closed)
}

func TestTheFilesOfANewlyClosedMonthAreFixed(t *testing.T) {
	d := openMonthsDesk(t)
	d.renameEverything(" Senior", "Europe/London") // the life's new name gives April's bordereau its lines

	// Once the desk is in Honolulu, its own calendar says that April is not over.
	d.now.Store(new(time.Date(2026, time.May, 1, 9, 0, 0, 0, time.UTC)))
	require.NoError(t, d.CloseMonth(t.Context(), d.user("maria@example.com"), civil.MonthOf(2026, time.April)))
	closed := d.files("2026-04")
	assert.Contains(t, closed["report.csv"], "Closed by Maria Senior on 1 May 2026, with hash ")
	d.requireFixedUntilErasure("2026-04", closed)
}
