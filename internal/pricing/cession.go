package pricing

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
)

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
	switch a {
	case LevelRetention:
		return larger(0, atRisk-1000*kept)
	case FaceLessRetention:
		return 1000 * (1 - kept)
	default:
		return (1 - kept) * atRisk
	}
}

// Cover is the price of yearly renewable term reinsurance on one life.
type Cover struct {
	Rates              Series `json:"rates"`               // per 1,000 at risk, already at the offered rating
	FaceRates          Series `json:"face_rates,omitzero"` // per 1,000 of face ceded: flat extras net of allowance
	Fee                Series `json:"fee,omitzero"`        // dollars
	PremiumTaxRefunded bool   `json:"premium_tax_refunded,omitzero"`
	AtRisk             AtRisk `json:"at_risk,omitzero"`
}

// Premium is a year's reinsurance premium per 1,000 of face in force, without the fee.
func (c *Cover) Premium(year int, atRisk, kept float64) float64 {
	return c.Rates.At(year)*c.AtRisk.Ceded(atRisk, kept)/1000 + c.FaceRates.At(year)*(1-kept)
}

// Problems lists what is wrong with the cover.
func (c *Cover) Problems() field.Problems {
	var ps field.Problems
	c.Rates.Require(&ps, "rates", 0, 1000)
	c.FaceRates.Check(&ps, "face_rates", -1000, 1000)
	c.Fee.Check(&ps, "fee", 0, maxDollars)
	field.OneOf(&ps, "at_risk", c.AtRisk, "", Proportional, LevelRetention, FaceLessRetention)
	return ps
}

// Cession is a cover at one retention. The zero value is ready for Model.Cede.
type Cession struct {
	// Cost is the present value of the reinsurance premiums.
	Cost  float64
	years []cessionYear
}

type cessionYear struct {
	premium    float64 // RP
	opening    float64
	dac        float64
	keptClaims float64 // deaths, less what the reinsurer pays
	held       float64 // target surplus on the risk kept
}

// Share is one reinsurer's part of what is ceded, from 0 to 1. It takes that part of what its own method gives.
type Share struct {
	Cover *Cover
	Part  float64
}

// Cede prepares the reinsurance, reusing the memory of out. With no shares, all is kept.
func (m *Model) Cede(out *Cession, kept float64, shares ...Share) {
	b := m.basis
	n := len(m.years)
	out.years = sized(out.years, n)
	out.Cost = 0
	var premiums, dac [MaxYears]float64
	for index := range out.years {
		t := index + 1
		y := &m.years[index]
		var premium, opening, ceded float64
		keptAtRisk := y.atRisk
		for _, share := range shares {
			cover := share.Cover
			RP := share.Part * y.inForce * cover.Premium(t, y.atRisk, kept)
			atRisk := cover.AtRisk.Ceded(y.atRisk, kept)
			opening += RP + (b.Expenses.Reinsurance.At(t)+cover.Fee.At(t))/m.units*y.inForce
			if cover.PremiumTaxRefunded {
				opening -= b.PremiumTax * RP
			}
			premium += RP
			ceded += share.Part * atRisk
			keptAtRisk -= share.Part * smaller(atRisk, y.atRisk)
		}
		out.years[index] = cessionYear{
			premium:    premium,
			opening:    opening,
			keptClaims: y.deaths * (1000 - ceded),
			held:       b.TargetSurplus.PerThousandAtRisk * keptAtRisk / 1000 * y.survivors,
		}
		premiums[index] = premium
		out.Cost += premium * y.startDiscount
	}
	out.years[n-1].held = 0
	m.deferAcquisitionCost(premiums[:n], dac[:n])
	for index := range out.years {
		out.years[index].dac = dac[index]
	}
}

// Risk gives a year's amount at risk per 1,000, and the variance in dollars of PV profit for each 1 of it kept, squared.
func (m *Model) Risk(year int) (atRisk, variance float64) {
	y := &m.years[year-1]
	if y.inForce == 0 {
		return y.atRisk, 0
	}
	afterTax := m.units * (1 - m.basis.TaxRate) * y.discount
	return y.atRisk, y.deaths * (1 - y.deaths/y.inForce) * afterTax * afterTax
}

// Bends lists, rising from 0 to 1, the shares kept between which every yearly figure is a straight line.
func (m *Model) Bends(cover *Cover) []float64 {
	shares := []float64{0, 1}
	for index := range m.years {
		switch share := m.years[index].atRisk / 1000; cover.AtRisk {
		case LevelRetention:
			shares = append(shares, share) // nothing is ceded from here up
		case FaceLessRetention:
			shares = append(shares, 1-share) // no risk is kept from here down
		default:
			return shares
		}
	}
	slices.Sort(shares)
	return slices.Compact(shares)
}
