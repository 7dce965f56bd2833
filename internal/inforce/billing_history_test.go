package inforce_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/pricing"
)

// The figures are those of docs/billing.md.
func TestTheWorkedExampleToTheCent(t *testing.T) {
	flatExtra := pricing.FlatExtra{PerThousand: 5}
	renewal := dollars{standard: 3600, table: 3600, flat: 7500, allowance: 750, fee: 15}
	lapse := booked(inforce.Lapse, "oak", dollars{standard: -207.12, table: -103.56, flat: -431.51, allowance: -43.15})
	beforeTheLapse := func() *billed {
		b := issued(t, "term", "2025-03-01", 2_000_000, cededTo("oak", 1_500_000, tables(4, flatExtra)))
		b.reach("2026-02-28")
		b.expect(b.reach("2026-03-01"), booked(inforce.Renewal, "oak", renewal))
		b.expect(b.onTime(rerated("oak", tables(2, flatExtra), "2026-06-01")), booked(inforce.Rerating, "oak", dollars{table: -1346.30}))
		b.expect(b.onTime(reducedTo(1_500_000, "2026-09-01")),
			booked(inforce.Reduction, "oak", dollars{standard: -446.30, table: -223.15, flat: -929.79, allowance: -92.98}))
		return b
	}

	b := beforeTheLapse()
	b.expect(b.onTime(happened(inforce.Lapse, "2027-02-01")), lapse)
	assert.Empty(t, b.reach("2027-04-15"))
	var nets, days []int64
	for _, line := range b.Lines[1:] {
		nets = append(nets, line.NetCents())
		days = append(days, int64(line.Basis.Days))
	}
	assert.Equal(t, []int64{13_965_00, -1_346_30, -1_506_26, -699_04}, nets)
	assert.Equal(t, []int64{0, 273, 181, 28}, days)
	assert.Zero(t, b.Policy.RetentionUsed())

	late := beforeTheLapse()
	third := oakYear(1125, 3, 2, 5)
	late.expect(late.reach("2027-04-15"), booked(inforce.Renewal, "oak", third))
	lines := late.enter(happened(inforce.Lapse, "2027-02-01"))
	late.expect(lines, takenBack(inforce.Renewal, "oak", third), lapse)
	assert.Equal(t, inforce.Lapse, lines[0].Cause)
	assert.Zero(t, late.held())
}

func TestThreeYearsOfASplitDated29February(t *testing.T) {
	b := issued(t, "term", "2024-02-29", 3_000_000,
		cededTo("oak", 1_200_000, tables(4, pricing.FlatExtra{PerThousand: 5, Years: 2})), cededTo("ash", 800_000, tables(2)))
	b.expect(b.reach("2024-02-29"),
		booked(inforce.NewBusiness, "oak", oakYear(1200, 2, 4, 5)), booked(inforce.NewBusiness, "ash", dollars{}))
	assert.Empty(t, b.reach("2025-02-27"))
	b.expect(b.reach("2025-02-28"),
		booked(inforce.Renewal, "oak", oakYear(1200, 2.4, 4, 5)), booked(inforce.Renewal, "ash", ashYear(800, 2.4, 2)))
	b.expect(b.reach("2026-04-10"), // the flat extra has ended
		booked(inforce.Renewal, "oak", oakYear(1200, 3, 4, 0)), booked(inforce.Renewal, "ash", ashYear(800, 3, 2)))

	// Of the $600,000 removed, Oak gives up its fifth, and Ash the other $360,000. December 1 to February 28 is 89 days.
	b.expect(b.enter(reducedTo(2_400_000, "2025-12-01")),
		takenBack(inforce.Renewal, "oak", oakYear(1200, 3, 4, 0)),
		takenBack(inforce.Renewal, "ash", ashYear(800, 3, 2)),
		booked(inforce.Reduction, "oak", oakYear(240, 2.4, 4, 5).refunded(89, 365)),
		booked(inforce.Reduction, "ash", ashYear(360, 2.4, 2).refunded(89, 365)),
		booked(inforce.Renewal, "oak", oakYear(960, 3, 4, 0)),
		booked(inforce.Renewal, "ash", ashYear(440, 3, 2)))

	b.reach("2026-07-01")
	oakRefund := oakYear(960, 3, 4, 0).refunded(272, 365)
	ashRefund := ashYear(440, 3, 2).refunded(272, 365)
	b.expect(b.enter(happened(inforce.Lapse, "2026-06-01")),
		booked(inforce.Lapse, "oak", oakRefund), booked(inforce.Lapse, "ash", ashRefund))
	assert.Empty(t, b.reach("2027-03-15"))
	b.expect(b.enter(reversalOf(2)),
		takenBack(inforce.Lapse, "oak", oakRefund),
		takenBack(inforce.Lapse, "ash", ashRefund),
		booked(inforce.Renewal, "oak", oakYear(960, 3.6, 4, 0)),
		booked(inforce.Renewal, "ash", ashYear(440, 3.6, 2)))
	assert.Equal(t, inforce.Movement{Count: 2, AtRisk: 1_400_000, Ceded: 1_400_000}, b.held())
	assert.Equal(t, iso("2028-02-29"), b.last.DueOn)
	b.expect(b.onTime(happened(inforce.Lapse, "2028-02-28")), // the last day of a year of 366
		booked(inforce.Lapse, "oak", oakYear(960, 3.6, 4, 0).refunded(1, 366)),
		booked(inforce.Lapse, "ash", ashYear(440, 3.6, 2).refunded(1, 366)))
}

