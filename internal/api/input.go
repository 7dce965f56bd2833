package api

import (
	"cmp"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
)

// Seen is the revision that a request was made on.
type Seen struct {
	Revision *int `json:"revision"`
}

// Or gives another when the request names none.
func (s Seen) Or(otherwise int) int { return *cmp.Or(s.Revision, &otherwise) }

// Shopping sends a case to reinsurers.
type Shopping struct {
	Reinsurers []library.Key `json:"reinsurers"`
	SentAt     Instant       `json:"sent_at"`
}

// NewDecision takes the recommendation, or with terms overrides it.
type NewDecision struct {
	Seen
	Worksheet string                `json:"worksheet"`
	Terms     *Terms                `json:"terms"`
	Reason    Lines                 `json:"reason"`
	Breaches  []placement.LimitCode `json:"breaches"`
	// ConfirmsClass answers the class warning, where there is one.
	ConfirmsClass bool `json:"confirms_class"`
}

// Reason goes with approving or rejecting.
type Reason struct {
	Reason Lines `json:"reason"`
}

// Reopening takes a case back to its offers.
type Reopening struct {
	Reason Lines `json:"reason"`
	Seen
}

// Acceptance binds a decision's offers.
type Acceptance struct {
	AcceptedOn civil.Date `json:"accepted_on"`
}

// NewConsent is a reinsurer's consent to an issue rating above its offer.
type NewConsent struct {
	On   civil.Date `json:"on"`
	Note Lines      `json:"note"`
}

// Policy puts a case in force.
type Policy struct {
	PolicyNumber Line        `json:"policy_number"`
	IssuedOn     civil.Date  `json:"issued_on"`
	References   []Reference `json:"references"`
	Seen
}

// Reference is a reinsurer's own for its cession.
type Reference struct {
	Reinsurer library.Key `json:"reinsurer"`
	Reference Line        `json:"reference"`
	// Automatic picks the share in a pool, of a reinsurer that also has a cession on its offer.
	Automatic bool `json:"automatic"`
}

// On gives the details of a policy that is issued on a decision.
func (p Policy) On(c *desk.Case, d *desk.Decision) (desk.IssueDetails, error) {
	given := each(p.References, func(r Reference) desk.KeyedReference {
		return desk.KeyedReference{Reinsurer: r.Reinsurer, Reference: string(r.Reference), Automatic: r.Automatic}
	})
	references, err := c.ReferencesWith(d, given)
	return desk.IssueDetails{Number: string(p.PolicyNumber), IssuedOn: p.IssuedOn, References: references}, err
}

// Closing ends a case or its policy.
type Closing struct {
	Outcome      desk.State     `json:"outcome"`
	On           civil.Date     `json:"on"`
	FirstToDie   desk.WhichLife `json:"first_to_die"`
	FirstDeathOn civil.Date     `json:"first_death_on"`
	Reason       Lines          `json:"reason"`
	Seen
}

// Reassignment names an underwriter by email.
type Reassignment struct {
	Underwriter Line `json:"underwriter"`
}

// Note is a remark on a case.
type Note struct {
	Note Lines `json:"note"`
}

// Sending dates a notice that went by hand.
type Sending struct {
	SentOn civil.Date `json:"sent_on"`
}
