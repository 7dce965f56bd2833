package pricing

import (
	"math"

	"github.com/facdesk/facdesk/internal/money"
)

// Model is a basis applied to the lives insured: all that neither the issue rating nor the reinsurance can change.
// For universal life it keeps working memory, so one goroutine uses it at a time.
type Model struct {
	basis *Basis
	units float64 // U: thousands of face
	years []modelYear
	// These two are for universal life.
	account   *account
	standards []solvedStandard
}

type modelYear struct {
	// What the projection reads comes first, to share a cache line.
	survivors     float64 // l'
	interest      float64 // i
	halfYear      float64 // sqrt(1+i) - 1
	growth        float64 // g
	discount      float64 // D(t)
	refund        float64 // q·refund_at_death
	claimExpense  float64
	laterExpenses float64 // claim, lapse and dividend expenses

	inForce        float64 // l
	policies       float64 // l/U
	deaths         float64 // l·q
	lapses         float64 // l·w
	startDiscount  float64 // D(t-1)
	fixedExpense   float64
	cessionExpense float64 // dollars
	ofPremium      float64
	ofExcess       float64
	ofFlatExtra    float64
	commission     float64 // commission_on_extra
	heldPerAtRisk  float64 // target surplus for each 1 at risk
	standardWeight float64 // l·D(t) for standard lives
}

// NewModel prepares a basis that has no Problems, for an actual rating that fits it. The basis must not change afterwards.
func NewModel(b *Basis, face money.Dollars, actual Rating) *Model {
	m := &Model{basis: b, units: float64(face) / 1000, years: make([]modelYear, b.Years)}
	if b.UniversalLife != nil {
		m.account = newAccount(b, m.units)
	}
	var actualDeaths, standardDeaths [MaxYears]float64
	b.deaths(actualDeaths[:b.Years], actual)
	b.deaths(standardDeaths[:b.Years], actual.Unrated())
	e := &b.Expenses
	l := 1.0
	standardInForce := 1.0
	discount := 1.0
	for index := range m.years {
		t := index + 1
		y := &m.years[index]
		q := actualDeaths[index]
		w := min(b.Lapse.At(t), 1-q)

		y.inForce = l
		y.policies = l / m.units
		y.deaths = l * q
		y.lapses = l * w
		y.survivors = l * (1 - q - w)
		y.interest = b.Interest.At(t)
		y.halfYear = math.Sqrt(1+y.interest) - 1
		y.growth = 1 + y.interest*(1-b.TaxRate)
		y.startDiscount = discount
		y.discount = discount / y.growth
		y.refund = q * b.RefundAtDeath.At(t)
		y.claimExpense = e.PerDeath / m.units * l * q
		y.laterExpenses = y.claimExpense + (e.PerLapse*w+e.PerDividend*(1-q))/m.units*l
		y.fixedExpense = e.PerPolicy.At(t)/m.units + e.PerThousand.At(t)
		y.cessionExpense = e.Reinsurance.At(t)
		y.ofPremium = e.OfPremium.At(t)
		y.ofExcess = e.OfExcess.At(t)
		y.ofFlatExtra = e.OfFlatExtra.Or(e.OfPremium).At(t)
		y.commission = e.CommissionOnExtra.At(t)
		y.heldPerAtRisk = b.TargetSurplus.PerThousandAtRisk / 1000 * y.survivors
		y.standardWeight = standardInForce * y.discount

		l = y.survivors
		discount = y.discount
		standardInForce *= max(0, 1-standardDeaths[index]-b.Lapse.At(t))
	}
	return m
}

// Years is the horizon.
func (m *Model) Years() int { return len(m.years) }

// Dollars turns an amount per 1,000 into dollars for the whole policy, to the cent.
func (m *Model) Dollars(perThousand float64) float64 { return money.ToCent(perThousand * m.units) }

func clamp(probability float64) float64 { return larger(0, smaller(probability, 1)) }

// The built-in min and max order NaN and signed zeros, which costs several times as much in the yearly loops.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

// deferAcquisitionCost gives each year's addition to taxable income from the net premiums. It is linear in them, so
// the issue and the cession each prepare their own part.
func (m *Model) deferAcquisitionCost(years []flows) {
	n := m.basis.DACYears
	rate := m.basis.DACRate
	if n == 0 {
		rate = 0
	}
	perYear := 1 / float64(max(n, 1))
	earlier := 0.0 // net(t-1) + … + net(t-n)
	for t := range years {
		net := years[t].net
		oldest := 0.0
		if t >= n {
			oldest = years[t-n].net
		}
		years[t].dac = rate * (net - (net/2+earlier-oldest/2)*perYear)
		earlier += net - oldest
	}
}

// sized reuses a slice's memory where it is large enough.
func sized[T any](s []T, length int) []T {
	if cap(s) < length {
		return make([]T, length)
	}
	return s[:length]
}
