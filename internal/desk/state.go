package desk

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/prose"
)

// State is where a case stands.
type State string

// The states.
const (
	Draft            State = "draft"
	Shopped          State = "shopped"
	AwaitingApproval State = "awaiting_approval"
	Decided          State = "decided"
	Accepted         State = "accepted"
	KeptInFull       State = "kept_in_full" // decided with no reinsurer, and not yet in force
	InForce          State = "in_force"
	Lapsed           State = "lapsed"
	Claimed          State = "claimed"
	NotTaken         State = "not_taken"
	Withdrawn        State = "withdrawn"
	AllDeclined      State = "all_declined"
	Postponed        State = "postponed"
	Expired          State = "expired"
)

// Groups of states.
var (
	// Unsettled cases follow their offers: nothing has been accepted.
	Unsettled = []State{Draft, Shopped, AwaitingApproval, Decided}
	// Settled cases wait only for the customer.
	Settled = []State{Accepted, KeptInFull}
	Open    = slices.Concat(Unsettled, Settled)
	// Issued cases have a policy, in force or ended.
	Issued = []State{InForce, Lapsed, Claimed}
	// Exits are the ways out that leave no policy.
	Exits  = []State{NotTaken, Withdrawn, AllDeclined, Postponed, Expired}
	States = slices.Concat(Open, Issued, Exits)
)

// In says whether the state is one of some.
func (s State) In(states ...State) bool { return slices.Contains(states, s) }

// Title is the state as people say it.
func (s State) Title() string { return prose.Words(s) }

func (s State) inSentence() string { return strings.ToLower(s.Title()) }
