package desk

import (
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// KindDecided is the trail entry that holds a Record.
const KindDecided trail.Kind = "case.decided"

// Decision is how a case is to be issued and reinsured. One that has ended stays on record.
type Decision struct {
	Number            int
	IssueRating       pricing.Rating
	ReducedCommission bool
	Retained          money.Dollars
	Cessions          []Cession
	ProfitCents       int64
	Worksheet         string // its hash
	Override          bool
	Reason            string
	DecidedBy         access.Person
	DecidedAt         time.Time
	ApprovedBy        access.Person
	ApprovedAt        *time.Time
	AcceptedOn        civil.Date
	PlaceBy           civil.Date
	// KeptInFull says that the decision took effect with no reinsurer.
	KeptInFull bool
	// KeptSince is set on a correction that keeps no more than its policy did. It is when that amount was first decided on.
	KeptSince *time.Time
	EndedAt   *time.Time
	EndCause  string
	// Rejected says that it was an override, and was turned down.
	Rejected bool
	Flags    []Flag
	Reviews  []Review
}

// Cession is the face given to one reinsurer, on one version of its offer.
type Cession struct {
	OfferRef
	Ceded money.Dollars
}

// DecisionRecord is all that a decision's trail entry keeps, so that it can be checked years later.
type DecisionRecord struct {
	Number    int                  `json:"number"`
	Worksheet string               `json:"worksheet"`
	Origin    library.Origin       `json:"origin"`
	Offers    []OfferRef           `json:"offers"`
	Result    *placement.Result    `json:"result"`
	Choice    *placement.Placement `json:"choice"`
	Override  bool                 `json:"override,omitzero"`
	// Cost is the profit given up against the recommendation, in dollars. There is none without a recommendation.
	Cost *float64 `json:"cost,omitzero"`
	// Breaches words each limit that the choice breaks, and BreachCodes names it. A record of v1.0.0 has no codes.
	Breaches      []string              `json:"breaches,omitempty"`
	BreachCodes   []placement.LimitCode `json:"breach_codes,omitempty"`
	NeedsApproval bool                  `json:"needs_approval,omitzero"`
}

// Uses says whether a decision, which may be nil, cedes to a reinsurer.
func (d *Decision) Uses(reinsurer library.Key) bool {
	return d != nil && cedesTo(d.Cessions, reinsurer)
}

func cedesTo(cessions []Cession, reinsurer library.Key) bool {
	return slices.ContainsFunc(cessions, func(c Cession) bool { return c.Reinsurer == reinsurer })
}

// DescribePlacement says a placement in plain words.
func DescribePlacement(p *placement.Placement) string {
	text := "Issue at " + p.IssueRating.String()
	if p.ReducedCommission {
		text += " on reduced commission"
	}
	if len(p.Cessions) == 0 {
		return text + ". Keep all " + p.Retained.String() + "."
	}
	var parts []string
	for _, cession := range p.Cessions {
		parts = append(parts, fmt.Sprintf("%s to %s", cession.Ceded, cession.Reinsurer))
	}
	kept := p.Retained.String()
	if p.Retained == 0 {
		kept = "nothing"
	}
	ceded := prose.Join(parts)
	if len(parts) > 1 {
		ceded += ","
	}
	return text + ". Cede " + ceded + " and keep " + kept + "."
}

func refuse(format string, args ...any) error { return field.Refuse("", format, args...) }

// Choice is what an underwriter decides.
type Choice struct {
	// Worksheet is the hash of the one that was reviewed.
	Worksheet string
	// Terms is nil to take the recommendation.
	Terms  *placement.Terms
	Reason string
	// Breaches is the limits that the underwriter saw broken, and accepts. The API's first release had no codes, and named
	// each by its sentence, so that is taken too.
	Breaches []placement.LimitCode
}

// Review works out what a choice would put on record.
func (p *Pricing) Review(terms *placement.Terms, settings company.Settings) (*DecisionRecord, error) {
	if p == nil || terms == nil && p.Result.Recommendation == nil {
		return nil, refuse("There is no placement to recommend. Wait for more offers, or choose terms as an override.")
	}
	best := p.Result.Recommendation
	record := &DecisionRecord{Worksheet: p.Hash(), Origin: p.Origin, Offers: p.Offers, Result: p.Result, Choice: best}
	if terms == nil {
		return record, nil
	}
	tried, err := placement.Try(p.Worksheet, *terms)
	if err != nil || tried.Placement.Same(best) {
		return record, err
	}
	record.Choice = tried.Placement
	record.Override = true
	record.NeedsApproval = settings.OverrideApproval
	for _, limit := range tried.BrokenLimits {
		record.Breaches = append(record.Breaches, limit.Text)
		record.BreachCodes = append(record.BreachCodes, limit.Code)
	}
	if best != nil {
		record.Cost = new(money.ToCent(best.PVProfit - tried.Placement.PVProfit))
	}
	return record, nil
}

// again answers a choice on a case that is already decided. Only the very same one, from the same person, is no fault.
func (d *Decision) again(act Act, choice Choice) error {
	switch {
	case d.DecidedBy.ID != act.By.ID || d.Worksheet != choice.Worksheet:
		return refuse("%s has already decided this case. Reopen it to decide again.", d.DecidedBy.Name)
	case d.Reason != choice.Reason || !d.hasTerms(choice.Terms):
		return ErrStale
	}
	return nil
}

// hasTerms takes nil for the recommendation.
func (d *Decision) hasTerms(terms *placement.Terms) bool {
	if terms == nil {
		return !d.Override
	}
	var names []string
	for _, cession := range d.Cessions {
		names = append(names, cession.Name)
	}
	sameAmount := len(names) == 0 || d.Retained == terms.Retained
	sameIssue := d.IssueRating.Equal(terms.IssueRating) && d.ReducedCommission == terms.ReducedCommission
	return sameIssue && sameAmount && sameItems(names, terms.Reinsurers)
}

// Decide records a choice made on the case as it is priced now.
func (c *Case) Decide(act Act, p *Pricing, choice Choice) error {
	if d := c.Decision(); d != nil {
		return d.again(act, choice)
	}
	if err := c.require("decide it", Draft, Shopped); err != nil {
		return err
	}
	if p != nil && p.Hash() != choice.Worksheet {
		return ErrStale
	}
	record, err := p.Review(choice.Terms, act.Settings)
	if err != nil {
		return err
	}
	var ps field.Problems
	if ps.Text("reason", choice.Reason, MaxText); record.Override && choice.Reason == "" {
		ps.Add("reason", "is required for an override")
	}
	for i, code := range record.BreachCodes {
		sentence := record.Breaches[i]
		if !slices.Contains(choice.Breaches, code) && !slices.Contains(choice.Breaches, placement.LimitCode(sentence)) {
			ps.Add("breaches", "accept this to go ahead: %s", sentence)
		}
	}
	if len(ps) > 0 {
		return ps
	}

	record.Number = len(c.Decisions) + 1
	chosen := record.Choice
	d := &Decision{
		Number: record.Number, IssueRating: chosen.IssueRating, ReducedCommission: chosen.ReducedCommission, Retained: chosen.Retained,
		ProfitCents: money.Cents(chosen.PVProfit), Worksheet: record.Worksheet, Override: record.Override, Reason: choice.Reason, DecidedBy: act.By, DecidedAt: act.At,
		Flags: c.flag(act, record),
	}
	for _, cession := range chosen.Cessions {
		offer := p.Offers[slices.IndexFunc(p.Offers, func(o OfferRef) bool { return o.Name == cession.Reinsurer })]
		d.Cessions = append(d.Cessions, Cession{OfferRef: offer, Ceded: cession.Ceded})
	}
	c.Decisions = append(c.Decisions, d)

	how := "Decided as recommended"
	if record.NeedsApproval {
		how = "Proposed an override"
	} else if record.Override {
		how = "Decided by override, with second approval switched off"
	}
	entry := c.log(KindDecided, "%s: %s", how, DescribePlacement(chosen))
	entry.Private = private("Reason", choice.Reason)
	if len(d.Cessions) > 0 {
		entry.Reinsurer = string(d.Cessions[0].Reinsurer)
	}
	if entry.Record, err = strictjson.Encode(record); err != nil {
		return err
	}
	if record.NeedsApproval {
		c.move(entry, AwaitingApproval)
	} else {
		c.stand(act, entry)
	}
	return nil
}

// stand lets the decision take effect. With no reinsurer there is nothing to accept.
func (c *Case) stand(act Act, entry *trail.Entry) {
	if len(c.Decision().Cessions) > 0 {
		c.move(entry, Decided)
		return
	}
	c.Decision().KeptInFull = true
	c.move(entry, KeptInFull)
	c.closeOut(act, nil)
}

// The entries that settle an override.
const (
	KindApproved trail.Kind = "decision.approved"
	KindRejected trail.Kind = "decision.rejected"
)

// ResolveOverride approves an override, or rejects it with a reason. Number is the decision that the judge saw.
func (c *Case) ResolveOverride(act Act, number int, approve bool, reason string, excess *Excess) error {
	d := c.Decision()
	var ps field.Problems
	switch ps.Text("reason", reason, MaxText); {
	case d == nil || d.Number != number || c.State != AwaitingApproval:
		return ErrStale
	case d.DecidedBy.ID == act.By.ID:
		return refuse("You proposed this override, so someone else must approve it.")
	case len(ps) > 0:
		return ps
	case approve && requireRoom(excess) != nil:
		return requireRoom(excess)
	case approve:
		d.ApprovedBy, d.ApprovedAt = act.By, &act.At
		entry := c.log(KindApproved, "Approved the override")
		entry.Private = private("Comment", reason)
		c.stand(act, entry)
	case reason == "":
		return field.Refuse("reason", "is required to reject an override")
	default:
		entry := c.log(KindRejected, "Rejected the override")
		entry.Private = private("Reason", reason)
		d.Rejected = true
		c.endDecision(act, "the override was rejected")
		c.move(entry, c.undecided())
	}
	return nil
}

// voidDecision ends a decision, and its approval, that nobody is bound to. Accepted terms stand until the case is reopened.
func (c *Case) voidDecision(act Act, cause string) {
	if !c.State.In(AwaitingApproval, Decided, KeptInFull) {
		return
	}
	if c.State == KeptInFull {
		c.withdraw(act, "", Shopped) // the other reinsurers may be needed after all
	}
	c.endDecision(act, cause)
	c.move(c.log("decision.lapsed", "The decision lapsed because %s", cause), c.undecided())
}

func (c *Case) endDecision(act Act, cause string) {
	if d := c.Decision(); d != nil {
		d.EndedAt, d.EndCause = &act.At, cause
	}
}

func (c *Case) undecided() State {
	if len(c.Submissions) == 0 {
		return Draft
	}
	return Shopped
}
