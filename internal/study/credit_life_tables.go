package study

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/study/creditlife"
)

func (in *CreditLife) label(c *loanCell) []render.Cell {
	return []render.Cell{render.Text(c.group.Name), render.Text(in.Scenarios[c.scenario].Name)}
}

func (in *CreditLife) portfolio(r *run, cells []*loanCell) {
	s := r.section("Portfolio", "The portfolio, weighted by amount insured", "Scenario", "Insured", "PV profit", "Margin", "Finding")
	for scenario, design := range in.Scenarios {
		var holdings []creditlife.Holding
		var short []string
		var insured, profit float64
		for _, c := range cells {
			if amount := float64(c.group.Insured); c.scenario == scenario && amount > 0 {
				holdings = append(holdings, creditlife.Holding{Insured: amount, PVProfits: c.PVProfits, PVPremiums: c.PVPremiums})
				insured, profit = insured+amount, profit+amount/1000*c.PVProfits
				if c.MarginPercent < 100*in.TargetMargin {
					short = append(short, "“"+c.group.Name+"”")
				}
			}
		}
		margin := creditlife.PortfolioMargin(holdings)
		met := margin >= in.TargetMargin
		s.Add(render.Text(design.Name), render.Dollars(insured), render.Dollars(profit), render.Share(margin), render.Text(either(met, "Meets the target", "Misses the target")))
		r.say("Under “%s”, the portfolio's margin is %s, which %s the target of %s.", design.Name, percent(margin), either(met, "meets", "misses"), percent(in.TargetMargin))
		if len(short) > 0 {
			r.say("Taken alone under “%s”, %s %s it.", design.Name, prose.Join(short), either(len(short) == 1, "misses", "miss"))
		}
		r.measure("Margin: "+design.Name, render.Share(margin))
		r.measure("PV profit: "+design.Name, render.Dollars(profit))
	}
}

func (in *CreditLife) byGroup(r *run, cells []*loanCell) {
	s := r.section("Groups", "Each group, per 1,000 insured", "Group", "Scenario", "PV premiums", "PV benefits", "PV profit", "Loss ratio", "Margin", "Last asset share", "PV profit with new loans")
	s.Note = "The last column adds " + counted(in.NewLoansPerYear, "loan") + " a year to " + money.Grouped(float64(in.OpeningLoans), 0) +
		", and is per 1,000 of the opening loans. The horizon cuts off the newcomers' last years, which can flatter it."
	for _, c := range cells {
		s.Add(append(in.label(c), twoPlaces(c.PVPremiums), twoPlaces(c.PVBenefits), twoPlaces(c.PVProfits), render.Share(c.LossRatioPercent/100), render.Share(c.MarginPercent/100),
			twoPlaces(c.AssetShare[in.Years-1]), twoPlaces(c.account.ValueWithInflow(float64(in.OpeningLoans), float64(in.NewLoansPerYear))))...)
	}
}

func (in *CreditLife) mixed(account creditlife.Account) creditlife.Moments {
	var chances []float64
	var each []creditlife.Moments
	for _, rate := range in.InterestMix {
		account.Interest = rate.Rate
		chances, each = append(chances, rate.Chance), append(each, account.Spread().Moments)
	}
	return creditlife.Mix(chances, each)
}

func (in *CreditLife) accountsNeeded(r *run, cells []*loanCell) {
	table := func(name, title string, moments func(creditlife.Account) creditlife.Moments) (most float64, neediest string, hopeless []string) {
		s := r.section(name, title, "Group", "Scenario", "Mean PV profit", "Standard deviation")
		s.Note = "Accounts are taken as independent, and their total as normal. A dash means that no number is enough, because the mean is not a profit."
		for _, confidence := range in.Confidence {
			s.Columns = append(s.Columns, "Accounts for "+money.Plain(100*confidence)+"%")
		}
		for _, c := range cells {
			m, who := moments(c.account), "“"+c.group.Name+"” under “"+in.Scenarios[c.scenario].Name+"”"
			row := append(in.label(c), cents(m.Mean), render.Dollars(m.StandardDeviation))
			for _, confidence := range in.Confidence {
				accounts, ok := m.AccountsNeeded(creditlife.NormalQuantile(confidence))
				if row = append(row, either(ok, render.Number(accounts, 0), render.Dash)); accounts > most {
					most, neediest = accounts, who
				}
			}
			if row[len(row)-1] == render.Dash {
				hopeless = append(hopeless, who)
			}
			s.Add(row...)
		}
		return most, neediest, hopeless
	}
	most, neediest, hopeless := table("Accounts needed", "One account's profit, and the accounts needed for a profit in all", func(a creditlife.Account) creditlife.Moments { return a.Spread().Moments })
	if most > 0 {
		r.say("For a profit with %s%% confidence, a profitable group needs up to %s accounts: that is %s.", money.Plain(100*slices.Max(in.Confidence)), money.Grouped(most, 0), neediest)
	}
	if len(hopeless) > 0 {
		r.say("In %d of the %s, the mean is not a profit, so no number of accounts is enough: %s%s.",
			len(hopeless), counted(len(cells), "result"), hopeless[0], either(len(hopeless) > 1, " and others", ""))
	}
	if len(in.InterestMix) > 0 {
		table("Mixed interest", "The same, with each account's interest rate drawn from the mix", in.mixed)
	}
}

func (in *CreditLife) yearly(r *run, cells []*loanCell) {
	for scenario, design := range in.Scenarios {
		names, columns := []string{"Year"}, [][]float64(nil)
		for _, c := range cells {
			if c.scenario == scenario {
				names, columns = append(names, c.group.Name), append(columns, c.AssetShare)
			}
		}
		s := r.section("Asset share "+money.Plain(float64(scenario+1)), "Asset share under “"+design.Name+"”", names...)
		s.Plot, s.Detail = &Plot{Axis: "Per 1,000 in force"}, true
		s.byYear(1, 2, columns...)
	}
	s := r.section("Yearly figures", "Yearly figures, per 1,000 insured", "Group", "Scenario", "Year", "Premium", "Deaths", "Persistency", "Discount with survival", "Benefit", "Tax", "Profit", "Asset share")
	s.Detail = true
	for _, c := range cells {
		for t := range in.Years {
			row := append(in.label(c), render.Count(t+1))
			for _, column := range [][]float64{c.account.PremiumPerThousand, c.account.DeathsPerThousand, c.Persistency, c.DiscountWithSurvival, c.Benefit, c.Tax, c.Profit, c.AssetShare} {
				row = append(row, render.Number(column[t], 4))
			}
			s.Add(row...)
		}
	}
}
