package desk

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// ageWarningDays is how soon a change of age is worth a warning.
const ageWarningDays = 45

// Limits is a case's age and retention, which stand whether or not it has offers.
type Limits struct {
	library.Priced
	// SecondAgeChanges is zero on one life.
	AgeChanges, SecondAgeChanges civil.Date
	Exposure
	// Retention is the schedule's limit at the own or the actual rating, before what is already kept. It is nil
	// until there is a rating.
	Retention *money.Dollars
	// KeptMultiple and SplitNarrowed are those of the pricing's origin.
	KeptMultiple  float64
	SplitNarrowed bool
}

// Limits works out the age and the retention. A pricing, if there is one, has the rating for the look-up.
func (c *Case) Limits(lib *library.Library, exposure Exposure, p *Pricing) Limits {
	priced, _ := lib.Price(c.Risk()) // pricing the case reports the same fault, and the age may still be known
	limits := Limits{
		Priced:     priced,
		AgeChanges: library.NextAgeChange(c.Life.Birth, c.PolicyDate, priced.AgeBasis),
		Exposure:   exposure,
	}
	if c.SecondLife != nil {
		limits.SecondAgeChanges = library.NextAgeChange(c.SecondLife.Birth, c.PolicyDate, priced.AgeBasis)
	}
	if p != nil {
		limits.Retention = &p.Origin.ScheduleLimit
		limits.KeptMultiple = p.Origin.KeptMultiple
		limits.SplitNarrowed = p.Origin.SplitNarrowed
	}
	return limits
}

// Advisories lists what an underwriter should know before shopping or deciding.
func (c *Case) Advisories(today civil.Date, limits Limits) []string {
	if !c.State.In(Open...) {
		return nil
	}
	var advisories []string
	switch {
	case limits.Claimed && c.SecondLife != nil:
		advisories = append(advisories, "A policy on one of these lives has been claimed, so that insured is on record as dead.")
	case limits.Claimed:
		advisories = append(advisories, "A policy on this life has been claimed, so the insured is on record as dead.")
	}
	advisories = append(advisories, c.sexAdvisories()...)
	advisories = append(advisories, c.ageAdvisories(today, limits)...)
	if limits.SplitNarrowed && c.State.In(Unsettled...) {
		advisories = append(advisories, fmt.Sprintf("There are more than %d offers, so only splits over up to %d reinsurers were tried. "+
			"A wider one can be chosen as an override.", placement.MaxOffersInWideSplit, placement.NarrowSplit))
	}
	return advisories
}

// ageAdvisories has one for each life whose insurance age has risen since the policy date, or soon will.
func (c *Case) ageAdvisories(today civil.Date, limits Limits) []string {
	var advisories []string
	add := func(subject string, age int, risesOn civil.Date) {
		switch {
		case risesOn <= today:
			advisories = append(advisories, fmt.Sprintf("%s rose to %d on %s. Age %d holds only if the policy keeps its date of %s.",
				subject, age+1, risesOn, age, c.PolicyDate))
		case risesOn <= max(today, c.PolicyDate).AddDays(ageWarningDays):
			advisories = append(advisories, fmt.Sprintf("%s rises to %d on %s. Date the policy before then to keep age %d.",
				subject, age+1, risesOn, age))
		}
	}
	if c.SecondLife == nil {
		add("The insurance age", limits.IssueAge, limits.AgeChanges)
		return advisories
	}
	add("The first life's insurance age", limits.IssueAge, limits.AgeChanges)
	add("The second life's insurance age", limits.SecondIssueAge, limits.SecondAgeChanges)
	return advisories
}
