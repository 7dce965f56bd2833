package placement

import "github.com/facdesk/facdesk/internal/pricing"

// Place prices every offer and runs the three methods. Finding no placement is a result; the only error is a
// field.Problems about the worksheet.
func Place(w *Worksheet) (*Result, error) {
	e, err := newEngine(w)
	if err != nil {
		return nil, err
	}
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

// engine holds one worksheet's projections. An offer's effect on the ledger does not depend on the issue rating or
// the commission, so one projection per rung and one per offer, added together, price every pair.
type engine struct {
	w       *Worksheet
	model   *pricing.Model
	ladder  []*rung
	own     *rung   // nil when the insurer would decline
	rungs   []*rung // every rating projected, on the ladder or not
	offers  []pricedOffer
	options []*option // each offer alone, in the order received, then the splits

	scratch
}

// scratch is the memory that every projection reuses.
type scratch struct {
	issue          pricing.Issue
	cession        pricing.Cession
	unreinsured    pricing.Cession
	ledger         pricing.Ledger
	numbers        slab[float64]
	curves         slab[curve]
	ranges, halves []keptRange
}

func newEngine(w *Worksheet) (*engine, error) {
	e := &engine{}
	if err := e.prepare(w, 1); err != nil {
		return nil, err
	}
	return e, nil
}

// prepare starts on a worksheet, keeping only the scratch memory of any before it. It will be exact up to a
// share kept.
func (e *engine) prepare(w *Worksheet, upToKept float64) error {
	if err := w.Problems().Err(); err != nil {
		return err
	}
	*e = engine{w: w, model: pricing.NewModel(&w.Basis, w.Face, w.ActualRating), scratch: e.scratch}
	e.numbers = e.numbers.emptied()
	e.curves = e.curves.emptied()
	e.model.Cede(&e.unreinsured, 1)
	e.priceOffers(upToKept)
	e.prepareOptions()
	e.buildLadder()
	e.setCeilings()
	return nil
}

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

// project runs the prepared issue with a cession, and keeps the figures.
func (e *engine) project(cession *pricing.Cession) figures {
	e.model.Project(&e.ledger, &e.issue, cession)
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