// The horizon is two years, so the third's cash value is past it.
func TestThreeYearsOfWholeLifeUnderCoinsuranceAndYRT(t *testing.T) {
	b := issued(t, "whole", "2025-01-01", 1_000_000,
		cededTo("yew", 400_000, tables(2, pricing.FlatExtra{PerThousand: 3, Years: 1})), cededTo("oak", 300_000, tables(4)))
	first := dollars{standard: 400 * 10, table: 400 * 5, flat: 400 * 3, allowance: 6000 + 120, tax: 0.02 * 7200}
	later := dollars{standard: 400 * 10, table: 400 * 5, allowance: 0.2 * 6000, tax: 0.02 * 6000}
	b.expect(b.reach("2027-01-01"),
		booked(inforce.NewBusiness, "yew", first), booked(inforce.NewBusiness, "oak", oakYear(300*0.99, 2, 4, 0)),
		booked(inforce.Renewal, "yew", later), booked(inforce.Renewal, "oak", oakYear(300*0.97, 2.4, 4, 0)),
		booked(inforce.Renewal, "yew", later), booked(inforce.Renewal, "oak", oakYear(300*0.94, 3, 4, 0)))
	assert.Equal(t, inforce.FromCashValue, b.Lines[5].Basis.AtRiskFrom)

	// With no cash value given, the second year's 30 per 1,000 is shared.
	oakRefund := oakYear(282, 3, 4, 0).refunded(92, 365)
	lines := b.onTime(happened(inforce.Surrender, "2027-10-01"))
	b.expect(lines, booked(inforce.Surrender, "yew", later.refunded(92, 365).paying(400*30)), booked(inforce.Surrender, "oak", oakRefund))
	assert.True(t, lines[0].Basis.TabularCashValue)
	b.enter(reversalOf(1))
	b.expect(b.enter(detailed(inforce.Surrender, "2027-10-01", inforce.Details{CashValueCents: new(int64(52_000_00))})),
		booked(inforce.Surrender, "yew", later.refunded(92, 365).paying(0.4*52_000)), booked(inforce.Surrender, "oak", oakRefund))
	b.enter(reversalOf(3))
	b.expect(b.enter(happened(inforce.Death, "2027-10-01")),
		booked(inforce.Death, "yew", dollars{benefit: 400_000}), booked(inforce.Death, "oak", dollars{benefit: 282_000}))
}

