package db

import (
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
)

// fieldsOfLine leaves out the two that booking gives it.
func fieldsOfLine(l *inforce.Line) row {
	return slices.Concat(row{
		{"policy_id", &l.PolicyID}, {"reinsurer", &l.Reinsurer}, {"automatic", &l.Automatic}, {"kind", &l.Kind}, {"event", &l.Event},
		{"year", &l.Year}, {"applies_on", &l.On}, {"reversal", &l.Reversal}, {"cause", &l.Cause},
		{"count", &l.Movement.Count}, {"at_risk", &l.Movement.AtRisk}, {"ceded", &l.Movement.Ceded},
		{"problem", &l.Problem}, {"basis", &l.Basis}, {"identity", &l.Identity},
	}, fieldsOfLineAmounts(&l.Amounts))
}

func fieldsOfLineAmounts(a *inforce.Amounts) row {
	return row{
		{"standard_cents", &a.StandardCents}, {"table_extra_cents", &a.TableExtraCents}, {"flat_extra_cents", &a.FlatExtraCents},
		{"allowance_cents", &a.AllowanceCents}, {"premium_tax_cents", &a.PremiumTaxCents}, {"fee_cents", &a.FeeCents},
		{"benefit_cents", &a.BenefitCents}, {"interest_cents", &a.InterestCents}, {"expenses_cents", &a.ExpensesCents},
	}
}

var statementLineFields = selecting(func(l *inforce.Line) row {
	return slices.Concat(row{{"id", &l.ID}, {"month", &l.Month}}, fieldsOfLine(l))
})

var bookLine = func() string {
	fields := fieldsOfLine(&inforce.Line{})
	values := bookingMonth + `, ` + placeholders(1, len(fields))
	return `INSERT INTO statement_lines (month, ` + fields.names("") + `) VALUES (` + values + `)`
}()
