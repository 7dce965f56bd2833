package library

import (
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Application is a case as the library needs it. The risk has the classes applied for.
type Application struct {
	Risk
	// OwnRating is nil when the insurer would decline. A life that names no class is in the one applied for.
	OwnRating *pricing.Rating
	// ActualRating is nil unless someone has changed the default. A life that names no class is in the own rating's.
	ActualRating *pricing.Rating
	// AlreadyKept is on the life, in force or pending. On two lives it is the more of the two.
	AlreadyKept money.Dollars
	// Held is what reinsurers already have on the life, in force or awarded, which comes off their capacity.
	Held   []Holding
	SentTo []Key
	Offers []Offer // in the order received
	// Pool is the key of one of the product's Pools, which takes its part as Bind works it out from PoolUse. Offers are then for the
	// part left to shop. Build refuses a pool that has Bars; the look-back and the underwriter's word are the caller's to test.
	Pool    Key
	PoolUse PoolUse
	// AsFirstRelease prices as v1.0.0 did: an offer's class chose only the treaty's rates, and capacity was for each case.
	// It is for telling users which recommendations the upgrade changed.
	AsFirstRelease bool
}

// Holding is the face that one reinsurer has on a life. On two lives it is the more of the two.
type Holding struct {
	Reinsurer Key           `json:"reinsurer"`
	Ceded     money.Dollars `json:"ceded"`
	// Growth is what increasing death benefits will add to it, at their highest.
	Growth money.Dollars `json:"growth,omitzero"`
}

// Offer is a reinsurer's rating for the lives.
type Offer struct {
	Reinsurer Key
	Name      string
	// Rating names the second life's class, if that is not the one applied for.
	Rating pricing.Rating
	// The rest are in place of the first life's class applied for, the treaty's rates in full, and the treaty's capacity.
	Class       Class
	RatePercent float64
	Capacity    *money.Dollars
}

// Built is a worksheet, and how it came about.
type Built struct {
	// Worksheet is nil while there is no rating at all to price on: no own rating, and no offer.
	Worksheet *placement.Worksheet
	Origin
}

// Origin is what a worksheet cannot say about itself. A decision stores it.
type Origin struct {
	Versions []Ref `json:"versions"`
	IssueAge int   `json:"issue_age"`
	Sex      Sex   `json:"sex"`
	Class    Class `json:"class"` // applied for
	// ActualClass is given where it is not the one applied for.
	ActualClass Class `json:"actual_class,omitzero"`
	// Unpriced offers are not in the worksheet.
	Unpriced []Unpriced `json:"unpriced,omitempty"`
	// MedianOffer names the reinsurer whose offer set the actual rating, if one did.
	MedianOffer     string        `json:"median_offer,omitzero"`
	Automatic       bool          `json:"automatic,omitzero"`
	RetentionTables float64       `json:"retention_tables"`
	ScheduleLimit   money.Dollars `json:"schedule_limit"`
	AlreadyKept     money.Dollars `json:"already_kept"`

	Second  *SecondOrigin `json:"second_life,omitzero"`
	Funding Funding       `json:"funding,omitzero"`
	// UltimateMultiple is the most that an increasing death benefit comes to, for each 1 of face. It is 0 for a level one.
	UltimateMultiple float64 `json:"ultimate_multiple,omitzero"`
	// KeptMultiple is what each 1 of face kept counts for against the schedule, where that counts an increasing benefit at its highest.
	KeptMultiple float64   `json:"kept_multiple,omitzero"`
	Held         []Holding `json:"held,omitempty"`
	// SplitNarrowed says that there were too many offers to seek a split as wide as the placement policy allows.
	SplitNarrowed bool `json:"split_narrowed,omitzero"`
	// Pool is how the worksheet's pool was bound. With Versions it is enough to price any year of a member's share.
	Pool *Binding `json:"pool,omitzero"`
}

// SecondOrigin is for the second of two lives what Origin has for the first.
type SecondOrigin struct {
	IssueAge        int     `json:"issue_age"`
	Sex             Sex     `json:"sex"`
	Class           Class   `json:"class"`
	ActualClass     Class   `json:"actual_class,omitzero"`
	RetentionTables float64 `json:"retention_tables"`
}

// RatedLives is the lives as the retention schedule saw them.
func (o *Origin) RatedLives() []RatedLife {
	lives := []RatedLife{{IssueAge: o.IssueAge, Tables: o.RetentionTables}}
	if o.Second != nil {
		lives = append(lives, RatedLife{IssueAge: o.Second.IssueAge, Tables: o.Second.RetentionTables})
	}
	return lives
}

// Unpriced is an offer that the library has no rates for.
type Unpriced struct {
	Reinsurer string `json:"reinsurer"`
	Reason    string `json:"reason"`
}
