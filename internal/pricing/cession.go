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
	n := len(m.years)
	out.years = sized(out.years, n)
	clear(out.years)
	for i := range shares {
		if shares[i].Cover.Coinsurance == nil {
			m.cedeRisk(out.years, issued, kept, &shares[i])
		} else {
			m.coinsure(out.years, issued, kept, &shares[i])
		}
	}
	out.years[n-1].held = 0
	out.Cost = 0
	for index := range out.years {
		out.Cost += out.years[index].net * m.years[index].startDiscount
	}
	m.deferAcquisitionCost(out.years)
}

// cedeRisk adds one reinsurer's yearly renewable term.
func (m *Model) cedeRisk(rows []flows, issued Values, kept float64, share *Share) {
	cover := share.Cover
	afterTax := m.afterPremiumTax(cover)
	perAtRisk, level := cover.AtRisk.line(kept)
	for index := range rows {
		t := index + 1
		y := &m.years[index]
		row := &rows[index]
		N := issued[index].AtRisk
		C := larger(0, perAtRisk*N+level)
		RP := share.Part * y.inForce * (cover.Rates.At(t)*C*0.001 + cover.FaceRates.At(t)*(1-kept))
		row.premium += RP
		row.net += RP
		row.opening += afterTax*RP + (y.cessionExpense+cover.Fee.At(t))*y.policies
		row.claims += share.Part * C * y.deaths
		row.held += y.heldPerAtRisk * share.Part * smaller(C, N)
	}
}

// coinsure adds one reinsurer's part p of the whole policy.
func (m *Model) coinsure(rows []flows, issued Values, kept float64, share *Share) {
	cover := share.Cover
	afterTax := m.afterPremiumTax(cover)
	p := share.Part * (1 - kept)
	lastTaxReserve := 0.0
	for index := range rows {
		t := index + 1
		y := &m.years[index]
		v := &issued[index]
		row := &rows[index]
		premium, givenBack := cover.Coinsurance.Premium(t, &share.Offered[index])
		RP := p * y.inForce * premium
		allowances := p * y.inForce * givenBack
		liability := p * v.Reserve * y.survivors
		row.premium += RP
		row.net += RP - allowances
		row.opening += afterTax*RP - allowances + (y.cessionExpense+cover.Fee.At(t))*y.policies
		row.claims += p * v.DeathBenefit * y.deaths
		row.yearEndBenefits += p * v.CashValue * y.lapses
		row.liability += liability
		row.taxReserveGrowth += p * (v.TaxReserve*y.survivors - lastTaxReserve)
		row.held += m.basis.TargetSurplus.OfReserve*liability + y.heldPerAtRisk*p*v.AtRisk
		lastTaxReserve = v.TaxReserve * y.survivors
	}
}

// afterPremiumTax is what each 1 of reinsurance premium costs, once any tax on it has been refunded.
func (m *Model) afterPremiumTax(cover *Cover) float64 {
	if cover.PremiumTaxRefunded {
		return 1 - m.basis.PremiumTax
	}
	return 1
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
