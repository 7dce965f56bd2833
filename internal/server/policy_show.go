package server

import (
	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/web/templates"
)

func onPolicyOverview(handle func(*request, *inforce.Overview) error) func(*request) error {
	return func(r *request) error {
		policy, err := r.app.PolicyOverview(r.ctx, r.actor, number(r.Param("id")))
		if err != nil {
			return err
		}
		return handle(r, policy)
	}
}

// policyPartLoaders each give a part of the page of a policy that takes events, or nil if they have nothing to show.
var policyPartLoaders = []func(*request, *inforce.Overview) (templ.Component, error){claimOfPolicy, reconsiderationOfPolicy}

func showPolicy(r *request, policy *inforce.Overview) error {
	page := templates.PolicyPage{Overview: policy}
	if policy.Now == nil {
		return r.draw(page.Draw)
	}
	for _, load := range policyPartLoaders {
		part, err := load(r, policy)
		if err != nil {
			return err
		}
		if part != nil {
			page.Parts = append(page.Parts, part)
		}
	}
	return r.draw(page.Draw)
}
