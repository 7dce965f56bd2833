package study

import (
	"errors"
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/parallel"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/reconsider"
)

const usualProjectedYears = 30

// Projection adds up the ledgers of the policies in force, from tomorrow on.
type Projection struct {
	// Years counts calendar years, of which the first is tomorrow's.
	Years int `json:"years"`
	// Product is empty for all of them.
	Product library.Key `json:"product,omitzero"`
}

// Kind is KindProjection.
func (*Projection) Kind() Kind { return KindProjection }

// OnPaper is false.
func (*Projection) OnPaper() bool { return false }

// Problems lists what is wrong with the inputs.
func (in *Projection) Problems(source *Source) field.Problems {
	var ps field.Problems
	checkNumber(&ps, "years", float64(in.Years), 1, pricing.MaxYears)
	checkBlockProduct(&ps, source, in.Product)
	return ps
}

// calendarYear is in dollars.
type calendarYear struct{ premiums, reinsurancePremiums, claims, recoveries, profit float64 }

func (y *calendarYear) add(other calendarYear, times float64) {
	y.premiums += other.premiums * times
	y.reinsurancePremiums += other.reinsurancePremiums * times
	y.claims += other.claims * times
	y.recoveries += other.recoveries * times
	y.profit += other.profit * times
}

// projectedPolicy has no years if the policy has ended, or if err says why it cannot be projected.
type projectedPolicy struct {
	years          []calendarYear
	face, retained money.Dollars
	// cutShort says that cover goes on past the pricing horizon, within the years asked for.
	cutShort, hasLostALife bool
	err                    error
}

// blockProjection is a study's sums. Its years start with that of firstDay.
type blockProjection struct {
	*Projection
	firstDay                               civil.Date
	years                                  []calendarYear
	face, retained                         money.Dollars
	policies, imported, cutShort, bereaved int
	omitted                                omittedPolicies
}

func (in *Projection) run(r *run) error {
	b := &blockProjection{Projection: in, firstDay: r.source.Date.AddDays(1), omitted: omittedPolicies{}}
	err := r.eachBatch(in.Product, b.omitted.addIfInForce, func(batch []Policy) error {
		projected := make([]projectedPolicy, len(batch))
		if err := parallel.For(r.ctx, len(batch), func(i int) { projected[i] = b.project(&batch[i], r.source) }); err != nil {
			return err
		}
		for i := range projected {
			b.add(&batch[i], &projected[i])
		}
		return nil
	})
	if err != nil {
		return err
	}
	b.report(r)
	return nil
}

func (b *blockProjection) add(p *Policy, projected *projectedPolicy) {
	if projected.err != nil {
		b.omitted.addIfInForce(p, "It is in force, but "+projected.err.Error()+".")
	}
	if projected.years == nil {
		return
	}
	b.policies++
	b.imported += either(p.HasCase, 0, 1)
	b.cutShort += either(projected.cutShort, 1, 0)
	b.bereaved += either(projected.hasLostALife, 1, 0)
	b.face += projected.face
	b.retained += projected.retained
	for i, year := range projected.years {
		if i == len(b.years) {
			b.years = append(b.years, calendarYear{})
		}
		b.years[i].add(year, 1)
	}
}

var (
	errConverted   = errors.New("it has been converted, and the desk has not priced the new policy")
	errPastHorizon = errors.New("it has passed its product's pricing horizon, where the ledger ends")
	errNoSurvivors = errors.New("its assumed mortality leaves nobody alive by now")
)

func (b *blockProjection) project(p *Policy, source *Source) projectedPolicy {
	course, err := p.Course(source.Date)
	switch {
	case err != nil || !course.InForce():
		return projectedPolicy{err: err}
	case course.Conversion != nil:
		return projectedPolicy{err: errConverted}
	}
	record := p.Record
	record.Reinsurers = source.Reinsurers
	file := reconsider.File{
		Record: &record, Course: course, All: p.Reconsiderations,
		Today: source.Date, ReducedCommission: p.ReducedCommission,
	}
	outlook, err := file.Outlook()
	if err != nil {
		return projectedPolicy{err: fmt.Errorf("it cannot be priced: %w", err)}
	}
	horizon := outlook.Model.Years()
	if course.Year > horizon {
		return projectedPolicy{err: errPastHorizon}
	}
	start := p.Terms.Anniversary(course.Year - 1)
	gone := float64(max(0, b.firstDay-start)) / float64(p.Terms.Anniversary(course.Year)-start)
	inForce := outlook.Model.InForceDuring(course.Year, gone)
	if inForce <= 0 {
		return projectedPolicy{err: errNoSurvivors}
	}
	projected := projectedPolicy{face: course.Face, retained: course.Retained, hasLostALife: len(course.Deaths) > 0}
	projected.years = make([]calendarYear, min(b.Years, b.indexOf(p.Terms.Anniversary(horizon).AddDays(-1))+1))
	thousands := float64(course.Face) / 1000 / inForce // the policy is known to have lasted until today
	for year := course.Year; year <= horizon; year++ {
		b.spread(projected.years, p, year, outlook, thousands)
	}
	projected.cutShort = p.Library().CoverYears(p.Terms.Risk) != horizon && b.indexOf(p.Terms.Anniversary(horizon)) < b.Years
	return projected
}

func (b *blockProjection) indexOf(day civil.Date) int {
	return day.Time().Year() - b.firstDay.Time().Year()
}

// spread puts a policy year's premiums on its anniversary, and shares the rest among its days. What is past is dropped.
func (b *blockProjection) spread(years []calendarYear, p *Policy, year int, outlook reconsider.Outlook, thousands float64) {
	reinsured := &outlook.Reinsured.Years[year-1]
	claims := outlook.Kept.Years[year-1].DeathBenefit
	start := p.Terms.Anniversary(year - 1)
	end := p.Terms.Anniversary(year)
	if i := b.indexOf(start); start >= b.firstDay && i < len(years) {
		years[i].add(calendarYear{premiums: reinsured.Premium, reinsurancePremiums: reinsured.ReinsurancePremium}, thousands)
	}
	byDay := calendarYear{claims: claims, recoveries: claims - reinsured.DeathBenefit, profit: reinsured.Profit}
	for from := max(start, b.firstDay); from < end; {
		until := min(end, civil.On(from.Time().Year()+1, time.January, 1))
		if i := b.indexOf(from); i < len(years) {
			years[i].add(byDay, thousands*float64(until-from)/float64(end-start))
		}
		from = until
	}
}
