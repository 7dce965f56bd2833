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
	// Without lists reinsurers to take off the panel. Their shares in a pool stay, since nobody is asked for those.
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

// Rerun prices a case both ways. A decision in effect, or its ClosedAutomatic, is taken from its own worksheet.
// On is nil with neither. Drafts are those that the back-test's Draft brings in.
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
		Before:     underPresentNames(base.Result.Recommendation, base.Offers, c, catalogue),
		After:      underPresentNames(after, base.Offers, c, catalogue),
		GoalBefore: base.Worksheet.Rules.Goals[0],
		GoalAfter:  changed.Rules.Goals[0],
	}
}

// baseline is a case priced without the change, and what it takes to price it again.
type baseline struct {
	*desk.Pricing
	c       *desk.Case
	library *library.Library
	// decided is nil for a case with no decision in effect, which is priced beside its prior.
	decided *desk.RecordedDecision
	prior   desk.Prior
}

func baselineOf(c *desk.Case, on *desk.RecordedDecision, catalogue library.Catalogue, prior desk.Prior) (*baseline, error) {
	base := &baseline{c: c, library: catalogue.On(c.AppliedOn), decided: on, prior: prior}
	if on != nil {
		base.Pricing = on.Pricing
		for _, ref := range on.Record.Origin.Versions {
			base.library = base.library.With(catalogue.Among([]int64{ref.ID})...)
		}
		return base, nil
	}
	if len(c.WithStatus(0, desk.FinalOffer)) == 0 {
		return nil, field.Refuse("", "It has no final offer.")
	}
	var err error
	base.Pricing, err = c.PriceWith(base.library, c.WithStatus(0, desk.FinalOffer), prior)
	return base, err
}

// redraw builds the case's worksheet on a library that has drafts in it.
func (base *baseline) redraw(withDrafts *library.Library) (*library.Built, error) {
	if base.decided == nil {
		priced, err := base.c.PriceWith(withDrafts, base.c.WithStatus(0, desk.FinalOffer), base.prior)
		if err != nil {
			return nil, err
		}
		return &library.Built{Worksheet: priced.Worksheet, Origin: priced.Origin}, nil
	}
	applications, err := base.c.ApplicationsBehind(base.decided)
	if err != nil {
		return nil, err
	}
	// Only terms that give the decision back without the drafts can show what the drafts alone would change.
	index := slices.IndexFunc(applications, base.givesTheDecision)
	if index < 0 {
		return nil, field.Refuse("", "Even without the draft, its offers no longer price as they were decided.")
	}
	return withDrafts.Build(applications[index])
}

func (base *baseline) givesTheDecision(application library.Application) bool {
	built, err := base.library.Build(application)
	if err != nil || built.Worksheet == nil {
		return false
	}
	result, err := placement.Place(withOffersOf(*base.Worksheet, built.Worksheet))
	if err != nil {
		return false
	}
	var differences placement.Differences
	differences.Results(base.Result, result)
	return len(differences) == 0
}

// withOffersOf holds all else as it was. An offer that can now be priced may bring a class into play, which the ratings must then name.
func withOffersOf(w placement.Worksheet, redrawn *placement.Worksheet) *placement.Worksheet {
	w.Offers = redrawn.Offers
	w.OwnRating = redrawn.OwnRating
	w.Pool = redrawn.Pool
	if w.Pool != nil {
		w.RetentionLimit = redrawn.RetentionLimit // the pool's amounts were worked out from it
	}
	differ := func(life int) bool {
		return !slices.Equal(w.Basis.ClassesOf(life).Names(), redrawn.Basis.ClassesOf(life).Names())
	}
	if differ(0) {
		w.Basis.Classes = redrawn.Basis.Classes
	}
	if differ(1) {
		second := *w.Basis.SecondLife
		second.Classes = redrawn.Basis.SecondLife.Classes
		w.Basis.SecondLife = &second
	}
	return &w
}

func (b BackTest) changedWorksheet(base *baseline, drafts library.Catalogue) (*placement.Worksheet, error) {
	w := *base.Worksheet
	if len(drafts) > 0 {
		redrawn, err := base.redraw(base.library.With(drafts...))
		if err != nil {
			return nil, err
		}
		for _, lost := range redrawn.Unpriced {
			if w.OfferIndex(lost.Reinsurer) >= 0 {
				return nil, field.Refuse("", "%s's offer cannot be priced on the draft: %s.", lost.Reinsurer, lost.Reason)
			}
		}
		w = *withOffersOf(w, redrawn.Worksheet)
	}
	offThePanel := map[string]bool{} // by the name in the worksheet
	for _, offer := range base.Offers {
		if slices.Contains(b.Without, offer.Reinsurer) && !offer.Automatic {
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
func underPresentNames(p *placement.Placement, offers []desk.OfferRef, c *desk.Case, catalogue library.Catalogue) *placement.Placement {
	if p == nil {
		return nil
	}
	renamed := *p
	renamed.Cessions = slices.Clone(p.Cessions)
	for _, offer := range offers {
		for i, cession := range p.Cessions {
			if cession.Reinsurer == offer.Name {
				renamed.Cessions[i].Reinsurer = presentName(offer, c, catalogue)
			}
		}
	}
	return &renamed
}

// presentName takes a member's from its latest treaty, since it has no submission.
func presentName(offer desk.OfferRef, c *desk.Case, catalogue library.Catalogue) string {
	if !offer.Automatic {
		return c.Submission(offer.Reinsurer).Name
	}
	if treaties := catalogue.Of(library.KindTreaty, offer.Reinsurer); len(treaties) > 0 {
		return library.AutomaticName(treaties[len(treaties)-1].Name)
	}
	return offer.Name
}
