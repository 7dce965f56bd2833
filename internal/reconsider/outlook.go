package reconsider

import (
	"errors"
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Outlook is a policy in force projected on its present face, ratings and cessions, per 1,000. Only its years from today on mean anything.
type Outlook struct {
	Model *pricing.Model
	// Reinsured has the cessions, and Kept is the same policy with none.
	Reinsured, Kept *pricing.Ledger
}

// Outlook projects the policy as a reconsideration would, with nothing changed.
func (f *File) Outlook() (Outlook, error) {
	p := projection{File: f, lib: f.Record.Library()}
	periods := f.periods()
	if last := periods[len(periods)-1]; f.isAmended(p, last) {
		periods = append(periods, last.rerated(f.Course.Year+1, nil))
	}
	for _, next := range periods {
		longer, err := p.then(next)
		if errors.Is(err, errPastHorizon) && p.model != nil {
			break
		}
		if err != nil {
			return Outlook{}, err
		}
		p = longer
	}
	return Outlook{Model: p.model, Reinsured: p.latest, Kept: p.model.Ledger(p.issued, f.ReducedCommission, 1)}, nil
}

// isAmended says whether a later version of some treaty applies to the policy's next renewal.
func (f *File) isAmended(p projection, last period) bool {
	renewal := f.Record.Terms.Anniversary(f.Course.Year)
	return slices.ContainsFunc(last.cessions, func(c inforce.CessionTerms) bool {
		return f.Record.Catalogue.Amended(p.lib, c.Treaty, renewal) != p.lib
	})
}
