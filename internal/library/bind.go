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

// Bind sets an application against one of its product's Pools. A case that does not fit is a Binding with Bars. The error is a
// field.Problems that says what the library lacks, such as the pool, or a member's rates for a life that would otherwise bind.
// The application's own Pool, PoolUse and Offers are not read.
func (l *Library) Bind(key Key, a Application, use PoolUse) (Binding, error) {
	a.Pool = ""
	b, err := l.Builder(a)
	if err != nil {
		return Binding{}, err
	}
	r := &reader{Library: l}
	multiple := b.ownMultiple(r)
	if r.err != nil {
		return Binding{}, r.err
	}
	binding, err := b.bind(key, use, multiple)
	if err != nil || !binding.Binds() {
		return binding, err
	}
	_, err = b.quoteMembers(r, &binding)
	return binding, err
}

// OwnMultiple is the most that an application's death benefit comes to at the own rating, for each 1 of face.
// It is 1 where that cannot be worked out.
func (l *Library) OwnMultiple(a Application) float64 {
	b, err := l.Builder(a)
	if err != nil {
		return 1
	}
	return b.ownMultiple(&reader{Library: l})
}

// ownMultiple is the most that the death benefit comes to at the own rating, for each 1 of face.
func (b *Builder) ownMultiple(r *reader) float64 {
	if b.own == nil || b.Funding.Option != pricing.IncreasingBenefit {
		return 1
	}
	w := b.ownWorksheet()
	if b.listClasses(r, w); r.err != nil {
		return 1
	}
	return ultimateMultiple(w)
}

// ownWorksheet has only what it takes to work out the policy's values. Its classes are yet to be listed.
func (b *Builder) ownWorksheet() *placement.Worksheet {
	actual := cmp.Or(b.application.ActualRating, b.own).WithoutClasses()
	return &placement.Worksheet{Face: b.application.Face, OwnRating: b.own, ActualRating: actual, Basis: b.Basis}
}

func (b *Builder) bind(key Key, use PoolUse, multiple float64) (Binding, error) {
	a := b.application
	version := b.library.PoolVersion(key, a.Product)
	if version == nil {
		return Binding{}, field.Refuse("", "the pool takes no %s cases dated %s", b.product.Name, b.library.Date)
	}
	pool, _ := version.Item.(*Pool)
	binding := Binding{Pool: key, Name: pool.Name, Basis: pool.Basis, ForTreaty: pool.StandsForTreaty(), Use: use, IssueAges: b.issueAges()}
	binding.Use.Reinsurers = nil
	if b.own == nil {
		binding.Bars = []Bar{BarDeclined}
		return binding, nil
	}
	if multiple != 1 {
		binding.UltimateMultiple = multiple
	}
	binding.Tables = b.tablesBy(&Retention{FlatExtraPerTable: pool.FlatExtraPerTable})
	binding.Held = use.Held
	if binding.ForTreaty {
		binding.Tables = b.tablesBy(b.schedule)
		binding.Held = max(use.Held, use.OwnCover-a.AlreadyKept)
		binding.barIf(binding.lowest(b.schedule.Limits) == 0, BarNoRetention)
	}
	b.keep(&binding, pool, multiple)
	binding.cede(pool, a.Face-binding.Kept, multiple)
	binding.testJumbo(pool, atHighest(a.Face, multiple))
	b.rate(&binding, pool.Shaving, atHighest(a.Face, multiple))
	err := b.share(&binding, pool, use.Reinsurers)
	return binding, err
}

func (b *Binding) barIf(holds bool, bar Bar) {
	if holds && !b.Has(bar) {
		b.Bars = append(b.Bars, bar)
	}
}

// tablesBy is each life's higher rating, own or actual, with flat extras counted as a schedule counts them.
func (b *Builder) tablesBy(schedule *Retention) []float64 {
	actual := cmp.Or(b.application.ActualRating, b.own)
	tables := make([]float64, b.own.LifeCount())
	for life := range tables {
		tables[life] = max(schedule.Tables(b.own.Life(life)), schedule.Tables(actual.Life(life)))
	}
	return tables
}

// lowest reads a grid at every age with every rating, since treaties differ on which of two lives counts. Outside it is 0.
func (b *Binding) lowest(grid Limits) money.Dollars {
	lowest := money.Max
	for _, age := range b.IssueAges {
		for _, tables := range b.Tables {
			limit, _ := grid.At(age, tables)
			lowest = min(lowest, limit)
		}
	}
	return lowest
}

func (b *Builder) keep(binding *Binding, pool *Pool, multiple float64) {
	a := b.application
	var lives []RatedLife
	for life, tables := range b.tablesBy(b.schedule) {
		lives = append(lives, RatedLife{IssueAge: binding.IssueAges[life], Tables: tables})
	}
	binding.RetentionLeft = max(0, b.schedule.Limit(lives...)-a.AlreadyKept)
	if b.schedule.CountsUltimate {
		binding.RetentionLeft = atIssue(binding.RetentionLeft, multiple)
	}
	share := a.Face
	if pool.Basis == FirstDollar {
		share = shareOf(a.Face, pool.KeptPercent/100)
	}
	binding.Kept = min(share, binding.RetentionLeft)
	binding.barIf(binding.Kept == a.Face, BarNothingToCede)
}

