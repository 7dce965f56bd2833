package desk

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// KeyedTerms is a placement as a program chooses it, with reinsurers by key. A nil field was not given.
type KeyedTerms struct {
	IssueRating       *pricing.Rating
	ReducedCommission bool
	Reinsurers        []library.Key
	Retained          *money.Dollars
	// Ceded has each reinsurer's amount by hand, in their order. With it, Retained defaults to the rest of the face.
	Ceded []money.Dollars
}

// PlacementTerms gives the terms as the engine takes them, which knows reinsurers by name.
func (c *Case) PlacementTerms(given KeyedTerms) (*placement.Terms, error) {
	if len(given.Reinsurers) > placement.MaxOffers {
		return nil, field.Refuse("reinsurers", "has %d entries; the limit is %d", len(given.Reinsurers), placement.MaxOffers)
	}
	var ps field.Problems
	terms := &placement.Terms{ReducedCommission: given.ReducedCommission, Retained: c.Face, Ceded: given.Ceded}
	if given.IssueRating == nil {
		ps.Add("issue_rating", "is required")
	} else {
		terms.IssueRating = *given.IssueRating
	}
	for _, ceded := range given.Ceded {
		terms.Retained -= ceded
	}
	if given.Retained != nil {
		terms.Retained = *given.Retained
	}
	switch {
	case len(given.Reinsurers) > 0 && given.Retained == nil && given.Ceded == nil:
		ps.Add("retained", "is required when anything is ceded")
	case len(given.Reinsurers) == 0 && terms.Retained != c.Face && c.poolInUse() == "":
		ps.Add("reinsurers", "is required unless the whole face is kept")
	}
	for _, key := range given.Reinsurers {
		if s := c.Submission(key); s != nil {
			terms.Reinsurers = append(terms.Reinsurers, s.Name)
		} else {
			ps.Add("reinsurers", "the case was not sent to %.80q", key)
		}
	}
	return terms, ps.Err()
}

// KeyedTermsOf gives the terms of a placement that was found on this pricing. A pool's members go without saying.
func (p *Pricing) KeyedTermsOf(chosen *placement.Placement) KeyedTerms {
	terms := KeyedTerms{IssueRating: &chosen.IssueRating, ReducedCommission: chosen.ReducedCommission, Retained: &chosen.Retained}
	for _, cession := range chosen.Facultative() {
		i := slices.IndexFunc(p.Offers, func(offer OfferRef) bool { return offer.Name == cession.Reinsurer })
		terms.Reinsurers = append(terms.Reinsurers, p.Offers[i].Reinsurer)
		if chosen.Terms().Ceded != nil {
			terms.Ceded = append(terms.Ceded, cession.Ceded)
		}
	}
	return terms
}

// KeyedReference is a reinsurer's own reference for its cession.
type KeyedReference struct {
	Reinsurer library.Key
	Reference string
	// Automatic picks the share in a pool, of a reinsurer that also has a cession on its offer.
	Automatic bool
}

// ReferencesWith lists a reference for each of a decision's cessions. Those on record stay unless they are given anew.
func (c *Case) ReferencesWith(d *Decision, given []KeyedReference) ([]string, error) {
	references := make([]string, len(d.Cessions))
	if d == c.Decision() {
		references = c.IssueDetailsSoFar().References
	}
	var cededTo []string
	for _, cession := range d.Cessions {
		cededTo = append(cededTo, string(cession.Reinsurer))
	}
	for _, reference := range given {
		i := slices.IndexFunc(d.Cessions, func(cession Cession) bool {
			return cession.Reinsurer == reference.Reinsurer && cession.Automatic == reference.Automatic
		})
		if i < 0 && !reference.Automatic {
			i = slices.Index(cededTo, string(reference.Reinsurer))
		}
		if i < 0 {
			const refusal = "the decision cedes nothing to %.80q, only to [%s]"
			return nil, field.Refuse("references", refusal, reference.Reinsurer, strings.Join(cededTo, ", "))
		}
		references[i] = reference.Reference
	}
	return references, nil
}
