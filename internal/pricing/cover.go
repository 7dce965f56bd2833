package pricing

import "github.com/facdesk/facdesk/internal/field"

// AtRisk is how a treaty measures the amount that it reinsures as the cash value grows.
type AtRisk string

// The ways of measuring. An empty one is proportional.
const (
	Proportional      AtRisk = "proportional" // both sides shrink together
	LevelRetention    AtRisk = "level"        // the insurer's part stays level
	FaceLessRetention AtRisk = "face"         // the reinsurer's part stays level
)

// Ceded is the amount at risk reinsured per 1,000 of face, from the policy's own and the share of face kept.
func (a AtRisk) Ceded(atRisk, kept float64) float64 {
	perAtRisk, level := a.line(kept)
	return larger(0, perAtRisk*atRisk+level)
}

// line gives the amount ceded as a straight line in the policy's amount at risk, before it is held above zero.
func (a AtRisk) line(kept float64) (perAtRisk, level float64) {
	switch a {
	case LevelRetention:
		return 1, -1000 * kept
	case FaceLessRetention:
		return 0, 1000 * (1 - kept)
	default:
		return 1 - kept, 0
	}
}

// Cover is the price of reinsurance on one policy: yearly renewable term, or coinsurance.
type Cover struct {
	Rates              Series `json:"rates,omitzero"`      // per 1,000 at risk, already at the offered rating
	FaceRates          Series `json:"face_rates,omitzero"` // per 1,000 of face ceded: flat extras net of allowance
	Fee                Series `json:"fee,omitzero"`        // dollars
	PremiumTaxRefunded bool   `json:"premium_tax_refunded,omitzero"`
	AtRisk             AtRisk `json:"at_risk,omitzero"`
	// Coinsurance stands in place of Rates and FaceRates.
	Coinsurance *Coinsurance `json:"coinsurance,omitzero"`
}

// Coinsurance cedes a share of the whole policy: its premium, death benefit, cash value and reserves. The policy fee
// and the dividends stay with the insurer.
type Coinsurance struct {
	// Allowance is the share of each year's ceded premium that the reinsurer gives back.
	Allowance Series `json:"allowance"`
	// FlatExtraAllowance is the same for flat extras, and defaults to Allowance.
	FlatExtraAllowance Series `json:"flat_extra_allowance,omitzero"`
}

// Premium is a year's premium for 1,000 of face ceded, and the allowances on it, from the policy at the offered rating.
func (c *Coinsurance) Premium(year int, offered *PolicyYear) (premium, allowances float64) {
	rated := offered.Premium + offered.Extra
	return rated + offered.Flat, c.Allowance.At(year)*rated + c.FlatExtraAllowance.Or(c.Allowance).At(year)*offered.Flat
}

// Problems lists what is wrong with the cover.
func (c *Cover) Problems() field.Problems {
	var ps field.Problems
	c.Fee.Check(&ps, "fee", 0, maxDollars)
	field.OneOf(&ps, "at_risk", c.AtRisk, "", Proportional, LevelRetention, FaceLessRetention)
	if c.Coinsurance == nil {
		c.Rates.Require(&ps, "rates", 0, 1000)
		c.FaceRates.Check(&ps, "face_rates", -1000, 1000)
		return ps
	}
	if c.Rates != nil || c.FaceRates != nil {
		ps.Add("coinsurance", "stands in place of rates and face_rates, so leave those out")
	}
	if c.AtRisk == LevelRetention || c.AtRisk == FaceLessRetention {
		ps.Add("at_risk", "must be proportional under coinsurance, which shares the whole policy")
	}
	// An allowance below zero is a reinsurer asking for more than the policy's premium.
	c.Coinsurance.Allowance.Require(&ps, "coinsurance.allowance", -maxPremiumShare, maxPremiumShare)
	c.Coinsurance.FlatExtraAllowance.Check(&ps, "coinsurance.flat_extra_allowance", -maxPremiumShare, maxPremiumShare)
	return ps
}
