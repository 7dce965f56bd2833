package api

import (
	"cmp"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// StatementLine is one entry on a reinsurer's statement. What is owed to the reinsurer is positive.
type StatementLine struct {
	Kind     inforce.Kind `json:"kind"`
	On       civil.Date   `json:"on"`
	Month    string       `json:"month"`
	Reversal bool         `json:"reversal"`
	Cause    inforce.Kind `json:"cause,omitzero"`
	BilledCession
	inforce.Amounts
	// NetCents is null where nothing of the line could be priced.
	NetCents     *int64           `json:"net_cents"`
	Problem      string           `json:"problem,omitzero"`
	UnearnedDays int              `json:"unearned_days,omitzero"`
	YearDays     int              `json:"year_days,omitzero"`
	Movement     inforce.Movement `json:"movement"`
}

// BilledCession is a cession as its reinsurer knows it.
type BilledCession struct {
	PolicyID     int64                `json:"policy_id"`
	PolicyNumber string               `json:"policy_number"`
	FormerNumber string               `json:"former_policy_number,omitzero"`
	Reference    string               `json:"reference"`
	Case         string               `json:"case,omitzero"`
	Lives        []CededLife          `json:"lives"`
	ProductName  string               `json:"product_name"`
	PolicyDate   civil.Date           `json:"policy_date"`
	Year         int                  `json:"year"`
	Reinsurer    library.Key          `json:"reinsurer"`
	Automatic    bool                 `json:"automatic"`
	Form         library.TreatyForm   `json:"form"`
	Rating       pricing.Rating       `json:"rating"`
	Face         money.Dollars        `json:"face"`
	Ceded        money.Dollars        `json:"ceded"`
	AtRisk       money.Dollars        `json:"at_risk"`
	AtRiskFrom   inforce.AtRiskSource `json:"at_risk_from,omitzero"`
	AccountOn    civil.Date           `json:"account_on,omitzero"`
}

// CededLife has no date of birth once it is erased.
type CededLife struct {
	Name     string      `json:"name"`
	Birth    *civil.Date `json:"birth"`
	Sex      library.Sex `json:"sex"`
	IssueAge int         `json:"issue_age"`
}

func billedCessionOf(policyID int64, key inforce.CessionKey, year int, b inforce.Basis, who inforce.Identity) BilledCession {
	lives := []CededLife{{Name: who.Name, Birth: orNull(who.Birth)}, {Name: who.SecondName, Birth: orNull(who.SecondBirth)}}
	lives = lives[:min(len(b.Sexes), len(b.IssueAges))]
	for i := range lives {
		lives[i].Sex = b.Sexes[i]
		lives[i].IssueAge = b.IssueAges[i]
	}
	return BilledCession{
		PolicyID: policyID, PolicyNumber: who.PolicyNumber, FormerNumber: who.FormerNumber, Reference: who.Reference, Case: b.Case,
		Lives: lives, ProductName: b.Product, PolicyDate: b.PolicyDate, Year: year,
		Reinsurer: key.Reinsurer, Automatic: key.Automatic, Form: cmp.Or(b.Form, library.YearlyRenewableTerm), Rating: b.Rating,
		Face: b.Face, Ceded: b.Ceded, AtRisk: b.AtRisk, AtRiskFrom: b.AtRiskFrom, AccountOn: b.AccountOn,
	}
}

// StatementLineOf gives a line that has been booked.
func StatementLineOf(l inforce.Line) StatementLine {
	line := StatementLine{
		Kind: l.Kind, On: l.On, Month: l.Month.ISO(), Reversal: l.Reversal, Cause: l.Cause,
		BilledCession: billedCessionOf(l.PolicyID, l.CessionKey, l.Year, l.Basis, l.Identity),
		Amounts:       l.Amounts, Problem: l.Problem, UnearnedDays: l.Basis.Days, YearDays: l.Basis.YearDays, Movement: l.Movement,
	}
	if !l.Unpriced() || l.NetCents() != 0 {
		line.NetCents = new(l.NetCents())
	}
	return line
}
