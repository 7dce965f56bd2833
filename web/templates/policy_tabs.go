package templates

import (
	"fmt"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/access"
)

// ToPolicies leads to the list of policies.
var ToPolicies = Link{Label: "Policies", URL: "/policies", Key: "p"}

// PolicyURL is a policy's page, or one below it.
func PolicyURL(id int64, below ...string) string {
	return strings.Join(append([]string{ToPolicies.URL, fmt.Sprint(id)}, below...), "/")
}

type policyTab struct {
	label, url string
	permission access.Permission
}

var policyTabs = []policyTab{
	{ToPolicies.Label, ToPolicies.URL, access.ReadPolicies},
	{"Extracts", "/extracts", access.ReadPolicies},
	{"Claims", "/claims", access.ReadPolicies},
	{"Reconsiderations", "/reconsiderations", access.ReadPolicies},
	{"Statements", "/statements", access.ReadStatements},
	{"Bill checks", "/bill-checks", access.ReadStatements},
	{"Import cessions", "/cession-imports", access.AdministerPolicies},
}

// PolicyTabs leads between the parts of the work after issue, and marks the one that the page is under.
func PolicyTabs(p Page) templ.Component {
	var links []Link
	for _, tab := range policyTabs {
		if p.Can(tab.permission) {
			links = append(links, Link{Label: tab.label, URL: tab.url})
		}
	}
	return tabBar("Work after issue", links, p.policyTab())
}

// policyTab is the address of the tab that the page is under, or is empty.
func (p Page) policyTab() string {
	if i := slices.IndexFunc(policyTabs, func(tab policyTab) bool { return strings.HasPrefix(p.Path, tab.url) }); i >= 0 {
		return policyTabs[i].url
	}
	return ""
}
