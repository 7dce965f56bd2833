package study

import (
	"cmp"
	"errors"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/study/exposure"
)

// Experience sets the deaths and lapses of the desk's own policies against those expected.
type Experience struct {
	// Start is none for a study from each policy's beginning. End is the last day.
	Start civil.Date `json:"start,omitzero"`
	End   civil.Date `json:"end"`
	// Product is empty for all of them.
	Product library.Key `json:"product,omitzero"`
}

// Kind is KindExperience.
func (*Experience) Kind() Kind { return KindExperience }

// OnPaper is false.
func (*Experience) OnPaper() bool { return false }

// Problems lists what is wrong with the inputs.
func (in *Experience) Problems(source *Source) field.Problems {
	var ps field.Problems
	switch {
	case in.End == 0:
		ps.Add("end", "is required")
	case in.End > source.Date:
		ps.Add("end", "reads as %s, which is in the future", in.End)
	case in.Start > in.End:
		ps.Add("start", "reads as %s, which is after the last day, %s", in.Start, in.End)
	}
	checkBlockProduct(&ps, source, in.Product)
	return ps
}

// A judge is whose rating the deaths are expected on.
const (
	ownRating = iota
	assumedRating
	reinsurersRating
	judges
)

// groupExperience is that of some policies. Its deaths are expected on the assumed mortality.
type groupExperience struct {
	deaths, lapses incidence
	// judged has only the policies with all three ratings.
	judged [judges]incidence
}

func (g *groupExperience) add(other *groupExperience) {
	g.deaths.add(&other.deaths)
	g.lapses.add(&other.lapses)
	for judge := range judges {
		g.judged[judge].add(&other.judged[judge])
	}
}

// grouped has the experience of each value of one trait.
type grouped[K comparable] map[K]*groupExperience

func (g grouped[K]) of(key K) *groupExperience {
	group := g[key]
	if group == nil {
		group = &groupExperience{}
		g[key] = group
	}
	return group
}

// blockExperience is a study's sums.
type blockExperience struct {
	*Experience
	rates expectedRates

	all                      groupExperience
	byRating                 grouped[ratingBand]
	byImpairment             grouped[library.Key]
	byUnderwriter            grouped[string]
	byReinsurer              grouped[inforce.CessionKey]
	byPolicyYear, byCalendar grouped[int]

	exposed, imported, unassumed, unjudged int
	omitted                                omittedPolicies
}

func (in *Experience) run(r *run) error {
	b := &blockExperience{
		Experience: in, omitted: omittedPolicies{},
		byRating: grouped[ratingBand]{}, byImpairment: grouped[library.Key]{}, byUnderwriter: grouped[string]{},
		byReinsurer: grouped[inforce.CessionKey]{}, byPolicyYear: grouped[int]{}, byCalendar: grouped[int]{},
	}
	err := r.eachBatch(in.Product, b.omitted.add, func(batch []Policy) error {
		for i := range batch {
			if err := b.add(&batch[i]); err != nil {
				b.omitted["Its expected rates cannot be worked out: "+err.Error()+"."]++
			}
		}
		return r.ctx.Err()
	})
	if err != nil {
		return err
	}
	b.report(r)
	return nil
}

// add changes nothing if it fails.
func (b *blockExperience) add(p *Policy) error {
	terms := p.Terms
	lib := b.rates.libraryOf(p)
	window := exposure.Span{From: max(b.Start, p.firstObserved()), Until: b.End.AddDays(1)}
	if term := lib.CoverYears(terms.Risk); term != 0 {
		window.Until = min(window.Until, terms.Anniversary(term))
	}
	seen, err := p.observe(window)
	if err != nil || len(seen.spells) == 0 {
		return err
	}
	lastYear := terms.YearOn(seen.spells[len(seen.spells)-1].Until.AddDays(-1))
	rates, err := b.ratesOf(p, lib, lastYear)
	if err != nil {
		return err
	}
	b.exposed++
	b.imported += either(p.HasCase, 0, 1)
	b.unassumed += either(terms.AssumedRating == nil, 1, 0)
	b.unjudged += either(rates.hasAllThree(), 0, 1)

	e := exposedPolicy{observed: seen, policyRates: rates, policyDate: terms.PolicyDate}
	e.cutIntoYears()
	var whole groupExperience
	for i, s := range seen.spells {
		for _, part := range e.parts[i] {
			b.addByYear(&e, part, float64(s.face), &whole)
		}
	}
	b.all.add(&whole)
	b.byRating.of(bandOf(expectedRating(terms))).add(&whole)
	b.byImpairment.of(cmp.Or(p.Impairment, terms.Impairment)).add(&whole)
	b.byUnderwriter.of(p.Underwriter).add(&whole)
	for i := range terms.Cessions {
		e.addCession(i, terms.Cessions[i].CessionKey, b.byReinsurer)
	}
	return nil
}

