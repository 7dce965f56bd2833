package inforce_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// splitTerm is in its second year, which runs from 1 January 2026. It keeps $1,000,000.
func splitTerm(t *testing.T) *billed {
	b := issued(t, "term", "2025-01-01", 3_000_000, cededTo("oak", 1_200_000, tables(4)), cededTo("ash", 800_000, tables(2)))
	b.reach("2026-01-01")
	return b
}

var (
	oakSecond = oakYear(1200, 2.4, 4, 0)
	ashSecond = ashYear(800, 2.4, 2)
	oakThird  = oakYear(1200, 3, 4, 0)
	ashThird  = ashYear(800, 3, 2)
)

func TestAReductionFollowsEachTreatysMethod(t *testing.T) {
	for name, test := range map[string]struct {
		oak, ash, face             money.Dollars
		oakLeft, ashLeft, retained money.Dollars
	}{
		"in proportion":       {oak: 2_000_000, face: 1_000_000, oakLeft: 666_667, retained: 333_333},
		"reinsurance first":   {ash: 2_000_000, face: 1_500_000, ashLeft: 500_000, retained: 1_000_000},
		"into the retention":  {ash: 2_000_000, face: 600_000, retained: 600_000},
		"down to the trivial": {ash: 2_000_000, face: 1_050_000, ashLeft: 50_000, retained: 1_000_000},
		"below the trivial":   {ash: 2_000_000, face: 1_049_999, retained: 1_049_999},
		"mixed": {
			oak: 1_200_000, ash: 800_000, face: 2_000_000, oakLeft: 800_000, ashLeft: 200_000, retained: 1_000_000,
		},
		"mixed, into the retention": {oak: 1_200_000, ash: 800_000, face: 1_000_000, oakLeft: 400_000, retained: 600_000},
	} {
		var cessions []inforce.CessionTerms
		var want []booking
		if test.oak > 0 {
			cessions = append(cessions, cededTo("oak", test.oak, tables(4)))
			removed := float64(test.oak-test.oakLeft) / 1000
			want = append(want, booked(inforce.Reduction, "oak", oakYear(removed, 2.4, 4, 0).refunded(184, 365)))
		}
		if test.ash > 0 {
			cessions = append(cessions, cededTo("ash", test.ash, tables(2)))
			removed := float64(test.ash-test.ashLeft) / 1000
			want = append(want, booked(inforce.Reduction, "ash", ashYear(removed, 2.4, 2).refunded(184, 365)))
		}
		b := issued(t, "term", "2025-01-01", 3_000_000, cessions...)
		b.expect(b.onTime(reducedTo(test.face, "2026-07-01")), want...)
		assert.Equal(t, test.retained, b.Policy.RetentionUsed(), name)
		assert.Equal(t, test.oakLeft+test.ashLeft, b.held().Ceded, name)
		assert.Len(t, b.reach("2027-01-01"), b.held().Count, name)
	}
}

func TestTheChangesOfOneDayApplyInOneOrder(t *testing.T) {
	b := splitTerm(t)
	b.onTime(reducedTo(1_000_000, "2026-07-01"))
	b.expect(b.enter(rerated("ash", tables(0), "2026-07-01")), // the reduction ended this cession, but comes second
		takenBack(inforce.Reduction, "ash", ashSecond.refunded(184, 365)),
		booked(inforce.Rerating, "ash", ashSecond.less(ashYear(800, 2.4, 0)).refunded(184, 365)),
		booked(inforce.Reduction, "ash", ashYear(800, 2.4, 0).refunded(184, 365)))
}

func TestAReinstatementUndoesTheRefundAndBillsMissedRenewals(t *testing.T) {
	b := splitTerm(t)
	b.onTime(happened(inforce.Lapse, "2026-12-01"))
	assert.Empty(t, b.reach("2028-02-01"))
	reinstatement := detailed(inforce.Reinstatement, "2028-02-01", inforce.Details{Approvals: []library.Key{"oak"}})
	require.ErrorContains(t, b.try(reinstatement), "lacks that of ash")
	reinstatement.Approvals = []library.Key{"oak", "ash"}
	b.expect(b.enter(reinstatement),
		booked(inforce.Reinstatement, "oak", oakSecond.refunded(-31, 365)),
		booked(inforce.Reinstatement, "ash", ashSecond.refunded(-31, 365)),
		booked(inforce.Renewal, "oak", oakThird), booked(inforce.Renewal, "ash", ashThird),
		booked(inforce.Renewal, "oak", oakYear(1200, 3.6, 4, 0)), booked(inforce.Renewal, "ash", ashYear(800, 3.6, 2)))
	assert.EqualValues(t, 1_000_000, b.Policy.RetentionUsed())
	assert.ErrorContains(t, b.try(happened(inforce.Death, "2027-06-01")), "had ended with the lapse")
	assert.ErrorContains(t, b.try(reversalOf(1)), "first, or correct this entry")
}

