package api

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/trail"
)

// StepOptions go with any step on a policy.
type StepOptions struct {
	DryRun bool `json:"dry_run"`
	// Revision is the policy's that the caller saw, and Hash is that of a dry run's effect.
	Revision *int `json:"revision"`
	Hash     Line `json:"hash"`
}

// NewPolicyEvent is any event but a reversal, a change of rating, or a claim's costs.
type NewPolicyEvent struct {
	StepOptions
	Kind inforce.Kind `json:"kind"`
	On   civil.Date   `json:"on"`
	Note Lines        `json:"note"`

	Face           money.Dollars `json:"face"`
	Life           *int          `json:"life"`
	CashValueCents *int64        `json:"cash_value_cents"`
	Approvals      []library.Key `json:"approvals"`
	NewNumber      Line          `json:"new_number"`
	Product        library.Key   `json:"product"`

	Number     Line                 `json:"number"`
	Lives      []CorrectedLife      `json:"lives"`
	References []CorrectedReference `json:"references"`
}

// CorrectedLife keeps whatever it leaves out.
type CorrectedLife struct {
	Name  Line        `json:"name"`
	Birth civil.Date  `json:"birth"`
	Sex   library.Sex `json:"sex"`
}

// CorrectedReference is a reinsurer's own for its cession.
type CorrectedReference struct {
	inforce.CessionKey
	Reference *Line `json:"reference"`
}

// Read refuses a detail of another kind of event, and does not guess which of two lives died.
func (n NewPolicyEvent) Read(policy *inforce.Record) (inforce.Step, error) {
	ps := n.misplaced()
	e := inforce.Event{Kind: n.Kind, On: n.On}
	e.Details = inforce.Details{Face: n.Face, CashValueCents: n.CashValueCents, Approvals: n.Approvals}
	e.Private = inforce.Private{Note: string(n.Note), NewNumber: string(n.NewNumber)}
	switch {
	case n.Life != nil:
		e.Life = *n.Life - 1
	case n.Kind == inforce.Death && len(policy.Lives) > 1:
		ps.Add("life", "is required on two lives: 1 or 2")
	case n.Kind == inforce.Conversion && n.NewNumber == "" && !policy.Erased():
		ps.Add("new_number", "is required: give the same number if it does not change")
	}
	step := inforce.Step{Event: e, Product: n.Product}
	if n.Kind == inforce.Correction {
		step.Corrected = n.particulars(&ps)
	}
	return step, ps.Err()
}

func (n NewPolicyEvent) misplaced() field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "kind", n.Kind, inforce.Lapse, inforce.Surrender, inforce.Expiry, inforce.Reduction,
		inforce.Reinstatement, inforce.Conversion, inforce.Death, inforce.Correction)
	only := func(kind inforce.Kind, name string, given bool) {
		if given && n.Kind != kind {
			ps.Add(name, "is only for a %s", kind)
		}
	}
	only(inforce.Reduction, "face", n.Face != 0)
	only(inforce.Death, "life", n.Life != nil)
	only(inforce.Surrender, "cash_value_cents", n.CashValueCents != nil)
	only(inforce.Reinstatement, "approvals", len(n.Approvals) > 0)
	only(inforce.Conversion, "new_number", n.NewNumber != "")
	only(inforce.Conversion, "product", n.Product != "")
	only(inforce.Correction, "number", n.Number != "")
	only(inforce.Correction, "lives", len(n.Lives) > 0)
	only(inforce.Correction, "references", len(n.References) > 0)
	if n.Kind == inforce.Correction && n.On != 0 {
		ps.Add("on", "is not for a correction, which applies from issue")
	}
	return ps
}

func (n NewPolicyEvent) particulars(ps *field.Problems) *inforce.Particulars {
	given := &inforce.Particulars{Number: string(n.Number)}
	for _, life := range n.Lives {
		given.Lives = append(given.Lives, inforce.LifeParticulars{Name: string(life.Name), Birth: life.Birth, Sex: life.Sex})
	}
	for i, corrected := range n.References {
		if corrected.Reference == nil {
			ps.Add(field.At("references", i)+".reference", "is required: an empty one removes it")
		}
		reference := inforce.CessionReference{CessionKey: corrected.CessionKey, Reference: string(orZero(corrected.Reference))}
		given.References = append(given.References, reference)
	}
	return given
}

// NewReversal takes an event back. Its note is the reason.
type NewReversal struct {
	StepOptions
	Note Lines `json:"note"`
}

// NewReportedAccount is a universal life policy's on a date.
type NewReportedAccount struct {
	StepOptions
	On    civil.Date `json:"on"`
	Cents *int64     `json:"account_cents"`
}

// Read does not take a missing amount for an empty account.
func (n NewReportedAccount) Read() (inforce.Step, error) {
	if n.Cents == nil {
		return inforce.Step{}, field.Refuse("account_cents", "is required")
	}
	return inforce.Step{Account: &inforce.Account{On: n.On, Cents: *n.Cents}}, nil
}

// StepAnswer is what a step did, or on a dry run would do, with the policy as it now stands.
type StepAnswer struct {
	Recorded bool `json:"recorded"`
	// Effect is nil for a request that had been seen before.
	Effect *StepEffect  `json:"effect"`
	Policy PolicyRecord `json:"policy"`
}

// StepEffect is what a check page shows.
type StepEffect struct {
	Hash     string          `json:"hash"`
	Changes  []PolicyChange  `json:"changes"`
	Lines    []StatementLine `json:"lines"`
	Warnings []string        `json:"warnings"`
}

// PolicyChange is one value before and after, in words.
type PolicyChange struct {
	Field  string `json:"field"`
	Before string `json:"before"`
	After  string `json:"after"`
}

func policyChangeOf(c trail.Change) PolicyChange {
	return PolicyChange{Field: c.Field, Before: c.Before, After: c.After}
}

// StepEffectOf is nil for no preview.
func StepEffectOf(p *inforce.StepPreview) (*StepEffect, error) {
	if p == nil {
		return nil, nil
	}
	hash, err := p.Hash()
	lines := linesToBookIn(p.Month, p.Lines)
	return &StepEffect{Hash: hash, Changes: each(p.Changes, policyChangeOf), Lines: lines, Warnings: p.Warnings}, err
}
