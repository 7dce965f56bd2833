package desk

import (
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
	// Losing counts those that would lose an offer, or their price, to a missing rate.
	Losing int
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
	was, now := c.outlook(before, offers, alreadyKept), c.outlook(after, offers, alreadyKept)
	r.Cases++
	switch row := (Repriced{c.Ref, c.State, was.words + was.profit(), now.words + now.profit()}); {
	case was.fault && now.fault:
		r.Unpriced = append(r.Unpriced, row)
	case was.words != now.words:
		r.Changed = append(r.Changed, row)
	}
	if now.unpriced > was.unpriced || now.fault && !was.fault {
		r.Losing++
	}
	if was.best != nil && now.best != nil {
		r.ProfitChange += now.best.PVProfit - was.best.PVProfit
	}
}

// outlook is a case's recommendation on one library.
type outlook struct {
	best     *placement.Placement
	words    string
	fault    bool
	unpriced int
}

func (o outlook) profit() string {
	if o.best == nil {
		return ""
	}
	return " Profit " + money.Whole(o.best.PVProfit) + "."
}

func (c *Case) outlook(lib *library.Library, offers []*Submission, alreadyKept money.Dollars) outlook {
	p, err := c.PriceWith(lib, offers, alreadyKept)
	if err != nil {
		return outlook{words: "Cannot be priced: " + err.Error() + ".", fault: true}
	}
	o := outlook{words: "No placement."}
	if p == nil {
		return o
	}
	if o.best, o.unpriced = p.Result.Recommendation, len(p.Origin.Unpriced); o.best != nil {
		o.words = Sentence(o.best)
	}
	for _, unpriced := range p.Origin.Unpriced {
		o.words += " " + unpriced.Reinsurer + " cannot be priced: " + unpriced.Reason + "."
	}
	return o
}
