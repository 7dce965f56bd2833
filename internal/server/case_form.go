package server

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/templates"
)

// caseForm binds a case's lives and terms. The product comes first, and decides which other fields there are.
type caseForm struct {
	*form.Form
	*app.NewCase
	lib *library.Library
	// product is nil until one is chosen.
	product      *library.Product
	productField *form.Field
	birthField   *form.Field
}

func newCaseForm(f *form.Form, lib *library.Library, n *app.NewCase) *caseForm {
	products := lib.Open(library.KindProduct)
	if len(products) == 1 && n.Product == "" {
		n.Product = products[0].Key
	}
	options := versionOptions("Choose", products)
	if closed := lib.Find(library.KindProduct, n.Product); closed != nil && !slices.Contains(products, closed) {
		options = append(options, form.Opt(closed.Key, closed.Name))
	}
	c := &caseForm{Form: f, NewCase: n, lib: lib}
	c.productField = form.Pick(f.Group("", ""), "product", "Product", &n.Product, options...).Required()
	c.product = lib.Product(n.Product)
	return c
}

// classOptions has the product's classes in its order, or until one is chosen those of every product.
func (c *caseForm) classOptions() []form.Option {
	if c.product != nil {
		return form.Codes("Choose", c.product.ClassNames()...)
	}
	var classes []library.Class
	for _, v := range c.lib.Open(library.KindProduct) {
		for _, class := range c.lib.Product(v.Key).ClassNames() {
			if !slices.Contains(classes, class) {
				classes = append(classes, class)
			}
		}
	}
	return form.Codes("Choose", classes...)
}

func (c *caseForm) onTwoLives() bool {
	return c.product != nil && c.product.Plan == library.LastSurvivor
}

func (c *caseForm) bindLife(hint string) *form.Group {
	title := "The life"
	if c.onTwoLives() {
		title = "The first life"
	}
	g := c.Group(title, hint)
	g.Text("name", "Name", &c.Life.Name).Required()
	c.birthField = form.Bind(g, "birth", "Date of birth", &c.Life.Birth, form.Birth(c.Act.Calendar())).Required()
	form.Pick(g, "sex", "Sex", &c.Life.Sex, form.Codes("Choose", library.Male, library.Female)...).Required()
	form.Pick(g, "class", "Class applied for", &c.Class, c.classOptions()...).Required()
	return g
}

// bindSecondLife gives nil unless the product is on two lives.
func (c *caseForm) bindSecondLife(hint string) *form.Group {
	if !c.onTwoLives() {
		c.SecondLife = nil
		c.SecondClass = ""
		c.setAside("covers one life, so the second life is left out",
			"second_name", "second_birth", "second_sex", "second_class", "second_namesake")
		return nil
	}
	life := *cmp.Or(c.SecondLife, &desk.Life{})
	g := c.Group("The second life", hint)
	g.Text("second_name", "Second life's name", &life.Name).Required()
	form.Bind(g, "second_birth", "Second life's date of birth", &life.Birth, form.Birth(c.Act.Calendar())).Required()
	form.Pick(g, "second_sex", "Second life's sex", &life.Sex, form.Codes("Choose", library.Male, library.Female)...).Required()
	form.Pick(g, "second_class", "Second life's class", &c.SecondClass, c.classOptions()...).Required()
	c.SecondLife = &life
	return g
}

// setAside carries what was typed in fields that the product does not use, in case the product is changed back.
// A form is not saved without them until it has been seen without them.
func (c *caseForm) setAside(why string, names ...string) {
	if !slices.ContainsFunc(names, func(name string) bool { return typed.Line(c.Sent(name)) != "" }) {
		return
	}
	for _, name := range names {
		c.Carry(name, c.Sent(name))
	}
	if c.Carry("set_aside_"+names[0], "yes") == "" {
		c.productField.Refuse("%s. If that is right, send the form again", why)
	}
}

func (c *caseForm) bindTerms(impairments *library.Impairments) {
	g := c.Group("The application", "")
	g.Dollars("face", "Face amount", &c.Face).Required().Like("$2M or 750k")
	help := "Name a class if it is not the one applied for. Leave it blank if you would decline."
	if c.onTwoLives() {
		help = "One for each life, with a slash between. One may be uninsurable. Leave it blank if you would decline the case."
	}
	form.Bind(g, "own_rating", "Own rating", &c.OwnRating, c.ratingCodec(c.OwnRating, c.lives())).Help(help)
	g.Date("applied_on", "Application date", &c.AppliedOn).Required().Help("The rates of this date apply.")
	g.Date("policy_date", "Policy date", &c.PolicyDate).Help("Sets the age. If blank, the application date.")
	form.Pick(g, "impairment_code", "Main impairment", &c.ImpairmentCode, impairmentOptions("Not coded", impairments)...).
		Help("Forecasts and the scorecard go by this.")
	g.Text("impairment", "Impairment", &c.Impairment).Help("In your own words, for the reinsurers.").Wide()
	g.Text("agent", "Agent", &c.Agent)
	g.Text("application", "Application number", &c.Application)
	c.bindOtherCover(g)

	c.bindFunding()

	g = c.Group("Change the assumed mortality", "This is the rating that profit is projected on. "+
		"It is the own rating, or without one what the offer of median cost implies.").Fold()
	inOwnClasses := desk.InOwnClasses(c.OwnRating, c.lives())
	form.Bind(g, "actual_rating", "Assumed mortality", &c.ActualRating, c.ratingCodec(c.ActualRating, inOwnClasses))
	g.Lines("actual_reason", "Reason for the change", &c.ActualReason)
}

