package pricing

import "math"

// rate is the probability of death at a multiple of standard, before flat extras and before it is held to 0 to 1.
func (mo *Mortality) rate(year int, multiple float64) float64 {
	standard := mo.Standard.At(year)
	if multiple == 1 {
		return standard
	}
	if mo.Method == Exponential {
		return 1 - math.Pow(1-standard, multiple)
	}
	return standard + (multiple-1)*mo.Extra.Or(mo.Standard).At(year)
}

// deaths is one life's probability of death in a year, flat extras included.
func (mo *Mortality) deaths(year int, life *Rating) float64 {
	if life.Uninsurable {
		return 1
	}
	return clamp(mo.rate(year, life.Percent/100) + life.Flat(year)/1000)
}

// deaths fills in the policy's probability of a claim in each year, on lives that are as a rating says.
func (b *Basis) deaths(q []float64, rating Rating) {
	var joint Frasier
	for index := range q {
		q[index] = b.Mortality.deaths(index+1, &rating)
		if second := b.SecondLife; second != nil {
			both := joint.Next(q[index], second.Mortality.deaths(index+1, rating.Second))
			q[index] = larger(both, second.MinimumDeaths/1000)
		}
	}
}

// Cost is what the insurer's own mortality costs at a percent rating, per 1,000 at risk in each year.
func (mo *Mortality) Cost(percent float64, years int) Series {
	cost := make(Series, years)
	for index := range cost {
		cost[index] = 1000 * clamp(mo.rate(index+1, percent/100))
	}
	return cost
}

// Deaths is the policy's probability of a claim in each of its first years, on lives that are as a rating says.
func (b *Basis) Deaths(rating Rating, years int) Series {
	q := make(Series, years)
	b.deaths(q, rating)
	return q
}
