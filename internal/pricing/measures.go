package pricing

// Tolerance is per 1,000. It absorbs the last bits of a float, which differ between processors.
const Tolerance = 1e-9

// Margin is profit as a share of premiums, both as present values. It is 0 when there are no premiums.
func (l *Ledger) Margin() float64 {
	if l.PVPremiums == 0 {
		return 0
	}
	return l.PVProfit / l.PVPremiums
}

// BreakEvenYear is the first year from which surplus stays at or above zero.
func (l *Ledger) BreakEvenYear() (year int, ok bool) {
	year = len(l.Years) + 1
	for year > 1 && l.Years[year-2].Surplus >= -Tolerance {
		year--
	}
	return year, year <= len(l.Years)
}

// DistributableValue is the present value of distributable profit at a rate.
func (l *Ledger) DistributableValue(rate float64) float64 {
	v := 1 / (1 + rate)
	value := 0.0
	for t := len(l.Years) - 1; t >= 0; t-- {
		value = (value + l.Years[t].Distributable) * v
	}
	return value
}

// Return is the return on the capital that the policy uses.
func (l *Ledger) Return() Return {
	flows := make([]float64, len(l.Years))
	for t := range flows {
		flows[t] = l.Years[t].Distributable
	}
	return ReturnOf(flows)
}

// AssetShare is the assets per 1,000 still in force. It is 0 once nobody is.
func (y *LedgerYear) AssetShare() float64 {
	if y.InForce < 1e-100 {
		return 0
	}
	return y.Assets / y.InForce
}
