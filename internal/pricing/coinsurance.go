package pricing

import "slices"

// Coinsurance cedes a share of the whole policy: its premium, death benefit, cash value and reserve. The policy fee
// and the dividends stay with the insurer.
type Coinsurance struct {
	Kept float64
	// Allowance is the share of each year's ceded premium that the reinsurer gives back.
	Allowance Series
}

// Coinsure projects the policy under coinsurance. The ledger's reinsurance premium is before the allowance, which
// comes off the expenses.
func (m *Model) Coinsure(rating Rating, reducedCommission bool, terms Coinsurance) *Ledger {
	b := m.basis
	n := len(m.years)
	k := terms.Kept
	kept := &Model{basis: b, units: m.units, years: slices.Clone(m.years)}
	var issue Issue
	m.Issue(&issue, rating, reducedCommission)
	cession := Cession{years: make([]cessionYear, n)}
	net := make([]float64, n)
	dac := make([]float64, n)
	for index := range kept.years {
		t := index + 1
		y := &kept.years[index]
		sold := &issue.years[index]
		RP := (1 - k) * (sold.premium - b.PolicyFee/m.units*y.inForce)
		net[index] = RP * (1 - terms.Allowance.At(t))
		cession.years[index] = cessionYear{
			premium:    RP,
			opening:    net[index] + b.Expenses.Reinsurance.At(t)/m.units*y.inForce,
			keptClaims: k * 1000 * y.deaths,
			held:       b.TargetSurplus.PerThousandAtRisk * k * y.atRisk / 1000 * y.survivors,
		}
		y.yearEndBenefits -= (1 - k) * b.CashValue.At(t) * (y.inForce - y.deaths - y.survivors)
		sold.liability *= k
		sold.taxReserveGrowth *= k
		sold.held *= k
	}
	cession.years[n-1].held = 0
	m.deferAcquisitionCost(net, dac)
	for index := range cession.years {
		cession.years[index].dac = dac[index]
	}
	var ledger Ledger
	kept.Project(&ledger, &issue, &cession)
	return &ledger
}
