package study

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/study/creditlife"
	"github.com/facdesk/facdesk/internal/study/macro"
)

const (
	maxGroups    = 12
	maxScenarios = 4
)

// CreditLife prices cover on home equity lines, for each group of borrowers under each scenario.
type CreditLife struct {
	Years        int     `json:"years"`
	Interest     float64 `json:"interest"`
	TaxRate      float64 `json:"tax_rate"`
	LapseExpense float64 `json:"lapse_expense"` // dollars
	TargetMargin float64 `json:"target_margin"`
	// Table is for the groups that give no death rates.
	Table           library.Key    `json:"table"`
	Groups          []Borrowers    `json:"groups"`
	Scenarios       []Scenario     `json:"scenarios"`
	OpeningLoans    int            `json:"opening_loans"`
	NewLoansPerYear int            `json:"new_loans_per_year"`
	InterestMix     []InterestRate `json:"interest_mix"`
	Confidence      pricing.Series `json:"confidence"`
}

// Borrowers is one group of loans. With nothing insured it is priced, but is no part of the portfolio.
type Borrowers struct {
	Name        string        `json:"name"`
	Age         int           `json:"age"`
	Insured     money.Dollars `json:"insured"`
	AverageLoan money.Dollars `json:"average_loan"`
	// ExpensePerPolicy runs by scenario, and its last value repeats.
	ExpensePerPolicy   pricing.Series `json:"expense_per_policy,omitzero"`
	ExpenseShare       float64        `json:"expense_share"`
	PremiumPerThousand pricing.Series `json:"premium_per_thousand"`
	DeathsPerThousand  pricing.Series `json:"deaths_per_thousand,omitzero"`
	LapseRate          pricing.Series `json:"lapse_rate,omitzero"`
}

// Scenario is a design of the cover, by what it does to claims.
type Scenario struct {
	Name              string  `json:"name"`
	MortalityMultiple float64 `json:"mortality_multiple"`
	ClaimExpense      float64 `json:"claim_expense"` // dollars
}

// InterestRate holds throughout, with some chance.
type InterestRate struct {
	Rate   float64 `json:"rate"`
	Chance float64 `json:"chance"`
}

// Kind is KindCreditLife.
func (*CreditLife) Kind() Kind { return KindCreditLife }

// OnPaper is part of Inputs.
func (*CreditLife) OnPaper() bool { return false }

// Problems is part of Inputs.
func (in *CreditLife) Problems(source *Source) field.Problems {
	var ps field.Problems
	checkNumber(&ps, "years", float64(in.Years), 1, creditlife.MaxYears)
	checkShare(&ps, "interest", in.Interest, 0, 1)
	checkShare(&ps, "tax_rate", in.TaxRate, 0, 1)
	checkNumber(&ps, "lapse_expense", in.LapseExpense, 0, 100_000)
	checkShare(&ps, "target_margin", in.TargetMargin, 0, 1)
	if slices.ContainsFunc(in.Groups, func(g Borrowers) bool { return len(g.DeathsPerThousand) == 0 }) {
		checkMortalityTable(&ps, source, in.Table)
	}
	ps.Count("groups", len(in.Groups), 1, maxGroups)
	for i, g := range in.Groups {
		ps.NestAt("groups", i, in.groupProblems(g))
	}
	if len(in.Groups) > 0 && !slices.ContainsFunc(in.Groups, func(g Borrowers) bool { return g.Insured > 0 }) {
		ps.Add("groups[0].insured", "is required for at least one group, to weigh the portfolio")
	}
	ps.Count("scenarios", len(in.Scenarios), 1, maxScenarios)
	for i, s := range in.Scenarios {
		at := field.At("scenarios", i)
		ps.RequiredText(at+".name", s.Name, 100)
		if slices.ContainsFunc(in.Scenarios[:i], func(other Scenario) bool { return other.Name == s.Name }) {
			ps.Add(at+".name", "is already the name of another scenario")
		}
		checkShare(&ps, at+".mortality_multiple", s.MortalityMultiple, 0.1, 10)
		checkNumber(&ps, at+".claim_expense", s.ClaimExpense, 0, 100_000)
	}
	checkNumber(&ps, "opening_loans", float64(in.OpeningLoans), 1, 1e8)
	checkNumber(&ps, "new_loans_per_year", float64(in.NewLoansPerYear), 0, 1e8)
	ps.Count("interest_mix", len(in.InterestMix), 0, maxVariations)
	var chances []float64
	for i, rate := range in.InterestMix {
		checkShare(&ps, field.At("interest_mix", i)+".rate", rate.Rate, 0, 1)
		checkShare(&ps, field.At("interest_mix", i)+".chance", rate.Chance, 0, 1)
		chances = append(chances, rate.Chance)
	}
	macro.CheckWhole(&ps, "interest_mix", chances)
	checkList(&ps, "confidence", in.Confidence, 1, maxVariations, checkShare, 0.5, 0.9999)
	if len(ps) == 0 {
		_, _, ps = in.cells(source)
	}
	return ps
}

