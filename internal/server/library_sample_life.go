package server

import (
	"cmp"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// sampleLife is nobody, so it may be in an address.
type sampleLife struct {
	library.Risk
	face   money.Dollars
	rating pricing.Rating
}

const (
	sampleAge  = 45
	sampleFace = 1_000_000
	// sampleYears is how many years of a treaty are shown when no product says.
	sampleYears = 20
)

func bindSampleLife(g *form.Group, life sampleLife, classes []form.Option) sampleLife {
	form.Pick(g, "sex", "Sex", &life.Sex, form.Codes("", library.Male, library.Female)...)
	if classes == nil {
		form.Bind(g, "class", "Class", &life.Class, form.ClassName)
	} else {
		form.Pick(g, "class", "Class", &life.Class, classes...)
	}
	form.Bind(g, "age", "Issue age", &life.Age.Nearest, form.Whole).Required()
	face := g.Dollars("face", "Face amount", &life.face).Required()
	face.Check(life.face >= 1000, "must be at least $1,000")
	rating := &life.rating
	ratingField := form.Bind(g, "rating", "Rating", &rating, form.Rating)
	if rating == nil {
		ratingField.Refuse("must be a rating, such as Std or T4")
	} else {
		life.rating = *rating
	}
	life.Age.Last = life.Age.Nearest
	return life
}

func tryProduct(r *request, lib *library.Library, key library.Key, product *library.Product) (templ.Component, error) {
	first := product.Classes[0]
	age := min(max(sampleAge, product.IssueAges.From), *product.IssueAges.To)
	start := sampleLife{
		Risk:   library.Risk{Product: key, Sex: first.Sex, Class: first.Class, Age: library.Age{Nearest: age}},
		face:   sampleFace,
		rating: pricing.Rating{Percent: pricing.StandardPercent},
	}
	trial := templates.ProductTrial{Form: r.queryForm()}
	life := bindSampleLife(trial.Form.Group("", ""), start, form.Codes("", product.ClassNames()...))
	if len(trial.Form.Problems) > 0 {
		return trial.Draw(r.page), nil
	}
	priced, err := lib.Price(life.Risk)
	if err != nil {
		return trial.Draw(r.page), trial.Form.Absorb(err)
	}
	trial.Basis = &priced.Basis
	trial.Face = life.face
	model := pricing.NewModel(trial.Basis, life.face, life.rating)
	issued, err := model.Values(life.rating)
	if err != nil {
		return trial.Draw(r.page), trial.Form.Absorb(field.Refuse("", "The policy cannot be issued: %v.", err))
	}
	trial.Ledger = model.Ledger(issued, false, 1)
	trial.Measures = placement.RetainedInFull(trial.Ledger, life.face)
	return trial.Draw(r.page), nil
}

// lifeForTreaty is one that the treaty is likely to have rates for.
func lifeForTreaty(lib *library.Library, treaty *library.Treaty) sampleLife {
	first := treaty.Rates[0]
	life := sampleLife{
		Risk:   library.Risk{Sex: cmp.Or(first.Sex, library.Male), Class: first.Class, Age: library.Age{Nearest: sampleAge}},
		face:   sampleFace,
		rating: pricing.Rating{Percent: 200},
	}
	if products := lib.Open(library.KindProduct); len(products) > 0 {
		life.Product = products[0].Key
		life.Class = cmp.Or(life.Class, lib.Product(life.Product).Classes[0].Class)
	}
	for _, row := range treaty.Pay {
		life.Class = cmp.Or(life.Class, row.Class)
	}
	return life
}

func tryTreaty(r *request, lib *library.Library, key library.Key, treaty *library.Treaty) (templ.Component, error) {
	trial := templates.TreatyTrial{Form: r.queryForm(), Treaty: treaty, Library: lib, Ceded: 750_000, Year: 2}
	start := lifeForTreaty(lib, treaty)
	g := trial.Form.Group("", "")
	form.Pick(g, "product", "Product", &start.Product, versionOptions("None", lib.Open(library.KindProduct))...)
	life := bindSampleLife(g, start, nil)
	trial.Face = life.face
	trial.Rating = life.rating
	trial.Age = life.Age.Nearest
	ceded := g.Dollars("ceded", "Amount ceded", &trial.Ceded).Required()
	ceded.Check(trial.Ceded > 0 && trial.Ceded <= life.face, "must be above zero, and at most the face")
	yearField := g.Whole("year", "Policy year", &trial.Year).Required()
	yearField.Check(trial.Year >= 1 && trial.Year <= pricing.MaxYears, "must be from 1 to 121")
	var cashValue *money.Dollars
	form.Bind(g, "cash_value", "Cash value", &cashValue, form.Optional(form.Dollars)).Like("The product's")
	if len(trial.Form.Problems) > 0 {
		return trial.Draw(r.page), nil
	}

	years := sampleYears
	if priced, err := lib.Price(life.Risk); err == nil {
		years = priced.Basis.Years
		trial.Policy, _ = pricing.NewModel(&priced.Basis, life.face, life.rating).Values(life.rating)
	}
	if cashValue != nil {
		perThousand := 1000 * float64(*cashValue) / float64(life.face)
		trial.Policy = pricing.Values{{Account: perThousand, AtRisk: max(0, 1000-perThousand)}}
	}
	// Year by year, since a treaty's table may have the year asked for and not those around it.
	for year := 1; year <= max(years, trial.Year); year++ {
		breakdown, err := lib.Quote(key, life.Risk, life.rating, 100, year, year)
		if err == nil {
			trial.Years = append(trial.Years, breakdown[0])
		} else if year == trial.Year {
			if err := trial.Form.Absorb(err); err != nil {
				return nil, err
			}
		}
	}
	trial.Bills = trial.Cession().Bills(trial.Years)
	return trial.Draw(r.page), nil
}
