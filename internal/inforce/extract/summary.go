package extract

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Summary is enough of a policy to tell that a row implies no event.
type Summary struct {
	ID                int64
	Number            string
	Face              money.Dollars
	IssuedOn, EndedOn civil.Date
	NotTaken, Erased  bool
	// PolicyDate and Product are empty for a policy with no terms. After a conversion the product is the new policy's, if that is known.
	PolicyDate  civil.Date
	Product     library.Key
	LastAccount inforce.Account

	// EndedBy is the kind of the last event that ended the policy.
	EndedBy inforce.Kind
	// FormerNumber is the one that the policy had until it was converted.
	FormerNumber string
	ConvertedOn  civil.Date
}

// TakeEvents fills in what follows from all of a policy's.
func (s *Summary) TakeEvents(events inforce.Events) {
	for _, e := range events.Standing() {
		if e.On == s.EndedOn && e.Kind.In(inforce.Lapse, inforce.Surrender, inforce.Expiry, inforce.Death) {
			s.EndedBy = e.Kind
		}
		if e.Kind != inforce.Conversion {
			continue
		}
		s.FormerNumber = e.FormerNumber
		s.ConvertedOn = e.On
		if e.Converted != nil {
			s.Product = e.Converted.Risk.Product
		}
	}
}

func (s *Summary) hasTerms() bool { return s.PolicyDate != 0 }

// agreesWith says whether a row plainly implies no event. Where it is false, the whole record must tell.
func (s *Summary) agreesWith(row *Row, status Status) bool {
	switch {
	case s.NotTaken:
		return status != InForce && status != Died && status != Converted
	case status == InForce:
		return s.EndedOn == 0 && row.Face == s.Face
	}
	sameKind := status.ending() == s.EndedBy || !s.hasTerms()
	return status.ending() != "" && s.EndedOn != 0 && row.On == s.EndedOn && sameKind
}

// isExpectedOn says whether an extract of some day should list the policy.
func (s *Summary) isExpectedOn(asOf civil.Date) bool {
	return s.EndedOn == 0 && !s.NotTaken && max(s.IssuedOn, s.PolicyDate) <= asOf
}

// rebillsOn says whether an account could change a year that has begun, or is older than the latest that the desk has.
func (s *Summary) rebillsOn(account inforce.Account, today civil.Date) bool {
	terms := inforce.Terms{PolicyDate: s.PolicyDate}
	return s.LastAccount.On > account.On || terms.YearOn(today) > terms.YearOn(account.On)
}
