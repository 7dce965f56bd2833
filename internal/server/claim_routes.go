package server

import (
	"github.com/facdesk/facdesk/internal/access"
)

var claimRoutes = []route{
	{get, "/claims", access.ReadPolicies, listClaims},
	{get, "/policies/:id/claim", access.ReadPolicies, onClaim(showClaim)},
	{both, "/policies/:id/claim/costs", access.AdministerPolicies, onPolicyOverview(enterClaimCosts)},
	{get, "/policies/:id/claim/notices/:reinsurer", access.ReadPolicies, onShare(showClaimNotice)},
	{get, "/policies/:id/claim/notices/:reinsurer/notice.txt", access.ReadPolicies, onShare(downloadClaimNotice)},
	{both, "/policies/:id/claim/record/:reinsurer/:kind", access.AdministerPolicies, onShare(recordClaimStep)},
	{both, "/policies/:id/claim/steps/:number/reverse", access.AdministerPolicies, onClaim(reverseClaimStep)},

	{get, "/reconsiderations", access.ReadPolicies, listReconsiderations},
	{both, "/policies/:id/reconsideration", access.ReadPolicies, onReconsiderations(showReconsideration)},
	{both, "/policies/:id/reconsideration/open", access.PrepareReconsiderations, onReconsiderations(openReconsideration)},
	{get, "/policies/:id/reconsideration/requests/:reinsurer", access.ReadPolicies, onCessionAsked(showRequest)},
	{get, "/policies/:id/reconsideration/requests/:reinsurer/request.txt", access.ReadPolicies, onCessionAsked(downloadRequest)},
	{both, "/policies/:id/reconsideration/replies/:reinsurer", access.PrepareReconsiderations, onCessionAsked(recordReconsideredReply)},
	{both, "/policies/:id/reconsideration/decide", access.WorkCases, onReconsiderations(decideReconsideration)},
	{both, "/policies/:id/reconsideration/withdraw", access.PrepareReconsiderations, onReconsiderations(withdrawReconsideration)},
}
