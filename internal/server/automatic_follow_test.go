package server

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/audit"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestEveryWayOfSendingSaysWhatCoverItGivesUp(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	const canBeCeded = "can be ceded automatically to Sample Pool"
	sentAtOnce := slices.Concat(newCaseFields, []string{"other_cover", "0", "reinsurers", "elm"})
	asked := uma.post("/cases/new", uma.get("/cases/new").form(t, sentAtOnce...)).says(t, canBeCeded, givesUpCoverLabel)
	asked = uma.post("/cases/new", asked.form(t)).says(t, canBeCeded)
	opened := uma.post("/cases/new", asked.form(t, givesUpCoverField, "on"))
	require.Equal(t, "/cases/FAC-2026-0001", opened.Header.Get("Location"), "asking opened no case")
	again := uma.post("/cases/new", uma.get("/cases/new").form(t, sentAtOnce...))
	assert.Equal(t, http.StatusSeeOther, again.StatusCode, "a life that has been shopped has nothing to give up")

	program := s.program(s.Uma)
	assert.Equal(t, desk.Shopped, program.Get("/cases/FAC-2026-0001").Case().State)
	for range 2 {
		body := application("Olive Once", `,"other_cover_known":true,"reinsurers":["elm"]`)
		sent := program.Post("/cases", body, "Idempotency-Key", "open").Case()
		assert.Equal(t, desk.Shopped, sent.State)
		assert.Contains(t, sent.ShoppingWarning, canBeCeded)
	}
	c := openForPool(program, "Larry Later", 3_000_000)
	for range 2 {
		assert.Contains(t, program.Post(c+"/shop", `{"reinsurers":["elm"]}`, "Idempotency-Key", "shop").Case().ShoppingWarning, canBeCeded)
	}
	assert.Empty(t, program.Post(c+"/shop", `{"reinsurers":["cedar"]}`).Case().ShoppingWarning)
}

// issueAutomatically places a case with its best pool, and puts it in force.
func issueAutomatically(t *testing.T, uma apiclient.Client, c, policyNumber string) {
	t.Helper()
	cover := apiclient.As[coverRead](uma.Get(c + "/automatic")).Pools[0]
	require.Equal(t, "wholly", cover.Qualifies)
	placed := uma.Post(c+"/automatic", fmt.Sprintf(`{"worksheet":%q,%s}`, cover.Worksheet, allConfirmed)).Case()
	issued := fmt.Sprintf(`{"policy_number":%q,"issued_on":"2026-03-02"}`, policyNumber)
	uma.Post(fmt.Sprintf("%s/decisions/%d/in-force", c, placed.Decisions), issued).Case()
}

func TestAutomaticPoliciesOnTheBordereauAndInABackTest(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	maria := s.program(s.Maria)
	aldersLines := func(c string) []api.BordereauLine {
		lines := apiclient.As[api.Bordereau](maria.Get("/reports/2026-03/bordereaux/alder")).Lines
		return slices.DeleteFunc(lines, func(line api.BordereauLine) bool { return !strings.HasSuffix(c, string(line.Case)) })
	}

	shaved := openForPool(uma, "Shay Vedd", 2_000_000)
	uma.Call(http.MethodPatch, shaved, `{"own_rating":"T2"}`).Case()
	issueAutomatically(t, uma, shaved, "P-1")
	line := aldersLines(shaved)[0]
	assert.Equal(t, "Standard true", fmt.Sprint(line.IssuedAs, " ", line.Automatic))

	joint := "/cases/" + string(uma.Post("/cases", `{"name":"Hal Joint","birth":"1971-01-10","sex":"male","class":"nonsmoker",
		"second_name":"Wyn Pair","second_birth":"1973-02-03","second_sex":"female","second_class":"nonsmoker",
		"product":"survivorship","face":1800000,"own_rating":"T4 / T2","other_cover_known":true}`).Case().Ref)
	issueAutomatically(t, uma, joint, "P-2")
	line = aldersLines(joint)[0]
	require.NotNil(t, line.Second)
	assert.Equal(t, "Hal Joint 200 Wyn Pair 150 true", fmt.Sprintf("%s %v %s %v %v",
		line.Name, line.Percent, line.Second.Name, line.Second.Percent, line.Automatic))

	reopened := openForPool(uma, "Rhea Opened", 3_000_000)
	issueAutomatically(t, uma, reopened, "P-3")
	assert.Equal(t, desk.Draft, uma.Post(reopened+"/reopen", `{"reason":"The face was mistyped."}`).Case().State)
	uma.Call(http.MethodPatch, reopened, `{"face":2500000}`).Case()
	issueAutomatically(t, uma, reopened, "P-3")
	uma.Post(reopened+"/close", `{"outcome":"not_taken"}`).Case()
	var booked []string
	for _, line := range aldersLines(reopened) {
		booked = append(booked, fmt.Sprint(line.Kind, " ", line.Ceded, " ", line.Automatic))
	}
	assert.Equal(t, []string{
		"new $1,000,000 true", "reversed_to_correct -$1,000,000 true", "corrected $750,000 true", "not_taken -$750,000 true",
	}, booked)

	today := must(s.CurrentAct(t.Context())).Today()
	runs := must(s.BackTest(t.Context(), s.Akira, audit.BackTest{From: today, To: today, Without: []library.Key{"elm"}}))
	require.Len(t, runs, 3)
	for _, run := range runs {
		require.Empty(t, run.Fault, run.Ref)
		assert.True(t, run.Before.Automatic() && run.Before.Same(run.After), run.Ref)
	}
}

func TestAnImportsOwnImpairmentCodesAreLeftOutAndASlipInOursIsAskedAbout(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	preview := func(first, second string) string {
		file := "Case,Name,DOB,Sex,Product,Class,Face,Applied,Rating,Impairment code\n" +
			"A-1,Sam Sample,1981-01-10,M,Sample Term 20,NT,2000000,2026-02-02,T4," + first + "\n" +
			"A-2,Ann Example,1975-04-25,F,Sample Term 20,NT,2000000,2026-02-02,T4," + second + "\n"
		return uma.upload("/import", uma.get("/import").form(t), "file", "cases.csv", []byte(file)).Header.Get("Location")
	}
	uma.get(preview("diabetes", "Diabetis")).says(t, "is not in the library's list of impairments. Write one of")
	old := preview("E11.9", "CAD")
	shown := uma.get(old).says(t, "is not used, since it does not follow the library's list", "No case is coded from it")
	assert.Contains(t, uma.post(old, shown.form(t)).receipt(), "Imported 2 rows")
}
