package desk

import (
	"fmt"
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
	// AcceptedLimits is the limits that the underwriter saw broken, and accepts. The API's first release had no codes, and named
	// each by its sentence, so that is taken too.
	AcceptedLimits []placement.LimitCode
	// ConfirmsClass answers the record's ClassWarning.
	ConfirmsClass bool
	// ByProgram lets the choice through without that, for an actuary to review, since the API's first release could not give it.
	ByProgram bool
}

// Decide records a choice made on the case as it is priced now.
func (c *Case) Decide(act Act, p *Pricing, choice Choice) error {
	if d := c.Decision(); d != nil {
		return d.checkRepeat(act, p, choice)
	}
	if err := c.require("decide it", Draft, Shopped); err != nil {
		return err
	}
	if c.Pool != "" {
		return refuse("The case has taken a pool, whose tests must be made again before it is decided.")
	}
	return c.decide(act, p, choice, nil)
}

// decide takes the tests that a worksheet with a pool has passed.
func (c *Case) decide(act Act, p *Pricing, choice Choice, passed []CoverTest) error {
	if p != nil && p.Hash() != choice.Worksheet {
		return ErrStale
	}
	record, err := p.Review(choice.Terms, act.Settings)
	if err != nil {
		return err
	}
	if ps := choice.problems(record); len(ps) > 0 {
		return ps
	}
	record.Number = len(c.Decisions) + 1
	record.ClassConfirmed = record.ClassWarning != "" && choice.ConfirmsClass
	record.CoverTests = passed
	c.BeforeUpgrade = false
	c.Decisions = append(c.Decisions, c.newDecision(act, record, choice.Reason))
	entry, err := c.logDecision(record, choice.Reason)
	if err != nil {
		return err
	}
	if record.NeedsApproval {
		c.move(entry, AwaitingApproval)
	} else {
		c.giveEffect(act, entry)
	}
	return nil
}

func (choice Choice) problems(record *DecisionRecord) field.Problems {
	var ps field.Problems
	ps.Text("reason", choice.Reason, MaxText)
	if record.Override && choice.Reason == "" {
		ps.Add("reason", "is required for an override")
	}
	for i, code := range record.BreachCodes {
		sentence := record.Breaches[i]
		if !slices.Contains(choice.AcceptedLimits, code) && !slices.Contains(choice.AcceptedLimits, placement.LimitCode(sentence)) {
			ps.Add("breaches", "accept this to go ahead: %s", sentence)
		}
	}
	if record.ClassWarning != "" && !choice.ConfirmsClass && !choice.ByProgram {
		ps.Add("confirms_class", "confirm this to go ahead: %s", record.ClassWarning)
	}
	return ps
}

func (c *Case) newDecision(act Act, record *DecisionRecord, reason string) *Decision {
	chosen := record.Choice
	d := &Decision{
		Number:            record.Number,
		IssueRating:       chosen.IssueRating,
		ReducedCommission: chosen.ReducedCommission,
		Retained:          chosen.Retained,
		Cessions:          record.cessions(),
		ProfitCents:       money.Cents(chosen.PVProfit),
		Worksheet:         record.Worksheet,
		Override:          record.Override,
		Reason:            reason,
		DecidedBy:         act.By,
		DecidedAt:         act.At,
		Flags:             c.reviewFlags(act, record),
		ClassWarning:      record.ClassWarning,
		KeptMultiple:      record.Origin.KeptMultiple,
		UltimateMultiple:  record.Origin.UltimateMultiple,
	}
	if bound := record.Origin.Pool; bound != nil {
		d.Pool = bound.Pool
	}
	return d
}

func (c *Case) logDecision(record *DecisionRecord, reason string) (*trail.Entry, error) {
	encoded, err := strictjson.Encode(record)
	if err != nil {
		return nil, fmt.Errorf("encoding the decision's record: %w", err)
	}
	how := "Decided as recommended"
	switch {
	case record.NeedsApproval:
		how = "Proposed an override"
	case record.Override:
		how = "Decided by override, with second approval switched off"
	case c.Decision().WhollyAutomatic():
		how = "Placed automatically"
	}
	entry := c.log(KindDecided, "%s: %s", how, DescribePlacement(record.Choice))
	if record.Choice.ByHand {
		entry.Summary += " The amounts were set by hand."
	}
	if record.ClassConfirmed {
		entry.Changes = []trail.Change{{Field: "Confirmed", After: record.ClassWarning}}
	}
	if c.Pool == "" { // or they went in the trail when it was taken
		entry.Changes = append(entry.Changes, confirmationChanges(record.CoverTests)...)
	}
	entry.Private = private("Reason", reason)
	entry.Record = encoded
	if cessions := c.Decision().Cessions; len(cessions) > 0 {
		entry.Reinsurer = string(cessions[0].Reinsurer)
	}
	return entry, nil
}

// checkRepeat answers a choice on a case that is already decided. Only the very same one, from the same person, is no fault.
func (d *Decision) checkRepeat(act Act, p *Pricing, choice Choice) error {
	switch {
	case d.DecidedBy.ID != act.By.ID || d.Worksheet != choice.Worksheet:
		return refuse("%s has already decided this case. Reopen it to decide again.", d.DecidedBy.Name)
	case d.Reason != choice.Reason || !d.hasTerms(p, choice.Terms):
		return ErrStale
	}
	return nil
}

// hasTerms takes nil for the recommendation. While the worksheet stands, it settles the classes and amounts that terms leave out.
func (d *Decision) hasTerms(p *Pricing, terms *placement.Terms) bool {
	if terms == nil {
		return !d.Override
	}
	if p != nil && p.Hash() == d.Worksheet {
		tried, err := placement.Try(p.Worksheet, *terms)
		if err != nil {
			return false
		}
		terms = new(tried.Placement.TermsWithAmounts())
	}
	var names []string
	for _, cession := range d.Cessions {
		if cession.Automatic && !slices.Contains(terms.Reinsurers, cession.Name) {
			continue // a pool's members take part whether they are named or not
		}
		names = append(names, cession.Name)
		i := slices.Index(terms.Reinsurers, cession.Name)
		if i >= 0 && i < len(terms.Ceded) && terms.Ceded[i] != cession.Ceded {
			return false
		}
	}
	sameAmount := len(names) == 0 || d.Retained == terms.Retained
	sameIssue := d.IssueRating.Equal(terms.IssueRating) && d.ReducedCommission == terms.ReducedCommission
	return sameIssue && sameAmount && sameItems(names, terms.Reinsurers)
}

// giveEffect lets the decision take effect. With no reinsurer there is nothing to accept.
func (c *Case) giveEffect(act Act, entry *trail.Entry) {
	if len(c.Decision().Cessions) > 0 {
		c.move(entry, Decided)
		return
	}
	c.Decision().KeptInFull = true
	c.move(entry, KeptInFull)
	c.closeOut(act, nil)
}
