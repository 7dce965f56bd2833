package library

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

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
	// Priced is in the actual classes, and lists no others.
	Priced
	library     *Library
	application Application
	product     *Product
	own         *pricing.Rating // with its classes named
	actual      Risk            // in the actual classes
	standard    pricing.Rating
	automatic   bool
	schedule    *Retention
	rules       *PlacementRules
	used        []Ref
	classes     classCache
	binding     *Binding  // nil without a pool
	members     []*Quoted // of the pool
}

// Builder prices the application's product for its lives.
func (l *Library) Builder(a Application) (*Builder, error) { return (&reader{Library: l}).builder(a) }

func (r *reader) builder(a Application) (*Builder, error) {
	l := r.Library
	b := &Builder{library: l, application: a, product: use[*Product](r, KindProduct, a.Product)}
	if len(a.SentTo) == 1 && a.Pool == "" {
		treaty := l.Treaty(a.SentTo[0], a.Product)
		b.automatic = treaty != nil && treaty.AutomaticLimit > 0
	}
	for _, rating := range []*pricing.Rating{a.OwnRating, a.ActualRating} {
		if rating != nil && rating.LifeCount() != len(a.Lives()) {
			return b, field.Refuse("", "the policy needs one rating for each of its lives, not %s", rating)
		}
	}
	b.settleClasses()
	b.Priced = r.price(b.actual, b.standard, b.automatic)
	b.schedule = use[*Retention](r, KindRetention, SoleKey)
	b.rules = use[*PlacementRules](r, KindPlacementRules, SoleKey)
	hasAge := func(age int) bool {
		_, found := b.schedule.Limits.At(age, 0)
		return found
	}
	if !slices.ContainsFunc(b.issueAges(), hasAge) {
		r.fail("the retention schedule has no limit at issue age %d", b.IssueAge)
	}
	if a.Pool != "" && r.err == nil {
		b.joinPool(r)
	}
	b.used = r.used
	return b, r.err
}

func (b *Builder) issueAges() []int {
	if b.application.Second != nil {
		return []int{b.IssueAge, b.SecondIssueAge}
	}
	return []int{b.IssueAge}
}

// Build draws up the worksheet with these offers.
func (b *Builder) Build(offers []Offer) (*Built, error) {
	a := b.application
	built := &Built{Origin: b.origin()}
	w := &placement.Worksheet{Format: placement.Format, Face: a.Face, OwnRating: b.own, Basis: b.Basis, Rules: b.rules.Rules}
	var quoted []*Quoted
	for _, offer := range offers {
		r := &reader{Library: b.library, used: slices.Clip(built.Versions)}
		q := b.quote(r, offer)
		b.checkBesidePool(r, q)
		if r.err != nil {
			built.Unpriced = append(built.Unpriced, Unpriced{Reinsurer: offer.Name, Reason: r.err.Error()})
			continue
		}
		built.Versions = r.used
		quoted = append(quoted, q)
	}

	switch actual := cmp.Or(a.ActualRating, a.OwnRating); {
	case actual != nil:
		w.ActualRating = actual.WithoutClasses()
	case len(quoted) > 0:
		w.ActualRating, built.MedianOffer = b.medianRating(quoted)
	default:
		return built, nil
	}
	if ps := w.Basis.ActualProblems(w.ActualRating); len(ps) > 0 {
		return nil, field.Refuse("", "the actual rating is unsound: %s", ps[0])
	}
	r := &reader{Library: b.library, used: slices.Clip(built.Versions)}
	binding, members, err := b.bindBeside(r, quoted)
	if err != nil {
		return nil, err
	}
	built.Pool = binding
	b.setLimits(w, &built.Origin, quoted)
	addPool(w, binding, members)
	if b.listClasses(r, w); r.err != nil {
		return nil, r.err
	}
	built.Versions = r.used
	if ps := w.Problems(); len(ps) > 0 {
		return nil, field.Refuse("", "the worksheet is unsound: %s", ps[0])
	}
	b.scaleToUltimate(w, &built.Origin, quoted)
	built.Worksheet = w
	return built, nil
}

