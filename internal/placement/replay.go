package placement

import (
	"fmt"
	"math"

	"github.com/facdesk/facdesk/internal/money"
)

// Difference is one figure on which two runs disagree.
type Difference struct{ Figure, Then, Now string }

// Differences compares two runs. They agree when the choices are the same and each amount is within a cent,
// since the last bits differ between processors.
type Differences []Difference

func (d *Differences) words(figure, then, now string) {
	if then != now {
		*d = append(*d, Difference{figure, then, now})
	}
}

func (d *Differences) amount(figure string, then, now float64) {
	if math.Abs(then-now) > 0.010001 {
		*d = append(*d, Difference{figure, money.Exact(then), money.Exact(now)})
	}
}

func orNone[T any](value *T) string {
	if value == nil {
		return "none"
	}
	return fmt.Sprint(*value)
}

// Placements compares two placements, either of which may be nil.
func (d *Differences) Placements(name string, then, now *Placement) {
	if then == nil || now == nil {
		found := map[bool]string{true: "no placement", false: "a placement"}
		d.words(name, found[then == nil], found[now == nil])
		return
	}
	d.words(name+".issue_rating", then.IssueRating.String(), now.IssueRating.String())
	d.words(name+".reduced_commission", fmt.Sprint(then.ReducedCommission), fmt.Sprint(now.ReducedCommission))
	d.words(name+".retained", then.Retained.String(), now.Retained.String())
	d.words(name+".cessions", fmt.Sprint(then.Cessions), fmt.Sprint(now.Cessions))
	d.words(name+".step", orNone(then.Step), orNone(now.Step))
	d.words(name+".goal", orNone(then.Goal), orNone(now.Goal))
	d.words(name+".break_even_year", orNone(then.BreakEvenYear), orNone(now.BreakEvenYear))
	d.amount(name+".pv_profit", then.PVProfit, now.PVProfit)
	d.amount(name+".first_year_premium", then.FirstYearPremium, now.FirstYearPremium)
}

// Results compares all that two runs concluded.
func (d *Differences) Results(then, now *Result) {
	d.Placements("recommendation", then.Recommendation, now.Recommendation)
	for _, method := range []Method{Aggressive, Conservative, Compromise} {
		d.Placements("methods."+string(method), then.Methods.Of(method), now.Methods.Of(method))
	}
	d.words("offers", fmt.Sprint(len(then.Offers)), fmt.Sprint(len(now.Offers)))
	for i := range min(len(then.Offers), len(now.Offers)) {
		a, b, name := &then.Offers[i], &now.Offers[i], "offers["+then.Offers[i].Reinsurer+"]"
		d.words(name+".verdict", string(a.Verdict), string(b.Verdict))
		d.words(name+".needs.full", orNone(a.Needs.Full), orNone(b.Needs.Full))
		d.words(name+".needs.reduced", orNone(a.Needs.Reduced), orNone(b.Needs.Reduced))
		d.amount(name+".cost", a.Cost, b.Cost)
	}
}
