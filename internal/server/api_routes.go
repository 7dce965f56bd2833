package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
)

// call is one route of the API, below api.Prefix.
type call struct {
	method, path string
	permission   access.Permission
	handle       func(*request) error
	// query lists the parameters that it takes. Any other is refused, since a misspelt filter would match everything.
	query []string
}

var (
	paged       = []string{"cursor", "limit"}
	formatted   = []string{"format"}
	caseFilters = append([]string{"state", "application", "policy_number", "reinsurer", "step", "changed_after"}, paged...)
)

var calls = []call{
	{http.MethodGet, "/openapi.json", anyone, func(r *request) error { return r.JSONBlob(http.StatusOK, api.Document) }, nil},
	{http.MethodGet, "/me", access.SignedIn, apiMe, nil},
	{http.MethodGet, "/library", access.ReadLibrary, onLibrary(apiLibrary), nil},

	{http.MethodGet, "/cases", access.ReadCases, apiListCases, caseFilters},
	{http.MethodPost, "/cases", access.WorkCases, apiOpenCase, nil},
	{http.MethodGet, "/cases/:ref", access.ReadCases, apiShowCase, nil},
	{http.MethodPatch, "/cases/:ref", access.WorkCases, onStored(apiAmendCase), nil},
	{http.MethodPost, "/cases/:ref/close", access.WorkCases, changing(apiCloseCase), nil},
	{http.MethodPost, "/cases/:ref/reopen", access.WorkCases, changing(apiReopen), nil},
	{http.MethodPost, "/cases/:ref/reassign", access.ReassignCases, changing(apiReassign), nil},
	{http.MethodPost, "/cases/:ref/notes", access.WorkCases, changing(apiAddNote), nil},
	{http.MethodGet, "/cases/:ref/notices/:number", access.ReadCases, onStored(apiShowNotice), nil},
	{http.MethodPost, "/cases/:ref/notices/:number/sent", access.WorkCases, changing(apiMarkSent), nil},
	{http.MethodGet, "/cases/:ref/papers", access.ReadCases, onStored(apiListPapers), nil},
	{http.MethodPost, "/cases/:ref/papers", access.WorkCases, transferring(apiAddPaper), nil},
	{http.MethodGet, "/cases/:ref/papers/:number", access.ReadCases, transferring(downloadPaper), nil},
	{http.MethodPost, "/cases/:ref/papers/:number/withdraw", access.WorkCases, changingPapers(apiWithdrawPaper), nil},
	{http.MethodGet, "/cases/:ref/packages/:reinsurer/package.zip", access.ReadCases, transferring(downloadPackage), []string{"papers"}},
	{http.MethodPost, "/cases/:ref/packages/:reinsurer/sent", access.WorkCases, changingPapers(apiMarkPapersSent), nil},
	{http.MethodPost, "/cases/:ref/packages/:reinsurer/unsent", access.WorkCases, changingPapers(apiMarkPapersUnsent), nil},
	{http.MethodGet, "/cases/:ref/agent-letter", access.ReadCases, onCase(apiAgentLetter), nil},
	{http.MethodPost, "/cases/:ref/breach", access.ApproveOverrides, changing(apiAnswerBreach), nil},
	{http.MethodPost, "/cases/:ref/diary", access.WorkCases, changing(apiClearDiary), nil},
	{http.MethodGet, "/lives", access.ReadCases, apiListLives, append([]string{"policy_number"}, paged...)},
	{http.MethodGet, "/lives/:id", access.ReadCases, apiShowLife, nil},
	{http.MethodPost, "/lives/:id/policies", access.WorkCases, apiSavePolicy, nil},
	{http.MethodPost, "/quick-quote", access.ReadCases, onLibrary(apiQuickQuote), nil},
	{http.MethodGet, "/cases/:ref/forecast", access.ReadCases, onCase(apiForecast), nil},

	{http.MethodPost, "/cases/:ref/shop", access.WorkCases, apiShop, nil},
	{http.MethodGet, "/cases/:ref/offers", access.ReadCases, onStored(apiListOffers), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer", access.WorkCases, changing(apiRecordReply), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/reconfirm", access.WorkCases, changing(apiReconfirm), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/chase", access.WorkCases, changing(apiChase), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/follow-up", access.WorkCases, changing(apiFollowUp), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/conditions", access.WorkCases, changing(apiTickCondition), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/strike", access.WorkCases, changing(apiStrikeReply), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/choice", access.WorkCases, changing(apiChooseAlternative), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/sent", access.WorkCases, changing(apiCorrectSent), nil},
	{http.MethodPost, "/cases/:ref/offers/:reinsurer/reading", access.WorkCases, changing(apiSettleReading), nil},

	{http.MethodGet, "/cases/:ref/automatic", access.ReadCases, onCase(apiAutomaticCover), nil},
	{http.MethodPost, "/cases/:ref/automatic", access.WorkCases, changing(apiPlaceAutomatically), nil},
	{http.MethodPost, "/cases/:ref/take-pool", access.WorkCases, changing(apiTakePool), nil},
	{http.MethodPost, "/cases/:ref/give-up-pool", access.WorkCases, changing(apiGiveUpPool), nil},
	{http.MethodGet, "/cases/:ref/recommendation", access.ReadCases, onCase(apiRecommend), nil},
	{http.MethodGet, "/cases/:ref/worksheet", access.ReadCases, onCase(apiWorksheet), nil},
	{http.MethodPost, "/cases/:ref/what-if", access.ReadCases, onCase(apiWhatIf), nil},
	{http.MethodGet, "/cases/:ref/decisions", access.ReadCases, onStored(apiListDecisions), nil},
	{http.MethodPost, "/cases/:ref/decisions", access.WorkCases, changing(apiDecide), nil},
	{http.MethodGet, "/cases/:ref/decisions/:number", access.ReadCases, onStored(apiShowDecision), nil},
	{http.MethodGet, "/cases/:ref/decisions/:number/worksheet", access.ReadCases, onDecision(downloadDecidedWorksheet), nil},
	{http.MethodPost, "/cases/:ref/decisions/:number/approve", access.ApproveOverrides, changing(apiResolve(true)), nil},
	{http.MethodPost, "/cases/:ref/decisions/:number/reject", access.ApproveOverrides, changing(apiResolve(false)), nil},
	{http.MethodPost, "/cases/:ref/decisions/:number/consents/:reinsurer", access.WorkCases, changing(apiRecordConsent), nil},
	{http.MethodPost, "/cases/:ref/decisions/:number/accept", access.WorkCases, changing(apiAccept), nil},
	{http.MethodPost, "/cases/:ref/decisions/:number/in-force", access.WorkCases, changing(apiPutInForce), nil},

	{http.MethodGet, "/policies", access.ReadPolicies, onLibrary(apiListPolicies), policyFilters},
	{http.MethodGet, "/policies/:id", access.ReadPolicies, onPolicyOverview(apiShowPolicy), nil},
	{http.MethodPost, "/policies/:id/events", access.AdministerPolicies, onPolicyOverview(apiEnterPolicyEvent), nil},
	{http.MethodPost, "/policies/:id/events/:number/reverse", access.AdministerPolicies, onPolicyOverview(apiReversePolicyEvent), nil},
	{http.MethodPost, "/policies/:id/account", access.AdministerPolicies, onPolicyOverview(apiReportAccount), nil},

	{http.MethodGet, "/cases/:ref/history", access.ReadCases, onStored(apiHistory), paged},
	{http.MethodGet, "/trail", access.ReadTrail, apiTrail, append([]string{"after", "after_hash", "kind"}, paged...)},
	{http.MethodGet, "/trail/checkpoints", access.ReadTrail, apiCheckpoints, paged},

	{http.MethodGet, "/reports", access.ReadReports, apiMonths, nil},
	{http.MethodGet, "/reports/:period", access.ReadReports, forPeriod(apiReport), formatted},
	{http.MethodGet, "/reports/:period/bordereaux/:reinsurer", access.ReadReports, forPeriod(apiBordereau), formatted},
	{http.MethodGet, "/reports/:period/statements", access.ReadStatements, forPeriod(apiStatements), nil},
	{http.MethodGet, "/reports/:period/statements/:reinsurer", access.ReadStatements, forPeriod(apiStatement), formatted},
	{http.MethodGet, "/reports/:period/cessions", access.ReadStatements, forPeriod(apiCessionList), []string{"format", "reinsurer"}},
	{http.MethodPost, "/reports/:period/close", access.CloseMonths, forPeriod(apiCloseMonth), nil},

	{http.MethodGet, "/policies/billing-start", access.ReadPolicies, apiBillingStart, nil},
	{http.MethodPost, "/policies/billing-start", access.CloseMonths, apiStartBilling, nil},

	{http.MethodGet, "/extracts", access.ReadPolicies, apiListExtracts, nil},
	{http.MethodPost, "/extracts", access.AdministerPolicies, apiSendExtract, nil},
	{http.MethodPost, extractFilePath, access.AdministerPolicies, apiSendExtractFile, extractFileParameters},
	{http.MethodGet, "/extracts/mapping", access.ReadPolicies, apiShowExtractMapping, nil},
	{http.MethodPost, "/extracts/mapping", access.AdministerPolicies, apiSaveExtractMapping, nil},
	{http.MethodGet, "/extracts/:id", access.ReadPolicies, apiShowExtract, nil},

	{http.MethodGet, "/past-offers", access.ReadCases, apiListPastOffers, nil},
	{http.MethodPost, "/past-offers", access.WorkCases, apiImportPastOffers, nil},
	{http.MethodPost, "/past-offers/:id/take-back", access.WorkCases, apiTakeBackPastOffers, nil},

	{http.MethodPost, cessionImportsPath, access.AdministerPolicies, apiImportCessions, cessionImportParams},
	{http.MethodPost, billChecksPath, access.ReadStatements, apiCheckBill, billCheckParams()},

	{http.MethodGet, "/claims", access.ReadPolicies, apiListClaims, formatted},
	{http.MethodGet, "/policies/:id/claim", access.ReadPolicies, onClaim(apiShowClaim), nil},
	{http.MethodPost, "/policies/:id/claim/steps", access.AdministerPolicies, apiRecordClaimStep, nil},
	{http.MethodPost, "/policies/:id/claim/costs", access.AdministerPolicies, onPolicyOverview(apiEnterClaimCosts), nil},

	{http.MethodGet, "/reconsiderations", access.ReadPolicies, apiListReconsiderations, paged},
	{http.MethodGet, "/policies/:id/reconsideration", access.ReadPolicies, onReconsiderations(apiShowReconsiderations), nil},
	{http.MethodPost, "/policies/:id/reconsideration", access.PrepareReconsiderations, reconsidering(apiOpenReconsideration), nil},
	{http.MethodPost, "/policies/:id/reconsideration/replies", access.PrepareReconsiderations,
		onReconsiderations(apiReconsideredReply), nil},
	{http.MethodPost, "/policies/:id/reconsideration/review", access.ReadPolicies, onReconsiderations(apiReviewReconsideration), nil},
	{http.MethodPost, "/policies/:id/reconsideration/decision", access.WorkCases, reconsidering(apiDecideReconsideration), nil},
	{http.MethodPost, "/policies/:id/reconsideration/withdraw", access.PrepareReconsiderations, reconsidering(apiWithdrawRequest), nil},

	{http.MethodPost, inboxPath, access.AddMail, apiAddMail, nil},

	{http.MethodPost, "/users/disable", access.Administer, apiDisableUser, nil},
}
