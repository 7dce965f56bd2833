package server

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/internal/trail"
)

func (s *site) program(who app.Actor) apiclient.Client {
	return apiclient.Client{T: s.t, Site: s.url, Token: s.Token(who)}
}

func application(name, more string) string {
	const fields = `"birth":"1981-01-10","sex":"male","product":"term-20","class":"nonsmoker","face":2000000,"own_rating":"T4"`
	return fmt.Sprintf(`{"name":%q,%s%s}`, name, fields, more)
}

type recommended struct {
	Worksheet, Summary string
	Terms              struct{ Reinsurers []string }
}

func TestEveryOperationWorksAsTheDocumentSays(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	succeeded := map[string]bool{}
	uma := s.program(s.Uma)
	maria := s.program(s.Maria)
	uma.Succeeded = succeeded
	maria.Succeeded = succeeded
	s.SignWith(trail.KeyFile(t.TempDir() + "/signing.key"))

	assert.Equal(t, string(api.Document), apiclient.Client{T: t, Site: s.url, Succeeded: succeeded}.Get("/openapi.json").Text)
	assert.Equal(t, access.Underwriter, apiclient.As[api.Me](uma.Get("/me")).Role)
	firstRelease := apiclient.As[struct{ Reinsurers []api.Reinsurer }](uma.Get("/library"))
	assert.Contains(t, firstRelease.Reinsurers, api.Reinsurer{Key: "elm", Name: "Elm Sample Re"})

	const shopped = `,"application":"A-1","underwriter":"Ulrich@example.com","reinsurers":["alder","cedar"]`
	opened := uma.Post("/cases", application("Sam Sample", shopped))
	require.Equal(t, http.StatusCreated, opened.StatusCode)
	assert.Equal(t, "Ulrich", opened.Case().Underwriter.Name)
	c := strings.TrimPrefix(opened.Header.Get("Location"), api.Prefix)
	assert.Equal(t, "Uma", maria.Post(c+"/reassign", `{"underwriter":"uma@example.com"}`).Case().Underwriter.Name)
	life := fmt.Sprint("/lives/", opened.Case().LifeID)
	const oldPolicy = `{"policy":"OLD-1","face":100000,"kept":50000}`
	assert.Equal(t, money.Dollars(50_000), apiclient.As[api.Life](uma.Post(life+"/policies", oldPolicy)).Kept)
	uma.Post(life+"/policies", `{"policy":"OLD-1","face":100000,"kept":50000,"ended":"2026-01-31"}`)
	assert.Zero(t, apiclient.As[api.Life](maria.Get(life)).Kept)
	assert.Len(t, uma.Post(c+"/shop", `{"reinsurers":["elm","birch"]}`).Case().Offers, 4)
	uma.Post(c+"/offers/birch/chase", "").Case()
	assert.Len(t, apiclient.As[api.Outlook](uma.Get(c+"/forecast")).Awaited, 4)
	assert.NotEmpty(t, apiclient.As[api.Outlook](uma.Post("/quick-quote", quotedJSON)).Unasked)
	uma.Post(c+"/offers/birch", `{"kind":"decline"}`).Case()
	uma.Post(c+"/offers/alder", `{"words":"T4"}`).Case()
	uma.Post(c+"/offers/cedar", `{"kind":"offer","rating":{"percent":150}}`).Case()
	uma.Post(c+"/offers/elm", `{"kind":"offer","rating":"T4","words":"See our letter"}`).Case()
	assert.True(t, uma.Call(http.MethodPatch, c, `{"face":2500000}`).Case().Offers[0].NeedsReconfirming)
	assert.False(t, uma.Post(c+"/offers/alder/reconfirm", "").Case().Offers[0].NeedsReconfirming)
	assert.Equal(t, "A-1", uma.Call(http.MethodPatch, c, `{"face":2e6}`).Case().Application)
	assert.Equal(t, desk.Declined, apiclient.As[api.Page[api.Offer]](uma.Get(c + "/offers")).Items[3].Standing)

	best := apiclient.As[recommended](uma.Get(c + "/recommendation"))
	assert.Equal(t, desk.DescribePlacement(s.Offered("Through the pages").View().Placement()), best.Summary)
	assert.Equal(t, []string{"elm"}, best.Terms.Reinsurers)
	assert.Equal(t, best.Worksheet, checksum.SHA256([]byte(uma.Get(c+"/worksheet").Text)))
	const terms = `{"issue_rating":"T4","reinsurers":["alder"],"retained":200000}`
	assert.True(t, apiclient.As[api.Choice](uma.Post(c+"/what-if", terms)).NeedsApproval)
	override := fmt.Sprintf(`{"worksheet":%q,"terms":%s,"reason":"Service"}`, best.Worksheet, terms)
	assert.Equal(t, desk.AwaitingApproval, uma.Post(c+"/decisions", override).Case().State)
	assert.Nil(t, maria.Post(c+"/decisions/1/reject", `{"reason":"Too dear"}`).Case().Decision)
	uma.Post(c+"/decisions", override).Case()
	assert.Equal(t, "Maria", maria.Post(c+"/decisions/2/approve", "").Case().Decision.ApprovedBy.Name)
	uma.Post(c+"/reopen", `{"reason":"Second thoughts"}`).Case()
	uma.Post(c+"/decisions", fmt.Sprintf(`{"worksheet":%q}`, best.Worksheet)).Case()
	uma.Post(c+"/decisions/2/accept", "").Refused(http.StatusConflict, "stale", "no longer")
	notices := uma.Post(c+"/decisions/3/accept", "").Case().Notices
	acceptance := fmt.Sprint(c, "/notices/", slices.IndexFunc(notices, func(n api.Notice) bool { return n.Kind == desk.Acceptance })+1)
	assert.Contains(t, apiclient.As[api.Notice](uma.Get(acceptance)).Text, "we accepted your offer")
	uma.Post(acceptance+"/sent", "").Case()
	uma.Post(c+"/notes", `{"note":"By the API"}`).Case()
	const issued = `{"policy_number":"P-1","issued_on":"2026-03-02","references":[{"reinsurer":"elm","reference":"E-9"}]}`
	placed := uma.Post(c+"/decisions/3/in-force", issued).Case()
	cessions := []api.Cession{{Reinsurer: "elm", Name: "Elm Sample Re", Reply: 1, Ceded: 1_800_000, Reference: "E-9"}}
	assert.Equal(t, cessions, placed.Decision.Cessions)
	assert.Equal(t, placed, maria.Get(c).Case())
	decisions := apiclient.As[api.Page[api.Decision]](maria.Get(c + "/decisions")).Items
	statuses := []api.Status{decisions[0].Status, decisions[1].Status, decisions[2].Status}
	assert.Equal(t, []api.Status{"rejected", "ended", "standing"}, statuses)
	ended := apiclient.As[api.Decision](maria.Get(c + "/decisions/2"))
	assert.Equal(t, "Issue at Table 4. Cede $1,800,000 to Alder Sample Re and keep $200,000.", ended.Record.Summary)
	assert.Equal(t, best.Worksheet, checksum.SHA256([]byte(maria.Get(c+"/decisions/3/worksheet").Text)))
	found := apiclient.As[api.Page[api.Case]](uma.Get("/cases?policy_number=P-1&state=in_force&state=lapsed"))
	assert.Equal(t, placed.Ref, found.Items[0].Ref)
	assert.Equal(t, "Uma (API token 1)", apiclient.As[api.Page[api.Entry]](uma.Get(c + "/history")).Items[0].Who)

	sendExtractsByAPI(t, succeeded)
	importPastOffersByAPI(t, uma)
	importCessionsAndCheckBillByAPI(t, succeeded)

	s.Reach(time.Date(2026, time.April, 2, 9, 0, 0, 0, time.UTC))
	assert.Equal(t, desk.Lapsed, uma.Post(c+"/close", `{"outcome":"lapsed"}`).Case().State)
	type tables struct {
		Final  bool
		Tables []struct{ Rows [][]any }
	}
	assert.False(t, apiclient.As[tables](maria.Get("/reports/2026-03")).Final)
	assert.NotNil(t, apiclient.As[api.Month](maria.Post("/reports/2026-03/close", "")).Hash)
	assert.Len(t, apiclient.As[api.Page[api.Month]](maria.Get("/reports")).Items, 2, "the lapse gives April a line")
	assert.Contains(t, apiclient.As[tables](maria.Get("/reports/2026-Q1")).Tables[0].Rows, []any{"Policies placed", 1.0, 0.0, 1.0})
	bordereau := apiclient.As[api.Bordereau](maria.Get("/reports/2026-03/bordereaux/elm"))
	line := bordereau.Lines[0]
	billed := []any{bordereau.Final, line.Kind, line.Name, line.Reference, bordereau.Total.Ceded}
	assert.Equal(t, []any{true, "new", "Sam Sample", "E-9", money.Dollars(1_800_000)}, billed)
	for path, start := range map[string]string{"?format=pdf": "%PDF", "?format=xlsx": "PK", "/bordereaux/elm?format=csv": "Case,"} {
		assert.True(t, strings.HasPrefix(maria.Get("/reports/2026-03"+path).Text, start), path)
	}

	readStatementsByAPI(t, maria)

	require.NoError(t, s.RunMaintenance(t.Context()))
	checkpoint := apiclient.As[api.Page[trail.Checkpoint]](maria.Get("/trail/checkpoints")).Items[0]
	require.NoError(t, checkpoint.Check())
	previous := make([]byte, sha256.Size)
	for cursor := new(""); cursor != nil; {
		page := apiclient.As[api.Page[api.Entry]](maria.Get("/trail?limit=30&cursor=" + *cursor))
		for _, entry := range page.Items {
			sum := sha256.Sum256(slices.Concat(binary.BigEndian.AppendUint64(nil, uint64(entry.Seq)), previous, []byte(entry.Body)))
			previous = sum[:]
		}
		cursor = page.NextCursor
	}
	assert.Equal(t, checkpoint.Hash, hex.EncodeToString(previous), "a program can check the chain for itself")

	personnel := maria
	personnel.Token = s.programToken("Personnel", access.Administrator)
	assert.True(t, apiclient.As[api.Account](personnel.Post("/users/disable", `{"email":"ulrich@example.com"}`)).Disabled)

	policiesByAPI(t, s, succeeded)
	papersByAPI(t, s, uma)
	addMailByAPI(t, s, uma)
	followUpByAPI(t, s, uma, maria)
	markRepliesByAPI(t, uma)
	consentByAPI(t, uma, maria)
	automaticByAPI(t, uma, maria)
	claimsByAPI(t, s, succeeded)
	chooseFirstMonthByAPI(t, s, maria)

	document, err := apiclient.Document()
	require.NoError(t, err)
	var described, served []string
	for path, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			described = append(described, method+" "+strings.NewReplacer("{", ":", "}", "").Replace(path))
			assert.True(t, succeeded[operation.OperationID], "%s was not tried", operation.OperationID)
		}
	}
	for _, call := range calls {
		served = append(served, call.method+" "+call.path)
	}
	assert.ElementsMatch(t, served, described)

	me := uma.Get("/me")
	request, _ := http.NewRequest(http.MethodGet, api.Prefix+"/me", nil)
	for _, wrong := range []string{strings.Replace(me.Text, "{", `{"more":1,`, 1), strings.Replace(me.Text, `"underwriter"`, "7", 1)} {
		assert.Error(t, uma.Check(request, me.Response, []byte(wrong)), "the check can fail")
	}
}

