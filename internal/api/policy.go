package api

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// PolicyHead is what a policy has both in a list and on its own. An erased one has no number.
type PolicyHead struct {
	ID       int64          `json:"id"`
	Number   *string        `json:"policy_number"`
	Status   inforce.Status `json:"status"`
	IssuedOn *civil.Date    `json:"issued_on"`
	EndedOn  *civil.Date    `json:"ended_on"`
	Face     money.Dollars  `json:"face"`
	Kept     money.Dollars  `json:"kept"`
	HasTerms bool           `json:"has_terms"`
	Erased   bool           `json:"erased"`
}

func policyHeadOf(p *inforce.Policy, hasTerms, erased bool) PolicyHead {
	head := PolicyHead{
		ID: p.ID, Status: p.Status(), IssuedOn: orNull(p.IssuedOn), EndedOn: orNull(p.EndedOn),
		Face: p.Face, Kept: p.Retained, HasTerms: hasTerms, Erased: erased,
	}
	if !erased {
		head.Number = orNull(p.Number)
	}
	return head
}

// ListedPolicy is a policy in a list.
type ListedPolicy struct {
	PolicyHead
	Names    []string `json:"names"`
	Unpriced bool     `json:"unpriced"`
}

// ListedPolicyOf gives one.
func ListedPolicyOf(s inforce.PolicySummary) ListedPolicy {
	return ListedPolicy{PolicyHead: policyHeadOf(&s.Policy, s.HasTerms, s.Erased), Names: s.Names, Unpriced: s.Unpriced}
}

// PolicyRecord is one after issue, as it stands today.
type PolicyRecord struct {
	PolicyHead
	// Revision counts its events.
	Revision    int               `json:"revision"`
	Case        *string           `json:"case"`
	Lives       []InsuredLife     `json:"lives"`
	PolicyDate  *civil.Date       `json:"policy_date"`
	IssueRating *pricing.Rating   `json:"issue_rating"`
	EndedBy     *inforce.Kind     `json:"ended_by"`
	Waiting     bool              `json:"awaits_first_month"`
	BillFrom    *civil.Date       `json:"bill_from"`
	Cessions    []PolicyCession   `json:"cessions"`
	Events      []PolicyEvent     `json:"events"`
	Accounts    []ReportedAccount `json:"accounts"`
	Lines       []StatementLine   `json:"lines"`
	NextDue     *NextDue          `json:"next_due"`
}

// InsuredLife has no date of birth once it is erased.
type InsuredLife struct {
	ID    int64       `json:"id"`
	Name  string      `json:"name"`
	Birth *civil.Date `json:"birth"`
	Sex   library.Sex `json:"sex"`
}

// PolicyCession is one as events have left it. One that has ended keeps its last amounts.
type PolicyCession struct {
	Reinsurer library.Key    `json:"reinsurer"`
	Name      string         `json:"name"`
	Automatic bool           `json:"automatic"`
	Reference string         `json:"reference"`
	Rating    pricing.Rating `json:"rating"`
	Ceded     money.Dollars  `json:"ceded"`
	AtRisk    money.Dollars  `json:"at_risk"`
	Until     *civil.Date    `json:"until"`
}

// ReportedAccount is a universal life policy's on a date.
type ReportedAccount struct {
	On    civil.Date `json:"on"`
	Cents int64      `json:"account_cents"`
}

// NextDue is the next anniversary that the desk bills.
type NextDue struct {
	On      civil.Date      `json:"on"`
	Expires bool            `json:"expires"`
	Lines   []StatementLine `json:"lines"`
}

