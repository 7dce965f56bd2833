package library

import (
	"cmp"
	"math"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// universalBasis takes a rate book for each life.
func universalBasis(books []*rateBook, funding Funding) pricing.Basis {
	first := books[0]
	terms := &first.product.UniversalLife
	youngest := min(first.issueAge, books[len(books)-1].issueAge)
	u := terms.policy()
	u.Option = funding.Option
	u.FundedYears = funding.FundedToAge - youngest
	if u.FundedYears < 1 {
		first.fail("the policy is funded to age %d, which is not above the issue age of %d", funding.FundedToAge, youngest)
		return pricing.Basis{}
	}
	if funding.PremiumYears < u.FundedYears {
		u.PremiumYears = funding.PremiumYears
	}
	for _, book := range books {
		book.years = min(book.years, u.FundedYears)
	}
	u.COI = first.monthlyCharges(u.FundedYears)
	u.Corridor = corridor(youngest, u.FundedYears)
	u.SurrenderCharge = first.unisex((*rateBook).surrenderCharges).Or(u.SurrenderCharge)
	if target := first.unisex((*rateBook).targetPremiums); target != nil {
		u.TargetPremium = new(target.At(1))
	}
	basis := first.assumptions()
	basis.UniversalLife = u
	if len(books) > 1 {
		basis.SecondLife = &pricing.SecondLife{
			Mortality:     books[1].mortality(),
			COI:           books[1].monthlyCharges(u.FundedYears),
			MinimumDeaths: terms.MinimumDeaths,
			MinimumCharge: terms.MinimumCharge,
		}
	}
	return basis
}

func (b *rateBook) monthlyCharges(years int) pricing.Series {
	months := 1.0
	if b.product.UniversalLife.ChargesPer == PerYear {
		months = 12
	}
	return b.unisex(func(b *rateBook) pricing.Series {
		charges := b.deathRates(b.class.Charges, years, perThousand)
		factors := b.class.ChargeFactors.Or(pricing.Series{1})
		band := b.class.Band(b.face).factor()
		for t, charge := range charges {
			charges[t] = tidy(min(charge/months*factors.At(t+1)*band, pricing.MaxMonthlyCharge))
		}
		return charges
	})
}

// surrenderCharges ends with its table, which commonly runs for the first years only.
func (b *rateBook) surrenderCharges() pricing.Series {
	if b.class.SurrenderCharges == "" {
		return nil
	}
	table := use[*Table](b.reader, KindTable, b.class.SurrenderCharges)
	given := 0
	for _, rate := range table.Rates.Path(b.age.On(table.AgeBasis), b.years) {
		if !rate.Given {
			break
		}
		given++
	}
	return append(b.series(b.class.SurrenderCharges, b.age, max(1, given), perThousand), 0)
}

func (b *rateBook) targetPremiums() pricing.Series {
	return b.series(b.class.TargetPremiums, b.age, 1, perThousand)
}

// corridorSteps is from section 7702(d)(2) of the US Internal Revenue Code. Between two ages the percent falls evenly.
var corridorSteps = []struct{ age, percent int }{
	{40, 250}, {45, 215}, {50, 185}, {55, 150}, {60, 130}, {65, 120}, {70, 115}, {75, 105}, {90, 105}, {95, 100},
}

// corridor is by the age at the start of each year.
func corridor(issueAge, years int) pricing.Series {
	factors := make(pricing.Series, years)
	for t := range factors {
		age := issueAge + t
		percent := corridorSteps[0].percent
		for i, to := range corridorSteps[1:] {
			if from := corridorSteps[i]; age > from.age {
				percent = from.percent + (to.percent-from.percent)/(to.age-from.age)*(min(age, to.age)-from.age)
			}
		}
		factors[t] = float64(percent) / 100
	}
	return factors
}

// usualFace stands in where a product is priced for no case in particular.
const usualFace money.Dollars = 1_000_000

// premiumForLife is the standard premium when it is paid in every year, or nil if there is none.
func premiumForLife(basis pricing.Basis, face money.Dollars, standard pricing.Rating) *float64 {
	forLife := *basis.UniversalLife
	forLife.PremiumYears = 0
	basis.UniversalLife = &forLife
	values, err := pricing.NewModel(&basis, cmp.Or(face, usualFace), standard).Values(standard)
	if err != nil {
		return nil
	}
	return new(values[0].Paid())
}

// chargeSlip is how far from the class's own mortality its charges must lie, in every year, to be in the wrong period.
const chargeSlip = 6

// chargeProblems finds yearly charges that are said to be monthly, and the reverse. It tries each class at a middle age.
func (l *Library) chargeProblems(p *Product) field.Problems {
	if !p.Plan.HasAccount() || len(p.Problems()) > 0 {
		return nil
	}
	age := (p.IssueAges.From + *p.IssueAges.To) / 2
	years := max(1, min(30, p.UniversalLife.FundedToAge-age))
	for i := range p.Classes {
		class := &p.Classes[i]
		book := &rateBook{reader: &reader{Library: l}, product: p, class: class, age: Age{Nearest: age, Last: age}, years: years}
		charges, q := book.monthlyCharges(years), book.mortality().Standard
		if book.err != nil {
			continue // the library's coverage shows missing rates
		}
		least, most := math.Inf(1), 0.0
		for t := range years {
			ratio := 12 * charges[t] / (1000 * q[t])
			least = min(least, ratio)
			most = max(most, ratio)
		}
		const slip = "says that the charges are for a %s, but those of %s %s then come to %.3g times its mortality. They look like a %s's"
		var ps field.Problems
		switch per := p.UniversalLife.ChargesPer; {
		case per == PerMonth && least > chargeSlip:
			ps.Add("universal_life.charges_per", slip, per, class.Sex, class.Class.Words(), least, PerYear)
		case per == PerYear && most < 1.0/chargeSlip:
			ps.Add("universal_life.charges_per", slip, per, class.Sex, class.Class.Words(), most, PerMonth)
		}
		if ps != nil {
			return ps
		}
	}
	return nil
}
