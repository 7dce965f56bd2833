package server

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// admitted asks the router for its routes, tries each as a stranger and in each role, and lists who got in.
func (s *site) admitted() []string {
	roles := []app.Actor{s.Uma, s.Akira, s.Maria, s.Audrey, s.Adam, s.Anita}
	// Setting a password revokes tokens, so those belong to others in the same roles.
	sessions := make([]client, len(roles))
	tokens := make([]access.Token, len(roles))
	for i, who := range roles {
		sessions[i] = s.as(who)
		tokens[i] = s.programToken(fmt.Sprint("Program", i), who.Roles[0])
	}
	var lines []string
	for _, route := range s.router.Routes() {
		if route.Method == echo.RouteNotFound {
			continue
		}
		path := parameter.ReplaceAllString(route.Path, "9999")
		inAPI := strings.HasPrefix(route.Path, api.Prefix)
		lets := func(c client, token access.Token) bool {
			answer := c.send(route.Method, path, nil, "Authorization", "Bearer "+string(token))
			if strings.HasSuffix(path, "/sign-out") && c.token != "" && answer.StatusCode == http.StatusSeeOther {
				return true
			}
			refused := answer.StatusCode == http.StatusForbidden || answer.StatusCode == http.StatusUnauthorized
			return !refused && !strings.HasPrefix(answer.Header.Get("Location"), "/sign-in")
		}
		var who []string
		stranger := client{site: s}
		if lets(stranger, "") {
			who = []string{"anyone"}
		}
		for i := 0; i < len(roles) && !slices.Contains(who, "anyone"); i++ {
			bySession := lets(sessions[i], "")
			byToken := lets(stranger, tokens[i])
			assert.False(s.t, inAPI && bySession || !inAPI && byToken, "%s takes the wrong kind of credential", route.Path)
			if bySession || byToken {
				who = append(who, string(roles[i].Roles[0]))
			}
			if strings.HasSuffix(path, "/sign-out") {
				sessions[i] = s.as(roles[i])
			}
		}
		method := strings.Replace(route.Method, http.MethodHead, http.MethodGet, 1)
		lines = append(lines, fmt.Sprintf("%s %s: %s", route.Path, method, strings.Join(who, " ")))
	}
	slices.Sort(lines)
	return slices.Compact(lines) // a HEAD that differs from its GET stays as a line too many
}

// The rules are written out in a file of their own, so that neither a new route nor a loosened one passes unseen.
func TestEveryRouteHasARuleThatHolds(t *testing.T) {
	text, err := os.ReadFile("testdata/permissions.txt")
	require.NoError(t, err)
	rules := strings.Split(strings.TrimSpace(string(text)), "\n")
	s := serving(t, testdesk.New(t), false)
	s.router.GET("/forgotten", func(c echo.Context) error { return c.NoContent(http.StatusOK) })
	seen := s.admitted()

	unruled := slices.DeleteFunc(slices.Clone(seen), func(line string) bool { return slices.Contains(rules, line) })
	assert.Equal(t, []string{"/forgotten GET: anyone"}, unruled, "only the route added above has no rule")
	assert.Subset(t, seen, rules)

	stranger := client{site: s}
	assert.Equal(t, http.StatusNotFound, stranger.post("/sign-in/sample", url.Values{"role": {"underwriter"}}).StatusCode)
	assert.Equal(t, http.StatusUnauthorized, stranger.get(api.Prefix+"/nowhere").StatusCode)
	assert.Equal(t, http.StatusUnauthorized, stranger.send(http.MethodDelete, api.Prefix+"/cases", nil).StatusCode)
	assert.Equal(t, http.StatusSeeOther, stranger.get("/metrics").StatusCode)
	assert.Equal(t, http.StatusNotFound, s.as(s.Adam).get("/metrics").StatusCode)
}