func TestAConversionCarriesACessionUnlessItsTreatyEndsIt(t *testing.T) {
	b := issued(t, "short-term", "2025-01-01", 3_000_000, cededTo("oak", 1_200_000, tables(4)), cededTo("ash", 800_000, tables(2)))
	risk := b.Terms.Risk
	risk.Product = "whole"
	risk.Age = library.Age{Nearest: 42, Last: 41}
	converted := &inforce.Converted{Risk: risk, Versions: b.Catalogue.On(b.today).Pins("whole")}
	conversion := detailed(inforce.Conversion, "2026-07-01", inforce.Details{Converted: converted})
	conversion.NewNumber = "P-2"
	lines := b.onTime(conversion)
	b.expect(lines, booked(inforce.Conversion, "oak", dollars{}), booked(inforce.Conversion, "ash", ashSecond.refunded(184, 365)))
	assert.Equal(t, []string{"P-2", "P-1"}, []string{lines[0].Identity.PolicyNumber, lines[0].Identity.FormerNumber})
	assert.EqualValues(t, 1_800_000, b.Policy.RetentionUsed())

	// It outlasts the term, at the original age and duration, on the new plan's first and second cash values.
	b.expect(b.reach("2028-01-01"),
		booked(inforce.Renewal, "oak", oakYear(1200*0.99, 3, 4, 0)), booked(inforce.Renewal, "oak", oakYear(1200*0.97, 3.6, 4, 0)))
	b.enter(reversalOf(1))
	assert.Equal(t, "P-1", b.Policy.Number)
	assert.Equal(t, inforce.Expiry, b.last.Course.Ending.Kind)
}

func TestACorrectedLifeReachesItsConversion(t *testing.T) {
	b := issued(t, "short-term", "2025-01-01", 3_000_000, cededTo("oak", 1_200_000, tables(4)))
	converted, err := b.ConvertTo("whole", iso("2026-06-25"))
	require.NoError(t, err)
	b.onTime(detailed(inforce.Conversion, "2026-06-25", inforce.Details{Converted: converted}))
	billedAge := func() library.Age {
		b.settle(inforce.Correction)
		return b.last.Course.Conversion.Converted.Risk.Age
	}
	assert.False(t, b.FollowLives())
	assert.Equal(t, library.Age{Nearest: 41, Last: 41}, billedAge())

	b.Lives[0].Birth = iso("1984-12-20") // the age at issue stays
	assert.True(t, b.FollowLives())
	assert.Equal(t, library.Age{Nearest: 42, Last: 41}, billedAge())
	assert.Equal(t, 41, b.Events[0].Converted.Risk.Age.Nearest, "an event is never changed")

	b.Lives[0].Birth = 0
	assert.False(t, b.FollowLives())
	assert.Equal(t, 42, billedAge().Nearest, "an erasure moves nothing")
}

func TestNoCessionComesBackOnAnErasedLife(t *testing.T) {
	b := splitTerm(t)
	b.onTime(happened(inforce.Lapse, "2026-06-01"))
	b.Lives[0].Birth = 0
	b.reach("2026-08-01")
	reinstatement := detailed(inforce.Reinstatement, "2026-07-01", inforce.Details{Approvals: []library.Key{"oak", "ash"}})
	assert.ErrorContains(t, b.try(reinstatement), "cannot come back in force")
	assert.ErrorContains(t, b.try(reversalOf(1)), "cannot come back in force")
	assert.NoError(t, b.try(reducedTo(2_000_000, "2026-05-01")), "what leaves it ended is still taken")
}

