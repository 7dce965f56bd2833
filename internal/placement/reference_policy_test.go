package placement

import (
	"math"
	"slices"
	"sync"

	"github.com/facdesk/facdesk/internal/pricing"
)

// referenceYear is what a rating fixes in one year, as docs/model.md and docs/plans.md have it.
type referenceYear struct {
	premium, X, F, fee, s                          float64
	account, cashValue, B, dividend, V, taxReserve float64
}

func classOf(classes pricing.Classes, class pricing.Class) pricing.ClassBasis {
	if i := slices.IndexFunc(classes, func(c pricing.ClassBasis) bool { return c.Class == class }); i >= 0 {
		return classes[i]
	}
	return pricing.ClassBasis{}
}

func orOwn[S ~[]T, T any](class, own S) S {
	if class != nil {
		return class
	}
	return own
}

type policyKey struct {
	w      *Worksheet
	rating string
}

var referencePolicies sync.Map

// referencePolicy is nil for a rating that no premium funds.
func referencePolicy(w *Worksheet, rating pricing.Rating) []referenceYear {
	if w.Basis.UniversalLife == nil {
		return fromRateBook(w, rating)
	}
	key := policyKey{w, rating.String()}
	known, found := referencePolicies.Load(key)
	if !found {
		known = fromAccount(w, rating)
		referencePolicies.Store(key, known)
	}
	return known.([]referenceYear)
}

func fromRateBook(w *Worksheet, rating pricing.Rating) []referenceYear {
	b := &w.Basis
	class := classOf(b.Classes, rating.Class)
	years := make([]referenceYear, b.Years)
	for t := 1; t <= b.Years; t++ {
		extra := func(of func(pricing.RatedPoint) pricing.Series) float64 {
			return ratedAt(orOwn(class.Rated, b.Rated), rating.Percent, t, of)
		}
		y := referenceYear{s: 1, B: 1000}
		if b.PremiumYears == 0 || t <= b.PremiumYears {
			y.premium = orOwn(class.Premium, b.Premium).At(t)
			y.X = extra(func(p pricing.RatedPoint) pricing.Series { return p.ExtraPremium })
			y.F = rating.Flat(t)
			y.fee = b.PolicyFee * 1000 / float64(w.Face)
		}
		y.cashValue = orOwn(class.CashValue, b.CashValue).At(t)
		y.account = y.cashValue
		y.dividend = orOwn(class.Dividend, b.Dividend).At(t)
		y.V = orOwn(class.Reserve, b.Reserve).At(t) + extra(func(p pricing.RatedPoint) pricing.Series { return p.ExtraReserve })
		y.taxReserve = orOwn(class.TaxReserve, b.TaxReserve).At(t)
		y.taxReserve += extra(func(p pricing.RatedPoint) pricing.Series { return p.ExtraTaxReserve })
		years[t-1] = y
	}
	return years
}

// secondDeaths counts the policies that are left, where the engine uses Frasier's formula for their rate.
func secondDeaths(x, y []float64) []float64 {
	q := make([]float64, len(x))
	a, b := 1.0, 1.0
	for t := range q {
		before := a + b - a*b
		a *= 1 - x[t]
		b *= 1 - y[t]
		q[t] = 1
		if before > 0 {
			q[t] = 1 - (a+b-a*b)/before
		}
	}
	return q
}

func lifeDeaths(m pricing.Mortality, life pricing.Rating, years int) []float64 {
	q := make([]float64, years)
	R := life.Percent / 100
	for t := 1; t <= years; t++ {
		rated := m.Standard.At(t) + (R-1)*orOwn(m.Extra, m.Standard).At(t)
		if m.Method == pricing.Exponential {
			rated = 1 - math.Pow(1-m.Standard.At(t), R)
		}
		q[t-1] = min(1, max(0, rated+life.Flat(t)/1000))
		if life.Uninsurable {
			q[t-1] = 1
		}
	}
	return q
}

func referenceDeaths(w *Worksheet) []float64 {
	b := &w.Basis
	q := lifeDeaths(b.Mortality, w.ActualRating, b.Years)
	if b.SecondLife == nil {
		return q
	}
	q = secondDeaths(q, lifeDeaths(b.SecondLife.Mortality, *w.ActualRating.Second, b.Years))
	for t := range q {
		q[t] = max(q[t], b.SecondLife.MinimumDeaths/1000)
	}
	return q
}

