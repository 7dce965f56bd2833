package desk

import (
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

// riskAsKnown gives an erased life the sex and the age that it was priced at.
func (c *Case) riskAsKnown(priced *library.Origin) library.Risk {
	risk := c.Risk()
	for index, life := range c.Lives() {
		if life.Erased() {
			sex, age := pricedLife(priced, index)
			risk = risk.WithLife(index, sex, library.Age{Nearest: age, Last: age})
		}
	}
	return risk
}

func pricedLife(priced *library.Origin, index int) (sex library.Sex, issueAge int) {
	if index == 0 {
		return priced.Sex, priced.IssueAge
	}
	return priced.Second.Sex, priced.Second.IssueAge
}

// isRiskOf says that no life's age or sex has been corrected since a decision.
func isRiskOf(priced *library.Origin, risk library.Risk, lib *library.Library) bool {
	ages := lib.IssueAges(risk)
	for index, life := range risk.Lives() {
		if sex, age := pricedLife(priced, index); sex != life.Sex || age != ages[index] {
			return false
		}
	}
	return true
}

// atDecidedAges settles an erased life's two ages. A decision records only the one on the basis of the product's mortality, and a
// treaty's rates may use the other, which is the same or a year apart. So it takes the ages that give the decision's own premiums.
func (c *Case) atDecidedAges(terms inforce.Terms, recorded *RecordedDecision, catalogue library.Catalogue) (inforce.Terms, error) {
	decided, err := inforce.BillingTermsOf(recorded.Pricing.Worksheet, recorded.Record.Choice)
	if err != nil {
		return terms, err
	}
	pinned := catalogue.Among(terms.Versions)
	lib := pinned.Pinned(terms.Versions)
	for _, risk := range c.possibleRisks(terms.Risk) {
		tried := terms
		tried.Risk = risk
		isAtPricedAges := slices.Equal(lib.IssueAges(risk), lib.IssueAges(terms.Risk))
		if isAtPricedAges && billsAs(decided, &inforce.Record{Terms: &tried, Catalogue: pinned}) {
			return tried, nil
		}
	}
	return terms, nil
}

func (c *Case) possibleRisks(priced library.Risk) []library.Risk {
	risks := []library.Risk{priced}
	for index, life := range priced.Lives() {
		if !c.Lives()[index].Erased() {
			continue
		}
		age := life.Age.Nearest
		for _, risk := range slices.Clone(risks) {
			risks = append(risks, risk.WithLife(index, life.Sex, library.Age{Nearest: age, Last: age - 1}))
			risks = append(risks, risk.WithLife(index, life.Sex, library.Age{Nearest: age + 1, Last: age}))
		}
	}
	return risks
}

// billsAs compares the second year's premiums too, since the first is often free.
func billsAs(decided []inforce.BillingTerms, r *inforce.Record) bool {
	for year := 1; year <= 2; year++ {
		course, err := r.Course(r.Terms.Anniversary(year - 1))
		if err != nil {
			return false
		}
		for i, cession := range course.Cessions {
			if math.Abs(cession.Premium.Risk-decided[i].Premium(course.Year).Risk) >= 0.005 {
				return false
			}
		}
	}
	return true
}