func (b *blockExperience) addByYear(e *exposedPolicy, part exposedPart, face float64, whole *groupExperience) {
	e.add(whole, part, face, e.reinsurers)
	e.add(b.byPolicyYear.of(part.Number), part, face, e.reinsurers)

	// What is exposed after an ending belongs to the calendar year of that ending, so no year after the study's has any.
	year := part.From.Time().Year()
	if part.From > e.lastDay && e.ending != "" {
		year = e.lastDay.Time().Year()
	}
	newYear := civil.On(year+1, time.January, 1)
	if newYear < part.Until && (e.ending == "" || newYear <= e.lastDay) {
		before := part
		before.Until = newYear
		before.ends = false
		e.add(b.byCalendar.of(year), before, face, e.reinsurers)
		part.From = newYear
		year++
	}
	e.add(b.byCalendar.of(year), part, face, e.reinsurers)
}

// expectedRating is the one that was priced on, or the nearest to it that an imported policy has.
func expectedRating(terms *inforce.Terms) pricing.Rating {
	return *cmp.Or(terms.AssumedRating, terms.OwnRating, &terms.IssueRating)
}

// policyRates are probabilities by policy year, on the ratings at issue.
type policyRates struct {
	assumed, lapses pricing.Series
	// The rest are nil unless the policy has all three ratings. Reinsurers is the average of the facultative cessions', by amount.
	own, reinsurers pricing.Series
	ofCession       []pricing.Series
}

func (r *policyRates) hasAllThree() bool { return r.own != nil }

func (b *blockExperience) ratesOf(p *Policy, lib *issuedOn, years int) (rates policyRates, err error) {
	terms := p.Terms
	basis, err := b.rates.basis(lib, terms.Risk, expectedRating(terms), years)
	if err != nil {
		return rates, err
	}
	if len(basis.Mortality.Standard) < years {
		return rates, errors.New("the policy has outlasted its product's mortality")
	}
	rates.assumed = basis.Deaths(expectedRating(terms), years)
	rates.lapses = basis.Lapse

	// An automatic cession is at the insurer's own rating, so it tells nothing of the reinsurer's judgment.
	facultative := 0.0
	for _, cession := range terms.Cessions {
		facultative += either(cession.Automatic, 0, float64(cession.Ceded))
	}
	if terms.OwnRating == nil || terms.AssumedRating == nil || facultative == 0 {
		return rates, nil
	}
	deaths := func(rating pricing.Rating) pricing.Series {
		basis, failure := b.rates.basis(lib, terms.Risk, rating, years)
		if failure != nil {
			err = failure
			return nil
		}
		return basis.Deaths(rating, years)
	}
	rates.own = deaths(*terms.OwnRating)
	rates.reinsurers = make(pricing.Series, years)
	rates.ofCession = make([]pricing.Series, len(terms.Cessions))
	for i, cession := range terms.Cessions {
		if !cession.Automatic {
			rates.ofCession[i] = deaths(cession.Rating)
		}
		for t, q := range rates.ofCession[i] {
			rates.reinsurers[t] += q * float64(cession.Ceded) / facultative
		}
	}
	return rates, err
}

// ratingBand groups ratings by the worse insurable life's tables.
type ratingBand struct {
	index        int
	hasFlatExtra bool
}

var ratingBands = []struct {
	mostTables float64
	name       string
}{
	{0, "Standard or better"}, {2, "Up to Table 2"}, {4, "Above Table 2, to 4"}, {8, "Above Table 4, to 8"},
	{pricing.MaxPercent, "Above Table 8"},
}

func bandOf(rating pricing.Rating) ratingBand {
	band := ratingBand{hasFlatExtra: rating.Flat(1) > 0 || rating.Second != nil && rating.Second.Flat(1) > 0}
	for rating.Tables() > ratingBands[band.index].mostTables {
		band.index++
	}
	return band
}
