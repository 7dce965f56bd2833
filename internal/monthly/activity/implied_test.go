package activity

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

func TestTheHealthierLifesClassCanSpoilAComparison(t *testing.T) {
	classes := pricing.Classes{{Class: "nonsmoker"}, {Class: "smoker", COI: pricing.Series{1}}}
	for class, want := range map[pricing.Class]bool{"nonsmoker": true, "smoker": false} {
		rating := pricing.Rating{Percent: 300, Second: &pricing.Rating{Percent: 150, Class: class}}
		w := &placement.Worksheet{Offers: []placement.Offer{{Reinsurer: "Elm", Rating: rating}}}
		w.Basis.SecondLife = &pricing.SecondLife{Classes: classes}
		_, compared := impliedPercent(w, &placement.OfferResult{Reinsurer: "Elm", ImpliedPercent: new(735.0)})
		assert.Equal(t, want, compared, class)
	}
}
