package inforce

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
)

// Numbered is a number by which a policy is, or was, known.
type Numbered struct {
	PolicyID int64
	Number   string
}

// Import gives a policy from outside the desk its terms, or corrects those that it was imported with. Unlike ChangeTerms it rebills
// nothing from before the desk took over: the file was wrong, and not the bills. References has one for each cession.
func (r *Record) Import(terms Terms, references []string) {
	keepsCessions := false
	if old := r.Terms; old != nil {
		terms.Takeover.BilledOn = old.Takeover.BilledOn
		terms.Takeover.Events = old.Takeover.Events
		terms.CorrectedConversion = old.CorrectedConversion
		sameKey := func(a, b CessionTerms) bool { return a.CessionKey == b.CessionKey }
		keepsCessions = old.PolicyDate == terms.PolicyDate && slices.EqualFunc(old.Cessions, terms.Cessions, sameKey)
	}
	r.Terms = &terms
	r.Policy.IssuedOn = terms.PolicyDate
	r.Policy.Face = terms.Risk.Face
	r.Policy.Retained = terms.Retained
	r.Policy.Cessions = slices.Clone(r.Policy.Cessions)
	if !keepsCessions {
		var cessions []Cession
		for _, c := range terms.Cessions {
			cessions = append(cessions, Cession{Reinsurer: c.Reinsurer, Automatic: c.Automatic, Ceded: c.Ceded, From: terms.PolicyDate})
		}
		r.Policy.Cede(cessions)
	}
	for i, c := range terms.Cessions {
		r.StoredCession(c.CessionKey).Reference = references[i]
	}
}

// RenewalPreview is what the desk will bill a policy next.
type RenewalPreview struct {
	// Next has each cession's line at the first anniversary to come that the desk bills. It is empty if the policy ends before then.
	Next []Line
	// Unpriced has each cession's first line that cannot be priced, from the year in which the desk takes over.
	Unpriced []Line
}

// previewedToAge is how far ahead missing rates are looked for.
const previewedToAge = 100

// PreviewRenewals looks ahead as if nothing more were to happen. Its error is a *Conflict.
func (r *Record) PreviewRenewals(today civil.Date) (RenewalPreview, error) {
	var preview RenewalPreview
	billFrom := r.Terms.Takeover.BillFrom
	from := max(billFrom, today.AddDays(1))
	oldest := slices.Max(r.Library().IssueAges(r.Terms.Risk))
	course, err := r.Course(r.Terms.Anniversary(max(r.Terms.YearOn(from), previewedToAge-oldest-1)))
	if err != nil {
		return preview, err
	}
	var nextOn civil.Date
	for _, line := range course.Lines {
		if !line.Kind.In(NewBusiness, Renewal) {
			continue
		}
		if line.On >= from {
			nextOn = cmp.Or(nextOn, line.On)
		}
		if line.On == nextOn {
			preview.Next = append(preview.Next, line)
		}
		if line.Unpriced() && line.Year >= r.Terms.YearOn(billFrom) && lastOf(preview.Unpriced, line.CessionKey) == nil {
			preview.Unpriced = append(preview.Unpriced, line)
		}
	}
	return preview, nil
}
