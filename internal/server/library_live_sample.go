package server

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// unsavedKey stands for an item that has no key yet. No stored key starts with a hyphen.
const unsavedKey library.Key = "-unsaved"

// liveSample prices one life on an item as its form now has it. Nothing in it stops the form from being saved.
func liveSample(r *request, versions *library.AllVersions, f *form.Form, entry library.Entry) templates.LiveSample {
	sample := templates.LiveSample{Title: "Sample premium and profit"}
	product, isProduct := entry.Item.(*library.Product)
	if isProduct && product.Plan == "" {
		return sample
	}
	if !isProduct {
		sample.Title = "Sample cession's bill"
	}
	sample.Life = r.form()
	asked := bindAskedLife(sample.Life.Group("", "").Under("sample."), !isProduct)

	ref := library.Ref{Kind: entry.Item.Kind(), Key: cmp.Or(entry.Key, unsavedKey), Name: versions.NameOf(entry)}
	v := &library.Version{Ref: ref, Effective: entry.Effective, Item: neverClosing(entry.Item)}
	lib := versions.On(max(r.page.Today(), entry.Effective), versions.Drafts()...).With(v)
	problems := v.Item.Problems()
	problems.Merge(lib.Unresolved(v.Key, v.Item))
	sample.Faults = append(f.FaultsWith(problems, "name", "label", "closes", "effective"), sample.Life.Faults()...)
	if len(sample.Faults) > 0 {
		return sample
	}
	var err error
	if isProduct {
		err = priceSamplePolicy(&sample, lib, v.Key, asked)
	} else {
		err = billSampleCession(&sample, lib, v.Key, asked)
	}
	if err != nil {
		for line := range strings.Lines(strings.ReplaceAll(err.Error(), fmt.Sprintf("%q", unsavedKey), "on this form")) {
			sample.Faults = append(sample.Faults, form.Fault{Text: form.Sentence(line)})
		}
		return sample
	}
	sample.Cautions = versions.Cautions(v)
	return sample
}

// neverClosing lets an item that has closed be tried still.
func neverClosing(item library.Item) library.Item {
	switch item := item.(type) {
	case *library.Product:
		open := *item
		open.Closes = 0
		return &open
	case *library.Treaty:
		open := *item
		open.Closes = 0
		return &open
	}
	return item
}

// askedLife is how the user wants the sample to differ from the life that suits the form. A blank leaves it as it is.
type askedLife struct {
	sex    library.Sex
	class  library.Class
	age    *int
	face   money.Dollars
	rating *pricing.Rating
	year   int
}

func bindAskedLife(g *form.Group, withYear bool) askedLife {
	var asked askedLife
	form.Pick(g, "sex", "Sex", &asked.sex, form.Codes("Either", library.Male, library.Female)...)
	form.Bind(g, "class", "Class", &asked.class, form.ClassName)
	form.Bind(g, "age", "Issue age", &asked.age, form.Optional(form.Whole))
	face := g.Dollars("face", "Face amount", &asked.face).Like("")
	face.Check(face.Value == "" || asked.face >= 1000, "must be at least $1,000")
	rating := form.Bind(g, "rating", "Rating", &asked.rating, form.Rating).Like("Such as T2")
	rating.Check(rating.Value == "" || asked.rating != nil, "must be a rating, such as Std or T4")
	if withYear {
		year := g.Whole("year", "Policy year", &asked.year)
		year.Check(year.Value == "" || asked.year >= 1 && asked.year <= pricing.MaxYears, "must be from 1 to 121")
	}
	g.FaultPrefix = "The sample life, "
	return asked
}

// applyTo gives the life to price. The product may be nil.
func (asked askedLife) applyTo(life sampleLife, product *library.Product) sampleLife {
	life.Sex = cmp.Or(asked.sex, life.Sex)
	life.Class = cmp.Or(asked.class, life.Class)
	life.Face = cmp.Or(asked.face, life.Face)
	life.Age.Nearest = *cmp.Or(asked.age, &life.Age.Nearest)
	life.Age.Last = life.Age.Nearest
	life.rating = *cmp.Or(asked.rating, &life.rating)
	if product == nil {
		return life
	}
	if product.Plan == library.LastSurvivor {
		life.Second = secondLifeBeside(life.Lives()[0], product)
		life.rating.Second = &pricing.Rating{Percent: pricing.StandardPercent}
	}
	life.moveToLastClasses(product)
	return life
}

func (life *sampleLife) inWords() string {
	var lives []string
	for _, insured := range life.Lives() {
		kind := strings.TrimSpace(string(insured.Sex) + " " + insured.Class.Words())
		lives = append(lives, fmt.Sprintf("a %s aged %d", kind, insured.Age.Nearest))
	}
	return life.Face.String() + " on " + prose.Join(lives)
}

// priceSamplePolicy sets a rated policy beside a standard one, so that the terms for ratings show too.
func priceSamplePolicy(sample *templates.LiveSample, lib *library.Library, key library.Key, asked askedLife) error {
	product := lib.Product(key)
	start := sampleLife{Risk: sampleRisk(key, product), rating: pricing.Rating{Percent: samplePercent}}
	start.Class = product.LastClass(start.Class)
	atStandard := asked
	atStandard.rating = &pricing.Rating{Percent: pricing.StandardPercent}
	for i, asked := range []askedLife{atStandard, asked} {
		life := asked.applyTo(start, product)
		rating := shorthand.Write(life.rating.Life(0))
		policy, err := life.issue(lib)
		if err != nil && i == 0 {
			sample.Notes = []string{"The sample is " + life.inWords() + "."}
			return err
		}
		if err != nil {
			sample.Notes = []string{fmt.Sprintf("It cannot be priced at %s: %v", rating, err)}
			break
		}
		kept := placement.RetainedInFull(policy.model.Ledger(policy.values, false, 1), life.Face)
		sample.Product = append(sample.Product, templates.SampleColumn{Rating: rating, Placement: kept})
		sample.Who = cmp.Or(sample.Who, life.inWords())
		sample.Notes = life.notes
	}
	return nil
}

func billSampleCession(sample *templates.LiveSample, lib *library.Library, key library.Key, asked askedLife) error {
	treaty := lib.TreatyByKey(key)
	start := lifeForTreaty(lib, treaty, productsCoveredBy(lib, treaty))
	product := lib.Product(start.Product)
	if product == nil && treaty.Form == library.Coinsurance {
		return field.Refuse("", "Coinsurance is paid a share of a product's premium, and this treaty covers no term or whole life product.")
	}
	life := asked.applyTo(start, product)
	who := life.inWords() + " at " + shorthand.Write(life.rating.Life(0))
	if product != nil {
		who += ", on " + product.Name
	}
	trial := &templates.TreatyTrial{
		Treaty: treaty, Library: lib, Risk: life.Risk, Rating: life.rating, Notes: life.notes,
		Ceded: life.Face * sampleCeded / sampleFace, Year: cmp.Or(asked.year, sampleYear),
	}
	_, err := samplePolicyFor(trial, life, nil)
	if err == nil {
		err = quoteEachYear(trial, key, trial.Year)
	}
	if err != nil {
		sample.Notes = []string{"The sample is " + who + "."}
		return err
	}
	sample.Who = who
	sample.Treaty = trial
	sample.Notes = trial.Notes
	return nil
}