// monthlyCharges gives c and the flat extra, in each funded year.
func monthlyCharges(w *Worksheet, rating pricing.Rating) (c, flat []float64) {
	u := w.Basis.UniversalLife
	oneLife := func(coi pricing.Series, life pricing.Rating) (c, flat, x []float64) {
		for t := 1; t <= u.FundedYears; t++ {
			charge := min(life.Percent/100*coi.At(t), 1000.0/12)
			if u.Method == pricing.Exponential {
				charge = 1000 * (1 - math.Pow(1-coi.At(t)/1000, life.Percent/100))
			}
			c = append(c, charge)
			flat = append(flat, life.Flat(t))
			x = append(x, min(1, (12*charge+life.Flat(t))/1000))
			if life.Uninsurable {
				x[t-1] = 1
			}
		}
		return c, flat, x
	}
	c, flat, x := oneLife(orOwn(classOf(w.Basis.Classes, rating.Class).COI, u.COI), rating)
	if second := w.Basis.SecondLife; second != nil {
		_, _, y := oneLife(orOwn(classOf(second.Classes, rating.Second.Class).COI, second.COI), *rating.Second)
		for t, q := range secondDeaths(x, y) {
			c[t] = max(1000*q, second.MinimumCharge) / 12
			flat[t] = 0
		}
	}
	return c, flat
}

func benefitOn(u *pricing.UniversalLife, t int, account float64) float64 {
	B := 1000.0
	if u.Option == pricing.IncreasingBenefit {
		B += account
	}
	return max(B, max(1, u.Corridor.At(t))*account)
}

// rollMonthly gives each year's closing account, or nil if the premium does not fund the policy.
func rollMonthly(w *Worksheet, c, flat []float64, premium float64) (accounts []float64) {
	u := w.Basis.UniversalLife
	account := 0.0
	for t := 1; t <= u.FundedYears; t++ {
		if u.PremiumYears == 0 || t <= u.PremiumYears {
			account += premium * (1 - u.Load.At(t))
		}
		discount, growth := math.Pow(1+u.Guaranteed.At(t), 1.0/12), math.Pow(1+u.Credited.At(t), 1.0/12)
		for range 12 {
			atRisk := max(0, benefitOn(u, t, account)/discount-account)
			account -= u.PerPolicy.At(t)*1000/float64(w.Face) + u.PerThousand.At(t) + flat[t-1]/12 + c[t-1]/1000*atRisk
			if account < 0 {
				return nil
			}
			account *= growth
		}
		accounts = append(accounts, account)
	}
	if account < u.FinalAccount {
		return nil
	}
	return accounts
}

// leastPremium halves the range of thousandths.
func leastPremium(w *Worksheet, rating pricing.Rating) (premium float64, accounts []float64) {
	c, flat := monthlyCharges(w, rating)
	fails, funds := -1, 1_000_000
	for funds-fails > 1 {
		if middle := (fails + funds) / 2; rollMonthly(w, c, flat, float64(middle)/1000) == nil {
			fails = middle
		} else {
			funds = middle
		}
	}
	return float64(funds) / 1000, rollMonthly(w, c, flat, float64(funds)/1000)
}

func fromAccount(w *Worksheet, rating pricing.Rating) []referenceYear {
	u := w.Basis.UniversalLife
	premium, accounts := leastPremium(w, rating)
	if accounts == nil {
		return nil
	}
	standard, _ := leastPremium(w, rating.Unrated())
	s := 1.0
	if u.TargetPremium != nil {
		s = min(1, *u.TargetPremium/standard)
	}
	years := make([]referenceYear, w.Basis.Years)
	for t := 1; t <= len(years); t++ {
		y := referenceYear{s: s, account: accounts[t-1], B: benefitOn(u, t, accounts[t-1])}
		if u.PremiumYears == 0 || t <= u.PremiumYears {
			y.X = max(0, premium-standard)
			y.premium = premium - y.X
		}
		y.cashValue = max(0, y.account-u.SurrenderCharge.At(t))
		y.V = y.cashValue + 0.5*(y.account-y.cashValue)
		y.taxReserve = *u.TaxShare * y.V
		years[t-1] = y
	}
	return years
}
