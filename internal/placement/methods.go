package placement

import (
	"math"

	"github.com/facdesk/facdesk/internal/money"
)

// choice is a placement before its ledger is drawn up.
type choice struct {
	option  *option // nil for keeping it all
	rung    *rung
	reduced bool
	retention
	// byHand has each offer's amount, in the option's order, where a person chose them.
	byHand []money.Dollars
	step   Step
	goal   int // only with a step
}

// canKeepAll needs an own rating to issue at, and room on the life, and no pool. The rules' max_retention binds only cessions.
func (e *engine) canKeepAll() bool {
	return e.w.Pool == nil && e.own != nil && e.w.Face <= e.w.RetentionLimit
}

func (e *engine) keepAll() *choice {
	face := float64(e.w.Face)
	return &choice{rung: e.own, retention: retention{
		kept: e.w.Face, within: keptRange{low: face, high: face}, profit: e.model.Dollars(e.own.full[e.profitIndex()]),
	}}
}

// aggressive takes the lowest-priced usable offer at its own rating, whatever it costs.
func (e *engine) aggressive() *choice {
	if e.w.WhollyAutomatic() {
		return e.automatic()
	}
	var lowest *option
	for _, o := range e.options {
		if o.usable() && (lowest == nil || o.offered.price < lowest.offered.price) {
			lowest = o
		}
	}
	switch {
	case lowest != nil:
		return e.cedeAt(lowest, lowest.offered)
	case e.canKeepAll():
		return e.keepAll()
	}
	return nil
}

// conservative issues at the insurer's own view of the life, and cedes where the profit is highest.
func (e *engine) conservative() *choice {
	if e.w.WhollyAutomatic() {
		return e.automatic()
	}
	issued := e.issuable(e.rungFor(e.w.OwnOrActual()))
	if !issued.funded() {
		return nil
	}
	var best *choice
	for _, o := range e.options {
		if o.usable() {
			if c := e.cedeAt(o, issued); best == nil || c.profit > best.profit {
				best = c
			}
		}
	}
	if e.canKeepAll() {
		if c := e.keepAll(); best == nil || c.profit > best.profit {
			best = c
		}
	}
	return best
}

// cedeAt keeps an allowed amount with a usable offer, testing no goal.
func (e *engine) cedeAt(o *option, r *rung) *choice {
	kept, _ := e.solve(o, r, false, noGoal)
	return &choice{option: o, rung: r, retention: kept}
}

// search is the compromise method's work on one goal.
type search struct{ full, reduced pass }

// pass has, at one scale of commission, each contender's lowest rung that meets the goal, in the order received.
type pass struct {
	choices []*choice
	best    *choice
}

func (p *pass) add(c *choice) {
	if c == nil {
		return
	}
	p.choices = append(p.choices, c)
	if p.best == nil || c.rung.height < p.best.rung.height || (c.rung == p.best.rung && c.profit > p.best.profit) {
		p.best = c
	}
}

// reach is how high an option needs to be tried. Only the best split is reported, so one stops at the best so far.
func (p *pass) reach(o *option) float64 {
	if o.isSplit() && p.best != nil {
		return min(o.ceiling.price, p.best.rung.price)
	}
	return o.ceiling.price
}

func (p *pass) of(o *option) *choice {
	for _, c := range p.choices {
		if c.option == o {
			return c
		}
	}
	return nil
}

// compromise finds the lowest rating at which some placement meets the strictest goal that any can.
func (e *engine) compromise() (*choice, []search) {
	if e.w.WhollyAutomatic() {
		return e.automatic(), nil
	}
	var searches []search
	for goal := range e.w.Rules.Goals {
		s := e.search(goal)
		searches = append(searches, s)
		winner := s.winner(e.w.Rules.Commission)
		if winner == nil {
			continue
		}
		winner.goal = goal
		switch {
		case winner.reduced:
			winner.step = StepReducedCommission
		case winner.option == nil:
			winner.step = StepRetain
		case winner.rung.height == 0:
			winner.step = StepInitial
		default:
			winner.step = StepRatingIncrease
		}
		return winner, searches
	}
	return nil, searches
}

func (e *engine) search(goal int) search {
	s := e.searchAmong(e.options, goal)
	if e.canKeepAll() && e.meets(e.own.full, goal, e.own.pvPremiums) {
		s.full.add(e.keepAll())
	}
	return s
}

func (e *engine) searchAmong(options []*option, goal int) search {
	var s search
	for _, o := range options {
		if !o.usable() {
			continue
		}
		s.full.add(e.climb(o, goal, false, s.full.reach(o)))
		if e.w.Rules.Commission != KeepCommission {
			s.reduced.add(e.climb(o, goal, true, s.reduced.reach(o)))
		}
	}
	return s
}

func (s search) winner(rule CommissionRule) *choice {
	full, reduced := s.full.best, s.reduced.best
	if full == nil || (rule == ReduceCommission && reduced != nil && reduced.rung.height < full.rung.height) {
		return reduced
	}
	return full
}

var noCeiling = math.Inf(1)

// climb walks the ladder rung by rung, since success does not always rise with the rating.
func (e *engine) climb(o *option, goal int, reduced bool, ceiling float64) *choice {
	climbs := &o.climbs
	free := ceiling == noCeiling && e.w.Basis.SecondLife != nil
	if free {
		climbs = &o.freeClimbs
	}
	progress := &climbs[0]
	if reduced {
		progress = &climbs[1]
	}
	if progress.goal != goal {
		*progress = climbed{goal: goal}
	}
	for progress.found == nil && progress.rungs < len(e.ladder) && e.ladder[progress.rungs].price <= ceiling {
		r := e.ladder[progress.rungs]
		progress.rungs++
		if !free && e.overratedLife(o, r) >= 0 {
			continue
		}
		if kept, ok := e.solve(o, r, reduced, goal); ok {
			progress.found = &choice{option: o, rung: r, reduced: reduced, retention: kept}
		}
	}
	if progress.found == nil || progress.found.rung.price > ceiling {
		return nil
	}
	return progress.found
}

// climbed is how far an option has been tried on one goal. Explaining the offers asks again, and need not start from the bottom.
type climbed struct {
	goal, rungs int
	found       *choice
}
