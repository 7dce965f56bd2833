package placement

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

func (e *engine) reportSearches(searches []search) []GoalSearch {
	attempts := func(p pass) []Attempt {
		var list []Attempt
		for _, c := range p.choices {
			if c.option == nil || !c.option.isSplit() || c == p.best {
				list = append(list, Attempt{
					Reinsurers:  c.option.names(),
					IssueRating: c.rung.rating,
					Retained:    c.kept,
					PVProfit:    c.profit,
					Best:        c == p.best,
				})
			}
		}
		return list
	}
	report := make([]GoalSearch, len(searches))
	for goal, s := range searches {
		report[goal] = GoalSearch{Goal: goal, Full: attempts(s.full), Reduced: attempts(s.reduced)}
	}
	return report
}

func (e *engine) reportOffers(winner *choice, searches []search) []OfferResult {
	need := func(o *option, reduced bool) *pricing.Rating {
		if c := e.climb(o, 0, reduced, noCeiling); c != nil {
			return &c.rung.rating
		}
		return nil
	}
	report := make([]OfferResult, len(e.offers))
	for i := range e.offers {
		offer := &e.offers[i]
		o := e.options[i]
		report[i] = OfferResult{Reinsurer: offer.Reinsurer, Rating: offer.Rating, Cost: e.cost(offer)}
		r := &report[i]
		r.ImpliedPercent, r.TablesAbsorbed = e.implied(offer)
		if o.usable() {
			r.Allowed = o.allowedDollars()
			r.Ceiling = &o.ceiling.rating
			r.Needs = Needs{Full: need(o, false), Reduced: need(o, true)}
		}
		switch {
		case winner != nil && winner.option == o:
			r.Verdict = Recommended
			r.Reason = "Recommended."
		case winner != nil && winner.option != nil && slices.Contains(winner.option.offers, offer):
			r.Verdict = Recommended
			r.Reason = "Recommended, as part of a split."
		case !o.usable():
			r.Verdict = Unusable
			r.Reason = o.whyUnusable(e.w)
			if e.w.Pool != nil {
				r.Reason = e.whyUnusableBesidePool(o)
			}
			r.SplitReason = e.lostSplit(offer, winner, searches)
		default:
			r.Verdict, r.Reason = e.lost(o, winner, searches)
		}
	}
	for i := range e.pool.members {
		member := &e.pool.members[i]
		report = slices.Insert(report, e.w.OfferIndex(member.Reinsurer), e.reportMember(member, winner))
	}
	return report
}

// implied is the rating that an offer's rates stand for, and how many tables that is above the one offered. Coinsurance has no
// rates. The percent is of the actual class's mortality, so it cannot be set beside a table in another class.
func (e *engine) implied(offer *pricedOffer) (percent, tablesAbsorbed *float64) {
	if offer.Coinsurance != nil {
		return nil, nil
	}
	implied, ok := e.model.ImpliedPercent(offer.Rates, offer.Rating)
	if !ok {
		return nil, nil
	}
	percent = new(rounded(implied, 6))
	if !e.w.InActualClasses(offer.Rating) {
		return percent, nil
	}
	offered := offer.Rating.Life(offer.Rating.WorseLife()).Percent
	return percent, new(rounded((implied-offered)/pricing.PercentPerTable, 6))
}

var keptCauseWords = map[keptCause]string{
	byRetentionLimit:  "the retention limit on this life",
	byPlacementRules:  "the placement policy",
	byMinRetention:    "its minimum retention",
	byCapacity:        "its capacity",
	bySmallestCession: "its smallest cession",
	byOwnDecline:      "the cap on keeping a declined life",
}

func (o *option) whyUnusable(w *Worksheet) string {
	if !o.offered.funded() {
		return "Cannot be used: at its rating, " + pricing.ErrUnfunded.Error() + "."
	}
	if o.tooSmall {
		return fmt.Sprintf("Cannot be used: its smallest cession, %s, is more than the %s that it could take.",
			o.last().smallest, o.last().capacity(w.Face))
	}
	return fmt.Sprintf("Cannot be used alone: %s leaves at least %s to keep, but %s allows at most %s.",
		keptCauseWords[o.lowCause], dollarsUp(o.allowed.low), keptCauseWords[o.highCause], dollarsDown(o.allowed.high))
}

