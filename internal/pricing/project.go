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
	// AccountValue is for each 1,000 still in force. Without universal life it is the cash value.
	AccountValue float64
}

// Project runs the policy to the horizon, reusing the memory of out.
func (m *Model) Project(out *Ledger, issue *Issue, cession *Cession) {
	years := m.years
	out.Years = sized(out.Years, len(years))
	// Slicing to one length lets the compiler drop the bounds checks in the loop.
	rows := out.Years[:len(years)]
	issueYears := issue.years[:len(years)]
	cessionYears := cession.years[:len(years)]
	taxRate := m.basis.TaxRate

	var assets, surplus, held, pvProfit float64
	for t := range years {
		y := &years[t]
		sold := &issueYears[t]
		ceded := &cessionYears[t]
		row := &rows[t]
		row.InForce = y.survivors
		row.Premium = sold.premium
		row.ReinsurancePremium = ceded.premium
		row.AccountValue = sold.account
		liability := sold.liability - ceded.liability
		row.Liability = liability

		opening := sold.opening + ceded.opening
		death := sold.claims - ceded.claims + y.refund*(sold.premium-ceded.premium)
		expenses := opening + y.laterExpenses
		benefits := death + sold.yearEndBenefits - ceded.yearEndBenefits
		dac := sold.dac - ceded.dac
		row.OpeningExpense = opening
		row.DeathBenefit = death
		row.Expenses = expenses
		row.Benefits = benefits
		row.DAC = dac

		// Interest on the assets brought forward is added last, so that the years overlap in the processor.
		income := (sold.premium-opening)*y.interest - (death+y.claimExpense)*y.halfYear
		flow := sold.premium - expenses - benefits + income
		tax := taxRate * (flow + (dac - sold.taxReserveGrowth + ceded.taxReserveGrowth))
		onAssets := assets * y.interest
		row.InvestmentIncome = income + onAssets
		row.Tax = tax + taxRate*onAssets
		assets = assets*y.growth + (flow - tax)

		nextSurplus := assets - liability
		nextHeld := sold.held - ceded.held
		profit := nextSurplus - surplus*y.growth
		row.Assets = assets
		row.Surplus = nextSurplus
		row.Profit = profit
		row.Distributable = profit - nextHeld + held*y.growth
		pvProfit += profit * y.discount
		surplus = nextSurplus
		held = nextHeld
	}
	out.PVProfit = pvProfit
	out.PVPremiums = issue.Price
}

// Ledger prepares and projects in one step, for callers that need one projection only.
func (m *Model) Ledger(issued Values, reducedCommission bool, kept float64, shares ...Share) *Ledger {
	var (
		issue   Issue
		cession Cession
		ledger  Ledger
	)
	m.Issue(&issue, issued, reducedCommission)
	m.Cede(&cession, issued, kept, shares...)
	m.Project(&ledger, &issue, &cession)
	return &ledger
}
