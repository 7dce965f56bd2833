package server

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

// markRepliesByAPI ticks a condition off, chooses between alternatives, and strikes a reply out.
func markRepliesByAPI(t *testing.T, uma apiclient.Client) {
	c := "/cases/" + string(uma.Post("/cases", application("Mark Sample", `,"reinsurers":["elm"]`)).Case().Ref)
	elm := c + "/offers/elm"
	uma.Post(elm, `{"words":"T4 subject to EKG"}`).Case()
	uma.Post(elm+"/conditions", `{"condition":"APS","met":true}`).Refused(http.StatusUnprocessableEntity, "invalid", "condition: ")
	ticked := uma.Post(elm+"/conditions", `{"condition":"EKG","met":true}`).Case()
	assert.Equal(t, "Uma", ticked.Offers[0].Conditions[0].MetBy.Name)
	assert.Equal(t, []desk.Step{desk.StepSendRequirements}, ticked.NextSteps)

	uma.Post(elm, `{"words":"T4 with aviation exclusion"}`).Case()
	either := uma.Post(elm, `{"words":"T4 + $2.50/M x 5","alternative":"another"}`).Case().Offers[0]
	assert.Equal(t, []int{2, 3}, either.Alternatives)
	assert.Nil(t, either.CountingReply)
	assert.Equal(t, new(2), uma.Post(elm+"/choice", `{"reply":2}`).Case().Offers[0].CountingReply)
	best := apiclient.As[struct {
		Exclusions   []string
		Alternatives []api.AlternativeOutcome
	}](uma.Get(c + "/recommendation"))
	assert.Contains(t, best.Exclusions[0], "aviation")
	assert.NotEqual(t, best.Alternatives[0].Summary, best.Alternatives[1].Summary)

	struck := uma.Post(elm+"/strike", `{"reply":3,"reason":"Another case's"}`).Case().Offers[0]
	assert.Equal(t, "Another case's", struck.Replies[2].Struck.Reason)
	assert.Empty(t, struck.Alternatives)
}

func TestConditionsAlternativesAndAStrikeWorkWithoutScripts(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample").Reply("alder", "T2 subject to EKG and APS").Reply("elm", "T4 with aviation exclusion")
	b := browser.New(t, s.url)
	b.WithoutScripts()
	s.signIn(b, s.Uma)
	b.Go(templates.CaseURL(c.Ref))
	b.Press("Tick off: EKG")
	b.Press("Tick off: APS")
	b.Sees("Ticked by Uma", "All are met, but the offer is not final")
	b.Press("Record it as sent")
	b.Press("Record as sent")
	b.Sees("We sent the evidence")

	b.Go(templates.CaseURL(c.Ref, "offers", "elm"))
	b.Press("Add an alternative")
	b.Fill("The reply", "T4 + $2.50/M x 5")
	b.Press("Record the alternative")
	b.Sees("neither is priced until you say", "With this one: Issue at")
	b.Fill("Elm Sample Re's reply", "T3")
	b.Press("Save Elm Sample Re's reply")
	b.Sees("Say first which the customer would take")
	b.Resize(360, 740)
	assert.Empty(t, b.Overflow())
	b.Resize(1280, 800)
	b.Press("Take version 2")
	b.Sees("The customer would take this", "offer has restrictions: aviation")

	c.Accepted()
	b.Go(templates.CaseURL(c.Ref, "offers", "elm"))
	b.Press("Strike out version 2")
	b.Sees("Two alternatives will stand", "The offer has been accepted")
	b.Fill("Why it is struck out", "Meant for another case")
	b.Press("Strike it out")
	b.Sees("accepted offer has been struck out")
	b.Go(templates.CaseURL(c.Ref, "offers", "elm"))
	b.Sees("Struck out", "Meant for another case")
	b.Go(templates.CaseURL(c.Ref, "decisions", "1"))
	b.Sees("Restrictions: aviation exclusion. Struck out since")
}

func TestAProgramDecidesOnTheAlternativeThatItSaw(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	pages := s.as(s.Uma)
	uma := s.program(s.Uma)
	c := "/cases/" + string(uma.Post("/cases", application("Al Sample", `,"reinsurers":["elm"]`)).Case().Ref)
	uma.Post(c+"/offers/elm", `{"words":"T4 with aviation exclusion"}`).Case()
	either := uma.Post(c+"/offers/elm", `{"words":"T4 with scuba exclusion","alternative":"another"}`).Case()
	assert.Equal(t, []desk.Step{desk.StepChoose}, either.NextSteps)
	assert.Contains(t, pages.get(c).words(), "Say which alternative from Elm Sample Re the customer would take.")

	type trial struct {
		Worksheet  string
		Revision   int
		Exclusions []string
	}
	tryVersion := func(number int) trial {
		uma.Post(c+"/offers/elm/choice", fmt.Sprintf(`{"reply":%d}`, number)).Case()
		return apiclient.As[trial](uma.Post(c+"/what-if", `{"issue_rating":"T4","reinsurers":["elm"],"retained":200000}`))
	}
	decide := func(on trial) apiclient.Answer {
		return uma.Post(c+"/decisions", fmt.Sprintf(`{"worksheet":%q,"revision":%d}`, on.Worksheet, on.Revision))
	}
	first := tryVersion(1)
	second := tryVersion(2)
	assert.Equal(t, first.Worksheet, second.Worksheet)
	assert.Equal(t, []string{"Elm Sample Re's offer has restrictions: scuba exclusion."}, second.Exclusions)
	assert.Equal(t, second, apiclient.As[trial](uma.Get(c+"/recommendation")))
	assert.Equal(t, http.StatusConflict, decide(first).StatusCode)
	uma.Post(c+"/decisions", fmt.Sprintf(`{"worksheet":%q}`, first.Worksheet)).
		Refused(http.StatusUnprocessableEntity, "invalid", "revision: is required")
	assert.Equal(t, 2, decide(second).Case().Decision.Cessions[0].Reply)
}
