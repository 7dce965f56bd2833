package desk

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// ageWarningDays is how soon a change of age is worth a warning.
const ageWarningDays = 45

// Limits is a case's age and retention, which stand whether or not it has offers.
type Limits struct {
	library.Priced
	AgeChanges civil.Date
	Exposure
	// Retention is the schedule's limit at the own or the actual rating, before what is already kept. It is nil
	// until there is a rating.
	Retention *money.Dollars
}

// Limits works out the age and the retention. A pricing, if there is one, has the rating for the look-up.
func (c *Case) Limits(lib *library.Library, exposure Exposure, p *Pricing) Limits {
	priced, _ := lib.Price(c.Risk()) // pricing the case reports the same fault, and the age may still be known
	limits := Limits{
		Priced:     priced,
		AgeChanges: library.NextAgeChange(c.Life.Birth, c.PolicyDate, priced.AgeBasis),
		Exposure:   exposure,
	}
	if p != nil {
		limits.Retention = &p.Origin.ScheduleLimit
	}
	return limits
}

// Advisories lists what an underwriter should know before shopping or deciding.
func (c *Case) Advisories(lib *library.Library, today civil.Date, limits Limits, reinsurers []library.Reinsurer) []string {
	if !c.State.In(Open...) {
		return nil
	}
	var advisories []string
	if limits.Claimed {
		advisories = append(advisories, "A policy on this life has been claimed, so the insured is on record as dead.")
	}
	if advisory := c.ageAdvisory(today, limits); advisory != "" {
		advisories = append(advisories, advisory)
	}
	if !c.State.In(Draft, Shopped) {
		return advisories
	}
	for _, reinsurer := range reinsurers {
		if advisory := c.automaticAdvisory(lib, reinsurer, limits); advisory != "" {
			advisories = append(advisories, advisory)
		}
	}
	return advisories
}

// ageAdvisory is empty unless the insurance age has risen since the policy date, or soon will.
func (c *Case) ageAdvisory(today civil.Date, limits Limits) string {
	age := limits.IssueAge
	risesOn := limits.AgeChanges
	switch {
	case risesOn <= today:
		return fmt.Sprintf("The insurance age rose to %d on %s. Age %d holds only if the policy keeps its date of %s.",
			age+1, risesOn, age, c.PolicyDate)
	case risesOn <= max(today, c.PolicyDate).AddDays(ageWarningDays):
		return fmt.Sprintf("The insurance age rises to %d on %s. Date the policy before then to keep age %d.", age+1, risesOn, age)
	}
	return ""
}

// automaticAdvisory says whether the case could go to a reinsurer without shopping. It is empty where that does not arise.
func (c *Case) automaticAdvisory(lib *library.Library, reinsurer library.Reinsurer, limits Limits) string {
	treaty := lib.Treaty(reinsurer.Key, c.Product)
	if treaty == nil || treaty.AutomaticLimit == 0 || treaty.Closes != 0 && treaty.Closes < lib.Date {
		return ""
	}
	if total := c.Face + c.OtherCover + limits.Cover; treaty.JumboLimit > 0 && total > treaty.JumboLimit {
		return fmt.Sprintf("Jumbo: %s is in force and applied for with all companies, above %s's limit of %s. It cannot go automatically.",
			total, reinsurer.Name, treaty.JumboLimit)
	}
	if c.OwnRating == nil || limits.Retention == nil || len(c.Submissions) > 0 {
		return ""
	}
	bindingLimit := fmt.Sprintf("%s's automatic binding limit of %s", reinsurer.Name, treaty.AutomaticLimit)
	switch {
	case c.Face+limits.Cover-*limits.Retention > treaty.AutomaticLimit:
		return "The excess over retention is above " + bindingLimit + ", so it cannot go automatically."
	case c.Face+limits.Kept > *limits.Retention:
		return "The excess over retention is within " + bindingLimit + ", so this case need not be shopped."
	}
	return ""
}
