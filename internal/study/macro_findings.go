package study

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

var structureVerdictWords = map[structureVerdict]string{
	acceptable:     "Acceptable",
	sellsTooLittle: "Sells too little",
	neverEnough:    "No production is enough",
}

func (l *launch) kind() string  { return either(l.replacement, "replacement", "new") }
func (l *launch) title() string { return prose.Words(l.kind()) + " product" }

func (in *Macro) conclude(r *run, l *launch) {
	best := l.mostProfitable()
	accepted := l.count(acceptable)
	if accepted == 0 {
		r.say("For a %s product, no price structure reaches the target of %s: the best, “%s”, makes %s.",
			l.kind(), in.ProfitTarget, best.name, money.Whole(best.profit))
	} else {
		structures := prose.Count(len(l.structures), "price structure")
		r.say("For a %s product, %d of %s %s acceptable, and “%s” earns most: %s.",
			l.kind(), accepted, structures, either(accepted == 1, "is", "are"), best.name, money.Whole(best.profit))
	}
	if best.productionNeeded != nil {
		r.say("It needs %s of production to reach the target.", money.Whole(*best.productionNeeded))
	}
	r.measure("Acceptable structures: "+l.kind(), render.Count(accepted))
	r.measure("Best project profit: "+l.kind(), render.Dollars(best.profit))
}

// cautions are the same for either launch, so they are said once.
func (in *Macro) cautions(r *run, structures []Typed, l *launch) {
	if !slices.ContainsFunc(structures, func(s Typed) bool { return s.Production > 0 }) {
		r.say("Every structure is judged at %s of production, which favours the dearest. Give each the production that you expect of it.",
			money.Whole(slices.Max(in.ProductionLevels)))
	}
	if n := l.count(neverEnough); n > 0 {
		r.say("For %s, no production can reach the target, because sales bring no profit.", prose.Count(n, "structure"))
	}
	if len(in.Typed) > 0 {
		r.say("Margins are typed for %s, so the average case does not move them.", prose.Count(len(in.Typed), "price structure"))
	}
}

func (in *Macro) explainAverageCase(r *run) {
	var cohorts []Cohort
	for _, class := range in.Classes {
		cohorts = append(cohorts, class.Cohort)
	}
	m := in.market(r.source)
	m.explain(r, cohorts)
	if slices.ContainsFunc(in.Projected, func(s Projected) bool { return s.Method != NoReinsurance }) {
		m.explainCoinsurers(r)
	}
}

func (in *Macro) tabulateChoices(r *run, l *launch) {
	s := r.section(l.title(), l.title()+": what each structure must sell",
		"Price structure", "Profit per $1 of production", "Start-up cost", "Production needed", "Judged at", "Project profit", "Finding")
	s.Note = "Production is first-year premium. A structure is acceptable if it reaches the target of " + in.ProfitTarget.String() + "."
	for i, judged := range l.structures {
		needed := render.Dash
		if judged.productionNeeded != nil {
			needed = render.Dollars(*judged.productionNeeded)
		}
		s.Add(
			render.Text(judged.name),
			render.Number(l.values.ProfitPerPremium[i], 4),
			render.Dollars(judged.startUp),
			needed,
			render.Dollars(judged.production),
			render.Dollars(judged.profit),
			render.Text(structureVerdictWords[judged.verdict]),
		)
	}
}

// mostPlotted is as many structures as a chart can tell apart.
const mostPlotted = 5

func tabulateProfitByProduction(r *run, l *launch) {
	s := r.section(l.title()+" profit", l.title()+": profit against production", append([]string{"Production"}, l.values.Structures...)...)
	s.plot(Plot{Axis: "Project profit"})
	if len(l.structures) > mostPlotted {
		s.Note = "The chart has five structures, spread from the least profitable to the most."
	}
	ranked := rising(l.values.ProfitPerPremium)
	for n := range min(len(ranked), mostPlotted) {
		rank := either(len(ranked) > mostPlotted, n*(len(ranked)-1)/(mostPlotted-1), n)
		s.Plot.Columns = append(s.Plot.Columns, 1+ranked[rank])
	}
	for level, production := range l.project.ProductionLevels {
		row := []render.Cell{render.Dollars(production)}
		for i := range l.structures {
			row = append(row, render.Dollars(l.values.ProjectProfit[i][level]))
		}
		s.Add(row...)
	}
}

func (in *Macro) tabulateMargins(r *run, structures []Typed, annuities []float64) {
	s := r.section("Margins", "Margins by class", "Price structure")
	s.Detail = len(in.Projected) == 0
	s.Total = []render.Cell{render.Text("Annuity")}
	for i, class := range in.Classes {
		s.Columns = append(s.Columns, prose.Words(class.Cohort))
		s.Total = append(s.Total, twoPlaces(annuities[i]))
	}
	for _, structure := range structures {
		row := []render.Cell{render.Text(structure.Name)}
		for _, margin := range structure.Margins {
			cell := render.Share(margin)
			cell.Decimals = 2
			row = append(row, cell)
		}
		s.Add(row...)
	}
}

func tabulateSales(r *run, launches []*launch) {
	var columns [][]float64
	for _, l := range launches {
		sales, discounted := l.project.Sales()
		columns = append(columns, sales, discounted)
	}
	s := r.section("Sales by year", "Sales by year, per dollar of production",
		"Year", "New product", "New, present value", "Replacement", "Replacement, present value")
	s.Detail = true
	s.byYear(1, 3, columns...)
}
