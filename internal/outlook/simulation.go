package outlook

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/parallel"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// The number of draws follows from the plan, and never from the time taken, so that a forecast can be repeated.
const (
	seed = 1994
	// Universal life takes the engine several times as long.
	drawsOnFixedPremiums, drawsOnUniversalLife = 200, 100
)

// simulation holds one case's draws, and the engine's result for each set of offers tried so far.
type simulation struct {
	model   *forecast.Model
	life    forecast.Life
	builder *library.Builder
	// in has the final offers that the case really has.
	in []library.Offer
	// class is that of a simulated offer.
	class library.Class
	count int
	// hasOwnRating is false where the assumed mortality follows from the offers.
	hasOwnRating bool

	columns []*Prospect
	// draws has a percent for each column, or 0 for a decline.
	draws  [][]float64
	placed map[offersKey]*placement.Placement
}

// offersKey is the same for equal sets of simulated offers.
type offersKey string

func keyOf(percents []float64) offersKey { return offersKey(fmt.Sprint(percents)) }

func newSimulation(v *desk.CaseView, model *forecast.Model) (*simulation, error) {
	builder, in, err := v.Trying()
	if err != nil {
		return nil, err
	}
	product := v.Library.Product(v.Product)
	s := &simulation{model: model, builder: builder, in: in, life: lifeOf(v), placed: map[offersKey]*placement.Placement{}}
	s.hasOwnRating = v.OwnRating != nil
	s.class = product.LastClass(v.Class)
	if v.OwnRating != nil {
		s.class = product.InClasses(*v.OwnRating, v.Risk()).Class
	}
	s.count = drawsOnFixedPremiums
	if product.Plan.HasAccount() {
		s.count = drawsOnUniversalLife
	}
	return s, nil
}

// lifeOf has every rating and decline that is in. One that is conditional or has expired still tells how the life looks.
func lifeOf(v *desk.CaseView) forecast.Life {
	life := forecast.Life{Impairment: string(v.ImpairmentCode)}
	if v.OwnRating != nil {
		life.OwnPercent = desk.HistoryPercent(v.Library, *v.OwnRating)
	}
	for _, s := range v.Submissions {
		opinion := s.Opinion()
		if opinion == nil || slices.Contains(awaited(v), s) || opinion.ChangesSmoking(v.OwnRating, v.Class) {
			continue
		}
		reply := forecast.Reply{Reinsurer: string(s.Reinsurer)}
		if rating := opinion.Offered(); rating != nil {
			reply.Percent = desk.HistoryPercent(v.Library, *rating)
		}
		life.Replies = append(life.Replies, reply)
	}
	return life
}

func (s *simulation) prospect(reinsurer library.Key, name string) *Prospect {
	p := &Prospect{Reinsurer: reinsurer, Name: name}
	question := forecast.Question{Impairment: s.life.Impairment, OwnPercent: s.life.OwnPercent, Reinsurer: string(reinsurer)}
	p.Forecast = s.model.Forecast(question)
	built, err := s.builder.Build([]library.Offer{s.offer(p, pricing.StandardPercent)})
	if err != nil {
		p.Unpriced = err.Error()
	} else if len(built.Unpriced) > 0 {
		p.Unpriced = built.Unpriced[0].Reason
	}
	return p
}

func (s *simulation) offer(p *Prospect, percent float64) library.Offer {
	return library.Offer{Reinsurer: p.Reinsurer, Name: p.Name, Rating: pricing.Rating{Percent: percent}, Class: s.class}
}

func (s *simulation) draw(prospects []*Prospect) {
	s.columns = prospects
	keys := make([]string, len(prospects))
	for column, p := range prospects {
		p.column = column
		keys[column] = string(p.Reinsurer)
	}
	s.draws = s.model.Draw(s.life, keys, s.count, seed)
}

// trial is the placement in each draw, or nil for none, when some reinsurers answer.
type trial struct {
	percents   [][]float64
	placements []*placement.Placement
}

// try runs the engine once for each set of offers that it has not seen. Wider is a trial of those reinsurers and more, or nil.
func (s *simulation) try(ctx context.Context, asked []*Prospect, wider *trial) (*trial, error) {
	t := &trial{percents: make([][]float64, len(s.draws)), placements: make([]*placement.Placement, len(s.draws))}
	keys := make([]offersKey, len(s.draws))
	var unseen []int
	for i, draw := range s.draws {
		t.percents[i] = make([]float64, len(draw))
		for _, p := range asked {
			t.percents[i][p.column] = draw[p.column]
		}
		keys[i] = keyOf(t.percents[i])
		if _, seen := s.placed[keys[i]]; seen {
			continue
		}
		if wider != nil && s.standsWithout(wider.placements[i], wider.percents[i], t.percents[i]) {
			s.placed[keys[i]] = wider.placements[i]
			continue
		}
		s.placed[keys[i]] = nil
		unseen = append(unseen, i)
	}
	faults := make([]error, len(s.draws))
	err := parallel.For(ctx, len(unseen), func(job int) {
		i := unseen[job]
		t.placements[i], faults[i] = s.recommend(t.percents[i])
	})
	if err := cmp.Or(err, cmp.Or(faults...)); err != nil {
		return nil, fmt.Errorf("running the engine on simulated offers: %w", err)
	}
	for _, i := range unseen {
		s.placed[keys[i]] = t.placements[i]
	}
	for i, key := range keys {
		t.placements[i] = s.placed[key]
	}
	return t, nil
}

// recommend takes offers that give no sound worksheet, such as a rating that no premium can fund, as giving no placement.
func (s *simulation) recommend(percents []float64) (*placement.Placement, error) {
	offers := slices.Clone(s.in)
	for column, percent := range percents {
		if percent != 0 && len(offers) < placement.MaxOffers {
			offers = append(offers, s.offer(s.columns[column], percent))
		}
	}
	built, err := s.builder.Build(offers)
	if _, unsound := errors.AsType[field.Problems](err); unsound {
		return nil, nil
	}
	if err != nil || built.Worksheet == nil {
		return nil, err
	}
	return placement.Recommend(built.Worksheet)
}

// standsWithout says that a placement is sure to win again among fewer offers. An offer that loses can still count, by opening
// a lower rung, by holding the others to the own rating, or by setting the assumed mortality. One that is rated no lower than the
// winners does none of that, so long as there is an own rating.
func (s *simulation) standsWithout(won *placement.Placement, all, fewer []float64) bool {
	if won == nil || len(won.Cessions) == 0 || !s.hasOwnRating || len(s.in)+len(all) > placement.MaxOffersInWideSplit {
		return false
	}
	highest := 0.0
	for _, cession := range won.Cessions {
		column := slices.IndexFunc(s.columns, func(p *Prospect) bool { return p.Name == cession.Reinsurer })
		if column < 0 || fewer[column] == 0 {
			return false
		}
		highest = max(highest, fewer[column])
	}
	for column, percent := range all {
		if percent != fewer[column] && percent < highest {
			return false
		}
	}
	return true
}
