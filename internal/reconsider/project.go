package reconsider

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// period is the terms that hold from one policy year until the next period's.
type period struct {
	fromYear       int
	issue, assumed pricing.Rating
	// cessions are those in force today, at the ratings of the period.
	cessions []inforce.CessionTerms
}

func (p period) rerated(fromYear int, ratings []inforce.CessionRating) period {
	p.fromYear = fromYear
	p.cessions = slices.Clone(p.cessions)
	for _, rating := range ratings {
		if i := slices.IndexFunc(p.cessions, func(c inforce.CessionTerms) bool { return c.CessionKey == rating.CessionKey }); i >= 0 {
			p.cessions[i].Rating = rating.Rating
			p.cessions[i].RatePercent = cmp.Or(rating.RatePercent, p.cessions[i].RatePercent)
		}
	}
	return p
}

// firstWholeYear is the first policy year that begins on or after a date.
func (f *File) firstWholeYear(on civil.Date) int {
	if on <= f.Record.Terms.PolicyDate {
		return 1
	}
	return f.Record.Terms.YearOn(on.AddDays(-1)) + 1
}

// periods has the policy as issued, and then each change of rating that stands.
func (f *File) periods() []period {
	terms := f.Record.Terms
	issued := period{fromYear: 1, issue: terms.IssueRating}
	issued.assumed = f.inClasses(*cmp.Or(terms.AssumedRating, terms.OwnRating, &terms.IssueRating))
	for _, covering := range f.Course.Covering() {
		cession := *terms.Cession(covering.CessionKey)
		cession.Ceded = covering.Ceded
		issued.cessions = append(issued.cessions, cession)
	}
	periods := []period{issued}
	for _, e := range f.Record.Events.Standing() {
		if e.Kind != inforce.Rerating {
			continue
		}
		next := periods[len(periods)-1].rerated(f.firstWholeYear(e.On), e.Ratings)
		next.issue = *cmp.Or(e.IssueRating, &next.issue)
		for _, r := range f.All {
			if r.Decision != nil && r.Decision.Event == e.Number {
				next.assumed = r.Decision.Assumed
			}
		}
		periods = append(periods, next)
	}
	return periods
}

// projection is a policy's ledger over its whole life, as far as its periods have been added.
type projection struct {
	*File
	lib    *library.Library
	model  *pricing.Model
	ledger *pricing.Ledger
	// latest is the last period's own ledger, which has every figure.
	latest *pricing.Ledger
	issued pricing.Values
	ceded  []cededYears
}

// cededYears is one cession's rates, and under coinsurance the premiums that it shares.
type cededYears struct {
	rates   []library.RateBreakdown
	offered pricing.Values
}

var errPastHorizon = errors.New("no whole policy year is left within the product's pricing horizon")

// then gives the projection with one more period. The engine projects the period's terms, and the earlier years stay as they were.
func (p projection) then(next period) (projection, error) {
	terms := p.Record.Terms
	isFacultative := func(c inforce.CessionTerms) bool { return !c.Automatic }
	automatic := len(terms.Cessions) > 0 && !slices.ContainsFunc(terms.Cessions, isFacultative)
	basis, err := p.lib.BasisInForce(terms.Risk, next.assumed, automatic)
	if err != nil {
		return p, err
	}
	if next.fromYear > basis.Years {
		return p, errPastHorizon
	}
	p.model = pricing.NewModel(&basis, p.Course.Face, next.assumed.WithoutClasses())
	values, err := p.values(next.issue)
	if err != nil {
		return p, err
	}
	if basis.UniversalLife == nil { // so an extra reserve that is no longer needed is released, as an account never is
		values = spliced(p.issued, values, next.fromYear)
	}
	p.issued = values
	shares, err := p.cede(next)
	if err != nil {
		return p, err
	}
	ledger := p.model.Ledger(p.issued, p.ReducedCommission, float64(p.Course.Retained)/float64(p.Course.Face), shares...)
	p.latest = ledger
	p.ledger = p.model.Joined(cmp.Or(p.ledger, ledger), ledger, next.fromYear)
	return p, nil
}

func (p *projection) values(rating pricing.Rating) (pricing.Values, error) {
	risk := p.Record.Terms.Risk
	years := p.model.Years()
	values, err := p.lib.ValuesTo(years, risk, rating)
	if err != nil {
		return nil, err
	}
	if len(values) < years {
		return nil, fmt.Errorf("the policy at %s lasts only %d years", rating, len(values))
	}
	for i := range values {
		values[i].Fee *= float64(risk.Face) / float64(p.Course.Face) // a reduction leaves the same fee on fewer thousands
	}
	return values[:years], nil
}

func (p *projection) cede(next period) ([]pricing.Share, error) {
	terms := p.Record.Terms
	earlier := p.ceded
	p.ceded = make([]cededYears, len(next.cessions))
	copy(p.ceded, earlier)
	shares := make([]pricing.Share, len(next.cessions))
	for i, c := range next.cessions {
		lib := p.Record.Catalogue.Amended(p.lib, c.Treaty, terms.Anniversary(next.fromYear-1))
		paid := lib.InClassesOf(c.Rating, terms.Risk)
		rates, err := lib.Quote(c.Treaty, paid, c.Rating, cmp.Or(c.RatePercent, 100), next.fromYear, p.model.Years())
		if err != nil {
			return nil, fmt.Errorf("for %s, %w", p.Record.NameOf(c.Reinsurer), err)
		}
		years := &p.ceded[i]
		years.rates = slices.Concat(years.rates[:next.fromYear-1], rates)
		cover := lib.TreatyByKey(c.Treaty).Cover(years.rates)
		if cover.Coinsurance != nil {
			offered, err := p.values(c.Rating)
			if err != nil {
				return nil, err
			}
			years.offered = spliced(years.offered, offered, next.fromYear)
		}
		shares[i] = pricing.Share{Cover: &cover, Part: float64(c.Ceded) / float64(p.Course.Face-p.Course.Retained), Offered: years.offered}
	}
	return shares, nil
}

func spliced(earlier, later pricing.Values, fromYear int) pricing.Values {
	if earlier == nil {
		return later
	}
	return slices.Concat(earlier[:fromYear-1], later[fromYear-1:])
}

// inClasses names the classes of a rating, which are the customer's present ones unless it has others.
func (f *File) inClasses(rating pricing.Rating) pricing.Rating {
	lib := f.Record.Library()
	product := lib.Product(f.Record.Terms.Risk.Product)
	if product == nil {
		return rating
	}
	return product.InClasses(rating, lib.InClassesOf(f.Course.IssueRating, f.Record.Terms.Risk))
}
