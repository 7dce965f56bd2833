package placement

import (
	"math"

	"github.com/facdesk/facdesk/internal/pricing"
)

// reference is docs/model.md written out line by line, sharing no arithmetic with the engine.
type reference struct {
	surplus, distributable           []float64
	pvProfit, price, lastD, variance float64
}

func ratedAt(rated []pricing.RatedPoint, percent float64, t int, of func(pricing.RatedPoint) pricing.Series) float64 {
	x0, y0 := 100.0, 0.0
	for i, point := range rated {
		x1, y1 := point.Percent, of(point).At(t)
		if percent <= x1 || i == len(rated)-1 {
			return max(0, y0+(y1-y0)*(percent-x0)/(x1-x0))
		}
		x0, y0 = x1, y1
	}
	return 0
}

func project(w *Worksheet, issue pricing.Rating, reduced bool, offer *Offer, k float64) reference {
	if offer == nil {
		return projectSplit(w, issue, reduced, nil, nil, 1)
	}
	return projectSplit(w, issue, reduced, []*Offer{offer}, []float64{1}, k)
}

func projectSplit(w *Worksheet, issue pricing.Rating, reduced bool, offers []*Offer, parts []float64, k float64) (r reference) {
	b := &w.Basis
	e := &w.Basis.Expenses
	U := float64(w.Face) / 1000
	policy := referencePolicy(w, issue)
	deaths := referenceDeaths(w)
	l := 1.0
	D := 1.0
	var assets, surplus, held, lastTV float64
	nets := map[int]float64{}
	for t := 1; t <= b.Years; t++ {
		y := policy[t-1]
		q := deaths[t-1]
		lapse := min(b.Lapse.At(t), 1-q)
		next := l * (1 - q - lapse)
		P := (y.premium + y.X + y.F + y.fee) * l
		N := max(0, y.B-y.account)
		ofFlat := e.OfPremium.At(t)
		if e.OfFlatExtra != nil {
			ofFlat = e.OfFlatExtra.At(t)
		}
		ofPremium := y.s*e.OfPremium.At(t) + (1-y.s)*e.OfExcess.At(t)
		opening := (e.PerPolicy.At(t)/U+e.PerThousand.At(t))*l + b.PremiumTax*P + ofPremium*(P-y.F*l) + ofFlat*y.F*l
		if reduced {
			opening -= (y.s*e.CommissionOnExtra.At(t)*y.X + min(e.CommissionOnExtra.At(t), ofFlat)*y.F) * l
		}
		var RP, allowances, recovered, ceded, relieved, coinsured float64
		for j, offer := range offers {
			alone := (1 - k) * N
			switch offer.AtRisk {
			case "level":
				alone = max(0, N-1000*k)
			case "face":
				alone = 1000 * (1 - k)
			}
			premium := parts[j] * l * (offer.Rates.At(t)*alone/1000 + (1-k)*offer.FaceRates.At(t))
			if c := offer.Coinsurance; c != nil {
				p := parts[j] * (1 - k)
				offered := referencePolicy(w, offer.Rating)[t-1]
				onFlat := c.Allowance.At(t)
				if c.FlatExtraAllowance != nil {
					onFlat = c.FlatExtraAllowance.At(t)
				}
				premium = p * l * (offered.premium + offered.X + offered.F)
				allowances += p * l * (c.Allowance.At(t)*(offered.premium+offered.X) + onFlat*offered.F)
				recovered += p * y.B
				coinsured += p
			} else {
				recovered += parts[j] * alone
			}
			opening += premium + (e.Reinsurance.At(t)+offer.Fee.At(t))/U*l
			if offer.PremiumTaxRefunded {
				opening -= premium * b.PremiumTax
			}
			RP += premium
			ceded += parts[j] * alone
			relieved += parts[j] * min(N, alone)
		}
		opening -= allowances
		claim := e.PerDeath / U * l * q
		expenses := opening + claim + (e.PerLapse*lapse+e.PerDividend*(1-q))/U*l
		death := q * ((y.B-recovered)*l + b.RefundAtDeath.At(t)*(P-RP))
		benefits := death + (1-coinsured)*y.cashValue*l*lapse + y.dividend*l*(1-q)
		i := b.Interest.At(t)
		flow := P + (assets+P-opening)*i - (death+claim)*(math.Sqrt(1+i)-1) - expenses - benefits
		nets[t] = P - RP + allowances
		dac := 0.0
		if n := b.DACYears; n > 0 {
			amortised := nets[t]/2 + nets[t-n]/2
			for back := 1; back < n; back++ {
				amortised += nets[t-back]
			}
			dac = b.DACRate * (nets[t] - amortised/float64(n))
		}
		V := (1 - coinsured) * y.V
		TV := (1 - coinsured) * min(y.V, max(y.cashValue+y.dividend, y.taxReserve))
		assets += flow - b.TaxRate*(flow-(TV*next-lastTV)+dac)
		g := 1 + i*(1-b.TaxRate)
		profit := assets - V*next - surplus*g
		nextHeld := (b.TargetSurplus.OfReserve*V + b.TargetSurplus.PerThousandAtRisk*(N-relieved)/1000) * next
		if t == b.Years {
			nextHeld = 0
		}
		r.price += P * D
		D /= g
		r.pvProfit += profit * D
		r.variance += l * q * (1 - q) * math.Pow((N-ceded)*U*(1-b.TaxRate)*D, 2)
		r.distributable = append(r.distributable, profit-nextHeld+held*g)
		surplus = assets - V*next
		held = nextHeld
		lastTV = TV * next
		l = next
		r.surplus = append(r.surplus, surplus)
	}
	r.lastD = D
	return r
}

// slack is how far, per 1,000, the tightest condition of a goal is from failing.
func (r reference) slack(goal Goal) float64 {
	slack := math.Inf(1)
	if goal.Margin != nil {
		slack = r.pvProfit - *goal.Margin*r.price
	}
	if goal.ROI != nil {
		value := 0.0
		for t, flow := range r.distributable {
			value += flow / math.Pow(1+*goal.ROI, float64(t+1))
		}
		slack = min(slack, value)
	}
	if goal.BreakEvenYear != nil {
		for _, surplus := range r.surplus[min(*goal.BreakEvenYear, len(r.surplus))-1:] {
			slack = min(slack, surplus)
		}
	}
	return slack
}

func (r reference) meets(goal Goal) bool { return r.slack(goal) >= -1e-9 }
