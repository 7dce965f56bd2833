package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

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
