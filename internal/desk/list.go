package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Summary is a case in a list.
type Summary struct {
	Ref  Ref
	Life Life
	// SecondLife is nil on one life.
	SecondLife     *Life
	SecondClass    library.Class
	Product        string // its name
	Class          library.Class
	Face, Retained money.Dollars
	OwnRating      *pricing.Rating
	State          State
	Underwriter    string
	OpenedAt       time.Time
	// VoidBecause is why the last decision ended, on a case that must be decided again.
	VoidBecause string
	Progress
}

// StepIn is what to do about the case in a tray, or with none the most pressing step. It is empty when there is none.
func (s Summary) StepIn(tray Tray, today civil.Date) Step {
	steps := s.StepsOn(today)
	if i := slices.IndexFunc(steps, func(step Step) bool { return slices.Contains(tray.Steps(), step) }); i >= 0 {
		return steps[i]
	}
	if len(steps) > 0 {
		return steps[0]
	}
	return ""
}

// Task says in words what to do about the case in a tray.
func (s Summary) Task(tray Tray, today civil.Date) string {
	switch tray {
	case ToAnswer:
		return "Answer the reviewer's query"
	case ToNotify:
		return "Send the notices"
	}
	return s.StepIn(tray, today).Words()
}

// Order is a way to sort cases.
type Order string

// The orders. An empty one is the newest first.
const (
	ByOpened      Order = "opened"
	ByDeadline    Order = "deadline"
	ByFace        Order = "face"
	ByName        Order = "name"
	ByState       Order = "state"
	ByUnderwriter Order = "underwriter"
)

// Filter picks cases. Each zero field matches any.
type Filter struct {
	Words       string // of a name, reference, policy number, agent or impairment
	States      []State
	Tray        Tray
	Underwriter int64
	Product     library.Key
	Reinsurer   library.Key
	// Life is either of a case's lives, and FormerLife one that was taken off it.
	Life, FormerLife int64
	Order            Order
	Reversed         bool
	Page, Size       int // Page counts from 1
	// CountTo, if set, spares counting more cases than that, or than the pages so far.
	CountTo int
}

// CountedTo is the count that stands for itself or more. It is 0 when all are counted.
func (f Filter) CountedTo() int {
	if f.CountTo == 0 {
		return 0
	}
	return max(f.CountTo, f.Page*f.Size) + 1
}

// Listing is one page of the cases that a filter picks.
type Listing struct {
	Filter
	Cases []Summary
	Total int
}

// MaxSearchLength bounds a search, in characters.
const MaxSearchLength = 200

// CheckSearch refuses words that are too many to be a name or a number.
func CheckSearch(words string) error {
	var ps field.Problems
	ps.Text("q", words, MaxSearchLength)
	return ps.Err()
}

// LifeFilter picks lives. Each zero field matches any.
type LifeFilter struct {
	Words        string // of a name, a date of birth or a policy number
	PolicyNumber string
	// IDs, unless it is nil, has the only lives to pick from.
	IDs []int64
	// WithoutCases picks the lives that a search of cases cannot find.
	WithoutCases bool
	// WithTwinNumbers picks those with a policy number that is counted twice, in two letter cases.
	WithTwinNumbers bool
	Page, Size      int // Page counts from 1
	// ByID lists them in the order added, from AfterID on, and not by name.
	ByID    bool
	AfterID int64
}

// LifeSummary is a life in a list.
type LifeSummary struct {
	Life
	Cases    int
	Policies []string
	Kept     money.Dollars
}

// ForReview is a decision in the review queue.
type ForReview struct {
	Ref       Ref
	Life      string // both names, on two lives
	Number    int
	Flags     []Flag
	DecidedBy access.Person
	DecidedAt time.Time
	Status    ReviewStep
}
