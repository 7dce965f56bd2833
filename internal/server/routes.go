package server

import (
	"net/http"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/read/grid"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// A route's permission spares a user a form that would be refused. The command checks again, and that check is the one that counts.
type route struct {
	methods    []string
	path       string
	permission access.Permission
	handle     func(*request) error
}

// anyone marks the few pages that need no session.
const anyone access.Permission = "reach a public page"

var (
	get  = []string{http.MethodGet, http.MethodHead}
	post = []string{http.MethodPost}
	both = []string{http.MethodGet, http.MethodHead, http.MethodPost}
)

var missing = route{permission: access.SignedIn, handle: noSuchPage}

// uploadLimits has the routes that take files, and the most bytes of file that each takes.
var uploadLimits = map[string]int{
	"/cases/:ref/offers/:reinsurer": desk.MaxLetterBytes,
	"/library/upload":               ratetable.MaxFileBytes,
	libraryImportPath:               libraryfile.MaxZipBytes,
	"/library/new/:kind":            grid.MaxFileBytes,
	"/library/versions/:id/edit":    grid.MaxFileBytes,
	"/audit/verify":                 maxFormBytes,
	"/extracts/new":                 ratetable.MaxFileBytes,
	"/inbox":                        mailfile.MaxBytes,
	cessionImportsPath:              ratetable.MaxFileBytes,
	billChecksPath:                  ratetable.MaxFileBytes,
	"/past-offers/import":           ratetable.MaxFileBytes,
	"/import":                       ratetable.MaxFileBytes,
}

var routes = slices.Concat([]route{
	{both, "/sign-in", anyone, signIn},
	{both, "/sign-in/reset", anyone, withPasswords(askForReset)},
	{get, "/sign-on", anyone, beginSignOn},
	{get, SignOnCallback, anyone, finishSignOn},
	{both, "/welcome/:token", anyone, withPasswords(welcome)},
	{post, "/sign-out", access.SignedIn, signOut},
	{both, "/account", access.SignedIn, account},
	{post, "/account/digest", access.SignedIn, chooseDigest},
	{post, "/account/sign-out", access.SignedIn, signOutEverywhere},
	{get, "/tokens", access.SignedIn, listTokens},
	{both, "/tokens/new", access.SignedIn, newToken},
	{both, "/tokens/:id/revoke", access.SignedIn, revokeToken},
	{get, "/", access.SignedIn, home},
	{post, "/read/:kind", access.SignedIn, readBack},
	{get, "/help", access.SignedIn, showHelp},
	{get, "/help/:page", access.SignedIn, showHelp},

	{get, "/users", access.ReadUsers, listUsers},
	{both, "/users/new", access.Administer, editUser},
	{both, "/users/:id", access.Administer, editUser},
	{post, "/users/:id/link", access.Administer, withPasswords(newPasswordLink)},
	{post, "/users/:id/sign-out", access.Administer, signUserOut},
	{get, "/settings", access.ReadUsers, editSettings},
	{post, "/settings", access.Administer, editSettings},
	{get, "/settings/mail", access.ReadUsers, showMail},
	{post, "/settings/mail/retry", access.Administer, retryMail},
	{post, "/settings/mail/test", access.Administer, sendTestMail},

	{get, "/inbox", access.ReadCases, showInbox},
	{post, "/inbox", access.WorkCases, showInbox},
	{get, "/inbox/:id", access.ReadCases, showItem},
	{post, "/inbox/:id", access.WorkCases, showItem},
	{get, "/inbox/:id/original", access.ReadCases, downloadItem},
	{post, "/inbox/:id/file", access.WorkCases, fileItem},
	{both, "/inbox/:id/set-aside", access.WorkCases, setItemAside},
	{post, "/inbox/:id/put-back", access.WorkCases, putItemBack},
	{both, "/inbox/:id/erase", access.EraseLives, eraseItem},

	{get, "/queue", access.ReadCases, queue},
	{both, "/search", access.ReadPolicies, search},
	{both, "/quote", access.ReadCases, onLibrary(quickQuote)},
	{both, "/cases", access.ReadCases, listCases},
	{both, "/cases/coding", access.WorkCases, codeCases},
	{both, "/cases/new", access.WorkCases, newCase},
	{get, "/cases/:ref", access.ReadCases, onCase(showOverview)},
	{get, "/cases/:ref/chosen", access.ReadCases, onCase(showChosen)},
	{get, "/cases/:ref/methods", access.ReadCases, onCase(showMethods)},
	{get, "/cases/:ref/surplus", access.ReadCases, onCase(showSurplus)},
	{both, "/cases/:ref/what-if", access.ReadCases, onCase(whatIf)},
	{post, "/cases/:ref/read/:kind", access.ReadCases, onCase(readPricedRating)},
	{get, "/cases/:ref/history", access.ReadCases, onCase(history)},
	{post, "/cases/:ref/history", access.WorkCases, onCase(history)},
	{get, "/cases/:ref/ledger", access.ReadCases, onCase(showLedger)},
	{get, "/cases/:ref/worksheet.json", access.ReadCases, onCase(downloadWorksheet)},
	{both, "/cases/:ref/decisions/:number", access.ReadCases, onDecision(showDecision)},
	{get, "/cases/:ref/decisions/:number/worksheet.json", access.ReadCases, onDecision(downloadDecidedWorksheet)},
	{get, "/cases/:ref/decisions/:number/record.pdf", access.ReadCases, onDecision(downloadRecord)},
	{get, "/cases/:ref/decisions/:number/workbook.xlsx", access.ReadCases, onDecision(downloadWorkbook)},
	{both, "/cases/:ref/edit", access.WorkCases, onCase(editCase)},
	{both, "/cases/:ref/automatic", access.WorkCases, onCase(warningOfMail(useAutomaticCover))},
	{both, "/cases/:ref/give-up-pool", access.WorkCases, onCase(giveUpPool)},
	{both, "/cases/:ref/shop", access.WorkCases, onCase(shop)},
	{get, "/cases/:ref/offers/:reinsurer", access.ReadCases, onOffer(editReply)},
	{post, "/cases/:ref/offers/:reinsurer", access.WorkCases, onOffer(editReply)},
	{post, "/cases/:ref/offers/:reinsurer/quick", access.WorkCases, onOffer(quickReply)},
	{post, "/cases/:ref/offers/:reinsurer/read", access.WorkCases, onOffer(readReply)},
	{post, "/cases/:ref/offers/:reinsurer/reconfirm", access.WorkCases, onOffer(reconfirm)},
	{post, "/cases/:ref/offers/:reinsurer/chase", access.WorkCases, onOffer(chase)},
	{both, "/cases/:ref/offers/:reinsurer/follow-up", access.WorkCases, onOffer(followUp)},
	{post, "/cases/:ref/offers/:reinsurer/conditions", access.WorkCases, onOffer(tickCondition)},
	{both, "/cases/:ref/offers/:reinsurer/strike/:number", access.WorkCases, onOffer(strikeReply)},
	{post, "/cases/:ref/offers/:reinsurer/choice", access.WorkCases, onOffer(chooseAlternative)},
	{both, "/cases/:ref/offers/:reinsurer/sent", access.WorkCases, onOffer(correctSent)},
	{both, "/cases/:ref/offers/:reinsurer/reading", access.WorkCases, onOffer(checkReading)},
	{get, "/cases/:ref/offers/:reinsurer/letters/:number", access.ReadCases, onOffer(downloadLetter)},
	{both, "/cases/:ref/decide", access.WorkCases, onCase(warningOfMail(decide))},
	{both, "/cases/:ref/approve", access.ApproveOverrides, onCase(warningOfMail(resolveOverride))},
	{both, "/cases/:ref/accept", access.WorkCases, onCase(warningOfMail(accept))},
	{both, "/cases/:ref/consent/:reinsurer", access.WorkCases, onOffer(recordConsent)},
	{both, "/cases/:ref/in-force", access.WorkCases, onCase(putInForce)},
	{both, "/cases/:ref/close", access.WorkCases, onCase(closeCase)},
	{both, "/cases/:ref/reopen", access.WorkCases, onCase(reopen)},
	{both, "/cases/:ref/reassign", access.ReassignCases, onCase(reassign)},
	{get, "/cases/:ref/notices", access.ReadCases, onCase(notices)},
	{post, "/cases/:ref/notices", access.WorkCases, onCase(notices)},
	{get, "/cases/:ref/notices/:number", access.ReadCases, onCase(notice)},
	{post, "/cases/:ref/notices/:number", access.WorkCases, onCase(notice)},
	{post, "/cases/:ref/notices/:number/mail", access.WorkCases, mailNotice},
	{get, "/cases/:ref/papers", access.ReadCases, onCase(showPapers)},
	{post, "/cases/:ref/papers", access.WorkCases, transferring(onStored(addPapers))},
	{get, "/cases/:ref/papers/:number", access.ReadCases, transferring(downloadPaper)},
	{both, "/cases/:ref/papers/:number/withdraw", access.WorkCases, onCase(withdrawPaper)},
	{get, "/cases/:ref/packages/:reinsurer", access.ReadCases, onOffer(showPackage)},
	{post, "/cases/:ref/packages/:reinsurer", access.WorkCases, onOffer(showPackage)},
	{post, "/cases/:ref/packages/:reinsurer/unsent", access.WorkCases, markPapersUnsent},
	{get, "/cases/:ref/packages/:reinsurer/package.zip", access.ReadCases, transferring(downloadPackage)},
	{get, "/cases/:ref/agent-letter", access.ReadCases, onCase(showAgentLetter)},
	{both, "/cases/:ref/breach", access.ApproveOverrides, onCase(answerBreach)},
	{post, "/cases/:ref/diary", access.WorkCases, onCase(clearDiary)},
	{both, "/lives", access.ReadCases, listLives},
	{get, "/lives/:id", access.ReadCases, onLife(showLife)},
	{both, "/lives/:id/merge", access.WorkCases, onLife(mergeLives)},
	{both, "/lives/:id/holding", access.WorkCases, onLife(editOutsidePolicy)},
	{both, "/lives/:id/erase", access.EraseLives, onLife(eraseLife)},
	{both, "/import", access.WorkCases, uploadImport},
	{get, "/import/template/:name", access.WorkCases, downloadTemplate},
	{both, "/import/:upload", access.WorkCases, previewImport},

	{get, "/forecasts", access.ReadCases, showForecastScores},
	{get, "/past-offers", access.ReadCases, listPastOffers},
	{both, "/past-offers/import", access.WorkCases, uploadPastOffers},
	{get, "/past-offers/template/:name", access.WorkCases, templateOf(casefile.PastOffers)},
	{both, "/past-offers/import/:upload", access.WorkCases, previewPastOffers},
	{both, "/past-offers/:id/take-back", access.WorkCases, takeBackPastOffers},

	{get, "/reports", access.ReadReports, dashboard},
	{get, "/reports/reinsurers", access.ReadReports, reinsurerScorecard},
	{get, "/reports/impairments", access.ReadReports, impairmentScorecard},
	{get, "/reports/archive", access.ReadReports, archive},
	{get, monthly.ListPath, access.ReadReports, casesBehind},
	{get, "/reports/for/:period", access.ReadReports, onPeriod(showReport)},
	{get, "/reports/for/:period/report.pdf", access.ReadReports, onPeriod(downloadReport)},
	{get, "/reports/for/:period/report.xlsx", access.ReadReports, onPeriod(downloadReport)},
	{get, "/reports/for/:period/report.csv", access.ReadReports, onPeriod(downloadReport)},
	{get, "/reports/for/:period/:reinsurer/bordereau.xlsx", access.ReadReports, onPeriod(downloadBordereau)},
	{get, "/reports/for/:period/:reinsurer/bordereau.csv", access.ReadReports, onPeriod(downloadBordereau)},
	{both, "/reports/for/:period/close", access.CloseMonths, onPeriod(closeMonth)},

	{both, "/policies/billing-start", access.CloseMonths, chooseBillingStart},

	{get, "/audit", access.ReadTrail, reviewQueue},
	{get, "/audit/log", access.ReadTrail, onLibrary(auditLog)},
	{get, "/audit/backtest", access.ReadTrail, onLibrary(backTest)},
	{both, "/audit/verify", access.ReadTrail, verify},
	{post, "/audit/checkpoints", access.ReadTrail, makeCheckpoint},
	{get, "/audit/checkpoints/:number/checkpoint.json", access.ReadTrail, downloadCheckpoint},
}, extractRoutes, claimRoutes, libraryRoutes, billedElsewhereRoutes, statementRoutes, policyRoutes, studyRoutes, demoRoutes)
