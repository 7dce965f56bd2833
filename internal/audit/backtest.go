package audit

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
)

// BackTest is a period, and what to change. A zero field changes nothing.
type BackTest struct {
	From, To civil.Date // of application
	Method   placement.Method
	// Goal stands in for all of the placement rules' goals.
	Goal placement.Goal
	// Without lists reinsurers to take off the panel.
	Without []library.Key
	// Draft is a version to apply, whatever its date.
	Draft int64
}

// Problems lists what is wrong with the back-test.
func (b BackTest) Problems() field.Problems {
	rules := placement.WorksheetDefaults()
	rules.Goals = []placement.Goal{b.Goal}
	rules.IssueRatings = []float64{100}
	ps := rules.Problems()
	field.OneOf(&ps, "method", b.Method, "", placement.Compromise, placement.Aggressive, placement.Conservative)
	if b.To < b.From {
		ps.Add("to", "is before the start of the period")
	}
	return ps
}

// WithItsTables gives a draft and the tables that it names: their drafts, or else their versions on the draft's own date.
// The cases are older than the draft, and their dates would give old rates or none.
func WithItsTables(catalogue library.Catalogue, draft *library.Version) library.Catalogue {
	var versions library.Catalogue
	then := catalogue.On(draft.Effective)
	for _, key := range library.TablesOf(draft.Item) {
		if table := then.Find(library.KindTable, key); table != nil {
			versions = append(versions, table)
		}
	}
	for _, other := range catalogue.Drafts() {
		if other == draft || library.Uses(draft.Item, other.Kind, other.Key) {
			versions = append(versions, other)
		}
	}
	return versions
}

// Rerun is one case's recommendation without the change and with it, or why it cannot be priced.
type Rerun struct {
	Ref           desk.Ref
	Before, After *placement.Placement
	// GoalBefore and GoalAfter are the first goal of each run.
	GoalBefore, GoalAfter placement.Goal
	Fault                 string
}

// Rerun prices a case both ways. A decision in effect is taken from its own worksheet, and on is nil without one.
// Drafts are those that the back-test's Draft brings in.
func (b BackTest) Rerun(c *desk.Case, on *desk.RecordedDecision, catalogue, drafts library.Catalogue, prior desk.Prior) Rerun {
	base, err := baselineOf(c, on, catalogue, prior)
	if err != nil {
		return Rerun{Ref: c.Ref, Fault: err.Error()}
	}
	changed, err := b.changedWorksheet(base, drafts)
	if err != nil {
		return Rerun{Ref: c.Ref, Fault: err.Error()}
	}
	after, err := placement.Recommend(changed)
	if err != nil {
		return Rerun{Ref: c.Ref, Fault: err.Error()}
	}
	return Rerun{
		Ref:        c.Ref,
		Before:     underPresentNames(base.Result.Recommendation, base.Offers, base.library),
		After:      underPresentNames(after, base.Offers, base.library),
		GoalBefore: base.Worksheet.Rules.Goals[0],
		GoalAfter:  changed.Rules.Goals[0],
	}
}

// baseline is a case priced without the change, and what it takes to price it again.
type baseline struct {
	*desk.Pricing
	c       *desk.Case
	library *library.Library
	offered []*desk.Submission
	prior   desk.Prior
}

func baselineOf(c *desk.Case, on *desk.RecordedDecision, catalogue library.Catalogue, prior desk.Prior) (*baseline, error) {
	base := &baseline{c: c, library: catalogue.On(c.AppliedOn), prior: prior}
	if on != nil {
		base.takeFromDecision(on, catalogue)
		return base, nil
	}
	base.offered = c.WithStatus(0, desk.FinalOffer)
	if len(base.offered) == 0 {
		return nil, field.Refuse("", "It has no final offer.")
	}
	var err error
	base.Pricing, err = c.PriceWith(base.library, base.offered, prior)
	return base, err
}

// takeFromDecision goes back to the library's versions and the replies that a decision was made on.
func (base *baseline) takeFromDecision(on *desk.RecordedDecision, catalogue library.Catalogue) {
	base.Pricing = on.Pricing
	for _, ref := range on.Record.Origin.Versions {
		base.library = base.library.With(catalogue.Among([]int64{ref.ID})...)
	}
	for _, offer := range on.Pricing.Offers {
		then := *base.c.Submission(offer.Reinsurer)
		then.Name = offer.Name
		then.Replies = then.Replies[:offer.Reply]
		base.offered = append(base.offered, &then)
	}
}

func (b BackTest) changedWorksheet(base *baseline, drafts library.Catalogue) (*placement.Worksheet, error) {
	w := *base.Worksheet
	if len(drafts) > 0 {
		redrawn, err := base.c.PriceWith(base.library.With(drafts...), base.offered, base.prior)
		if err != nil {
			return nil, err
		}
		if lost := redrawn.Origin.Unpriced; len(lost) > len(base.Origin.Unpriced) {
			return nil, field.Refuse("", "%s's offer cannot be priced on the draft: %s.", lost[0].Reinsurer, lost[0].Reason)
		}
		w.Offers = redrawn.Worksheet.Offers
	}
	offThePanel := map[string]bool{} // by the name in the worksheet
	for _, offer := range base.Offers {
		if slices.Contains(b.Without, offer.Reinsurer) {
			offThePanel[offer.Name] = true
		}
	}
	w.Offers = slices.DeleteFunc(slices.Clone(w.Offers), func(o placement.Offer) bool { return offThePanel[o.Reinsurer] })
	if b.Method != "" {
		w.Rules.Method = b.Method
	}
	if b.Goal != (placement.Goal{}) {
		w.Rules.Goals = []placement.Goal{b.Goal}
	}
	return &w, nil
}

// underPresentNames lets a renamed reinsurer be counted once, though a decision has the name that it had then.
func underPresentNames(p *placement.Placement, offers []desk.OfferRef, lib *library.Library) *placement.Placement {
	if p == nil {
		return nil
	}
	renamed := *p
	renamed.Cessions = slices.Clone(p.Cessions)
	for _, offer := range offers {
		treaty := lib.Find(library.KindTreaty, offer.Reinsurer)
		for i, cession := range p.Cessions {
			if treaty != nil && cession.Reinsurer == offer.Name {
				renamed.Cessions[i].Reinsurer = treaty.Name
			}
		}
	}
	return &renamed
}
