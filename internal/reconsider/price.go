package reconsider

import (
	"cmp"
	"errors"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Proposal is what the years that remain are priced on.
type Proposal struct {
	// Effective is the first day of any new rating.
	Effective civil.Date `json:"effective"`
	// Assumed is the mortality from then on.
	Assumed pricing.Rating `json:"assumed"`
}

// Figures are those of one rating for the customer. Amounts are in dollars, for one policy in force when the first year priced begins.
type Figures struct {
	Rating pricing.Rating `json:"rating"`
	// Premium is that of the first year priced.
	Premium           float64 `json:"premium"`
	RemainingProfit   float64 `json:"remaining_profit"`
	RemainingPremiums float64 `json:"remaining_premiums"`
	// Margin and BreakEvenYear are over the policy's whole life, as the goal is. The year is 0 if it never breaks even.
	Margin        float64 `json:"margin"`
	BreakEvenYear int     `json:"break_even_year"`
	MeetsGoal     bool    `json:"meets_goal"`
	ledger        *pricing.Ledger
}

// Pricing is the years that remain, at each rating that the customer could be given.
type Pricing struct {
	Proposal
	FromYear int `json:"from_year"`
	// Had is the customer's rating before the decision.
	Had pricing.Rating `json:"had"`
	// Ratings are those of the reinsurers that improved theirs.
	Ratings []inforce.CessionRating `json:"ratings"`
	// Versions are the IDs of those in the library that the policy was issued on, and of the placement policy.
	Versions []int64 `json:"versions"`
	// Unpriced says why there are no figures, and is otherwise empty.
	Unpriced string          `json:"unpriced,omitzero"`
	Goal     *placement.Goal `json:"goal,omitzero"`
	// Present has the present terms on both sides. The candidates have the reinsurers' replies, and rise in price to the rating Had.
	Present     *Figures        `json:"present,omitzero"`
	Candidates  []Figures       `json:"candidates"`
	Recommended *pricing.Rating `json:"recommended,omitzero"`

	past projection
	next period
}

// Assumed is the mortality that the policy was last priced on.
func (f *File) Assumed() pricing.Rating {
	if last := f.LastDecided(); last != nil && f.StatusOf(last) != Reversed {
		return last.Decision.Assumed
	}
	periods := f.periods()
	return periods[len(periods)-1].assumed
}

// Insured has the lives in the customer's present classes, against which a typed rating is read.
func (f *File) Insured() []library.Insured {
	return desk.InOwnClasses(&f.Course.IssueRating, f.Record.Terms.Risk.Lives())
}

// Price works out the open reconsideration. Its error is a field.Problems. A policy that cannot be priced is no error.
func (f *File) Price(proposal Proposal) (*Pricing, error) {
	current, err := f.Workable()
	if err != nil {
		return nil, err
	}
	if ps := f.proposalProblems(proposal); len(ps) > 0 {
		return nil, ps
	}
	proposal.Assumed = f.inClasses(proposal.Assumed)
	p := &Pricing{Proposal: proposal, FromYear: f.firstWholeYear(proposal.Effective), Had: f.Course.IssueRating}
	p.Versions = slices.Clone(f.Record.Terms.Versions)
	for _, cession := range f.Course.Covering() {
		if reply, _ := current.ReplyOn(cession.CessionKey); reply != nil && reply.Answer == Improved {
			rating := inforce.CessionRating{CessionKey: reply.CessionKey, Rating: *reply.Rating, RatePercent: reply.RatePercent}
			p.Ratings = append(p.Ratings, rating)
		}
	}
	if err := f.priceCandidates(p); err != nil {
		p.Unpriced = err.Error()
		p.Present = nil
		p.Candidates = nil
	}
	return p, nil
}

func (f *File) proposalProblems(proposal Proposal) field.Problems {
	ps := f.ratingProblems("assumed", proposal.Assumed)
	issuedOn := cmp.Or(f.Record.Policy.IssuedOn, f.Record.Terms.PolicyDate)
	switch on := proposal.Effective; {
	case on == 0:
		ps.Add("effective", "is required")
	case on > f.Today:
		ps.Add("effective", "reads as %s, which is in the future. Decide on that day or after it", on)
	case on < issuedOn:
		ps.Add("effective", "reads as %s, which is before the issue date, %s", on, issuedOn)
	}
	for _, e := range f.Record.Events.Standing() {
		if e.Kind == inforce.Rerating && e.On > proposal.Effective && ps.Of("effective") == "" {
			ps.Add("effective", "reads as %s, which is before the %s", proposal.Effective, e.Words())
		}
	}
	return ps
}

func (f *File) ratingProblems(name string, rating pricing.Rating) field.Problems {
	var ps field.Problems
	ps.Nest(name, rating.Problems())
	if rating.LifeCount() != len(f.Record.Terms.Risk.Lives()) {
		ps.Add(name, "needs one rating for each of the policy's lives")
		return ps
	}
	product := f.Record.Library().Product(f.Record.Terms.Risk.Product)
	for index, life := range f.Insured() {
		class := rating.Life(index).Class
		if product != nil && class != "" && class != life.Class && product.Class(life.Sex, class) == nil {
			ps.Add(name, "is in the class %.90q, which the product does not have", class)
		}
	}
	return ps
}

func (f *File) priceCandidates(p *Pricing) (err error) {
	today := f.Record.Catalogue.On(f.Today)
	rules := today.PlacementRules()
	switch {
	case f.Course.Conversion != nil:
		return errors.New("the policy has been converted, and the desk does not price the new one")
	case rules == nil:
		return errors.New("the library has no placement policy, and so no goal")
	}
	p.Versions = append(p.Versions, today.Find(library.KindPlacementRules, library.SoleKey).ID)
	p.past = projection{File: f, lib: f.Record.Library()}
	for _, p.next = range f.periods() {
		if p.past, err = p.past.then(p.next); err != nil {
			return err
		}
	}
	p.next.fromYear = p.FromYear
	p.next.assumed = p.Assumed
	present, err := p.figuresAt(p.Had)
	if err != nil {
		return err
	}
	p.Present = &present
	p.next = p.next.rerated(p.FromYear, p.Ratings)
	kept, err := p.figuresAt(p.Had)
	if err != nil {
		return err
	}
	for _, rating := range f.ladder(p, rules.IssueRatings) {
		if figures, err := p.figuresAt(rating); err == nil { // a class that cannot be priced must not spoil the others
			p.Candidates = append(p.Candidates, figures)
		}
	}
	slices.SortStableFunc(p.Candidates, func(a, b Figures) int {
		return cmp.Or(cmp.Compare(a.RemainingPremiums, b.RemainingPremiums), cmp.Compare(a.Rating.Tables(), b.Rating.Tables()))
	})
	p.Candidates = append(p.Candidates, kept)
	p.recommend(rules.Goals)
	return nil
}

// recommend holds the policy to the strictest goal that it meets at the customer's present rating, as a placement takes the
// strictest that it can. With none met, the rating stays.
func (p *Pricing) recommend(goals []placement.Goal) {
	kept := &p.Candidates[len(p.Candidates)-1]
	strictest := slices.IndexFunc(goals, func(g placement.Goal) bool { return g.MetFrom(kept.ledger, p.FromYear) })
	if strictest < 0 {
		strictest = len(goals) - 1
	}
	p.Goal = &goals[strictest]
	p.Present.MeetsGoal = p.Goal.MetFrom(p.Present.ledger, p.FromYear)
	p.Recommended = &p.Had
	for i := range slices.Backward(p.Candidates) {
		candidate := &p.Candidates[i]
		candidate.MeetsGoal = p.Goal.MetFrom(candidate.ledger, p.FromYear)
		if candidate.MeetsGoal {
			p.Recommended = &candidate.Rating
		}
	}
}

func (p *Pricing) figuresAt(rating pricing.Rating) (Figures, error) {
	next := p.next
	next.issue = rating
	projected, err := p.past.then(next)
	if err != nil {
		return Figures{}, err
	}
	model := projected.model
	profit, premiums := model.Remaining(projected.ledger, p.FromYear)
	figures := Figures{
		Rating:            rating,
		Premium:           model.Dollars(projected.issued.In(p.FromYear).Paid()),
		RemainingProfit:   model.Dollars(profit),
		RemainingPremiums: model.Dollars(premiums),
		Margin:            projected.ledger.Margin(),
		ledger:            projected.ledger,
	}
	if year, breaksEven := projected.ledger.BreakEvenYear(); breaksEven {
		figures.BreakEvenYear = year
	}
	if p.Goal != nil {
		figures.MeetsGoal = p.Goal.MetFrom(projected.ledger, p.FromYear)
	}
	return figures, nil
}

// ladder climbs from the assumed mortality and from each reinsurer's rating, as a placement's does: through each dearer class, and
// then through the higher percents. It keeps the rungs that are better than the customer's rating, and in no way worse.
func (f *File) ladder(p *Pricing, percents []float64) []pricing.Rating {
	product := p.past.lib.Product(f.Record.Terms.Risk.Product)
	year := f.Record.Terms.YearOn(p.Effective)
	starts := []pricing.Rating{p.Assumed, p.Assumed.EachLife(func(index int, life pricing.Rating) pricing.Rating {
		if !life.Uninsurable {
			life.FlatExtras = p.Had.Life(index).FlatExtras
		}
		return life
	})}
	for _, cession := range p.next.cessions {
		if len(f.ratingProblems("", cession.Rating)) == 0 { // a treaty may have a class that the product lacks
			starts = append(starts, cession.Rating)
		}
	}
	var rungs []pricing.Rating
	for _, start := range starts {
		index := start.WorseLife()
		life := start.Life(index)
		add := func() {
			rung := start.WithLife(index, life)
			isKnown := func(known pricing.Rating) bool { return f.isSame(known, rung, year) }
			if !f.isWorse(rung, p.Had, year) && !isKnown(p.Had) && !slices.ContainsFunc(rungs, isKnown) {
				rungs = append(rungs, rung)
			}
		}
		add()
		for product.NextClass(life.Class) != "" {
			life.Class = product.NextClass(life.Class)
			add()
		}
		for _, percent := range percents {
			if percent > start.Life(index).Percent {
				life.Percent = percent
				add()
			}
		}
	}
	return rungs
}

// isSame says whether two ratings charge alike from a policy year on.
func (f *File) isSame(a, b pricing.Rating, fromYear int) bool {
	return a.Equal(b) || !f.isWorse(a, b, fromYear) && !f.isWorse(b, a, fromYear)
}
