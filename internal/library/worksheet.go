package library

import (
	"cmp"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Application is a case as the library needs it.
type Application struct {
	Risk
	Face      money.Dollars
	OwnRating *pricing.Rating // nil when the insurer would decline
	// ActualRating is nil unless someone has changed the default.
	ActualRating *pricing.Rating
	AlreadyKept  money.Dollars // on this life, in force or pending
	SentTo       []Key
	Offers       []Offer // in the order received
}

// Offer is a reinsurer's rating for the life.
type Offer struct {
	Reinsurer Key
	Name      string
	Rating    pricing.Rating
	// The rest are in place of the case's class, the treaty's rates in full, and the treaty's capacity.
	Class       Class
	RatePercent float64
	Capacity    *money.Dollars
}

// Built is a worksheet, and how it came about.
type Built struct {
	// Worksheet is nil while there is no rating at all to price on: no own rating, and no offer.
	Worksheet *placement.Worksheet
	Origin
}

// Origin is what a worksheet cannot say about itself. A decision stores it.
type Origin struct {
	Versions []Ref `json:"versions"`
	IssueAge int   `json:"issue_age"`
	Sex      Sex   `json:"sex"`
	Class    Class `json:"class"`
	// Unpriced offers are not in the worksheet.
	Unpriced []Unpriced `json:"unpriced,omitempty"`
	// MedianOffer names the reinsurer whose offer set the actual rating, if one did.
	MedianOffer     string        `json:"median_offer,omitzero"`
	Automatic       bool          `json:"automatic,omitzero"`
	RetentionTables float64       `json:"retention_tables"`
	ScheduleLimit   money.Dollars `json:"schedule_limit"`
	AlreadyKept     money.Dollars `json:"already_kept"`
}

// Unpriced is an offer that the library has no rates for.
type Unpriced struct {
	Reinsurer string `json:"reinsurer"`
	Reason    string `json:"reason"`
}

// Build draws up a case's worksheet. Its error is a field.Problems that says what the library lacks.
func (l *Library) Build(a Application) (*Built, error) {
	builder, err := l.Builder(a)
	if err != nil {
		return nil, err
	}
	return builder.Build(a.Offers)
}

// Builder holds the part of a worksheet that the offers cannot change, so that other offers are cheap to try.
type Builder struct {
	Priced
	library     *Library
	application Application
	automatic   bool
	schedule    *Retention
	rules       *PlacementRules
	used        []Ref
}

// Builder prices the application's product for its life.
func (l *Library) Builder(a Application) (*Builder, error) {
	r := &reader{Library: l}
	b := &Builder{library: l, application: a}
	if len(a.SentTo) == 1 {
		treaty := l.Treaty(a.SentTo[0])
		b.automatic = treaty != nil && treaty.AutomaticLimit > 0
	}
	b.Priced = r.price(a.Risk, b.automatic)
	b.schedule = use[*Retention](r, KindRetention, SoleKey)
	b.rules = use[*PlacementRules](r, KindPlacementRules, SoleKey)
	if _, ok := b.schedule.Limit(b.IssueAge, 0); !ok {
		r.fail("the retention schedule has no limit at issue age %d", b.IssueAge)
	}
	b.used = r.used
	return b, r.err
}

// Build draws up the worksheet with these offers.
func (b *Builder) Build(offers []Offer) (*Built, error) {
	a := b.application
	schedule := b.schedule
	built := &Built{Origin: Origin{
		Versions:    b.used,
		IssueAge:    b.IssueAge,
		Sex:         a.Sex,
		Class:       a.Class,
		Automatic:   b.automatic,
		AlreadyKept: a.AlreadyKept,
	}}
	w := &placement.Worksheet{Format: placement.Format, Face: a.Face, OwnRating: a.OwnRating, Basis: b.Basis, Rules: b.rules.Rules}
	for _, offer := range offers {
		quoting := &reader{Library: b.library, used: slices.Clip(built.Versions)}
		risk := a.Risk
		risk.Class = cmp.Or(offer.Class, risk.Class)
		breakdown := quoting.quote(offer.Reinsurer, risk, offer.Rating, cmp.Or(offer.RatePercent, 100), 1, w.Basis.Years)
		if quoting.err != nil {
			built.Unpriced = append(built.Unpriced, Unpriced{Reinsurer: offer.Name, Reason: quoting.err.Error()})
			continue
		}
		built.Versions = quoting.used
		w.Offers = append(w.Offers, b.library.Treaty(offer.Reinsurer).offer(a, offer, breakdown, b.rules))
	}

	switch actual := cmp.Or(a.ActualRating, a.OwnRating); {
	case actual != nil:
		w.ActualRating = *actual
	case len(w.Offers) > 0:
		w.ActualRating, built.MedianOffer = medianRating(w)
	default:
		return built, nil
	}
	built.RetentionTables = schedule.Tables(w.ActualRating)
	if a.OwnRating != nil {
		built.RetentionTables = max(built.RetentionTables, schedule.Tables(*a.OwnRating))
	}
	built.ScheduleLimit, _ = schedule.Limit(b.IssueAge, built.RetentionTables)
	w.RetentionLimit = max(0, built.ScheduleLimit-a.AlreadyKept)
	if ps := w.Problems(); len(ps) > 0 {
		return nil, field.Refuse("", "the worksheet is unsound: %s", ps[0])
	}
	built.Worksheet = w
	return built, nil
}

func (t *Treaty) offer(a Application, offer Offer, breakdown []RateBreakdown, rules *PlacementRules) placement.Offer {
	ofFace := func(share float64) money.Dollars { return money.Dollars(math.Ceil(share*float64(a.Face) - 0.001)) }
	priced := placement.Offer{
		Reinsurer: offer.Name, Rating: offer.Rating, Cover: t.Cover(breakdown),
		Capacity: cmp.Or(offer.Capacity, t.Capacity), MinRetention: t.MinRetention,
		MinCession: max(t.MinCession, ofFace(rules.MinShare)),
	}
	if a.OwnRating == nil && !rules.KeepOnDeclined {
		priced.MaxRetained = new(ofFace(t.MinRetention))
	}
	return priced
}

// medianRating takes the offer of median cost as the market's view of the life: what its rates imply, not what it
// says. Of two in the middle it takes the dearer.
func medianRating(w *placement.Worksheet) (rating pricing.Rating, reinsurer string) {
	model := pricing.NewModel(&w.Basis, w.Face, pricing.Rating{Percent: pricing.StandardPercent})
	cost := func(o placement.Offer) float64 {
		return math.Round(1e6 * (model.StandardValue(o.Rates) + model.StandardValue(o.FaceRates)))
	}
	byCost := slices.Clone(w.Offers)
	slices.SortStableFunc(byCost, func(a, b placement.Offer) int { return cmp.Compare(cost(a), cost(b)) })
	median := byCost[len(byCost)/2]
	implied, ok := model.ImpliedPercent(median.Rates)
	if !ok {
		implied = pricing.MaxPercent
	}
	percent := max(pricing.MinPercent, math.Round(implied*100)/100)
	return pricing.Rating{Percent: percent, FlatExtras: median.Rating.FlatExtras}, median.Reinsurer
}
