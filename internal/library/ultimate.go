package library

import (
	"math"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// scaleToUltimate lowers each limit that counts an increasing death benefit at its highest, since the engine tests limits on the face.
func (b *Builder) scaleToUltimate(w *placement.Worksheet, origin *Origin, quoted []*Quoted) {
	var multiple float64
	if origin.Pool != nil {
		multiple = max(1, origin.Pool.UltimateMultiple) // what is kept was fixed on it
	} else {
		multiple = ultimateMultiple(w)
	}
	if multiple == 1 {
		return
	}
	origin.UltimateMultiple = multiple
	if b.schedule.CountsUltimate {
		origin.KeptMultiple = multiple
		w.RetentionLimit = atIssue(w.RetentionLimit, multiple)
	}
	for i, q := range quoted {
		if offer := &w.Offers[i]; q.treaty.CountsUltimate && q.Capacity == nil && offer.Capacity != nil {
			offer.Capacity = new(atIssue(*offer.Capacity, multiple))
		}
	}
}

// ultimateMultiple is the most that an increasing death benefit comes to within the horizon, for each 1 of face. A higher rating
// builds a larger account, and the issue rating is not yet known, so it takes the most among the ratings that cap the ladder.
func ultimateMultiple(w *placement.Worksheet) float64 {
	if u := w.Basis.UniversalLife; u == nil || u.Option != pricing.IncreasingBenefit {
		return 1
	}
	ratings := []pricing.Rating{w.OwnOrActual()}
	for _, offer := range w.Offers {
		ratings = append(ratings, offer.Rating)
	}
	model := pricing.NewModel(&w.Basis, w.Face, w.ActualRating)
	most := 1000.0
	for _, rating := range ratings {
		values, _ := model.Values(rating) // a rating that cannot be funded is never issued
		for _, year := range values {
			most = max(most, year.DeathBenefit)
		}
	}
	return math.Ceil(most) / 1000
}

// atIssue is the face that grows to a limit.
func atIssue(limit money.Dollars, ultimateMultiple float64) money.Dollars {
	return money.Dollars(float64(limit)/ultimateMultiple + 0.001)
}

// CountedBy is how much of a treaty's capacity the holding takes.
func (h Holding) CountedBy(t *Treaty) money.Dollars {
	if t.CountsUltimate {
		return h.Ceded + h.Growth
	}
	return h.Ceded
}
