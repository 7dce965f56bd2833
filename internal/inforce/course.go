package inforce

import (
	"math"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Course is where a policy stands on some day, and every line that is due by then.
type Course struct {
	// Year is the policy year last begun.
	Year           int
	Face, Retained money.Dollars
	IssueRating    pricing.Rating
	Cessions       []CessionInForce
	// Ending has the kind and the date of the policy's end, or is nil while it is in force. A term that ran out has no number.
	Ending *Event
	// Deaths has one for each life that has died, in order.
	Deaths []Event
	// Conversion and LastReinstatement are nil if there was none.
	Conversion, LastReinstatement *Event
	// NextAnniversary is none once the policy has ended.
	NextAnniversary civil.Date
	// Lines have no identity yet.
	Lines []Line
}

// CessionInForce is a cession as events have left it. One that has ended keeps its last amounts.
type CessionInForce struct {
	CessionTerms
	// Until is the first day that is not covered, or none.
	Until civil.Date
	// Premium is for the whole of the year last begun, unless Problem says why there is none.
	Premium Premium
	Problem string
	// BenefitCents is what the reinsurer owes on the death that ended the policy.
	BenefitCents int64
}

// AtRisk is in whole dollars, as the policy exhibit counts it.
func (c *CessionInForce) AtRisk() money.Dollars { return money.Dollars(math.Round(c.Premium.AtRisk)) }

func (c *CessionInForce) held() Movement {
	return Movement{Count: 1, AtRisk: c.AtRisk(), Ceded: c.Ceded}
}

// InForce says whether the policy has not ended.
func (c *Course) InForce() bool { return c.Ending == nil }

// Cession finds one, ended or not, or gives nil.
func (c *Course) Cession(key CessionKey) *CessionInForce {
	for i := range c.Cessions {
		if c.Cessions[i].CessionKey == key {
			return &c.Cessions[i]
		}
	}
	return nil
}

// Covering lists the cessions that have not ended.
func (c *Course) Covering() []*CessionInForce {
	var covering []*CessionInForce
	for i := range c.Cessions {
		if c.Cessions[i].Until == 0 {
			covering = append(covering, &c.Cessions[i])
		}
	}
	return covering
}

// walk takes a policy through its anniversaries and events.
type walk struct {
	Course
	terms  *Terms
	rates  *rates
	atRisk yearAtRisk
	// endedWith lists the cessions that ended with the policy, and endLines the lines that it booked.
	endedWith []*CessionInForce
	endLines  []Line
}

// courseOf takes the standing events, of which it leaves out those after the last day. Its error is a *Conflict.
func courseOf(terms *Terms, events Events, accounts []Account, catalogue library.Catalogue, through civil.Date) (*Course, error) {
	w := &walk{terms: terms, rates: newRates(terms, accounts, catalogue, through), atRisk: yearAtRisk{perThousand: 1000}}
	w.Face = terms.Risk.Face
	w.Retained = terms.Retained
	w.IssueRating = terms.IssueRating
	for _, cession := range terms.Cessions {
		w.Cessions = append(w.Cessions, CessionInForce{CessionTerms: cession})
	}
	for i := range events {
		if events[i].On > through {
			break
		}
		w.beginYearsThrough(events[i].On.AddDays(-1)) // so an event on an anniversary comes before that year's bill
		if err := w.apply(&events[i]); err != nil {
			return nil, err
		}
	}
	w.beginYearsThrough(max(through, terms.PolicyDate)) // a policy that is issued before its date is new business already
	if w.InForce() {
		w.NextAnniversary = terms.Anniversary(w.Year)
	}
	return &w.Course, nil
}

func (w *walk) beginYearsThrough(day civil.Date) {
	for w.InForce() && w.terms.Anniversary(w.Year) <= day {
		if w.hasRunItsTerm() {
			w.end(&Event{Kind: Expiry, On: w.terms.Anniversary(w.Year)})
			return
		}
		w.beginYear()
	}
}

// hasRunItsTerm says whether the year last begun is the policy's last. A converted policy lasts for life.
func (w *walk) hasRunItsTerm() bool {
	last := w.rates.pinned.CoverYears(w.terms.Risk)
	return last != 0 && w.Year >= last && w.Conversion == nil
}

func (w *walk) beginYear() {
	anniversary := &Event{Kind: Renewal, On: w.terms.Anniversary(w.Year)}
	if w.Year == 0 {
		anniversary.Kind = NewBusiness
	}
	w.Year++
	yearBefore := w.atRisk.perThousand
	w.atRisk = w.rates.atRisk(w.Year, w.Face, w.Conversion)
	if w.atRisk.err != nil {
		w.atRisk.perThousand = yearBefore
	}
	for _, c := range w.Covering() {
		var before Movement
		if w.Year > 1 {
			before = c.held()
		}
		w.price(c)
		line := w.line(anniversary, c)
		line.Amounts = c.Premium.Amounts()
		line.Movement = c.held().Plus(before.Negated())
		line.Problem = c.Problem
		w.Lines = append(w.Lines, line)
	}
}

func (w *walk) price(c *CessionInForce) {
	var err error
	c.Premium, err = w.rates.price(&c.CessionTerms, w.Year, w.Face, w.Retained, w.atRisk)
	c.Problem = ""
	if err != nil {
		c.Problem = err.Error()
	}
}

// line starts one for a cession as it stands.
func (w *walk) line(e *Event, c *CessionInForce) Line {
	risk := w.terms.Risk
	basis := Basis{
		Product:    string(risk.Product),
		Treaty:     c.Treaty,
		PolicyDate: w.terms.PolicyDate,
		IssueAges:  w.rates.pinned.IssueAges(risk),
		Rating:     c.Rating,
		Face:       w.Face,
		Ceded:      c.Ceded,
		AtRisk:     c.AtRisk(),
		AtRiskFrom: w.atRisk.source,
		AccountOn:  w.atRisk.accountOn,
	}
	for _, life := range risk.Lives() {
		basis.Sexes = append(basis.Sexes, life.Sex)
	}
	if product := w.rates.pinned.Product(risk.Product); product != nil {
		basis.Product = product.Name
	}
	if lib, treaty := w.rates.treatyOn(c.Treaty, w.terms.Anniversary(w.Year-1)); treaty != nil {
		basis.Form = treaty.Form
		basis.Version = lib.Find(library.KindTreaty, c.Treaty).Number
	}
	return Line{LineKey: LineKey{CessionKey: c.CessionKey, Kind: e.Kind, Event: e.Number, Year: w.Year}, On: e.On, Basis: basis}
}

// chargeUnearned gives a line the unearned share of the change from one year's premium to another.
func (w *walk) chargeUnearned(line *Line, before, after Premium, problem string) {
	start := w.terms.Anniversary(w.Year - 1)
	end := w.terms.Anniversary(w.Year)
	line.Basis.Days = int(end - max(line.On, start))
	line.Basis.YearDays = int(end - start)
	switch {
	case line.Basis.Days == 0:
	case problem != "":
		line.Problem = problem
	default:
		line.Amounts = after.changeFrom(before, float64(line.Basis.Days)/float64(line.Basis.YearDays))
	}
}
