package placement

import (
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Difference is one figure on which two runs disagree.
type Difference struct{ Figure, Then, Now string }

// Differences compares two runs. They agree when the choices are the same and each figure is within its tolerance,
// since the last bits differ between processors.
type Differences []Difference

const (
	amountTolerance = 0.010001 // dollars: a cent
	rateTolerance   = 1e-6     // of a margin or a return: 0.0001 of a percentage point
)

// Results compares all that two runs concluded.
func (d *Differences) Results(then, now *Result) {
	d.Placements("recommendation", then.Recommendation, now.Recommendation)
	for _, method := range []Method{Aggressive, Conservative, Compromise} {
		d.Placements("methods."+string(method), then.Methods.Of(method), now.Methods.Of(method))
	}
	compareExact(d, "offers", len(then.Offers), len(now.Offers))
	for i := range min(len(then.Offers), len(now.Offers)) {
		a, b := &then.Offers[i], &now.Offers[i]
		name := "offers[" + a.Reinsurer + "]"
		compareExact(d, name+".verdict", a.Verdict, b.Verdict)
		d.rating(name+".needs.full", a.Needs.Full, b.Needs.Full)
		d.rating(name+".needs.reduced", a.Needs.Reduced, b.Needs.Reduced)
		d.amount(name+".cost", a.Cost, b.Cost)
	}
}

// Placements compares two placements, either of which may be nil.
func (d *Differences) Placements(name string, then, now *Placement) {
	switch {
	case then == nil && now == nil:
		return
	case then == nil:
		d.add(name, "no placement", "a placement")
		return
	case now == nil:
		d.add(name, "a placement", "no placement")
		return
	}
	d.rating(name+".issue_rating", &then.IssueRating, &now.IssueRating)
	compareExact(d, name+".reduced_commission", then.ReducedCommission, now.ReducedCommission)
	compareExact(d, name+".retained", then.Retained, now.Retained)
	if !slices.Equal(then.Cessions, now.Cessions) {
		d.add(name+".cessions", fmt.Sprint(then.Cessions), fmt.Sprint(now.Cessions))
	}
	compareOptional(d, name+".step", then.Step, now.Step)
	compareOptional(d, name+".goal", then.Goal, now.Goal)
	compareOptional(d, name+".break_even_year", then.BreakEvenYear, now.BreakEvenYear)
	d.amount(name+".pv_profit", then.PVProfit, now.PVProfit)
	d.amount(name+".first_year_premium", then.FirstYearPremium, now.FirstYearPremium)
	d.rate(name+".margin", &then.Margin, &now.Margin)
	d.rate(name+".roi", then.ROI, now.ROI)
}

func (d *Differences) add(figure, then, now string) {
	*d = append(*d, Difference{Figure: figure, Then: then, Now: now})
}

func (d *Differences) amount(figure string, then, now float64) {
	if math.Abs(then-now) > amountTolerance {
		d.add(figure, money.Exact(then), money.Exact(now))
	}
}

func (d *Differences) rate(figure string, then, now *float64) {
	near := func(a, b float64) bool { return math.Abs(a-b) <= rateTolerance }
	if !agree(then, now, near) {
		d.add(figure, percentOrNone(then), percentOrNone(now))
	}
}

func (d *Differences) rating(figure string, then, now *pricing.Rating) {
	if !agree(then, now, pricing.Rating.Equal) {
		d.add(figure, orNone(then), orNone(now))
	}
}

func compareExact[T comparable](d *Differences, figure string, then, now T) {
	if then != now {
		d.add(figure, fmt.Sprint(then), fmt.Sprint(now))
	}
}

func compareOptional[T comparable](d *Differences, figure string, then, now *T) {
	if !agree(then, now, func(a, b T) bool { return a == b }) {
		d.add(figure, orNone(then), orNone(now))
	}
}

// agree holds when both values are absent, or both are present and the same.
func agree[T any](a, b *T, same func(a, b T) bool) bool {
	if a == nil || b == nil {
		return a == b
	}
	return same(*a, *b)
}

func orNone[T any](value *T) string {
	if value == nil {
		return "none"
	}
	return fmt.Sprint(*value)
}

func percentOrNone(rate *float64) string {
	if rate == nil {
		return "none"
	}
	return fmt.Sprintf("%.4f%%", *rate*100)
}
