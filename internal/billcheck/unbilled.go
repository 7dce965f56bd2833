package billcheck

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
)

// A month with under this share of the busiest's renewals has only late bills, and does not stretch the period.
const leastShareOfBusiest = 0.1

// SettlePeriod follows Compare. It gives the months of the year, from 1, in which the policies for FindUnbilled have their anniversary.
func (c *Check) SettlePeriod() (monthsOfYear []int) {
	why := "as you chose"
	if c.options.From == 0 && len(c.dueIn) == 0 {
		c.note("No line is a renewal that the desk knows, so cessions that were never billed were not looked for. Give a period to do so.")
		return nil
	}
	if c.options.From == 0 {
		why = "since most of the file's renewals are in those months. If the file covers another period, give it"
		busiest := slices.Max(slices.Collect(maps.Values(c.dueIn)))
		months := slices.DeleteFunc(slices.Collect(maps.Keys(c.dueIn)), func(month civil.Month) bool {
			return float64(c.dueIn[month]) < leastShareOfBusiest*float64(busiest)
		})
		c.options.From = slices.Min(months).First()
		c.options.To = slices.Max(months).Last()
	}
	c.note("The period is %s to %s, %s.", c.options.From, c.options.To, why)
	var unnamed []string
	for _, reinsurer := range c.reinsurers {
		if !c.named[reinsurer.Key] {
			unnamed = append(unnamed, reinsurer.Name)
		}
	}
	if len(unnamed) > 0 {
		c.note("The file has no line for %s, so cessions to them were not looked at.", prose.Join(unnamed))
	}
	for day := c.options.From.Month().First(); day <= c.options.To && len(monthsOfYear) < 12; day = day.AddMonths(1) {
		monthsOfYear = append(monthsOfYear, int(day.Time().Month()))
	}
	return monthsOfYear
}

// MaySearch says whether FindUnbilled may be given so many policies, and notes it if not.
func (c *Check) MaySearch(policies int) bool {
	c.unsearched = policies > MaxSearched
	if c.unsearched {
		c.note("Cessions that were never billed were not looked for, since %s policies have an anniversary in the period, and the "+
			"limit is %s. Give a shorter period.", money.Grouped(float64(policies), 0), money.Grouped(MaxSearched, 0))
	}
	return !c.unsearched
}

// FindUnbilled lists each premium of a policy that fell due in the period, and that the bill has no line for.
func (c *Check) FindUnbilled(r *inforce.Record) error {
	if !c.mayBeUnbilled(r) {
		return nil
	}
	course, err := c.courseThrough(r, c.options.To)
	if err != nil {
		return fmt.Errorf("working out policy record %d: %w", r.Policy.ID, err)
	}
	for _, line := range course.Lines {
		if !line.Kind.In(inforce.NewBusiness, inforce.Renewal) || !c.lacks(r, line.CessionKey, line.Year) {
			continue
		}
		verdict, cause := c.whyUnbilled(r, &line)
		f := c.add(r, &billedYear{cessions: []inforce.CessionKey{line.CessionKey}, year: line.Year}, verdict, cause)
		f.PolicyNumber = cmp.Or(f.PolicyNumber, fmt.Sprint("Record ", r.Policy.ID))
		if !line.Unpriced() {
			f.ExpectedCents = new(line.PremiumCents())
		}
	}
	return nil
}

// mayBeUnbilled spares working out the course of a policy that the bill has whole.
func (c *Check) mayBeUnbilled(r *inforce.Record) bool {
	for year := r.Terms.YearOn(c.options.From); year <= r.Terms.YearOn(c.options.To); year++ {
		if slices.ContainsFunc(r.Terms.Cessions, func(t inforce.CessionTerms) bool { return c.lacks(r, t.CessionKey, year) }) {
			return true
		}
	}
	return false
}

func (c *Check) lacks(r *inforce.Record, key inforce.CessionKey, year int) bool {
	due := r.Terms.Anniversary(year - 1)
	return due >= c.options.From && due <= c.options.To && c.named[key.Reinsurer] && !c.billed[cessionYear{r.Policy.ID, key, year}]
}

func (c *Check) whyUnbilled(r *inforce.Record, line *inforce.Line) (Verdict, Cause) {
	isForCession := func(l *Line) bool { return slices.Contains(cessionsOf(r.Terms, l), line.CessionKey) }
	switch {
	case r.Erased():
		return NotChecked, Cause{MayBeBilled, "The policy's number has been erased, so no line can be matched with it."}
	case c.inDoubt[policyReinsurer{r.Policy.ID, line.Reinsurer}], c.inDoubt[policyReinsurer{policyID: r.Policy.ID}]:
		return NotChecked, Cause{MayBeBilled, "No renewal was found, but the file has a line for the policy that could not be compared."}
	case !line.Unpriced() && c.agree(0, line.PremiumCents()):
		return NotChecked, Cause{NothingDue, "It is not in the file, but nothing was due. See that it is set up before its next renewal."}
	case r.Policy.IssuedOn > c.options.To:
		const text = "The policy is backdated, and was not issued until %s. Look for its premium in a later bill."
		return NotChecked, Cause{MayBeBilled, fmt.Sprintf(text, r.Policy.IssuedOn)}
	case slices.ContainsFunc(c.byPolicy[r.Policy.ID], isForCession):
		return NeverBilled, Cause{NeverSetUp, "The file has other lines for the cession, but skips this year."}
	}
	return NeverBilled, Cause{NeverSetUp, "The file has no line for the cession. It may never have been set up."}
}
