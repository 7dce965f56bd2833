package pricing

import "math"

// account is a universal life policy's terms in each funded year, with the charges of one rating.
type account struct {
	years []accountYear
	// benefitShare is how much of the account the death benefit adds to the face: 0 or 1.
	benefitShare float64
}

type accountYear struct {
	netOfLoad float64 // of each 1 of premium, and 0 once premiums have ended
	fees      float64 // monthly: per_policy/U + per_thousand
	growth    float64 // (1+credited)^(1/12)
	discount  float64 // 1/(1+guaranteed)^(1/12)
	corridor  float64
	// These two follow the rating.
	flat   float64 // monthly
	charge float64 // c/1000
}

func newAccount(b *Basis, units float64) *account {
	u := b.UniversalLife
	a := &account{years: make([]accountYear, u.FundedYears)}
	if u.Option == IncreasingBenefit {
		a.benefitShare = 1
	}
	for index := range a.years {
		t := index + 1
		y := &a.years[index]
		if b.PaysIn(t) {
			y.netOfLoad = 1 - u.Load.At(t)
		}
		y.fees = u.PerPolicy.At(t)/units + u.PerThousand.At(t)
		y.growth = math.Pow(1+u.Credited.At(t), 1.0/12)
		y.discount = math.Pow(1+u.Guaranteed.At(t), -1.0/12)
		y.corridor = u.CorridorAt(t)
	}
	return a
}

// rate sets the charges to those of a rating.
func (a *account) rate(b *Basis, rating Rating) {
	u := b.UniversalLife
	coi := b.COI(0, rating.Class)
	if b.SecondLife == nil {
		for index := range a.years {
			a.years[index].charge = u.ratedCharge(coi.At(index+1), rating.Percent) / 1000
			a.years[index].flat = rating.Flat(index+1) / 12
		}
		return
	}
	secondCOI := b.COI(1, rating.Second.Class)
	var joint Frasier
	for index := range a.years {
		t := index + 1
		q := joint.Next(u.chargedDeaths(coi, t, &rating), u.chargedDeaths(secondCOI, t, rating.Second))
		a.years[index].charge = larger(q, b.SecondLife.MinimumCharge/1000) / 12
	}
}

// ratedCharge is c, the monthly charge per 1,000 at risk. The exponential form is Lotter's.
func (u *UniversalLife) ratedCharge(coi, percent float64) float64 {
	if u.Method == Exponential {
		return 1000 * (1 - math.Pow(1-coi/1000, percent/100))
	}
	return smaller(percent/100*coi, MaxMonthlyCharge)
}

// chargedDeaths is the yearly probability of death that one of two lives is charged for.
func (u *UniversalLife) chargedDeaths(coi Series, year int, life *Rating) float64 {
	if life.Uninsurable {
		return 1
	}
	return smaller(1, (12*u.ratedCharge(coi.At(year), life.Percent)+life.Flat(year))/1000)
}

// benefit is B, the death benefit on a balance.
func (a *account) benefit(y *accountYear, balance float64) float64 {
	return larger(1000+a.benefitShare*balance, y.corridor*balance)
}

// line is level + slope·x.
type line struct{ level, slope float64 }

func (l line) at(x float64) float64 { return l.level + l.slope*x }

// then applies one line after another.
func (l line) then(next line) line { return line{level: next.at(l.level), slope: next.slope * l.slope} }

// atRisk is the amount charged for, max(0, B·discount − balance), as the straight line that it follows near a balance.
func (a *account) atRisk(y *accountYear, balance float64) line {
	risk := line{level: 1000 * y.discount, slope: a.benefitShare*y.discount - 1}
	if y.corridor*balance > 1000+a.benefitShare*balance {
		risk = line{slope: y.corridor*y.discount - 1}
	}
	if risk.at(balance) < 0 {
		return line{}
	}
	return risk
}

// month takes a balance to the next month's: the charges come off, and then interest is credited.
func (y *accountYear) month(risk line) line {
	return line{level: -(y.fees + y.flat + y.charge*risk.level) * y.growth, slope: (1 - y.charge*risk.slope) * y.growth}
}

// roll takes a balance through a year's twelve months, and also gives how much the end moves for each 1 at the start.
func (a *account) roll(y *accountYear, balance float64) (end, slope float64) {
	// A balance moves one way through a year. So if both ends are on one line, the twelve months are one step.
	risk := a.atRisk(y, balance)
	month := y.month(risk)
	quarter := month.then(month).then(month)
	half := quarter.then(quarter)
	year := half.then(half)
	if end = year.at(balance); a.atRisk(y, end) == risk {
		return end, year.slope
	}
	slope = 1
	for range 12 {
		month = y.month(a.atRisk(y, balance))
		balance = month.at(balance)
		slope *= month.slope
	}
	return balance, slope
}

// funding is how a premium fares.
type funding struct {
	// failsIn is the first year in which the account falls below 0, or 0. Within a year it cannot recover, so its end tells.
	failsIn     int
	endsInFunds bool
	// shortBy is the least by which the premium must rise. Each year's account is concave in the premium, so the tangent never
	// overshoots.
	shortBy float64
}

func (f funding) suffices() bool { return f.failsIn == 0 && f.endsInFunds }

// run pays a premium in each paying year, and records as many year-end balances as there is room for.
func (a *account) run(premium, finalAccount float64, balances Values) funding {
	var f funding
	var balance, perPremium float64
	for index := range a.years {
		y := &a.years[index]
		end, slope := a.roll(y, balance+premium*y.netOfLoad)
		balance = end
		perPremium = (perPremium + y.netOfLoad) * slope
		if index < len(balances) {
			balances[index].Account = balance
		}
		if balance >= -Tolerance {
			continue
		}
		if f.failsIn == 0 {
			f.failsIn = index + 1
		}
		f.shortBy = larger(f.shortBy, -balance/perPremium)
	}
	f.endsInFunds = balance >= finalAccount-Tolerance
	if !f.endsInFunds {
		f.shortBy = larger(f.shortBy, (finalAccount-balance)/perPremium)
	}
	return f
}

// The premium is solved in thousandths, up to 1,000 per 1,000.
const (
	premiumSteps = 1000
	MaxPremium   = 1000
)

// solve finds the least premium that suffices, by Newton's method from below, and records its balances.
func (a *account) solve(finalAccount float64, balances Values) (premium float64, found bool) {
	for steps := 0.0; steps <= MaxPremium*premiumSteps; {
		premium = steps / premiumSteps
		f := a.run(premium, finalAccount, balances)
		if f.suffices() {
			return premium, true
		}
		// A thousandth of a step is held back, so that rounding cannot carry the tangent past the answer.
		steps += larger(1, math.Ceil(f.shortBy*premiumSteps-0.001))
	}
	return 0, false
}
