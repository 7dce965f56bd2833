package billcheck

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// tryFaults prices the year under each fault that billing systems are known for, one at a time.
func (q *inquiry) tryFaults() {
	q.tryMissedEvents()
	q.tryIssueRating()
	q.tryFlatExtraRunningOn()
	q.tryPartsLeftOut()
	q.tryClasses()
	q.tryAges()
	q.tryAmountsAtRisk()
	q.tryRatings()
}

// reprice works out a policy year on a copy of the record that a fault has changed. It gives nothing if that cannot be priced.
func (q *inquiry) reprice(year int, fault func(*inforce.Record)) (expectation, bool) {
	faulty := *q.r
	faulty.Terms = new(*q.r.Terms)
	faulty.Terms.Cessions = slices.Clone(q.r.Terms.Cessions)
	faulty.Events = q.r.Events.Standing()
	if second := q.r.Terms.Risk.Second; second != nil {
		faulty.Terms.Risk.Second = new(*second)
	}
	fault(&faulty)
	course, err := q.courseThrough(&faulty, faulty.Terms.Anniversary(year-1))
	if err != nil {
		return expectation{}, false
	}
	priced := expect(course, q.cessions, beginsYear(year))
	return priced, len(priced.lines) > 0 && priced.problem() == ""
}

func (q *inquiry) try(cause Cause, fault func(*inforce.Record)) {
	if priced, ok := q.reprice(q.year, fault); ok {
		q.tried = append(q.tried, trial{cause, priced.PremiumCents()})
	}
}

// tryWithValues also tries a fault on the cash values that it would lead to, in place of those that the decision projected.
func (q *inquiry) tryWithValues(cause Cause, fault func(*inforce.Record)) {
	q.try(cause, fault)
	if q.r.Terms.DecidedYears > 0 {
		q.try(cause, func(r *inforce.Record) {
			fault(r)
			r.Terms.DecidedYears = 0
		})
	}
}

func dropEvents(r *inforce.Record, drop func(inforce.Event) bool) {
	r.Events = slices.DeleteFunc(r.Events, drop)
}

// rated is the fault of billing each cession on another rating than the one that it has in the year.
func (q *inquiry) rated(change func(pricing.Rating) pricing.Rating) func(*inforce.Record) {
	return func(r *inforce.Record) {
		for _, line := range q.expected.lines {
			r.Terms.Cession(line.CessionKey).Rating = change(line.Basis.Rating)
		}
		for i := range r.Events {
			e := &r.Events[i]
			e.Ratings = slices.Clone(e.Ratings)
			for j := range e.Ratings {
				e.Ratings[j].Rating = r.Terms.Cession(e.Ratings[j].CessionKey).Rating
			}
		}
	}
}

func (q *inquiry) accepted() pricing.Rating { return q.expected.lines[0].Basis.Rating }

func (q *inquiry) tryMissedEvents() {
	codes := map[inforce.Kind]Code{
		inforce.Reduction: MissedReduction, inforce.Rerating: MissedRerating, inforce.Conversion: MissedConversion,
	}
	var missable inforce.Events
	for _, event := range q.r.Events.Standing() {
		if codes[event.Kind] != "" && event.On <= q.expected.lines[0].On {
			missable = append(missable, event)
		}
	}
	for i, missed := range missable {
		q.try(Cause{codes[missed.Kind], "The " + missed.Words() + " was missed."}, func(r *inforce.Record) {
			dropEvents(r, func(e inforce.Event) bool { return e.Number == missed.Number })
		})
		if i == len(missable)-1 {
			break
		}
		q.try(Cause{codes[missed.Kind], "The " + missed.Words() + " and every later change were missed."}, func(r *inforce.Record) {
			dropEvents(r, func(e inforce.Event) bool { return codes[e.Kind] != "" && e.On >= missed.On })
		})
	}
}

// tryIssueRating tries each that the customer has had, whole and for its table alone.
func (q *inquiry) tryIssueRating() {
	ratings := []pricing.Rating{q.r.Terms.IssueRating}
	for _, event := range q.r.Events.Standing() {
		if event.IssueRating != nil {
			ratings = append(ratings, *event.IssueRating)
		}
	}
	for _, issued := range ratings {
		text := fmt.Sprintf("It is billed on the customer's rating, %s, and not the reinsurer's, %s.", issued, q.accepted())
		cause := Cause{IssueRating, text}
		q.try(cause, q.rated(func(pricing.Rating) pricing.Rating { return issued }))
		q.try(cause, q.rated(func(accepted pricing.Rating) pricing.Rating {
			return issued.EachLife(func(index int, life pricing.Rating) pricing.Rating {
				life.FlatExtras = accepted.Life(index).FlatExtras
				return life
			})
		}))
	}
}

