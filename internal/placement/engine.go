package placement

import (
	"sync"

	"github.com/facdesk/facdesk/internal/pricing"
)

// Place prices every offer and runs the three methods. Finding no placement is a result; the only error is a
// field.Problems about the worksheet.
func Place(w *Worksheet) (*Result, error) {
	e, err := newEngine(w)
	if err != nil {
		return nil, err
	}
	defer e.release()
	aggressive := e.aggressive()
	conservative := e.conservative()
	compromise, searches := e.compromise()
	binding := compromise
	switch w.Rules.Method {
	case Aggressive:
		binding = aggressive
	case Conservative:
		binding = conservative
	}
	methods := Methods{Aggressive: e.describe(aggressive), Conservative: e.describe(conservative), Compromise: e.describe(compromise)}
	return &Result{
		Engine:         w.Basis.Engine(),
		Method:         w.Rules.Method,
		Recommendation: methods.Of(w.Rules.Method),
		Methods:        methods,
		Offers:         e.reportOffers(binding, searches),
		KeepAll:        e.reportKeepAll(binding),
		Search:         e.reportSearches(searches),
	}, nil
}

// Recommend is Place for the binding method alone, for callers that try many worksheets.
func Recommend(w *Worksheet) (*Placement, error) {
	e, err := newEngine(w)
	if err != nil {
		return nil, err
	}
	defer e.release()
	switch w.Rules.Method {
	case Aggressive:
		return e.describe(e.aggressive()), nil
	case Conservative:
		return e.describe(e.conservative()), nil
	default:
		winner, _ := e.compromise()
		return e.describe(winner), nil
	}
}

// engine holds one worksheet's projections. An offer's effect on the ledger does not depend on the commission, and under
// yearly renewable term it depends on the issue rating only through the amount at risk. So one projection per rung, and one
// per offer for each pattern of amounts at risk, added together, price every pair.
type engine struct {
	w      *Worksheet
	model  *pricing.Model
	ladder []*rung
	own    *rung   // nil when the insurer would decline, or no premium can fund its rating
	rungs  []*rung // every rating projected, on the ladder or not
	// patterns has one rung for each pattern of amounts at risk.
	patterns []*rung
	offers   []pricedOffer // the facultative ones
	pool     pricedPool
	options  []*option // each offer alone, in the order received, then the splits
	// upToKept is the share kept up to which the effects are exact.
	upToKept float64
	// unsoldFigures are those of scratch.unsold with no reinsurance.
	unsoldFigures figures

	scratch
}

// scratch is the memory that every projection reuses.
type scratch struct {
	issue pricing.Issue
	// unsold is a policy with no premium and no benefits. The projection is linear, so a cession has the same effect on it as on any.
	unsold         pricing.Issue
	cession        pricing.Cession
	unreinsured    pricing.Cession
	ledger         pricing.Ledger
	numbers        slab[float64]
	curves         slab[curve]
	policyYears    slab[pricing.PolicyYear]
	ranges, halves []keptRange
}

// engines keeps scratch memory between worksheets, since a grid would otherwise spend its second core collecting garbage.
var engines = sync.Pool{New: func() any { return new(engine) }}

// newEngine is exact for every amount that a method may keep. Nothing that it gives out may point into its scratch memory.
func newEngine(w *Worksheet) (*engine, error) {
	if w.Pool != nil {
		return newEngineUpTo(w, float64(w.Pool.Retained)/float64(w.Face))
	}
	return newEngineUpTo(w, min(w.Rules.MaxRetention, float64(w.RetentionLimit)/float64(w.Face)))
}

func newEngineUpTo(w *Worksheet, upToKept float64) (*engine, error) {
	if err := w.Problems().Err(); err != nil {
		return nil, err
	}
	e, _ := engines.Get().(*engine)
	*e = engine{w: w, model: pricing.NewModel(&w.Basis, w.Face, w.ActualRating), upToKept: upToKept, scratch: e.scratch}
	e.numbers = e.numbers.emptied()
	e.curves = e.curves.emptied()
	e.policyYears = e.policyYears.emptied()
	e.model.Cede(&e.unreinsured, nil, 1)
	e.model.Issue(&e.unsold, e.policyYears.take(w.Basis.Years), false)
	e.unsoldFigures = e.project(&e.unsold, &e.unreinsured)
	e.priceOffers()
	e.pricePool()
	e.prepareOptions()
	e.buildLadder()
	e.setCeilings()
	return e, nil
}

// release gives the scratch memory back. The engine must not be used afterwards.
func (e *engine) release() { engines.Put(e) }

// figures are what goals test, per 1,000: the surplus in each year, then PV profit, then for each goal the present
// value of distributable profit at its rate of return, then for a risk-adjusted retention the amount at risk ceded in
// each year. All are additive across projections.
type figures []float64

func (e *engine) profitIndex() int         { return e.w.Basis.Years }
func (e *engine) returnIndex(goal int) int { return e.w.Basis.Years + 1 + goal }

func (e *engine) riskIndex() int { return e.returnIndex(len(e.w.Rules.Goals)) }

func (e *engine) figureCount() int {
	if e.w.Rules.RetentionChoice == RiskAdjusted {
		return e.riskIndex() + e.w.Basis.Years
	}
	return e.riskIndex()
}

// project runs an issue with a cession, and keeps the figures.
func (e *engine) project(issue *pricing.Issue, cession *pricing.Cession) figures {
	e.model.Project(&e.ledger, issue, cession)
	f := figures(e.numbers.take(e.figureCount()))
	for t := range e.ledger.Years {
		f[t] = e.ledger.Years[t].Surplus
	}
	f[e.profitIndex()] = e.ledger.PVProfit
	for i, goal := range e.w.Rules.Goals {
		if goal.ROI != nil {
			f[e.returnIndex(i)] = e.ledger.DistributableValue(*goal.ROI)
		}
	}
	return f
}
