package placement

import (
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Pool is a worksheet's automatic cover. Its members are the offers that have an Automatic amount.
// Any face that is neither retained nor theirs is placed with the other offers.
type Pool struct {
	Name string `json:"name"`
	// Retained is what the insurer must keep for the pool to be bound.
	Retained money.Dollars `json:"retained"`
	// IssueRating is the lowest at which the pool is bound: the own rating, or standard for a life that is shaved.
	IssueRating pricing.Rating `json:"issue_rating"`
}