func TestATermExpiresByItself(t *testing.T) {
	b := issued(t, "short-term", "2025-01-01", 3_000_000, cededTo("oak", 1_200_000, tables(4)))
	b.reach("2026-12-31")
	b.expect(b.reach("2027-01-01"), booked(inforce.Expiry, "oak", dollars{}))
	assert.Zero(t, b.held())
	assert.Zero(t, b.last.DueOn)
	assert.Zero(t, b.Policy.RetentionUsed())
	require.ErrorContains(t, b.try(happened(inforce.Death, "2027-01-01")), "had ended with the expiry")
	b.expect(b.enter(happened(inforce.Death, "2026-12-31")),
		takenBack(inforce.Expiry, "oak", dollars{}), booked(inforce.Death, "oak", dollars{benefit: 1_200_000}))
}

func TestADeathOwesTheAmountAtRiskWithItsShareOfCosts(t *testing.T) {
	b := splitTerm(t)
	b.reach("2027-02-01")
	b.expect(b.enter(happened(inforce.Death, "2026-12-01")),
		takenBack(inforce.Renewal, "oak", oakThird), takenBack(inforce.Renewal, "ash", ashThird),
		booked(inforce.Death, "oak", dollars{benefit: 1_200_000}),
		booked(inforce.Death, "ash", ashSecond.refunded(31, 365).paying(800_000)))
	assert.Equal(t, inforce.Claimed, b.Policy.EndCause)

	b.expect(b.enter(detailed(inforce.ClaimCosts, "2027-02-01", inforce.Details{InterestCents: 9_000_00, ExpensesCents: 1_000_00})),
		booking{Kind: inforce.ClaimCosts, Reinsurer: "oak", Amounts: inforce.Amounts{InterestCents: -3_600_00, ExpensesCents: -400_00}},
		booking{Kind: inforce.ClaimCosts, Reinsurer: "ash", Amounts: inforce.Amounts{InterestCents: -2_400_00, ExpensesCents: -266_67}})
	lines := b.enter(detailed(inforce.ClaimCosts, "2027-02-01", inforce.Details{InterestCents: 1_000_00, PaidCents: 4_000_000_00}))
	assert.EqualValues(t, -300_00, lines[0].InterestCents, "Oak bears three tenths of what was paid")
	assert.ErrorContains(t, b.try(reversalOf(1)), "no claim by then")
}

func TestAnEventOnAnAnniversaryComesBeforeItsBillUnlessItIsADeath(t *testing.T) {
	b := splitTerm(t)
	b.expect(b.onTime(happened(inforce.Lapse, "2027-01-01")),
		booked(inforce.Lapse, "oak", dollars{}), booked(inforce.Lapse, "ash", dollars{}))

	b = splitTerm(t)
	b.expect(b.onTime(reducedTo(2_400_000, "2027-01-01")),
		booked(inforce.Reduction, "oak", dollars{}), booked(inforce.Reduction, "ash", dollars{}),
		booked(inforce.Renewal, "oak", oakYear(960, 3, 4, 0)), booked(inforce.Renewal, "ash", ashYear(440, 3, 2)))

	b = splitTerm(t)
	b.expect(b.onTime(happened(inforce.Death, "2027-01-01")),
		booked(inforce.Renewal, "oak", oakThird), booked(inforce.Renewal, "ash", ashThird),
		booked(inforce.Death, "oak", dollars{benefit: 1_200_000}),
		booked(inforce.Death, "ash", ashThird.refunded(365, 365).paying(800_000)))

	b = splitTerm(t)
	b.enter(happened(inforce.Lapse, "2025-01-01"))
	assert.Empty(t, inforce.StandingLines(b.Lines), "a policy that lapsed on its first day never began")
}

func TestAnEventThatCannotStandIsRefusedWithItsCause(t *testing.T) {
	b := splitTerm(t)
	b.onTime(happened(inforce.Death, "2026-06-01"))
	free := rerated("oak", tables(2), "2026-02-01")
	free.Ratings[0].RatePercent = -5
	for cause, e := range map[string]inforce.Event{
		"before the issue date":        happened(inforce.Lapse, "2024-12-31"),
		"in the future":                happened(inforce.Lapse, "2026-06-02"),
		"could not stand":              happened(inforce.Lapse, "2026-06-01"),
		"a reduction must leave less":  reducedTo(3_000_001, "2026-02-01"),
		"the policy was in force then": happened(inforce.Reinstatement, "2026-02-01"),
		"no cession in force with yew": rerated("yew", tables(2), "2026-02-01"),
		"must be from 10 to 500":       free,
	} {
		assert.ErrorContains(t, b.try(e), cause)
	}
	assert.Len(t, b.Events, 1)
}
