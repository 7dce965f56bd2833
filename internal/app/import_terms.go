package app

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/read/classname"
)

// rowApplication is a case's row with its names looked up, and its blanks filled in from the desk's case.
type rowApplication struct {
	NewCase
	product *library.Product
	// underwriter is nobody if the row names none.
	underwriter access.User
	// impairmentName is empty unless the row gives a code.
	impairmentName string
	notes          []string
}

func (ci *caseImport) applicationOf(row *casefile.Row, lib *library.Library) (*rowApplication, error) {
	version, err := ci.productOf(row, lib)
	if err != nil {
		return nil, err
	}
	a := &rowApplication{NewCase: NewCase{Life: row.Life, SecondLife: row.SecondLife, Terms: row.Terms}, product: lib.Product(version.Key)}
	a.Product = version.Key
	if err := ci.readImpairment(a, row); err != nil {
		return nil, err
	}
	if ci.c != nil {
		a.fillIn(ci.c)
	}
	if row.ZeroOtherCover && !a.OtherCoverKnown {
		a.notes = append(a.notes, "Other cover of 0 is taken as not known. Write None if there is none.")
	}
	a.dropUnusedFunding()
	if ps := a.readLives(row, lib); len(ps) > 0 {
		return nil, ps
	}
	a.OwnRating, err = a.ownRating(row, lib)
	if err != nil {
		return nil, err
	}
	if ci.c != nil && a.sameRating(a.OwnRating, ci.c.OwnRating) {
		a.OwnRating = ci.c.OwnRating
	}
	a.underwriter, err = ci.underwriterOf(row)
	a.Underwriter = a.underwriter.Person
	return a, err
}

func (ci *caseImport) productOf(row *casefile.Row, lib *library.Library) (*library.Version, error) {
	products := lib.Open(library.KindProduct)
	if ci.c != nil { // its product may have closed since
		products = lib.Of(library.KindProduct)
	}
	if len(products) == 0 {
		return nil, field.Refuse("applied_on", "no product is in effect on %s", row.Terms.AppliedOn)
	}
	return named("product", row.Product, products, func(v *library.Version) []string { return []string{v.Name, string(v.Key)} })
}

// readImpairment also knows the case's own code, which may have left the list since.
func (ci *caseImport) readImpairment(a *rowApplication, row *casefile.Row) error {
	if row.ImpairmentCode == "" || ci.c != nil && row.ImpairmentCode == string(ci.c.ImpairmentCode) {
		return nil
	}
	list, err := ci.impairments()
	if err != nil {
		return err
	}
	a.ImpairmentCode, err = desk.ImpairmentMeant(list, "impairment_code", row.ImpairmentCode)
	a.impairmentName = list.NameOf(a.ImpairmentCode)
	return err
}

// underwriterOf also knows the case's own underwriter, who may have left since.
func (ci *caseImport) underwriterOf(row *casefile.Row) (access.User, error) {
	if row.Underwriter == "" {
		return access.User{}, nil
	}
	var candidates []access.User
	for _, user := range ci.users {
		if user.Has(access.Underwriter) || ci.c != nil && user.ID == ci.c.Underwriter.ID {
			candidates = append(candidates, user)
		}
	}
	return named("underwriter", row.Underwriter, candidates, func(u access.User) []string { return []string{u.Name, u.Email} })
}

// fillIn takes from the desk's case what a row leaves blank or cannot say.
func (a *rowApplication) fillIn(stored *desk.Case) {
	a.Application = stored.Application
	a.ActualRating = stored.ActualRating
	a.ActualReason = stored.ActualReason
	a.PolicyDate = cmp.Or(a.PolicyDate, stored.PolicyDate)
	if !a.OtherCoverKnown {
		a.OtherCover = stored.OtherCover
		a.OtherCoverKnown = stored.OtherCoverKnown
	}
	a.ImpairmentCode = cmp.Or(a.ImpairmentCode, stored.ImpairmentCode)
	a.Impairment = cmp.Or(a.Impairment, stored.Impairment)
	a.Agent = cmp.Or(a.Agent, stored.Agent)
	if a.product.Plan == library.LastSurvivor {
		a.SecondLife = cmp.Or(a.SecondLife, stored.SecondLife)
		a.SecondClass = stored.SecondClass
	}
	if a.product.Plan.HasAccount() {
		a.Funding.Option = cmp.Or(a.Funding.Option, stored.Funding.Option)
		a.Funding.PremiumYears = cmp.Or(a.Funding.PremiumYears, stored.Funding.PremiumYears)
		a.Funding.FundedToAge = cmp.Or(a.Funding.FundedToAge, stored.Funding.FundedToAge)
	}
}

