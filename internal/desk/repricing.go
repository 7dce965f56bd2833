package desk

import (
	"cmp"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// Repricing is how another library would change some cases' recommendations.
type Repricing struct {
	// Cases counts all that were tried, and Limited says that there were more.
	Cases   int
	Limited bool
	// Changed lists those whose recommendation would differ, and Unpriced those that cannot be priced either way.
	Changed, Unpriced []Repriced
	// ProfitChange is in dollars, over the cases that have a recommendation both ways.
	ProfitChange float64
}

// Repriced is one case on each library.
type Repriced struct {
	Ref           Ref
	State         State
	Before, After string
}

// Add prices a case both ways. One that is no longer being shopped takes its last offers, expired or not.
func (r *Repricing) Add(c *Case, before, after *library.Library, today civil.Date, alreadyKept money.Dollars) {
	offers := c.Standing(today, FinalOffer)
	if !c.State.In(Unsettled...) {
		offers = c.Standing(0, FinalOffer)
	}
	recommend := func(lib *library.Library) (*placement.Placement, string, error) {
		switch p, err := c.PriceWith(lib, offers, alreadyKept); {
		case err != nil:
			return nil, "Cannot be priced: " + err.Error() + ".", err
		case p == nil || p.Result.Recommendation == nil:
			return nil, "No placement.", nil
		default:
			return p.Result.Recommendation, Sentence(p.Result.Recommendation), nil
		}
	}
	was, wasText, wasErr := recommend(before)
	now, nowText, nowErr := recommend(after)
	r.Cases++
	switch row := (Repriced{c.Ref, c.State, wasText, nowText}); {
	case wasErr != nil && nowErr != nil:
		r.Unpriced = append(r.Unpriced, row)
	case wasText != nowText:
		r.Changed = append(r.Changed, row)
	}
	if cmp.Or(wasErr, nowErr) == nil && was != nil && now != nil {
		r.ProfitChange += now.PVProfit - was.PVProfit
	}
}
