package demo

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/claim"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/reconsider"
)

type policyStory struct {
	daysAgo int
	do      func()
}

// policyStories gives the older policies every kind of event. The third policy needs none, since its term runs out.
func (s *seeder) policyStories() []policyStory {
	event := func(place int, kind inforce.Kind, details inforce.Details) func() {
		return func() { s.takeStep(place, inforce.Step{Event: inforce.Event{Kind: kind, Details: details}}) }
	}
	step := func(place int, step inforce.Step) func() { return func() { s.takeStep(place, step) } }
	noted := func(kind inforce.Kind, details inforce.Details, note string) inforce.Event {
		return inforce.Event{Kind: kind, Details: details, Private: inforce.Private{Note: note}}
	}
	var none inforce.Details
	conversion := inforce.Event{Kind: inforce.Conversion, Private: inforce.Private{NewNumber: olderNumber(6) + "-C"}}
	correction := noted(inforce.Correction, none, "The name was misspelled in the old system.")
	renamed := &inforce.Particulars{Lives: []inforce.LifeParticulars{{Name: "Zackary Oldsample"}}}
	return []policyStory{
		{300, event(1, inforce.Lapse, none)},
		{240, event(2, inforce.Surrender, none)},
		{270, event(4, inforce.Reduction, inforce.Details{Face: 2_000_000})},
		{210, event(5, inforce.Lapse, none)},
		{170, event(5, inforce.Reinstatement, inforce.Details{Approvals: []library.Key{"rowan"}})},
		{140, step(6, inforce.Step{Event: conversion, Product: wholeLife})},
		{120, func() { s.reconsider(7, "T3", 175, 0) }},
		{335, func() { s.reconsider(8, "No change", 200, 330) }},
		{200, event(9, inforce.Death, none)},
		{195, func() { s.claimSteps(9, claim.NoticeSent, claim.ProofsSent) }},
		{180, event(9, inforce.ClaimCosts, inforce.Details{InterestCents: 412_000, ExpensesCents: 35_000})},
		{160, func() { s.claimSteps(9, claim.Recovered) }},
		{16, event(10, inforce.Death, none)},
		{9, func() { s.claimSteps(10, claim.NoticeSent) }},
		{100, event(11, inforce.Death, none)},
		{75, step(12, inforce.Step{Event: correction, Corrected: renamed})},
		{90, event(13, inforce.Lapse, none)},
		{50, step(13, inforce.Step{Event: noted(inforce.Reversal, inforce.Details{Reverses: 1}, "Its premium had been misapplied.")})},
		{150, func() {
			s.takeStep(14, inforce.Step{Account: &inforce.Account{On: s.today().AddDays(-3), Cents: 21_450_000}})
		}},
		{28, s.bookExtract},
	}
}

// onOlder works on one of the older policies, unless something has failed.
func (s *seeder) onOlder(place int, work func(id int64) error) {
	if s.err != nil {
		return
	}
	if err := work(s.imported[olderNumber(place)]); err != nil {
		s.check(fmt.Errorf("sample policy %d: %w", place, err))
	}
}

// takeStep enters an event a few days after it happened.
func (s *seeder) takeStep(place int, step inforce.Step) {
	step.Event.On = s.today().AddDays(-4)
	s.onOlder(place, func(id int64) error {
		_, err := s.app.TakePolicyStep(s.ctx, s.analyst, app.PolicyRevision{ID: id, Seen: app.Latest}, step, "")
		return err
	})
}

func (s *seeder) claimSteps(place int, kinds ...claim.StepKind) {
	for _, kind := range kinds {
		s.onOlder(place, func(id int64) error {
			c, err := s.app.Claim(s.ctx, s.analyst, id)
			if err != nil {
				return err
			}
			step := claim.Step{Kind: kind, Reinsurer: library.Key(olderPolicies[place-1].reinsurer), On: s.today()}
			if kind.HasAmount() {
				step.Cents = c.Share(step.Reinsurer).BalanceCents()
			}
			return s.app.RecordClaimStep(s.ctx, s.analyst, id, step, true)
		})
	}
}

// reconsider gives the customer a percent on the reinsurer's reply, and may set a diary date some days ahead.
func (s *seeder) reconsider(place int, reply string, percent float64, againInDays int) {
	by := s.underwriters[0]
	cession := inforce.CessionKey{Reinsurer: library.Key(olderPolicies[place-1].reinsurer)}
	rating := pricing.Rating{Percent: percent}
	choice := reconsider.Choice{
		Proposal: reconsider.Proposal{Effective: s.today(), Assumed: rating},
		Rating:   &rating,
		Reason:   "It follows the reinsurer's view of the new evidence.",
	}
	if againInDays > 0 {
		choice.NextOn = s.today().AddDays(againInDays)
	}
	const grounds = "The insured has sent a new report from the attending physician."
	s.onOlder(place, func(id int64) error {
		return s.app.OpenReconsideration(s.ctx, by, id, reconsider.InsuredAsked, grounds)
	})
	s.onOlder(place, func(id int64) error { return s.app.RecordReconsideredReply(s.ctx, by, id, cession, reply) })
	s.onOlder(place, func(id int64) error { return s.app.DecideReconsideration(s.ctx, by, id, choice) })
}
