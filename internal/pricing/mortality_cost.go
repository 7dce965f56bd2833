package pricing

// Cost is what the insurer's own mortality costs at a percent rating, per 1,000 at risk in each year.
func (mo *Mortality) Cost(percent float64, years int) Series {
	cost := make(Series, years)
	for index := range cost {
		cost[index] = 1000 * clamp(mo.rate(index+1, percent/100))
	}
	return cost
}
