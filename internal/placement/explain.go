package placement

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

func (e *engine) reportSearches(searches []search) []GoalSearch {
	attempts := func(p pass) []Attempt {
		var list []Attempt
		for _, c := range p.choices {
			if c.option == nil || !c.option.isSplit() || c == p.best {
				list = append(list, Attempt{Reinsurers: c.option.names(), IssueRating: c.rung.rating, Retained: c.kept, PVProfit: c.profit, Best: c == p.best})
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
	report := make([]OfferResult, len(e.members))
	for i := range e.members {
		m, o, r := &e.members[i], e.options[i], &report[i]
		r.Reinsurer, r.Rating, r.Cost = m.Reinsurer, m.Rating, m.cost
		if implied, ok := e.model.ImpliedPercent(m.Rates); ok {
			r.ImpliedPercent = new(rounded(implied, 6))
			r.TablesAbsorbed = new(rounded((implied-r.Rating.Percent)/pricing.PercentPerTable, 6))
		}
		if o.usable() {
			r.Allowed, r.Ceiling = o.allowedDollars(), &o.ceiling.rating
			r.Needs = Needs{Full: need(o, false), Reduced: need(o, true)}
		}
		switch {
		case winner != nil && winner.option == o:
			r.Verdict, r.Reason = Recommended, "Recommended."
		case winner != nil && winner.option != nil && slices.Contains(winner.option.members, m):
			r.Verdict, r.Reason = Recommended, "Recommended, as part of a split."
		case !o.usable():
			r.Verdict, r.Reason = Unusable, o.whyUnusable(e.w)
			r.SplitReason = e.lostSplit(m, winner, searches)
		default:
			r.Verdict, r.Reason = e.lost(o, winner, searches)
		}
	}
	return report
}

// lost explains why the binding method passed over a usable option.
func (e *engine) lost(o *option, winner *choice, searches []search) (Verdict, string) {
	switch method := e.w.Rules.Method; {
	case method == Aggressive && o.offered.price > winner.rung.price:
		return HigherRating, "Its rating is above the lowest offered, " + winner.rung.rating.String() + "."
	case method == Aggressive:
		return CameLater, "Ties for the lowest rating, but came in later."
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
	needed, how := e.climb(o, goal, false, noCeiling), ""
	if e.w.Rules.Commission != KeepCommission {
		if c := e.climb(o, goal, true, noCeiling); c != nil && (needed == nil || c.rung.height < needed.rung.height) {
			needed, how = c, " even on reduced commission"
		}
	}
	if needed == nil {
		return MissesGoal, "Misses the goal at every rating that can be issued."
	}
	limit := "its own offer"
	if o.ceiling != o.offered {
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
	case e.own == nil:
		report.Reason = "The insurer itself would decline this life."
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
