package pricing

// Remaining values a ledger's years from one on, as they stand at that year's start, for each 1,000 then in force.
// Both figures are 0 if nobody is.
func (m *Model) Remaining(l *Ledger, fromYear int) (profit, premiums float64) {
	atStart := l.inForceAtStart(fromYear) * m.years[fromYear-1].startDiscount
	if atStart == 0 {
		return 0, 0
	}
	for t := fromYear - 1; t < len(l.Years); t++ {
		profit += l.Years[t].Profit * m.years[t].discount
		premiums += l.Years[t].Premium * m.years[t].startDiscount
	}
	return profit / atStart, premiums / atStart
}

func (l *Ledger) inForceAtStart(year int) float64 {
	if year == 1 {
		return 1
	}
	return l.Years[year-2].InForce
}

// Joined follows one ledger up to a year, and from that year another, for those whom the first left in force. That is sound because
// a year's profit does not depend on the surplus brought forward. The result has only the figures that a goal tests.
func (m *Model) Joined(earlier, later *Ledger, fromYear int) *Ledger {
	joined := &Ledger{Years: make([]LedgerYear, len(m.years))}
	scale := 0.0
	if inForce := later.inForceAtStart(fromYear); inForce > 0 {
		scale = earlier.inForceAtStart(fromYear) / inForce
	}
	surplus := 0.0
	for t := range joined.Years {
		from, times := &earlier.Years[t], 1.0
		if t >= fromYear-1 {
			from, times = &later.Years[t], scale
		}
		y := &m.years[t]
		surplus = surplus*y.growth + from.Profit*times
		joined.Years[t] = LedgerYear{
			InForce: from.InForce * times, Premium: from.Premium * times, Profit: from.Profit * times,
			Distributable: from.Distributable * times, Surplus: surplus,
		}
		joined.PVProfit += from.Profit * times * y.discount
		joined.PVPremiums += from.Premium * times * y.startDiscount
	}
	return joined
}

// InForceDuring is the share of policies in force once a part of a year has gone. Deaths fall evenly, and lapses at the year's end.
func (m *Model) InForceDuring(year int, part float64) float64 {
	y := &m.years[year-1]
	return y.inForce - part*y.deaths
}
