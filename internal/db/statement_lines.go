package db

import (
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
)

// fieldsOfLine leaves out the two that booking gives it.
func fieldsOfLine(l *inforce.Line) row {
	return row{
		{"policy_id", &l.PolicyID}, {"reinsurer", &l.Reinsurer}, {"automatic", &l.Automatic}, {"kind", &l.Kind}, {"event", &l.Event},
		{"year", &l.Year}, {"applies_on", &l.On}, {"reversal", &l.Reversal}, {"cause", &l.Cause},
		{"standard_cents", &l.StandardCents}, {"table_extra_cents", &l.TableExtraCents}, {"flat_extra_cents", &l.FlatExtraCents},
		{"allowance_cents", &l.AllowanceCents}, {"premium_tax_cents", &l.PremiumTaxCents}, {"fee_cents", &l.FeeCents},
		{"benefit_cents", &l.BenefitCents}, {"interest_cents", &l.InterestCents}, {"expenses_cents", &l.ExpensesCents},
		{"count", &l.Movement.Count}, {"at_risk", &l.Movement.AtRisk}, {"ceded", &l.Movement.Ceded},
		{"problem", &l.Problem}, {"basis", &l.Basis}, {"identity", &l.Identity},
	}
}

var statementLineFields = selecting(func(l *inforce.Line) row {
	return slices.Concat(row{{"id", &l.ID}, {"month", &l.Month}}, fieldsOfLine(l))
})

var bookLine = func() string {
	fields := fieldsOfLine(&inforce.Line{})
	return `INSERT INTO statement_lines (month, ` + fields.names("") + `) VALUES (` + bookingMonth + `, ` + placeholders(1, len(fields)) + `)`
}()
