package library

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Quoted is an offer with its rates worked out, which serves the same lives at any own rating.
type Quoted struct {
	Offer
	pricing.Cover
	treaty *Treaty
	// inProduct is the rating in the classes that the policy would be issued in.
	inProduct pricing.Rating
}

func (b *Builder) quote(r *reader, offer Offer) *Quoted {
	key := r.treatyKey(offer.Reinsurer, b.application.Product)
	paid, inProduct := b.offeredClasses(r, offer)
	breakdown := r.quote(key, paid, offer.Rating, cmp.Or(offer.RatePercent, 100), 1, b.Basis.Years)
	if r.err != nil {
		return nil
	}
	treaty := b.library.TreatyByKey(key)
	return &Quoted{Offer: offer, Cover: treaty.Cover(breakdown), treaty: treaty, inProduct: inProduct}
}

// Quote works out an offer, and counts the versions that it took as used.
func (b *Builder) Quote(offer Offer) (*Quoted, error) {
	r := &reader{Library: b.library, used: slices.Clip(b.used)}
	quoted := b.quote(r, offer)
	if r.err != nil {
		return nil, r.err
	}
	b.used = r.used
	return quoted, nil
}

// Used lists the versions read so far.
func (b *Builder) Used() []Ref { return b.used }

// ModelCase is the worksheet of lives that are just as the insurer rates them, and on which nothing is kept yet. Every
// rating is in the builder's actual classes. The face bands are those of the builder's own face.
func (b *Builder) ModelCase(face money.Dollars, rating pricing.Rating, offers []*Quoted) *placement.Worksheet {
	w := &placement.Worksheet{
		Format: placement.Format, Face: face, OwnRating: &rating, ActualRating: rating, Basis: b.Basis,
		Offers: make([]placement.Offer, 0, len(offers)), Rules: b.rules.Rules,
	}
	origin := b.origin()
	b.setLimits(w, &origin, offers)
	for index := range rating.LifeCount() {
		clearClass(w, index)
	}
	b.scaleToUltimate(w, &origin, offers)
	return w
}

// Mortality reads a table's probabilities of death from an issue age to its last age.
func (l *Library) Mortality(key Key, issueAge int) (pricing.Series, []Ref, error) {
	r := &reader{Library: l}
	table := use[*Table](r, KindTable, key)
	if r.err != nil {
		return nil, nil, r.err
	}
	age := Age{Nearest: issueAge, Last: issueAge}
	q := r.series(key, age, table.yearsFrom(age), asProbability)
	return q, r.used, r.err
}
