package claim

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/money"
)

// Duty is what a treaty asks of the insurer before it pays a claim.
type Duty string

// The duties.
const (
	NotContestable Duty = "not_contestable"
	TreatySilent   Duty = "treaty_silent"
	// BelowThreshold is a cession too small for the treaty's clause on consulting.
	BelowThreshold Duty = "below_threshold"
	MustConsult    Duty = "must_consult"
)

var dutiesByStrictness = []Duty{NotContestable, TreatySilent, BelowThreshold, MustConsult}

// Contest is how a death stands to one treaty's contestable period. Its Duty is empty when there is no death.
type Contest struct {
	Duty Duty
	// From is the day of issue, or of the last reinstatement. Until is the first day that is not contestable.
	From, Until  civil.Date
	Reinstated   bool
	ConsultAbove money.Dollars
}

func (c *Claim) contestOf(cession *inforce.CessionInForce) Contest {
	clauses := c.Record.Clauses(&cession.CessionTerms, c.Death.On)
	// Of the two dates the later is taken, since a needless consultation costs less than a missed one.
	contest := Contest{From: max(c.Record.Policy.IssuedOn, c.Record.Terms.PolicyDate), ConsultAbove: clauses.ConsultAbove}
	if reinstatement := c.Course.LastReinstatement; reinstatement != nil {
		contest.From = max(contest.From, reinstatement.On)
		contest.Reinstated = true
	}
	contest.Until = contest.From.AddMonths(clauses.Contestable())
	switch {
	case c.Death.On >= contest.Until:
		contest.Duty = NotContestable
	case !clauses.Consult:
		contest.Duty = TreatySilent
	case cession.Ceded <= clauses.ConsultAbove:
		contest.Duty = BelowThreshold
	default:
		contest.Duty = MustConsult
	}
	return contest
}

func (c Contest) orStricter(other Contest) Contest {
	if slices.Index(dutiesByStrictness, other.Duty) > slices.Index(dutiesByStrictness, c.Duty) {
		return other
	}
	return c
}

// Contestable says whether the death fell within the period.
func (c Contest) Contestable() bool { return c.Duty != "" && c.Duty != NotContestable }

// Period words the contestable period.
func (c Contest) Period() string {
	start := "issue"
	if c.Reinstated {
		start = "reinstatement"
	}
	return fmt.Sprintf("from the %s on %s to %s", start, c.From, c.Until.AddDays(-1))
}

// AwaitsConsultation says that the insurer must not pay yet.
func (s *Share) AwaitsConsultation() bool { return s.Contest.Duty == MustConsult && s.ConsultedOn == 0 }

// ToConsult names the reinsurers that must be consulted, and have not been.
func (c *Claim) ToConsult() []string {
	var names []string
	for _, s := range c.Shares {
		if s.AwaitsConsultation() {
			names = append(names, s.Reinsurer.Name)
		}
	}
	return names
}

// ContestWords has a sentence or two for each reinsurer under whose treaty the death is contestable.
func (c *Claim) ContestWords() []string {
	var sentences []string
	for _, s := range c.Shares {
		if !s.Contest.Contestable() {
			continue
		}
		says := "says nothing of consulting it before you pay"
		switch s.Contest.Duty {
		case MustConsult:
			says = "requires you to consult it before you pay"
		case BelowThreshold:
			says = "requires consulting it only on a cession above " + s.Contest.ConsultAbove.String() + ", which this is not"
		}
		words := fmt.Sprintf("The treaty with %s %s. Its contestable period runs %s.", s.Reinsurer.Name, says, s.Contest.Period())
		if s.ConsultedOn != 0 {
			words += " It was consulted on " + s.ConsultedOn.String() + "."
		}
		if paidOn := c.firstPaidOn(); s.Contest.Duty == MustConsult && paidOn != 0 && paidOn < s.ConsultedOn {
			words += " That was after the payment on " + paidOn.String() + ", so it may dispute its share."
		}
		sentences = append(sentences, words)
	}
	return sentences
}

// firstPaidOn is the earliest payment that the desk has been told of, or 0. It hears of one only through the claim's costs.
func (c *Claim) firstPaidOn() (first civil.Date) {
	for _, costs := range c.Costs() {
		if first == 0 || costs.On < first {
			first = costs.On
		}
	}
	return first
}
