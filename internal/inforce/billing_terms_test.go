package inforce_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

func oakTerm(t *testing.T) *billed {
	return issued(t, "term", "2025-01-01", 2_000_000, cededTo("oak", 1_000_000, tables(4)))
}

func oakAt(rate float64) dollars { return oakYear(1000, rate, 4, 0) }

func forBusinessInForce(treaty *library.Treaty) { treaty.InForce.AppliesToInForce = true }

func atAge(terms inforce.Terms, age int) inforce.Terms {
	terms.Risk.Age = library.Age{Nearest: age, Last: age}
	return terms
}

func TestAMissingRateIsListedUntilTheTreatyHasItForBusinessInForce(t *testing.T) {
	b := oakTerm(t)
	b.reach("2034-12-31")
	lines := b.reach("2035-01-01")
	b.expect(lines, unpriced(inforce.Renewal, "oak"))
	assert.Contains(t, lines[0].Problem, "no rate at issue age 40, year 11")
	assert.True(t, b.last.Unpriced)
	assert.EqualValues(t, 1_000_000, b.held().AtRisk, "it is still in force")
	b.expect(b.onTime(happened(inforce.Lapse, "2035-12-01")), unpriced(inforce.Lapse, "oak"))

	b.approveTable("2035-01-01", tableByAge("rates", "reinsurance_rates", "2, 2.4, 3, 3.6, 4.2, 5, 6, 7, 8, 9, 10"))
	assert.Empty(t, b.settle(""), "new rates are for new business")
	b.approveTreaty("oak", "2035-01-01", forBusinessInForce)
	b.expect(b.settle(""),
		takenBack(inforce.Renewal, "oak", dollars{}), takenBack(inforce.Lapse, "oak", dollars{}),
		booked(inforce.Renewal, "oak", oakAt(10)), booked(inforce.Lapse, "oak", oakAt(10).refunded(31, 365)))
	assert.False(t, b.last.Unpriced)
}

func TestAMissingCashValueIsListedUntilItsTableHasIt(t *testing.T) {
	b := issued(t, "whole", "2025-01-01", 2_000_000, cededTo("oak", 1_000_000, tables(4)))
	b.reach("2028-01-01")
	b.expect(b.reach("2029-01-01"), unpriced(inforce.Renewal, "oak"))
	b.expect(b.onTime(happened(inforce.Death, "2029-02-01")), unpriced(inforce.Death, "oak"))
	b.approveTable("2029-02-01", cashValues("1, 2, 3, 4, 150"))
	b.expect(b.settle(""), // the earlier years stay on the values of the policy as issued
		takenBack(inforce.Renewal, "oak", dollars{}), takenBack(inforce.Death, "oak", dollars{}),
		booked(inforce.Renewal, "oak", oakYear(850, 4.2, 4, 0)), booked(inforce.Death, "oak", dollars{benefit: 850_000}))
	b.approveTable("2029-03-01", cashValues("1, 2, 3, 4, 5"))
	assert.Empty(t, b.reach("2029-03-01"))
}

