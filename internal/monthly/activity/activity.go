// Package activity turns each change to a case into the rows that reports add up. A row is booked in the month in
// which it was entered, and its figures never change: a correction is another row, or strikes the row out from then on.
package activity

// Kind is what a row counts.
type Kind string

// The kinds for a whole case.
const (
	Shopped  Kind = "shopped"
	Decided  Kind = "decided"
	Placed   Kind = "placed"
	Reversed Kind = "reversed" // takes a Placed back, with its amounts negated
	NotTaken Kind = "not_taken"
	// PlacedAgain follows a Reversed, so that a case is counted as Placed only once.
	PlacedAgain Kind = "placed_again"
	// PolicyChanged is ongoing in place of a placement, once an event has changed the amounts or brought the policy back.
	PolicyChanged Kind = "policy_changed"
	// Open is ongoing for as long as the case is in one open state.
	Open Kind = "open"
	// Breach is ongoing until someone answers it. Its Kept is what the life keeps above the limit.
	Breach Kind = "retention_breach"

	Override          Kind = "override"
	FallbackGoal      Kind = "fallback_goal"
	ReducedCommission Kind = "reduced_commission"
	AcceptedLate      Kind = "accepted_late"
	PlacedLate        Kind = "placed_late"
	Reopened          Kind = "reopened"
)

// The kinds for one reinsurer's part in a case.
const (
	Sent       Kind = "sent"
	Replied    Kind = "replied"
	Offered    Kind = "offered"
	Declined   Kind = "declined"
	Priced     Kind = "priced"
	BestRating Kind = "best_rating"
	Won        Kind = "won"

	// Uncompared stands in place of Priced for an offer whose percent and price are not on one scale, as in another class.
	Uncompared Kind = "priced_but_not_compared"

	Requirements Kind = "requirements"
	NoCapacity   Kind = "no_capacity"

	// When a date is corrected, Untimed takes back a reply's time and Retimed gives the right one.
	Untimed Kind = "reply_time_reversed"
	Retimed Kind = "reply_time_corrected"

	// These four are the lines of a bordereau. The second of each pair has the amounts of a line before it, negated.
	Ceded    Kind = "ceded"
	Unceded  Kind = "cession_reversed"
	Rebooked Kind = "corrected"
	Unbooked Kind = "reversed_for_correction"

	// CessionChanged goes with a PolicyChanged. It is ongoing in place of a bordereau's line, and is on no bordereau itself.
	CessionChanged Kind = "cession_changed"
)

// Groups of kinds.
var (
	Exceptions = []Kind{Override, FallbackGoal, ReducedCommission, AcceptedLate, PlacedLate, Reopened}
	Placements = WithAutomatic(Placed, PlacedAgain)
	// Business nets to the policies put in force.
	Business  = WithAutomatic(Placed, PlacedAgain, Reversed)
	Bordereau = WithAutomatic(Ceded, Unceded, Rebooked, Unbooked)
	// InForce rows are ongoing until their policy ends or changes, or they are reversed.
	InForce = WithAutomatic(Placed, PlacedAgain, PolicyChanged, Ceded, Rebooked, CessionChanged)
	// Policies has one ongoing row for each that is in force.
	Policies = WithAutomatic(Placed, PlacedAgain, PolicyChanged)
	// Cessions are those won by an offer, and AllCessions has the shares in pools too.
	Cessions    = []Kind{Ceded, Rebooked, CessionChanged}
	AllCessions = WithAutomatic(Cessions...)
	// Changes follow the events after issue.
	Changes = WithAutomatic(PolicyChanged, CessionChanged)
	// Retimings count only in periods that have the reply itself.
	Retimings = []Kind{Untimed, Retimed}

	// ongoingKinds count at each month's end until they are ended.
	ongoingKinds = append([]Kind{Open, Breach}, InForce...)
)
