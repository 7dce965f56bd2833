package activity

import "github.com/facdesk/facdesk/internal/civil"

// Group is a way to part rows.
type Group string

// The groups.
const (
	ByMonth       Group = "month"
	ByReinsurer   Group = "reinsurer"
	ByDays        Group = "days" // and by reinsurer, as key/days
	ByState       Group = "state"
	ByAge         Group = "age"
	ByRating      Group = "rating"
	ByAgent       Group = "agent"
	ByUnderwriter Group = "underwriter"
	// ByBand is ByRating with all policies on two lives in one part.
	ByBand Group = "band"
	// ByPrice has the keys below.
	ByPrice Group = "price"
	// ByBandAndPrice has keys of the form band/price, so that the rows are read once for both.
	ByBandAndPrice Group = "band_and_price"
)

// How a placement's premiums compare with those at the lowest rating.
const (
	Dearer       = "dearer"
	Cheaper      = "cheaper"
	SamePrice    = "same"
	UnknownPrice = "unknown"
)

// Query picks rows. A figure and the list behind it come from the same one, so they cannot disagree.
type Query struct {
	Kinds []Kind
	// From and To are the months in which the rows were booked. With no From, all up to To.
	From, To civil.Month
	// SentFrom picks the cases that were first shopped from that month on.
	SentFrom civil.Month
	// Ongoing picks the rows that were still ongoing at the end of To.
	Ongoing bool
	// StillOpen picks the rows whose case was open at the end of To.
	StillOpen bool
	// CountOnly leaves the amounts at zero, which spares reading the rows.
	CountOnly bool
	// By parts the totals. With a Key it picks one part.
	By  Group
	Key string
}

// Total is the sum of the rows of one kind, in one part.
type Total struct {
	Kind       Kind
	Key, Label string
	Count      int
	Amounts
	// These are net of reversals, and are added up only for parts that go by price.
	LowestPremiumCents, ExtraPremiumCents int64
}
