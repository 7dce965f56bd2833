package study

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// expectedRates reads mortality and lapses from the versions that each policy was issued on. Many policies share an age and a class,
// so it keeps what it has read.
type expectedRates struct {
	byVersions map[string]*issuedOn
	bases      map[basisKey]knownBasis
}

// issuedOn is a product's version with its tables. Policies under different treaties have the same name.
type issuedOn struct {
	*library.Library
	name string
}

type basisKey struct {
	versions    string
	lives       [2]library.Insured
	classes     [2]pricing.Class
	rated       [2]bool
	uninsurable [2]bool
	funding     library.Funding
	years       int
}

type knownBasis struct {
	basis *pricing.Basis
	err   error
}

// mostKept bounds memory on a block in which few policies are alike, such as one of couples.
const mostKept = 10_000

func (e *expectedRates) libraryOf(p *Policy) *issuedOn {
	key := make([]byte, 0, 128)
	for _, id := range p.Terms.Versions {
		key = binary.AppendVarint(key, id)
	}
	key = append(key, p.Terms.Risk.Product...)
	if known := e.byVersions[string(key)]; known != nil {
		return known
	}
	if e.byVersions == nil || len(e.byVersions) >= mostKept {
		e.byVersions = map[string]*issuedOn{}
	}
	lib := p.Library()
	found := &issuedOn{Library: lib, name: fmt.Sprint(lib.Pins(p.Terms.Risk.Product))}
	e.byVersions[string(key)] = found
	return found
}

// basis has the mortality and lapses of a rating's classes, for at least some years unless the cover ends sooner.
func (e *expectedRates) basis(lib *issuedOn, risk library.Risk, rating pricing.Rating, years int) (*pricing.Basis, error) {
	key := basisKey{versions: lib.name, funding: risk.Funding, years: years}
	if product := lib.Product(risk.Product); product != nil {
		key.years = max(years, product.Years)
	}
	lives := risk.Lives()
	if rating.LifeCount() != len(lives) {
		return nil, errors.New("it does not have a rating for each of its lives")
	}
	for i, life := range lives {
		key.lives[i] = life
		key.classes[i] = rating.Life(i).Class
		key.rated[i] = rating.Life(i).Percent > pricing.StandardPercent
		key.uninsurable[i] = rating.Life(i).Uninsurable
	}
	known, isKnown := e.bases[key]
	if !isKnown {
		if e.bases == nil || len(e.bases) >= mostKept {
			e.bases = map[basisKey]knownBasis{}
		}
		known.basis, known.err = lib.DecrementsTo(key.years, risk, rating)
		e.bases[key] = known
	}
	return known.basis, known.err
}
