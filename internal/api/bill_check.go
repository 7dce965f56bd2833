package api

import (
	"github.com/facdesk/facdesk/internal/billcheck"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
)

// BillCheck is how another system's bill compares with the accepted terms.
type BillCheck struct {
	ToleranceCents int64          `json:"tolerance_cents"`
	Sign           billcheck.Sign `json:"sign"`
	From           civil.Date     `json:"from,omitzero"`
	To             civil.Date     `json:"to,omitzero"`
	Searched       bool           `json:"searched"`
	Totals         []BillTotal    `json:"totals"`
	Findings       []BillFinding  `json:"findings"`
	Notes          []string       `json:"notes"`
}

// BillTotal is one reinsurer's.
type BillTotal struct {
	Reinsurer        library.Key `json:"reinsurer"`
	Name             string      `json:"name"`
	Lines            int         `json:"lines"`
	Agree            int         `json:"agree"`
	Differ           int         `json:"differ"`
	Unknown          int         `json:"unknown"`
	NotChecked       int         `json:"not_checked"`
	OverpaidCents    int64       `json:"overpaid_cents"`
	UnderpaidCents   int64       `json:"underpaid_cents"`
	NeverBilledCents int64       `json:"never_billed_cents"`
	UnknownCents     int64       `json:"unknown_cents"`
}

// BillFinding is about one cession's policy year, or one line.
type BillFinding struct {
	Verdict       billcheck.Verdict `json:"verdict"`
	Places        []string          `json:"places"`
	PolicyID      int64             `json:"policy_id,omitzero"`
	Policy        string            `json:"policy"`
	Reinsurer     library.Key       `json:"reinsurer"`
	Due           civil.Date        `json:"due,omitzero"`
	Year          int               `json:"year,omitzero"`
	ExpectedCents *int64            `json:"expected_cents"`
	BilledCents   *int64            `json:"billed_cents"`
	Causes        []BillCause       `json:"causes"`
	Evidence      []string          `json:"evidence"`
}

// BillCause is one reason for a finding.
type BillCause struct {
	Code billcheck.Code `json:"code"`
	Text string         `json:"text"`
}

// BillCheckOf has every finding.
func BillCheckOf(r *billcheck.Result) BillCheck {
	check := BillCheck{ToleranceCents: r.ToleranceCents, Sign: r.Sign, From: r.From, To: r.To, Searched: !r.Unsearched, Notes: r.Notes}
	for _, total := range r.Totals {
		check.Totals = append(check.Totals, BillTotal(total))
	}
	for _, f := range r.Findings {
		finding := BillFinding{
			Verdict: f.Verdict, Places: f.Places, PolicyID: f.PolicyID, Policy: f.PolicyNumber, Reinsurer: f.Reinsurer,
			Due: f.Due, Year: f.Year, ExpectedCents: f.ExpectedCents, BilledCents: f.BilledCents, Evidence: f.Evidence,
		}
		for _, cause := range f.Causes {
			finding.Causes = append(finding.Causes, BillCause(cause))
		}
		check.Findings = append(check.Findings, finding)
	}
	return check
}
