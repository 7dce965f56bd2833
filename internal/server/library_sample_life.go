package server

import (
	"cmp"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// sampleLife is nobody, so it may be in an address. Its risk is in the classes that its rating is priced on.
type sampleLife struct {
	library.Risk
	rating pricing.Rating
	// notes say where that is not what was asked for.
	notes []string
}

const (
	sampleAge  = 45
	sampleFace = 1_000_000
	// samplePercent is Table 4.
	samplePercent = 200
)

// bindSampleLife asks for what a product's plan needs, which with no product is one life. With no classes listed, one is typed.
func bindSampleLife(g *form.Group, product *library.Product, start sampleLife, classes []form.Option) sampleLife {
	life := start
	onTwo := product != nil && product.Plan == library.LastSurvivor
	first := start.Lives()[0]
	life.rating = lifeFields{group: g, classes: classes, ofTwo: onTwo}.bind(&first, start.rating)
	life.Sex = first.Sex
	life.Class = first.Class
	life.Age = first.Age
	face := g.Dollars("face", "Face amount", &life.Face).Required()
	face.Check(life.Face >= 1000, "must be at least $1,000")
	if onTwo {
		life.Second = secondLifeBeside(first, product)
		fields := lifeFields{group: g.Then("second_age"), prefix: "second_", classes: classes, ofTwo: true}
		life.rating.Second = new(fields.bind(life.Second, pricing.Rating{Percent: pricing.StandardPercent}))
	}
	if product != nil && product.Plan.HasAccount() {
		life.Funding = bindSampleFunding(g.Then("funded_to_age"), product.UniversalLife.Funding)
	}
	if product != nil {
		life.moveToLastClasses(product)
	}
	return life
}

func secondLifeBeside(first library.Insured, product *library.Product) *library.Insured {
	second := &library.Insured{Sex: first.Sex, Class: first.Class, Age: first.Age}
	if product.Class(library.Female, first.Class) != nil {
		second.Sex = library.Female
	}
	return second
}

type lifeFields struct {
	group   *form.Group
	prefix  string
	classes []form.Option
	ofTwo   bool
}

func (l lifeFields) label(words string) string {
	if l.prefix != "" {
		return "Second life's " + words
	}
	return form.Sentence(words)
}

func (l lifeFields) bind(life *library.Insured, start pricing.Rating) pricing.Rating {
	g := l.group
	form.Pick(g, l.prefix+"sex", l.label("sex"), &life.Sex, form.Codes("", library.Male, library.Female)...)
	if l.classes == nil {
		form.Bind(g, l.prefix+"class", l.label("class"), &life.Class, form.ClassName)
	} else {
		form.Pick(g, l.prefix+"class", l.label("class"), &life.Class, l.classes...)
	}
	form.Bind(g, l.prefix+"age", l.label("issue age"), &life.Age.Nearest, form.Whole).Required()
	life.Age.Last = life.Age.Nearest
	codec := form.Rating
	if l.ofTwo {
		codec = ratingOfOneOfTwo()
	}
	rating := &start
	field := form.Bind(g, l.prefix+"rating", l.label("rating"), &rating, codec)
	if rating == nil {
		field.Refuse("must be a rating, such as Std or T4")
		return start
	}
	return *rating
}

// ratingOfOneOfTwo takes a life that would be declined on its own as uninsurable.
func ratingOfOneOfTwo() form.Codec[*pricing.Rating] {
	codec := form.Rating
	codec.Live = ""
	codec.Example = "T4, or uninsurable"
	codec.Read = func(text string) (*pricing.Rating, error) {
		rating, err := form.Rating.Read(text)
		return cmp.Or(rating, &pricing.Rating{Uninsurable: true}), err
	}
	return codec
}

func bindSampleFunding(g *form.Group, defaults library.Funding) library.Funding {
	funding := library.Funding{}.Or(defaults)
	form.Pick(g, "option", "Death benefit", &funding.Option, form.Codes("", pricing.LevelBenefit, pricing.IncreasingBenefit)...)
	g.Whole("premium_years", "Years of premium", &funding.PremiumYears).Like("Throughout")
	g.Whole("funded_to_age", "Funded to age", &funding.FundedToAge).Required()
	funding.PremiumYears = cmp.Or(funding.PremiumYears, library.PayThroughout)
	return funding
}

func (life *sampleLife) moveToLastClasses(product *library.Product) {
	for index, insured := range life.Lives() {
		if class := product.ClassAt(insured.Class, life.rating.Life(index).Percent); class != insured.Class {
			life.Risk = life.WithClass(index, class)
			life.notes = append(life.notes, "Tables are on the last class of a chain, so "+insured.Class.Words()+
				" is priced as "+class.Words()+".")
		}
	}
}

// refuseIn gives a form the faults that no one field shows.
func (life *sampleLife) refuseIn(f *form.Form) {
	f.Problems.Merge(life.Funding.Problems())
	if life.rating.Uninsurable && life.rating.Second != nil && life.rating.Second.Uninsurable {
		f.Problems.Add("second_rating", "cannot be uninsurable too, since one of the lives must be insurable")
	}
}

type samplePolicy struct {
	basis  *pricing.Basis
	model  *pricing.Model
	values pricing.Values
}

// issue prices the policy at the life's rating. Its error is a field.Problems.
func (life *sampleLife) issue(lib *library.Library) (*samplePolicy, error) {
	priced, err := lib.PriceAt(life.Risk, life.rating)
	if err != nil {
		return nil, err
	}
	if ps := priced.Basis.ActualProblems(life.rating); len(ps) > 0 {
		return nil, field.Refuse("", "The rating cannot be priced: %s.", ps[0])
	}
	model := pricing.NewModel(&priced.Basis, life.Face, life.rating)
	values, err := model.Values(life.rating)
	if err != nil {
		return nil, field.Refuse("", "The policy cannot be issued: %v.", err)
	}
	return &samplePolicy{basis: &priced.Basis, model: model, values: values}, nil
}

func tryProduct(r *request, lib *library.Library, key library.Key, product *library.Product) (templ.Component, error) {
	start := sampleLife{Risk: sampleRisk(key, product), rating: pricing.Rating{Percent: pricing.StandardPercent}}
	trial := templates.ProductTrial{Form: r.queryForm()}
	life := bindSampleLife(trial.Form.Group("", ""), product, start, form.Codes("", product.ClassNames()...))
	life.refuseIn(trial.Form)
	if len(trial.Form.Problems) > 0 {
		return trial.Draw(r.page), nil
	}
	policy, err := life.issue(lib)
	if err != nil {
		err = trial.Form.Absorb(err)
		return trial.Draw(r.page), err
	}
	trial.Notes = life.notes
	if band := product.Class(life.Sex, life.Class).Band(life.Face); band.FromFace > 0 {
		trial.Notes = append(trial.Notes, "This face is in the band from "+band.FromFace.String()+".")
	}
	trial.Basis = policy.basis
	trial.Values = policy.values
	trial.Face = life.Face
	trial.Ledger = policy.model.Ledger(policy.values, false, 1)
	trial.Measures = placement.RetainedInFull(trial.Ledger, life.Face)
	return trial.Draw(r.page), nil
}

func sampleRisk(key library.Key, product *library.Product) library.Risk {
	first := product.Classes[0]
	age := min(max(sampleAge, product.IssueAges.From), *product.IssueAges.To)
	return library.Risk{Product: key, Sex: first.Sex, Class: first.Class, Age: library.Age{Nearest: age}, Face: sampleFace}
}
