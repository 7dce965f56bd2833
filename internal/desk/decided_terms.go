package desk

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// InNamedClasses names each insurable life's class in one of the worksheet's ratings, so that it can be set beside another's.
func (p *Pricing) InNamedClasses(rating pricing.Rating) pricing.Rating {
	return withClassesNamed(rating, p.appliedClass)
}

// InNamedClasses does the same for a rating on these terms.
func (t Terms) InNamedClasses(rating pricing.Rating) pricing.Rating {
	return withClassesNamed(rating, t.appliedClass)
}

// ClassWords gives the class of each life in a rating that names them, as in Preferred / Uninsurable.
func ClassWords(rating pricing.Rating) string {
	var classes []string
	for index := range rating.LifeCount() {
		if life := rating.Life(index); life.Uninsurable {
			classes = append(classes, life.TableName())
		} else {
			classes = append(classes, prose.Words(life.Class))
		}
	}
	return strings.Join(classes, " / ")
}

// ApplicationsBehind lists what the decision in effect may have been priced on, likeliest first. Its record does not say by which
// release's rules, nor a life's age on both bases, which matters once a date of birth has been corrected. Pricing them tells.
func (c *Case) ApplicationsBehind(on *RecordedDecision) ([]library.Application, error) {
	if c.Erased() {
		return nil, refuse("the life's date of birth has been erased")
	}
	origin := on.Record.Origin
	application := c.application(PriorOf(origin))
	application.Sex = origin.Sex
	application.Funding = origin.Funding
	for _, offer := range on.Record.Offers {
		if offer.Automatic {
			continue
		}
		then := *c.Submission(offer.Reinsurer)
		then.Name = offer.Name
		application.Offers = append(application.Offers, then.offerIn(offer.Reply))
	}
	var applications []library.Application
	for _, age := range agesBehind(application.Age, origin.IssueAge) {
		candidate := application
		candidate.Age = age
		if origin.Second == nil {
			asFirstRelease := candidate
			asFirstRelease.AsFirstRelease = true
			applications = append(applications, candidate, asFirstRelease)
			continue
		}
		for _, secondAge := range agesBehind(application.Second.Age, origin.Second.IssueAge) {
			candidate.Second = &library.Insured{Sex: origin.Second.Sex, Class: origin.Second.Class, Age: secondAge}
			applications = append(applications, candidate)
		}
	}
	return applications, nil
}

// agesBehind lists those that give an issue age on either basis, with the present one first if it is among them.
func agesBehind(present library.Age, issueAge int) []library.Age {
	ages := []library.Age{
		{Nearest: issueAge, Last: issueAge},
		{Nearest: issueAge, Last: issueAge - 1},
		{Nearest: issueAge + 1, Last: issueAge},
	}
	if i := slices.Index(ages, present); i > 0 {
		ages[0], ages[i] = ages[i], ages[0]
	}
	return ages
}
