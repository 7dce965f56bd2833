package pricing

import (
	"math"

	"github.com/facdesk/facdesk/internal/money"
)

// Model is a basis applied to one life: all that neither the issue rating nor the reinsurance can change.
type Model struct {
	basis *Basis
	units float64 // U: thousands of face
	years []modelYear
}

type modelYear struct {
	// What the projection reads comes first, to share a cache line.
	survivors       float64 // l'
	interest        float64 // i
	halfYear        float64 // sqrt(1+i) - 1
	growth          float64 // g
	discount        float64 // D(t)
	refund          float64 // q·refund_at_death
	claimExpense    float64
	laterExpenses   float64 // claim, lapse and dividend expenses
	yearEndBenefits float64

	inForce        float64 // l
	deaths         float64 // l·q
	atRisk         float64 // N
	startDiscount  float64 // D(t-1)
	premium        float64 // standard premium and policy fee
	fixedExpense   float64
	ofPremium      float64
	ofFlatExtra    float64
	commission     float64 // commission_on_extra
	reserve        float64
	taxReserve     float64
	taxFloor       float64 // cash value plus dividend
	standardWeight float64 // l·D(t) for a standard life
}

// NewModel prepares a basis that has no Problems. The basis must not change afterwards.
func NewModel(b *Basis, face money.Dollars, actual Rating) *Model {
	m := &Model{basis: b, units: float64(face) / 1000, years: make([]modelYear, b.Years)}
	e := &b.Expenses
	ofFlatExtra := e.OfFlatExtra
	if ofFlatExtra == nil {
		ofFlatExtra = e.OfPremium
	}
	l := 1.0
	standardInForce := 1.0
	discount := 1.0
	for index := range m.years {
		t := index + 1
		y := &m.years[index]
		q := clamp(b.Mortality.rate(t, actual.Percent/100) + actual.Flat(t)/1000)
		w := min(b.Lapse.At(t), 1-q)
		cashValue := b.CashValue.At(t)
		dividend := b.Dividend.At(t)

		y.inForce = l
		y.deaths = l * q
		y.survivors = l * (1 - q - w)
		y.interest = b.Interest.At(t)
		y.halfYear = math.Sqrt(1+y.interest) - 1
		y.growth = 1 + y.interest*(1-b.TaxRate)
		y.startDiscount = discount
		y.discount = discount / y.growth
		y.atRisk = max(0, 1000-cashValue)
		y.refund = q * b.RefundAtDeath.At(t)
		y.claimExpense = e.PerDeath / m.units * l * q
		y.laterExpenses = y.claimExpense + (e.PerLapse*w+e.PerDividend*(1-q))/m.units*l
		y.yearEndBenefits = cashValue*l*w + dividend*l*(1-q)
		y.premium = b.Premium.At(t) + b.PolicyFee/m.units
		y.fixedExpense = e.PerPolicy.At(t)/m.units + e.PerThousand.At(t)
		y.ofPremium = e.OfPremium.At(t)
		y.ofFlatExtra = ofFlatExtra.At(t)
		y.commission = e.CommissionOnExtra.At(t)
		y.reserve = b.Reserve.At(t)
		y.taxReserve = b.TaxReserve.At(t)
		y.taxFloor = cashValue + dividend
		y.standardWeight = standardInForce * y.discount

		l = y.survivors
		discount = y.discount
		standardInForce *= max(0, 1-b.Mortality.Standard.At(t)-b.Lapse.At(t))
	}
	return m
}

// Years is the horizon.
func (m *Model) Years() int { return len(m.years) }

// Dollars turns an amount per 1,000 into dollars for the whole policy, to the cent.
func (m *Model) Dollars(perThousand float64) float64 { return money.ToCent(perThousand * m.units) }

// rate is the probability of death at a multiple of standard, before flat extras and before it is held to 0 to 1.
func (mo *Mortality) rate(year int, multiple float64) float64 {
	standard := mo.Standard.At(year)
	if mo.Method == Exponential {
		return 1 - math.Pow(1-standard, multiple)
	}
	extra := standard
	if mo.Extra != nil {
		extra = mo.Extra.At(year)
	}
	return standard + (multiple-1)*extra
}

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

// deferAcquisitionCost gives each year's addition to taxable income from the premiums. It is linear in them, so
// the issue and the cession each prepare their own part.
func (m *Model) deferAcquisitionCost(premium, dac []float64) {
	n := m.basis.DACYears
	if n == 0 {
		clear(dac)
		return
	}
	rate := m.basis.DACRate
	perYear := 1 / float64(n)
	earlier := 0.0 // net(t-1) + … + net(t-n)
	for t, net := range premium {
		oldest := 0.0
		if t >= n {
			oldest = premium[t-n]
		}
		dac[t] = rate * (net - (net/2+earlier-oldest/2)*perYear)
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
