package server

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
)

func policiesByAPI(t *testing.T, s *site, succeeded map[string]bool) {
	anita := s.program(s.Anita)
	anita.Succeeded = succeeded
	c := s.Offered("Pat Program").InForce()
	other := s.Offered("Sal Program").InForce()
	today := c.View().Act.Today()
	found := apiclient.As[api.Page[api.ListedPolicy]](anita.Get("/policies?status=in_force&reinsurer=elm&policy_number=p-" + string(c.Ref)))
	require.Len(t, found.Items, 1)
	anita.Get("/policies?status=lapsed").Refused(http.StatusUnprocessableEntity, "invalid", "status")
	path := fmt.Sprint("/policies/", found.Items[0].ID)
	policy := apiclient.As[api.PolicyRecord](anita.Get(path))
	assert.Equal(t, policy.PolicyDate.AddMonths(12), policy.NextDue.On)
	assert.Positive(t, *policy.NextDue.Lines[0].NetCents)

	post := func(below, format string, args ...any) apiclient.Answer {
		return anita.Post(path+below, fmt.Sprintf(format, args...))
	}
	convert := func(more string) apiclient.Answer {
		return post("/events", `{"kind":"conversion","on":%q,"product":"universal-life",%s}`, today.ISO(), more)
	}
	post("/account", `{"on":%q,"account_cents":1}`, today.ISO()).Refused(http.StatusConflict, "refused", "not universal life")
	post("/events", `{"kind":"lapse","face":1}`).Refused(http.StatusUnprocessableEntity, "invalid", "only for a reduction")
	convert(`"new_number":"p-`+string(other.Ref)+`"`).Refused(http.StatusUnprocessableEntity, "invalid", "already that of another policy")
	tried := apiclient.As[api.StepAnswer](convert(`"new_number":"UL-1","dry_run":true`))
	assert.Equal(t, policy, tried.Policy, "a dry run changes nothing")
	convert(`"new_number":"UL-2","hash":"`+tried.Effect.Hash+`"`).Refused(http.StatusConflict, "stale", "its preview showed")
	converted := apiclient.As[api.StepAnswer](convert(`"new_number":"UL-1","revision":0,"hash":"` + tried.Effect.Hash + `"`))
	assert.Equal(t, tried.Effect.Lines, converted.Policy.Lines[len(policy.Lines):], "what was shown is what was booked")
	post("/events/1/reverse", `{"note":"No","revision":0}`).Refused(http.StatusConflict, "stale", "has had events since")

	reported := apiclient.As[api.StepAnswer](post("/account", `{"on":%q,"account_cents":20000000}`, today.ISO()))
	due := reported.Policy.NextDue.Lines[0]
	assert.Equal(t, inforce.FromReportedAccount, due.AtRiskFrom)
	assert.EqualValues(t, 1_620_000, due.AtRisk, "nine tenths of the face less the account")

	const correction = `{"kind":"correction","lives":[{"name":"Pat Programme"}],"references":[{"reinsurer":"elm","reference":"E-1"}]}`
	corrected := apiclient.As[api.StepAnswer](anita.Post(path+"/events", correction, "Idempotency-Key", "correct"))
	require.Len(t, corrected.Effect.Lines, 1)
	assert.Equal(t, "E-1", corrected.Effect.Lines[0].Reference)
	repeated := apiclient.As[api.StepAnswer](anita.Post(path+"/events", correction, "Idempotency-Key", "correct"))
	assert.Equal(t, api.StepAnswer{Recorded: true, Policy: corrected.Policy}, repeated)

	post("/events", `{"kind":"correction","number":"UL-3"}`)
	const taken = `{"kind":"correction","number":"UL-1"}`
	apiclient.As[api.StepAnswer](anita.Post(fmt.Sprint("/policies/", other.Policy().Policy.ID, "/events"), taken))
	post("/events/3/reverse", `{"note":"No"}`).Refused(http.StatusConflict, "refused", "another has it now")
	restored := apiclient.As[api.StepAnswer](post("/events/2/reverse", `{"note":"It was right"}`)).Policy
	assert.Equal(t, []string{"Pat Program", "", "UL-3"}, []string{restored.Lives[0].Name, restored.Cessions[0].Reference, *restored.Number})
	assert.Equal(t, 4, *restored.Events[1].ReversedBy)
}
