package inforce

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// tableFour cedes $1,500,000 of $2,000,000, with a flat extra of $5 for two years on which 10% is allowed, and a fee of $15.
func tableFour() BillingTerms {
	return BillingTerms{
		Cover:    pricing.Cover{Rates: pricing.Series{0, 4.8, 6}, FaceRates: pricing.Series{4.5, 4.5, 0}, Fee: pricing.Series{15}},
		Rating:   pricing.Rating{Percent: 200, FlatExtras: []pricing.FlatExtra{{PerThousand: 5, Years: 2}}},
		Face:     2_000_000,
		Retained: 500_000,
		Ceded:    1_500_000,
		Issued:   withCashValue(0),
	}
}

func withCashValue(perThousand float64) pricing.Values {
	return pricing.Values{{AtRisk: max(0, 1000-perThousand)}}
}

func TestABillFollowsThePolicyYear(t *testing.T) {
	first := Bill{AtRiskCents: 1_500_000_00, FlatExtraCents: 7_500_00, AllowanceCents: 750_00, FeeCents: 15_00}
	assert.Equal(t, first, tableFour().Bill(1))

	second := tableFour().Bill(2)
	assert.EqualValues(t, 7_200_00, second.RiskPremiumCents)
	assert.EqualValues(t, 14_715_00, second.PremiumCents())
	assert.EqualValues(t, 13_965_00, second.NetCents())

	third := Bill{AtRiskCents: 1_500_000_00, RiskPremiumCents: 9_000_00, FeeCents: 15_00}
	assert.Equal(t, third, tableFour().Bill(3), "the flat extra has run out")
}

func TestTheCashValueLowersTheAmountAtRiskByTheTreatysMethod(t *testing.T) {
	for _, test := range []struct {
		method               pricing.AtRisk
		cashValuePerThousand float64
		atRisk               money.Dollars
	}{
		{pricing.Proportional, 200, 1_200_000},   // three quarters of 1,600,000
		{pricing.LevelRetention, 200, 1_100_000}, // 1,600,000 less the 500,000 kept
		{pricing.FaceLessRetention, 200, 1_500_000},
		{pricing.LevelRetention, 800, 0},
		{pricing.Proportional, 1100, 0},
	} {
		terms := tableFour()
		terms.Cover.AtRisk = test.method
		terms.Issued = withCashValue(test.cashValuePerThousand)
		bill := terms.Bill(2)
		assert.EqualValues(t, test.atRisk*100, bill.AtRiskCents, test)
		assert.EqualValues(t, test.atRisk/1000*480, bill.RiskPremiumCents, test)
		assert.EqualValues(t, 7_500_00, bill.FlatExtraCents, "a flat extra is on the face ceded")
	}
}

func TestAPartOfASplitHasItsShareOfTheRiskAndAWholeFee(t *testing.T) {
	terms := tableFour()
	terms.Cover.AtRisk = pricing.LevelRetention
	terms.Ceded = 600_000 // two fifths of all that is ceded, on which 1,100,000 is at risk
	want := Bill{AtRiskCents: 440_000_00, RiskPremiumCents: 2_112_00, FlatExtraCents: 3_000_00, AllowanceCents: 300_00, FeeCents: 15_00}
	terms.Issued = withCashValue(200)
	assert.Equal(t, want, terms.Bill(2))
}

func TestEachPartIsRoundedHalfUpAndTheNetIsTheirSum(t *testing.T) {
	terms := BillingTerms{
		Cover:  pricing.Cover{Rates: pricing.Series{1.005}, FaceRates: pricing.Series{2.675}},
		Rating: pricing.Rating{Percent: 100, FlatExtras: []pricing.FlatExtra{{PerThousand: 2.675}}},
		Face:   1000,
		Ceded:  1000,
		Issued: withCashValue(0),
	}
	bill := terms.Bill(1)
	assert.EqualValues(t, 101, bill.RiskPremiumCents, "though the float lies just below the half")
	assert.EqualValues(t, 268, bill.FlatExtraCents)
	assert.EqualValues(t, 369, bill.NetCents(), "and not the 368 of rounding once")
}

func TestNothingCededCostsNoFee(t *testing.T) {
	terms := tableFour()
	terms.Retained = terms.Face
	terms.Ceded = 0
	assert.Zero(t, terms.Bill(1))
}

func TestASampleCessionIsBilledForEachYearQuoted(t *testing.T) {
	sample := SampleCession{
		Treaty: &library.Treaty{AtRisk: pricing.LevelRetention, Fee: 15},
		Rating: tableFour().Rating,
		Face:   2_000_000,
		Ceded:  1_500_000,
		Policy: pricing.Values{{AtRisk: 1000}, {AtRisk: 800}, {AtRisk: 750}},
	}
	quoted := []library.RateBreakdown{{Year: 2, Rate: 4.8, FlatExtra: 5, Allowance: 0.5}, {Year: 7, Rate: 10}}
	assert.Equal(t, []Bill{
		{AtRiskCents: 1_100_000_00, RiskPremiumCents: 5_280_00, FlatExtraCents: 7_500_00, AllowanceCents: 750_00, FeeCents: 15_00},
		{AtRiskCents: 1_000_000_00, RiskPremiumCents: 10_000_00, FeeCents: 15_00},
	}, sample.Bills(quoted))
}
