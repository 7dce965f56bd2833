package placement

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/prose"
)

// Why is the reason to show a person: that of the offer's best split, if it could only have won in one.
func (r *OfferResult) Why() string {
	if r.SplitReason != "" {
		return r.SplitReason
	}
	return r.Reason
}

// lostSplit explains an offer that cannot be used alone. It is empty when splits have no bearing on the loss.
func (e *engine) lostSplit(offer *pricedOffer, winner *choice, searches []search) string {
	if !offer.offered.funded() || e.w.Rules.Method == Conservative && winner == nil {
		return ""
	}
	var panels []*option
	for _, o := range e.options {
		if o.isSplit() && slices.Contains(o.offers, offer) {
			panels = append(panels, o)
		}
	}
	if len(panels) == 0 {
		return e.fitsNoSplit(offer, winner)
	}
	var best *option
	switch e.w.Rules.Method {
	case Aggressive:
		best = lowestOffered(panels)
	case Conservative:
		best = e.mostProfitable(panels, winner.rung)
	default:
		return e.lostCompromiseSplit(offer, panels, winner, searches)
	}
	_, reason := e.lost(best, winner, searches)
	return bestSplitWords(offer, best) + ". " + reason
}

func (e *engine) fitsNoSplit(offer *pricedOffer, winner *choice) string {
	wonBySplit := winner != nil && winner.option != nil && winner.option.isSplit()
	if !wonBySplit || offer.capacity(e.w.Face) < offer.smallest {
		return ""
	}
	return fmt.Sprintf("It can take %s. No split of up to %d reinsurers that gives it a share "+
		"is within the limits on what is kept and ceded.", offer.capacity(e.w.Face), e.w.Rules.MaxReinsurers)
}

func lowestOffered(panels []*option) *option {
	best := panels[0]
	for _, o := range panels {
		if o.offered.price < best.offered.price {
			best = o
		}
	}
	return best
}

func (e *engine) mostProfitable(panels []*option, issued *rung) *option {
	var best *choice
	for _, o := range panels {
		if c := e.cedeAt(o, issued); best == nil || c.profit > best.profit {
			best = c
		}
	}
	return best.option
}

// lostCompromiseSplit searches again, since the first search drops a split as soon as it cannot win.
func (e *engine) lostCompromiseSplit(offer *pricedOffer, panels []*option, winner *choice, searches []search) string {
	goal := len(searches) - 1
	goalWords := "the goal"
	if goal > 0 {
		goalWords = "the fallback goal"
	}
	best := e.searchAmong(panels, goal).winner(e.w.Rules.Commission)
	if best == nil {
		return "No split that includes it meets " + goalWords + " at a rating that may be issued."
	}
	alone := append(slices.Clone(searches[:goal]), e.searchAmong([]*option{best.option}, goal))
	verdict, reason := e.lostCompromise(best.option, winner, alone)
	if verdict == HigherRating {
		reason = "The customer would then be rated " + best.rung.rating.String() + "."
	}
	if goal > 0 {
		return bestSplitWords(offer, best.option) + ", on " + goalWords + ". " + reason
	}
	return bestSplitWords(offer, best.option) + ". " + reason
}

func bestSplitWords(offer *pricedOffer, panel *option) string {
	partners := slices.DeleteFunc(panel.names(), func(name string) bool { return name == offer.Reinsurer })
	return "Its best split is with " + prose.Join(partners)
}
