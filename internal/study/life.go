package study

import (
	"errors"
	"fmt"
	"math"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// maxOfferTables is the highest rating that a reinsurer is taken to offer.
const maxOfferTables = 60

// life is one class and age of a product, with each quote worked out once. It belongs to one goroutine.
type life struct {
	*library.Builder
	cohort Cohort
	age    int
	// standard weighs charges as the desk does for an implied rating.
	standard *pricing.Model
	panel    []quotes
	shopping float64 // dollars that the basis has in its first year's expense
	unpriced []Unpriced
}

// quotes is one reinsurer's rates for a life, at each whole table that its treaty can price.
type quotes struct {
	key     library.Key
	name    string
	byTable [maxOfferTables + 1]quote
	refused bool // the treaty has no rates for the life at all
}

type quote struct {
	*library.Quoted
	value float64 // present value per 1,000 at risk
	err   error
}

// newLife gives a life that can be named even when it cannot be priced.
func newLife(source *Source, product library.Key, cohort Cohort, age int, reinsurers []library.Key) (*life, error) {
	l := &life{cohort: cohort, age: age, panel: make([]quotes, len(reinsurers))}
	var err error
	if l.Builder, err = source.Builder(library.Application{Risk: cohort.risk(product, age)}); err != nil {
		return l, err
	}
	l.shopping = source.Product(product).ShoppingExpense
	l.standard = pricing.NewModel(&l.Basis, 1000, pricing.Rating{Percent: pricing.StandardPercent})
	for i, key := range reinsurers {
		q := &l.panel[i]
		q.key = key
		q.name = source.nameOf(key)
		if err := l.quoteAt(i, 0).err; err != nil {
			q.refused = true
			l.leaveOut(l.String()+", with "+q.name, err)
		}
	}
	return l, nil
}

func (l *life) String() string { return fmt.Sprintf("%s, age %d", prose.Words(l.cohort), l.age) }

func (l *life) leaveOut(what string, reason error) {
	l.unpriced = append(l.unpriced, Unpriced{What: what, Reason: reason.Error()})
}

func (l *life) quote(reinsurer int, percent float64) quote {
	q := &l.panel[reinsurer]
	offer, err := l.Quote(library.Offer{Reinsurer: q.key, Name: q.name, Rating: pricing.Rating{Percent: percent}})
	if err != nil {
		return quote{err: err}
	}
	return quote{Quoted: offer, value: l.standard.StandardValue(offer.Rates)}
}

func (l *life) quoteAt(reinsurer, tables int) quote {
	known := &l.panel[reinsurer].byTable[tables]
	if known.Quoted == nil && known.err == nil {
		*known = l.quote(reinsurer, pricing.StandardPercent+pricing.PercentPerTable*float64(tables))
	}
	return *known
}

// ownValue is the present value of the insurer's own mortality at a rating.
func (l *life) ownValue(rating pricing.Rating) float64 {
	return l.standard.StandardValue(l.Basis.Mortality.Cost(rating.Percent, l.Basis.Years))
}

// equivalent is the table at which a reinsurer's rates are worth most nearly a value: the lower on a tie.
func (l *life) equivalent(reinsurer int, value float64) (tables int) {
	nearest := math.Inf(1)
	for t := 0; t <= maxOfferTables; t++ {
		q := l.quoteAt(reinsurer, t)
		if q.err != nil {
			continue // a treaty with factors may skip a table
		}
		if gap := math.Abs(q.value - value); gap < nearest-pricing.Tolerance {
			nearest = gap
			tables = t
		}
		if q.value >= value {
			break
		}
	}
	return tables
}

var errNoOffers = errors.New("no reinsurer has rates for this case")

// offers has each reinsurer at its equivalent rating moved by some tables, or the next above that it can price.
func (l *life) offers(rating pricing.Rating, shiftTables int) ([]*library.Quoted, error) {
	value := l.ownValue(rating)
	offers := make([]*library.Quoted, 0, len(l.panel))
	for i := range l.panel {
		if l.panel[i].refused {
			continue
		}
		for t := min(max(0, l.equivalent(i, value)+shiftTables), maxOfferTables); t <= maxOfferTables; t++ {
			if q := l.quoteAt(i, t); q.err == nil {
				offers = append(offers, q.Quoted)
				break
			}
		}
	}
	if len(offers) == 0 {
		return nil, errNoOffers
	}
	return offers, nil
}

// shopped is the case with equivalent ratings for offers.
func (c modelCase) shopped(shiftTables int) (*placement.Worksheet, error) {
	offers, err := c.offers(c.rating, shiftTables)
	if err != nil {
		return nil, err
	}
	return c.worksheet(offers...), nil
}

// worksheet makes the case one that must be ceded, since keeping it all is shown apart.
func (c modelCase) worksheet(offers ...*library.Quoted) *placement.Worksheet {
	w := c.ModelCase(c.face, c.rating, offers)
	w.RetentionLimit = min(w.RetentionLimit, w.Face-1)
	return w
}

// unshopped is a basis with another first-year expense in place of that of shopping.
func (l *life) unshopped(basis pricing.Basis, dollars float64) *pricing.Basis {
	was := basis.Expenses.PerPolicy
	basis.Expenses.PerPolicy = was.WithFirstYear(max(0, was.At(1)-l.shopping) + dollars)
	return &basis
}

// shares gives a placement's reinsurers their parts of what is ceded.
func shares(w *placement.Worksheet, t placement.Trial) []pricing.Share {
	parts := make([]pricing.Share, len(t.Parts))
	for i, part := range t.Parts {
		parts[i] = pricing.Share{Cover: &w.Offers[w.OfferIndex(part.Reinsurer)].Cover, Part: part.Share}
	}
	return parts
}

// meets tests a goal on a ledger, by the engine's rules.
func meets(goal placement.Goal, ledger *pricing.Ledger) bool {
	year, breaksEven := ledger.BreakEvenYear()
	return (goal.Margin == nil || ledger.PVProfit >= *goal.Margin*ledger.PVPremiums-pricing.Tolerance) &&
		(goal.ROI == nil || ledger.DistributableValue(*goal.ROI) >= -pricing.Tolerance) &&
		(goal.BreakEvenYear == nil || breaksEven && year <= *goal.BreakEvenYear)
}
