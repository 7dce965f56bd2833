package server

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/demo"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

var sampleDesk = testdesk.Prepared(func(t testing.TB, d *testdesk.Desk) { require.NoError(t, demo.Seed(t.Context(), d.App, d.Now())) })

// sampleSite has the demo's data, and someone with every role.
func sampleSite(t *testing.T) (*site, app.Actor) {
	d := sampleDesk(t)
	return serving(t, d, true), d.Add("Everyone", access.Roles...)
}

// followUpPath fills a route in with a case and a reinsurer that is waiting to hear from us.
func followUpPath(t *testing.T, s *site, who app.Actor, pattern string) string {
	for _, c := range must(s.FindCases(t.Context(), who, desk.Filter{Tray: desk.ToSupply}))[0].Cases {
		for _, submission := range must(s.CaseView(t.Context(), who, c.Ref)).Submissions {
			if submission.AwaitsFollowUp() {
				return strings.NewReplacer(":ref", string(c.Ref), ":reinsurer", string(submission.Reinsurer)).Replace(pattern)
			}
		}
	}
	t.Fatal("no sample reinsurer is waiting to hear from us")
	return ""
}

// pathsFor fills a route in with sample things that it can show.
func pathsFor(t *testing.T, s *site, who app.Actor, pattern string) []string {
	first := func(state desk.State) desk.Summary {
		filter := desk.Filter{States: []desk.State{state}}
		if state == desk.Shopped {
			filter.Reinsurer = "elm"
			filter.Tray = desk.ToDecide
		}
		listings, err := s.FindCases(t.Context(), who, filter)
		require.NoError(t, err)
		// One that has no placement has no ledger, and nothing to decide on. One that went to a pool has no notices.
		i := slices.IndexFunc(listings[0].Cases, func(c desk.Summary) bool {
			if state == desk.Accepted {
				return len(must(s.CaseView(t.Context(), who, c.Ref)).Notices) > 0
			}
			return state != desk.Shopped || must(s.CaseView(t.Context(), who, c.Ref)).Placement() != nil
		})
		return listings[0].Cases[i]
	}
	versions, err := s.AllVersions(t.Context(), who)
	require.NoError(t, err)
	state := desk.Shopped
	values := []string{"1"}
	switch last := pattern[strings.LastIndex(pattern, "/")+1:]; {
	case strings.HasPrefix(pattern, "/studies"):
		return studyPaths(pattern)
	case slices.ContainsFunc(policyRoutes, func(r route) bool { return r.path == pattern }):
		return policyPaths(s, who, pattern)
	case pattern == "/help/:page":
		return []string{"/help/glossary", "/help/model", "/help/developing"}
	case last == "follow-up":
		return []string{followUpPath(t, s, who, pattern)}
	case last == "breach":
		listings, err := s.FindCases(t.Context(), who, desk.Filter{Tray: desk.InBreach})
		require.NoError(t, err)
		return []string{strings.NewReplacer(":ref", string(listings[0].Cases[0].Ref), ":reinsurer", "elm").Replace(pattern)}
	case strings.HasPrefix(pattern, "/extracts/") && strings.Contains(pattern, ":"):
		return nil // the test of extracts audits these
	case last == "approve":
		state = desk.AwaitingApproval
	case last == "accept" || last == "reopen" || strings.Contains(pattern, "/decisions/"):
		state = desk.Decided
	case last == "in-force" || strings.Contains(pattern, "/notices"):
		state = desk.Accepted
	case last == "shop" || last == "automatic":
		state = desk.Draft
	case last == ":kind":
		values = []string{"product", "retention", "policy", "pool", "impairments", "treaty?reinsurer=elm"}
	case strings.Contains(pattern, ":period"):
		values = []string{"2026-02"}
	case pattern == monthly.ListPath:
		return []string{pattern + "?kinds=placed&to=2026-02"}
	case last == ":key":
		values = []string{"elm"}
	case last == "discard":
		values = []string{fmt.Sprint(versions.Drafts()[0].ID)}
	case strings.HasPrefix(pattern, "/library/versions"):
		values = nil
		for _, kind := range library.Kinds {
			all := versions.Current(kind, civil.Of(s.Now()))
			values = append(values, fmt.Sprint(all[len(all)-1].ID))
		}
	}
	var paths []string
	for _, value := range values {
		onCase := strings.NewReplacer(":ref", string(first(state).Ref), ":reinsurer", "elm").Replace(pattern)
		paths = append(paths, parameter.ReplaceAllLiteralString(onCase, value))
	}
	return paths
}

func TestEveryPageIsAccessibleWideAndNarrow(t *testing.T) {
	t.Parallel()
	s, everyone := sampleSite(t)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, everyone)
	var paths []string
	for _, route := range routes {
		// Downloads are not pages, and the pages that need a link, a token, a provider, an upload or a consent
		// are audited in the tests that make one.
		parts := []string{".", ":upload", ":token", "/revoke", "/original", "/sign-on", "/letters/", "/papers/", "/template/", "/consent/"}
		parts = append(parts, "/take-back")
		parts = append(parts, "/claim/", "/reconsideration/")
		elsewhere := slices.ContainsFunc(parts, func(part string) bool {
			return strings.Contains(route.path, part)
		})
		if slices.Contains(route.methods, http.MethodGet) && !elsewhere {
			paths = append(paths, pathsFor(t, s, everyone, route.path)...)
		}
	}
	for _, path := range append(paths, "/lives/1/merge?with=2", "/cases/FAC-1994-0001") {
		b.Resize(1280, 800)
		b.Go(path)
		assert.Equal(t, http.StatusOK, b.Status, path)
		b.Resize(360, 740)
		assert.Empty(t, b.Violations(), path)
		assert.Empty(t, b.Overflow(), "%s is wider than a phone", path)
	}
	b.Go("/nowhere")
	b.Sees("Not found")

	browser.Eval[bool](b, `() => !!document.querySelector("main").appendChild(document.createElement("input"))`)
	assert.NotEmpty(t, b.Violations(), "the audit can fail")
}

func TestEverySampleCaseDrawsOnEveryTab(t *testing.T) {
	t.Parallel()
	s, everyone := sampleSite(t)
	c := s.as(everyone)
	listings, err := s.FindCases(t.Context(), everyone, desk.Filter{})
	require.NoError(t, err)
	for i, summary := range listings[0].Cases {
		loaded := must(s.CaseView(t.Context(), everyone, summary.Ref)).Case
		assert.Equal(t, loaded, must(loaded.Copy()), "the Inbox tries a reply on a copy")
		tabs := []string{"", "/chosen", "/methods", "/surplus", "/what-if", "/papers", "/notices", "/history"}
		if summary.State == desk.InForce {
			tabs = tabs[i%len(tabs):][:1]
		}
		for _, tab := range tabs {
			if page := c.get("/cases/" + string(summary.Ref) + tab); page.StatusCode != http.StatusOK {
				t.Errorf("%s%s gives %d: %.600s", summary.Ref, tab, page.StatusCode, page.words())
			}
		}
	}
}
