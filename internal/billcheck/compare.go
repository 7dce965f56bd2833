package billcheck

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
)

const (
	// daysOffAnniversary allows for a system that renews a policy of 29 February on 1 March, or dates a bill by the year's last day.
	daysOffAnniversary = 1
	// mostYearsAhead catches a mistyped date or year.
	mostYearsAhead = 5
)

// billedYear is the lines for one policy year with one reinsurer. It is for two cessions if the bill does not tell them apart.
type billedYear struct {
	cessions []inforce.CessionKey
	year     int
	lines    []*Line
	// inInstalments says that a line within the year has the same amount as one at its anniversary.
	inInstalments bool
}

func netOf(lines []*Line) (cents int64) {
	for _, line := range lines {
		cents += line.NetCents
	}
	return cents
}

// expectation is the sum of some of a course's lines.
type expectation struct {
	inforce.Amounts
	lines []inforce.Line
}

func expect(course *inforce.Course, cessions []inforce.CessionKey, wanted func(*inforce.Line) bool) (e expectation) {
	for i := range course.Lines {
		if line := &course.Lines[i]; slices.Contains(cessions, line.CessionKey) && wanted(line) {
			e.Amounts = e.Plus(line.Amounts)
			e.lines = append(e.lines, *line)
		}
	}
	return e
}

func beginsYear(year int) func(*inforce.Line) bool {
	return func(l *inforce.Line) bool { return l.Year == year && l.Kind.In(inforce.NewBusiness, inforce.Renewal) }
}

// problem says why the sum is not known, or is empty.
func (e expectation) problem() string {
	if i := slices.IndexFunc(e.lines, func(l inforce.Line) bool { return l.Problem != "" }); i >= 0 {
		return "The desk cannot price it: " + e.lines[i].Problem + "."
	}
	return ""
}

func (c *Check) agree(billedCents, expectedCents int64) bool {
	return abs(billedCents-expectedCents) <= c.options.ToleranceCents
}

// courseThrough has every event so far, since a reinstatement bills years that began before it. A withdrawn policy has no lines.
func (c *Check) courseThrough(r *inforce.Record, day civil.Date) (*inforce.Course, error) {
	course, err := r.Course(max(day, c.today))
	if err == nil && r.Terms.Withdrawn {
		course.Lines = nil
	}
	return course, err
}

// Compare checks the lines of one policy that Match gave.
func (c *Check) Compare(r *inforce.Record) error {
	var placed []*Line
	lastYear := 1
	for _, line := range c.byPolicy[r.Policy.ID] {
		if verdict, cause := c.obstacle(r, line); verdict != "" {
			c.setAside(line, []int64{r.Policy.ID}, verdict, cause)
			continue
		}
		year, _ := yearOf(r.Terms, line)
		lastYear = max(lastYear, year)
		placed = append(placed, line)
	}
	if len(placed) == 0 {
		return nil
	}
	course, err := c.courseThrough(r, r.Terms.Anniversary(lastYear-1))
	if err != nil {
		return fmt.Errorf("working out policy record %d: %w", r.Policy.ID, err)
	}
	years, withinYears := groupByYear(r.Terms, placed)
	for _, line := range withinYears {
		c.compareWithinYear(r, course, line)
	}
	for _, billed := range years {
		c.compareYear(r, course, billed)
	}
	return nil
}

// obstacle gives no verdict for a line that can be compared.
func (c *Check) obstacle(r *inforce.Record, line *Line) (Verdict, Cause) {
	if r.Terms == nil {
		return Unknown, Cause{UnknownCession, "The desk has the policy, but none of its cessions. Import them."}
	}
	year, _ := yearOf(r.Terms, line)
	switch {
	case len(cessionsOf(r.Terms, line)) > 0:
	case slices.ContainsFunc(r.Terms.Cessions, func(t inforce.CessionTerms) bool { return t.Reinsurer == line.Reinsurer }):
		return Unknown, Cause{UnknownCession, "The desk has this reinsurer's cession on the other basis, automatic or facultative."}
	default:
		return Unknown, Cause{UnknownCession, "The desk has the policy, but no cession of it to this reinsurer."}
	}
	switch {
	case r.Terms.Withdrawn && r.Policy.EndCause != inforce.NotTaken:
		return NotChecked, Cause{Unpriced, "The policy's terms are being corrected on the desk."}
	case line.Due != 0 && line.Due.AddDays(daysOffAnniversary) < r.Terms.PolicyDate:
		return NotChecked, Cause{Unreadable, fmt.Sprintf("It is due before the policy date, %s.", r.Terms.PolicyDate)}
	case year > r.Terms.YearOn(c.today)+mostYearsAhead:
		return NotChecked, Cause{Unreadable, fmt.Sprintf("It is for year %d, which is more than %d years ahead.", year, mostYearsAhead)}
	}
	return "", Cause{}
}

// yearOf goes by the due date where there is one, since a wrong policy year is one of the faults that is looked for.
func yearOf(terms *inforce.Terms, line *Line) (year int, atAnniversary bool) {
	if line.Due == 0 {
		return line.Year, true
	}
	year = terms.YearOn(line.Due.AddDays(daysOffAnniversary))
	return year, line.Due <= terms.Anniversary(year-1).AddDays(daysOffAnniversary)
}

func cessionsOf(terms *inforce.Terms, line *Line) (keys []inforce.CessionKey) {
	for _, cession := range terms.Cessions {
		if cession.Reinsurer == line.Reinsurer && (line.Automatic == nil || *line.Automatic == cession.Automatic) {
			keys = append(keys, cession.CessionKey)
		}
	}
	return keys
}

