package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
)

// Progress is what the queue needs to know of a case. It is stored with the case, so that lists need no joins.
type Progress struct {
	Sent, Waiting, Offers, DueNotices int
	// Deadline is the next expiry that matters, or the last day to place.
	Deadline civil.Date
	// NextExpiry is when the desk must next look at the case by itself.
	NextExpiry civil.Date
	Steps      []Step
	// Diary is the first diary date that nobody has dealt with.
	Diary civil.Date
}

// Progress sums the case up. A conditional offer is still waiting on a final one.
func (c *Case) Progress(act Act) Progress {
	p := Progress{
		Sent:       len(c.Submissions),
		Waiting:    len(c.WithStatus(act.Today(), Waiting, NeedsEvidence, ConditionalOffer)),
		Offers:     len(c.WithStatus(act.Today(), FinalOffer)),
		DueNotices: len(c.DueNotices()),
		Steps:      c.Steps(act),
	}
	if diary := c.Diary(act.Settings); len(diary) > 0 {
		p.Diary = diary[0].On
	}
	if c.State.In(Unsettled...) {
		p.NextExpiry = c.FirstExpiry()
	}
	switch d := c.Decision(); {
	case c.State == Accepted:
		p.Deadline = d.PlaceBy
	case c.State.In(AwaitingApproval, Decided):
		for i, cession := range facultative(d.Cessions) {
			if expires := c.Submission(cession.Reinsurer).Latest().Expires; i == 0 || expires < p.Deadline {
				p.Deadline = expires
			}
		}
	default:
		p.Deadline = p.NextExpiry
	}
	return p
}

// StepsOn is the stored steps as they stand on a day, by which a diary date may have come.
func (p Progress) StepsOn(today civil.Date) []Step {
	if p.Diary == 0 || p.Diary > today || slices.Contains(p.Steps, StepExtend) {
		return p.Steps
	}
	steps := slices.DeleteFunc(slices.Clone(p.Steps), func(step Step) bool { return step == StepAwaitDate })
	return append(steps, StepDiary)
}
