// Package claim follows a death from its notice to the last dollar recovered from each reinsurer.
//
// A Claim is worked out afresh each time. What is owed comes from the policy's statement lines, and what has been done about it
// from its Steps. A step books nothing: the statement has the claim already.
package claim

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

// Claim is where a policy's stands.
type Claim struct {
	Record *inforce.Record
	Course *inforce.Course
	// Death is the one that ended the policy. It is nil if there has been none, or if it was reversed.
	Death  *inforce.Event
	Shares []*Share
	Steps  Steps
	// UnrecordedDeaths tell of other policies that may have a claim too.
	UnrecordedDeaths inforce.UnrecordedDeaths
}

// Share is one reinsurer's part in a claim. It takes in both a facultative cession and a share in a pool.
type Share struct {
	Reinsurer library.Reinsurer
	// Cessions are those that the death ended.
	Cessions []inforce.CessionInForce
	// Owed is what the statements have booked. Elsewhere is what the death comes to if it was not the desk's to bill.
	Owed, Elsewhere Owed
	// Problem says why a part of Owed could not be worked out.
	Problem string
	// ReceivedCents is net of what has been paid back.
	ReceivedCents, WrittenOffCents  int64
	NoticeOn, ProofsOn, ConsultedOn civil.Date
	Contest                         Contest
	// Exclusions are those of the offer that was accepted.
	Exclusions []string
}

// Owed is in cents, and is positive when the reinsurer owes it.
type Owed struct {
	BenefitCents, InterestCents, ExpensesCents int64
	// RefundCents is the unearned premium, under a treaty that refunds it at death.
	RefundCents int64
}

// TotalCents adds the parts.
func (o Owed) TotalCents() int64 {
	return o.BenefitCents + o.InterestCents + o.ExpensesCents + o.RefundCents
}

func (o *Owed) add(line *inforce.Line) {
	o.BenefitCents -= line.BenefitCents
	o.InterestCents -= line.InterestCents
	o.ExpensesCents -= line.ExpensesCents
	o.RefundCents -= line.PremiumCents()
}

// Of works out the claim on a policy that has terms.
func Of(r *inforce.Record, steps Steps, today civil.Date) (*Claim, error) {
	course, err := r.Course(today)
	if err != nil {
		return nil, err
	}
	c := &Claim{Record: r, Course: course, Steps: steps}
	if !course.InForce() && course.Ending.Kind == inforce.Death && !r.Terms.Withdrawn {
		c.Death = course.Ending
	}
	share := func(key library.Key) *Share {
		if c.Share(key) == nil {
			known := cmp.Or(library.FindReinsurer(r.Reinsurers, key), &library.Reinsurer{Key: key, Name: string(key)})
			c.Shares = append(c.Shares, &Share{Reinsurer: *known})
		}
		return c.Share(key)
	}
	booked := inforce.StandingLines(r.Lines)
	for _, line := range course.Lines {
		if c.Death == nil || !isOfClaim(&line) {
			continue
		}
		s := share(line.Reinsurer)
		if line.Kind == inforce.Death {
			cession := course.Cession(line.CessionKey)
			s.Cessions = append(s.Cessions, *cession)
			s.Contest = s.Contest.orStricter(c.contestOf(cession))
		}
		if !slices.ContainsFunc(booked, func(l inforce.Line) bool { return l.LineKey == line.LineKey }) {
			s.Elsewhere.add(&line)
		}
	}
	for _, line := range booked {
		if isOfClaim(&line) && !line.Reversal { // a reversal that stands takes back what was billed elsewhere
			s := share(line.Reinsurer)
			s.Owed.add(&line)
			s.Problem = cmp.Or(s.Problem, line.Problem)
		}
	}
	for _, step := range steps {
		if s := share(step.Reinsurer); c.Counts(step) && steps.ReversalOf(step.Number) == nil {
			s.take(step)
		}
	}
	return c, nil
}

func isOfClaim(line *inforce.Line) bool { return line.Kind.In(inforce.Death, inforce.ClaimCosts) }

// Counts holds of money, whichever death it moved for. Any other step counts only for its own, so a corrected death needs a new notice.
func (c *Claim) Counts(step Step) bool {
	return step.Kind == Recovered || step.Kind == PaidBack || c.Death != nil && step.Death == c.Death.Number
}

func (s *Share) take(step Step) {
	switch step.Kind {
	case Recovered:
		s.ReceivedCents += step.Cents
	case PaidBack:
		s.ReceivedCents -= step.Cents
	case WrittenOff:
		s.WrittenOffCents += step.Cents
	case NoticeSent:
		s.NoticeOn = max(s.NoticeOn, step.On)
	case ProofsSent:
		s.ProofsOn = max(s.ProofsOn, step.On)
	case Consulted:
		s.ConsultedOn = max(s.ConsultedOn, step.On)
	}
}

// Share finds a reinsurer's, or gives nil.
func (c *Claim) Share(reinsurer library.Key) *Share {
	if i := slices.IndexFunc(c.Shares, func(s *Share) bool { return s.Reinsurer.Key == reinsurer }); i >= 0 {
		return c.Shares[i]
	}
	return nil
}

// Exists says whether the policy has a claim, or had one on which something was done.
func (c *Claim) Exists() bool { return c.Death != nil || len(c.Steps) > 0 }

// Costs lists the entries of interest and expenses that stand.
func (c *Claim) Costs() inforce.Events {
	return slices.DeleteFunc(c.Record.Events.Standing(), func(e inforce.Event) bool { return e.Kind != inforce.ClaimCosts })
}

// BalanceCents is what is still to be recovered, or below zero what is owed back. A write-off never makes anything owed back.
func (s *Share) BalanceCents() int64 {
	unpaid := s.Owed.TotalCents() - s.ReceivedCents
	return unpaid - min(s.WrittenOffCents, max(0, unpaid))
}

// Status is where a reinsurer's share stands.
type Status string

// The statuses.
const (
	ToRecover Status = "to_recover"
	OwedBack  Status = "owed_back"
	Unpriced  Status = "unpriced"
	// NotChased is a death from before the desk began to bill the policy.
	NotChased Status = "not_chased"
	Settled   Status = "settled"
)

// Status sums the share up.
func (s *Share) Status() Status {
	switch balance := s.BalanceCents(); {
	case s.Problem != "":
		return Unpriced
	case balance > 0:
		return ToRecover
	case balance < 0:
		return OwedBack
	case s.Owed == Owed{} && s.Elsewhere != Owed{}:
		return NotChased
	}
	return Settled
}

// IsOpen says whether money has still to move, either way.
func (s *Share) IsOpen() bool { return s.Problem != "" || s.BalanceCents() != 0 }

// Totals gives what all the reinsurers still owe, and what is owed back to them.
func (c *Claim) Totals() (toRecoverCents, owedBackCents int64) {
	for _, s := range c.Shares {
		toRecoverCents += max(0, s.BalanceCents())
		owedBackCents += max(0, -s.BalanceCents())
	}
	return toRecoverCents, owedBackCents
}
