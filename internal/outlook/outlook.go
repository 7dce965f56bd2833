// Package outlook forecasts how a case would be placed, by running the engine over simulated replies.
// What it gives is for people to read. Nothing in it is an offer, and no command takes it.
package outlook

import (
	"context"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
)

// Part is a question that a forecast answers. Each costs runs of the engine, so a page asks only for those that it shows.
type Part int

// The parts.
const (
	WhomToAsk Part = iota
	WhetherToWait
)

// Outlook is the forecast for one case.
type Outlook struct {
	// Withheld says why there are no figures, or is empty.
	Withheld Withheld
	// Impairment is the name of the coded one, or is empty.
	Impairment string
	// Plain says that impairments made the desk's forecasts no better, and so are not used.
	Plain bool
	// WouldDecline says that there is no own rating to go by.
	WouldDecline bool
	// Draws counts the sets of replies that were simulated.
	Draws int
	// Now is the placement with no more replies, or nil.
	Now *placement.Placement
	// Shopping is nil unless it was asked for, and the case could go to a reinsurer that can be forecast.
	// So is Waiting, for one that has it.
	Shopping *Shopping
	Waiting  *Waiting
	// Unasked has the reinsurers that could be sent the case, likeliest winner first. Awaited has those that have yet to answer.
	Unasked, Awaited []*Prospect
}

// Withheld is a reason for giving no figures.
type Withheld string

// The reasons.
const (
	ThinHistory   Withheld = "thin_history"
	BeyondHistory Withheld = "beyond_history"
	TwoLives      Withheld = "two_lives"
	NotPriced     Withheld = "not_priced"
	NothingOpen   Withheld = "nothing_open"
)

// Prospect is one reinsurer that has not answered.
type Prospect struct {
	Reinsurer library.Key
	Name      string
	forecast.Forecast
	// Unpriced says why its offer could not be priced, or is empty.
	Unpriced string
	// Wins is the chance that it takes part in the placement, were every reinsurer in its list to answer.
	Wins float64
	// Adds is what asking it adds to asking those before it. Ticked says that it is worth asking. Neither is set on one that is awaited.
	Adds   Change
	Ticked bool

	column int // in the draws
}

// Simulated says whether the reinsurer has figures, and counts in the others'.
func (p *Prospect) Simulated() bool { return !p.Thin && p.Unpriced == "" }

// Applies says whether a case has anything to forecast for a part, which is known without loading any history.
func Applies(v *desk.CaseView, part Part) bool {
	if !v.State.In(desk.Unsettled...) || v.Erased() {
		return false
	}
	if part == WhomToAsk {
		return len(v.Unshopped()) > 0
	}
	return len(awaited(v)) > 0
}

// awaited leaves out a reinsurer that has given a rating, even on conditions, since its view is known.
func awaited(v *desk.CaseView) []*desk.Submission {
	return slices.DeleteFunc(v.WithStatus(v.Act.Today(), desk.Waiting, desk.NeedsEvidence), func(s *desk.Submission) bool {
		return s.Latest() != nil && s.Latest().Kind == desk.Offer
	})
}

// Of forecasts some parts for a case. The same case and model give the same outlook.
func Of(ctx context.Context, v *desk.CaseView, model *forecast.Model, parts ...Part) (*Outlook, error) {
	o := &Outlook{Plain: model.Plain(), WouldDecline: v.OwnRating == nil}
	if v.ImpairmentCode != "" {
		o.Impairment = v.Library.Impairments().NameOf(v.ImpairmentCode)
	}
	parts = slices.DeleteFunc(slices.Clone(parts), func(part Part) bool { return !Applies(v, part) })
	switch {
	case len(parts) == 0:
		o.Withheld = NothingOpen
	case v.SecondLife != nil:
		o.Withheld = TwoLives
	case v.Fault != "":
		o.Withheld = NotPriced
	case model.IsBeyondHistory(lifeOf(v).OwnPercent):
		o.Withheld = BeyondHistory
	}
	if o.Withheld != "" {
		return o, nil
	}
	s, err := newSimulation(v, model)
	if err != nil {
		return nil, err
	}
	for _, submission := range awaited(v) {
		o.Awaited = append(o.Awaited, s.prospect(submission.Reinsurer, submission.Name))
	}
	if slices.Contains(parts, WhomToAsk) {
		for _, reinsurer := range v.Unshopped() {
			o.Unasked = append(o.Unasked, s.prospect(reinsurer.Key, reinsurer.Name))
		}
	}
	if v.Live != nil {
		o.Now = v.Live.Result.Recommendation
	}
	return o, o.simulate(ctx, s, parts)
}

func (o *Outlook) simulate(ctx context.Context, s *simulation, parts []Part) (err error) {
	s.draw(simulated(slices.Concat(o.Awaited, o.Unasked)))
	if slices.Contains(parts, WhetherToWait) && len(simulated(o.Awaited)) > 0 {
		if o.Waiting, err = o.wait(ctx, s); err != nil {
			return err
		}
	}
	if len(simulated(o.Unasked)) > 0 {
		if o.Shopping, err = o.shop(ctx, s); err != nil {
			return err
		}
	}
	switch {
	case o.Waiting != nil || o.Shopping != nil:
		o.Draws = len(s.draws)
	case slices.ContainsFunc(slices.Concat(o.Awaited, o.Unasked), func(p *Prospect) bool { return p.Thin }):
		o.Withheld = ThinHistory
	default:
		o.Withheld = NotPriced
	}
	return nil
}

func simulated(prospects []*Prospect) []*Prospect {
	return slices.DeleteFunc(slices.Clone(prospects), func(p *Prospect) bool { return !p.Simulated() })
}

// Ticked lists the reinsurers that are worth asking.
func (o *Outlook) Ticked() []*Prospect {
	return slices.DeleteFunc(slices.Clone(o.Unasked), func(p *Prospect) bool { return !p.Ticked })
}
