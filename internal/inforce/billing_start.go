package inforce

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
)

// BillingStart is the first month that the desk bills for the policies that an earlier release issued.
type BillingStart struct {
	// Month is none until a manager has chosen it.
	Month    civil.Month
	ChosenBy string
	ChosenAt time.Time
	// Waiting counts the policies that have yet to be billed from it.
	Waiting int
	// Earliest and Latest bound the choice.
	Earliest, Latest civil.Month
}

// startMonthsEitherWay keeps a slip in the year from billing, or missing, years of renewals.
const startMonthsEitherWay = 12

// Bound sets the months that may be chosen.
func (s *BillingStart) Bound(now, lastClosed civil.Month) {
	s.Earliest = max(lastClosed+1, now-startMonthsEitherWay)
	s.Latest = now + startMonthsEitherWay
}

// NeedsChoosing says that policies wait, and that nobody has chosen their first month.
func (s *BillingStart) NeedsChoosing() bool { return s.Month == 0 && s.Waiting > 0 }

// Check refuses a month that cannot be chosen.
func (s *BillingStart) Check(month civil.Month) error {
	switch {
	case s.Month != 0:
		return field.Refuse("", "%s has already chosen %s as the first month, and that cannot be changed.", s.ChosenBy, s.Month)
	case s.Waiting == 0:
		return field.Refuse("", "No policy waits for a first month. The desk bills each of its own from its policy date.")
	case month == 0:
		return field.Refuse("month", "is required")
	case month < s.Earliest || month > s.Latest:
		return field.Refuse("month", "must be from %s to %s: within a year of today, and after the last month closed", s.Earliest, s.Latest)
	}
	return nil
}

// StartBilling ends a policy's wait for its first month. Events that were entered within or after that month are billed here,
// whenever the month was chosen.
func (r *Record) StartBilling(month civil.Month) {
	r.Terms.Takeover = Takeover{BillFrom: month.First(), Events: r.Terms.Takeover.Events}
}

// Withdraw takes back all that was billed, for a policy that was not taken or whose terms are to be corrected. Its events rest on
// its terms, so none may stand.
func (r *Record) Withdraw(notTaken bool, today civil.Date) error {
	for _, e := range r.Events.Standing() {
		switch {
		case e.Kind == Correction:
		case notTaken:
			return field.Refuse("", "The policy has the %s on record, so it was taken. "+
				"If that is a mistake, have it reversed on the policy's page first.", e.Words())
		default:
			return field.Refuse("", "The %s rests on the policy's terms. "+
				"Have it reversed on the policy's page first, and entered again once the terms are corrected.", e.Words())
		}
	}
	r.Terms.Withdrawn = true
	if takeover := r.Terms.Takeover; notTaken && (takeover.Waiting || today < takeover.BillFrom) {
		r.Terms.Takeover = Takeover{} // it went before the desk's billing began, so there is nothing to take over
	}
	return nil
}
