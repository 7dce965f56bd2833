package server

import (
	"net/http"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/app"
)

// noSuchPage leads from an address that only takes a form to the page that has the form. A refused form is drawn at such an
// address, which a browser asks for again when it restores a tab, follows a bookmark or comes back from signing in.
func noSuchPage(r *request) error {
	if slices.Contains(get, r.Request().Method) {
		if page := pageOfForm(r.Request().URL.EscapedPath()); page != "" {
			return r.goTo(outcome{url: page})
		}
	}
	return app.ErrNotFound
}

// pageOfForm is the nearest page above a form's address. It is empty for an address that takes no form.
func pageOfForm(path string) string {
	parts := strings.Split(path, "/")
	pattern := patternOf(http.MethodPost, parts)
	switch {
	case pattern == "":
		return ""
	case strings.HasPrefix(pattern, "/cases/:ref/offers/"): // these forms are in the table of offers
		return strings.Join(parts[:3], "/")
	case pattern == "/audit/checkpoints":
		return "/audit/verify"
	}
	for end := len(parts) - 1; end > 1; end-- {
		if patternOf(http.MethodGet, parts[:end]) != "" {
			return strings.Join(parts[:end], "/")
		}
	}
	return "/"
}

// patternOf is the path of a route that takes a method at an address, or is empty.
func patternOf(method string, parts []string) string {
	fits := func(wanted, part string) bool { return wanted == part || strings.HasPrefix(wanted, ":") && part != "" }
	for _, route := range routes {
		if slices.Contains(route.methods, method) && slices.EqualFunc(strings.Split(route.path, "/"), parts, fits) {
			return route.path
		}
	}
	return ""
}