// lost explains why the binding method passed over a usable option.
func (e *engine) lost(o *option, winner *choice, searches []search) (Verdict, string) {
	switch method := e.w.Rules.Method; {
	case method == Aggressive && o.offered.price > winner.rung.price:
		return HigherRating, "Its rating is above the lowest offered, " + winner.rung.rating.String() + "."
	case method == Aggressive && o.offered == e.pool.floor:
		return CameLater, "Would be issued at the pool's rating too, but came in later."
	case method == Aggressive:
		return CameLater, "Ties for the lowest rating, but came in later."
	case method == Conservative && winner == nil:
		return Unusable, "Cannot be used: at the insurer's own rating, " + pricing.ErrUnfunded.Error() + "."
	case method == Conservative:
		return lostOnProfit(e.cedeAt(o, winner.rung), winner)
	}
	return e.lostCompromise(o, winner, searches)
}

// lostCompromise explains a loss on the goal that decided the case, or with no placement on the last one tried.
func (e *engine) lostCompromise(o *option, winner *choice, searches []search) (Verdict, string) {
	goal := len(searches) - 1
	full, reduced := searches[goal].full.of(o), searches[goal].reduced.of(o)
	if full == nil && reduced == nil {
		return e.missedGoal(o, goal)
	}
	rival := full
	if winner.reduced {
		rival = reduced
	}
	switch {
	case rival != nil && rival.rung == winner.rung:
		return lostOnProfit(rival, winner)
	case !winner.reduced && reduced != nil && reduced.rung.height <= winner.rung.height:
		return ReducesCommission, "Meets the goal at " + reduced.rung.rating.String() + " only if the commission is reduced."
	case full == nil || (reduced != nil && reduced.rung.height < full.rung.height):
		return HigherRating, "Needs a higher rating, " + reduced.rung.rating.String() + ", even on reduced commission."
	}
	return HigherRating, "Needs a higher rating, " + full.rung.rating.String() + "."
}

func (e *engine) missedGoal(o *option, goal int) (Verdict, string) {
	needed := e.climb(o, goal, false, noCeiling)
	how := ""
	if e.w.Rules.Commission != KeepCommission {
		if c := e.climb(o, goal, true, noCeiling); c != nil && (needed == nil || c.rung.height < needed.rung.height) {
			needed = c
			how = " even on reduced commission"
		}
	}
	if needed == nil {
		return MissesGoal, "Misses the goal at every rating that can be issued."
	}
	if life := e.overratedLife(o, needed.rung); life >= 0 && needed.rung.price <= o.ceiling.price {
		return AboveCeiling, fmt.Sprintf("Needs %s%s, which rates the %s life above both its offer and the insurer's own rating.",
			needed.rung.rating, how, [2]string{"first", "second"}[life])
	}
	limit := "its own offer"
	switch {
	case o.ceiling == e.pool.floor:
		limit = "the pool's rating"
	case o.ceiling != o.offered:
		limit = "the insurer's own rating"
	}
	return AboveCeiling, "Needs " + needed.rung.rating.String() + how + ", which is above " + limit + "."
}

func lostOnProfit(loser, winner *choice) (Verdict, string) {
	gap := winner.profit - loser.profit
	switch {
	case gap <= 0:
		return CameLater, "Earns the same, but came in later."
	case gap < 10:
		return LessProfit, "Earns " + money.Exact(gap) + " less at the same rating."
	}
	return LessProfit, "Earns " + money.Whole(gap) + " less at the same rating."
}

func (e *engine) reportKeepAll(winner *choice) KeepAllResult {
	report := KeepAllResult{Allowed: e.canKeepAll()}
	switch {
	case e.w.Pool != nil:
		report.Reason = "The pool takes " + e.pool.ceded.String() + " automatically."
	case e.w.OwnRating == nil:
		report.Reason = "The insurer itself would decline this life."
	case e.own == nil:
		report.Reason = "At the insurer's own rating, " + pricing.ErrUnfunded.Error() + "."
	case !report.Allowed:
		report.Reason = "The face is above the retention limit of " + e.w.RetentionLimit.String() + "."
	case winner != nil && winner.option == nil:
		report.Reason = "Recommended."
	case e.w.Rules.Method == Aggressive:
		report.Reason = "The aggressive method takes an offer whenever one can be used."
	case winner == nil || (winner.step != "" && !e.meets(e.own.full, winner.goal, e.own.pvPremiums)):
		report.Reason = "Misses the goal at the insurer's own rating."
	case winner.rung != e.own:
		report.Reason = "Needs the insurer's own rating, " + e.own.rating.String() + ", which is higher."
	default:
		_, report.Reason = lostOnProfit(e.keepAll(), winner)
	}
	return report
}
