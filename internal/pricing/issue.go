package pricing

// Issue is the policy as sold, at one rating and one scale of commission. The zero value is ready for Model.Issue.
type Issue struct {
	// Price is the present value of premiums, which puts classes, tables and flat extras on one scale.
	Price float64
	years []flows
}

// flows is a year's figures per 1,000 issued: the policy's own, or the part of them that is passed to reinsurers.
type flows struct {
	premium          float64 // P, or RP
	net              float64 // the premium less allowances
	opening          float64 // the expense, to which reinsurance adds
	dac              float64
	claims           float64
	yearEndBenefits  float64
	liability        float64 // V·l'
	taxReserveGrowth float64
	held             float64 // target surplus
	account          float64 // for each 1,000 in force; never ceded
}

// Issue prepares the sale of the policy, reusing the memory of out.
func (m *Model) Issue(out *Issue, values Values, reducedCommission bool) {
	b := m.basis
	n := len(m.years)
	out.years = sized(out.years, n)

	price := 0.0
	lastTaxReserve := 0.0
	for index := range out.years {
		y := &m.years[index]
		v := &values[index]
		row := &out.years[index]
		l := y.inForce
		X := v.Extra
		F := v.Flat
		s := v.TargetShare
		P := v.Paid() * l
		ofPremium := s*y.ofPremium + (1-s)*y.ofExcess
		opening := y.fixedExpense*l + b.PremiumTax*P + ofPremium*(P-F*l) + y.ofFlatExtra*F*l
		if reducedCommission {
			opening -= (s*y.commission*X + smaller(y.commission, y.ofFlatExtra)*F) * l
		}

		row.account = v.Account
		row.premium = P
		row.net = P
		row.opening = opening
		row.claims = y.deaths * v.DeathBenefit
		row.yearEndBenefits = v.CashValue*y.lapses + v.Dividend*(l-y.deaths)
		row.liability = v.Reserve * y.survivors
		row.taxReserveGrowth = v.TaxReserve*y.survivors - lastTaxReserve
		row.held = b.TargetSurplus.OfReserve*row.liability + y.heldPerAtRisk*v.AtRisk
		lastTaxReserve = v.TaxReserve * y.survivors
		price += P * y.startDiscount
	}
	out.years[n-1].held = 0
	out.Price = price
	m.deferAcquisitionCost(out.years)
}
