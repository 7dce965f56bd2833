package study

import (
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/study/assetshare"
)

const reynoldsProduct = "1994-whole-life"

// illustrativeTable is the Illustrative Life Table of Bowers and others, which fits Ji and Huang's premiums.
var illustrativeTable = LifeTable{Makeham: assetshare.Makeham{A: 0.0007, B: 0.00005, C: 1.09647819614}}

// reynoldsMacro has the margins of the paper's figure 4.4. Its library has one class, so they cannot be projected.
func reynoldsMacro() *Macro {
	return &Macro{
		Paper:              true,
		DiscountRate:       0.0528,
		ProfitTarget:       500_000,
		ProductionLevels:   pricing.Series{150_000, 300_000, 400_000, 550_000, 750_000},
		NewPattern:         pricing.Series{1, 2, 1.5},
		ReplacementPattern: pricing.Series{1.25, 1.5, 1.25},
		Classes: []MacroClass{
			{Cohort: "male nonsmoker", Share: 0.5, Annuity: 7.2},
			{Cohort: "male smoker", Share: 0.15, Annuity: 7.06},
			{Cohort: "female nonsmoker", Share: 0.25, Annuity: 7.31},
			{Cohort: "female smoker", Share: 0.1, Annuity: 7.24},
		},
		AverageCase: AverageCase{
			Product: reynoldsProduct, Age: 45, Rating: 200, Face: 200_000, KeptShare: 0.5,
			OverheadOfPremium: 0.02, OverheadPerPolicy: pricing.Series{30, 15}, OverheadPerThousand: pricing.Series{0.5, 0},
		},
		Typed: []Typed{
			{Venture{"Aggressive, full commission", 100000, 0, 0}, pricing.Series{-0.0072, -0.0057, -0.0085, -0.0242}},
			{Venture{"Compromise, full commission", 145000, 45000, 0}, pricing.Series{0.0071, 0.0041, 0.0022, 0.0199}},
			{Venture{"Minimum increase, full commission", 175000, 75000, 0}, pricing.Series{0.0037, 0.005, 0.0012, 0.0055}},
			{Venture{"Aggressive without B and C, full commission", 100000, 0, 0}, pricing.Series{0.0299, 0.0376, 0.0548, 0.0388}},
			{Venture{"Compromise without B and C, full commission", 145000, 45000, 0}, pricing.Series{0.0334, 0.0376, 0.0501, 0.0347}},
			{Venture{"Maximum increase, full commission", 175000, 75000, 0}, pricing.Series{0.0343, 0.0313, 0.0513, 0.0352}},
			{Venture{"Conservative, full commission", 100000, 0, 0}, pricing.Series{0.0753, 0.0625, 0.0848, 0.0787}},
			{Venture{"No reinsurance, full commission", 0, 0, 0}, pricing.Series{0.0787, 0.0722, 0.0941, 0.0875}},
			{Venture{"Aggressive, zero commission", 100000, 0, 0}, pricing.Series{0.0006, -0.0057, -0.0085, -0.0242}},
			{Venture{"Compromise, zero commission", 145000, 45000, 0}, pricing.Series{0.0196, 0.0041, 0.0022, 0.0199}},
			{Venture{"Minimum increase, zero commission", 175000, 75000, 0}, pricing.Series{0.0066, 0.0041, 0.0038, 0.0055}},
			{Venture{"Aggressive without B and C, zero commission", 100000, 0, 0}, pricing.Series{0.0525, 0.0518, 0.0754, 0.0473}},
			{Venture{"Compromise without B and C, zero commission", 145000, 45000, 0}, pricing.Series{0.056, 0.0518, 0.0707, 0.0432}},
			{Venture{"Maximum increase, zero commission", 175000, 75000, 0}, pricing.Series{0.0611, 0.0463, 0.0801, 0.0477}},
			{Venture{"Conservative, zero commission", 100000, 0, 0}, pricing.Series{0.1142, 0.0879, 0.1205, 0.1041}},
			{Venture{"No reinsurance, zero commission", 0, 0, 0}, pricing.Series{0.1175, 0.0978, 0.1297, 0.1159}},
		},
	}
}

