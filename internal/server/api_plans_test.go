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
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

const (
	secondLifeJSON   = `"second_name":"Wyn Sample","second_birth":"1961-09-20","second_sex":"female","second_class":"nonsmoker",`
	jointApplication = `{"name":"Hal Sample","birth":"1958-04-02","sex":"male","class":"nonsmoker",` + secondLifeJSON +
		`"product":"survivorship","face":3000000,"premium_years":20,"own_rating":"M T4 NT / F Std NT","reinsurers":["alder","elm"]}`
)

func decision(uma apiclient.Client, c, more string) string {
	return fmt.Sprintf(`{"worksheet":%q%s}`, apiclient.As[recommended](uma.Get(c+"/recommendation")).Worksheet, more)
}

func TestTheAPIListsPlansClassesAndCover(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	lib := apiclient.As[api.Library](s.program(s.Uma).Get("/library"))
	product := func(key library.Key) api.Product {
		return lib.Products[slices.IndexFunc(lib.Products, func(p api.Product) bool { return p.Key == key })]
	}
	assert.Nil(t, product("term-20").Funding)
	joint := product("survivorship")
	assert.Equal(t, library.LastSurvivor, joint.Plan)
	assert.Equal(t, &api.Funding{Option: new(pricing.LevelBenefit), FundedToAge: new(100)}, joint.Funding)
	assert.Equal(t, api.ClassRank{Class: "preferred", Next: new(library.Class("nonsmoker")), Names: []string{}}, joint.ClassOrder[1])
	assert.Contains(t, joint.ClassOrder[0].Names, "elite")
	assert.Nil(t, joint.ClassOrder[2].Next)
	rowan := api.ListedReinsurer{Reinsurer: api.Reinsurer{Key: "rowan", Name: "Rowan Sample Re"}, Products: []library.Key{"term-20"}}
	assert.Contains(t, lib.Reinsurers, rowan)

	require.Len(t, lib.Pools, 2)
	assert.Equal(t, []library.Key{"term-20", "universal-life", "whole-life"}, lib.Pools[0].Products)
	assert.Equal(t, api.ListedMember{Reinsurer: api.Reinsurer{Key: "elm", Name: "Elm Sample Re"}, Percent: 25}, lib.Pools[0].Members[1])
	assert.Equal(t, library.Key("treaty.alder"), lib.Pools[1].Key)
	assert.Contains(t, lib.Impairments, api.ListedImpairment{Code: "other", Name: "Other", Words: []string{}})
}

