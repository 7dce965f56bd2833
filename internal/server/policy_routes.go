package server

import "github.com/facdesk/facdesk/internal/access"

var policyRoutes = []route{
	{both, "/policies", access.ReadPolicies, onLibrary(listPolicies)},
	{get, "/policies/:id", access.ReadPolicies, onPolicyOverview(showPolicy)},
	{both, "/policies/:id/events/new/:kind", access.AdministerPolicies, onPolicyOverview(enterPolicyEvent)},
	{both, "/policies/:id/events/:number/reverse", access.AdministerPolicies, onPolicyOverview(reversePolicyEvent)},
	{both, "/policies/:id/account", access.AdministerPolicies, onPolicyOverview(reportAccount)},
}