// jiHuang has an invented year of experience, since the paper prints none.
func jiHuang() *Premium {
	return &Premium{
		LifeTable: illustrativeTable, IssueAge: 35, SumInsured: 10_000, Interest: 0.06,
		Loadings: assetshare.Loadings{
			FirstYearShare: 0.3, RenewalShare: 0.08, FirstYearFee: 10, RenewalFee: 4, LegalExpenseCap: 0.35,
		},
		CashValueRules: assetshare.CashValueRules{SurrenderCharge: 8, MinimumBase: 0.8, MinimumStep: 0.01},
		Years:          20, OpeningPolicies: 100_000, TargetYear: 5, GainYear: 5,
		Deaths: pricing.Series{
			99, 98, 106, 113, 122, 131, 142, 155, 170, 186, 205, 224, 246, 270, 296, 325, 353, 383, 414, 447,
		},
		SurrenderRate: pricing.Series{
			0.1, 0.06, 0.05, 0.044, 0.04, 0.036, 0.032, 0.029, 0.027, 0.025, 0.024, 0.023, 0.022, 0.021, 0.02,
		},
		Actual: Actual{
			Interest: new(0.07), ExpenseShare: new(0.07), Fee: new(5.0), DeathRate: new(0.0012), SurrenderRate: new(0.05),
		},
	}
}

func adelsky() *CreditLife {
	return &CreditLife{
		Years: 10, Interest: 0.08, TaxRate: 0.37, LapseExpense: 7, TargetMargin: 0.1, OpeningLoans: 3600, NewLoansPerYear: 100,
		Scenarios:   []Scenario{{"Rolling exclusion", 1, 850}, {"No exclusion", 1.2, 100}},
		InterestMix: []InterestRate{{0.08, 0.5}, {0.07, 0.25}, {0.095, 0.25}},
		Confidence:  pricing.Series{0.85, 0.9, 0.95},
		Groups: []Borrowers{
			{
				Name: "Under 35", Age: 32, Insured: 5_130_000, AverageLoan: 17_000,
				ExpensePerPolicy: pricing.Series{13, 11}, ExpenseShare: 0.35,
				PremiumPerThousand: pricing.Series{4.8, 4.8, 4.8, 8.4},
				DeathsPerThousand: pricing.Series{
					1.21775, 1.36424, 1.48058, 1.61991, 1.73626, 1.90575, 2.06663, 2.25765, 2.44723, 2.67701,
				},
				LapseRate: pricing.Series{0.1, 0.02, 0.02, 0.02, 0.02, 0.075, 0.09, 0.1},
			},
			{
				Name: "35 to 49", Age: 42, Insured: 44_720_000, AverageLoan: 21_000,
				ExpensePerPolicy: pricing.Series{8, 6}, ExpenseShare: 0.35,
				PremiumPerThousand: pricing.Series{8.4, 8.4, 8.4, 8.4, 8.4, 8.4, 8.4, 8.4, 25.8},
				DeathsPerThousand: pricing.Series{
					2.23168, 2.77964, 3.32318, 3.8431, 4.42062, 5.01735, 5.63327, 6.25362, 6.95667, 7.73356,
				},
				LapseRate: pricing.Series{0.08, 0.02, 0.02, 0.02, 0.02, 0.075, 0.09, 0.1},
			},
			{
				Name: "50 to 59", Age: 55, Insured: 19_623_000, AverageLoan: 21_000,
				ExpensePerPolicy: pricing.Series{10, 8}, ExpenseShare: 0.35,
				PremiumPerThousand: pricing.Series{25.8, 25.8, 25.8, 25.8, 25.8, 48},
				DeathsPerThousand: pricing.Series{
					7.49931, 8.46888, 10.46245, 12.33564, 14.30612, 16.48932, 18.74012, 25.42653, 28.28578, 31.39236,
				},
				LapseRate: pricing.Series{0.08, 0.02, 0.02, 0.02, 0.02, 0.075, 0.09, 0.15, 0.1},
			},
			{
				Name: "60 and over", Age: 62, Insured: 4_092_000, AverageLoan: 19_000,
				ExpensePerPolicy: pricing.Series{31, 28}, ExpenseShare: 0.35,
				PremiumPerThousand: pricing.Series{48},
				DeathsPerThousand: pricing.Series{
					11.34952, 13.42882, 16.08853, 20.17126, 24.56894, 29.31784, 34.50864, 39.65493, 53.01153, 58.37184,
				},
				LapseRate: pricing.Series{0.05, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.05},
			},
			{
				Name: "All ages, one rate", AverageLoan: 20_000, ExpensePerPolicy: pricing.Series{10, 8}, ExpenseShare: 0.3,
				PremiumPerThousand: pricing.Series{13.2},
				DeathsPerThousand: pricing.Series{
					4.06906, 4.78734, 5.80504, 6.85671, 7.98546, 9.20547, 10.47912, 11.80756, 13.13441, 14.5609,
				},
				LapseRate: pricing.Series{0.08, 0.02, 0.02, 0.02, 0.02, 0.075, 0.09, 0.1},
			},
		},
	}
}

// lotter is illustrative, since the article prints no figures.
func lotter() *Charges {
	return &Charges{
		LifeTable:   illustrativeTable,
		IssueAge:    35,
		Rating:      500,
		Gap:         0.05,
		Interest:    0.06,
		PremiumAges: pricing.Series{35, 50, 65, 80},
	}
}
