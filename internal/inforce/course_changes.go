package inforce

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Conflict is an event that cannot apply to the policy as it stood on the event's date.
type Conflict struct {
	Event *Event
	// Field is that of the event which is at fault, and Reason follows "since".
	Field, Reason string
	// Reinsurer is the one that Reason speaks of, if any.
	Reinsurer library.Key
}

func (c *Conflict) Error() string {
	return "the " + c.Event.Words() + " cannot stand, since " + c.Reason
}

func conflict(e *Event, name, format string, args ...any) error {
	return &Conflict{Event: e, Field: name, Reason: fmt.Sprintf(format, args...)}
}

func (w *walk) apply(e *Event) error {
	switch e.Kind {
	case Correction: // what it corrects is in the terms, or in the identity
		return nil
	case Death:
		return w.die(e)
	case ClaimCosts:
		return w.shareCosts(e)
	case Reinstatement:
		return w.reinstate(e)
	}
	if err := w.requireInForce(e); err != nil {
		return err
	}
	switch e.Kind {
	case Reduction:
		return w.reduce(e)
	case Rerating:
		return w.rerate(e)
	case Conversion:
		return w.convert(e)
	}
	w.end(e)
	return nil
}

func (w *walk) requireInForce(e *Event) error {
	if w.InForce() {
		return nil
	}
	return conflict(e, "on", "the policy had ended with the %s", w.Ending.Words())
}

// change books what an event does to the cessions that it finds in force: each that it names, and any other whose figures move.
// A cession that the change ends is one to which it gives an Until.
func (w *walk) change(e *Event, names func(*CessionInForce) bool, change func()) {
	covering := w.Covering()
	was := make([]CessionInForce, len(covering))
	for i, c := range covering {
		was[i] = *c
	}
	change()
	if w.Year == 0 {
		return
	}
	for i, c := range covering {
		var after Premium
		var held Movement
		if c.Until == 0 {
			w.price(c)
			after = c.Premium
			held = c.held()
		}
		if !names(c) && after == was[i].Premium && held == was[i].held() {
			continue
		}
		line := w.line(e, c)
		w.chargeUnearned(&line, was[i].Premium, after, cmp.Or(was[i].Problem, c.Problem))
		line.Movement = held.Plus(was[i].held().Negated())
		w.Lines = append(w.Lines, line)
	}
}

func (w *walk) reduce(e *Event) error {
	if e.Face >= w.Face {
		return conflict(e, "face", "the face was %s then, and a reduction must leave less", w.Face)
	}
	covering := w.Covering()
	shares := make([]reducible, len(covering))
	for i, c := range covering {
		clauses := w.rates.clausesOn(c.Treaty, e.On)
		shares[i] = reducible{ceded: c.Ceded, goesFirst: clauses.Reduction == library.ReinsuranceFirst, trivial: clauses.TrivialAmount}
	}
	left := reduced(shares, w.Face, e.Face)
	w.change(e, func(*CessionInForce) bool { return true }, func() {
		w.Face = e.Face
		w.Retained = e.Face
		for i, c := range covering {
			w.Retained -= left[i]
			if left[i] == 0 {
				c.Until = e.On
			} else {
				c.Ceded = left[i]
			}
		}
	})
	return nil
}

// reducible is a cession with its treaty's clauses on reductions.
type reducible struct {
	ceded     money.Dollars
	goesFirst bool
	trivial   money.Dollars
}

// reduced gives what is left of each cession. Those that shrink in proportion do so whatever the others do. Those that go first
// then share the rest of the reduction, and what they cannot take comes off the retention.
func reduced(cessions []reducible, face, newFace money.Dollars) []money.Dollars {
	var proportional, first money.Dollars
	for _, c := range cessions {
		if c.goesFirst {
			first += c.ceded
		} else {
			proportional += c.ceded
		}
	}
	stillToRemove := face - newFace - (proportional - scaled(proportional, newFace, face))
	firstLeft := max(0, first-stillToRemove)

	// Running totals are rounded, and not each part, so that the parts add up to the dollar.
	left := make([]money.Dollars, len(cessions))
	var proportionalSoFar, firstSoFar money.Dollars
	for i, c := range cessions {
		if c.goesFirst {
			left[i] = scaled(firstSoFar+c.ceded, firstLeft, first) - scaled(firstSoFar, firstLeft, first)
			firstSoFar += c.ceded
		} else {
			left[i] = scaled(proportionalSoFar+c.ceded, newFace, face) - scaled(proportionalSoFar, newFace, face)
			proportionalSoFar += c.ceded
		}
		if left[i] < c.trivial {
			left[i] = 0
		}
	}
	return left
}

// scaled is an amount times a fraction, to the nearest dollar.
func scaled(amount, numerator, denominator money.Dollars) money.Dollars {
	return money.Dollars(float64(amount)*float64(numerator)/float64(denominator) + 0.5)
}

func (w *walk) rerate(e *Event) error {
	for _, rating := range e.Ratings {
		if c := w.Cession(rating.CessionKey); c == nil || c.Until != 0 {
			return &Conflict{Event: e, Field: "ratings", Reason: "there was then no cession in force", Reinsurer: rating.Reinsurer}
		}
	}
	isRerated := func(c *CessionInForce) bool {
		return slices.ContainsFunc(e.Ratings, func(r CessionRating) bool { return r.CessionKey == c.CessionKey })
	}
	w.change(e, isRerated, func() {
		for _, rating := range e.Ratings {
			c := w.Cession(rating.CessionKey)
			c.Rating = rating.Rating
			c.RatePercent = cmp.Or(rating.RatePercent, c.RatePercent)
		}
	})
	if e.IssueRating != nil {
		w.IssueRating = *e.IssueRating
	}
	return nil
}

// convert leaves the insurer with what a treaty does not carry over.
func (w *walk) convert(e *Event) error {
	if w.Conversion != nil {
		return conflict(e, "kind", "the policy had been converted already, on %s", w.Conversion.On)
	}
	w.change(e, func(*CessionInForce) bool { return true }, func() {
		for _, c := range w.Covering() {
			if w.rates.clausesOn(c.Treaty, e.On).EndsOnConversion {
				c.Until = e.On
				w.Retained += c.Ceded
			}
		}
	})
	w.Conversion = w.terms.correctConversion(*e)
	return nil
}
