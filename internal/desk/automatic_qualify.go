package desk

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
)

// CoverFacts is what the tests of automatic cover need beside the case.
type CoverFacts struct {
	Act     Act
	Library *library.Library
	Prior   Prior
	// Histories has one for each of the case's lives.
	Histories []LifeHistory
}

// MayUsePool says whether there is any automatic cover to test: that of its decision, or any that an undecided case could use.
func (c *Case) MayUsePool(lib *library.Library) bool {
	if d := c.Decision(); d != nil {
		return d.Automatic() && !c.State.In(Lapsed, Claimed)
	}
	return c.State.In(Draft, Shopped) && (c.Pool != "" || len(lib.Pools(c.Product)) > 0)
}

// bestFirst ranks a case's pools.
var bestFirst = []Qualification{QualifiesWholly, QualifiesPartly, NothingToCede, DoesNotQualify}

// AutomaticCover tests an undecided case against the pool that it has taken, or else against each of its product's.
// It gives the one that the case does best with, or nil if there is none.
func (c *Case) AutomaticCover(facts CoverFacts) (*AutomaticCover, error) {
	keys := []library.Key{c.Pool}
	if c.Pool == "" {
		keys = nil
		for _, version := range facts.Library.Pools(c.Product) {
			keys = append(keys, version.Key)
		}
	}
	var covers []*AutomaticCover
	for _, key := range keys {
		cover, err := c.coverBy(key, facts)
		if err != nil {
			return nil, err
		}
		covers = append(covers, cover)
	}
	if len(covers) == 0 {
		return nil, nil
	}
	slices.SortStableFunc(covers, betterCoverFirst)
	covers[0].Others = covers[1:]
	return covers[0], nil
}

// betterCoverFirst puts a treaty's limit after the library's pools that do as much, since its terms are only partly known.
func betterCoverFirst(a, b *AutomaticCover) int {
	order := cmp.Compare(slices.Index(bestFirst, a.Qualifies), slices.Index(bestFirst, b.Qualifies))
	switch {
	case order != 0:
		return order
	case a.forTreaty && !b.forTreaty:
		return 1
	case b.forTreaty && !a.forTreaty:
		return -1
	}
	return cmp.Or(cmp.Compare(a.ToShop, b.ToShop), cmp.Compare(b.profit(), a.profit()))
}

// profit is the present value of placing the whole case with the pool, and is lowest where there is none to compare.
func (a *AutomaticCover) profit() float64 {
	if a.Pricing == nil || a.Pricing.Result.Recommendation == nil {
		return math.Inf(-1)
	}
	return a.Pricing.Result.Recommendation.PVProfit
}

func poolOf(lib *library.Library, key, product library.Key) *library.Pool {
	version := lib.PoolVersion(key, product)
	if version == nil {
		return nil
	}
	pool, _ := version.Item.(*library.Pool)
	return pool
}

const poolGone = "The library has no such pool for this product on the application date."

func (c *Case) coverBy(key library.Key, facts CoverFacts) (*AutomaticCover, error) {
	cover := &AutomaticCover{Pool: key, Name: "The pool", Qualifies: DoesNotQualify, Taken: key == c.Pool}
	pool := poolOf(facts.Library, key, c.Product)
	if pool == nil {
		cover.Tests = []CoverTest{coverTest(CoverTerms, CoverFailed, poolGone)}
		return cover, nil
	}
	cover.Name = pool.Name
	cover.forTreaty = pool.StandsForTreaty()
	if c.Erased() {
		cover.Tests = []CoverTest{coverTest(CoverTerms, CoverCannotBeMade, "The life has been erased, so its age is not known.")}
		return cover, nil
	}
	application := c.applicationTo(facts.Library, key, facts.Prior)
	others := c.otherCases(pool, facts)
	binding, err := facts.Library.Bind(key, application, application.PoolUse)
	if err == nil {
		cover.Tests = c.amountTests(&binding, facts.Prior.Untraced, others)
	} else if err := cover.noteFault(err); err != nil {
		return nil, err
	}
	cover.Tests = append(cover.Tests, c.lookBackTest(pool, facts))
	cover.Tests = append(cover.Tests, c.confirmationTests(pool, facts, others.differences, cover.Taken)...)

	switch {
	case binding.Has(library.BarNothingToCede):
		cover.Qualifies = NothingToCede
		return cover, nil
	case len(cover.Barring()) > 0:
		return cover, nil
	case binding.ToShop > 0:
		cover.qualify(QualifiesPartly, &binding)
		return cover, nil
	}
	cover.Pricing, err = c.priceAs(facts.Library, application, nil)
	if err != nil {
		return cover, cover.noteFault(err)
	}
	cover.qualify(QualifiesWholly, &binding)
	return cover, nil
}

func (a *AutomaticCover) qualify(how Qualification, binding *library.Binding) {
	a.Qualifies = how
	a.Retained = binding.Kept
	a.Ceded = binding.Ceded
	a.ToShop = binding.ToShop
	a.Shaved = binding.Shaved
}

