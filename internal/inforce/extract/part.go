package extract

import "slices"

// Part is a stored piece of a plan. Booking a step puts its outcomes in its place.
type Part struct {
	Steps    []Step    `json:"steps,omitempty"`
	Outcomes []Outcome `json:"outcomes,omitempty"`
}

// stepsPerPart keeps the parts few enough to seal at once, and each small enough to rewrite after every batch.
const stepsPerPart = 500

// Parts is the plan as it is stored. Events come before mere accounts, and last is what has been left out.
func (p *Preview) Parts() []Part {
	var parts []Part
	for _, withEvents := range []bool{true, false} {
		steps := slices.DeleteFunc(slices.Clone(p.Steps), func(s Step) bool { return withEvents != (len(s.Changes) > 0) })
		for some := range slices.Chunk(steps, stepsPerPart) {
			parts = append(parts, Part{Steps: some})
		}
	}
	var leftOut Part
	for _, problem := range p.Faulty {
		leftOut.Outcomes = append(leftOut.Outcomes, Outcome{Policy: problem.Policy, Row: problem.Row, Cause: problem.Cause})
	}
	for _, absent := range p.Missing {
		leftOut.Outcomes = append(leftOut.Outcomes, Outcome{Policy: absent.Policy, Cause: Missing})
	}
	return append(parts, leftOut)
}

// An event writes and seals several rows, and on a case it also saves the case. These say how many accounts that takes as long as.
const (
	weightOfEvent       = 5
	weightOfEventOnCase = 20
)

func (s *Step) weight() int {
	switch {
	case len(s.Changes) == 0:
		return 1
	case s.OnCase:
		return weightOfEventOnCase
	}
	return weightOfEvent
}

// TakeBatch removes the next steps, which together take about as long as some number of accounts do.
func (p *Part) TakeBatch(accounts int) []Step {
	count := 0
	for load := 0; load < accounts && count < len(p.Steps); count++ {
		load += p.Steps[count].weight()
	}
	batch := p.Steps[:count]
	p.Steps = p.Steps[count:]
	return batch
}