func TestASurvivorshipCaseIsPlacedThroughTheAPI(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	opened := uma.Post("/cases", jointApplication).Case()
	c := "/cases/" + string(opened.Ref)
	patch := func(body string) api.Case { return uma.Call(http.MethodPatch, c, body).Case() }
	assert.Equal(t, "Wyn Sample", *opened.SecondName)
	assert.Equal(t, api.Funding{PremiumYears: new(20)}, opened.Funding)
	assert.Equal(t, []float64{200, 100}, []float64{opened.OwnRating.Percent, opened.OwnRating.Second.Percent})

	kept := patch(`{"agent":"North"}`)
	kept.Agent = ""
	kept.Revision = opened.Revision
	assert.Equal(t, opened, kept, "an amendment that names no new field leaves them all")
	assert.Equal(t, api.Funding{FundedToAge: new(95)}, patch(`{"premium_years":0,"funded_to_age":95}`).Funding)
	renamed := patch(`{"second_name":"Wyn A. Sample"}`)
	assert.Equal(t, []any{"Wyn A. Sample", opened.SecondLifeID}, []any{*renamed.SecondName, renamed.SecondLifeID})
	const worse = `{"actual_rating":{"uninsurable":true,"second":{"percent":150,"class":"smoker"}},"actual_reason":"A second opinion"}`
	assert.Equal(t, "Uninsurable / Table 2 smoker", patch(worse).ActualRating.String())
	patch(`{"actual_rating":null}`)

	uma.Post(c+"/offers/alder", `{"words":"F Std NT / M T2 NT"}`).Case()
	const inFields = `{"kind":"offer","rating":{"percent":200,"second":{"percent":100,"class":"preferred"}}}`
	offers := uma.Post(c+"/offers/elm", inFields).Case().Offers
	assert.Equal(t, 150.0, offers[0].Replies[0].Rating.Percent)
	assert.EqualValues(t, "preferred", offers[1].Replies[0].Rating.Second.Class)

	const byHand = `{"issue_rating":"T4 / Std","reinsurers":["elm","alder"],"ceded":[1000000,1700000]}`
	tried := apiclient.As[api.Choice](uma.Post(c+"/what-if", byHand))
	assert.True(t, tried.Placement.ByHand)
	assert.Contains(t, tried.Summary, "$1,000,000 to Elm")
	uma.Post(c+"/decisions", decision(uma, c, `,"reason":"Agreed","terms":`+byHand)).Case()
	maria := s.program(s.Maria)
	decided := maria.Post(c+"/decisions/1/approve", "").Case()
	ceded := map[library.Key]money.Dollars{}
	for _, cession := range decided.Decision.Cessions {
		ceded[cession.Reinsurer] = cession.Ceded
	}
	assert.Equal(t, map[library.Key]money.Dollars{"elm": 1_000_000, "alder": 1_700_000}, ceded)
	uma.Post(c+"/decisions/1/accept", "").Case()
	uma.Post(c+"/decisions/1/in-force", `{"policy_number":"J-1","issued_on":"2026-03-02"}`).Case()
	assert.True(t, apiclient.As[api.Decision](uma.Get(c+"/decisions/1")).Record.Placement.ByHand)

	for _, id := range []int64{opened.LifeID, *opened.SecondLifeID} {
		life := apiclient.As[api.Life](uma.Get(fmt.Sprint("/lives/", id)))
		assert.Equal(t, []any{[]desk.Ref{opened.Ref}, money.Dollars(300_000)}, []any{life.Cases, life.Kept})
	}
	listed := apiclient.As[api.Page[api.ListedLife]](uma.Get("/lives?policy_number=J-1")).Items
	require.Len(t, listed, 2)
	assert.Equal(t, []any{1, money.Dollars(300_000)}, []any{listed[1].Cases, listed[1].Kept})
	line := apiclient.As[api.Bordereau](maria.Get("/reports/2026-03/bordereaux/elm")).Lines[0]
	assert.Equal(t, []any{library.LastSurvivor, library.YearlyRenewableTerm}, []any{line.Plan, line.Form})
	assert.EqualValues(t, 1_000_000, line.Ceded)
	require.NotNil(t, line.Second)
	assert.Equal(t, "Wyn A. Sample, preferred, 100", fmt.Sprintf("%s, %s, %v", line.Second.Name, line.Second.Class, line.Second.Percent))
	assert.NotEmpty(t, apiclient.As[struct{ Tables []any }](maria.Get("/reports/2026-03")).Tables)
}

func TestAnIssueClassThatNobodyBacksIsWarnedOf(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	smoker := strings.Replace(application("Cigar Sample", `,"reinsurers":["alder","elm"]`), "nonsmoker", "smoker", 1)
	c := "/cases/" + string(uma.Post("/cases", smoker).Case().Ref)
	uma.Post(c+"/offers/alder", `{"words":"T4"}`).Case()
	for _, rating := range []string{`"T4 NT"`, `{"percent":200,"class":"nonsmoker"}`, `"T4","class":"nonsmoker"`} {
		reply := uma.Post(c+"/offers/elm", `{"kind":"offer","rating":`+rating+`}`).Case().Offers[1].Replies[0]
		assert.Equal(t, []any{new(library.Class("nonsmoker")), &pricing.Rating{Percent: 200}}, []any{reply.Class, reply.Rating})
	}

	const terms = `{"issue_rating":"T4 NT","reinsurers":["alder"],"retained":200000}`
	assert.NotNil(t, apiclient.As[api.Choice](uma.Post(c+"/what-if", terms)).ClassWarning)
	assert.Nil(t, apiclient.As[api.Choice](uma.Post(c+"/what-if", strings.Replace(terms, "alder", "elm", 1))).ClassWarning)
	override := `,"reason":"Agreed","terms":` + terms
	unconfirmed := uma.Post(c+"/decisions", decision(uma, c, override)).Case()
	assert.Equal(t, desk.ClassUnsupported, unconfirmed.Warnings[0].Code, "a client of the first release is warned, and not stopped")
	assert.False(t, apiclient.As[api.Decision](uma.Get(c+"/decisions/1")).Record.ClassConfirmed)
	s.program(s.Maria).Post(c+"/decisions/1/reject", `{"reason":"Confirm the class"}`).Case()
	decided := uma.Post(c+"/decisions", decision(uma, c, override+`,"confirms_class":true`)).Case()
	assert.Equal(t, "Table 4 nonsmoker", decided.Decision.IssueRating.String())
	assert.True(t, apiclient.As[api.Decision](uma.Get(c+"/decisions/2")).Record.ClassConfirmed)
}