func groupByYear(terms *inforce.Terms, lines []*Line) (years []*billedYear, withinYears []*Line) {
	find := func(line *Line) *billedYear {
		year, _ := yearOf(terms, line)
		cessions := cessionsOf(terms, line)
		if i := slices.IndexFunc(years, func(b *billedYear) bool { return b.year == year && slices.Equal(b.cessions, cessions) }); i >= 0 {
			return years[i]
		}
		return &billedYear{cessions: cessions, year: year}
	}
	for _, line := range lines {
		if _, atAnniversary := yearOf(terms, line); !atAnniversary {
			withinYears = append(withinYears, line)
			continue
		}
		billed := find(line)
		if len(billed.lines) == 0 {
			years = append(years, billed)
		}
		billed.lines = append(billed.lines, line)
	}
	for _, line := range withinYears {
		billed := find(line)
		billed.inInstalments = billed.inInstalments || line.NetCents > 0 && line.NetCents == netOf(billed.lines)
	}
	return years, withinYears
}

// compareWithinYear never calls a difference, since systems count the days of a part year in different ways.
func (c *Check) compareWithinYear(r *inforce.Record, course *inforce.Course, line *Line) {
	expected := expect(course, cessionsOf(r.Terms, line), func(l *inforce.Line) bool { return l.On == line.Due })
	year, _ := yearOf(r.Terms, line)
	text := fmt.Sprintf("It is not due on an anniversary: the last was %s. The desk has no event on its date.", r.Terms.Anniversary(year-1))
	var expectedCents *int64
	if len(expected.lines) > 0 && expected.problem() == "" {
		if c.agree(line.NetCents, expected.PremiumCents()) {
			return
		}
		expectedCents = new(expected.PremiumCents())
	}
	if len(expected.lines) > 0 {
		text = fmt.Sprintf("It is for part of a year, which systems count in different ways. The desk has a %s on that day.",
			expected.lines[0].Kind.Words())
	}
	c.setAside(line, []int64{r.Policy.ID}, NotChecked, Cause{PartYear, text}).ExpectedCents = expectedCents
}

func (c *Check) compareYear(r *inforce.Record, course *inforce.Course, billed *billedYear) {
	expected := expect(course, billed.cessions, beginsYear(billed.year))
	due := r.Terms.Anniversary(billed.year - 1)
	for _, key := range billed.cessions {
		c.billed[cessionYear{r.Policy.ID, key, billed.year}] = true
	}
	if slices.ContainsFunc(billed.lines, func(l *Line) bool { return l.NetCents >= 0 }) {
		c.dueIn[due.Month()]++
	}
	if problem := expected.problem(); problem != "" {
		c.add(r, billed, NotChecked, Cause{Unpriced, problem})
		return
	}
	expectedCents := expected.PremiumCents()
	withEvents := expect(course, billed.cessions, func(l *inforce.Line) bool { return l.Year == billed.year })
	isUndated := billed.lines[0].Due == 0
	if c.agree(netOf(billed.lines), expectedCents) || isUndated && c.agree(netOf(billed.lines), withEvents.PremiumCents()) {
		return
	}
	if expectedCents >= 0 {
		c.dropRefunds(r, billed)
	}
	switch {
	case len(billed.lines) == 0, c.agree(netOf(billed.lines), expectedCents):
	case billed.inInstalments:
		c.add(r, billed, NotChecked, inInstalments).ExpectedCents = &expectedCents
	default:
		c.add(r, billed, Differs, notLookedFor).ExpectedCents = &expectedCents
	}
}

var (
	inInstalments = Cause{PartYear, "It looks like one instalment of the year's premium, and the desk checks yearly bills."}
	notLookedFor  = Cause{NotLookedFor, fmt.Sprintf("A cause is looked for in the largest %d differences alone.", MaxExplained)}
)

// dropRefunds takes out of a year each refund, with any charge that it cancels. Other refunds cannot be checked without their charge.
func (c *Check) dropRefunds(r *inforce.Record, billed *billedYear) {
	charges := slices.DeleteFunc(slices.Clone(billed.lines), func(l *Line) bool { return l.NetCents < 0 })
	for _, line := range billed.lines {
		if line.NetCents >= 0 {
			continue
		}
		if i := slices.IndexFunc(charges, func(l *Line) bool { return l.NetCents == -line.NetCents }); i >= 0 && len(charges) > 1 {
			charges = slices.Delete(charges, i, i+1)
			continue
		}
		cause := Cause{Refund, "It is a refund or a reversal, or has the other sign than the rest of the file."}
		c.setAside(line, []int64{r.Policy.ID}, NotChecked, cause)
	}
	billed.lines = charges
}

func (c *Check) add(r *inforce.Record, billed *billedYear, verdict Verdict, cause Cause) *Finding {
	reinsurer := billed.cessions[0].Reinsurer
	f := Finding{
		Verdict: verdict, PolicyID: r.Policy.ID, PolicyNumber: r.Policy.Number, Reinsurer: reinsurer, ReinsurerName: c.nameOf(reinsurer),
		Due: r.Terms.Anniversary(billed.year - 1), Year: billed.year, Causes: []Cause{cause}, billed: billed,
	}
	for _, line := range billed.lines {
		f.Places = append(f.Places, line.Place)
		f.PolicyNumber = line.PolicyNumber
	}
	if len(billed.lines) > 0 {
		f.BilledCents = new(netOf(billed.lines))
	}
	c.findings = append(c.findings, f)
	return &c.findings[len(c.findings)-1]
}
