package study

import (
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/render"
)

// earnings are present values in dollars, of one case or of many.
type earnings struct{ profit, premiums float64 }

func (c modelCase) earnings(ledger *pricing.Ledger) earnings {
	units := float64(c.face) / 1000
	return earnings{ledger.PVProfit * units, ledger.PVPremiums * units}
}

func (e *earnings) add(other earnings) {
	e.profit += other.profit
	e.premiums += other.premiums
}

func (e earnings) margin() render.Cell { return render.Ratio(e.profit, e.premiums) }

// tally adds up the cases placed in one way. One case is a tally too, which is empty if it has no placement.
type tally struct {
	earnings
	cases, meeting, losing, reduced int
	issuePercent, keptShare         float64
	surplus                         []float64 // per 1,000, by year
}

func (c modelCase) tally(t placement.Trial, ledger *pricing.Ledger, goal placement.Goal) tally {
	count := func(holds bool) int { return either(holds, 1, 0) }
	surplus := make([]float64, len(ledger.Years))
	for year := range surplus {
		surplus[year] = ledger.Years[year].Surplus
	}
	return tally{
		earnings:     c.earnings(ledger),
		cases:        1,
		meeting:      count(meets(goal, ledger)),
		losing:       count(ledger.PVProfit < -pricing.Tolerance),
		reduced:      count(t.ReducedCommission),
		issuePercent: t.IssueRating.Percent,
		keptShare:    t.KeptShare,
		surplus:      surplus,
	}
}

// add keeps the years that every case has, since a horizon can end early at a high age.
func (t *tally) add(other tally) {
	if other.cases == 0 {
		return
	}
	if t.cases == 0 {
		t.surplus = make([]float64, len(other.surplus))
	}
	t.surplus = t.surplus[:min(len(t.surplus), len(other.surplus))]
	for year := range t.surplus {
		t.surplus[year] += other.surplus[year]
	}
	t.earnings.add(other.earnings)
	t.cases += other.cases
	t.meeting += other.meeting
	t.losing += other.losing
	t.reduced += other.reduced
	t.issuePercent += other.issuePercent
	t.keptShare += other.keptShare
}

func (t *tally) issueRating() render.Cell { return mean(t.issuePercent, t.cases, ratingCell) }

var tallyColumns = []string{
	"Cases placed", "Meeting the goal", "Losing money", "On reduced commission",
	"Mean issue rating", "Mean share kept", "PV profit per case", "Margin",
}

func (t *tally) cells() []render.Cell {
	return []render.Cell{
		render.Count(t.cases), render.Count(t.meeting), render.Count(t.losing), render.Count(t.reduced), t.issueRating(),
		mean(t.keptShare, t.cases, render.Share), mean(t.profit, t.cases, render.Dollars[float64]), t.margin(),
	}
}

func (r *run) surplusByYear(names []string, tallies []tally) *Section {
	s := r.section("Surplus by year", "Surplus by year, averaged over the cases placed", append([]string{"Year"}, names...)...)
	s.plot(Plot{Axis: "Surplus per 1,000 issued"})
	columns := make([][]float64, len(tallies))
	for i, t := range tallies {
		for _, sum := range t.surplus {
			columns[i] = append(columns[i], sum/float64(t.cases))
		}
	}
	s.byYear(1, 2, columns...)
	return s
}