func TestOnlyAVersionThatSaysSoAppliesToBusinessInForce(t *testing.T) {
	b := oakTerm(t)
	b.approveTable("2025-06-01", tableByAge("rates", "reinsurance_rates", "4, 5, 6, 7, 8"))
	b.approveTreaty("oak", "2025-06-01", func(treaty *library.Treaty) { treaty.Fee = 99 })
	b.expect(b.reach("2027-03-01"),
		booked(inforce.NewBusiness, "oak", oakAt(2)), booked(inforce.Renewal, "oak", oakAt(2.4)), booked(inforce.Renewal, "oak", oakAt(3)))

	b.approveTreaty("oak", "2026-06-01", func(treaty *library.Treaty) {
		treaty.InForce = library.InForceClauses{AppliesToInForce: true, RefundsAtDeath: true}
	})
	lines := b.settle("")
	b.expect(lines, takenBack(inforce.Renewal, "oak", oakAt(3)), booked(inforce.Renewal, "oak", oakAt(6)))
	assert.Equal(t, []int{1, 3}, []int{lines[0].Basis.Version, lines[1].Basis.Version})
	b.approveTable("2026-07-01", tableByAge("rates", "reinsurance_rates", "9, 9, 9, 9, 9"))
	b.approveTreaty("oak", "2026-07-01", func(treaty *library.Treaty) { treaty.Fee = 99 })
	assert.Empty(t, b.settle(""), "later versions are for new business again")

	// Its clauses apply at once, though its rates wait for the anniversary.
	b.expect(b.enter(happened(inforce.Death, "2026-12-01")),
		takenBack(inforce.Renewal, "oak", oakAt(6)), booked(inforce.Death, "oak", oakAt(2.4).refunded(31, 365).paying(1_000_000)))
	b.enter(reversalOf(1))

	b.approveTreaty("oak", "2026-06-01", func(*library.Treaty) {})
	b.expect(b.settle(""), takenBack(inforce.Renewal, "oak", oakAt(6)), booked(inforce.Renewal, "oak", oakAt(3)))
}

func TestAPolicyTakenOverIsBilledOnlyFromItsDate(t *testing.T) {
	b := oakTerm(t)
	b.Terms.Takeover.Waiting = true
	assert.Empty(t, b.reach("2027-03-01"))
	assert.Empty(t, b.enter(reducedTo(1_000_000, "2025-06-01")))
	b.BillFrom(iso("2026-06-01"))
	second := oakYear(500, 2.4, 4, 0)
	third := oakYear(500, 3, 4, 0)
	b.expect(b.settle(""), booked(inforce.TakenOver, "oak", dollars{}), booked(inforce.Renewal, "oak", third))
	assert.Equal(t, inforce.Movement{Count: 1, AtRisk: 500_000, Ceded: 500_000}, b.held())

	// The other system never knew of this, so the desk takes back the year that it billed too.
	b.expect(b.enter(happened(inforce.Lapse, "2025-12-01")),
		takenBack(inforce.Renewal, "oak", second), takenBack(inforce.Renewal, "oak", third),
		booked(inforce.Lapse, "oak", oakYear(500, 2, 4, 0).refunded(31, 365)))
	assert.Zero(t, b.held())
	b.enter(reversalOf(2))

	b.ChangeTerms(atAge(*b.Terms, 41))
	b.expect(b.settle(""),
		takenBack(inforce.NewBusiness, "oak", oakAt(2)),
		takenBack(inforce.Reduction, "oak", oakYear(500, 2, 4, 0).refunded(214, 365)),
		takenBack(inforce.Renewal, "oak", second), takenBack(inforce.Renewal, "oak", third),
		booked(inforce.NewBusiness, "oak", oakAt(2.4)),
		booked(inforce.Reduction, "oak", second.refunded(214, 365)),
		booked(inforce.Renewal, "oak", third), booked(inforce.Renewal, "oak", oakYear(500, 3.6, 4, 0)))
	assert.Equal(t, inforce.Movement{Count: 1, AtRisk: 500_000, Ceded: 500_000}, b.held())
}

func TestATakeoverToComeLeavesEarlierEventsToTheOtherSystem(t *testing.T) {
	b := oakTerm(t)
	b.BillFrom(iso("2027-01-01"))
	assert.Empty(t, b.onTime(reducedTo(1_000_000, "2026-11-01")))
	assert.Equal(t, iso("2027-01-01"), b.last.DueOn)
	b.expect(b.reach("2027-01-01"), booked(inforce.TakenOver, "oak", dollars{}), booked(inforce.Renewal, "oak", oakYear(500, 3, 4, 0)))
}

