package desk

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// typedRating is the own or the actual rating, with the field that it is given in.
type typedRating struct {
	field  string
	rating pricing.Rating
}

func (t Terms) typedRatings() []typedRating {
	var ratings []typedRating
	if t.OwnRating != nil {
		ratings = append(ratings, typedRating{"own_rating", *t.OwnRating})
	}
	if t.ActualRating != nil {
		ratings = append(ratings, typedRating{"actual_rating", *t.ActualRating})
	}
	return ratings
}

// planProblems finds lives, ratings and choices of funding that the product's plan has no place for, or lacks.
func (c *Case) planProblems(product *library.Product) field.Problems {
	var ps field.Problems
	onTwo := product.Plan == library.LastSurvivor
	switch {
	case onTwo && c.SecondLife == nil:
		ps.Add("second_name", "is required, since %s covers two lives", product.Name)
	case onTwo && c.SecondClass == "":
		ps.Add("second_class", "is required")
	case !onTwo && c.SecondLife != nil:
		ps.Add("second_name", "is for a policy on two lives, and %s covers one. Clear the second life, or change the product", product.Name)
	case !onTwo && c.SecondClass != "":
		ps.Add("second_class", "is for a policy on two lives, and %s covers one", product.Name)
	}
	for _, given := range c.typedRatings() {
		switch {
		case onTwo && given.rating.Second == nil:
			ps.Add(given.field, "needs a rating for each of the two lives, such as T4 / Std")
		case !onTwo && given.rating.Second != nil:
			ps.Add(given.field, "rates two lives, but %s covers one", product.Name)
		}
	}
	refuseFunding := func(name string, given bool) {
		if given && !product.Plan.HasAccount() {
			ps.Add(name, "is only for universal life, and %s has fixed premiums", product.Name)
		}
	}
	refuseFunding("option", c.Funding.Option != "")
	refuseFunding("premium_years", c.Funding.PremiumYears != 0)
	refuseFunding("funded_to_age", c.Funding.FundedToAge != 0)
	return ps
}

// classProblems finds each class, applied for, own or actual, that the product lacks for its life.
func (c *Case) classProblems(product *library.Product) field.Problems {
	var ps field.Problems
	for index, life := range c.Risk().Lives() {
		check := func(name string, class library.Class) {
			if class != "" && product.Class(life.Sex, class) == nil {
				ps.Add(name, "%s has no class %.90q for a %s life", product.Name, class, life.Sex)
			}
		}
		applied := "class"
		inRating := ".class"
		if index == 1 {
			applied = "second_class"
			inRating = ".second.class"
		}
		check(applied, life.Class)
		for _, given := range c.typedRatings() {
			check(given.field+inRating, given.rating.Life(index).Class)
		}
	}
	return ps
}

// pricingProblems adds the terms one at a time, so as to name the first that the library cannot price.
func (c *Case) pricingProblems(lib *library.Library) field.Problems {
	var ps field.Problems
	trial := library.Application{Risk: c.Risk()}
	try := func(name string, adds bool) {
		if !adds || len(ps) > 0 {
			return
		}
		if _, err := lib.Builder(trial); err != nil {
			ps.Add(name, "cannot be priced: %v", err)
		}
	}
	try("product", true)
	if len(ps) > 0 && c.Funding.FundedToAge != 0 {
		trial.Funding.FundedToAge = 0
		if _, err := lib.Builder(trial); err == nil {
			ps[0].Field = "funded_to_age"
		}
	}
	namesClass := func(rating *pricing.Rating) bool { return rating != nil && !rating.Equal(rating.WithoutClasses()) }
	trial.OwnRating = c.OwnRating
	try("own_rating", namesClass(c.OwnRating))
	trial.ActualRating = c.ActualRating
	try("actual_rating", namesClass(c.ActualRating))
	return ps
}
