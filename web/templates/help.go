package templates

import (
	"path"

	"github.com/facdesk/facdesk/web/manual"
)

var helpStart = []Link{
	{Label: "Contents", URL: "/help"},
	{Label: "Glossary", URL: "/help/glossary"},
}

var helpGuides = []Link{
	{Label: "Underwriter", URL: "/help/guide-underwriter"},
	{Label: "Actuary", URL: "/help/guide-actuary"},
	{Label: "Manager", URL: "/help/guide-manager"},
	{Label: "Reinsurance analyst", URL: "/help/guide-analyst"},
	{Label: "Auditor", URL: "/help/guide-auditor"},
	{Label: "Administrator", URL: "/help/guide-administrator"},
}

// helpParts gives each address its part of the manual. A star stands for one step of an address.
// A page with no line of its own takes that of the nearest page above it.
var helpParts = []struct{ pattern, url string }{
	{"/queue", "/help/cases#finding-cases"},
	{"/inbox", "/help/inbox"},
	{"/quote", "/help/outlook#quick-quotes"},
	{"/cases/new", "/help/cases#opening-one"},
	{"/cases/coding", "/help/impairments#coding-earlier-cases"},
	{"/cases/*/offers", "/help/cases#replies"},
	{"/cases/*/papers", "/help/papers"},
	{"/cases", "/help/cases"},
	{"/lives", "/help/cases#retention"},
	{"/import", "/help/spreadsheets"},
	{"/forecasts", "/help/forecasts"},
	{"/past-offers", "/help/forecasts"},
	{"/policies/*/claim", "/help/claims"},
	{"/policies/*/reconsideration", "/help/reconsideration"},
	{"/policies", "/help/policies"},
	{"/claims", "/help/claims"},
	{"/reconsiderations", "/help/reconsideration"},
	{"/statements", "/help/statements"},
	{"/cession-imports", "/help/cession-import"},
	{"/bill-checks", "/help/bill-check"},
	{"/reports", "/help/reports"},
	{"/library", "/help/library"},
	{"/studies", "/help/studies"},
	{"/audit", "/help/audit"},
	{"/users", "/help/access"},
	{"/account", "/help/access"},
	{"/tokens", "/help/api#tokens"},
	{"/settings/mail", "/help/mail"},
	{"/settings", "/help/guide-administrator"},
}

// HelpURL is the part of the manual that explains this page, or else the contents.
func (p Page) HelpURL() string {
	for address := path.Clean("/" + p.Path); address != "/"; address = path.Dir(address) {
		for _, part := range helpParts {
			if matches, _ := path.Match(part.pattern, address); matches {
				return part.url
			}
		}
	}
	return manual.Path
}
