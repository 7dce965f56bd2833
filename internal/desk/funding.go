package desk

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
)

// FundingIn is the customer's choices with the product's defaults filled in. It is empty except on universal life.
func (t Terms) FundingIn(lib *library.Library) library.Funding {
	product := lib.Product(t.Product)
	if product == nil || !product.Plan.HasAccount() {
		return library.Funding{}
	}
	funding := t.Funding.Or(product.UniversalLife.Funding)
	funding.PremiumYears = cmp.Or(funding.PremiumYears, library.PayThroughout)
	return funding
}

// describeFunding words the choices that are given, and is empty with none.
func (c *Case) describeFunding(funding library.Funding) string {
	var parts []string
	if funding.Option != "" {
		parts = append(parts, string(funding.Option)+" death benefit")
	}
	if funding.PremiumYears != 0 {
		parts = append(parts, "premiums paid "+premiumYearsWords(funding.PremiumYears))
	}
	switch {
	case funding.FundedToAge == 0:
	case c.SecondLife != nil:
		parts = append(parts, "funded to the younger life's "+fundedToWords(funding.FundedToAge))
	default:
		parts = append(parts, "funded to "+fundedToWords(funding.FundedToAge))
	}
	return strings.Join(parts, ", ")
}

func premiumYearsWords(years int) string {
	switch years {
	case 0:
		return ""
	case 1:
		return "for 1 year"
	case library.PayThroughout:
		return "throughout"
	}
	return fmt.Sprintf("for %d years", years)
}

func fundedToWords(age int) string {
	if age == 0 {
		return ""
	}
	return fmt.Sprint("age ", age)
}
