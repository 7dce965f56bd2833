package libraryform

import (
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/web/form"
)

func universalTerms(f *form.Form, p *library.Product) {
	const at = "universal_life."
	u := &p.UniversalLife
	g := f.Group("The account", "The premium at each rating is the least that keeps the account in funds. It is not tested against "+
		"the tax code's limits, and no-lapse guarantees are not priced. "+byYear)
	form.Pick(g, at+"charges_per", "The tables of charges are", &u.ChargesPer,
		form.None("Choose"),
		form.Opt(library.PerMonth, "Monthly rates"),
		form.Opt(library.PerYear, "Yearly rates"),
	).Required()
	form.Bind(g, at+"credited", "Interest credited", &u.Credited, shares).Required().Like("Such as 4").
		Help("For an indexed or variable plan, the rate that you assume.")
	form.Bind(g, at+"load", "Load on each premium", &u.Load, shares).Like("Such as 10, 6")
	form.Bind(g, at+"per_policy", "Monthly charge per policy", &u.PerPolicy, amounts)
	form.Bind(g, at+"per_thousand", "Monthly charge per 1,000", &u.PerThousand, amounts)
	form.Bind(g, at+"surrender_charge", "Surrender charge per 1,000", &u.SurrenderCharge, amounts).Like("Such as 20, 15, 10, 5, 0")
	g.More("Guarantee, reserves and other terms")
	ratingMethod(g, at+"method", "A rating raises the charges", &u.Method)
	form.Bind(g, at+"guaranteed", "Interest guaranteed", &u.Guaranteed, shares).Help("It only discounts the amount at risk.")
	form.Bind(g, at+"reserve_share", "Surrender charge held in reserve", &u.ReserveShare, form.Optional(form.Share)).
		Help("If blank, the reserve is halfway from the cash value to the account.")
	form.Bind(g, at+"tax_share", "Tax reserve's share", &u.TaxShare, form.Optional(form.Share)).Help("Of the reserve: 92.81 in the US.")
	if p.Plan == library.LastSurvivor {
		g.Number(at+"minimum_deaths", "Least second deaths", "per 1,000 a year", &u.MinimumDeaths).Like("Such as 0.10")
		g.Number(at+"minimum_charge", "Least joint charge", "per 1,000 a year", &u.MinimumCharge).Like("Such as 0.15")
	}

	g = f.Group("Funding", "A case may choose another death benefit, years of premium or age.")
	pickOr(g, at+"option", "Death benefit", &u.Option,
		form.Opt(pricing.LevelBenefit, "Level"),
		form.Opt(pricing.IncreasingBenefit, "Increasing: the face plus the account"),
	)
	g.Whole(at+"premium_years", "Years of premium", &u.PremiumYears).Help("Blank if premiums run throughout.")
	age := g.Whole(at+"funded_to_age", "Funded to age", &u.FundedToAge).Required().Like("Such as 100")
	if p.Plan == library.LastSurvivor {
		age.Help("Of the younger life.")
	}
	g.Number(at+"final_account", "Account wanted at that age", "per 1,000", &u.FinalAccount)
}
