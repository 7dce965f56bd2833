package placement

import (
	"math"
	"math/rand/v2"

	"github.com/facdesk/facdesk/internal/pricing"
)

// plan is what a random worksheet has beyond one class of level premiums.
type plan string

var plans = []plan{"classes", "universal life", "two lives", "coinsurance", "universal life in classes"}

// The first seeds give plain worksheets, and the rest give each plan in turn.
const (
	plainSeeds = 1000
	seeds      = plainSeeds + 750
)

func planOf(seed uint64) plan {
	if seed < plainSeeds {
		return "plain"
	}
	return plans[seed%uint64(len(plans))]
}

func randomWorksheet(seed uint64) *Worksheet {
	w := plainWorksheet(seed)
	r := rand.New(rand.NewPCG(seed, 14))
	switch planOf(seed) {
	case "classes":
		addClasses(r, w)
		w.Basis.PremiumYears = oneOf(r, 0, 0, w.Basis.Years-1)
	case "universal life":
		makeUniversal(r, w)
	case "two lives":
		makeUniversal(r, w)
		addSecondLife(r, w)
	case "coinsurance":
		coinsureSome(r, w)
		if r.IntN(2) == 0 {
			addClasses(r, w)
		}
	case "universal life in classes":
		makeUniversal(r, w)
		addClasses(r, w)
	}
	return w
}

func scaled(s pricing.Series, factor float64) (result pricing.Series) {
	for _, value := range s {
		result = append(result, value*factor)
	}
	return result
}

// namedRatings lists those that name a class, where there are classes.
func namedRatings(w *Worksheet) (ratings []*pricing.Rating) {
	if w.OwnRating != nil {
		ratings = append(ratings, w.OwnRating)
	}
	for i := range w.Offers {
		ratings = append(ratings, &w.Offers[i].Rating)
	}
	return ratings
}

func addClasses(r *rand.Rand, w *Worksheet) {
	b := &w.Basis
	class := func(name, next pricing.Class, factor float64) pricing.ClassBasis {
		if b.UniversalLife != nil {
			return pricing.ClassBasis{Class: name, Next: next, COI: scaled(b.UniversalLife.COI, factor)}
		}
		values := 1 + (factor-1)/10
		return pricing.ClassBasis{
			Class: name, Next: next, Premium: pricing.Series{b.Premium[0] + (factor-1)*b.Rated[1].ExtraPremium[0]},
			CashValue: scaled(b.CashValue, values), Reserve: scaled(b.Reserve, values),
			Rated: []pricing.RatedPoint{ratedPoint(200, factor*b.Rated[1].ExtraPremium[0], 1, 0.9)},
		}
	}
	b.Classes = pricing.Classes{
		class("best", "preferred", 0.7), class("preferred", "standard", 0.85), {Class: "standard"}, class("smoker", "", 1.4),
	}
	for _, rating := range namedRatings(w) {
		rating.Class = oneOf[pricing.Class](r, "standard", "standard", "standard", "smoker", "best", "preferred")
		if b.Classes.Next(rating.Class) != "" {
			rating.Percent = 100
		}
	}
}

func makeUniversal(r *rand.Rand, w *Worksheet) {
	b := &w.Basis
	u := &pricing.UniversalLife{
		Method: oneOf(r, pricing.Linear, pricing.Exponential), Option: oneOf(r, pricing.LevelBenefit, pricing.IncreasingBenefit),
		Load: pricing.Series{0.2, 0.1}, PerPolicy: pricing.Series{0.001}, PerThousand: pricing.Series{0.05, 0.02},
		Credited: pricing.Series{0.035}, Guaranteed: pricing.Series{0.02}, SurrenderCharge: pricing.Series{12, 8, 4, 0},
		Corridor: oneOf(r, nil, pricing.Series{2.5}, pricing.Series{4, 3.5, 3}), FundedYears: b.Years + r.IntN(8),
		FinalAccount: oneOf(r, 0.0, 0, 200, 1000), PremiumYears: oneOf(r, 0, 0, 1, 3), TaxShare: new(0.9281),
		TargetPremium: oneOf(r, nil, new(5.0), new(15.0)),
	}
	margin := 1 + 0.6*r.Float64()
	for t := range u.FundedYears {
		u.COI = append(u.COI, margin*1000/12*b.Mortality.Standard[0]*math.Pow(1.09, float64(t)))
	}
	if r.IntN(12) == 0 { // a single premium that is near the most there can be, so that high ratings have none
		u.PremiumYears = 1
		u.FinalAccount = 800 * math.Pow(1.035, float64(u.FundedYears)) * (0.8 + 0.2*r.Float64())
	}
	*b = pricing.Basis{
		Years: b.Years, Economics: b.Economics, Mortality: b.Mortality, Lapse: b.Lapse, RefundAtDeath: b.RefundAtDeath,
		Expenses: b.Expenses, TargetSurplus: b.TargetSurplus, UniversalLife: u,
	}
	b.Expenses.OfExcess = pricing.Series{0.03}
}

func addSecondLife(r *rand.Rand, w *Worksheet) {
	b := &w.Basis
	older := oneOf(r, 1, 4.0, 7)
	b.SecondLife = &pricing.SecondLife{
		Mortality: pricing.Mortality{Standard: scaled(b.Mortality.Standard, older)}, COI: scaled(b.UniversalLife.COI, older),
		MinimumDeaths: 0.1, MinimumCharge: 0.15,
	}
	uninsurable := r.IntN(4) == 0
	for _, rating := range append(namedRatings(w), &w.ActualRating) {
		rating.Second = &pricing.Rating{Percent: oneOf(r, 100.0, 100, 150, 200)}
		if r.IntN(5) == 0 {
			rating.Second.FlatExtras = []pricing.FlatExtra{{PerThousand: 5, Years: 3}}
		}
		if uninsurable {
			rating.Second = &pricing.Rating{Uninsurable: true}
		}
	}
	for i := range w.Offers {
		w.Offers[i].Rates = scaled(referenceDeaths(w), 700+700*r.Float64())
		w.Offers[i].FaceRates = nil
	}
}

func coinsureSome(r *rand.Rand, w *Worksheet) {
	for i := range w.Offers {
		if offer := &w.Offers[i]; r.IntN(3) > 0 {
			offer.Cover = pricing.Cover{Fee: offer.Fee, PremiumTaxRefunded: offer.PremiumTaxRefunded, Coinsurance: &pricing.Coinsurance{
				Allowance:          pricing.Series{0.4 + 0.4*r.Float64(), 0.05 + 0.2*r.Float64()},
				FlatExtraAllowance: oneOf(r, nil, pricing.Series{0.1}),
			}}
		}
	}
}
