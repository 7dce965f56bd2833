package study

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

func (in *CreditLife) label(c *loanCell) []render.Cell {
	return []render.Cell{render.Text(c.group.Name), render.Text(in.Scenarios[c.scenario].Name)}
}

func (in *CreditLife) describe(c *loanCell) string {
	return quoted(c.group.Name) + " under " + quoted(in.Scenarios[c.scenario].Name)
}

func (in *CreditLife) reportPortfolios(r *run, cells []*loanCell) {
	s := r.section("Portfolio", "The portfolio, weighted by amount insured", "Scenario", "Insured", "PV profit", "Margin", "Finding")
	for scenario, design := range in.Scenarios {
		p := in.portfolio(cells, scenario)
		outcome := either(p.margin >= in.TargetMargin, "meets", "misses")
		finding := render.Text(prose.Words(outcome) + " the target")
		s.Add(render.Text(design.Name), render.Dollars(p.insured), render.Dollars(p.profit), render.Share(p.margin), finding)
		r.say("Under “%s”, the portfolio's margin is %s, which %s the target of %s.",
			design.Name, percent(p.margin), outcome, percent(in.TargetMargin))
		var short []string
		for _, group := range p.belowTarget {
			short = append(short, quoted(group.Name))
		}
		if len(short) > 0 {
			r.say("Taken alone under “%s”, %s %s it.", design.Name, prose.Join(short), either(len(short) == 1, "misses", "miss"))
		}
		r.measure("Margin: "+design.Name, render.Share(p.margin))
		r.measure("PV profit: "+design.Name, render.Dollars(p.profit))
	}
}

func (in *CreditLife) tabulateGroups(r *run, cells []*loanCell) {
	s := r.section("Groups", "Each group, per 1,000 insured", "Group", "Scenario",
		"PV premiums", "PV benefits", "PV profit", "Loss ratio", "Margin", "Last asset share", "PV profit with new loans")
	s.Note = "The last column adds " + prose.Count(in.NewLoansPerYear, "loan") + " a year to " + whole(in.OpeningLoans) +
		", and is per 1,000 of the opening loans. The horizon cuts off the newcomers' last years, which can flatter it."
	for _, c := range cells {
		s.Add(append(in.label(c),
			twoPlaces(c.PVPremiums),
			twoPlaces(c.PVBenefits),
			twoPlaces(c.PVProfits),
			render.Share(c.LossRatioPercent/100),
			render.Share(c.MarginPercent/100),
			twoPlaces(c.AssetShare[in.Years-1]),
			twoPlaces(c.account.ValueWithInflow(float64(in.OpeningLoans), float64(in.NewLoansPerYear))),
		)...)
	}
}

func (in *CreditLife) reportAccountsNeeded(r *run, cells []*loanCell) {
	risks := in.risks(cells, atOwnInterest)
	if cell, accounts := neediest(risks); cell != nil {
		r.say("For a profit with %s%% confidence, a profitable group needs up to %s accounts: that is %s.",
			money.Plain(100*slices.Max(in.Confidence)), money.Grouped(accounts, 0), in.describe(cell))
	}
	losing := slices.DeleteFunc(slices.Clone(risks), func(risk accountRisk) bool { return len(risk.needed) > 0 })
	if len(losing) > 0 {
		r.say("In %d of the %s, the mean is not a profit, so no number of accounts is enough: %s%s.",
			len(losing), prose.Count(len(cells), "result"), in.describe(losing[0].cell), either(len(losing) > 1, " and others", ""))
	}
	in.tabulateRisks(r, "Accounts needed", "One account's profit, and the accounts needed for a profit in all", risks)
	if len(in.InterestMix) > 0 {
		mixed := in.risks(cells, in.atMixedInterest)
		in.tabulateRisks(r, "Mixed interest", "The same, with each account's interest rate drawn from the mix", mixed)
	}
}

func (in *CreditLife) tabulateRisks(r *run, name, title string, risks []accountRisk) {
	s := r.section(name, title, "Group", "Scenario", "Mean PV profit", "Standard deviation")
	s.Note = "Accounts are taken as independent, and their total as normal. " +
		"A dash means that no number is enough, because the mean is not a profit."
	for _, confidence := range in.Confidence {
		s.Columns = append(s.Columns, "Accounts for "+money.Plain(100*confidence)+"%")
	}
	for _, risk := range risks {
		row := append(in.label(risk.cell), cents(risk.Mean), render.Dollars(risk.StandardDeviation))
		for _, accounts := range risk.needed {
			row = append(row, render.Number(accounts, 0))
		}
		for len(row) < len(s.Columns) {
			row = append(row, render.Dash)
		}
		s.Add(row...)
	}
}

func (in *CreditLife) noteTypedRates(r *run) {
	typed := slices.DeleteFunc(slices.Clone(in.Groups), func(g Borrowers) bool { return len(g.DeathsPerThousand) == 0 })
	if len(typed) > 0 {
		r.say("Death rates are typed for %d of %s, and neither the age nor the mortality table moves those.",
			len(typed), prose.Count(len(in.Groups), "group"))
	}
}

func (in *CreditLife) tabulateYears(r *run, cells []*loanCell) {
	for scenario, design := range in.Scenarios {
		names := []string{"Year"}
		var columns [][]float64
		for _, c := range cells {
			if c.scenario == scenario {
				names = append(names, c.group.Name)
				columns = append(columns, c.AssetShare)
			}
		}
		s := r.section("Asset share "+money.Plain(float64(scenario+1)), "Asset share under “"+design.Name+"”", names...)
		s.plot(Plot{Axis: "Per 1,000 in force"})
		s.byYear(1, 2, columns...)
	}
	s := r.section("Yearly figures", "Yearly figures, per 1,000 insured", "Group", "Scenario", "Year",
		"Premium", "Deaths", "Persistency", "Discount with survival", "Benefit", "Tax", "Profit", "Asset share")
	s.Detail = true
	for _, c := range cells {
		columns := [][]float64{
			c.account.PremiumPerThousand, c.account.DeathsPerThousand, c.Persistency, c.DiscountWithSurvival,
			c.Benefit, c.Tax, c.Profit, c.AssetShare,
		}
		for t := range in.Years {
			row := append(in.label(c), render.Count(t+1))
			for _, column := range columns {
				row = append(row, render.Number(column[t], 4))
			}
			s.Add(row...)
		}
	}
}