// PolicyRecordOf gives one whole.
func PolicyRecordOf(o *inforce.Overview) PolicyRecord {
	policy := PolicyRecord{
		PolicyHead: policyHeadOf(&o.Policy, o.Terms != nil, o.Erased()),
		Revision:   len(o.Events),
		Case:       orNull(o.Case),
		Events:     each(o.Events, func(e inforce.Event) PolicyEvent { return policyEventOf(o.Record, e) }),
		Accounts:   each(o.Accounts, func(a inforce.Account) ReportedAccount { return ReportedAccount(a) }),
		Lines:      each(o.Lines, StatementLineOf),
	}
	policy.Status = o.Status()
	for _, life := range o.Lives {
		policy.Lives = append(policy.Lives, InsuredLife{ID: life.ID, Name: life.Name, Birth: orNull(life.Birth), Sex: life.Sex})
	}
	if o.Terms != nil {
		policy.PolicyDate = &o.Terms.PolicyDate
		policy.Waiting = o.Terms.Takeover.Waiting
		policy.BillFrom = orNull(o.Terms.Takeover.BillFrom)
	}
	if o.Now == nil {
		return policy
	}
	policy.IssueRating = &o.Now.IssueRating
	if ending := o.Now.Ending; ending != nil {
		policy.EndedBy = &ending.Kind
		policy.EndedOn = &ending.On
	}
	for _, c := range o.Now.Cessions {
		policy.Cessions = append(policy.Cessions, PolicyCession{
			Reinsurer: c.Reinsurer, Name: o.NameOf(c.Reinsurer), Automatic: c.Automatic, Reference: o.Identity(c.CessionKey).Reference,
			Rating: c.Rating, Ceded: c.Ceded, AtRisk: c.AtRisk(), Until: orNull(c.Until),
		})
	}
	if next := o.Next; next != nil {
		policy.NextDue = &NextDue{On: next.On, Expires: next.Expires, Lines: linesToBookIn(next.On.Month(), next.Lines)}
	}
	return policy
}

func linesToBookIn(month civil.Month, lines []inforce.Line) []StatementLine {
	return each(lines, func(line inforce.Line) StatementLine {
		line.Month = month
		return StatementLineOf(line)
	})
}

// PolicyEvent is something that happened after issue. It has only the details of its kind.
type PolicyEvent struct {
	Number     int          `json:"number"`
	Kind       inforce.Kind `json:"kind"`
	On         civil.Date   `json:"on"`
	By         *Person      `json:"by"`
	EnteredAt  time.Time    `json:"entered_at"`
	Note       string       `json:"note"`
	ReversedBy *int         `json:"reversed_by"`

	Reverses       int              `json:"reverses,omitzero"`
	Extract        int64            `json:"extract,omitzero"`
	Face           money.Dollars    `json:"face,omitzero"`
	Life           int              `json:"life,omitzero"` // counted from 1
	CashValueCents *int64           `json:"cash_value_cents,omitzero"`
	Approvals      []library.Key    `json:"approvals,omitempty"`
	Product        library.Key      `json:"product,omitzero"`
	NewNumber      string           `json:"new_number,omitzero"`
	FormerNumber   string           `json:"former_number,omitzero"`
	IssueRating    *pricing.Rating  `json:"issue_rating,omitzero"`
	Ratings        []ReratedCession `json:"ratings,omitempty"`
	InterestCents  int64            `json:"interest_cents,omitzero"`
	ExpensesCents  int64            `json:"expenses_cents,omitzero"`
	Corrected      []PolicyChange   `json:"corrected,omitempty"`
}

// ReratedCession is one reinsurer's new rating.
type ReratedCession struct {
	inforce.CessionKey
	Rating pricing.Rating `json:"rating"`
}

func policyEventOf(r *inforce.Record, e inforce.Event) PolicyEvent {
	event := PolicyEvent{
		Number: e.Number, Kind: e.Kind, On: e.On, By: orNull(personOf(e.By)), EnteredAt: e.EnteredAt.UTC(), Note: e.Note,
		Reverses: e.Reverses, Extract: e.Extract, Face: e.Face, CashValueCents: e.CashValueCents, Approvals: e.Approvals,
		NewNumber: e.NewNumber, FormerNumber: e.FormerNumber, IssueRating: e.IssueRating,
		InterestCents: e.InterestCents, ExpensesCents: e.ExpensesCents,
	}
	if reversal := r.Events.ReversalOf(e.Number); reversal != nil {
		event.ReversedBy = &reversal.Number
	}
	if e.Kind == inforce.Death {
		event.Life = e.Life + 1
	}
	if e.Converted != nil {
		event.Product = e.Converted.Risk.Product
	}
	for _, rating := range e.Ratings {
		event.Ratings = append(event.Ratings, ReratedCession{CessionKey: rating.CessionKey, Rating: rating.Rating})
	}
	if e.Before != nil && e.After != nil {
		event.Corrected = each(r.ChangesBetween(*e.Before, *e.After), policyChangeOf)
	}
	return event
}