// noteFault lists what the library lacks as a test that cannot be made, and gives back any other error.
func (a *AutomaticCover) noteFault(err error) error {
	if _, lacking := errors.AsType[field.Problems](err); !lacking {
		return err
	}
	a.Tests = append(a.Tests, coverTest(CoverTerms, CoverCannotBeMade, "The case cannot be priced with this pool: %v.", err))
	return nil
}

func (c *Case) amountTests(b *library.Binding, untraced money.Dollars, others otherCases) []CoverTest {
	if b.Has(library.BarDeclined) {
		return []CoverTest{coverTest(CoverOwnRating, CoverFailed, "We would decline this life, so it can never be ceded automatically.")}
	}
	tests := []CoverTest{c.ownRatingTest(b, others), retentionTest(b), bindingTest(b, untraced), c.jumboTest(b, others)}
	if i := slices.IndexFunc(b.Members, func(m library.MemberShare) bool { return m.Ceded < m.MinCession }); i >= 0 {
		const text = "%s would take %s, which is below the smallest cession of its treaty, %s."
		tests = append(tests, coverTest(CoverTerms, CoverFailed, text, b.Members[i].Name, b.Members[i].Ceded, b.Members[i].MinCession))
	}
	return tests
}

func (c *Case) ownRatingTest(b *library.Binding, others otherCases) CoverTest {
	if others.declinedOn != "" {
		const text = "We rate it %s, but would decline the same life on %s, which is open. Correct the one that is wrong."
		return coverTest(CoverOwnRating, CoverCannotBeMade, text, c.OwnRating, others.declinedOn)
	}
	if b.Shaved {
		return coverTest(CoverOwnRating, CoverPassed, "We rate it %s, which the pool lets us issue at standard.", c.OwnRating)
	}
	return coverTest(CoverOwnRating, CoverPassed, "We rate it %s.", c.OwnRating)
}

func retentionTest(b *library.Binding) CoverTest {
	switch {
	case b.Has(library.BarNoRetention):
		return coverTest(CoverRetention, CoverFailed, "The retention schedule keeps nothing at %s.", gridPoint(b))
	case b.Has(library.BarNothingToCede):
		return coverTest(CoverRetention, CoverPassed, "All %s fits in our retention, so there is nothing to cede.", b.Kept)
	case b.Kept < b.RetentionLeft:
		return coverTest(CoverRetention, CoverPassed, "We keep %s, which is our stated share.", b.Kept)
	}
	return coverTest(CoverRetention, CoverPassed, "We keep %s, which is all the retention that is left on the life.", b.Kept)
}

// gridPoint says where a grid was read, as in "age 45 and 4 tables".
func gridPoint(b *library.Binding) string {
	var lives []string
	for life, age := range b.IssueAges {
		tables := fmt.Sprintf("%.3g tables", b.Tables[life])
		switch {
		case b.Tables[life] > library.MaxLimitTables:
			tables = "an uninsurable rating"
		case b.Tables[life] == 1:
			tables = "1 table"
		}
		lives = append(lives, fmt.Sprintf("age %d with %s", age, tables))
	}
	return prose.Join(lives)
}

// bindingTest counts what is untraced as the pool's. Where only that takes it over the limit, nobody can say that it is.
func bindingTest(b *library.Binding, untraced money.Dollars) CoverTest {
	limit := fmt.Sprintf("its binding limit of %s at %s", b.BindingLimit, gridPoint(b))
	counted := growthWords(b)
	switch {
	case b.Held > b.Use.Held:
		counted += fmt.Sprintf(" That counts %s already ceded or applied for on the life.", b.Held)
	case b.Held > 0:
		counted += fmt.Sprintf(" That counts %s already ceded on the life.", b.Held)
	}
	if untraced > 0 {
		counted += fmt.Sprintf(" Of that, %s is on policies from outside the desk, whose reinsurers are not on record.", untraced)
	}
	switch {
	case b.BindingLimit == 0:
		return coverTest(CoverBinding, CoverFailed, "The pool has no binding limit at %s.", gridPoint(b))
	case b.WouldHold > b.BindingLimit && b.WouldHold-untraced <= b.BindingLimit && !b.ForTreaty:
		return coverTest(CoverBinding, CoverCannotBeMade, "The pool may hold as much as %s, above %s.%s", b.WouldHold, limit, counted)
	case b.WouldHold > b.BindingLimit || b.Has(library.BarOverBindingLimit):
		return coverTest(CoverBinding, CoverFailed, "The pool would hold %s, above %s.%s", b.WouldHold, limit, counted)
	case b.ToShop > 0:
		return coverTest(CoverBinding, CoverPassed, "The pool takes %s, up to %s, and lets the other %s be shopped.%s",
			b.Ceded, limit, b.ToShop, counted)
	}
	return coverTest(CoverBinding, CoverPassed, "The pool would hold %s, within %s.%s", b.WouldHold, limit, counted)
}

