package app

import (
	"context"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/claim"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

const kindClaimStep trail.Kind = "policy.claim_step"

// Claim works out a policy's. Its Exists is false for a policy that has had none.
func (a *App) Claim(ctx context.Context, actor Actor, policyID int64) (*claim.Claim, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) (*claim.Claim, error) {
		r, err := w.PolicyRecord(policyID)
		if err != nil {
			return nil, err
		}
		c, err := w.claimOn(r)
		if err != nil || c.Death == nil {
			return c, err
		}
		c.UnrecordedDeaths, err = w.UnrecordedDeaths(r)
		if err != nil {
			return nil, fmt.Errorf("looking for the life's other policies: %w", err)
		}
		return c, w.addExclusions(c)
	})
}

func (w *work) claimOn(r *inforce.Record) (*claim.Claim, error) {
	if r.Terms == nil {
		return &claim.Claim{Record: r}, nil
	}
	claims, err := w.claimsOn([]*inforce.Record{r})
	if err != nil {
		return nil, err
	}
	return claims[0], nil
}

func (w *work) claimsOn(records []*inforce.Record) ([]*claim.Claim, error) {
	steps, err := w.ClaimSteps(idsOfRecords(records)...)
	if err != nil {
		return nil, fmt.Errorf("loading the steps of claims: %w", err)
	}
	claims := make([]*claim.Claim, len(records))
	for i, r := range records {
		claims[i], err = claim.Of(r, steps[r.Policy.ID], w.Today())
		if err != nil {
			return nil, fmt.Errorf("working out the claim on policy record %d: %w", r.Policy.ID, err)
		}
	}
	return claims, nil
}

func idsOfRecords(records []*inforce.Record) []int64 {
	ids := make([]int64, len(records))
	for i, r := range records {
		ids[i] = r.Policy.ID
	}
	return ids
}

// addExclusions shows these to those who cannot open the case too, since a claim must not be paid without them.
func (w *work) addExclusions(c *claim.Claim) error {
	issuedOn, decision, err := w.decisionOfPolicy(c.Record)
	if err != nil || decision == nil {
		return err
	}
	for _, cession := range decision.Cessions {
		share := c.Share(cession.Reinsurer)
		if reply := issuedOn.ReplyOf(cession.OfferRef); reply != nil && share != nil {
			share.Exclusions = reply.Exclusions
		}
	}
	return nil
}

// decisionOfPolicy gives nil for a policy that was imported.
func (w *work) decisionOfPolicy(r *inforce.Record) (*desk.Case, *desk.Decision, error) {
	if r.Case == "" || r.Terms.Decision == 0 {
		return nil, nil, nil
	}
	c, err := w.Case(desk.Ref(r.Case))
	if err != nil {
		return nil, nil, err
	}
	return c, c.Decisions[r.Terms.Decision-1], nil
}

// OpenClaims lists what is still to be recovered or paid back.
func (a *App) OpenClaims(ctx context.Context, actor Actor) ([]claim.Open, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) ([]claim.Open, error) {
		ids, err := w.PoliciesWithOpenClaims()
		if err != nil {
			return nil, fmt.Errorf("finding the open claims: %w", err)
		}
		records, err := w.PolicyRecords(ids)
		if err != nil {
			return nil, err
		}
		claims, err := w.claimsOn(records)
		return claim.Outstanding(claims, w.Today()), err
	})
}

// RecordClaimStep records something done about a claim, or takes that back. A step that is questioned needs to be confirmed.
func (a *App) RecordClaimStep(ctx context.Context, actor Actor, policyID int64, step claim.Step, confirmed bool) error {
	return a.changePolicy(ctx, actor, access.AdministerPolicies, PolicyRevision{ID: policyID, Seen: Latest}, func(p *policyWork) error {
		c, err := p.claimOn(p.r)
		if err != nil {
			return err
		}
		next, err := c.Next(step, confirmed, p.Today())
		if err != nil {
			return err
		}
		next.By = p.By
		next.EnteredAt = p.At
		summary := "Recorded the " + next.Words()
		if reversed := c.Steps.Find(next.Reverses); reversed != nil {
			summary = "Reversed the " + reversed.Words()
		}
		entry := p.logOnPolicy(kindClaimStep, summary+" in the claim with "+c.Share(next.Reinsurer).Reinsurer.Name)
		entry.Reinsurer = string(next.Reinsurer)
		return p.AddClaimStep(policyID, next)
	})
}

// NoteLetterDownload puts in the trail that someone took a letter to a reinsurer about a policy.
func (a *App) NoteLetterDownload(ctx context.Context, actor Actor, what string, policyID int64, reinsurer library.Key) error {
	return a.change(ctx, actor, access.ReadPolicies, func(w *work) error {
		entry := w.log(kindDownload, "Downloaded %s, on policy record %d", what, policyID)
		entry.Item = policyItem(policyID)
		entry.Reinsurer = string(reinsurer)
		return nil
	})
}
