package server

import (
	"errors"
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/claim"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
)

func apiListClaims(r *request) error {
	if r.QueryParam("format") != "" && !r.asksForTables() {
		return field.Refuse("format", "must be csv or xlsx, or be left out")
	}
	open, err := r.app.OpenClaims(r.ctx, r.actor)
	if err != nil {
		return err
	}
	if r.asksForTables() {
		return r.downloadClaims(open)
	}
	return answer(r, http.StatusOK, api.OpenClaimsOf(open))
}

func apiShowClaim(r *request, c *claim.Claim) error {
	return answer(r, http.StatusOK, api.ClaimOf(c, r.page.Settings.Company))
}

func apiRecordClaimStep(r *request) error {
	var in api.NewClaimStep
	if err := decode(r, &in); err != nil {
		return err
	}
	if err := r.app.RecordClaimStep(r.ctx, r.actor, number(r.Param("id")), in.Step(), in.Confirmed); err != nil {
		return inCents(err)
	}
	return onClaim(apiShowClaim)(r)
}

func apiEnterClaimCosts(r *request, policy *inforce.Overview) error {
	var in api.NewClaimCosts
	if err := decode(r, &in); err != nil {
		return err
	}
	return inCents(r.answerPolicyStep(policy, in.Step(), in.StepOptions))
}

// inCents gives a claim's amounts the names that they have in the API.
func inCents(err error) error {
	ps, _ := errors.AsType[field.Problems](err)
	for i, p := range ps {
		switch p.Field {
		case "amount", "interest", "expenses", "paid":
			ps[i].Field += "_cents"
		}
	}
	return err
}