// growthWords explains figures that are above the face. It is empty for a level death benefit, and otherwise starts with a space.
func growthWords(b *library.Binding) string {
	if b.UltimateMultiple == 0 {
		return ""
	}
	return fmt.Sprintf(" The death benefit counts at its highest, which is %s times the face.", money.Plain(b.UltimateMultiple))
}

func (c *Case) jumboTest(b *library.Binding, others otherCases) CoverTest {
	all := b.AllCover + others.growth
	counted := growthWords(b)
	if others.growth > 0 {
		counted += fmt.Sprintf(" That counts %s by which the death benefits of undecided cases would grow.", others.growth)
	}
	switch {
	case b.JumboLimit == nil:
		return coverTest(CoverJumbo, CoverPassed, "The treaty has no jumbo limit.")
	case b.Has(library.BarOutsideJumboGrid):
		return coverTest(CoverJumbo, CoverFailed, "The pool has no jumbo limit at %s.", gridPoint(b))
	case all > *b.JumboLimit:
		return coverTest(CoverJumbo, CoverFailed, "%s is in force and applied for with all companies, above the jumbo limit of %s.%s",
			all, *b.JumboLimit, counted)
	case !c.OtherCoverKnown && c.OtherCover == 0:
		return coverTest(CoverJumbo, CoverCannotBeMade,
			"Cover with other companies is not known. Edit the case and give the figure, or 0 if there is none.")
	case all+others.moreCover > *b.JumboLimit:
		const text = "This case gives %s with other companies, but %s, which is open, gives %s. That would make %s in all, " +
			"above the jumbo limit of %s. Correct the one that is wrong."
		return coverTest(CoverJumbo, CoverCannotBeMade, text,
			c.OtherCover, others.moreCoverOn, c.OtherCover+others.moreCover, all+others.moreCover, *b.JumboLimit)
	}
	return coverTest(CoverJumbo, CoverPassed, "%s is in force and applied for with all companies, within the jumbo limit of %s.%s",
		all, *b.JumboLimit, counted)
}

// confirmationTests lists what the desk cannot know. An erased record cannot be linked to a person, so it is asked after too.
func (c *Case) confirmationTests(pool *library.Pool, facts CoverFacts, differences []string, given bool) []CoverTest {
	outcome := CoverAwaitsConfirmation
	if given {
		outcome = CoverPassed
	}
	lives := "The life"
	if c.SecondLife != nil {
		lives = "Each life"
	}
	despite := ""
	if len(differences) > 0 && !given {
		despite = " It allows for what else is on file: " + prose.Join(differences) + "."
	}
	tests := []CoverTest{
		coverTest(CoverUnderwriting, outcome, "The case was underwritten by our normal rules, with no exception.%s", despite),
		coverTest(CoverResidence, outcome, "%s resides where the pool's treaties allow.", lives),
		coverTest(CoverShoppedOutside, outcome, "%s has not been shopped %s outside the desk, or under a record since erased.",
			lives, c.lookBackWords(pool)),
	}
	var lookalikes []string
	for _, history := range facts.Histories {
		for _, id := range history.Lookalikes {
			lookalikes = append(lookalikes, fmt.Sprint("life ", id))
		}
	}
	if len(lookalikes) > 0 && !given {
		const text = "The possible duplicate on file, %s, is someone else. If not, merge them first, since its cases and policies count."
		tests = append(tests, coverTest(CoverDuplicates, outcome, text, prose.Join(lookalikes)))
	}
	return tests
}

// poolInUse is the one that the case has taken, or that its decision cedes to, or is empty.
func (c *Case) poolInUse() library.Key {
	if d := c.Decision(); d != nil {
		return d.Pool
	}
	return c.Pool
}

// applicationTo is the application with a pool in it, or with no key the plain one.
func (c *Case) applicationTo(lib *library.Library, key library.Key, prior Prior) library.Application {
	application := c.application(prior)
	if pool := poolOf(lib, key, c.Product); prior.Bound == nil && pool != nil {
		application.PoolUse = library.PoolUse{
			Held:       heldByPool(pool, prior.Held) + prior.Untraced,
			OwnCover:   prior.Cover,
			OtherCover: c.OtherCover,
			Reinsurers: prior.Reinsurers,
		}
	}
	application.Pool = cmp.Or(application.Pool, key)
	return application
}

// heldByPool is all that its members have, at its highest, whether they took it automatically or on an offer.
// A treaty's limit says nothing of who has the rest, so for that everyone counts.
func heldByPool(pool *library.Pool, held []library.Holding) (total money.Dollars) {
	for _, holding := range held {
		isHolder := func(member library.PoolMember) bool { return member.Reinsurer == holding.Reinsurer }
		if pool.StandsForTreaty() || slices.ContainsFunc(pool.Members, isHolder) {
			total += holding.Ceded + holding.Growth
		}
	}
	return total
}
