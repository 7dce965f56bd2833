package inforce

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Step is one thing that a person or a program records on a policy: an event, or else a reported account.
type Step struct {
	Event Event
	// Product is the one that a conversion leads to, if the library has it.
	Product library.Key
	// Corrected has what a correction changes, as Particulars.With takes it.
	Corrected *Particulars
	Account   *Account
}

// ConversionProducts lists those of the library on a date that the policy could be converted to.
func (r *Record) ConversionProducts(on civil.Date) []*library.Version {
	lib := r.Catalogue.On(on)
	isUnfit := func(v *library.Version) bool { return !r.mayConvertTo(lib.Product(v.Key)) }
	return slices.DeleteFunc(slices.Clone(lib.Of(library.KindProduct)), isUnfit)
}

func (r *Record) mayConvertTo(product *library.Product) bool {
	return product.Plan != library.LevelTerm && (product.Plan == library.LastSurvivor) == (len(r.Lives) > 1)
}

// ConvertTo pins the product that the policy is converted to on a date, with the lives' ages then.
func (r *Record) ConvertTo(key library.Key, on civil.Date) (*Converted, error) {
	lib := r.Catalogue.On(on)
	product := lib.Product(key)
	switch {
	case product == nil:
		return nil, field.Refuse("product", "was not in the library on %s", on)
	case !r.mayConvertTo(product):
		return nil, field.Refuse("product", "must last for life, and be for as many lives as the policy has")
	}
	course, err := r.Course(on)
	if err != nil {
		return nil, err
	}
	risk := r.Terms.Risk
	risk.Product = key
	risk.Face = course.Face
	risk.Funding = library.Funding{}
	risk.Age = r.ageOn(0, on)
	if risk.Second != nil {
		risk.Second = &library.Insured{Sex: risk.Second.Sex, Class: risk.Second.Class, Age: r.ageOn(1, on)}
	}
	if _, err := lib.ValuesTo(1, risk, r.Terms.IssueRating); err != nil {
		return nil, field.Refuse("product", "cannot be worked out for this policy: %v", err)
	}
	return &Converted{Risk: risk, Versions: lib.Pins(key)}, nil
}

// ageOn counts on from the issue age for a life that has been erased.
func (r *Record) ageOn(life int, on civil.Date) library.Age {
	if birth := r.Lives[life].Birth; birth != 0 {
		return library.AgeOn(birth, on)
	}
	atIssue := r.Terms.Risk.Lives()[life].Age
	years := r.Terms.YearOn(on) - 1
	return library.Age{Nearest: atIssue.Nearest + years, Last: atIssue.Last + years}
}

// WhyNoAccount says why none can be reported for the policy, or is empty.
func (o *Overview) WhyNoAccount() string {
	if o.Now != nil && !o.HasAccount() {
		return "The policy is not universal life, so it has no account."
	}
	return o.WhyNoEvents()
}

// CheckAccount refuses one that could not be the policy's, or that Report would pass over.
func (o *Overview) CheckAccount(account Account, today civil.Date) error {
	if why := o.WhyNoAccount(); why != "" {
		return field.Refuse("", "%s", why)
	}
	var ps field.Problems
	ps.Within("account", float64(account.Cents)/100, 0, float64(money.Max))
	switch kept := o.accountOfYear(account.On); {
	case account.On == 0:
		ps.Add("on", "is required")
	case account.On > today:
		ps.Add("on", "reads as %s, which is in the future", account.On)
	case account.On < o.Terms.PolicyDate:
		ps.Add("on", "reads as %s, which is before the policy date, %s", account.On, o.Terms.PolicyDate)
	case o.Now.Conversion != nil && account.On < o.Now.Conversion.On:
		ps.Add("on", "reads as %s, which is before the %s", account.On, o.Now.Conversion.Words())
	case !o.Now.InForce() && account.On > o.Now.Ending.On:
		ps.Add("on", "reads as %s, which is after the %s", account.On, o.Now.Ending.Words())
	case kept != nil && kept.On > account.On:
		ps.Add("on", "is before %s, whose account is on record: only the latest of a policy year counts", kept.On)
	}
	return ps.Err()
}

// accountOfYear is the one kept for the policy year that holds a date, or nil.
func (r *Record) accountOfYear(date civil.Date) *Account {
	if i := slices.IndexFunc(r.Accounts, func(a Account) bool { return r.Terms.YearOn(a.On) == r.Terms.YearOn(date) }); i >= 0 {
		return &r.Accounts[i]
	}
	return nil
}

// CheckApprovals refuses that of a reinsurer which has no cession on the policy.
func (r *Record) CheckApprovals(e *Event) error {
	for _, key := range e.Approvals {
		if !slices.ContainsFunc(r.Terms.Cessions, func(c CessionTerms) bool { return c.Reinsurer == key }) {
			return field.Refuse("approvals", "has %.60s, which has no cession on the policy", r.NameOf(key))
		}
	}
	return nil
}
