package library

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// PoolUse is what counts against a pool's limits beside the application itself. On two lives each amount is the more of the two.
// Give an increasing death benefit at its highest.
type PoolUse struct {
	// Held is what this pool already has on the life, in force or awarded.
	Held money.Dollars `json:"held,omitzero"`
	// OwnCover is the insurer's other policies and applications on the life, kept or ceded.
	OwnCover money.Dollars `json:"own_cover,omitzero"`
	// OtherCover is in force and applied for with other companies. Bind takes 0 at its word, so the caller must know that it is true.
	OtherCover money.Dollars `json:"other_cover,omitzero"`
	// Reinsurers gives the members their present names. One that is missing goes by its treaty's.
	Reinsurers []Reinsurer `json:"-"`
}

// Bar is a reason that a pool cannot be bound.
type Bar string

// The bars.
const (
	BarDeclined Bar = "declined" // there is no own rating; nothing else is then worked out
	// BarNothingToCede is for a face that is all within what the insurer must keep.
	BarNothingToCede Bar = "nothing_to_cede"
	// BarNoRetention is only for a pool that stands for a treaty: the retention schedule keeps nothing at this age and rating.
	BarNoRetention        Bar = "no_retention"
	BarOutsideBindingGrid Bar = "outside_binding_grid" // the grid has no amount at this age and rating
	// BarOverBindingLimit is not raised where the pool takes what it can and lets the rest be shopped.
	BarOverBindingLimit Bar = "over_binding_limit"
	BarOutsideJumboGrid Bar = "outside_jumbo_grid"
	BarOverJumboLimit   Bar = "over_jumbo_limit"
	// BarSmallestCession is for a member's amount below the smallest cession of its treaty.
	BarSmallestCession Bar = "smallest_cession"
)

// Words finishes the sentence "The pool cannot be bound, since".
func (b Bar) Words() string {
	return map[Bar]string{
		BarDeclined:           "the insurer itself would decline the life",
		BarNothingToCede:      "the whole face is within the retention",
		BarNoRetention:        "the retention schedule keeps nothing at this age and rating",
		BarOutsideBindingGrid: "it has no binding limit at this age and rating",
		BarOverBindingLimit:   "it would hold more than its binding limit on the life",
		BarOutsideJumboGrid:   "it has no jumbo limit at this age and rating",
		BarOverJumboLimit:     "all cover on the life is above its jumbo limit",
		BarSmallestCession:    "a member's share is below the smallest cession of its treaty",
	}[b]
}

// Binding is the arithmetic of an application against a pool. It knows nothing of the look-back or of what an underwriter must
// confirm. Kept, Ceded and ToShop add up to the face, even where there are bars, other than BarDeclined.
type Binding struct {
	Pool  Key       `json:"pool"`
	Name  string    `json:"name"`
	Basis PoolBasis `json:"basis"`
	// ForTreaty says that the pool stands for a treaty, which states no ages, ratings or look-back.
	ForTreaty bool    `json:"for_treaty,omitzero"`
	Use       PoolUse `json:"use,omitzero"`
	// Bars is empty when the amounts allow the pool to be bound.
	Bars []Bar `json:"bars,omitempty"`

	// IssueAges and Tables are what the grids were read at, for each life. Tables counts flat extras, and is the higher of the own
	// and actual ratings. On two lives a limit is the lowest at either age with either rating.
	IssueAges []int     `json:"issue_ages"`
	Tables    []float64 `json:"tables"`
	// UltimateMultiple is the most that an increasing death benefit comes to for each 1 of face, or 0 for a level one.
	UltimateMultiple float64 `json:"ultimate_multiple,omitzero"`

	// RetentionLeft is the schedule's limit less what is already kept on the life. Kept is all of that, or a first dollar pool's
	// share of the face if that is less.
	RetentionLeft money.Dollars `json:"retention_left"`
	Kept          money.Dollars `json:"kept"`
	// Ceded is the pool's part of the face, which Members add up to.
	Ceded money.Dollars `json:"ceded"`
	// ToShop is the part above the binding limit, where the pool lets that be shopped.
	ToShop  money.Dollars `json:"to_shop,omitzero"`
	Members []MemberShare `json:"members"`

	// BindingLimit is 0 outside the grid. WouldHold is tested against it: Held, and Ceded at its highest.
	BindingLimit money.Dollars `json:"binding_limit"`
	// Held is Use.Held. For a treaty it is all that is already ceded on the life, if that is more.
	Held      money.Dollars `json:"held,omitzero"`
	WouldHold money.Dollars `json:"would_hold"`
	// JumboLimit is 0 outside the grid, and nil for a treaty that has none. AllCover is tested against it, and has the face at its highest.
	JumboLimit *money.Dollars `json:"jumbo_limit,omitzero"`
	AllCover   money.Dollars  `json:"all_cover"`

	// Rating is the lowest that the policy may be issued at, and the one that the members are paid on. It names each life's class.
	// It is the own rating, or standard if Shaved.
	Rating pricing.Rating `json:"rating"`
	Shaved bool           `json:"shaved,omitzero"`
	// RatePercent is the percent of their treaties' rates that the members charge.
	RatePercent float64 `json:"rate_percent"`
}

// MemberShare is one member's part of a binding. A member whose share rounds to nothing has none.
type MemberShare struct {
	Reinsurer Key `json:"reinsurer"`
	// Name is that of its entry in the worksheet: AutomaticName of the reinsurer's.
	Name    string        `json:"name"`
	Treaty  Key           `json:"treaty"`
	Percent float64       `json:"percent"`
	Ceded   money.Dollars `json:"ceded"`
	// MinCession is its treaty's.
	MinCession money.Dollars `json:"min_cession,omitzero"`
}

// Binds says whether the amounts allow the pool to be bound, wholly or, with ToShop, in part.
func (b *Binding) Binds() bool { return len(b.Bars) == 0 }

// Has says whether one bar was raised.
func (b *Binding) Has(bar Bar) bool { return slices.Contains(b.Bars, bar) }

// Offer is the terms that a member is paid on, as if it had offered them.
func (b *Binding) Offer(member MemberShare) Offer {
	return Offer{Reinsurer: member.Reinsurer, Name: member.Name, Rating: b.Rating, Class: b.Rating.Class, RatePercent: b.RatePercent}
}

// Member finds a reinsurer's share, or gives nil.
func (b *Binding) Member(reinsurer Key) *MemberShare {
	if b == nil {
		return nil
	}
	if i := slices.IndexFunc(b.Members, func(m MemberShare) bool { return m.Reinsurer == reinsurer }); i >= 0 {
		return &b.Members[i]
	}
	return nil
}