func TestEverySampleCaseFitsTheDocument(t *testing.T) {
	t.Parallel()
	s, everyone := sampleSite(t)
	everyone.Roles = []access.Role{access.Auditor}
	auditor := s.program(everyone)
	count := 0
	for cursor := new(""); cursor != nil; {
		page := apiclient.As[api.Page[api.Case]](auditor.Get("/cases?cursor=" + *cursor))
		for _, c := range page.Items {
			count++
			if c.Decision != nil && count%5 == 0 {
				apiclient.As[api.Decision](auditor.Get(fmt.Sprint("/cases/", c.Ref, "/decisions/", c.Decisions)))
			} else if c.State.In(desk.Unsettled...) {
				apiclient.As[recommended](auditor.Get(fmt.Sprint("/cases/", c.Ref, "/recommendation")))
			}
		}
		cursor = page.NextCursor
	}
	listings, err := s.FindCases(t.Context(), everyone, desk.Filter{Size: 1})
	require.NoError(t, err)
	assert.Equal(t, listings[0].Total, count)
	assert.Equal(t, http.StatusOK, auditor.Get("/reports/2025").StatusCode)
}

func TestAKeyMakesARequestHappenOnce(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	refs := make([]desk.Ref, 8)
	var all sync.WaitGroup
	for i := range refs {
		all.Go(func() {
			refs[i] = uma.Post("/cases", application("Sam Sample", ""), "Idempotency-Key", "one").Case().Ref
		})
	}
	all.Wait()
	assert.Equal(t, []desk.Ref{"FAC-2026-0001"}, slices.Compact(refs))
	again := uma.Post("/cases", " "+strings.ReplaceAll(application("Sam Sample", ""), ",", ",\n"), "Idempotency-Key", "one")
	assert.Equal(t, []any{http.StatusCreated, "true"}, []any{again.StatusCode, again.Header.Get("Idempotent-Replayed")})
	uma.Post("/cases", application("Someone Else", ""), "Idempotency-Key", "one").
		Refused(http.StatusUnprocessableEntity, "key-reused", "different request")
	anothers := s.program(s.Ulrich).Post("/cases", application("Sam Sample", ""), "Idempotency-Key", "one").Case()
	assert.Equal(t, desk.Ref("FAC-2026-0002"), anothers.Ref)

	const notes = "/cases/FAC-2026-0001/notes"
	uma.Post(notes, `{"note":""}`, "Idempotency-Key", "two").Refused(http.StatusUnprocessableEntity, "invalid", "note: is required")
	first := uma.Post(notes, `{"note":"Once"}`, "Idempotency-Key", "two").Case()
	assert.Equal(t, first, uma.Post(notes, `{"note":"Once"}`, "Idempotency-Key", "two").Case())
}

