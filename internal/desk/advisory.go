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
	limits := Limits{Priced: priced, Exposure: exposure, AgeChanges: library.NextAgeChange(c.Life.Birth, c.PolicyDate, priced.AgeBasis)}
	if p != nil {
		limits.Retention = &p.Origin.ScheduleLimit
	}
	return limits
}

// Advisories lists what an underwriter should know before shopping or deciding.
func (c *Case) Advisories(lib *library.Library, today civil.Date, limits Limits, reinsurers []library.Reinsurer) []string {
	var flags []string
	add := func(format string, args ...any) { flags = append(flags, fmt.Sprintf(format, args...)) }
	if !c.State.In(Open...) {
		return flags
	}
	if limits.Claimed {
		add("A policy on this life has been claimed, so the insured is on record as dead.")
	}
	if changes := limits.AgeChanges; changes <= today {
		add("The insurance age rose to %d on %s. Age %d holds only if the policy keeps its date of %s.", limits.IssueAge+1, changes, limits.IssueAge, c.PolicyDate)
	} else if changes <= max(today, c.PolicyDate).AddDays(ageWarningDays) {
		add("The insurance age rises to %d on %s. Date the policy before then to keep age %d.", limits.IssueAge+1, changes, limits.IssueAge)
	}
	if !c.State.In(Draft, Shopped) {
		return flags
	}
	total := c.Face + c.OtherCover + limits.Cover
	for _, reinsurer := range reinsurers {
		treaty := lib.Treaty(reinsurer.Key)
		if treaty == nil || treaty.AutomaticLimit == 0 || treaty.Closes != 0 && treaty.Closes < lib.Date {
			continue
		}
		switch {
		case treaty.JumboLimit > 0 && total > treaty.JumboLimit:
			add("Jumbo: %s is in force and applied for with all companies, above %s's limit of %s. It cannot go automatically.", total, reinsurer.Name, treaty.JumboLimit)
		case c.OwnRating == nil || limits.Retention == nil || len(c.Submissions) > 0:
		case c.Face+limits.Cover-*limits.Retention > treaty.AutomaticLimit:
			add("The excess over retention is above %s's automatic binding limit of %s, so it cannot go automatically.", reinsurer.Name, treaty.AutomaticLimit)
		case c.Face+limits.Kept > *limits.Retention:
			add("The excess over retention is within %s's automatic binding limit of %s, so this case need not be shopped.", reinsurer.Name, treaty.AutomaticLimit)
		}
	}
	return flags
}