func (in *CreditLife) groupProblems(g Borrowers) field.Problems {
	var ps field.Problems
	ps.RequiredText("name", g.Name, 100)
	checkNumber(&ps, "age", float64(g.Age), either(len(g.DeathsPerThousand) == 0, 1.0, 0), ratetable.MaxAge)
	checkNumber(&ps, "insured", float64(g.Insured), 0, float64(money.Max))
	checkNumber(&ps, "average_loan", float64(g.AverageLoan), 100, 10_000_000)
	checkList(&ps, "expense_per_policy", g.ExpensePerPolicy, 0, maxScenarios, checkNumber, 0, 100_000)
	checkShare(&ps, "expense_share", g.ExpenseShare, 0, 1)
	checkList(&ps, "premium_per_thousand", g.PremiumPerThousand, 1, creditlife.MaxYears, checkNumber, 0.01, 1000)
	checkList(&ps, "deaths_per_thousand", g.DeathsPerThousand, 0, creditlife.MaxYears, checkNumber, 0, creditlife.MaxDeathsPerThousand)
	if n := len(g.DeathsPerThousand); n > 1 && n < in.Years {
		ps.Add("deaths_per_thousand", "must have a rate for each of the %d years, not %d", in.Years, n)
	}
	checkList(&ps, "lapse_rate", g.LapseRate, 0, creditlife.MaxYears, checkShare, 0, creditlife.MaxLapseRate)
	return ps
}

// loanCell is one group under one scenario.
type loanCell struct {
	group    *Borrowers
	scenario int
	account  creditlife.Account
	creditlife.Projection
}

// deathRates gives a group's rates per 1,000 for each year: its own, or else the table's.
func (in *CreditLife) deathRates(source *Source, g *Borrowers) (pricing.Series, []library.Ref, error) {
	rates := g.DeathsPerThousand
	perThousand := 1.0
	var versions []library.Ref
	if len(rates) == 0 {
		var err error
		rates, versions, err = source.Mortality(in.Table, g.Age)
		if err != nil {
			return nil, nil, err
		}
		if len(rates) < in.Years {
			return nil, nil, fmt.Errorf("the table ends %s after age %d", prose.Count(len(rates), "year"), g.Age)
		}
		perThousand = 1000
	}
	yearly := make(pricing.Series, in.Years)
	for t := range yearly {
		yearly[t] = perThousand * rates.At(t+1)
	}
	return yearly, versions, nil
}

func (in *CreditLife) account(g *Borrowers, scenario int, deaths pricing.Series) creditlife.Account {
	s := in.Scenarios[scenario]
	a := creditlife.Account{
		Interest: in.Interest, TaxRate: in.TaxRate, AverageSizeThousands: float64(g.AverageLoan) / 1000,
		ExpensePerPolicy: g.ExpensePerPolicy.At(scenario + 1), ExpenseShare: g.ExpenseShare,
		DeathClaimExpense: s.ClaimExpense, LapseExpense: in.LapseExpense,
	}
	for t := 1; t <= in.Years; t++ {
		a.DeathsPerThousand = append(a.DeathsPerThousand, s.MortalityMultiple*deaths.At(t))
		a.PremiumPerThousand = append(a.PremiumPerThousand, g.PremiumPerThousand.At(t))
		a.LapseRate = append(a.LapseRate, g.LapseRate.At(t))
	}
	return a
}

