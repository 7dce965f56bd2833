package inforce

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Record is all that is stored of one policy.
type Record struct {
	Policy Policy
	// Case is the reference of the one that it was issued on, or is empty.
	Case  string
	Lives []Life
	// Terms is nil for a policy that only takes up retention, and for one that an upgrade has yet to reach.
	Terms  *Terms
	Events Events
	// Accounts are in the order of their dates, and Lines in the order booked.
	Accounts []Account
	Lines    []Line
	// Catalogue is the library's approved versions.
	Catalogue  library.Catalogue
	Reinsurers []library.Reinsurer
}

// NameOf is what a reinsurer is called.
func (r *Record) NameOf(key library.Key) string {
	if reinsurer := library.FindReinsurer(r.Reinsurers, key); reinsurer != nil {
		return reinsurer.Name
	}
	return string(key)
}

// Life is one of a policy's insured. An erased one has no date of birth.
type Life struct {
	ID    int64
	Name  string
	Birth civil.Date
	Sex   library.Sex
}

// Erased says whether either life has been.
func (r *Record) Erased() bool {
	return slices.ContainsFunc(r.Lives, func(l Life) bool { return l.Birth == 0 })
}

// Course works out where the policy stands at the end of a day, past or to come. Its error is a *Conflict.
func (r *Record) Course(through civil.Date) (*Course, error) {
	return courseOf(r.Terms, r.Events.Standing(), r.Accounts, r.Catalogue, through)
}

// Library has the versions that the policy was issued on.
func (r *Record) Library() *library.Library { return r.Catalogue.Pinned(r.Terms.Versions) }

// RetentionLimitOn is the limit at the policy's issue ages and rating, in the schedule of some day. It says whether there is one.
func (r *Record) RetentionLimitOn(day civil.Date) (money.Dollars, bool) {
	return r.Catalogue.On(day).RetentionLimitOf(r.Library().IssueAges(r.Terms.Risk), r.Terms.IssueRating)
}

// Clauses are those of a cession's treaty on a date.
func (r *Record) Clauses(cession *CessionTerms, on civil.Date) library.InForceClauses {
	return newRates(r.Terms, nil, r.Catalogue, on).clausesOn(cession.Treaty, on)
}

// StoredCession is the one that has a cession's reference and dates, or nil.
func (r *Record) StoredCession(key CessionKey) *Cession {
	for i, cession := range slices.Backward(r.Policy.Cessions) {
		if cession.Reinsurer == key.Reinsurer && cession.Automatic == key.Automatic {
			return &r.Policy.Cessions[i]
		}
	}
	return nil
}

// Identity is how a cession's reinsurer should know the policy today. After an erasure it has no numbers.
func (r *Record) Identity(key CessionKey) Identity {
	identity := Identity{Name: r.Lives[0].Name, Birth: r.Lives[0].Birth}
	if len(r.Lives) > 1 {
		identity.SecondName = r.Lives[1].Name
		identity.SecondBirth = r.Lives[1].Birth
	}
	if r.Erased() {
		return identity
	}
	identity.PolicyNumber = r.Policy.Number
	if cession := r.StoredCession(key); cession != nil {
		identity.Reference = cession.Reference
	}
	return identity
}

// ChangeTerms puts corrected terms in place of the policy's, so that every year is billed again. Of the years that were billed
// elsewhere, that leaves the difference.
func (r *Record) ChangeTerms(corrected Terms) {
	if old := r.Terms; old != nil {
		corrected.Takeover = old.Takeover
		if old.Takeover.BillFrom != 0 && old.Takeover.BilledOn == nil {
			billedOn := *old
			billedOn.Takeover = Takeover{}
			corrected.Takeover.BilledOn = &billedOn
		}
	}
	r.Terms = &corrected
}

// BillFrom has the desk bill a policy from a date. What was due before it is taken as billed elsewhere.
func (r *Record) BillFrom(date civil.Date) {
	r.Terms.Takeover = Takeover{BillFrom: date, Events: len(r.Events)}
}

// Report keeps an account, unless its policy year has a later one. It says whether that changed anything.
func (r *Record) Report(account Account) bool {
	year := r.Terms.YearOn(account.On)
	i := slices.IndexFunc(r.Accounts, func(a Account) bool { return r.Terms.YearOn(a.On) >= year })
	switch {
	case i < 0:
		r.Accounts = append(r.Accounts, account)
	case r.Terms.YearOn(r.Accounts[i].On) > year:
		r.Accounts = slices.Insert(r.Accounts, i, account)
	case r.Accounts[i].On > account.On || r.Accounts[i] == account:
		return false
	default:
		r.Accounts[i] = account
	}
	return true
}

// Follow gives the policy and its cessions the amounts and the ends of a course.
func (r *Record) Follow(course *Course) {
	if r.Terms.Withdrawn {
		return
	}
	p := &r.Policy
	p.Face = course.Face
	p.Retained = course.Retained
	p.EndedOn = 0
	p.EndCause = ""
	if ending := course.Ending; ending != nil {
		p.EndedOn = ending.On
		p.EndCause = Lapsed
		if ending.Kind == Death {
			p.EndCause = Claimed
		}
	}
	for _, cession := range course.Cessions {
		if stored := r.StoredCession(cession.CessionKey); stored != nil {
			stored.Ceded = cession.Ceded
			stored.Until = cession.Until
		}
	}
}
