package api

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/claim"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

// Claim is where a policy's stands.
type Claim struct {
	PolicyID int64 `json:"policy_id"`
	// DiedOn is nil if the policy has no claim, or if the death was reversed.
	DiedOn         *civil.Date  `json:"died_on"`
	Cautions       []string     `json:"cautions"`
	ToRecoverCents int64        `json:"to_recover_cents"`
	OwedBackCents  int64        `json:"owed_back_cents"`
	Shares         []ClaimShare `json:"shares"`
	Steps          []ClaimStep  `json:"steps"`
}

// ClaimShare is one reinsurer's part in a claim.
type ClaimShare struct {
	PolicyID        int64        `json:"policy_id"`
	DiedOn          *civil.Date  `json:"died_on"`
	Reinsurer       library.Key  `json:"reinsurer"`
	Status          claim.Status `json:"status"`
	Problem         *string      `json:"problem"`
	BenefitCents    *int64       `json:"benefit_cents"`
	InterestCents   *int64       `json:"interest_cents"`
	ExpensesCents   *int64       `json:"expenses_cents"`
	RefundCents     *int64       `json:"refund_cents"`
	BalanceCents    *int64       `json:"balance_cents"`
	ReceivedCents   int64        `json:"received_cents"`
	WrittenOffCents int64        `json:"written_off_cents"`
	Duty            *claim.Duty  `json:"duty"`
	ConsultedOn     *civil.Date  `json:"consulted_on"`
	NoticeSentOn    *civil.Date  `json:"notice_sent_on"`
	ProofsSentOn    *civil.Date  `json:"proofs_sent_on"`
	// These two are left out of lists.
	Exclusions []string `json:"exclusions,omitempty"`
	Notice     string   `json:"notice,omitzero"`
}

// ClaimStep is one thing done about a claim.
type ClaimStep struct {
	Number      int            `json:"number"`
	Kind        claim.StepKind `json:"kind"`
	Reinsurer   library.Key    `json:"reinsurer"`
	On          civil.Date     `json:"on"`
	AmountCents int64          `json:"amount_cents"`
	Reverses    *int           `json:"reverses"`
	Note        string         `json:"note"`
	By          Person         `json:"by"`
	EnteredAt   time.Time      `json:"entered_at"`
}

// ClaimOf has each reinsurer's notice, from a company.
func ClaimOf(c *claim.Claim, company string) Claim {
	out := Claim{PolicyID: c.Record.Policy.ID, DiedOn: diedOn(c), Cautions: c.Cautions(), Steps: each(c.Steps, claimStepOf)}
	out.ToRecoverCents, out.OwedBackCents = c.Totals()
	for _, s := range c.Shares {
		share := ClaimShareOf(claim.Open{Share: s, Claim: c})
		share.Exclusions = s.Exclusions
		share.Notice = c.Notice(s, company)
		out.Shares = append(out.Shares, share)
	}
	return out
}

func diedOn(c *claim.Claim) *civil.Date {
	if c.Death == nil {
		return nil
	}
	return &c.Death.On
}

// ClaimShareOf gives no amounts owed for a share that cannot be priced, so that none is taken for zero.
func ClaimShareOf(s claim.Open) ClaimShare {
	out := ClaimShare{
		PolicyID: s.Claim.Record.Policy.ID, DiedOn: diedOn(s.Claim), Reinsurer: s.Reinsurer.Key, Status: s.Status(),
		Problem: orNull(s.Problem), ReceivedCents: s.ReceivedCents, WrittenOffCents: s.WrittenOffCents, Duty: orNull(s.Contest.Duty),
		ConsultedOn: orNull(s.ConsultedOn), NoticeSentOn: orNull(s.NoticeOn), ProofsSentOn: orNull(s.ProofsOn),
	}
	if s.Problem == "" {
		out.BenefitCents = &s.Owed.BenefitCents
		out.InterestCents = &s.Owed.InterestCents
		out.ExpensesCents = &s.Owed.ExpensesCents
		out.RefundCents = &s.Owed.RefundCents
		out.BalanceCents = new(s.BalanceCents())
	}
	return out
}

// OpenClaimsOf is one page, since only what is unsettled is listed.
func OpenClaimsOf(open []claim.Open) Page[ClaimShare] {
	return Page[ClaimShare]{Items: each(open, ClaimShareOf)}
}

func claimStepOf(s claim.Step) ClaimStep {
	return ClaimStep{
		Number: s.Number, Kind: s.Kind, Reinsurer: s.Reinsurer, On: s.On, AmountCents: s.Cents, Reverses: orNull(s.Reverses),
		Note: s.Note, By: personOf(s.By), EnteredAt: s.EnteredAt.UTC(),
	}
}

// NewClaimStep records something done about a claim, or reverses that.
type NewClaimStep struct {
	Kind        claim.StepKind `json:"kind"`
	Reinsurer   library.Key    `json:"reinsurer"`
	On          civil.Date     `json:"on"`
	AmountCents int64          `json:"amount_cents"`
	Reverses    int            `json:"reverses"`
	Note        Lines          `json:"note"`
	Confirmed   bool           `json:"confirmed"`
}

// Step is the step as it was given.
func (n NewClaimStep) Step() claim.Step {
	return claim.Step{Kind: n.Kind, Reinsurer: n.Reinsurer, On: n.On, Cents: n.AmountCents, Reverses: n.Reverses, Note: string(n.Note)}
}

// NewClaimCosts is the interest and expenses that were paid on a claim.
type NewClaimCosts struct {
	StepOptions
	On            civil.Date `json:"on"`
	InterestCents int64      `json:"interest_cents"`
	ExpensesCents int64      `json:"expenses_cents"`
	PaidCents     int64      `json:"paid_cents"`
	Note          Lines      `json:"note"`
}

// Step is the event that they are entered as.
func (n NewClaimCosts) Step() inforce.Step {
	e := inforce.Event{Kind: inforce.ClaimCosts, On: n.On, Private: inforce.Private{Note: string(n.Note)}}
	e.Details = inforce.Details{InterestCents: n.InterestCents, ExpensesCents: n.ExpensesCents, PaidCents: n.PaidCents}
	return inforce.Step{Event: e}
}