func TestALateEventBeforeATakeoverThatCannotBePricedIsListed(t *testing.T) {
	b := oakTerm(t)
	b.BillFrom(iso("2035-06-01"))
	b.expect(b.reach("2035-06-01"), booked(inforce.TakenOver, "oak", dollars{}))
	assert.False(t, b.last.Unpriced)
	b.expect(b.enter(happened(inforce.Lapse, "2035-05-01")), unpriced(inforce.Lapse, "oak"))
	assert.True(t, b.last.Unpriced)

	// So is the return of a year that was billed elsewhere, on a rate that the desk lacks.
	b.enter(reversalOf(1))
	lines := b.enter(happened(inforce.Lapse, "2034-12-01"))
	b.expect(lines, takenBack(inforce.Renewal, "oak", dollars{}), unpriced(inforce.TakenOver, "oak"),
		booked(inforce.Lapse, "oak", oakAt(9).refunded(31, 365)))
	assert.Contains(t, lines[1].Problem, "billed elsewhere for year 11")
	assert.True(t, b.last.Unpriced)
	b.approveTable("2035-01-01", tableByAge("rates", "reinsurance_rates", "2, 2.4, 3, 3.6, 4.2, 5, 6, 7, 8, 9, 10"))
	b.approveTreaty("oak", "2035-01-01", forBusinessInForce)
	b.expect(b.settle(""), takenBack(inforce.Renewal, "oak", oakAt(10)), takenBack(inforce.TakenOver, "oak", dollars{}))
	assert.False(t, b.last.Unpriced)
}

func TestAWrongAgeOrRatingIsBilledAgain(t *testing.T) {
	b := oakTerm(t)
	b.reach("2026-02-01")
	b.ChangeTerms(atAge(*b.Terms, 42))
	b.expect(b.settle(inforce.Correction),
		takenBack(inforce.NewBusiness, "oak", oakAt(2)), takenBack(inforce.Renewal, "oak", oakAt(2.4)),
		booked(inforce.NewBusiness, "oak", oakAt(3)), booked(inforce.Renewal, "oak", oakAt(3.6)))

	// In a year that is free no figure moves, but the reinsurer is still told.
	free := issued(t, "term", "2025-01-01", 2_000_000, cededTo("ash", 1_000_000, tables(4)))
	free.onTime(happened(inforce.Lapse, "2025-06-01"))
	free.ChangeTerms(atAge(*free.Terms, 42))
	lines := free.settle(inforce.Correction)
	free.expect(lines, booked(inforce.Correction, "ash", dollars{}))
	assert.Equal(t, []int{42}, lines[0].Basis.IssueAges)
	free.expect(free.enter(reversalOf(1)), takenBack(inforce.Lapse, "ash", dollars{}))
	corrected := *free.Terms
	corrected.Cessions = []inforce.CessionTerms{cededTo("ash", 1_000_000, tables(2))}
	free.ChangeTerms(corrected)
	lines = free.settle(inforce.Correction)
	free.expect(lines, takenBack(inforce.NewBusiness, "ash", dollars{}), booked(inforce.NewBusiness, "ash", dollars{}))
	assert.Equal(t, tables(2), lines[1].Basis.Rating)
}

func TestACorrectedIdentityReachesOnlyTheReinsurersThatItConcerns(t *testing.T) {
	b := splitTerm(t)
	b.Policy.Cessions[1].Reference = "ASH-7"
	lines := b.settle("")
	b.expect(lines, booked(inforce.Correction, "ash", dollars{}))
	assert.Equal(t, "ASH-7", lines[0].Identity.Reference)

	b.Lives[0].Name = "Patrick Sample"
	renumbering := happened(inforce.Correction, "2026-01-01")
	renumbering.NewNumber = "P-9"
	lines = b.enter(renumbering)
	b.expect(lines, booked(inforce.Correction, "oak", dollars{}), booked(inforce.Correction, "ash", dollars{}))
	assert.Equal(t, inforce.Identity{Name: "Patrick Sample", Birth: iso("1985-01-01"), PolicyNumber: "P-9", FormerNumber: "P-1"},
		lines[0].Identity)

	b.Lives[0] = inforce.Life{ID: 1}
	lines = b.reach("2027-01-01")
	b.expect(lines, booked(inforce.Renewal, "oak", oakThird), booked(inforce.Renewal, "ash", ashThird))
	assert.True(t, lines[0].Identity.Unmatched(), "an erased life is still billed")
}
