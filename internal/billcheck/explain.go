package billcheck

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
)

const (
	mostCauses = 3
	// A cause must give the billed amount to within the tolerance, held between these, so that a wide one invites no coincidence.
	leastMatchCents = 5
	mostMatchCents  = 100
)

// ToExplain follows FindUnbilled, and gives the policies for Explain.
func (c *Check) ToExplain() (policyIDs []int64) {
	c.sortFindings()
	for _, f := range c.findings[:min(len(c.findings), MaxExplained)] {
		if f.Verdict == Differs {
			policyIDs = append(policyIDs, f.PolicyID)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(policyIDs)))
}

// Explain looks for the cause of each of a policy's differences.
func (c *Check) Explain(r *inforce.Record) error {
	for i := range c.findings[:min(len(c.findings), MaxExplained)] {
		f := &c.findings[i]
		if f.Verdict != Differs || f.PolicyID != r.Policy.ID {
			continue
		}
		course, err := c.courseThrough(r, f.Due)
		if err != nil {
			return fmt.Errorf("working out policy record %d: %w", r.Policy.ID, err)
		}
		q := &inquiry{Check: c, billedYear: f.billed, r: r, course: course}
		q.expected = expect(course, q.cessions, beginsYear(q.year))
		f.Causes = q.causes()
		f.Evidence = q.evidence()
		if f.Causes[0] == inInstalments {
			f.Verdict = NotChecked
		}
	}
	return nil
}

// inquiry is the search for one difference's cause.
type inquiry struct {
	*Check
	*billedYear
	r        *inforce.Record
	course   *inforce.Course
	expected expectation
	// tried has what the year would have cost under each fault, the likeliest first.
	tried []trial
}

type trial struct {
	Cause
	cents int64
}

func (q *inquiry) causes() []Cause {
	if len(q.expected.lines) == 0 {
		return []Cause{q.ending()}
	}
	lines := q.billedYear.lines
	var distinct []*Line
	for _, line := range lines {
		if !slices.ContainsFunc(distinct, func(l *Line) bool { return l.NetCents == line.NetCents }) {
			distinct = append(distinct, line)
		}
	}
	isRepeated := len(distinct) < len(lines)
	twice := Cause{BilledTwice, "The same line is billed more than once."}
	if isRepeated && q.agree(netOf(distinct), q.expected.PremiumCents()) {
		return []Cause{twice}
	}
	q.tryFaults()
	if causes := q.giving(netOf(distinct)); isRepeated && len(causes) > 0 {
		twice.Text = "The same line is billed more than once, and is wrong too. " + causes[0].Text
		return []Cause{twice}
	}
	if causes := q.giving(netOf(lines)); len(causes) > 0 {
		return causes
	}
	if slices.ContainsFunc([]int64{2, 4, 12}, func(parts int64) bool { return q.matches(netOf(lines), q.expected.PremiumCents()/parts) }) {
		return []Cause{inInstalments}
	}
	return []Cause{{NoCauseFound, "No cause found."}}
}

func (q *inquiry) matches(billedCents, triedCents int64) bool {
	off := abs(billedCents - triedCents)
	isCloser := off < abs(billedCents-q.expected.PremiumCents())
	return isCloser && off <= min(max(q.options.ToleranceCents, leastMatchCents), mostMatchCents)
}

// giving lists the faults that give an amount, one of each sort. A wrong rating goes unsaid once a cause has said whose it is.
func (q *inquiry) giving(billedCents int64) (causes []Cause) {
	for _, t := range q.tried {
		isSaid := slices.ContainsFunc(causes, func(c Cause) bool {
			return c.Code == t.Code || t.Code == WrongRating && (c.Code == IssueRating || c.Code == MissedRerating)
		})
		if !isSaid && len(causes) < mostCauses && q.matches(billedCents, t.cents) {
			causes = append(causes, t.Cause)
		}
	}
	return causes
}

// ending needs no repricing: the desk has no such year.
func (q *inquiry) ending() Cause {
	until := q.course.Cession(q.cessions[0]).Until
	switch ending := q.course.Ending; {
	case q.r.Terms.Withdrawn:
		return Cause{MissedEnding, "The policy was not taken."}
	case ending != nil && ending.On <= until:
		return Cause{MissedEnding, "The " + ending.Words() + " was missed."}
	}
	return Cause{MissedEnding, "The cession ended on " + until.String() + ", with a reduction or a conversion."}
}

// evidence compares sizes alone, since systems give an allowance either sign.
func (q *inquiry) evidence() (said []string) {
	if len(q.expected.lines) == 0 {
		return nil
	}
	basis := q.expected.lines[0].Basis
	if basis.AtRiskFrom == inforce.FromProjectedAccount {
		said = append(said, "The desk has no reported account for the year, so its own amount at risk is a projection.")
	}
	if len(q.billedYear.lines) > 1 || len(q.expected.lines) > 1 {
		return said
	}
	line := q.billedYear.lines[0]
	var differing []string
	compare := func(name string, billedCents *int64, expectedCents int64) {
		if billedCents != nil && !q.agree(abs(*billedCents), abs(expectedCents)) {
			differing = append(differing, fmt.Sprintf("%s of %s, not %s", name, amount(abs(*billedCents)), amount(abs(expectedCents))))
		}
	}
	compare("a standard premium", line.StandardCents, q.expected.StandardCents)
	compare("a table extra", line.TableExtraCents, q.expected.TableExtraCents)
	compare("a flat extra", line.FlatExtraCents, q.expected.FlatExtraCents)
	compare("an allowance", line.AllowanceCents, q.expected.AllowanceCents)
	compare("a fee", line.FeeCents, q.expected.FeeCents)
	if line.AtRisk != nil && abs(int64(*line.AtRisk-basis.AtRisk)) > 1 {
		differing = append(differing, fmt.Sprintf("%s at risk, not %s", *line.AtRisk, basis.AtRisk))
	}
	if stated := q.statedRating(); stated != nil && !stated.Equal(basis.Rating) {
		differing = append(differing, fmt.Sprintf("%s, not %s", stated, basis.Rating))
	}
	if line.Year != 0 && line.Year != q.year {
		differing = append(differing, fmt.Sprintf("year %d, not %d", line.Year, q.year))
	}
	if len(differing) > 0 {
		said = append(said, "The line has "+strings.Join(differing, "; ")+".")
	}
	return said
}
