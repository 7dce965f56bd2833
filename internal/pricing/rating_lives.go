package pricing

// LifeCount is 1 or 2.
func (r Rating) LifeCount() int {
	if r.Second != nil {
		return 2
	}
	return 1
}

// Life is the rating of one life alone, counted from 0.
func (r Rating) Life(index int) Rating {
	if index == 1 {
		return *r.Second
	}
	r.Second = nil
	return r
}

// WithLife is a copy with another rating for one life.
func (r Rating) WithLife(index int, life Rating) Rating {
	if index == 1 {
		r.Second = new(life)
		return r
	}
	life.Second = r.Second
	return life
}

// EachLife is a copy with each life's rating changed.
func (r Rating) EachLife(change func(index int, life Rating) Rating) Rating {
	for index := range r.LifeCount() {
		r = r.WithLife(index, change(index, r.Life(index)))
	}
	return r
}

// WorseLife is the index of the insurable life with the higher percent, the first on a tie. A ladder climbs on it.
func (r Rating) WorseLife() int {
	if r.Second != nil && !r.Second.Uninsurable && (r.Uninsurable || r.Second.Percent > r.Percent) {
		return 1
	}
	return 0
}

// WithPercent is a copy with another percent for the worse insurable life.
func (r Rating) WithPercent(percent float64) Rating {
	index := r.WorseLife()
	life := r.Life(index)
	life.Percent = percent
	return r.WithLife(index, life)
}

// Unrated has each insurable life at 100% of its class, with no flat extras.
func (r Rating) Unrated() Rating {
	return r.EachLife(func(_ int, life Rating) Rating {
		if life.Uninsurable {
			return life
		}
		return Rating{Percent: StandardPercent, Class: life.Class}
	})
}

// WithoutClasses is a copy in which no life names a class.
func (r Rating) WithoutClasses() Rating {
	return r.EachLife(func(_ int, life Rating) Rating {
		life.Class = ""
		return life
	})
}

// Rank orders one life's ratings by percent, with an uninsurable life above them all.
func (r Rating) Rank() float64 {
	if r.Uninsurable {
		return MaxPercent + 1
	}
	return r.Percent
}
