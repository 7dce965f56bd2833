package pricing

// Issue is the policy as sold, at one rating and one scale of commission. The zero value is ready for Model.Issue.
type Issue struct {
	// Price is the present value of premiums, which puts tables and flat extras on one scale.
	Price float64
	years []issueYear
}

type issueYear struct {
	premium          float64 // P
	opening          float64
	dac              float64
	liability        float64 // V·l'
	taxReserveGrowth float64
	held             float64 // target surplus on the reserve
}

// Issue prepares the sale of the policy, reusing the memory of out.
func (m *Model) Issue(out *Issue, rating Rating, reducedCommission bool) {
	b := m.basis
	n := len(m.years)
	out.years = sized(out.years, n)
	lower, upper, weight := b.ratedSegment(rating.Percent)
	extra := func(lower, upper Series, t int) float64 {
		from := lower.At(t)
		return larger(0, from+weight*(upper.At(t)-from))
	}

	var premiums, dac [MaxYears]float64
	price := 0.0
	lastTaxReserve := 0.0
	for index := range out.years {
		t := index + 1
		y := &m.years[index]
		row := &out.years[index]
		l := y.inForce
		X := extra(lower.ExtraPremium, upper.ExtraPremium, t)
		F := rating.Flat(t)
		P := (y.premium + X + F) * l
		opening := y.fixedExpense*l + b.PremiumTax*P + y.ofPremium*(P-F*l) + y.ofFlatExtra*F*l
		if reducedCommission {
			opening -= (y.commission*X + smaller(y.commission, y.ofFlatExtra)*F) * l
		}
		V := y.reserve + extra(lower.ExtraReserve, upper.ExtraReserve, t)
		TV := smaller(V, larger(y.taxFloor, y.taxReserve+extra(lower.ExtraTaxReserve, upper.ExtraTaxReserve, t)))

		row.premium = P
		row.opening = opening
		row.liability = V * y.survivors
		row.taxReserveGrowth = TV*y.survivors - lastTaxReserve
		row.held = b.TargetSurplus.OfReserve * row.liability
		premiums[index] = P
		lastTaxReserve = TV * y.survivors
		price += P * y.startDiscount
	}
	out.years[n-1].held = 0
	out.Price = price
	m.deferAcquisitionCost(premiums[:n], dac[:n])
	for index := range out.years {
		out.years[index].dac = dac[index]
	}
}

var standardPoint = RatedPoint{Percent: StandardPercent}

// ratedSegment finds the points either side of a percent, or the last two beyond them.
func (b *Basis) ratedSegment(percent float64) (lower, upper *RatedPoint, weight float64) {
	lower, upper = &standardPoint, &b.Rated[0]
	for i := 1; i < len(b.Rated) && upper.Percent < percent; i++ {
		lower, upper = upper, &b.Rated[i]
	}
	return lower, upper, max(0, percent-lower.Percent) / (upper.Percent - lower.Percent)
}