// cede gives the pool what is not kept, or where the rest may be shopped, as much as it has room for.
func (b *Binding) cede(pool *Pool, notKept money.Dollars, multiple float64) {
	b.BindingLimit = b.lowest(pool.BindingLimits)
	room := atIssue(max(0, b.BindingLimit-b.Held), multiple)
	b.Ceded = notKept
	switch {
	case b.BindingLimit == 0:
		b.barIf(true, BarOutsideBindingGrid)
	case notKept <= room:
	case pool.ShopsExcess && room > 0:
		b.Ceded = room
		b.ToShop = notKept - room
	default:
		b.barIf(true, BarOverBindingLimit)
	}
	b.WouldHold = b.Held + atHighest(b.Ceded, multiple)
}

func (b *Binding) testJumbo(pool *Pool, face money.Dollars) {
	b.AllCover = face + b.Use.OwnCover + b.Use.OtherCover
	if len(pool.JumboLimits) == 0 {
		return
	}
	limit := b.lowest(pool.JumboLimits)
	b.JumboLimit = &limit
	b.barIf(limit == 0, BarOutsideJumboGrid)
	b.barIf(limit > 0 && b.AllCover > limit, BarOverJumboLimit)
}

// rate shaves only a case that the pool takes whole and that was never sent out, since a reinsurer of the rest sees the true rating.
// A flat extra is for a hazard that tables do not measure, and is never shaved.
func (b *Builder) rate(binding *Binding, shaving Shaving, face money.Dollars) {
	binding.Rating = *b.own
	binding.RatePercent = 100
	isTooLarge := shaving.MaxFace > 0 && face+binding.Held > shaving.MaxFace
	isShopped := binding.ToShop > 0 || len(b.application.SentTo) > 0
	if shaving.UpToTables == 0 || isTooLarge || isShopped || !binding.Binds() {
		return
	}
	isRated := false
	for index, age := range binding.IssueAges {
		life := b.own.Life(index)
		if !shaving.IssueAges.has(age) || binding.Tables[index] > shaving.UpToTables || life.Flat(1) > 0 {
			return
		}
		isRated = isRated || life.Percent > pricing.StandardPercent
	}
	if !isRated {
		return
	}
	binding.Shaved = true
	binding.RatePercent = shaving.RatePercent
	binding.Rating = b.own.EachLife(func(_ int, life pricing.Rating) pricing.Rating {
		life.Percent = min(life.Percent, pricing.StandardPercent)
		return life
	})
}

func (b *Builder) share(binding *Binding, pool *Pool, reinsurers []Reinsurer) error {
	product := b.application.Product
	for i, ceded := range pool.Apportion(binding.Ceded) {
		member := pool.Members[i]
		name := b.library.reinsurerName(member.Reinsurer, reinsurers)
		if !b.library.TakesCases(member.Reinsurer, product) {
			const fault = "%s, a member of the pool, has no open treaty for %s on %s"
			return field.Refuse("", fault, name, b.product.Name, b.library.Date)
		}
		if ceded == 0 {
			continue
		}
		treaty := b.library.TreatyVersion(member.Reinsurer, product).Key
		smallest := b.library.TreatyByKey(treaty).MinCession
		binding.barIf(ceded < smallest, BarSmallestCession)
		binding.Members = append(binding.Members, MemberShare{
			Reinsurer: member.Reinsurer, Name: AutomaticName(name), Treaty: treaty,
			Percent: member.Percent, Ceded: ceded, MinCession: smallest,
		})
	}
	return nil
}

func (l *Library) reinsurerName(key Key, known []Reinsurer) string {
	if reinsurer := FindReinsurer(known, key); reinsurer != nil {
		return reinsurer.Name
	}
	if first := l.Find(KindTreaty, key); first != nil && first.Name != "" {
		return first.Name
	}
	return string(key)
}

// Apportion shares an amount among the members to the dollar. The odd dollars go to the largest remainders, the first listed on a tie.
func (p *Pool) Apportion(amount money.Dollars) []money.Dollars {
	amounts := make([]money.Dollars, len(p.Members))
	remainders := make([]float64, len(p.Members))
	left := amount
	for i, member := range p.Members {
		exact := float64(amount) * member.Percent / 100
		amounts[i] = money.Dollars(exact)
		remainders[i] = math.Round((exact - float64(amounts[i])) * 1e4) // so that a tie does not hang on the last bits
		left -= amounts[i]
	}
	for ; left > 0; left-- {
		largest := slices.Index(remainders, slices.Max(remainders))
		amounts[largest]++
		remainders[largest] = -1
	}
	return amounts
}

// shareOf rounds up to the dollar.
func shareOf(amount money.Dollars, share float64) money.Dollars {
	return money.Dollars(math.Ceil(share*float64(amount) - 0.001))
}

// atHighest is what a face grows to.
func atHighest(face money.Dollars, ultimateMultiple float64) money.Dollars {
	return shareOf(face, ultimateMultiple)
}
