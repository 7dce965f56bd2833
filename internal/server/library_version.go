package server

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/libraryform"
	"github.com/facdesk/facdesk/web/templates"
)

func showVersion(r *request, versions *library.AllVersions, v *library.Version) (err error) {
	page := templates.VersionPage{Shelf: versions, Version: v}
	if page.Terms, err = libraryform.Shown(r.page.Act, versions, v); err != nil {
		return err
	}
	page.Change, err = changeOf(r, versions, v)
	if err != nil {
		return err
	}
	switch item := v.Item.(type) {
	case *library.Table:
		page.Change.Users = versions.UsersOf(v.Key, v.Effective, versions.Drafts())
		page.Unused = v.Status == library.Draft && len(page.Change.Users) == 0
		page.Working = templates.Rates(&item.Rates, item.Unit, nil)
	case *library.Product:
		err = tryProduct(r, &page, item)
	case *library.Treaty:
		err = tryTreaty(r, &page, item)
	}
	if err != nil {
		return err
	}
	return r.draw(page.Draw)
}

// sampleLife is nobody, so it may be in an address.
type sampleLife struct {
	library.Risk
	face   money.Dollars
	rating pricing.Rating
}

func bindSampleLife(g *form.Group, life sampleLife, classes []form.Option) sampleLife {
	form.Pick(g, "sex", "Sex", &life.Sex, form.Codes("", library.Male, library.Female)...)
	if classes == nil {
		form.Bind(g, "class", "Class", &life.Class, form.ClassName)
	} else {
		form.Pick(g, "class", "Class", &life.Class, classes...)
	}
	form.Bind(g, "age", "Issue age", &life.Age.Nearest, form.Whole).Required()
	g.Dollars("face", "Face amount", &life.face).Required().Check(life.face >= 1000, "must be at least $1,000")
	rating := &life.rating
	if form.Bind(g, "rating", "Rating", &rating, form.Rating).Check(rating != nil, "must be a rating, such as Std or T4"); rating != nil {
		life.rating = *rating
	}
	life.Age.Last = life.Age.Nearest
	return life
}

func tryProduct(r *request, page *templates.VersionPage, product *library.Product) error {
	first := product.Classes[0]
	trial := templates.ProductTrial{Form: r.queryForm()}
	life := bindSampleLife(trial.Form.Group("", ""), sampleLife{
		Risk: library.Risk{Product: page.Key, Sex: first.Sex, Class: first.Class, Age: library.Age{Nearest: min(max(45, product.IssueAges.From), *product.IssueAges.To)}},
		face: 1_000_000, rating: pricing.Rating{Percent: pricing.StandardPercent},
	}, form.Codes("", product.ClassNames()...))
	if len(trial.Form.Problems) == 0 {
		priced, err := app.LibraryUsing(page.Shelf, page.Version, r.page.Today()).Price(life.Risk)
		if err == nil {
			trial.Basis, trial.Face = &priced.Basis, life.face
			trial.Ledger = pricing.NewModel(trial.Basis, life.face, life.rating).Ledger(life.rating, false, 1)
		} else if err = trial.Form.Absorb(err); err != nil {
			return err
		}
	}
	page.Working = trial.Draw(r.page)
	return nil
}

func tryTreaty(r *request, page *templates.VersionPage, treaty *library.Treaty) error {
	lib := app.LibraryUsing(page.Shelf, page.Version, r.page.Today())
	trial := templates.TreatyTrial{Form: r.queryForm(), Treaty: treaty, Library: lib, Ceded: 750_000, Year: 2}
	start := sampleLife{Risk: library.Risk{Sex: cmp.Or(treaty.Rates[0].Sex, library.Male), Class: treaty.Rates[0].Class, Age: library.Age{Nearest: 45}}, face: 1_000_000, rating: pricing.Rating{Percent: 200}}
	products := lib.Open(library.KindProduct)
	if len(products) > 0 {
		start.Product, start.Class = products[0].Key, cmp.Or(start.Class, lib.Product(products[0].Key).Classes[0].Class)
	}
	for _, row := range treaty.Pay {
		start.Class = cmp.Or(start.Class, row.Class)
	}
	g := trial.Form.Group("", "")
	form.Pick(g, "product", "Product", &start.Product, versionOptions("None", products)...)
	life := bindSampleLife(g, start, nil)
	trial.Face, trial.Rating, trial.Age = life.face, life.rating, life.Age.Nearest
	g.Dollars("ceded", "Amount ceded", &trial.Ceded).Required().Check(trial.Ceded > 0 && trial.Ceded <= life.face, "must be above zero, and at most the face")
	g.Whole("year", "Policy year", &trial.Year).Required().Check(trial.Year >= 1 && trial.Year <= pricing.MaxYears, "must be from 1 to 121")
	var cashValue *money.Dollars
	form.Bind(g, "cash_value", "Cash value", &cashValue, form.Optional(form.Dollars)).Like("The product's")

	if len(trial.Form.Problems) == 0 {
		years := 20
		if priced, err := lib.Price(life.Risk); err == nil {
			years, trial.CashValues = priced.Basis.Years, priced.Basis.CashValue
		}
		if cashValue != nil {
			trial.CashValues = pricing.Series{1000 * float64(*cashValue) / float64(life.face)}
		}
		// Year by year, since a treaty's table may have the year asked for and not those around it.
		for year := 1; year <= max(years, trial.Year); year++ {
			working, err := lib.Quote(page.Key, life.Risk, life.rating, 100, year, year)
			if err == nil {
				trial.Years = append(trial.Years, working[0])
			} else if year == trial.Year && trial.Form.Absorb(err) != nil {
				return err
			}
		}
	}
	page.Working = trial.Draw(r.page)
	return nil
}

func downloadRates(r *request, _ *library.AllVersions, v *library.Version) error {
	table, ok := v.Item.(*library.Table)
	if !ok {
		return app.ErrNotFound
	}
	return r.deliver("", fmt.Sprintf("version %d of %s", v.Number, v.Title()), fmt.Sprintf("%s-v%d.csv", v.Key, v.Number), func() ([]byte, error) {
		var csv bytes.Buffer
		err := table.Rates.WriteCSV(&csv)
		return csv.Bytes(), err
	})
}
