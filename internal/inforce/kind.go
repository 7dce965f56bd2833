package inforce

import (
	"slices"

	"github.com/facdesk/facdesk/internal/prose"
)

// Kind is the sort of an event, or of a statement's line.
type Kind string

// The kinds of event. Each but a reversal also books lines of its own kind.
const (
	Lapse         Kind = "lapse"
	Surrender     Kind = "surrender"
	Expiry        Kind = "expiry"
	Conversion    Kind = "conversion"
	Reduction     Kind = "reduction"
	Reinstatement Kind = "reinstatement"
	Rerating      Kind = "rerating"
	Death         Kind = "death"
	// ClaimCosts is the interest and expenses paid on a claim.
	ClaimCosts Kind = "claim_costs"
	Correction Kind = "correction"
	Reversal   Kind = "reversal"
)

// The kinds that only a line has.
const (
	NewBusiness Kind = "new"
	Renewal     Kind = "renewal"
	// FirstDeath notes the first of two lives' deaths.
	FirstDeath Kind = "first_death"
	// TakenOver brings a cession that was billed elsewhere into the policy exhibit.
	TakenOver Kind = "taken_over"
)

// EventKinds lists those that an event may have.
var EventKinds = []Kind{Lapse, Surrender, Expiry, Conversion, Reduction, Reinstatement, Rerating, Death, ClaimCosts, Correction, Reversal}

// LineKinds lists those that a line may have, in the order of a statement.
var LineKinds = []Kind{
	TakenOver, NewBusiness, Renewal, Reinstatement, Rerating, Reduction, Conversion, Correction, FirstDeath,
	Lapse, Surrender, Expiry, Death, ClaimCosts,
}

// In says whether the kind is one of some.
func (k Kind) In(kinds ...Kind) bool { return slices.Contains(kinds, k) }

// Words names the kind within a sentence.
func (k Kind) Words() string {
	switch k {
	case NewBusiness:
		return "new business"
	case Rerating:
		return "change of rating"
	case ClaimCosts:
		return "interest and expenses"
	case FirstDeath:
		return "first death"
	case TakenOver:
		return "taken over"
	}
	return string(k)
}

// Title names the kind in a heading or a cell.
func (k Kind) Title() string { return prose.Words(k.Words()) }
