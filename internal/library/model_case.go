package library

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Quoted is an offer with its rates worked out, which serves the same life at any face and own rating.
type Quoted struct {
	Offer
	Rates     pricing.Series
	breakdown []RateBreakdown
}

// Quote works out an offer at the treaty's rates in full, and counts the versions that it took as used.
func (b *Builder) Quote(offer Offer) (*Quoted, error) {
	r := &reader{Library: b.library, used: slices.Clip(b.used)}
	breakdown := r.quote(offer.Reinsurer, b.application.Risk, offer.Rating, 100, 1, b.Basis.Years)
	if r.err != nil {
		return nil, r.err
	}
	b.used = r.used
	return &Quoted{Offer: offer, Rates: b.library.Treaty(offer.Reinsurer).Cover(breakdown).Rates, breakdown: breakdown}, nil
}

// Used lists the versions read so far.
func (b *Builder) Used() []Ref { return b.used }

// ModelCase is the worksheet of a life that is just as the insurer rates it, and on which nothing is kept yet.
func (b *Builder) ModelCase(face money.Dollars, rating pricing.Rating, offers []*Quoted) *placement.Worksheet {
	a := Application{Risk: b.application.Risk, Face: face, OwnRating: &rating}
	w := &placement.Worksheet{
		Format: placement.Format, Face: face, OwnRating: a.OwnRating, ActualRating: rating, Basis: b.Basis,
		Offers: make([]placement.Offer, len(offers)), Rules: b.rules.Rules,
	}
	w.RetentionLimit, _ = b.schedule.Limit(b.IssueAge, b.schedule.Tables(rating))
	for i, quoted := range offers {
		w.Offers[i] = b.library.Treaty(quoted.Reinsurer).offer(a, quoted.Offer, quoted.breakdown, b.rules)
	}
	return w
}

// Mortality reads a table's probabilities of death from an issue age to its last age.
func (l *Library) Mortality(key Key, issueAge int) (pricing.Series, []Ref, error) {
	r := &reader{Library: l}
	rates := &use[*Table](r, KindTable, key).Rates
	if r.err != nil {
		return nil, nil, r.err
	}
	q := r.series(key, Age{Nearest: issueAge, Last: issueAge}, max(len(rates.ByYear), rates.LastAge()-issueAge+1, 1), asProbability)
	return q, r.used, r.err
}
