package server

import (
	"cmp"
	"slices"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

const (
	// sampleYears is how many years of a treaty are shown when no product says.
	sampleYears = 20
	// sampleYear is not the first, which is often free.
	sampleYear  = 2
	sampleCeded = 750_000
)

func productsCoveredBy(lib *library.Library, treaty *library.Treaty) []*library.Version {
	return slices.DeleteFunc(lib.Open(library.KindProduct), func(v *library.Version) bool {
		return !treaty.Covers(v.Key, lib.Product(v.Key))
	})
}

// lifeForTreaty is one that the treaty is likely to have rates for.
func lifeForTreaty(lib *library.Library, treaty *library.Treaty, products []*library.Version) sampleLife {
	life := sampleLife{
		Risk:   library.Risk{Sex: library.Male, Age: library.Age{Nearest: sampleAge}, Face: sampleFace},
		rating: pricing.Rating{Percent: samplePercent},
	}
	if len(products) > 0 {
		onOneLife := func(v *library.Version) bool { return lib.Product(v.Key).Plan != library.LastSurvivor }
		key := products[max(0, slices.IndexFunc(products, onOneLife))].Key
		life.Risk = sampleRisk(key, lib.Product(key))
	}
	if len(treaty.Rates) > 0 {
		life.Sex = cmp.Or(treaty.Rates[0].Sex, life.Sex)
		life.Class = cmp.Or(treaty.Rates[0].Class, life.Class)
	}
	for _, row := range slices.Concat(treaty.Pay, treaty.Allowance) {
		life.Class = cmp.Or(life.Class, row.Class)
	}
	if product := lib.Product(life.Product); product != nil {
		life.Class = product.LastClass(life.Class)
	}
	return life
}

func tryTreaty(r *request, f *form.Form, lib *library.Library, key library.Key) (templ.Component, error) {
	treaty := lib.TreatyByKey(key)
	trial := templates.TreatyTrial{Form: f, Treaty: treaty, Library: lib, Ceded: sampleCeded, Year: sampleYear}
	products := productsCoveredBy(lib, treaty)
	start := lifeForTreaty(lib, treaty, products)
	g := trial.Form.Group("", "")
	form.Pick(g, "product", "Product", &start.Product, versionOptions("None", products)...)
	life := bindSampleLife(g, lib.Product(start.Product), start, nil)
	life.refuseIn(trial.Form)
	ceded := g.Dollars("ceded", "Amount ceded", &trial.Ceded).Required()
	ceded.Check(trial.Ceded > 0 && trial.Ceded <= life.Face, "must be above zero, and at most the face")
	yearField := g.Whole("year", "Policy year", &trial.Year).Required()
	yearField.Check(trial.Year >= 1 && trial.Year <= pricing.MaxYears, "must be from 1 to 121")
	var cashValue *money.Dollars
	if treaty.Form != library.Coinsurance {
		form.Bind(g, "cash_value", "Cash value", &cashValue, form.Optional(form.Dollars)).Like("The product's")
	} else if life.Product == "" {
		trial.Form.Problems.Add("product", "is required, since coinsurance is paid a share of a product's premium")
	}
	if len(trial.Form.Problems) > 0 {
		return trial.Draw(r.page), nil
	}

	trial.Risk = life.Risk
	trial.Rating = life.rating
	trial.Notes = life.notes
	years, err := samplePolicyFor(&trial, life, cashValue)
	if err == nil {
		err = quoteEachYear(&trial, key, years)
	}
	err = trial.Form.Absorb(err)
	return trial.Draw(r.page), err
}

// samplePolicyFor gives a trial the policy's values, as far as it can, and says how many years to show.
func samplePolicyFor(trial *templates.TreatyTrial, life sampleLife, cashValue *money.Dollars) (years int, err error) {
	years = sampleYears
	policy, err := life.issue(trial.Library)
	isCoinsurance := trial.Treaty.Form == library.Coinsurance
	switch {
	case err == nil && isCoinsurance && trial.Year > len(policy.values):
		return 0, field.Refuse("year", "is past the %d years for which the product has premiums", len(policy.values))
	case err == nil:
		years = len(policy.values)
		trial.Policy = policy.values
	case isCoinsurance:
		return 0, err
	case life.Product != "" && cashValue == nil:
		trial.Notes = append(trial.Notes, "The whole face is taken to be at risk, since the product cannot price this life: "+err.Error())
	}
	if cashValue != nil {
		perThousand := 1000 * float64(*cashValue) / float64(life.Face)
		trial.Policy = pricing.Values{{Account: perThousand, DeathBenefit: 1000, AtRisk: max(0, 1000-perThousand)}}
	}
	return years, nil
}

// quoteEachYear goes year by year, since a treaty's table may have the year asked for and not those around it.
func quoteEachYear(trial *templates.TreatyTrial, treaty library.Key, years int) error {
	for year := 1; year <= max(years, trial.Year); year++ {
		breakdown, err := trial.Library.Quote(treaty, trial.Risk, trial.Rating, 100, year, year)
		if err == nil {
			trial.Years = append(trial.Years, breakdown[0])
		} else if year == trial.Year {
			return err
		}
	}
	trial.Bills = trial.Cession().Bills(trial.Years)
	return nil
}