// dropUnusedFunding lets through an extract that fills those columns for every plan.
func (a *rowApplication) dropUnusedFunding() {
	if !a.product.Plan.HasAccount() && a.Funding != (library.Funding{}) {
		a.Funding = library.Funding{}
		a.notes = append(a.notes, a.product.Name+" is not universal life, so the row's option and years of funding are not used.")
	}
}

func (a *rowApplication) asCase() *desk.Case {
	return &desk.Case{Life: a.Life, SecondLife: a.SecondLife, Terms: a.Terms}
}

// readLives finds the classes applied for, and checks that there are as many lives as the product covers.
func (a *rowApplication) readLives(row *casefile.Row, lib *library.Library) field.Problems {
	var ps field.Problems
	a.Class = a.classMeant(&ps, "class", row.Class)
	if row.SecondClass != "" {
		a.SecondClass = a.classMeant(&ps, "second_class", row.SecondClass)
	}
	if len(ps) > 0 {
		return ps
	}
	return a.asCase().SecondLifeProblems(lib)
}

func (a *rowApplication) classMeant(ps *field.Problems, column, name string) library.Class {
	class, known := desk.ClassMeant(a.product, name)
	if !known {
		ps.Add(column, "%.60q is not clearly one of: %s", name, classname.List(a.product.ClassNames()))
	}
	return class
}

// sameRating says whether two ratings differ at most in naming a class that goes without saying.
func (a *rowApplication) sameRating(one, other *pricing.Rating) bool {
	risk := a.asCase().Risk()
	return one != nil && other != nil && a.product.InClasses(*one, risk).Equal(a.product.InClasses(*other, risk))
}

// ownRating reads a column for each life as if both were written in one cell.
func (a *rowApplication) ownRating(row *casefile.Row, lib *library.Library) (*pricing.Rating, error) {
	if row.OwnRating == "" {
		return nil, nil
	}
	text := row.OwnRating
	if row.SecondRating != "" {
		if a.SecondLife == nil {
			return nil, field.Refuse("second_rating", "is for a policy on two lives, and %s covers one", a.product.Name)
		}
		text += " / " + row.SecondRating
	}
	rating, err := desk.ReadRating(text, lib, a.Product, a.asCase().Risk().Lives()...)
	switch {
	case err == nil:
		return rating, nil
	case row.SecondRating != "":
		return nil, field.Refuse("own_rating", "with the second life's is %.120q. %v", text, err)
	}
	return nil, field.Refuse("own_rating", "%v", err)
}

// describe is how the row was read.
func (a *rowApplication) describe(number string) string {
	lives := describeLives(a.Life, a.SecondLife)
	classes := prose.Words(a.Class)
	if a.SecondLife != nil {
		classes += " and " + prose.Words(a.SecondClass)
	}
	text := fmt.Sprintf("Application %s: %s: %s of %s, %s%s, own rating %s, applied %s",
		number, lives, a.Face, a.product.Name, strings.ToLower(classes), describeFunding(a.Funding), a.OwnRatingName(), a.AppliedOn)
	if a.impairmentName != "" {
		text += ", coded as " + a.impairmentName
	}
	return text
}

func describeLives(first desk.Life, second *desk.Life) string {
	text := fmt.Sprintf("%s, %s, born %s", first.Name, first.Sex, first.Birth)
	if second != nil {
		text += ", and " + describeLives(*second, nil)
	}
	return text
}

func describeFunding(f library.Funding) (text string) {
	if f.Option != "" {
		text += fmt.Sprintf(", %s benefit", f.Option)
	}
	switch f.PremiumYears {
	case 0:
	case library.PayThroughout:
		text += ", premiums throughout"
	default:
		text += ", premiums for " + prose.Count(f.PremiumYears, "year")
	}
	if f.FundedToAge != 0 {
		text += fmt.Sprintf(", funded to age %d", f.FundedToAge)
	}
	return text
}
