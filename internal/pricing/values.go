package pricing

import (
	"errors"
	"fmt"
)

// Values is all that a rating fixes about the policy, by year from the first, for each 1,000 in force.
type Values []PolicyYear

// PolicyYear has the premium at a year's start, and the rest at its end.
type PolicyYear struct {
	Premium float64 // standard, in the rating's class
	Extra   float64 // X
	Flat    float64 // F
	Fee     float64 // fee/U
	// TargetShare is s, the share of the premium that earns full commission.
	TargetShare  float64
	Account      float64
	CashValue    float64
	DeathBenefit float64 // B
	AtRisk       float64 // N
	Dividend     float64
	Reserve      float64 // V
	TaxReserve   float64 // TV
}

// Paid is the whole premium.
func (y *PolicyYear) Paid() float64 { return y.Premium + y.Fee + y.Extra + y.Flat }

// In is a policy year's values, counted from 1. The last year's run on past the horizon.
func (v Values) In(year int) *PolicyYear { return &v[min(year, len(v))-1] }

// SameAtRisk says whether two ratings leave the same amount at risk in every year.
func (v Values) SameAtRisk(other Values) bool {
	for index := range v {
		if v[index].AtRisk != other[index].AtRisk {
			return false
		}
	}
	return true
}

// ErrUnfunded is the result for a universal life rating whose charges no premium can meet.
var ErrUnfunded = errors.New("no premium of up to 1,000 per 1,000 keeps the policy in force for as long as it must last")

// Values works out the policy at a rating that fits the basis. Its only error is ErrUnfunded.
func (m *Model) Values(rating Rating) (Values, error) {
	values := make(Values, len(m.years))
	if err := m.Fill(values, rating); err != nil {
		return nil, err
	}
	return values, nil
}

// Fill is Values into memory that has a row for each year.
func (m *Model) Fill(out Values, rating Rating) error {
	if m.account == nil {
		m.fillFromRateBook(out, rating)
		return nil
	}
	standard, hasStandard := m.standardPremium(rating)
	m.account.rate(m.basis, rating)
	premium, found := m.account.solve(m.basis.UniversalLife.FinalAccount, out)
	if !found {
		return ErrUnfunded
	}
	if !hasStandard {
		standard = premium
	}
	m.fillFromAccount(out, rating, premium, standard)
	return nil
}

// ValuesPaying is Values for universal life at a premium that is given, not solved. The policy must last the horizon.
func (m *Model) ValuesPaying(rating Rating, premium float64) (Values, error) {
	if m.account == nil {
		return nil, errors.New("can be chosen only for universal life")
	}
	standard, hasStandard := m.standardPremium(rating)
	if !hasStandard {
		standard = premium
	}
	values := make(Values, len(m.years))
	m.account.rate(m.basis, rating)
	if year := m.account.run(premium, 0, values).failsIn; year != 0 && year <= len(values) {
		return nil, fmt.Errorf("is too little: the account runs out in year %d, within the horizon of %d years", year, len(values))
	}
	m.fillFromAccount(values, rating, premium, standard)
	return values, nil
}

// YearThatSetsPremium is the year in which a universal life policy would fail on any less premium, if it would still
// have ended in funds. The premium could then fall after that year. Otherwise it is 0.
func (m *Model) YearThatSetsPremium(rating Rating, values Values) int {
	if m.account == nil {
		return 0
	}
	m.account.rate(m.basis, rating)
	less := m.account.run(values[0].Paid()-1.0/premiumSteps, m.basis.UniversalLife.FinalAccount, nil)
	if !less.endsInFunds {
		return 0
	}
	return less.failsIn
}

// solvedStandard is the premium of an unrated rating.
type solvedStandard struct {
	rating  Rating
	premium float64
	found   bool
}

// standardPremium is solved once for each class.
func (m *Model) standardPremium(rating Rating) (premium float64, found bool) {
	unrated := rating.Unrated()
	for _, solved := range m.standards {
		if solved.rating.Equal(unrated) {
			return solved.premium, solved.found
		}
	}
	m.account.rate(m.basis, unrated)
	premium, found = m.account.solve(m.basis.UniversalLife.FinalAccount, nil)
	m.standards = append(m.standards, solvedStandard{rating: unrated, premium: premium, found: found})
	return premium, found
}

// fillFromAccount completes rows that hold their year-end account.
func (m *Model) fillFromAccount(out Values, rating Rating, premium, standard float64) {
	u := m.basis.UniversalLife
	targetShare := 1.0
	if target := m.basis.TargetPremium(rating.Class); target != nil && *target < standard {
		targetShare = *target / standard
	}
	reserveShare := u.ReserveShareOrDefault()
	taxShare := u.TaxShareOrDefault()
	for index := range out {
		t := index + 1
		y := &out[index]
		*y = PolicyYear{TargetShare: targetShare, Account: larger(0, y.Account)}
		if m.basis.PaysIn(t) {
			y.Extra = larger(0, premium-standard)
			y.Premium = smaller(premium, standard)
		}
		y.CashValue = larger(0, y.Account-u.SurrenderCharge.At(t))
		y.DeathBenefit = m.account.benefit(&m.account.years[index], y.Account)
		y.AtRisk = larger(0, y.DeathBenefit-y.Account)
		if u.Option == IncreasingBenefit {
			y.AtRisk = larger(1000, (u.CorridorAt(t)-1)*y.Account) // the same, with no last bits to set ratings apart
		}
		y.Reserve = y.CashValue + reserveShare*(y.Account-y.CashValue)
		y.TaxReserve = smaller(y.Reserve, larger(y.CashValue, taxShare*y.Reserve))
	}
}

func (m *Model) fillFromRateBook(out Values, rating Rating) {
	b := m.basis
	book := b.RateBook(rating.Class)
	lower, upper, weight := book.RatedSegment(rating.Percent)
	extra := func(lower, upper Series, t int) float64 {
		from := lower.At(t)
		return larger(0, from+weight*(upper.At(t)-from))
	}
	fee := b.PolicyFee / m.units
	for index := range out {
		t := index + 1
		y := &out[index]
		*y = PolicyYear{TargetShare: 1, DeathBenefit: 1000}
		if b.PaysIn(t) {
			y.Premium = book.Premium.At(t)
			y.Extra = extra(lower.ExtraPremium, upper.ExtraPremium, t)
			y.Flat = rating.Flat(t)
			y.Fee = fee
		}
		y.CashValue = book.CashValue.At(t)
		y.Account = y.CashValue
		y.AtRisk = larger(0, 1000-y.CashValue)
		y.Dividend = book.Dividend.At(t)
		y.Reserve = book.Reserve.At(t) + extra(lower.ExtraReserve, upper.ExtraReserve, t)
		taxReserve := book.TaxReserve.At(t) + extra(lower.ExtraTaxReserve, upper.ExtraTaxReserve, t)
		y.TaxReserve = smaller(y.Reserve, larger(y.CashValue+y.Dividend, taxReserve))
	}
}

var standardPoint = RatedPoint{Percent: StandardPercent}

// RatedSegment finds the points either side of a percent, or the last two beyond them.
func (c *ClassBasis) RatedSegment(percent float64) (lower, upper *RatedPoint, weight float64) {
	lower, upper = &standardPoint, &c.Rated[0]
	for i := 1; i < len(c.Rated) && upper.Percent < percent; i++ {
		lower, upper = upper, &c.Rated[i]
	}
	return lower, upper, max(0, percent-lower.Percent) / (upper.Percent - lower.Percent)
}
