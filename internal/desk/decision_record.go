package desk

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// KindDecided is the trail entry that holds a DecisionRecord.
const KindDecided trail.Kind = "case.decided"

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
	// ClassWarning is given when neither the own rating nor a winner supports the issue class, or a life's being insurable.
	ClassWarning   string `json:"class_warning,omitzero"`
	ClassConfirmed bool   `json:"class_confirmed,omitzero"`
	// CoverTests are those that an automatic decision passed, with what the underwriter confirmed.
	CoverTests []CoverTest `json:"cover_tests,omitempty"`
}

// cessions gives the choice's, each with the version of the offer that it rests on.
func (r *DecisionRecord) cessions() []Cession {
	var cessions []Cession
	for _, cession := range r.Choice.Cessions {
		i := slices.IndexFunc(r.Offers, func(offer OfferRef) bool { return offer.Name == cession.Reinsurer })
		needsConsent := cession.NeedsConsent && !r.Offers[i].Automatic
		cessions = append(cessions, Cession{OfferRef: r.Offers[i], Ceded: cession.Ceded, NeedsConsent: needsConsent})
	}
	return cessions
}

// Review works out what a choice would put on record.
func (p *Pricing) Review(terms *placement.Terms, settings company.Settings) (*DecisionRecord, error) {
	if p == nil || terms == nil && p.Result.Recommendation == nil {
		return nil, refuse("There is no placement to recommend. Wait for more offers, or choose terms as an override.")
	}
	best := p.Result.Recommendation
	record := &DecisionRecord{Worksheet: p.Hash(), Origin: p.Origin, Offers: p.Offers, Result: p.Result, Choice: best}
	if best != nil {
		record.ClassWarning = p.ClassWarning(best)
	}
	if terms == nil {
		return record, nil
	}
	tried, err := placement.Try(p.Worksheet, *terms)
	if err != nil || tried.Placement.Same(best) {
		return record, err
	}
	record.Choice = tried.Placement
	record.ClassWarning = p.ClassWarning(tried.Placement)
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

// DescribePlacement says a placement in plain words. A pool of several members is one party in them.
func DescribePlacement(p *placement.Placement) string {
	brief := *p
	brief.Cessions = p.Facultative()
	if len(p.Cessions)-len(brief.Cessions) < 2 {
		return DescribeEachCession(p)
	}
	pool := placement.Cession{Reinsurer: "the automatic pool"}
	for _, cession := range p.Cessions {
		if cession.Automatic {
			pool.Ceded += cession.Ceded
		}
	}
	brief.Cessions = append(brief.Cessions, pool)
	return DescribeEachCession(&brief)
}

// DescribeEachCession names a pool's members too, for setting a placement beside one in which their shares may differ.
func DescribeEachCession(p *placement.Placement) string {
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
