package placement

import (
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Result is everything that the engine concludes. Its JSON is a contract: add fields, never change one.
type Result struct {
	Engine int    `json:"engine"`
	Method Method `json:"method"`
	// Recommendation is the binding method's placement, or nil when there is none.
	Recommendation *Placement    `json:"recommendation"`
	Methods        Methods       `json:"methods"`
	Offers         []OfferResult `json:"offers"`
	KeepAll        KeepAllResult `json:"keep_all"`
	// Search has the compromise method's work on each goal that it tried. It is empty when a pool takes all that is ceded.
	Search []GoalSearch `json:"search"`
}

// Methods has each method's placement, or nil.
type Methods struct {
	Aggressive   *Placement `json:"aggressive"`
	Conservative *Placement `json:"conservative"`
	Compromise   *Placement `json:"compromise"`
}

// Of is one method's placement.
func (m Methods) Of(method Method) *Placement {
	switch method {
	case Aggressive:
		return m.Aggressive
	case Conservative:
		return m.Conservative
	case Compromise:
		return m.Compromise
	}
	return nil
}

// Step is how far the compromise method had to go.
type Step string

// The steps.
const (
	StepInitial           Step = "initial"
	StepRatingIncrease    Step = "rating_increase"
	StepReducedCommission Step = "reduced_commission"
	StepRetain            Step = "retain"
)

// Placement is one way to issue and reinsure the policy, with its profit.
type Placement struct {
	Step              *Step          `json:"step"`
	Goal              *int           `json:"goal"` // index of the first goal met
	IssueRating       pricing.Rating `json:"issue_rating"`
	ReducedCommission bool           `json:"reduced_commission"`
	Reinsurer         *string        `json:"reinsurer"`
	Retained          money.Dollars  `json:"retained"`
	Cessions          []Cession      `json:"cessions"`
	RetentionRange    *[2]float64    `json:"retention_range"` // shares of face, before rounding; none for a split
	PVProfit          float64        `json:"pv_profit"`       // dollars
	Margin            float64        `json:"margin"`
	ROI               *float64       `json:"roi"`
	OtherROIRoots     []float64      `json:"other_roi_roots"`
	BreakEvenYear     *int           `json:"break_even_year"`
	FirstYearPremium  float64        `json:"first_year_premium"` // dollars
	Warnings          []string       `json:"warnings"`
	// ByHand says that a person chose each reinsurer's amount.
	ByHand bool `json:"by_hand,omitzero"`
}

// Reinsurers names those that take part, best first.
func (p *Placement) Reinsurers() []string {
	names := make([]string, len(p.Cessions))
	for i, cession := range p.Cessions {
		names[i] = cession.Reinsurer
	}
	return names
}

// Cession is the face given to one reinsurer.
type Cession struct {
	Reinsurer string        `json:"reinsurer"`
	Ceded     money.Dollars `json:"ceded"`
	// NeedsConsent is set when the policy is issued above the reinsurer's offer.
	NeedsConsent bool `json:"needs_consent,omitzero"`
	// Automatic is set on the share of a pool's member.
	Automatic bool `json:"automatic,omitzero"`
}

// Verdict is why an offer was or was not chosen.
type Verdict string

// The verdicts.
const (
	Recommended  Verdict = "recommended"
	Unusable     Verdict = "unusable"
	MissesGoal   Verdict = "misses_goal"
	AboveCeiling Verdict = "above_ceiling"
	HigherRating Verdict = "higher_rating"
	LessProfit   Verdict = "less_profit"
	// ReducesCommission loses to a placement that pays the agent in full.
	ReducesCommission Verdict = "reduces_commission"
	CameLater         Verdict = "came_later"
	// AwaitsExcess is for a pool's member, while the part above the pool's limit has no placement.
	AwaitsExcess Verdict = "awaits_excess"
)

// OfferResult is what the engine found out about one offer.
type OfferResult struct {
	Reinsurer      string         `json:"reinsurer"`
	Rating         pricing.Rating `json:"rating"`
	ImpliedPercent *float64       `json:"implied_percent"`
	TablesAbsorbed *float64       `json:"tables_absorbed"`
	// Cost is the present value, in dollars, of the reinsurance premiums less allowances, were the whole face
	// ceded and the policy issued at the offer's rating.
	Cost float64 `json:"cost"`
	// Allowed is the least and the most that may be kept, and Ceiling the rating not to exceed. An unusable offer has neither.
	Allowed *[2]money.Dollars `json:"allowed"`
	Ceiling *pricing.Rating   `json:"ceiling"`
	Needs   Needs             `json:"needs"`
	Verdict Verdict           `json:"verdict"`
	Reason  string            `json:"reason"`
	// SplitReason is why an offer that cannot be used alone did not win as part of a split either.
	SplitReason string `json:"split_reason,omitzero"`
	// Automatic is set for a pool's member, which made no offer and has no Needs.
	Automatic bool `json:"automatic,omitzero"`
}

// Needs is the lowest rating that meets the first goal, were there no ceiling.
type Needs struct {
	Full    *pricing.Rating `json:"full"`
	Reduced *pricing.Rating `json:"reduced"`
}

// KeepAllResult is how using no reinsurer fares.
type KeepAllResult struct {
	Allowed bool   `json:"allowed"`
	Reason  string `json:"reason"`
}

// GoalSearch is the best that each offer could do for one goal. An offer that could not meet it is left out,
// and so is every split but the best.
type GoalSearch struct {
	Goal    int       `json:"goal"`
	Full    []Attempt `json:"full"`
	Reduced []Attempt `json:"reduced"`
}

// Attempt is the lowest rung at which one offer, a split or keeping it all meets a goal.
type Attempt struct {
	Reinsurers  []string       `json:"reinsurers"`
	IssueRating pricing.Rating `json:"issue_rating"`
	Retained    money.Dollars  `json:"retained"`
	PVProfit    float64        `json:"pv_profit"` // dollars
	Best        bool           `json:"best"`
}
