package study

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

const maxPartnerGap = 40

// Partner is the second life of a model case on a last-survivor product: of the other sex, and in the same class.
// Other products ignore it.
type Partner struct {
	YearsYounger int `json:"partner_years_younger,omitzero"` // below zero for an older partner
	// RatedAlike gives the partner the first life's rating, in each offer too. Otherwise the partner is standard.
	RatedAlike bool `json:"partner_rated_alike,omitzero"`
}

func coversTwoLives(product *library.Product) bool {
	return product != nil && product.Plan == library.LastSurvivor
}

func (p Partner) of(first library.Risk) *library.Insured {
	age := first.Age.Nearest - p.YearsYounger
	return &library.Insured{
		Sex:   either(first.Sex == library.Male, library.Female, library.Male),
		Class: first.Class,
		Age:   library.Age{Nearest: age, Last: age},
	}
}

func (p Partner) ratingBeside(percent float64) *pricing.Rating {
	return &pricing.Rating{Percent: either(p.RatedAlike, percent, pricing.StandardPercent)}
}

// check leaves an age at which the first life cannot be insured to checkIssueAge.
func (p Partner) check(ps *field.Problems, product *library.Product, firstAges ...float64) {
	const name = "partner_years_younger"
	if !coversTwoLives(product) {
		return
	}
	checkNumber(ps, name, float64(p.YearsYounger), -maxPartnerGap, maxPartnerGap)
	for _, first := range firstAges {
		age := int(first) - p.YearsYounger
		if ps.Of(name) == "" && issuedAt(product, int(first)) && !issuedAt(product, age) {
			ps.Add(name, "makes the partner of a life aged %d be %d, but %s is issued at ages %s",
				int(first), age, product.Name, product.IssueAges)
		}
	}
}

func (p Partner) describe() string {
	age := "of the same age"
	if p.YearsYounger != 0 {
		age = prose.Count(max(p.YearsYounger, -p.YearsYounger), "year") + either(p.YearsYounger > 0, " younger", " older")
	}
	return fmt.Sprintf("Each case has a second life of the other sex and the same class, %s, who is %s. "+
		"Ages and ratings are the first life's.", age, either(p.RatedAlike, "rated alike", "standard"))
}
