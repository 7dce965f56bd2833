package placement

import (
	"math"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Place prices every offer and runs the three methods. Finding no placement is a result; the only error is a
// field.Problems about the worksheet.
func Place(w *Worksheet) (*Result, error) {
	e, err := newEngine(w)
	if err != nil {
		return nil, err
	}
	result := &Result{Engine: w.Basis.Engine(), Method: w.Rules.Method}
	aggressive, conservative := e.aggressive(), e.conservative()
	compromise, searches := e.compromise()
	result.Methods = Methods{
		Aggressive:   e.describe(aggressive),
		Conservative: e.describe(conservative),
		Compromise:   e.describe(compromise),
	}
	result.Recommendation = result.Methods.Of(w.Rules.Method)
	result.Search = e.reportSearches(searches)

	binding := map[Method]*choice{Aggressive: aggressive, Conservative: conservative, Compromise: compromise}[w.Rules.Method]
	result.Offers = e.reportOffers(binding, searches)
	result.KeepAll = e.reportKeepAll(binding)
	return result, nil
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
	members []member
	options []*option // each offer alone, in the order received, then the splits

	// Working memory, reused by every projection.
	issue          pricing.Issue
	cession        pricing.Cession
	unreinsured    pricing.Cession
	ledger         pricing.Ledger
	numbers        slab[float64]
	curves         slab[curve]
	ranges, halves []keptRange
}

func newEngine(w *Worksheet) (*engine, error) { return new(engine).prepare(w, 1) }

// prepare starts on a worksheet, keeping only the working memory of any before it. It will be exact up to a
// share kept.
func (e *engine) prepare(w *Worksheet, upToKept float64) (*engine, error) {
	if err := w.Problems().Err(); err != nil {
		return nil, err
	}
	*e = engine{
		w: w, model: pricing.NewModel(&w.Basis, w.Face, w.ActualRating),
		issue: e.issue, cession: e.cession, unreinsured: e.unreinsured, ledger: e.ledger, numbers: e.numbers.emptied(), curves: e.curves.emptied(),
	}
	e.model.Cede(&e.unreinsured, 1)
	e.prepareMembers(upToKept)
	e.prepareOptions()
	e.buildLadder()
	e.setCeilings()
	return e, nil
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

// choice is a placement before its ledger is drawn up.
type choice struct {
	option  *option // nil for keeping it all
	rung    *rung
	reduced bool
	retention
	step Step
	goal int // only with a step
}

func (e *engine) describe(c *choice) *Placement {
	if c == nil {
		return nil
	}
	face := float64(e.w.Face)
	p := &Placement{IssueRating: c.rung.rating, ReducedCommission: c.reduced, Retained: c.kept}
	if c.option == nil || !c.option.isSplit() {
		p.RetentionRange = &[2]float64{rounded(c.within.low/face, 9), rounded(c.within.high/face, 9)}
	}
	cession := &e.unreinsured
	if c.option != nil {
		var shares []pricing.Share
		for i, ceded := range c.option.allocate(e.w.Face - c.kept) {
			m := c.option.members[i]
			p.Cessions = append(p.Cessions, Cession{Reinsurer: m.Reinsurer, Ceded: ceded, NeedsConsent: m.offered.price < c.rung.price})
			p.Warnings = append(p.Warnings, warnings(m.Offer, p.IssueRating, p.Cessions[i])...)
			shares = append(shares, pricing.Share{Cover: &m.Cover, Part: float64(ceded) / float64(e.w.Face-c.kept)})
		}
		p.Reinsurer, cession = &p.Cessions[0].Reinsurer, &e.cession
		e.model.Cede(cession, float64(c.kept)/face, shares...)
	}
	e.model.Issue(&e.issue, c.rung.rating, c.reduced)
	outcome := e.project(cession)
	p.measure(e.model, &e.ledger)

	if c.step != "" {
		p.Step, p.Goal = &c.step, &c.goal
		return p
	}
	for goal := range e.w.Rules.Goals {
		if e.meets(outcome, goal, e.issue.Price) {
			p.Goal = &goal
			break
		}
	}
	return p
}

func (p *Placement) measure(model *pricing.Model, ledger *pricing.Ledger) {
	p.PVProfit, p.Margin = model.Dollars(ledger.PVProfit), rounded(ledger.Margin(), 9)
	p.FirstYearPremium = model.Dollars(ledger.Years[0].Premium)
	if year, ok := ledger.BreakEvenYear(); ok {
		p.BreakEvenYear = &year
	}
	roi := ledger.Return()
	if roi.Found {
		p.ROI = new(rounded(roi.Rate, 9))
	}
	for _, root := range roi.OtherRoots {
		p.OtherROIRoots = append(p.OtherROIRoots, rounded(root, 9))
	}
}

func warnings(offer *Offer, issued pricing.Rating, cession Cession) []string {
	var list []string
	if !offer.Rating.SameFlatExtras(issued) {
		list = append(list, "The policy's flat extras differ from those that "+offer.Reinsurer+
			" charges, so the profit leans on how long the customer stays.")
	}
	if cession.NeedsConsent {
		list = append(list, offer.Reinsurer+" offered "+offer.Rating.String()+", below the issue rating, and must consent.")
	}
	return list
}

func rounded(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale)/scale + 0
}

// canKeepAll needs an own rating to issue at, and room on the life. The policy's max_retention binds only cessions.
func (e *engine) canKeepAll() bool { return e.own != nil && e.w.Face <= e.w.RetentionLimit }

func (e *engine) keepAll() *choice {
	face := float64(e.w.Face)
	return &choice{rung: e.own, retention: retention{
		kept: e.w.Face, within: keptRange{low: face, high: face}, profit: e.model.Dollars(e.own.full[e.profitIndex()]),
	}}
}

func dollarsUp(amount float64) money.Dollars { return money.Dollars(math.Ceil(amount - roundingSlack)) }
func dollarsDown(amount float64) money.Dollars {
	return money.Dollars(math.Floor(amount + roundingSlack))
}

// roundingSlack is in dollars: 0.29 × 100,000 falls short of 29,000 in floating point.
const roundingSlack = 0.001
