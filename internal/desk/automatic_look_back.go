package desk

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
)

// LifeHistory is all else that the desk has on one of a case's lives.
type LifeHistory struct {
	Life int64
	// Cases are the others that the life is on or was taken off, closed ones too, with those of the duplicates merged into it.
	// For a case that is decided, their policies and those Outside have the amounts that they had then.
	Cases   []*Case
	Outside []inforce.Policy
	// Lookalikes are the lives that may be the same person, and have cases or policies.
	Lookalikes []int64
}

func (c *Case) lookBackWords(pool *library.Pool) string {
	if from := pool.LooksBackTo(c.AppliedOn); from != 0 {
		return "since " + from.String()
	}
	return "at any time"
}

// lookBackTest counts every submission on either life, whatever became of it, but for those of the excess over a pool.
func (c *Case) lookBackTest(pool *library.Pool, facts CoverFacts) CoverTest {
	var found []string
	isNotOfExcess := func(s *Submission) bool { return c.Pool == "" || !mayFollow(facts.Act, s.SentAt, *c.PoolTakenAt) }
	if i := slices.IndexFunc(c.Submissions, isNotOfExcess); i >= 0 {
		found = append(found, "this case on "+facts.Act.Settings.DateOf(c.Submissions[i].SentAt).String())
	}
	from := pool.LooksBackTo(c.AppliedOn)
	until := c.coveredFrom()
	for _, history := range facts.Histories {
		for _, other := range history.Cases {
			on := other.lastShopped(facts.Act, until)
			if words := fmt.Sprintf("%s on %s", other.Ref, on); on != 0 && on >= from && !slices.Contains(found, words) {
				found = append(found, words)
			}
		}
	}
	if len(found) == 0 {
		excess := ""
		if len(c.Submissions) > 0 {
			excess = " This case was sent out, but only after it took the pool, and for the part above the limit."
		}
		return coverTest(CoverLookBack, CoverPassed, "The desk has no record of shopping that counts %s.%s", c.lookBackWords(pool), excess)
	}
	return coverTest(CoverLookBack, CoverFailed, "The pool takes no life that was shopped %s, and the desk sent out %s.",
		c.lookBackWords(pool), prose.Join(found))
}

// coveredFrom is the day on which an automatic cession was issued, after which nothing on other cases can undo it.
// It is 0 before then, and for a correction that raises the face.
func (c *Case) coveredFrom() civil.Date {
	if c.State == InForce || c.beingCorrected().Automatic() && c.Face <= c.Policy.Face {
		return c.Policy.IssuedOn
	}
	return 0
}

// lastShopped is the last day on which the case went to a reinsurer, or went again as revised, up to a day if one is given.
// It is 0 if there is none.
func (c *Case) lastShopped(act Act, until civil.Date) (last civil.Date) {
	count := func(on civil.Date) {
		if until == 0 || on <= until {
			last = max(last, on)
		}
	}
	for _, s := range c.Submissions {
		count(act.Settings.DateOf(s.SentAt))
	}
	for _, n := range c.Notices {
		if n.Kind == RevisedSheet {
			count(n.SentOn)
		}
	}
	return last
}
