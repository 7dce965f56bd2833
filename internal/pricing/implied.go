package pricing

import "math"

// ImpliedPercent is the rating at which the insurer's own mortality costs what a reinsurer's rates do, for a
// standard life's survivors. It is 0 for rates below any rating, and there is none for rates above every rating.
// On two lives it is for the worse of them, with the other life and the flat extras as offered, since joint rates hold those.
func (m *Model) ImpliedPercent(rates Series, offered Rating) (percent float64, ok bool) {
	target := m.StandardValue(rates) / 1000
	excess := func(multiple float64) float64 { return m.deathsValue(offered, multiple) - target }

	// Most ratings lie on a straight segment, where the line through 100% and 200% gives the answer at once.
	atStandard, atDouble := excess(1), excess(2)
	guess := 1 + atStandard/(atStandard-atDouble)
	const most = MaxPercent / 100.0
	if guess >= 0 && guess <= most && math.Abs(excess(guess)) <= 1e-13*target {
		return 100 * guess, true
	}
	atNone, atMost := excess(0), excess(most)
	switch {
	case atMost <= 0:
		return 0, false
	case atNone >= 0:
		return 0, true
	}
	return 100 * findRoot(excess, 0, most, atNone, atMost), true
}

// deathsValue is the present value of the insurer's own mortality at a multiple of standard, on a standard life's survivors.
func (m *Model) deathsValue(offered Rating, multiple float64) float64 {
	if offered.Second != nil {
		var q [MaxYears]float64
		m.basis.deaths(q[:len(m.years)], offered.WithPercent(100*multiple))
		return m.StandardValue(q[:len(m.years)])
	}
	value := 0.0
	for index := range m.years {
		value += m.years[index].standardWeight * clamp(m.basis.Mortality.rate(index+1, multiple))
	}
	return value
}

// StandardValue is the present value of a yearly charge on a standard life's survivors.
func (m *Model) StandardValue(charge Series) float64 {
	value := 0.0
	for index := range m.years {
		value += m.years[index].standardWeight * charge.At(index+1)
	}
	return value
}
