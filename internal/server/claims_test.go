package server

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func claimsByAPI(t *testing.T, s *site, succeeded map[string]bool) {
	c := s.Offered("Max Example").InForce()
	today := c.View().Act.Today()
	policy := fmt.Sprint("/policies/", c.View().Policy.ID)
	anita := s.program(s.Anita)
	uma := s.program(s.Uma)
	anita.Succeeded = succeeded
	uma.Succeeded = succeeded
	file := apiclient.As[api.Reconsiderations]

	at := policy + "/reconsideration"
	anita.Post(at, `{"cause":"insured_asked"}`)
	assert.EqualValues(t, "withdrawn", file(anita.Post(at+"/withdraw", `{"reason":"Too soon"}`)).Items[0].Status)
	assert.Contains(t, file(anita.Post(at, `{"cause":"insured_asked","grounds":"New labs"}`)).Requests[0].Text, "New labs")
	read := file(anita.Post(at+"/replies", `{"reinsurer":"elm","words":"T2","dry_run":true}`))
	assert.Contains(t, read.Reading, "Improved to Table 2")
	assert.Empty(t, read.Items[1].Replies)
	anita.Post(at+"/replies", `{"reinsurer":"elm","words":"T2"}`)
	assert.Len(t, apiclient.As[api.Page[api.Reconsiderations]](anita.Get("/reconsiderations")).Items, 1)
	review := apiclient.As[api.ReconsiderationReview](anita.Post(at+"/review", `{"assumed":"T2"}`))
	uma.Post(at+"/decision", fmt.Sprintf(`{"assumed":"T2","hash":%q}`, review.Hash))
	assert.Equal(t, review.Decision.Rating, file(anita.Get(at)).Items[1].Decision.Rating)

	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Death, On: today}))
	anita.Post(policy+"/claim/costs", fmt.Sprintf(`{"on":%q,"interest_cents":100000}`, today.ISO()))
	owed := apiclient.As[api.Claim](anita.Get(policy + "/claim")).ToRecoverCents
	recovery := func(cents int64) apiclient.Answer {
		const body = `{"kind":"recovered","reinsurer":"elm","on":%q,"amount_cents":%d}`
		return anita.Post(policy+"/claim/steps", fmt.Sprintf(body, today.ISO(), cents))
	}
	recovery(owed+1).Refused(http.StatusUnprocessableEntity, "invalid", "is more than the")
	recovery(0).Refused(http.StatusUnprocessableEntity, "invalid", "amount_cents")
	assert.EqualValues(t, 1, apiclient.As[api.Claim](recovery(owed-1)).ToRecoverCents)
	assert.NotEmpty(t, apiclient.As[api.Page[api.ClaimShare]](anita.Get("/claims")).Items)
	assert.True(t, strings.HasPrefix(anita.Get("/claims?format=csv").Text, "Policy,"))
}

func TestARatingIsReconsideredAndAClaimRecoveredInTheBrowser(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	c := s.Open(testdesk.Application("Kit Example", 2_000_000)).Reply("elm", "T4, excluding aviation, reconsider in 12 months").InForce()
	s.Reach(time.Date(2027, time.June, 1, 12, 0, 0, 0, time.UTC))
	require.NoError(t, s.RaiseRenewals(t.Context()))
	b := browser.New(t, s.url).Audited()
	shows := func(name string, words ...string) {
		t.Helper()
		b.Sees(words...)
		b.FitsAPhone(name)
	}
	s.signIn(b, s.Uma)
	b.Go("/queue")
	b.Press("1 policy to reconsider")
	shows("reconsiderations", "due for reconsideration since 2 Mar 2027")
	b.Go("/cases/" + string(c.Ref))
	b.Press("Reconsider the rating")
	b.Press("Open a reconsideration")
	b.Fill("What has changed", "A1c is now 6.1")
	b.Press("Open it")
	b.Press("Open the request to Elm Sample Re")
	shows("request", "A1c is now 6.1", "Your facultative cession")
	b.Press("← The reconsideration")
	b.Press("Enter the reply of Elm Sample Re")
	b.Fill("Reply", "T2")
	b.Press("Read it")
	shows("reply", "Nothing has been recorded yet", "Improved to Table 2")
	b.Press("Record the reply")
	b.Fill("Assumed mortality from now on", "T1")
	b.Press("Price again")
	shows("reconsideration", "Lower the customer's rating")
	b.Press("Decide")
	b.Fill("Customer's rating", "Std")
	b.Press("Check again")
	b.Sees("is required, since the recommendation is")
	b.Fill("Reason", "To keep the customer")
	b.Press("Check again")
	shows("decision", "This is an override", "Change of rating")
	b.Fill("Customer's rating", "T3")
	b.Press("Record the decision")
	b.Sees("The figures have changed since you checked them")
	b.Press("Record the decision")
	shows("decided", "The decision is recorded.", "to Table 3", "To keep the customer")

	require.NoError(t, c.Enter(inforce.Event{Kind: inforce.Death, On: c.View().Act.Today()}))
	s.signIn(b, s.Anita)
	b.Go("/claims")
	shows("claims", "Kit Example")
	b.Press(c.Policy().Policy.Number)
	b.Press("Open the notice to Elm Sample Re")
	shows("notice", "Kit Example died on 1 Jun 2027", "Your offer limits its cover in these words")
	b.Press("Record that it was sent")
	b.Press("Record it")
	b.Press("Enter interest and expenses")
	b.Fill("Paid on", "1 Jun 2027", "Interest paid", "1,234.56")
	b.Press("Check")
	b.Press("Record them")
	b.Press("Recovery")
	b.Fill("Amount", "$3M")
	b.Press("Record it")
	shows("recovery", "$3,000,000.00 is more than the")
	b.Click("Record it all the same")
	b.Press("Record it")
	b.Sees("is owed back")
	b.Press("Reverse the recovery of $3,000,000.00 on 1 Jun 2027")
	b.Fill("Reason", "Another claim's")
	b.Press("Reverse it")
	shows("claim", "is still to be recovered", "accepted offer limits its cover", "Another claim's", "$1,234.56 of interest")
	assert.Contains(t, s.as(s.Audrey).get(b.Path()+"/notices/elm/notice.txt").text, "Your share of the interest")
}
