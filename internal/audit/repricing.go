package audit

import (
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Repricing is how drafts would change some cases' recommendations, as of one date.
type Repricing struct {
	From civil.Date
	// Limited says that there were more cases than were tried.
	Limited bool
	// Reached is the cases that approval would reprice: they are dated From or later, and nothing is accepted.
	Reached Effect
	// Examples is the rest, whose prices stay. They are tried as if they had come in on From or later.
	Examples Effect
}

// Effect is what drafts do to a set of cases.
type Effect struct {
	Cases int
	// Changed lists those whose recommendation would differ, ProfitOnly those in which only the profit would, and
	// Unpriced those that cannot be priced either way.
	Changed, ProfitOnly, Unpriced []Repriced
	// Losing counts those that would lose an offer, or their price, to a missing rate or a closing.
	Losing int
	// ProfitChange is in dollars, over the cases that have a recommendation both ways.
	ProfitChange float64
}

// Repriced is one case on each library.
type Repriced struct {
	Ref           desk.Ref
	State         desk.State
	Before, After string
}

// Add prices a case both ways. One that is no longer being shopped takes its last offers, expired or not.
func (r *Repricing) Add(c *desk.Case, catalogue, drafts library.Catalogue, today civil.Date, prior desk.Prior) {
	if d := c.ClosedAutomatic(); d != nil {
		withPool := *c
		withPool.Pool = d.Pool
		c = &withPool
	}
	unsettled := c.State.In(desk.Unsettled...)
	offers := c.WithStatus(0, desk.FinalOffer)
	if unsettled {
		offers = c.WithStatus(today, desk.FinalOffer)
	}
	effect := &r.Examples
	if unsettled && c.AppliedOn >= r.From {
		effect = &r.Reached
	}
	date := max(c.AppliedOn, r.From)
	was := outlookOf(c, catalogue.On(date), offers, prior)
	now := outlookOf(c, catalogue.On(date, drafts...), offers, prior)
	effect.add(c, was, now)
}

func (e *Effect) add(c *desk.Case, was, now outlook) {
	e.Cases++
	profitChange := 0.0
	if was.best != nil && now.best != nil {
		profitChange = now.best.PVProfit - was.best.PVProfit
	}
	e.ProfitChange += profitChange
	row := Repriced{Ref: c.Ref, State: c.State, Before: was.String(), After: now.String()}
	switch {
	case was.fault != nil && now.fault != nil:
		e.Unpriced = append(e.Unpriced, row)
	case !was.sameAdvice(now):
		e.Changed = append(e.Changed, row)
	case math.Round(profitChange) != 0:
		e.ProfitOnly = append(e.ProfitOnly, row)
	}
	if was.fault == nil && (now.fault != nil || len(now.unpriced) > len(was.unpriced)) {
		e.Losing++
	}
}

// outlook is a case's recommendation on one library.
type outlook struct {
	best *placement.Placement
	// issue names its classes, since a draft can change which are in play and so whether the recommendation names them.
	issue    pricing.Rating
	unpriced []library.Unpriced
	fault    error
}

func outlookOf(c *desk.Case, lib *library.Library, offers []*desk.Submission, prior desk.Prior) outlook {
	p, err := c.PriceWith(lib, offers, prior)
	if err != nil || p == nil {
		return outlook{fault: err}
	}
	o := outlook{best: p.Result.Recommendation, unpriced: p.Origin.Unpriced}
	if o.best != nil {
		o.issue = p.InNamedClasses(o.best.IssueRating)
	}
	return o
}

func (o outlook) sameAdvice(other outlook) bool {
	sameReinsurer := func(a, b library.Unpriced) bool { return a.Reinsurer == b.Reinsurer }
	if (o.fault == nil) != (other.fault == nil) || !slices.EqualFunc(o.unpriced, other.unpriced, sameReinsurer) {
		return false
	}
	a, b := o.best, other.best
	if a == nil || b == nil {
		return a == b
	}
	return o.issue.Equal(other.issue) && a.ReducedCommission == b.ReducedCommission && slices.Equal(a.Cessions, b.Cessions)
}

func (o outlook) String() string {
	if o.fault != nil {
		return "Cannot be priced: " + o.fault.Error() + "."
	}
	words := "No placement."
	if o.best != nil {
		words = desk.DescribeEachCession(o.best) + " Profit " + money.Whole(o.best.PVProfit) + "."
	}
	for _, unpriced := range o.unpriced {
		words += " " + unpriced.Reinsurer + " cannot be priced: " + unpriced.Reason + "."
	}
	return words
}
