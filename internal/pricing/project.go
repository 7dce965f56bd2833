package pricing

// Ledger is a projection per 1,000 issued. The zero value is ready for Model.Project.
type Ledger struct {
	Years      []LedgerYear
	PVProfit   float64
	PVPremiums float64
}

// LedgerYear is one policy year. InForce, Assets, Liability and Surplus stand at its end.
type LedgerYear struct {
	InForce            float64
	Premium            float64
	ReinsurancePremium float64
	OpeningExpense     float64
	Expenses           float64
	DeathBenefit       float64
	Benefits           float64
	InvestmentIncome   float64
	DAC                float64
	Tax                float64
	Assets             float64
	Liability          float64
	Surplus            float64
	Profit             float64
	Distributable      float64
}

// Project runs the policy to the horizon, reusing the memory of out.
func (m *Model) Project(out *Ledger, issue *Issue, cession *Cession) {
	years := m.years
	out.Years = sized(out.Years, len(years))
	rows, sold, ceded := out.Years[:len(years)], issue.years[:len(years)], cession.years[:len(years)]
	taxRate := m.basis.TaxRate

	var assets, surplus, held, pvProfit float64
	for t := range years {
		y, s, c, row := &years[t], &sold[t], &ceded[t], &rows[t]
		row.InForce, row.Premium, row.ReinsurancePremium, row.Liability = y.survivors, s.premium, c.premium, s.liability

		opening := s.opening + c.opening
		death := c.keptClaims + y.refund*(s.premium-c.premium)
		expenses, benefits, dac := opening+y.laterExpenses, death+y.yearEndBenefits, s.dac-c.dac
		row.OpeningExpense, row.DeathBenefit, row.Expenses, row.Benefits, row.DAC = opening, death, expenses, benefits, dac

		// Interest on the assets brought forward is added last, so that the years overlap in the processor.
		income := (s.premium-opening)*y.interest - (death+y.claim)*y.halfYear
		flow := s.premium - expenses - benefits + income
		tax := taxRate * (flow + (dac - s.taxReserveGrowth))
		onAssets := assets * y.interest
		row.InvestmentIncome, row.Tax = income+onAssets, tax+taxRate*onAssets
		assets = assets*y.growth + (flow - tax)

		nextSurplus, nextHeld := assets-s.liability, s.held+c.held
		profit := nextSurplus - surplus*y.growth
		row.Assets, row.Surplus, row.Profit = assets, nextSurplus, profit
		row.Distributable = profit - nextHeld + held*y.growth
		pvProfit += profit * y.discount
		surplus, held = nextSurplus, nextHeld
	}
	out.PVProfit, out.PVPremiums = pvProfit, issue.Price
}

// Ledger prepares and projects in one step, for callers that need one projection only.
func (m *Model) Ledger(rating Rating, reducedCommission bool, kept float64, shares ...Share) *Ledger {
	var (
		issue   Issue
		cession Cession
		ledger  Ledger
	)
	m.Issue(&issue, rating, reducedCommission)
	m.Cede(&cession, kept, shares...)
	m.Project(&ledger, &issue, &cession)
	return &ledger
}