func TestCursorsMissAndRepeatNothing(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	var opened, listed []desk.Ref
	open := func() {
		opened = append(opened, s.Open(testdesk.Application(fmt.Sprint("Life ", len(opened)), 500_000)).Ref)
	}
	for range 5 {
		open()
	}
	var page api.Page[api.Case]
	for cursor := new(""); cursor != nil; cursor = page.NextCursor {
		page = apiclient.As[api.Page[api.Case]](uma.Get("/cases?limit=2&cursor=" + *cursor))
		for _, c := range page.Items {
			listed = append(listed, c.Ref)
		}
		if *cursor == "" {
			open()
			testdesk.Case{Desk: s.Desk, Ref: opened[0]}.Reply("elm", "T4")
		}
	}
	assert.Equal(t, opened, listed)
	changed := apiclient.As[api.Page[api.Case]](uma.Get(fmt.Sprint("/cases?changed_after=", page.AsOf)))
	require.Len(t, changed.Items, 2, "what changed while the pages were read")
	assert.Equal(t, []desk.Ref{opened[0], opened[5]}, []desk.Ref{changed.Items[0].Ref, changed.Items[1].Ref})
	assert.Empty(t, apiclient.As[api.Page[api.Case]](uma.Get(fmt.Sprint("/cases?changed_after=", changed.AsOf))).Items)

	closed := uma.Post("/cases/"+string(opened[1])+"/close", `{"outcome":"withdrawn"}`).Case()
	since := fmt.Sprint("/cases?changed_after=", apiclient.As[api.Page[api.Case]](uma.Get("/cases")).AsOf)
	require.NoError(t, s.EraseLife(t.Context(), s.Maria, closed.LifeID))
	assert.Equal(t, "Erased", apiclient.As[api.Page[api.Case]](uma.Get(since)).Items[0].Name)
}

