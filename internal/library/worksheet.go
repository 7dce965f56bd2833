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
	Capacity  *money.Dollars // in place of the treaty's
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
	r := &reader{Library: l}
	built := &Built{Origin: Origin{AlreadyKept: a.AlreadyKept}}
	if len(a.SentTo) == 1 {
		treaty := l.Treaty(a.SentTo[0])
		built.Automatic = treaty != nil && treaty.AutomaticLimit > 0
	}
	priced := r.price(a.Risk, built.Automatic)
	schedule, policy := use[*Retention](r, KindRetention, SoleKey), use[*Policy](r, KindPolicy, SoleKey)
	if _, ok := schedule.Limit(priced.IssueAge, 0); !ok {
		r.fail("the retention schedule has no limit at issue age %d", priced.IssueAge)
	}
	if r.err != nil {
		return nil, r.err
	}

	w := &placement.Worksheet{Format: placement.Format, Face: a.Face, OwnRating: a.OwnRating, Basis: priced.Basis, Policy: policy.Policy}
	for _, offer := range a.Offers {
		quoting := &reader{Library: l, used: slices.Clone(r.used)}
		working := quoting.quote(offer.Reinsurer, a.Risk, offer.Rating, 1, w.Basis.Years)
		if quoting.err != nil {
			built.Unpriced = append(built.Unpriced, Unpriced{Reinsurer: offer.Name, Reason: quoting.err.Error()})
			continue
		}
		r.used = quoting.used
		w.Offers = append(w.Offers, l.Treaty(offer.Reinsurer).offer(a, offer, working, policy))
	}
	built.Versions = r.used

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
	built.ScheduleLimit, _ = schedule.Limit(priced.IssueAge, built.RetentionTables)
	w.RetentionLimit = max(0, built.ScheduleLimit-a.AlreadyKept)
	if ps := w.Problems(); len(ps) > 0 {
		return nil, field.Refuse("", "the worksheet is unsound: %s", ps[0])
	}
	built.Worksheet = w
	return built, nil
}

func (t *Treaty) offer(a Application, offer Offer, working []Working, policy *Policy) placement.Offer {
	ofFace := func(share float64) money.Dollars { return money.Dollars(math.Ceil(share*float64(a.Face) - 0.001)) }
	priced := placement.Offer{
		Reinsurer: offer.Name, Rating: offer.Rating, Cover: t.Cover(working),
		Capacity: cmp.Or(offer.Capacity, t.Capacity), MinRetention: t.MinRetention,
		MinCession: max(t.MinCession, ofFace(policy.MinShare)),
	}
	if a.OwnRating == nil && !policy.KeepOnDeclined {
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
	return pricing.Rating{Percent: max(pricing.MinPercent, math.Round(implied*100)/100), FlatExtras: median.Rating.FlatExtras}, median.Reinsurer
}
