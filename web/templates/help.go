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
// A page with no line of its own takes that of the nearest page above it. Of two lines that match, the first counts.
var helpParts = []struct{ pattern, url string }{
	{"/start/case", "/help/deciding#reading-a-case"},
	{"/queue", "/help/queue"},
	{"/search", "/help/queue#searching"},
	{"/inbox", "/help/inbox"},
	{"/inbox/*", "/help/inbox#confirming"},
	{"/inbox/*/erase", "/help/inbox#the-trail-and-erasure"},
	{"/quote", "/help/outlook#quick-quotes"},
	{"/cases", "/help/queue#lists"},
	{"/cases/new", "/help/cases#opening-a-case"},
	{"/cases/coding", "/help/impairments#coding-earlier-cases"},
	{"/cases/*", "/help/deciding#reading-a-case"},
	{"/cases/*/edit", "/help/cases#when-a-case-changes"},
	{"/cases/*/close", "/help/cases#the-life-cycle"},
	{"/cases/*/reopen", "/help/cases#the-life-cycle"},
	{"/cases/*/shop", "/help/outlook#before-a-case-is-sent"},
	{"/cases/*/automatic", "/help/automatic#placing-a-case-automatically"},
	{"/cases/*/give-up-pool", "/help/automatic#shopping-the-excess"},
	{"/cases/*/offers", "/help/replies"},
	{"/cases/*/offers/*/strike", "/help/replies#striking-a-reply-out"},
	{"/cases/*/offers/*/reading", "/help/replies#when-a-reply-now-reads-differently"},
	{"/cases/*/ledger", "/help/model#the-projection"},
	{"/cases/*/methods", "/help/model#the-three-methods"},
	{"/cases/*/what-if", "/help/deciding#what-ifs-and-overrides"},
	{"/cases/*/approve", "/help/deciding#what-ifs-and-overrides"},
	{"/cases/*/decide", "/help/deciding#from-decision-to-policy"},
	{"/cases/*/accept", "/help/deciding#from-decision-to-policy"},
	{"/cases/*/in-force", "/help/deciding#from-decision-to-policy"},
	{"/cases/*/consent", "/help/deciding#consent"},
	{"/cases/*/notices", "/help/deciding#notices"},
	{"/cases/*/decisions", "/help/audit#the-decision-record"},
	{"/cases/*/papers", "/help/papers"},
	{"/cases/*/packages", "/help/papers#packages"},
	{"/cases/*/agent-letter", "/help/papers#the-letter-to-the-agent"},
	{"/cases/*/breach", "/help/retention#breaches"},
	{"/lives", "/help/retention"},
	{"/lives/*/erase", "/help/trail#erasing-a-person"},
	{"/import", "/help/spreadsheets#importing"},
	{"/forecasts", "/help/forecasts#the-scores"},
	{"/past-offers", "/help/forecasts#importing-past-offers"},
	{"/policies", "/help/policies"},
	{"/policies/billing-start", "/help/operating#the-first-month-of-billing"},
	{"/policies/*/account", "/help/policies#reporting-an-account"},
	{"/policies/*/events", "/help/policies#recording-an-event"},
	{"/policies/*/events/*/reverse", "/help/policies#reversing-an-event"},
	{"/policies/*/claim", "/help/claims"},
	{"/policies/*/reconsideration", "/help/reconsideration"},
	{"/claims", "/help/claims"},
	{"/reconsiderations", "/help/reconsideration"},
	{"/extracts", "/help/extracts"},
	{"/statements", "/help/statements"},
	{"/cession-imports", "/help/cession-import"},
	{"/bill-checks", "/help/bill-check"},
	{"/reports", "/help/reports"},
	{"/reports/reinsurers", "/help/reports#the-scorecard"},
	{"/reports/impairments", "/help/impairments#who-wins-on-each-impairment"},
	{"/reports/archive", "/help/reports#closing-a-month"},
	{"/reports/for", "/help/reports#the-report"},
	{"/reports/for/*/close", "/help/reports#closing-a-month"},
	{"/library", "/help/library"},
	{"/library/drafts", "/help/library#versions"},
	{"/library/upload", "/help/library#updating-rates"},
	{"/library/import", "/help/library-file"},
	{"/library/new/product", "/help/library#products"},
	{"/library/new/treaty", "/help/library#treaties"},
	{"/library/new/pool", "/help/library#automatic-pools"},
	{"/studies", "/help/studies"},
	{"/audit", "/help/audit"},
	{"/audit/log", "/help/audit#the-log"},
	{"/audit/backtest", "/help/audit#back-tests"},
	{"/audit/verify", "/help/trail#verifying-the-trail"},
	{"/users", "/help/access"},
	{"/account", "/help/access#passwords"},
	{"/tokens", "/help/api#tokens"},
	{"/settings", "/help/access#settings"},
	{"/settings/mail", "/help/mail"},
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