func (b *Builder) origin() Origin {
	a := b.application
	unlessApplied := func(actual, applied Class) Class {
		if actual == applied {
			return ""
		}
		return actual
	}
	o := Origin{
		Versions:    b.used,
		IssueAge:    b.IssueAge,
		Sex:         a.Sex,
		Class:       a.Class,
		ActualClass: unlessApplied(b.actual.Class, a.Class),
		Automatic:   b.automatic,
		AlreadyKept: a.AlreadyKept,
		Funding:     b.Funding,
		Held:        a.Held,
	}
	if second := a.Second; second != nil {
		o.Second = &SecondOrigin{IssueAge: b.SecondIssueAge, Sex: second.Sex, Class: second.Class}
		o.Second.ActualClass = unlessApplied(b.actual.Second.Class, second.Class)
	}
	return o
}

// setLimits gives a worksheet that has its face and ratings the limit on what is kept, and the offers with theirs.
func (b *Builder) setLimits(w *placement.Worksheet, origin *Origin, quoted []*Quoted) {
	tables := func(life int) float64 {
		highest := b.schedule.Tables(w.ActualRating.Life(life))
		if w.OwnRating != nil {
			highest = max(highest, b.schedule.Tables(w.OwnRating.Life(life)))
		}
		return highest
	}
	origin.RetentionTables = tables(0)
	if origin.Second != nil {
		origin.Second.RetentionTables = tables(1)
	}
	origin.ScheduleLimit = b.schedule.Limit(origin.RatedLives()...)
	w.RetentionLimit = max(0, origin.ScheduleLimit-origin.AlreadyKept)
	for _, q := range quoted {
		w.Offers = append(w.Offers, b.offer(w, q, origin.Pool))
	}
	if len(w.Offers) > placement.MaxOffersInWideSplit && w.Rules.MaxReinsurers > placement.NarrowSplit {
		w.Rules.MaxReinsurers = placement.NarrowSplit
		origin.SplitNarrowed = true
	}
}

func (b *Builder) offer(w *placement.Worksheet, q *Quoted, pool *Binding) placement.Offer {
	t := q.treaty
	shopped := w.Face
	if pool != nil {
		shopped = pool.ToShop
	}
	priced := placement.Offer{
		Reinsurer:    q.Name,
		Rating:       q.inProduct,
		Cover:        q.Cover,
		Capacity:     cmp.Or(q.Capacity, b.capacityLeft(q, pool)),
		MinRetention: t.MinRetention,
		MinCession:   max(t.MinCession, shareOf(shopped, b.rules.MinShare)),

		RecaptureNeedsFullRetention: t.RecaptureNeedsFullRetention,
	}
	if w.OwnRating == nil && !b.rules.KeepOnDeclined {
		priced.MaxRetained = new(shareOf(w.Face, t.MinRetention))
	}
	return priced
}

// capacityLeft is the treaty's at the offered rating, less what its reinsurer has on the life, with its share in the pool.
// It is nil for no limit. Flat extras count as tables as they do for retention.
func (b *Builder) capacityLeft(q *Quoted, pool *Binding) *money.Dollars {
	var lives []RatedLife
	for i, age := range b.issueAges() {
		lives = append(lives, RatedLife{IssueAge: age, Tables: b.schedule.Tables(q.Rating.Life(i))})
	}
	capacity := q.treaty.CapacityFor(lives...)
	if capacity == nil || b.application.AsFirstRelease {
		return capacity
	}
	left := *capacity
	for _, holding := range b.application.Held {
		if holding.Reinsurer == q.Reinsurer {
			left = max(0, left-holding.CountedBy(q.treaty))
		}
	}
	if member := pool.Member(q.Reinsurer); member != nil {
		share := Holding{Ceded: member.Ceded, Growth: atHighest(member.Ceded, max(1, pool.UltimateMultiple)) - member.Ceded}
		left = max(0, left-share.CountedBy(q.treaty))
	}
	return &left
}
