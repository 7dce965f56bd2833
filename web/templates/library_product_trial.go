package templates

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/form"
)

// ProductTrial is a product applied to a sample life. Ledger is nil when it cannot be.
type ProductTrial struct {
	Form   *form.Form
	Notes  []string
	Basis  *pricing.Basis
	Values pricing.Values
	Face   money.Dollars
	Ledger *pricing.Ledger
	// Measures is the ledger's profit, margin and return.
	Measures *placement.Placement
}

// trialColumn is one of a table by policy year. Its figure is for a row, counted from 0.
type trialColumn struct {
	title    string
	decimals int
	figure   func(row int) float64
}

func (t ProductTrial) years() []int {
	years := make([]int, len(t.Values))
	for i := range years {
		years[i] = i + 1
	}
	return years
}

func (t ProductTrial) columns() []trialColumn {
	deaths := func(title string, mortality pricing.Mortality) trialColumn {
		return trialColumn{title, 2, func(i int) float64 { return 1000 * mortality.Standard.At(i+1) }}
	}
	columns := []trialColumn{deaths("Standard deaths", t.Basis.Mortality)}
	if second := t.Basis.SecondLife; second != nil {
		columns = append(columns, deaths("The second life's", second.Mortality))
	}
	v := t.Values
	columns = append(columns, trialColumn{"Premium", 2, func(i int) float64 { return v[i].Paid() - v[i].Fee }})
	cashValue := trialColumn{"Cash value", 2, func(i int) float64 { return v[i].CashValue }}
	if t.Basis.UniversalLife != nil {
		account := trialColumn{"Account", 2, func(i int) float64 { return v[i].Account }}
		columns = append(columns, account, cashValue, trialColumn{"Death benefit", 2, func(i int) float64 { return v[i].DeathBenefit }})
	} else {
		columns = append(columns, cashValue, trialColumn{"Dividend", 2, func(i int) float64 { return v[i].Dividend }})
	}
	return append(columns,
		trialColumn{"Reserve", 2, func(i int) float64 { return v[i].Reserve }},
		trialColumn{"Tax reserve", 2, func(i int) float64 { return v[i].TaxReserve }})
}

func (t ProductTrial) howFunded() string {
	u := t.Basis.UniversalLife
	paid := "each year"
	if u.PremiumYears != 0 {
		paid = "for " + prose.Count(u.PremiumYears, "year")
	}
	text := fmt.Sprintf("The least premium that keeps the policy in force for %s is %s per 1,000, paid %s.",
		prose.Count(u.FundedYears, "year"), money.Grouped(t.Values[0].Paid(), 3), paid)
	if u.TargetPremium != nil {
		text += fmt.Sprintf(" The target premium, which earns full commission, is %s.", money.Grouped(*u.TargetPremium, 3))
	}
	return text
}
