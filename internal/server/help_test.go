package server

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/manual"
	"github.com/facdesk/facdesk/web/templates"
)

func TestTheManualIsServedWithAllThatItLinksTo(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	anita := s.as(s.Anita)
	linked := regexp.MustCompile(`(?:href|src)="(/help[^"#]*)`)
	addresses := []string{manual.Path}
	for i := 0; i < len(addresses); i++ {
		page := anita.get(addresses[i])
		assert.Equal(t, http.StatusOK, page.StatusCode, addresses[i])
		for _, link := range linked.FindAllStringSubmatch(page.text, -1) {
			if !slices.Contains(addresses, link[1]) {
				addresses = append(addresses, link[1])
			}
		}
	}
	assert.Subset(t, addresses, []string{"/help/glossary", "/help/case.png", "/help/nginx.conf"})
	assert.Equal(t, "image/png", anita.get("/help/case.png").Header.Get("Content-Type"))
	for _, address := range []string{"/help/nothing", "/help/nothing.png", "/help/docs.go", "/help/cases.md"} {
		assert.Equal(t, http.StatusNotFound, anita.get(address).StatusCode, address)
	}
	assert.Contains(t, anita.get("/claims").text, `href="/help/claims"`)
}

func TestEveryPageHasItsOwnPartOfTheManual(t *testing.T) {
	helpFor := func(address string) string { return templates.Page{Path: address}.HelpURL() }
	assert.Equal(t, "/help/cases#opening-a-case", helpFor("/cases/new"))
	assert.Equal(t, "/help/replies#striking-a-reply-out", helpFor("/cases/FAC-2026-0001/offers/elm/strike/2"))
	assert.Equal(t, "/help/replies", helpFor("/cases/FAC-2026-0001/offers/elm/sent"), "that of the nearest page above")
	for _, route := range routes {
		forEveryone := route.permission == anyone || route.permission == access.SignedIn
		isPage := slices.Contains(route.methods, http.MethodGet) && !strings.Contains(route.path, ":name")
		if isPage && !forEveryone {
			assert.NotEqual(t, manual.Path, helpFor(route.path), "%s needs a line in helpParts", route.path)
		}
	}
}
