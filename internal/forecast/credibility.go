package forecast

// estimate is a group's departure from what was expected of it, and the variance of that figure. A variance of 0 means no evidence.
type estimate struct{ value, variance float64 }

// shrink pulls each estimate towards 0 by its credibility, as Bühlmann and Straub do: the variance between groups is what their
// scatter has beyond their noise. Each result has the variance that remains, which for a group with no evidence is that between groups.
func shrink(estimates []estimate) (shrunk []estimate, between float64) {
	between = varianceBetween(estimates)
	shrunk = make([]estimate, len(estimates))
	for i, e := range estimates {
		credibility := 0.0
		if e.variance > 0 {
			credibility = between / (between + e.variance)
		}
		shrunk[i] = estimate{credibility * e.value, (1 - credibility) * between}
	}
	return shrunk, between
}

// varianceBetween weighs the groups again in each round, so that neither one large group nor many tiny ones settle it.
func varianceBetween(estimates []estimate) (between float64) {
	for range 4 {
		var excess, weights float64
		for _, e := range estimates {
			if e.variance > 0 {
				total := between + e.variance
				excess += (e.value*e.value - e.variance) / (total * total)
				weights += 1 / (total * total)
			}
		}
		if weights == 0 {
			return 0
		}
		between = max(excess/weights, between/2)
	}
	return between
}

// effects are shrunk estimates, with what to take for a group that is not among them.
type effects struct {
	known   []estimate
	between float64
}

func newEffects(estimates []estimate) effects {
	known, between := shrink(estimates)
	return effects{known, between}
}

func (e effects) of(group int) estimate {
	if group < 0 || group >= len(e.known) {
		return estimate{0, e.between}
	}
	return e.known[group]
}
