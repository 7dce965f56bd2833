package server

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAManagerIsAskedForTheFirstMonthUntilItIsChosen(t *testing.T) {
	const path = "/policies/billing-start"
	s := serving(t, testdesk.New(t), false)
	maria := s.as(s.Maria)
	c := s.Offered("Sam Sample").InForce()
	assert.Contains(t, maria.get(path).text, "No policy waits")
	assert.Contains(t, maria.get("/cases/"+string(c.Ref)).text, `href="/policies/1"`)
	s.AsIfIssuedEarlier()
	for _, page := range []string{"/reports", "/policies"} {
		assert.Contains(t, maria.get(page).text, "Choose the first month", page)
	}
	assert.Contains(t, s.as(s.Anita).get("/policies").text, "A manager must choose the first month")

	program := s.program(s.Maria)
	assert.Contains(t, program.Post(path, `{"month":"2026-Q2"}`).Text, "must be a month")
	assert.Contains(t, program.Post(path, `{"month":"2036-04"}`).Text, "must be from March 2025 to March 2027")
	chosen := maria.post(path, maria.get(path).form(t, "month", "2026-04"))
	require.Equal(t, path+"?month=2026-04", chosen.Header.Get("Location"))
	check := maria.get(path + "?month=2026-04")
	assert.Contains(t, check.text, "all that falls due from 1 Apr 2026 on")
	assert.Nil(t, apiclient.As[api.BillingStart](program.Get(path)).Month, "checking chooses nothing")
	require.Equal(t, http.StatusSeeOther, maria.post(path+"?month=2026-04", check.form(t)).StatusCode)

	assert.Contains(t, maria.get(path).text, "billed from April 2026, as Maria chose")
	assert.NotContains(t, maria.get("/reports").text+maria.get("/policies").text, "Choose the first month")
	assert.Equal(t, new("2026-04"), apiclient.As[api.BillingStart](program.Post(path, `{"month":"2026-04"}`)).Month)
	assert.Contains(t, program.Post(path, `{"month":"2026-05"}`).Text, "cannot be changed")
}

func chooseFirstMonthByAPI(t *testing.T, s *site, maria apiclient.Client) {
	const path = "/policies/billing-start"
	s.AsIfIssuedEarlier()
	assert.Positive(t, apiclient.As[api.BillingStart](maria.Get(path)).Waiting)
	month := civil.Of(s.Now()).Month().ISO()
	assert.Equal(t, &month, apiclient.As[api.BillingStart](maria.Post(path, `{"month":"`+month+`"}`)).Month)
}
