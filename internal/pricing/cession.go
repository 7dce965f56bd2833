package pricing

import "slices"

// Cession is reinsurance at one retention. The zero value is ready for Model.Cede.
type Cession struct {
	// Cost is the present value of the reinsurance premiums, net of allowances.
	Cost  float64
	years []flows
}

// Share is one reinsurer's part of what is ceded, from 0 to 1. It takes that part of what its own method gives.
type Share struct {
	Cover *Cover
	Part  float64
	// Offered is the policy at the reinsurer's own rating, whose premium it is paid. Only coinsurance needs it.
	Offered Values
}

// Cede prepares the reinsurance of a policy as issued, reusing the memory of out. With no shares, all is kept.
func (m *Model) Cede(out *Cession, issued Values, kept float64, shares ...Share) {
	b := m.basis
	n := len(m.years)
	out.years = sized(out.years, n)
	clear(out.years)
	out.Cost = 0
	var net, dac [MaxYears]float64 // net is RP less allowances
	for _, share := range shares {
		cover := share.Cover
		refundedTax := 0.0
		if cover.PremiumTaxRefunded {
			refundedTax = b.PremiumTax
		}
		for index := range out.years {
			t := index + 1
			y := &m.years[index]
			row := &out.years[index]
			N := issued[index].AtRisk
			C := cover.AtRisk.Ceded(N, kept)
			var RP, allowances float64
			if cover.Coinsurance == nil {
				RP = share.Part * y.inForce * (cover.Rates.At(t)*C/1000 + cover.FaceRates.At(t)*(1-kept))
				row.claims += share.Part * C * y.deaths
			} else {
				p := share.Part * (1 - kept)
				premium, givenBack := cover.Coinsurance.Premium(t, &share.Offered[index])
				RP = p * y.inForce * premium
				allowances = p * y.inForce * givenBack
				m.coinsure(row, issued, index, p)
			}
			row.premium += RP
			row.opening += RP - allowances - refundedTax*RP + (y.cessionExpense+cover.Fee.At(t))*y.policies
			row.held += y.heldPerAtRisk * share.Part * smaller(C, N)
			net[index] += RP - allowances
		}
	}
	out.years[n-1].held = 0
	m.deferAcquisitionCost(net[:n], dac[:n])
	for index := range out.years {
		out.years[index].dac = dac[index]
		out.Cost += net[index] * m.years[index].startDiscount
	}
}

// coinsure passes on a part p of one year's death benefits, cash values and reserves.
func (m *Model) coinsure(row *flows, issued Values, index int, p float64) {
	y := &m.years[index]
	v := &issued[index]
	lastTaxReserve := 0.0
	if index > 0 {
		lastTaxReserve = issued[index-1].TaxReserve * y.inForce
	}
	liability := p * v.Reserve * y.survivors
	row.claims += p * v.DeathBenefit * y.deaths
	row.yearEndBenefits += p * v.CashValue * y.lapses
	row.liability += liability
	row.taxReserveGrowth += p * (v.TaxReserve*y.survivors - lastTaxReserve)
	row.held += m.basis.TargetSurplus.OfReserve * liability
}

// Variance is that of PV profit, in dollars, for each 1 per 1,000 kept at risk in a year, squared.
func (m *Model) Variance(year int) float64 {
	y := &m.years[year-1]
	if y.inForce == 0 {
		return 0
	}
	afterTax := m.units * (1 - m.basis.TaxRate) * y.discount
	return y.deaths * (1 - y.deaths/y.inForce) * afterTax * afterTax
}

// Bends lists, rising from 0 to 1, the shares kept between which every yearly figure is a straight line.
func (c *Cover) Bends(issued Values) []float64 {
	shares := []float64{0, 1}
	for index := range issued {
		switch share := smaller(1, issued[index].AtRisk/1000); c.AtRisk {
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