// impairmentOptions has the list in its own order, after a choice of nothing.
func impairmentOptions(none string, impairments *library.Impairments) []form.Option {
	options := []form.Option{form.None(none)}
	for _, impairment := range impairments.List {
		options = append(options, form.Opt(impairment.Code, impairment.Name))
	}
	return options
}

// bindOtherCover tells a blank, which is not known, from a 0.
func (c *caseForm) bindOtherCover(g *form.Group) {
	var cover *money.Dollars
	if c.OtherCoverKnown {
		cover = new(c.OtherCover)
	}
	form.Bind(g, "other_cover", "Cover with other companies", &cover, form.Optional(form.Dollars)).
		Help("In force and applied for. Type 0 for none. A blank is not known, and bars automatic cover.")
	c.OtherCoverKnown = cover != nil
	c.OtherCover = *cmp.Or(cover, new(money.Dollars))
}

func (c *caseForm) lives() []library.Insured {
	return (&desk.Case{Life: c.Life, SecondLife: c.SecondLife, Terms: c.Terms}).Risk().Lives()
}

// ratingCodec keeps a stored rating whose text is untouched, so that saving something else never changes it.
// Its reading names the class where a table takes a life out of its own.
func (c *caseForm) ratingCodec(stored *pricing.Rating, lives []library.Insured) form.Codec[*pricing.Rating] {
	codec := caseRating(c.lib, c.Product, lives)
	read := codec.Read
	codec.Read = func(text string) (*pricing.Rating, error) {
		if stored != nil && stored.LifeCount() == len(lives) && text == codec.Write(stored) {
			return stored, nil
		}
		return read(text)
	}
	codec.Show = func(rating *pricing.Rating) string {
		if rating == nil || c.product == nil {
			return form.Rating.Show(rating)
		}
		return form.Rating.Show(new(rating.EachLife(func(index int, life pricing.Rating) pricing.Rating {
			class := c.product.ClassAt(cmp.Or(life.Class, lives[index].Class), life.Percent)
			if class != lives[index].Class && !life.Uninsurable {
				life.Class = class
			}
			return life
		})))
	}
	return codec
}

func (c *caseForm) bindFunding() {
	if c.product == nil || !c.product.Plan.HasAccount() {
		c.Funding = library.Funding{}
		c.setAside("is not universal life, so the funding choices are left out", "option", "premium_years", "funded_to_age")
		return
	}
	defaults := library.Funding{}.Or(c.product.UniversalLife.Funding)
	g := c.Group("Funding", "The premium is solved at each rating, as the least that keeps the policy in force on these choices.")
	options := form.Codes(prose.Words(defaults.Option)+" (the default)", pricing.LevelBenefit, pricing.IncreasingBenefit)
	form.Pick(g, "option", "Death benefit", &c.Funding.Option, options...)
	form.Bind(g, "premium_years", "Years of premium", &c.Funding.PremiumYears, premiumYears).
		Help("A number, or life. If blank, the product's default: " + templates.PremiumYearsWords(defaults.PremiumYears) + ".")
	help := fmt.Sprintf("If blank, the product's default: %d.", defaults.FundedToAge)
	if c.onTwoLives() {
		help = "Of the younger life. " + help
	}
	age := g.Whole("funded_to_age", "Funded to age", &c.Funding.FundedToAge).Help(help)
	age.Check(c.Funding.FundedToAge != 0 || typed.Line(age.Value) == "", "must be an age, or blank for the product's default")
}

var premiumYears = form.Codec[int]{
	Read: func(text string) (int, error) {
		if slices.Contains([]string{"life", "for life", "all", "every year"}, strings.ToLower(typed.Line(text))) {
			return library.PayThroughout, nil
		}
		years, err := typed.Whole(text)
		if err != nil || years < 1 {
			return 0, errors.New("must be a whole number of years from 1, or life")
		}
		return years, nil
	},
	Write: func(years int) string {
		switch years {
		case 0:
			return ""
		case library.PayThroughout:
			return "life"
		}
		return strconv.Itoa(years)
	},
}

// check adds the desk's own findings to a form that already has a fault, so that all are mended in one go.
func (c *caseForm) check(versions *library.AllVersions) {
	if len(c.Form.Problems) > 0 && c.AppliedOn != 0 {
		terms := c.Terms
		terms.PolicyDate = cmp.Or(terms.PolicyDate, terms.AppliedOn)
		c.Form.Problems.Merge(terms.Problems(c.Life, c.SecondLife, c.Act.Today(), versions.On(terms.AppliedOn)))
	}
}
