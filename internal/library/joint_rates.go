package library

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
)

// FirstYear is how a treaty treats the first year of a policy on two lives. Each year's joint rate rests on those before
// it, so the choice moves every later rate.
type FirstYear string

// The treatments.
const (
	FirstYearFree      FirstYear = "free"       // each life's rate is 0
	FirstYearGivenBack FirstYear = "given_back" // charged, and returned in full as an allowance
	FirstYearCharged   FirstYear = "charged"    // as the pay scale says
)

// JointTerms is how a treaty makes one rate of two lives' rates, by Frasier's method.
type JointTerms struct {
	FirstYear FirstYear `json:"first_year,omitzero"`
	// Minimum is yearly, per 1,000 at risk. It does not apply to a year that is free.
	Minimum float64 `json:"minimum,omitzero"`
	// UninsurablePercent rates an uninsurable life. With 0 it is taken to have died, which leaves the other's own rates.
	UninsurablePercent float64 `json:"uninsurable_percent,omitzero"`
}

func (j JointTerms) problems() field.Problems {
	var ps field.Problems
	if j == (JointTerms{}) {
		return nil
	}
	field.OneOf(&ps, "first_year", j.FirstYear, FirstYearFree, FirstYearGivenBack, FirstYearCharged)
	ps.Within("minimum", j.Minimum, 0, 10)
	if j.UninsurablePercent != 0 {
		ps.Within("uninsurable_percent", j.UninsurablePercent, 200, pricing.MaxPercent)
	}
	return ps
}

// joint works from the first year whatever is asked for, since each rate rests on those before it.
func (q quoting) joint(rating pricing.Rating, ratePercent float64) []RateBreakdown {
	terms := q.treaty.LastSurvivor
	if terms.FirstYear == "" {
		q.fail("the treaty has no terms for a policy on two lives")
		return nil
	}
	first, second := q.oneOfTwo(0, rating), q.oneOfTwo(1, rating)
	if q.err != nil {
		return nil
	}
	var frasier pricing.Frasier
	years := make([]RateBreakdown, q.toYear)
	for t := range years {
		b := &years[t]
		*b = RateBreakdown{Year: t + 1, Lives: []RateBreakdown{first[t], second[t]}}
		if t == 0 && terms.FirstYear == FirstYearFree {
			continue
		}
		x, y := first[t].deaths(), second[t].deaths()
		b.Rated = 1000 * frasier.Next(x, y)
		if b.Rated > 0 {
			b.Rated = max(b.Rated, terms.Minimum)
		}
		if t > 0 || terms.FirstYear != FirstYearGivenBack {
			b.Rate = tidy(min(b.Rated*ratePercent/100, q.treaty.Rating.CapPerThousand))
		}
	}
	return years[q.fromYear-1:]
}

func (q quoting) oneOfTwo(index int, rating pricing.Rating) []RateBreakdown {
	q.fromYear = 1
	life := rating.Life(index)
	if life.Uninsurable {
		life = pricing.Rating{Percent: q.treaty.LastSurvivor.UninsurablePercent}
	}
	if life.Percent != 0 {
		return q.oneLife(q.risk.Lives()[index], life, 100)
	}
	years := make([]RateBreakdown, q.toYear)
	for t := range years {
		years[t] = RateBreakdown{Year: t + 1, Rated: perThousand, Rate: perThousand}
	}
	return years
}

// deaths is the probability that one life's rate stands for, with its flat extra net of the allowance.
func (b *RateBreakdown) deaths() float64 { return min(1, (b.Rate+b.FlatExtra-b.Allowance)/1000) }
