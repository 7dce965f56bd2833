package study

import (
	"errors"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/render"
)

const maxVariations = 8

// Methods tries the three placement methods on a grid. The rest of the placement policy is the library's.
type Methods struct {
	Grid
	Goals        []placement.Goal         `json:"goals"`
	Commission   placement.CommissionRule `json:"commission"`
	MaxRetention float64                  `json:"max_retention"`
	// What is varied: shares of the face kept, tables added to every offer, and multiples of the actual rating.
	Retentions         pricing.Series `json:"retentions"`
	OfferShifts        pricing.Series `json:"offer_shifts"`
	MortalityMultiples pricing.Series `json:"mortality_multiples"`
}

// Kind is KindMethods.
func (*Methods) Kind() Kind { return KindMethods }

// PlacementRules is the library's placement rules with this study's terms, bound to a method.
func (in *Methods) PlacementRules(base library.PlacementRules, method placement.Method) *library.PlacementRules {
	base.Method = method
	base.Goals = in.Goals
	base.Commission = in.Commission
	base.MaxRetention = in.MaxRetention
	return &base
}

// Problems is part of Inputs.
func (in *Methods) Problems(source *Source) field.Problems {
	ps := in.problems(source)
	checkShare(&ps, "max_retention", in.MaxRetention, 0, 1)
	for i, goal := range in.Goals {
		if goal.Margin != nil {
			checkShare(&ps, field.At("goals", i)+".margin", *goal.Margin, -1, 1)
		}
		if goal.ROI != nil {
			checkShare(&ps, field.At("goals", i)+".roi", *goal.ROI, -0.5, 5)
		}
	}
	if base := source.PlacementRules(); base != nil {
		ps.Merge(in.PlacementRules(*base, placement.Compromise).Problems())
	}
	checkList(&ps, "retentions", in.Retentions, 1, maxVariations, checkShare, 0, 1)
	checkList(&ps, "offer_shifts", in.OfferShifts, 0, maxVariations, checkWholeNumber, -8, 8)
	checkList(&ps, "mortality_multiples", in.MortalityMultiples, 0, maxVariations, checkShare, 0.25, 4)
	return ps
}

// The approaches: no reinsurance, then the methods in the order that the steps try them.
const (
	unreinsured = iota
	aggressive
	conservative
	compromise
	approaches
)

var (
	approachNames   = []string{"No reinsurance", "Aggressive", "Conservative", "Compromise"}
	approachMethods = []placement.Method{"", placement.Aggressive, placement.Conservative, placement.Compromise}
)

// outcome is one approach on one case, or the sum of many.
type outcome struct {
	tally
	// byRetention is at full and at reduced commission. It and byMortality hold the rating and the reinsurers fixed.
	byRetention [maxVariations][2]earnings
	byMortality [maxVariations]earnings
	// byOffers places the case afresh.
	byOffers       [maxVariations]earnings
	placedByOffers [maxVariations]int
}

func (o *outcome) add(other *outcome) {
	o.tally.add(other.tally)
	for i := range maxVariations {
		o.byRetention[i][0].add(other.byRetention[i][0])
		o.byRetention[i][1].add(other.byRetention[i][1])
		o.byMortality[i].add(other.byMortality[i])
		o.byOffers[i].add(other.byOffers[i])
		o.placedByOffers[i] += other.placedByOffers[i]
	}
}

type triedCase struct {
	cells    []render.Cell
	outcomes [approaches]outcome
	// leaders has the reinsurer that takes most under each approach.
	leaders [approaches]string
}

func (in *Methods) place(c modelCase, shiftTables int) (*placement.Worksheet, placement.Methods, error) {
	w, err := c.shopped(shiftTables)
	if err != nil {
		return nil, placement.Methods{}, err
	}
	w.Rules = in.PlacementRules(library.PlacementRules{Rules: w.Rules}, placement.Compromise).Rules
	placed, err := placement.Compare(w)
	return w, placed, err
}

// unplaceable gives each reinsurer's reason for a case that no method can place.
func unplaceable(w *placement.Worksheet) error {
	result, err := placement.Place(w)
	if err != nil {
		return err
	}
	reasons := []string{"No method can place it."}
	for _, offer := range result.Offers {
		reasons = append(reasons, offer.Reinsurer+": "+offer.Why())
	}
	return errors.New(strings.Join(reasons, " "))
}