func TestThreeYearsOfUniversalLifeWithAndWithoutReportedAccounts(t *testing.T) {
	b := issued(t, "universal", "2025-05-01", 1_000_000, cededTo("oak", 600_000, tables(4)))
	b.Report(inforce.Account{On: iso("2025-04-20"), Cents: 5_000_00}) // before the policy began, so it serves no year
	b.expect(b.reach("2027-05-01"),
		booked(inforce.NewBusiness, "oak", oakYear(600*0.95, 2, 4, 0)),
		booked(inforce.Renewal, "oak", oakYear(600*0.90, 2.4, 4, 0)),
		booked(inforce.Renewal, "oak", oakYear(600*0.85, 3, 4, 0)))
	assert.Equal(t, inforce.FromProjectedAccount, b.Lines[2].Basis.AtRiskFrom)

	require.True(t, b.Report(inforce.Account{On: iso("2027-05-01"), Cents: 500_000_00}))
	assert.Empty(t, b.settle(""), "one of the anniversary itself is for the next year")
	require.True(t, b.Report(inforce.Account{On: iso("2027-04-30"), Cents: 80_000_00}))
	assert.False(t, b.Report(inforce.Account{On: iso("2027-03-31"), Cents: 70_000_00}))
	lines := b.settle("")
	b.expect(lines, takenBack(inforce.Renewal, "oak", oakYear(510, 3, 4, 0)), booked(inforce.Renewal, "oak", oakYear(600*0.92, 3, 4, 0)))
	assert.Equal(t, inforce.FromReportedAccount, lines[1].Basis.AtRiskFrom)
	assert.Equal(t, iso("2027-04-30"), lines[1].Basis.AccountOn)

	// At 43 the tax code's corridor holds the benefit at 229% of the account, which leaves $645,000 at risk.
	b.expect(b.reach("2028-05-01"), booked(inforce.Renewal, "oak", oakYear(0.6*645, 3.6, 4, 0)))
}

func TestThreeYearsOnTwoLives(t *testing.T) {
	// jointRates is per 1,000: the chance that the second death falls in a year, given that it has not come before.
	jointRates := func(first, second []float64) (rates []float64) {
		firstLives, secondLives, eitherLives := 1.0, 1.0, 1.0
		for year := range first {
			firstLives *= 1 - first[year]/1000
			secondLives *= 1 - second[year]/1000
			either := 1 - (1-firstLives)*(1-secondLives)
			rates = append(rates, 1000*(1-either/eitherLives))
			eitherLives = either
		}
		return rates
	}
	standard := jointRates([]float64{2, 2.4, 3}, []float64{3, 3.6, 4.2})
	rated := jointRates([]float64{2*2 + 4.5, 2*2.4 + 4.5, 2 * 3}, []float64{3 * 3, 3 * 3.6, 3 * 4.2})
	year := func(index int, thousands float64) dollars {
		return dollars{standard: thousands * standard[index], table: thousands * (rated[index] - standard[index]), fee: 15}
	}
	b := issued(t, "joint", "2025-01-01", 5_000_000,
		cededTo("oak", 4_000_000, onTwo(tables(4, pricing.FlatExtra{PerThousand: 5, Years: 2}), tables(8))))
	b.expect(b.reach("2026-01-01"), booked(inforce.NewBusiness, "oak", year(0, 3800)), booked(inforce.Renewal, "oak", year(1, 3600)))
	b.expect(b.onTime(detailed(inforce.Death, "2026-03-01", inforce.Details{Life: 1})), booked(inforce.FirstDeath, "oak", dollars{}))
	assert.ErrorContains(t, b.try(detailed(inforce.Death, "2026-03-01", inforce.Details{Life: 1})), "on record already")
	b.expect(b.reach("2027-01-01"), booked(inforce.Renewal, "oak", year(2, 3400)))
	b.expect(b.onTime(happened(inforce.Death, "2027-06-01")), booked(inforce.Death, "oak", dollars{benefit: 3_400_000}))

	// Without the first death, the other is no claim.
	b.expect(b.enter(reversalOf(1)),
		takenBack(inforce.FirstDeath, "oak", dollars{}),
		takenBack(inforce.Death, "oak", dollars{benefit: 3_400_000}),
		booked(inforce.FirstDeath, "oak", dollars{}))
	assert.True(t, b.Policy.InForce())
}