func (q *inquiry) ratedEachLife(change func(index int, life pricing.Rating) pricing.Rating) func(*inforce.Record) {
	return q.rated(func(accepted pricing.Rating) pricing.Rating { return accepted.EachLife(change) })
}

// tryFlatExtraRunningOn tries it for life and for just long enough, since a treaty's allowance goes by how long it runs.
func (q *inquiry) tryFlatExtraRunningOn() {
	for _, years := range []int{0, q.year} {
		cause := Cause{FlatExtraRanOn, fmt.Sprintf("A flat extra ran on past its last year. The reinsurer accepted %s.", q.accepted())}
		q.try(cause, q.ratedEachLife(func(_ int, life pricing.Rating) pricing.Rating {
			life.FlatExtras = slices.Clone(life.FlatExtras)
			for i, extra := range life.FlatExtras {
				if !extra.RunsIn(q.year) {
					life.FlatExtras[i].Years = years
				}
			}
			return life
		}))
	}
}

func (q *inquiry) tryPartsLeftOut() {
	e := q.expected
	without := func(code Code, text string, partCents int64) {
		q.tried = append(q.tried, trial{Cause{code, text}, e.PremiumCents() - partCents})
	}
	without(PartLeftOut, "The allowance is left out.", e.AllowanceCents)
	without(PartLeftOut, "The fee is left out.", e.FeeCents)
	without(PartLeftOut, "The refund of premium tax is left out.", e.PremiumTaxCents)
	without(PartLeftOut, "The allowance and the fee are left out.", e.AllowanceCents+e.FeeCents)
	without(PartLeftOut, "The allowance is added, and not taken off.", 2*e.AllowanceCents)
	q.try(Cause{PartLeftOut, "The flat extra is left out."}, q.ratedEachLife(func(_ int, life pricing.Rating) pricing.Rating {
		life.FlatExtras = nil
		return life
	}))
	if len(e.lines) > 1 {
		for _, line := range e.lines {
			without(CessionLeftOut, fmt.Sprintf("The cession of %s is left out.", line.Basis.Ceded), line.PremiumCents())
		}
	}
	q.try(Cause{WrongRatePercent, "The percent of rates that was accepted is left out."}, func(r *inforce.Record) {
		for i := range r.Terms.Cessions {
			r.Terms.Cessions[i].RatePercent = 0
		}
	})
}

func (q *inquiry) tryClasses() {
	product := q.r.Library().Product(q.r.Terms.Risk.Product)
	for index := range q.r.Terms.Risk.Lives() {
		accepted := q.accepted().Life(index).Class
		for _, class := range product.ClassNames() {
			text := "It is billed in the class " + strings.ToLower(class.Words()+", and not "+accepted.Words()) + "."
			inClass := func(at int, life pricing.Rating) pricing.Rating {
				if at == index {
					life.Class = class
				}
				return life
			}
			q.try(Cause{WrongClass, text}, q.ratedEachLife(inClass))
			q.try(Cause{WrongClass, text}, func(r *inforce.Record) { // the policy's own class sets its cash values too
				q.ratedEachLife(inClass)(r)
				r.Terms.IssueRating = r.Terms.IssueRating.EachLife(inClass)
				r.Terms.DecidedYears = 0
			})
		}
	}
}

// insured gives a life's age and sex in a record's terms, to be changed.
func insured(r *inforce.Record, index int) (*library.Age, *library.Sex) {
	risk := &r.Terms.Risk
	if index == 1 {
		return &risk.Second.Age, &risk.Second.Sex
	}
	return &risk.Age, &risk.Sex
}

