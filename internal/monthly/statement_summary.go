package monthly

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

// StatementSummary is all of one reinsurer's statement but its lines. It names no life, and is frozen with the month's report.
type StatementSummary struct {
	Reinsurer library.Key `json:"reinsurer"`
	Name      string      `json:"name"`
	// DueOn is none for several months, each of which has its own, and for a month with no lines.
	DueOn civil.Date `json:"due_on,omitzero"`
	// DueDatesDiffer says that the lines are under treaties that allow different times to pay. DueOn is then the earliest.
	DueDatesDiffer bool             `json:"due_dates_differ,omitzero"`
	Opening        inforce.Movement `json:"opening"`
	Sums           []LineSum        `json:"sums,omitempty"`
}

// LineSum adds up a period's lines of one sort.
type LineSum struct {
	Reinsurer library.Key  `json:"reinsurer"`
	Treaty    library.Key  `json:"treaty"`
	Version   int          `json:"version"`
	Kind      inforce.Kind `json:"kind"`
	Automatic bool         `json:"automatic,omitzero"`
	FirstYear bool         `json:"first_year,omitzero"`
	Reversal  bool         `json:"reversal,omitzero"`
	LineTotal
}

// LineTotal is what some lines come to.
type LineTotal struct {
	Lines int `json:"lines"`
	// Unpriced counts those that lack figures, and were not taken back within the period.
	Unpriced int `json:"unpriced,omitzero"`
	inforce.Amounts
	Movement inforce.Movement `json:"movement"`
}

func (t *LineTotal) add(other LineTotal) {
	t.Lines += other.Lines
	t.Unpriced += other.Unpriced
	t.Amounts = t.Plus(other.Amounts)
	t.Movement = t.Movement.Plus(other.Movement)
}

// Opening is what one reinsurer had in force when a period began.
type Opening struct {
	Reinsurer library.Key
	inforce.Movement
}

// StatementSources is what a period's statements are worked out from.
type StatementSources struct {
	Reinsurers []library.Reinsurer
	Catalogue  library.Catalogue
	Openings   []Opening
	Sums       []LineSum
}

// Summaries has one for every reinsurer, since any may be told that it has nothing.
func (s StatementSources) Summaries(p Period) []StatementSummary {
	summaries := make([]StatementSummary, len(s.Reinsurers))
	for i, reinsurer := range s.Reinsurers {
		summary := StatementSummary{Reinsurer: reinsurer.Key, Name: reinsurer.Name}
		for _, opening := range s.Openings {
			if opening.Reinsurer == reinsurer.Key {
				summary.Opening = opening.Movement
			}
		}
		var daysToPay []int
		for _, sum := range s.Sums {
			if sum.Reinsurer == reinsurer.Key {
				summary.Sums = append(summary.Sums, sum)
				daysToPay = append(daysToPay, s.daysToPay(sum, p.Last().Last()))
			}
		}
		if p.Months == 1 && len(daysToPay) > 0 {
			summary.DueOn = p.First.Last().AddDays(slices.Min(daysToPay))
			summary.DueDatesDiffer = slices.Min(daysToPay) != slices.Max(daysToPay)
		}
		summaries[i] = summary
	}
	return summaries
}

// daysToPay is that of the version which the lines were billed on, or of a later one that applies to business in force by a date.
func (s StatementSources) daysToPay(sum LineSum, on civil.Date) int {
	var clauses library.InForceClauses
	for _, version := range s.Catalogue.Of(library.KindTreaty, sum.Treaty) {
		if version.Number == sum.Version {
			billedOn := s.Catalogue.Pinned([]int64{version.ID})
			clauses = s.Catalogue.Amended(billedOn, sum.Treaty, on).TreatyByKey(sum.Treaty).InForce
		}
	}
	return clauses.Payable()
}

// TotalOf adds up the lines of some sorts.
func (s StatementSummary) TotalOf(includes func(LineSum) bool) (total LineTotal) {
	for _, sum := range s.Sums {
		if includes(sum) {
			total.add(sum.LineTotal)
		}
	}
	return total
}

// Total adds up all the lines. Its net is what the reinsurer is owed.
func (s StatementSummary) Total() LineTotal { return s.TotalOf(func(LineSum) bool { return true }) }

// Closing is what the reinsurer had in force when the period ended.
func (s StatementSummary) Closing() inforce.Movement { return s.Opening.Plus(s.Total().Movement) }

// HasBusiness says whether there is a line, or a cession in force.
func (s StatementSummary) HasBusiness() bool { return len(s.Sums) > 0 || s.Opening.Count != 0 }

// ExhibitMovement is what the lines of one kind do to the policy exhibit.
type ExhibitMovement struct {
	Kind inforce.Kind
	inforce.Movement
}

// Movements has one for each kind that moves the exhibit, net of its reversals.
func (s StatementSummary) Movements() (movements []ExhibitMovement) {
	for _, kind := range inforce.LineKinds {
		moved := s.TotalOf(func(sum LineSum) bool { return sum.Kind == kind }).Movement
		if moved != (inforce.Movement{}) {
			movements = append(movements, ExhibitMovement{Kind: kind, Movement: moved})
		}
	}
	return movements
}
