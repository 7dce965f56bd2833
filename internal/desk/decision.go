package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Decision is how a case is to be issued and reinsured. One that has ended stays on record.
type Decision struct {
	Number            int
	IssueRating       pricing.Rating
	ReducedCommission bool
	Retained          money.Dollars
	Cessions          []Cession
	Pool              library.Key // that of the automatic cessions, if it has any
	ProfitCents       int64
	Worksheet         string // its hash
	Override          bool
	Reason            string
	DecidedBy         access.Person
	DecidedAt         time.Time
	ApprovedBy        access.Person
	ApprovedAt        *time.Time
	AcceptedOn        civil.Date
	PlaceBy           civil.Date
	// KeptInFull says that the decision took effect with no reinsurer.
	KeptInFull bool
	// KeptSince is set on a correction that keeps no more than its policy did. It is when that amount was first decided on.
	KeptSince *time.Time
	EndedAt   *time.Time
	EndCause  string
	// Rejected says that it was an override, and was turned down.
	Rejected bool
	Flags    []Flag
	Reviews  []Review
	Consents []Consent
	// ClassWarning is that of its record.
	ClassWarning string
	// KeptMultiple is what each 1 of face kept counts for, where the schedule counts an increasing benefit at its highest. Else it is 0.
	KeptMultiple float64
	// UltimateMultiple is what each 1 of an increasing benefit grows to, whoever counts it. It is 0 for a level one.
	UltimateMultiple float64
}

// CountedKept is what the amount kept counts for against a limit.
func (d *Decision) CountedKept() money.Dollars { return atUltimate(d.Retained, d.KeptMultiple) }

// atUltimate rounds down, so that the most that a worksheet lets a case keep is within the limit.
func atUltimate(face money.Dollars, multiple float64) money.Dollars {
	return money.Dollars(float64(face) * max(1, multiple))
}

// Cession is the face given to one reinsurer, on one version of its offer.
type Cession struct {
	OfferRef
	Ceded money.Dollars
	// NeedsConsent says that the policy is issued above the offer. It is false on what the first release accepted, which recorded none.
	NeedsConsent bool
}

// Uses says whether a decision, which may be nil, cedes to a reinsurer on its offer. A share in a pool does not count.
func (d *Decision) Uses(reinsurer library.Key) bool {
	return d != nil && cedesTo(d.Cessions, reinsurer)
}

func cedesTo(cessions []Cession, reinsurer library.Key) bool {
	return slices.ContainsFunc(cessions, func(c Cession) bool { return c.Reinsurer == reinsurer && !c.Automatic })
}

// voidDecision ends a decision, and its approval, that nobody is bound to. Accepted terms stand until the case is reopened.
func (c *Case) voidDecision(act Act, cause string) {
	if !c.State.In(AwaitingApproval, Decided, KeptInFull) {
		return
	}
	if c.State == KeptInFull {
		c.withdraw(act, "", Shopped) // the other reinsurers may be needed after all
	}
	c.endDecision(act, cause)
	entry := c.log("decision.lapsed", "The decision lapsed because %s", cause)
	c.move(entry, c.undecided())
}

func (c *Case) endDecision(act Act, cause string) {
	if d := c.Decision(); d != nil {
		d.EndedAt = &act.At
		d.EndCause = cause
	}
	c.CoverDoubts = nil
	for _, s := range c.Submissions {
		s.Accepted = 0
	}
}

func (c *Case) undecided() State {
	if len(c.Submissions) == 0 {
		return Draft
	}
	return Shopped
}