func TestTheAPINamesWhatIsWrong(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	offered := s.Offered("Sam Sample")
	c := "/cases/" + string(offered.Ref)
	for _, wrong := range [][3]string{
		{"/cases", `{"name":"A"}`, "own_rating: is required"},
		{"/cases", application("", ""), "name: is required"},
		{"/cases", strings.Replace(application("A", ""), `"A"`, `"A\u0000"`, 1), "name: holds a character"},
		{"/cases", application("A", `,"fase":1`), "fase: is not a known field"},
		{"/cases", application("A", `,"applied_on":"3/2/2026"`), "applied_on: must be a date"},
		{"/cases", application("A", `,"actual_rating":{"percent":200,"flat":1}`), "actual_rating.flat: is not a known field"},
		{"/cases", application("A", `,"actual_rating":"4"`), "actual_rating: "},
		{"/cases", application("A", `,"reinsurers":["oak"]`), `no reinsurer "oak"`},
		{"/cases", application("A", `,"underwriter":"maria@example.com"`), "underwriter: must be"},
		{c + "/offers/elm", `{"words":"4"}`, "words: "},
		{c + "/offers/elm", `{"words":"T4","capacity":5000}`, "kind: is required"},
		{c + "/offers/elm", `{"kind":"offer"}`, "rating: is required"},
		{c + "/offers/elm", `{"kind":"offer","rating":"T4","class":"gold"}`, "class: must be one of"},
		{c + "/offers/elm", `{"kind":"offer","rating":"T4","received_at":"yesterday"}`, "received_at: must be a time"},
		{c + "/offers/elm", `{"kind":"offer","rating":{"percent":200,"flat_extras":[{"per_thousand":5}]}}`, "rating: needs years"},
		{c + "/offers/elm", `{"kind":"offer","rating":200}`, "rating: must be like"},
		{c + "/offers/elm", `{"words":"T5","revision":99}`, "revision: is 99"},
		{c + "/close", `{"outcome":"withdrawn","on":"2026-03-01"}`, "on: is only for"},
		{c + "/close", `{"outcome":"lapsed"}`, "outcome: must be one of withdrawn"},
		{c + "/what-if", `{"issue_rating":"T4","reinsurers":["elm"]}`, "retained: is required"},
		{c + "/decisions", `{}`, "worksheet: is required"},
		{"/cases?statee=x", "", "statee: is not a known parameter"},
		{"/cases?state=open", "", "state: must be one of"},
		{"/cases?application=", "", "application: is blank"},
		{"/cases?limit=201", "", "limit: must be a whole number from 1 to 200"},
		{"/cases?changed_after=7", "", "changed_after: must be an as_of"},
		{"/cases?reinsurer=oak", "", "reinsurer: must be a reinsurer's key"},
		{"/cases?cursor=abc", "", "cursor: must be"},
	} {
		method := http.MethodPost
		if wrong[1] == "" {
			method = http.MethodGet
		}
		uma.Call(method, wrong[0], wrong[1]).Refused(http.StatusUnprocessableEntity, "invalid", wrong[2])
	}
	uma.Post("/cases", `{"name":`).Refused(http.StatusBadRequest, "malformed", "not valid JSON")
	uma.Post("/cases", `{"unknown":`).Refused(http.StatusBadRequest, "malformed", "not valid JSON")
	uma.Post("/cases", `[]`).Refused(http.StatusBadRequest, "malformed", "one JSON object")
	uma.Post("/cases", `a=b`, "Content-Type", "application/x-www-form-urlencoded").
		Refused(http.StatusUnsupportedMediaType, "not-json", "Content-Type")
	uma.Post("/cases", strings.Repeat(" ", maxFormBytes+1)).Refused(http.StatusRequestEntityTooLarge, "too-large", "1 MiB")
	uma.Get("/cases/FAC-2026-9999").Refused(http.StatusNotFound, "not-found", "no such")
	uma.Post(c+"/offers/oak", `{"words":"T4"}`).Refused(http.StatusNotFound, "not-found", "has not been sent")
	uma.Post(c+"/offers/elm", `{"words":"T6","received_at":"2026-03-02T08:00:00Z"}`).Refused(http.StatusConflict, "stale", "Recorded Elm")
	uma.Get("/nowhere").Refused(http.StatusNotFound, "not-found", "no such")
	uma.Post(c+"/decisions/1/accept", "").Refused(http.StatusNotFound, "not-found", "no such")
	uma.Call(http.MethodDelete, c, "").Refused(http.StatusMethodNotAllowed, "method-not-allowed", "GET or PATCH")
	uma.Get("/trail").Refused(http.StatusForbidden, "forbidden", "actuary, manager or auditor")
	uma.Post(c+"/reopen", `{"reason":"Why not"}`).Refused(http.StatusConflict, "refused", "you cannot reopen it")

	best := apiclient.As[recommended](uma.Get(c + "/recommendation"))
	seen := uma.Get(c).Case().Revision
	require.NoError(t, offered.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Face = 1_500_000 }))
	uma.Post(c+"/decisions", fmt.Sprintf(`{"worksheet":%q}`, best.Worksheet)).Refused(http.StatusConflict, "stale", "Get it again")
	uma.Call(http.MethodPatch, c, fmt.Sprintf(`{"agent":"Ann","revision":%d}`, seen)).
		Refused(http.StatusConflict, "stale", "Uma: Changed the case")
	assert.Equal(t, money.Dollars(1_500_000), uma.Get(c).Case().Face)

	const untidy = `{"name":" Sam \r\n Sample ","own_rating":"T2 + $5/M x 3"}` + "\r\n"
	tidied := uma.Call(http.MethodPatch, c, untidy, "Content-Type", "application/json; charset=UTF-8").Case()
	assert.Equal(t, "Sam Sample", tidied.Name)
	assert.Equal(t, &pricing.Rating{Percent: 200}, uma.Call(http.MethodPatch, c, `{"own_rating":{"percent":200}}`).Case().OwnRating)
	assert.Nil(t, uma.Call(http.MethodPatch, c, `{"own_rating":null}`).Case().OwnRating)
}