// consentByAPI accepts with a consent missing, as a client of the first release would, and then records it.
func consentByAPI(t *testing.T, uma, maria apiclient.Client) {
	c := "/cases/" + string(uma.Post("/cases", application("Consent Sample", `,"reinsurers":["alder","elm"]`)).Case().Ref)
	uma.Post(c+"/offers/elm", `{"words":"T2"}`).Case()
	const above = `,"reason":"Agreed","terms":{"issue_rating":"T6","reinsurers":["elm"],"retained":200000}`
	uma.Post(c+"/decisions", decision(uma, c, above)).Case()
	maria.Post(c+"/decisions/1/approve", "").Case()
	accepted := uma.Post(c+"/decisions/1/accept", "").Case()
	assert.Equal(t, desk.Accepted, accepted.State)
	assert.Equal(t, []library.Key{"elm"}, accepted.MissingConsents)
	waiting := apiclient.As[api.Page[api.Case]](uma.Get("/cases?step=" + string(desk.StepConsent))).Items
	assert.True(t, slices.ContainsFunc(waiting, func(listed api.Case) bool { return listed.Ref == accepted.Ref }))

	uma.Post(c+"/decisions/1/consents/alder", "").Refused(http.StatusUnprocessableEntity, "invalid", "cedes nothing")
	uma.Post(c+"/decisions/1/consents/elm", `{"on":"2099-01-01"}`).Refused(http.StatusUnprocessableEntity, "invalid", "on: ")
	consented := uma.Post(c+"/decisions/1/consents/elm", `{"note":"By telephone"}`).Case()
	assert.Empty(t, consented.MissingConsents)
	assert.NotContains(t, consented.NextSteps, desk.StepConsent)
	today := apiclient.As[api.Me](uma.Get("/me")).Today
	recorded := api.Consent{Reinsurer: "elm", On: today, Note: "By telephone", RecordedBy: consented.Underwriter}
	assert.Equal(t, []api.Consent{recorded}, consented.Decision.Consents)
	assert.Equal(t, consented, uma.Post(c+"/decisions/1/consents/elm", `{"note":"By telephone"}`).Case())
}

func TestTheAPINamesWhatIsWrongWithLivesAndClasses(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	joint := "/cases/" + string(uma.Post("/cases", jointApplication).Case().Ref)
	uma.Post(joint+"/offers/elm", `{"words":"T4 / Std"}`).Case()
	single := "/cases/" + string(s.Offered("Sam Sample").Ref)
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(jointApplication) }
	const own = `"M T4 NT / F Std NT"`
	const bothUninsurable = `{"uninsurable":true,"second":{"uninsurable":true}}`
	const secondInGold = `{"percent":200,"second":{"percent":100,"class":"gold"}}`
	const toElm = `{"issue_rating":"T4","reinsurers":["elm"],"retained":200000,`
	for _, wrong := range [][3]string{
		{"/cases", with(`"second_class":"nonsmoker"`, `"second_class":"gold"`), "second_class: "},
		{"/cases", with(own, `{"percent":200,"class":"gold","second":{"percent":100}}`), "own_rating.class: "},
		{"/cases", with(own, bothUninsurable), "own_rating.second.uninsurable: "},
		{"/cases", with(own, `"Uninsurable / Uninsurable"`), "own_rating: "},
		{"/cases", with(own, `{"percent":200}`), "own_rating"},
		{"/cases", with("Wyn", "Hal", "1961-09-20", "1958-04-02", "female", "male", own, `"T4 / Std"`), "second_name: "},
		{"/cases", with(secondLifeJSON, ""), "second_name: "},
		{"/cases", with(`"second_birth":"1961-09-20",`, ""), "second_birth: is required"},
		{"/cases", with(`"second_sex":"female",`, ""), "second_sex: "},
		{"/cases", with(`"premium_years":20`, `"option":"c"`), "option: must be one of"},
		{"/cases", with(`"premium_years":20`, `"funded_to_age":50`), "funded_to_age: "},
		{"/cases", application("A", ","+strings.TrimSuffix(secondLifeJSON, ",")), "second_name: "},
		{"/cases", application("A", `,"second_life_id":1`), "second_name: is required"},
		{"/cases", application("A", `,"premium_years":10`), "premium_years: "},
		{"/cases", strings.Replace(application("A", ""), `"T4"`, `{"uninsurable":true}`, 1), "own_rating.uninsurable: "},
		{"/cases", strings.Replace(application("A", ""), "term-20", "unknown", 1), "product: "},
		{"/cases", strings.Replace(application("A", `,"reinsurers":["rowan"]`), "term-20", "universal-life", 1), "reinsurers: "},
		{joint + "/offers/elm", `{"kind":"offer","rating":` + bothUninsurable + `}`, "rating: is uninsurable for both"},
		{joint + "/offers/elm", `{"kind":"offer","rating":{"percent":200}}`, "rating"},
		{joint + "/offers/elm", `{"kind":"offer","rating":` + secondInGold + `}`, "rating.second.class: "},
		{joint + "/offers/elm", `{"words":"T4"}`, "words: "},
		{joint + "/what-if", `{"issue_rating":{"percent":200}}`, "issue_rating"},
		{single + "/offers/elm", `{"kind":"offer","rating":{"percent":200,"second":{"percent":100}}}`, "rating"},
		{single + "/offers/elm", `{"kind":"offer","rating":"T4 smoker","class":"nonsmoker"}`, "but the rating says"},
		{single + "/what-if", `{"issue_rating":{"percent":200,"class":"gold"}}`, "issue_rating"},
		{single + "/what-if", toElm + `"ceded":[1,2]}`, "ceded: needs one amount for each"},
		{single + "/what-if", toElm + `"ceded":[1000000]}`, "retained: must be $1,000,000"},
	} {
		refused := uma.Post(wrong[0], wrong[1])
		assert.Equal(t, http.StatusUnprocessableEntity, refused.StatusCode, wrong[1])
		assert.Contains(t, refused.Text, wrong[2], wrong[1])
	}
	for _, rating := range []string{"T4 NT", "T4 nonsmoker"} {
		tried := apiclient.As[api.Choice](uma.Post(single+"/what-if", fmt.Sprintf(`{"issue_rating":%q}`, rating)))
		assert.Equal(t, pricing.Rating{Percent: 200}, tried.Placement.IssueRating, "the one class in play may be named")
	}
}

