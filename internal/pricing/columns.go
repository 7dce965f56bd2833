package pricing

// Column is one figure of the ledger, for anything that lays a ledger out.
type Column struct {
	Name  string // in files; other programs rely on it
	Title string // on pages
	Of    func(*LedgerYear) float64
}

// Columns lists the ledger's figures in the order in which they arise, and then the policy's account.
var Columns = []Column{
	{"in_force", "In force", func(y *LedgerYear) float64 { return y.InForce }},
	{"premium", "Premium", func(y *LedgerYear) float64 { return y.Premium }},
	{"reinsurance_premium", "Reins. premium", func(y *LedgerYear) float64 { return y.ReinsurancePremium }},
	{"opening_expense", "Opening expense", func(y *LedgerYear) float64 { return y.OpeningExpense }},
	{"expenses", "All expenses", func(y *LedgerYear) float64 { return y.Expenses }},
	{"death_benefit", "Death benefit", func(y *LedgerYear) float64 { return y.DeathBenefit }},
	{"benefits", "All benefits", func(y *LedgerYear) float64 { return y.Benefits }},
	{"investment_income", "Interest", func(y *LedgerYear) float64 { return y.InvestmentIncome }},
	{"dac", "DAC", func(y *LedgerYear) float64 { return y.DAC }},
	{"tax", "Tax", func(y *LedgerYear) float64 { return y.Tax }},
	{"assets", "Assets", func(y *LedgerYear) float64 { return y.Assets }},
	{"liability", "Liability", func(y *LedgerYear) float64 { return y.Liability }},
	{"surplus", "Surplus", func(y *LedgerYear) float64 { return y.Surplus }},
	{"profit", "Profit", func(y *LedgerYear) float64 { return y.Profit }},
	{"distributable", "Distributable", func(y *LedgerYear) float64 { return y.Distributable }},
	{"account_value", "Account", func(y *LedgerYear) float64 { return y.AccountValue }},
}
