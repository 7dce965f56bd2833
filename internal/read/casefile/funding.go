package casefile

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// These keep punctuation, so that 10.5 is not taken for 105.
var (
	yearsOfPremium = regexp.MustCompile(`^(\d{1,3})(?:[.,]00?)?(?:[ -]?(?:pay|years?|yrs?))?$`)
	ageFundedTo    = regexp.MustCompile(`^(?:to )?(?:age ?|a)?(\d{1,3})(?:[.,]00?)?$`)
)

func (r *cellReader) readFunding() {
	r.Terms.Funding = library.Funding{
		Option:       optional(r, "option", benefitOption),
		PremiumYears: optional(r, "premium_years", r.premiumYears),
		FundedToAge:  optional(r, "funded_to_age", r.fundedToAge),
	}
}

func benefitOption(c cell) (pricing.BenefitOption, error) {
	switch strings.TrimPrefix(Squeezed(c.Value), "option") {
	case "level", "a", "1", "alevel", "1level":
		return pricing.LevelBenefit, nil
	case "increasing", "b", "2", "bincreasing", "2increasing":
		return pricing.IncreasingBenefit, nil
	}
	return "", fmt.Errorf("must be Level (A or 1) or Increasing (B or 2), not %.30q", c.Value)
}

func (r *cellReader) premiumYears(c cell) (int, error) {
	switch Squeezed(c.Value) {
	case "life", "lifetime", "lifepay", "forlife", "all", "allyears", "throughout":
		return library.PayThroughout, nil
	case "single", "singlepay", "singlepremium":
		return 1, nil
	}
	return r.wholeNumber(c, yearsOfPremium, "a number of years, such as 10, or Life")
}

func (r *cellReader) fundedToAge(c cell) (int, error) {
	return r.wholeNumber(c, ageFundedTo, "an age, such as 100")
}

// wholeNumber reads the first group of a pattern. An extract has 0 where a column does not apply.
func (r *cellReader) wholeNumber(c cell, pattern *regexp.Regexp, wanted string) (int, error) {
	text, err := r.words(c)
	if err != nil {
		return 0, err
	}
	match := pattern.FindStringSubmatch(strings.ToLower(text))
	if match == nil {
		return 0, fmt.Errorf("must be %s, not %.30q", wanted, text)
	}
	number, err := strconv.Atoi(match[1])
	if number == 0 {
		r.note("%s is 0, which is read as a blank.", c.title)
	}
	return number, err
}
