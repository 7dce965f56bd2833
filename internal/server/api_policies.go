package server

import (
	"errors"
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/typed"
)

var policyFilters = append([]string{"policy_number", "status", "reinsurer", "concern"}, paged...)

func apiListPolicies(r *request, versions *library.AllVersions) error {
	var ps field.Problems
	cursor, limit := r.cursorAndLimit(&ps)
	filter := inforce.PolicyFilter{
		Number:    typed.Line(r.QueryParam("policy_number")),
		Status:    inforce.Status(r.QueryParam("status")),
		Reinsurer: library.Key(r.QueryParam("reinsurer")),
		Concern:   inforce.Concern(r.QueryParam("concern")),
		ByID:      true, AfterID: cursor.After, Size: limit,
	}
	given := r.QueryParams()
	if given.Has("policy_number") && filter.Number == "" {
		ps.Add("policy_number", "is blank, and would match every policy")
	}
	if given.Has("status") {
		field.OneOf(&ps, "status", filter.Status, inforce.ListedStatuses...)
	}
	if given.Has("concern") {
		field.OneOf(&ps, "concern", filter.Concern, inforce.Concerns...)
	}
	if given.Has("reinsurer") && versions.Reinsurer(filter.Reinsurer) == nil {
		ps.Add("reinsurer", "is not the key of any reinsurer")
	}
	if len(ps) > 0 {
		return ps
	}
	policies, err := r.app.FindPolicies(r.ctx, r.actor, filter)
	if err != nil {
		return err
	}
	after := func(policy inforce.PolicySummary) api.Cursor { return api.Cursor{After: policy.ID} }
	return answer(r, http.StatusOK, api.PageOf(policies, limit, after, api.ListedPolicyOf))
}

func apiShowPolicy(r *request, policy *inforce.Overview) error {
	return answer(r, http.StatusOK, api.PolicyRecordOf(policy))
}

func apiEnterPolicyEvent(r *request, policy *inforce.Overview) error {
	var input api.NewPolicyEvent
	if err := decode(r, &input); err != nil {
		return err
	}
	step, err := input.Read(policy.Record)
	if err != nil {
		return err
	}
	return r.answerPolicyStep(policy, step, input.StepOptions)
}

func apiReversePolicyEvent(r *request, policy *inforce.Overview) error {
	reversed := policy.Events.Find(int(number(r.Param("number"))))
	if reversed == nil {
		return app.ErrNotFound
	}
	var input api.NewReversal
	if err := decode(r, &input); err != nil {
		return err
	}
	reversal := inforce.Event{Kind: inforce.Reversal}
	reversal.Reverses = reversed.Number
	reversal.Note = string(input.Note)
	return r.answerPolicyStep(policy, inforce.Step{Event: reversal}, input.StepOptions)
}

func apiReportAccount(r *request, policy *inforce.Overview) error {
	var input api.NewReportedAccount
	if err := decode(r, &input); err != nil {
		return err
	}
	step, err := input.Read()
	if err != nil {
		return err
	}
	return r.answerPolicyStep(policy, step, input.StepOptions)
}

func (r *request) answerPolicyStep(policy *inforce.Overview, step inforce.Step, options api.StepOptions) (err error) {
	at := app.PolicyRevision{ID: policy.Policy.ID, Seen: app.Latest}
	if options.Revision != nil {
		at.Seen = *options.Revision
		if at.Seen < 0 || at.Seen > len(policy.Events) {
			return field.Refuse("revision", "is %d, but the policy is at %d", at.Seen, len(policy.Events))
		}
	}
	var preview *inforce.StepPreview
	if options.DryRun {
		preview, err = r.app.PreviewPolicyStep(r.ctx, r.actor, at, step)
	} else {
		preview, err = r.app.TakePolicyStep(r.ctx, r.actor, at, step, string(options.Hash))
	}
	if err != nil {
		return inTermsOfPolicyAPI(err)
	}
	effect, err := api.StepEffectOf(preview)
	if err != nil {
		return err
	}
	now, err := r.app.PolicyOverview(r.ctx, r.actor, at.ID)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.StepAnswer{Recorded: !options.DryRun, Effect: effect, Policy: api.PolicyRecordOf(now)})
}

// inTermsOfPolicyAPI has a refusal speak of the policy, and name the fields that the API takes in cents.
func inTermsOfPolicyAPI(err error) error {
	if stale, isStale := errors.AsType[*app.Stale](err); isStale && stale.Remedy == "" {
		stale.Remedy = "The policy has had events since that revision. Get it again, and check it."
	}
	problems, _ := errors.AsType[field.Problems](err)
	for i, problem := range problems {
		if problem.Field == "account" || problem.Field == "cash_value" {
			problems[i].Field += "_cents"
			problems[i].Message += " (in dollars)"
		}
	}
	return err
}
