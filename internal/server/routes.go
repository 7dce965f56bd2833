package server

import (
	"net/http"
	"slices"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/ratetable"
)

// A route's permission spares a user a form that would be refused. The command checks again, and that check is the one that counts.
type route struct {
	methods    []string
	path       string
	permission desk.Permission
	handle     func(*request) error
}

// anyone marks the few pages that need no session.
const anyone desk.Permission = "reach a public page"

var (
	get  = []string{http.MethodGet, http.MethodHead}
	post = []string{http.MethodPost}
	both = []string{http.MethodGet, http.MethodHead, http.MethodPost}
)

var missing = route{permission: desk.SignedIn, handle: func(*request) error { return app.ErrNotFound }}

// uploadLimits has the routes that take files, and the most bytes of file that each takes.
var uploadLimits = map[string]int{
	"/cases/:ref/offers/:reinsurer": desk.MaxLetterBytes,
	"/library/upload":               ratetable.MaxFileBytes,
	"/audit/verify":                 maxFormBytes,
	"/import":                       ratetable.MaxFileBytes,
}

var routes = slices.Concat([]route{
	{both, "/sign-in", anyone, signIn},
	{post, "/sign-in/sample", anyone, signInAsSample},
	{both, "/sign-in/reset", anyone, withPasswords(askForReset)},
	{get, "/sign-on", anyone, beginSignOn},
	{get, SignOnCallback, anyone, finishSignOn},
	{both, "/welcome/:token", anyone, withPasswords(welcome)},
	{post, "/sign-out", desk.SignedIn, signOut},
	{both, "/account", desk.SignedIn, account},
	{post, "/account/digest", desk.SignedIn, chooseDigest},
	{post, "/account/sign-out", desk.SignedIn, signOutEverywhere},
	{get, "/tokens", desk.SignedIn, listTokens},
	{both, "/tokens/new", desk.SignedIn, newToken},
	{both, "/tokens/:id/revoke", desk.SignedIn, revokeToken},
	{get, "/", desk.SignedIn, home},
	{post, "/read/:kind", desk.SignedIn, readBack},

	{get, "/users", desk.ReadUsers, listUsers},
	{both, "/users/new", desk.Administer, editUser},
	{both, "/users/:id", desk.Administer, editUser},
	{post, "/users/:id/link", desk.Administer, withPasswords(newPasswordLink)},
	{post, "/users/:id/sign-out", desk.Administer, signUserOut},
	{get, "/settings", desk.ReadUsers, editSettings},
	{post, "/settings", desk.Administer, editSettings},
	{get, "/settings/mail", desk.ReadUsers, showMail},
	{post, "/settings/mail/retry", desk.Administer, retryMail},
	{post, "/settings/mail/test", desk.Administer, sendTestMail},

	{get, "/queue", desk.ReadCases, queue},
	{both, "/cases", desk.ReadCases, listCases},
	{both, "/cases/new", desk.WorkCases, newCase},
	{get, "/cases/:ref", desk.ReadCases, onCase(showChosen)},
	{get, "/cases/:ref/methods", desk.ReadCases, onCase(showMethods)},
	{get, "/cases/:ref/surplus", desk.ReadCases, onCase(showSurplus)},
	{both, "/cases/:ref/what-if", desk.ReadCases, onCase(whatIf)},
	{get, "/cases/:ref/history", desk.ReadCases, onCase(history)},
	{post, "/cases/:ref/history", desk.WorkCases, onCase(history)},
	{get, "/cases/:ref/ledger", desk.ReadCases, onCase(showLedger)},
	{get, "/cases/:ref/worksheet.json", desk.ReadCases, onCase(downloadWorksheet)},
	{both, "/cases/:ref/decisions/:number", desk.ReadCases, onDecision(showDecision)},
	{get, "/cases/:ref/decisions/:number/worksheet.json", desk.ReadCases, onDecision(downloadDecidedWorksheet)},
	{get, "/cases/:ref/decisions/:number/record.pdf", desk.ReadCases, onDecision(downloadRecord)},
	{get, "/cases/:ref/decisions/:number/workbook.xlsx", desk.ReadCases, onDecision(downloadWorkbook)},
	{both, "/cases/:ref/edit", desk.WorkCases, onCase(editCase)},
	{both, "/cases/:ref/shop", desk.WorkCases, onCase(shop)},
	{get, "/cases/:ref/offers/:reinsurer", desk.ReadCases, onOffer(editReply)},
	{post, "/cases/:ref/offers/:reinsurer", desk.WorkCases, onOffer(editReply)},
	{post, "/cases/:ref/offers/:reinsurer/quick", desk.WorkCases, onOffer(quickReply)},
	{post, "/cases/:ref/offers/:reinsurer/read", desk.WorkCases, onOffer(readReply)},
	{post, "/cases/:ref/offers/:reinsurer/reconfirm", desk.WorkCases, onOffer(reconfirm)},
	{post, "/cases/:ref/offers/:reinsurer/chase", desk.WorkCases, onOffer(chase)},
	{both, "/cases/:ref/offers/:reinsurer/follow-up", desk.WorkCases, onOffer(followUp)},
	{both, "/cases/:ref/offers/:reinsurer/sent", desk.WorkCases, onOffer(correctSent)},
	{both, "/cases/:ref/offers/:reinsurer/reading", desk.WorkCases, onOffer(checkReading)},
	{get, "/cases/:ref/offers/:reinsurer/letters/:number", desk.ReadCases, onOffer(downloadLetter)},
	{both, "/cases/:ref/decide", desk.WorkCases, onCase(decide)},
	{both, "/cases/:ref/approve", desk.ApproveOverrides, onCase(judge)},
	{both, "/cases/:ref/accept", desk.WorkCases, onCase(accept)},
	{both, "/cases/:ref/in-force", desk.WorkCases, onCase(putInForce)},
	{both, "/cases/:ref/close", desk.WorkCases, onCase(closeCase)},
	{both, "/cases/:ref/reopen", desk.WorkCases, onCase(reopen)},
	{both, "/cases/:ref/reassign", desk.ReassignCases, onCase(reassign)},
	{get, "/cases/:ref/notices", desk.ReadCases, onCase(notices)},
	{post, "/cases/:ref/notices", desk.WorkCases, onCase(notices)},
	{get, "/cases/:ref/notices/:number", desk.ReadCases, onCase(notice)},
	{post, "/cases/:ref/notices/:number", desk.WorkCases, onCase(notice)},
	{post, "/cases/:ref/notices/:number/mail", desk.WorkCases, mailNotice},
	{both, "/cases/:ref/breach", desk.ApproveOverrides, onCase(answerBreach)},
	{post, "/cases/:ref/diary", desk.WorkCases, onCase(clearDiary)},
	{both, "/lives", desk.ReadCases, listLives},
	{get, "/lives/:id", desk.ReadCases, onLife(showLife)},
	{both, "/lives/:id/merge", desk.WorkCases, onLife(mergeLives)},
	{both, "/lives/:id/holding", desk.WorkCases, onLife(editHolding)},
	{both, "/lives/:id/erase", desk.EraseLives, onLife(eraseLife)},
	{both, "/import", desk.WorkCases, uploadImport},
	{get, "/import/template/:name", desk.WorkCases, downloadTemplate},
	{both, "/import/:upload", desk.WorkCases, previewImport},

	{get, "/reports", desk.ReadReports, dashboard},
	{get, "/reports/archive", desk.ReadReports, archive},
	{get, monthly.ListPath, desk.ReadReports, casesBehind},
	{get, "/reports/for/:period", desk.ReadReports, onPeriod(showReport)},
	{get, "/reports/for/:period/report.pdf", desk.ReadReports, onPeriod(downloadReport)},
	{get, "/reports/for/:period/report.xlsx", desk.ReadReports, onPeriod(downloadReport)},
	{get, "/reports/for/:period/report.csv", desk.ReadReports, onPeriod(downloadReport)},
	{get, "/reports/for/:period/:reinsurer/bordereau.xlsx", desk.ReadReports, onPeriod(downloadBordereau)},
	{get, "/reports/for/:period/:reinsurer/bordereau.csv", desk.ReadReports, onPeriod(downloadBordereau)},
	{both, "/reports/for/:period/close", desk.CloseMonths, onPeriod(closeMonth)},

	{get, "/audit", desk.ReadTrail, reviewQueue},
	{get, "/audit/log", desk.ReadTrail, onShelf(auditLog)},
	{get, "/audit/backtest", desk.ReadTrail, onShelf(backTest)},
	{both, "/audit/verify", desk.ReadTrail, verify},
	{post, "/audit/checkpoints", desk.ReadTrail, makeCheckpoint},
	{get, "/audit/checkpoints/:number/checkpoint.json", desk.ReadTrail, downloadCheckpoint},
}, libraryRoutes, studyRoutes)
