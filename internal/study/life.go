package study

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// maxOfferTables is the highest rating that a reinsurer is taken to offer.
const maxOfferTables = 60

// life is a cohort and age in one class and band of faces, with each quote worked out once.
type life struct {
	*lives
	// Builder is nil if the product cannot price the life.
	*library.Builder
	class      library.Class
	pricedFace money.Dollars
	// standard weighs charges as the desk does for an implied rating.
	standard      *pricing.Model
	panel         []quotes
	usedByClasses []library.Ref
}

// quotes is one reinsurer's rates for a life, at each whole table that its treaty can price.
type quotes struct {
	key       library.Key
	name      string
	byTable   [maxOfferTables + 1]quote
	coinsures bool
	refused   bool // the treaty has no rates for the life at all
}

type quote struct {
	*library.Quoted
	value float64 // present value per 1,000 at risk; coinsurance has none
	err   error
}

// newLife gives a life that can be named even when it cannot be priced.
func newLife(ls *lives, class library.Class, face money.Dollars) *life {
	l := &life{lives: ls, class: class, pricedFace: face, panel: make([]quotes, len(ls.reinsurers))}
	risk := ls.cohort.risk(ls.productKey, ls.age)
	risk.Class = class
	risk.Face = face
	if coversTwoLives(ls.product) {
		risk.Second = ls.partner.of(risk)
	}
	standard := ls.rating(pricing.StandardPercent)
	builder, err := ls.source.Builder(library.Application{Risk: risk, OwnRating: &standard})
	if err != nil {
		l.leaveOut(l.inBand(), err)
		return l
	}
	l.Builder = builder
	l.standard = pricing.NewModel(&l.Basis, 1000, standard)
	for i, key := range ls.reinsurers {
		q := &l.panel[i]
		q.key = key
		q.name = ls.source.nameOf(key)
		q.coinsures = ls.coinsures(i)
		if err := l.quoteAt(i, 0).err; err != nil {
			q.refused = true
			l.leaveOut(l.inBand()+", with "+q.name, err)
		}
	}
	return l
}

// className also names the class that a rated preferred life is priced in.
func (l *life) className() string {
	if l.class == l.cohort.class() {
		return prose.Words(l.cohort)
	}
	return prose.Words(l.cohort) + ", as " + strings.ToLower(prose.Words(l.class))
}

func (l *life) String() string { return fmt.Sprintf("%s, age %d", l.className(), l.age) }

func (l *life) inBand() string {
	if start := l.bandStart(l.pricedFace); start > 0 {
		return fmt.Sprintf("%s, in the band from %s", l, start)
	}
	return l.String()
}

func (l *life) takesTables() bool { return l.product.NextClass(l.class) == "" }

func (l *life) quote(reinsurer int, percent float64) quote {
	q := &l.panel[reinsurer]
	offer, err := l.Quote(library.Offer{Reinsurer: q.key, Name: q.name, Rating: l.rating(percent)})
	if err != nil {
		return quote{err: err}
	}
	if q.coinsures {
		return quote{Quoted: offer}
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

// quoteAtActual is false for a reinsurer that cannot price the case, which is then listed.
func (c modelCase) quoteAtActual(reinsurer int) (quote, bool) {
	if c.panel[reinsurer].refused {
		return quote{}, false
	}
	q := c.quote(reinsurer, c.actual.Percent)
	if q.err != nil {
		c.leaveOut(c.String()+", with "+c.panel[reinsurer].name, q.err)
	}
	return q, q.err == nil
}

// ownCost is the insurer's own mortality at a rating, per 1,000 at risk in each year.
func (l *life) ownCost(rating pricing.Rating) pricing.Series {
	cost := l.Basis.Mortality.Cost(rating.Percent, l.Basis.Years)
	if second := l.Basis.SecondLife; second != nil {
		var joint pricing.Frasier
		for t, partner := range second.Mortality.Cost(rating.Second.Percent, l.Basis.Years) {
			cost[t] = max(1000*joint.Next(cost[t]/1000, partner/1000), second.MinimumDeaths)
		}
	}
	return cost
}

// ownValue is the present value of ownCost.
func (l *life) ownValue(rating pricing.Rating) float64 {
	return l.standard.StandardValue(l.ownCost(rating))
}

// equivalent is the table at which a reinsurer's rates are worth most nearly a value: the lower on a tie.
// In a class that takes no tables it is standard.
func (l *life) equivalent(reinsurer int, value float64) (tables int) {
	if !l.takesTables() {
		return 0
	}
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
// A coinsurer has no rates to find one by, so it starts from the table nearest to the actual rating.
func (l *life) offers(rating pricing.Rating, shiftTables int) ([]*library.Quoted, error) {
	value := l.ownValue(rating)
	offers := make([]*library.Quoted, 0, len(l.panel))
	for i := range l.panel {
		if l.panel[i].refused {
			continue
		}
		tables := int(math.Round(rating.Tables()))
		if !l.panel[i].coinsures {
			tables = l.equivalent(i, value)
		}
		for t := min(max(0, tables+shiftTables), maxOfferTables); t <= maxOfferTables; t++ {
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

// shopped has equivalent ratings for offers. It makes the case one that must be ceded, since keeping it all is shown apart.
func (c modelCase) shopped(shiftTables int) (*placement.Worksheet, error) {
	offers, err := c.offers(c.actual, shiftTables)
	if err != nil {
		return nil, err
	}
	w, err := c.worksheet(offers)
	if err != nil {
		return nil, err
	}
	w.RetentionLimit = min(w.RetentionLimit, w.Face-1)
	return w, nil
}

// worksheet is drawn up in full for a preferred life, whose ladder climbs through the dearer classes before it reaches any table.
func (c modelCase) worksheet(quoted []*library.Quoted) (*placement.Worksheet, error) {
	if c.takesTables() {
		return c.ModelCase(c.face, c.actual, quoted), nil
	}
	offers := make([]library.Offer, len(quoted))
	for i, q := range quoted {
		offers[i] = q.Offer
	}
	built, err := c.Build(offers)
	if err != nil {
		return nil, err
	}
	c.usedByClasses = append(c.usedByClasses, built.Versions...)
	return built.Worksheet, nil
}

// asRated is the policy at the actual rating, whose values are the same on every model of the case.
func (c modelCase) asRated(model *pricing.Model) (pricing.Values, error) {
	issued, err := model.Values(c.actual)
	if err != nil {
		return nil, fmt.Errorf("at this rating, %w", err)
	}
	return issued, nil
}

// unshopped is a basis with another first-year expense in place of that of shopping.
func (l *life) unshopped(basis pricing.Basis, dollars float64) *pricing.Basis {
	was := basis.Expenses.PerPolicy
	basis.Expenses.PerPolicy = was.WithFirstYear(max(0, was.At(1)-l.product.ShoppingExpense) + dollars)
	return &basis
}

// meets tests a goal on a ledger, by the engine's rules.
func meets(goal placement.Goal, ledger *pricing.Ledger) bool {
	year, breaksEven := ledger.BreakEvenYear()
	return (goal.Margin == nil || ledger.PVProfit >= *goal.Margin*ledger.PVPremiums-pricing.Tolerance) &&
		(goal.ROI == nil || ledger.DistributableValue(*goal.ROI) >= -pricing.Tolerance) &&
		(goal.BreakEvenYear == nil || breaksEven && year <= *goal.BreakEvenYear)
}