// cells projects every group under every scenario. None may be left out, or the portfolio's margin would be another's.
func (in *CreditLife) cells(source *Source) (cells []*loanCell, versions []library.Ref, ps field.Problems) {
	for scenario, s := range in.Scenarios {
		for i := range in.Groups {
			g := &in.Groups[i]
			at := field.At("groups", i) + either(len(g.DeathsPerThousand) == 0, ".age", ".deaths_per_thousand")
			deaths, used, err := in.deathRates(source, g)
			switch {
			case ps.Of(at) != "":
			case err != nil:
				ps.Add(at, "%v", err)
			case s.MortalityMultiple*slices.Max(deaths) > creditlife.MaxDeathsPerThousand:
				ps.Add(at, "under “%s”, gives more than %s deaths per 1,000 in a year",
					s.Name, money.Plain(creditlife.MaxDeathsPerThousand))
			default:
				account := in.account(g, scenario, deaths)
				cells = append(cells, &loanCell{group: g, scenario: scenario, account: account, Projection: account.Project()})
				versions = append(versions, used...)
			}
		}
	}
	return cells, versions, ps
}

// portfolio is the groups that have an amount insured, under one scenario.
type portfolio struct {
	insured, profit float64 // dollars
	margin          float64
	belowTarget     []*Borrowers
}

func (in *CreditLife) portfolio(cells []*loanCell, scenario int) portfolio {
	var p portfolio
	var holdings []creditlife.Holding
	for _, c := range cells {
		amount := float64(c.group.Insured)
		if c.scenario != scenario || amount == 0 {
			continue
		}
		holdings = append(holdings, creditlife.Holding{Insured: amount, PVProfits: c.PVProfits, PVPremiums: c.PVPremiums})
		p.insured += amount
		p.profit += amount / 1000 * c.PVProfits
		if c.MarginPercent < 100*in.TargetMargin {
			p.belowTarget = append(p.belowTarget, c.group)
		}
	}
	p.margin = creditlife.PortfolioMargin(holdings)
	return p
}

// accountRisk is the spread of one account's profit, and how many accounts make a profit likely.
type accountRisk struct {
	cell *loanCell
	creditlife.Moments
	// needed runs by confidence. It is empty when the mean is not a profit, since then no number is enough.
	needed []float64
}

func (in *CreditLife) risks(cells []*loanCell, moments func(creditlife.Account) creditlife.Moments) []accountRisk {
	risks := make([]accountRisk, len(cells))
	for i, c := range cells {
		risk := accountRisk{cell: c, Moments: moments(c.account)}
		for _, confidence := range in.Confidence {
			if accounts, ok := risk.AccountsNeeded(creditlife.NormalQuantile(confidence)); ok {
				risk.needed = append(risk.needed, accounts)
			}
		}
		risks[i] = risk
	}
	return risks
}

// neediest is the cell that needs most accounts at any confidence, or nil if none needs any.
func neediest(risks []accountRisk) (cell *loanCell, accounts float64) {
	for _, risk := range risks {
		if len(risk.needed) > 0 && slices.Max(risk.needed) > accounts {
			cell = risk.cell
			accounts = slices.Max(risk.needed)
		}
	}
	return cell, accounts
}

func atOwnInterest(account creditlife.Account) creditlife.Moments { return account.Spread().Moments }

func (in *CreditLife) atMixedInterest(account creditlife.Account) creditlife.Moments {
	var chances []float64
	var each []creditlife.Moments
	for _, rate := range in.InterestMix {
		account.Interest = rate.Rate
		chances = append(chances, rate.Chance)
		each = append(each, account.Spread().Moments)
	}
	return creditlife.Mix(chances, each)
}

func (in *CreditLife) run(r *run) error {
	cells, versions, ps := in.cells(r.source)
	if len(ps) > 0 {
		return ps
	}
	r.use(versions)
	in.reportPortfolios(r, cells)
	in.tabulateGroups(r, cells)
	in.reportAccountsNeeded(r, cells)
	in.tabulateYears(r, cells)
	in.noteTypedRates(r)
	return nil
}
