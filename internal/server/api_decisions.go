package server

import (
	"net/http"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
)

func apiRecommend(r *request, view *desk.CaseView) error {
	return answer(r, http.StatusOK, api.RecommendationOf(view))
}

func unpriced(view *desk.CaseView) error {
	return field.Refuse("", "%s", api.WhyUnpriced(view))
}

func apiWorksheet(r *request, view *desk.CaseView) error {
	if view.Live == nil {
		return unpriced(view)
	}
	return r.deliverWorksheet(view.Ref, view.Live)
}

func apiWhatIf(r *request, view *desk.CaseView) error {
	var input api.Terms
	if err := decode(r, &input); err != nil {
		return err
	}
	if view.Live == nil {
		return unpriced(view)
	}
	terms, err := input.On(view)
	if err != nil {
		return err
	}
	record, err := view.Live.Review(terms, r.page.Settings)
	if err != nil {
		return err
	}
	return answer(r, http.StatusOK, api.TrialOf(view, record))
}

func apiListDecisions(r *request, c *desk.Case) error {
	return answer(r, http.StatusOK, api.List(c.Decisions, func(d *desk.Decision) api.Decision { return api.DecisionOf(c, d) }))
}

func apiDecide(r *request, in api.NewDecision) error {
	choice := desk.Choice{Worksheet: in.Worksheet, Reason: string(in.Reason), AcceptedLimits: in.Breaches, ConfirmsClass: in.ConfirmsClass}
	if in.Worksheet == "" {
		return field.Refuse("worksheet", "is required: the hash that the recommendation gave")
	}
	if in.Terms != nil {
		view, err := r.app.CaseView(r.ctx, r.actor, r.ref())
		if err != nil {
			return err
		}
		choice.Terms, err = in.Terms.On(view)
		if err != nil {
			return err
		}
	}
	return r.app.Decide(r.ctx, r.actor, r.at(in.Seen), choice)
}

func apiShowDecision(r *request, c *desk.Case) error {
	d, err := numbered(r, c.Decisions)
	if err != nil {
		return err
	}
	on, err := r.app.Decided(r.ctx, r.actor, c.Ref, d.Number)
	if err != nil {
		return err
	}
	decision := api.DecisionOf(c, d)
	decision.Record = api.RecordOf(on)
	return answer(r, http.StatusOK, decision)
}

// onNumbered gives a command on the decision in the address. One that has been overtaken is for the command to refuse.
func (r *request) onNumbered(command func(*desk.Case, *desk.Decision) error) error {
	c, err := r.app.Case(r.ctx, r.actor, r.ref())
	if err != nil {
		return err
	}
	d, err := numbered(r, c.Decisions)
	if err != nil {
		return err
	}
	return command(c, d)
}

func apiResolve(approve bool) func(*request, api.Reason) error {
	return func(r *request, in api.Reason) error {
		return r.onNumbered(func(_ *desk.Case, d *desk.Decision) error {
			return r.app.ResolveOverride(r.ctx, r.actor, r.latest(), d.Number, approve, string(in.Reason))
		})
	}
}

func apiRecordConsent(r *request, in api.NewConsent) error {
	return r.onNumbered(func(_ *desk.Case, d *desk.Decision) error {
		return r.app.RecordConsent(r.ctx, r.actor, r.latest(), d.Number, r.reinsurer(), in.On, string(in.Note))
	})
}

func apiAccept(r *request, in api.Acceptance) error {
	return r.onNumbered(func(_ *desk.Case, d *desk.Decision) error {
		return r.app.Accept(r.ctx, r.actor, r.latest(), d.Number, in.AcceptedOn)
	})
}

func apiPutInForce(r *request, in api.Policy) error {
	return r.onNumbered(func(c *desk.Case, d *desk.Decision) error {
		policy, err := in.On(c, d)
		if err != nil {
			return err
		}
		return r.app.PutInForce(r.ctx, r.actor, r.at(in.Seen), d.Number, policy)
	})
}
