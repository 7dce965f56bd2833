package inforce

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
)

// Overview is a policy as it stands today.
type Overview struct {
	*Record
	// Now is nil for a policy that has no terms, or whose terms are withdrawn.
	Now *Course
	// Next is nil if the desk has nothing more to bill, or is waiting for its first month.
	Next *NextDue
	// UnrecordedDeaths need other policies to tell, so whoever loads the record adds them.
	UnrecordedDeaths UnrecordedDeaths
}

// NextDue is the next anniversary that the desk bills, if nothing happens before it.
type NextDue struct {
	On    civil.Date
	Lines []Line
	// Expires says that the policy's term runs out on or before that day, so nothing is due.
	Expires bool
}

// Overview works out where the policy stands, and what is due next.
func (r *Record) Overview(today civil.Date) (*Overview, error) {
	o := &Overview{Record: r}
	if r.WhyNoEvents() != "" {
		return o, nil
	}
	var err error
	o.Now, err = r.Course(today)
	if err != nil || !o.Now.InForce() || r.Terms.Takeover.Waiting {
		return o, err
	}
	year := o.Now.Year
	for r.Terms.Anniversary(year) < r.Terms.Takeover.BillFrom {
		year++
	}
	o.Next = &NextDue{On: r.Terms.Anniversary(year)}
	then, err := r.Course(o.Next.On)
	if err != nil {
		return nil, err
	}
	if !then.InForce() {
		o.Next = &NextDue{On: then.Ending.On, Expires: true}
		return o, nil
	}
	due := slices.DeleteFunc(then.Lines, func(l Line) bool { return l.Kind != Renewal || l.On != o.Next.On })
	o.Next.Lines = r.identify(due, "")
	return o, nil
}

// WhyNoEvents says why nothing can be recorded on the policy, or is empty.
func (r *Record) WhyNoEvents() string {
	switch {
	case r.Terms == nil && r.Case != "" && r.Policy.EndCause != NotTaken:
		return "An earlier release issued this policy, and the desk has yet to take up its terms. Look again later."
	case r.Terms == nil && r.Case == "":
		return "The policy has no cessions on record, so it takes no events. Import its cessions first."
	case r.Terms == nil || r.Terms.Withdrawn:
		return "The policy was not taken, or its terms are being corrected, so it takes no events."
	}
	return ""
}

// CessionName is the reinsurer's, and says which cession is meant where it has two.
func (r *Record) CessionName(key CessionKey) string {
	other := CessionKey{Reinsurer: key.Reinsurer, Automatic: !key.Automatic}
	switch {
	case r.StoredCession(other) == nil:
		return r.NameOf(key.Reinsurer)
	case key.Automatic:
		return r.NameOf(key.Reinsurer) + " (automatic)"
	}
	return r.NameOf(key.Reinsurer) + " (facultative)"
}

// Product is the one that the policy has now. It is nil after a conversion to one that is not in the library.
func (o *Overview) Product() *library.Product {
	switch {
	case o.Terms == nil:
		return nil
	case o.Now == nil || o.Now.Conversion == nil:
		return o.Library().Product(o.Terms.Risk.Product)
	case o.Now.Conversion.Converted == nil:
		return nil
	}
	converted := o.Now.Conversion.Converted
	return o.Catalogue.Pinned(converted.Versions).Product(converted.Risk.Product)
}

// HasAccount says whether a reported account sets the policy's amount at risk.
func (o *Overview) HasAccount() bool {
	product := o.Product()
	return product != nil && product.Plan.HasAccount()
}

// Status is where the policy stands, as the API gives it.
type Status string

// The statuses. A lapse, a surrender and an expiry each leave a policy ended.
const (
	StatusInForce   Status = "in_force"
	StatusNotTaken  Status = "not_taken"
	StatusWithdrawn Status = "being_corrected"
	StatusEnded     Status = "ended"
	StatusClaimed   Status = "claimed"
)

// Status tells apart what the policy's own row can.
func (p *Policy) Status() Status {
	switch {
	case p.EndCause == NotTaken:
		return StatusNotTaken
	case p.EndCause == Claimed:
		return StatusClaimed
	case p.InForce():
		return StatusInForce
	}
	return StatusEnded
}

// Status is the policy's today.
func (o *Overview) Status() Status {
	switch {
	case o.Now == nil && o.Terms != nil && o.Policy.EndCause != NotTaken:
		return StatusWithdrawn
	case o.Now == nil:
		return o.Policy.Status()
	case o.Now.InForce():
		return StatusInForce
	case o.Now.Ending.Kind == Death:
		return StatusClaimed
	}
	return StatusEnded
}

// LikelyEvents lists the kinds that are worth offering. After an ending, a reduction or a death may still be dated before it.
func (o *Overview) LikelyEvents() []Kind {
	var kinds []Kind
	switch {
	case o.Now == nil:
		return nil
	case o.Now.InForce():
		kinds = []Kind{Lapse, Surrender, Expiry, Reduction, Conversion, Death, Correction}
	case o.Now.Ending.Kind == Lapse:
		kinds = []Kind{Reinstatement, Reduction, Death, Correction}
	case o.Now.Ending.Kind == Death:
		kinds = []Kind{Reduction, Correction}
	default:
		kinds = []Kind{Reduction, Death, Correction}
	}
	isBarred := func(k Kind) bool { return k == Conversion && o.Now.Conversion != nil || k == Correction && o.Erased() }
	return slices.DeleteFunc(kinds, isBarred)
}

// ReinsurerLines is some lines of one reinsurer.
type ReinsurerLines struct {
	Name  string
	Lines []Line
	// Total leaves out the figures that Unpriced lines lack. One that has been reversed is not counted.
	Total    Amounts
	Unpriced int
}

// ByReinsurer parts lines, which keep their order, and adds them up.
func (r *Record) ByReinsurer(lines []Line) []ReinsurerLines {
	var groups []ReinsurerLines
	var keys []library.Key
	for i, line := range lines {
		if !slices.Contains(keys, line.Reinsurer) {
			keys = append(keys, line.Reinsurer)
			groups = append(groups, ReinsurerLines{Name: r.NameOf(line.Reinsurer)})
		}
		group := &groups[slices.Index(keys, line.Reinsurer)]
		group.Lines = append(group.Lines, line)
		group.Total = group.Total.Plus(line.Amounts)
		reverses := func(later Line) bool {
			return later.Reversal && later.PolicyID == line.PolicyID && later.LineKey == line.LineKey
		}
		if line.Unpriced() && !slices.ContainsFunc(lines[i+1:], reverses) {
			group.Unpriced++
		}
	}
	slices.SortStableFunc(groups, func(a, b ReinsurerLines) int { return cmp.Compare(a.Name, b.Name) })
	return groups
}