func TestTheAPITakesASecondLifeOffAndPutsItOn(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	opened := uma.Post("/cases", jointApplication).Case()
	patch := func(body string) apiclient.Answer {
		return uma.Call(http.MethodPatch, "/cases/"+string(opened.Ref), body)
	}
	const onOne = `{"product":"universal-life","own_rating":"T4"`
	patch(onOne+`}`).Refused(http.StatusUnprocessableEntity, "invalid", "second_name: ")
	patch(onOne+`,"remove_second_life":true,"second_name":"Ann"}`).Refused(http.StatusUnprocessableEntity, "invalid", "cannot go with")
	assert.Nil(t, patch(onOne+`,"remove_second_life":true}`).Case().SecondLifeID)
	again := patch(`{` + secondLifeJSON + `"product":"survivorship","own_rating":"T4 / Std"}`).Case()
	assert.Equal(t, opened.SecondLifeID, again.SecondLifeID)

	other := uma.Post("/cases", application("Sam Sample", "")).Case().LifeID
	const sam = `{"second_life_id":%d,"second_name":"Sam Sample","second_birth":"1981-01-10","second_sex":"male"}`
	assert.Equal(t, other, *patch(fmt.Sprintf(sam, other)).Case().SecondLifeID)
	assert.Equal(t, "Wyn Sample", apiclient.As[api.Life](uma.Get(fmt.Sprint("/lives/", *opened.SecondLifeID))).Name)
}

func TestTheAPIPlacesAndBillsCoinsurance(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.program(s.Uma)
	c := "/cases/" + string(uma.Post("/cases", application("Sam Sample", `,"reinsurers":["rowan"]`)).Case().Ref)
	uma.Post(c+"/offers/rowan", `{"words":"T4"}`).Case()
	assert.Nil(t, apiclient.As[struct{ Result placement.Result }](uma.Get(c + "/recommendation")).Result.Offers[0].ImpliedPercent)
	uma.Post(c+"/decisions", decision(uma, c, "")).Case()
	uma.Post(c+"/decisions/1/accept", "").Case()
	uma.Post(c+"/decisions/1/in-force", `{"policy_number":"C-1","issued_on":"2026-03-02"}`).Case()
	line := apiclient.As[api.Bordereau](s.program(s.Maria).Get("/reports/2026-03/bordereaux/rowan")).Lines[0]
	assert.Equal(t, library.Coinsurance, line.Form)
	require.NotNil(t, line.Allowances)
	assert.Greater(t, line.Allowances.FirstYear, line.Allowances.SecondYear)
}

func TestWarningsAboutTheTermsAreWhereTheManualSays(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := "/cases/" + string(s.Offered("Sam Sample").Ref)
	const aboveTheOffer = `{"issue_rating":"T4","reinsurers":["cedar"],"retained":0}`
	tried := apiclient.As[api.Trial](s.program(s.Uma).Post(c+"/what-if", aboveTheOffer))
	assert.Contains(t, fmt.Sprint(tried.Placement.Warnings), "must consent")
	assert.Empty(t, tried.Warnings)
}
