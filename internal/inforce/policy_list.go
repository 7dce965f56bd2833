package inforce

import "github.com/facdesk/facdesk/internal/library"

// PolicyFilter picks policies. Each zero field matches any.
type PolicyFilter struct {
	// Words are parts of a name, or of a number that the policy has or had. Number is a whole one, in any letter case.
	Words, Number string
	Status        Status
	Reinsurer     library.Key
	Concern       Concern
	// IDs, unless it is nil, has the only policies to pick from.
	IDs []int64
	// ByID lists the oldest first, from after AfterID. Otherwise the newest come first.
	ByID       bool
	AfterID    int64
	Page, Size int // Page counts from 1
}

// ListedStatuses are those that a list tells apart.
var ListedStatuses = []Status{StatusInForce, StatusEnded, StatusClaimed, StatusNotTaken}

// Concern is something about a policy that keeps it from being billed in the usual way.
type Concern string

// The concerns.
const (
	HasUnpricedLines Concern = "unpriced"
	// IsUnmatched is a policy with a cession in force whose life has been erased.
	IsUnmatched Concern = "unmatched"
	HasNoTerms  Concern = "no_terms"
	// LacksADeath is a policy that covered a life whose death is on record only on another.
	LacksADeath Concern = "unrecorded_death"
)

// Concerns lists them all.
var Concerns = []Concern{HasUnpricedLines, IsUnmatched, HasNoTerms, LacksADeath}

// PolicySummary is a policy in a list. Its cessions are not loaded.
type PolicySummary struct {
	Policy
	Names []string
	// Reinsurers names those that have or had a cession.
	Reinsurers                 []string
	Erased, HasTerms, Unpriced bool
}

// PolicyConcerns counts the policies that need someone's attention.
type PolicyConcerns struct{ Unpriced, Unmatched, LackingADeath int }
