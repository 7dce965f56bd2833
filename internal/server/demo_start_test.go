package server

import (
	"html"
	"net/http"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/demo"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestTheDemoGuidesEachRoleToWorkThatIsThere(t *testing.T) {
	t.Parallel()
	s, _ := sampleSite(t)
	promised := map[string]string{
		"/start/case":               "The lowest rating is not the cheapest",
		"/inbox":                    "Start with the first",
		"/queue?all=1&show=approve": "override",
		"/library/drafts":           "Cedar",
		"/extracts/new":             "sample",
		"/bill-checks":              "sample",
		"/audit":                    "Override",
	}
	steps := regexp.MustCompile(`<a class="button[^"]*" href="([^"]+)"`)
	for _, role := range access.Roles {
		c := s.as(s.Add("New"+string(role), role))
		links := steps.FindAllStringSubmatch(c.get("/start").says(t, "Start as the "+string(role)).text, -1)
		require.GreaterOrEqual(t, len(links), 3, role)
		for _, link := range links {
			address := html.UnescapeString(link[1])
			page := c.get(address)
			if page.StatusCode == http.StatusSeeOther {
				page = c.follow(page)
			}
			assert.Equal(t, http.StatusOK, page.StatusCode, "%s for the %s", address, role)
			page.says(t, promised[address])
		}
	}

	analyst, auditor := s.as(s.Add("Ana", access.Analyst)), s.as(s.Add("Aud", access.Auditor))
	for name, address := range map[string]string{"extract": "/extracts/new?sample", "bill": "/bill-checks?sample"} {
		assert.Contains(t, analyst.get(address).text, "SAMPLE-P0", name)
		auditor.get("/audit/log").says(t, "Downloaded a sample "+name)
	}

	b := browser.New(t, s.url)
	b.WithoutScripts()
	b.Go("/")
	b.Press("Analyst")
	b.Sees("Start as the analyst")
	b.Press("Examples")
	b.Press("Actuary")
	b.Sees(demo.PaperStudies...)
	b.Press("Open the 1994 case")
	b.Sees("Reynolds Example")
	b.Press("Studies")
	assert.NotContains(t, b.Text(), demo.PaperStudies[0])
	b.Press("Start here")
	b.Sees("Start as the actuary")
}

func TestARealDeskHasNoGuidedStart(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	for _, address := range []string{"/start", "/start/case", "/examples"} {
		assert.Equal(t, http.StatusNotFound, s.as(s.Uma).get(address).StatusCode, address)
	}
}