func (q *inquiry) tryAges() {
	otherYears := []int{q.billedYear.lines[0].Year, q.year - 1, q.year + 1, 1}
	for _, year := range slices.DeleteFunc(otherYears, func(year int) bool { return year < 1 || year == q.year }) {
		if priced, ok := q.reprice(year, func(*inforce.Record) {}); ok {
			text := fmt.Sprintf("It is billed for policy year %d, and not %d.", year, q.year)
			q.tried = append(q.tried, trial{Cause{WrongYear, text}, priced.PremiumCents()})
		}
	}
	for index, issueAge := range q.expected.lines[0].Basis.IssueAges {
		for _, years := range []int{-1, 1, -2, 2} {
			text := fmt.Sprintf("It is billed on an issue age of %d, and not %d.", issueAge+years, issueAge)
			q.tryWithValues(Cause{WrongAge, text}, func(r *inforce.Record) {
				age, _ := insured(r, index)
				age.Nearest = max(0, age.Nearest+years)
				age.Last = max(0, age.Last+years)
			})
		}
		q.tryWithValues(Cause{WrongSex, "It is billed on the rates of the other sex."}, func(r *inforce.Record) {
			_, sex := insured(r, index)
			*sex = map[library.Sex]library.Sex{library.Male: library.Female, library.Female: library.Male}[*sex]
		})
	}
}

// atRiskOf is the fault of taking another amount at risk for each 1,000 of face.
func (q *inquiry) atRiskOf(perThousand float64) func(*inforce.Record) {
	return func(r *inforce.Record) {
		r.Accounts = nil
		r.Terms.DecidedAtRisk = pricing.Series{perThousand}
		r.Terms.DecidedYears = q.year
	}
}

func (q *inquiry) tryAmountsAtRisk() {
	q.try(Cause{WrongAtRisk, "It is billed on the whole amount ceded, and not the amount at risk."}, q.atRiskOf(1000))
	stated := q.billedYear.lines[0].AtRisk
	if stated == nil || len(q.expected.lines) > 1 {
		return
	}
	// A cession's amount at risk is a straight line in the policy's, so two points find the one that gives what the bill states.
	whole, wholeOK := q.reprice(q.year, q.atRiskOf(1000))
	less, lessOK := q.reprice(q.year, q.atRiskOf(900))
	if !wholeOK || !lessOK || whole.lines[0].Basis.AtRisk == less.lines[0].Basis.AtRisk {
		return
	}
	high := whole.lines[0].Basis.AtRisk
	perThousand := 1000 - 100*float64(high-*stated)/float64(high-less.lines[0].Basis.AtRisk)
	text := fmt.Sprintf("It is billed on %s at risk, and not %s.", *stated, q.expected.lines[0].Basis.AtRisk)
	q.try(Cause{WrongAtRisk, text}, q.atRiskOf(perThousand))
}

// statedRating is the line's own, in its class, or nil if it gives none that can be read. The flat extras are the accepted ones
// unless it has some, since a system's column for the rating seldom holds them.
func (q *inquiry) statedRating() *pricing.Rating {
	line := q.billedYear.lines[0]
	lib := q.r.Library()
	risk := lib.InClassesOf(q.accepted(), q.r.Terms.Risk)
	stated := q.accepted()
	if read, err := desk.ReadAcceptedRating(line.Rating, lib, line.Reinsurer, risk); err == nil && read != nil {
		if read.LifeCount() != stated.LifeCount() {
			return nil
		}
		stated = read.EachLife(func(index int, life pricing.Rating) pricing.Rating {
			accepted := q.accepted().Life(index)
			life.Class = cmp.Or(life.Class, accepted.Class)
			if len(life.FlatExtras) == 0 {
				life.FlatExtras = accepted.FlatExtras
			}
			return life
		})
	}
	if class, known := desk.ClassMeant(lib.Product(risk.Product), line.Class); known {
		stated.Class = class
	}
	return &stated
}

// The tables that are tried in place of the reinsurer's.
const (
	mostTablesTried = 16
	percentPerTable = 25
)

func (q *inquiry) tryRatings() {
	try := func(rating pricing.Rating) {
		text := fmt.Sprintf("It is billed on %s, and not the reinsurer's rating, %s.", rating, q.accepted())
		q.try(Cause{WrongRating, text}, q.rated(func(pricing.Rating) pricing.Rating { return rating }))
	}
	if stated := q.statedRating(); stated != nil && !stated.Equal(q.accepted()) {
		try(*stated)
	}
	for tables := range mostTablesTried + 1 {
		try(q.accepted().WithPercent(pricing.StandardPercent + float64(tables*percentPerTable)))
	}
}