// models has the case as it is, and then at each multiple of its mortality.
func (in *Methods) models(c modelCase, basis *pricing.Basis) []*pricing.Model {
	all := []*pricing.Model{pricing.NewModel(basis, c.face, c.actual)}
	for _, multiple := range in.MortalityMultiples {
		actual := c.actual.EachLife(func(_ int, life pricing.Rating) pricing.Rating {
			return pricing.Rating{Percent: life.Percent * multiple}
		})
		all = append(all, pricing.NewModel(basis, c.face, actual))
	}
	return all
}

func (in *Methods) try(c modelCase) (*triedCase, error) {
	unshopped := in.models(c, c.unshopped(c.Basis, 0))
	issued, err := c.asRated(unshopped[0])
	if err != nil {
		return nil, err
	}
	w, placed, err := in.place(c, 0)
	if err != nil {
		return nil, err
	}
	if placed == (placement.Methods{}) {
		return nil, unplaceable(w)
	}
	out := &triedCase{cells: c.cells()}
	p := &projector{}
	in.vary(&out.outcomes[unreinsured], c, p, unshopped, c.ceding(issued, 1, nil))
	shopped := in.models(c, &w.Basis)
	err = eachSale(w, shopped[0], placed, func(approach int, s sale) {
		in.vary(&out.outcomes[approach], c, p, shopped, s)
		out.leaders[approach] = *placed.Of(approachMethods[approach]).Reinsurer
	})
	if err != nil {
		return nil, err
	}
	for i, shift := range in.OfferShifts {
		w, placed, err := in.place(c, int(shift))
		if err != nil {
			return nil, err
		}
		err = eachSale(w, shopped[0], placed, func(approach int, s sale) {
			out.outcomes[approach].byOffers[i] = c.earnings(p.project(shopped[0], s))
			out.outcomes[approach].placedByOffers[i] = 1
		})
		if err != nil {
			return nil, err
		}
	}
	return out, nil
}

// eachSale skips a method that found no placement.
func eachSale(w *placement.Worksheet, model *pricing.Model, placed placement.Methods, use func(approach int, s sale)) error {
	for a := aggressive; a < approaches; a++ {
		if chosen := placed.Of(approachMethods[a]); chosen != nil {
			s, err := sell(w, model, chosen)
			if err != nil {
				return err
			}
			use(a, s)
		}
	}
	return nil
}

// vary projects a placement as it stands, on the first model, and then with one thing changed at a time.
func (in *Methods) vary(o *outcome, c modelCase, p *projector, models []*pricing.Model, s sale) {
	o.tally = c.tally(s.Trial, p.project(models[0], s), in.Goals[0])
	for i, model := range models[1:] {
		o.byMortality[i] = c.earnings(p.project(model, s))
	}
	for i, kept := range in.Retentions {
		for commission, reduced := range []bool{false, true} {
			s.KeptShare = kept
			s.ReducedCommission = reduced
			o.byRetention[i][commission] = c.earnings(p.project(models[0], s))
		}
	}
}

func (in *Methods) run(r *run) error {
	m := in.market(r.source)
	cases, err := priceGrid(r, &in.Grid, m, in.try)
	if err != nil || len(cases) == 0 {
		return err
	}
	found := &methodFindings{Methods: in, run: r, cases: cases}
	for _, c := range cases {
		for a := range approaches {
			found.sums[a].add(&c.outcomes[a])
		}
	}
	found.conclude()
	m.explain(r, in.Cohorts)
	m.explainCoinsurers(r)
	found.tabulate()
	return nil
}

// bestApproach is the method that meets the goal most often, and of equals the one that issues lowest.
func bestApproach(sums *[approaches]outcome) int {
	best := compromise
	for _, a := range []int{aggressive, conservative} {
		sum := &sums[a]
		leader := &sums[best]
		issuesLower := sum.issueRating().Number < leader.issueRating().Number-1e-9
		if sum.meeting > leader.meeting || sum.meeting == leader.meeting && issuesLower {
			best = a
		}
	}
	return best
}

// advisable needs the goal met in more than half of the whole grid, since a case that nothing can place meets no goal.
func (in *Methods) advisable(sum *outcome) bool { return 2*sum.meeting > in.size() }

// casesLed counts, for each approach, the cases in which a reinsurer takes most.
func casesLed(cases []*triedCase, reinsurer string) [approaches]int {
	var led [approaches]int
	for _, c := range cases {
		for a, leader := range c.leaders {
			if leader == reinsurer {
				led[a]++
			}
		}
	}
	return led
}

// RuleTerms gives the inputs of a study that can become a placement policy: one of methods, saved, on the company's library.
func (s *Study) RuleTerms() (terms *Methods, ok bool) {
	terms, ok = s.Inputs.(*Methods)
	return terms, ok && s.Name != "" && !terms.Paper
}
