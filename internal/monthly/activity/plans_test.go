package activity_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/pricing"
)

func TestCoinsuranceImpliesTheMortalityThatItsPremiumPaysFor(t *testing.T) {
	coinsurer := plainTreaty("")
	coinsurer.Rates = nil
	coinsurer.Form = library.Coinsurance
	coinsurer.Allowance = []library.PayRow{{Percent: new(40.0)}}
	lib := plainLibrary().With(version("rowan", coinsurer))
	terms := desk.Terms{Product: "term", Class: "nonsmoker", Face: 1_000_000, OwnRating: new(tables(4))}
	c := openCase(t, lib, 45, terms).shop("rowan").offer("rowan", tables(4)).decide(nil)
	priced := c.row("priced rowan")
	assert.EqualValues(t, 200_00, priced.Offered)
	assert.EqualValues(t, 300_00, priced.Implied, "60% of a premium of 10 is three times the standard deaths of 2")

	line := c.accept().putInForce().row("ceded rowan")
	assert.Equal(t, library.Coinsurance, line.Terms.Form)
	assert.Equal(t, &activity.Allowances{FirstYear: 0.4, SecondYear: 0.4}, line.Terms.Allowances)
	assert.Equal(t, []int64{8_000_00, 3_200_00}, []int64{line.PremiumCents, line.AllowanceCents})
}

func TestTwoLivesHaveBandsOfTheirOwn(t *testing.T) {
	assert.Equal(t, "Two lives: Tables 3 to 4", activity.RatingBand(pricing.Rating{Percent: 100, Second: new(tables(4))}))
	assert.Equal(t, "Two lives, one uninsurable: Standard", activity.RatingBand(pricing.Rating{Uninsurable: true, Second: new(tables(0))}))
}
