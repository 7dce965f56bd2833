package audit

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// BackTest is a period, and what to change. A zero field changes nothing.
type BackTest struct {
	From, To civil.Date // of application
	Method   placement.Method
	// Goal stands in for all of the policy's.
	Goal placement.Goal
	// Without lists reinsurers to take off the panel.
	Without []library.Key
	// Draft is a version to apply, whatever its date.
	Draft int64
}

// Problems lists what is wrong with the back-test.
func (b BackTest) Problems() field.Problems {
	policy := placement.WorksheetDefaults()
	policy.Goals, policy.IssueRatings = []placement.Goal{b.Goal}, []float64{100}
	ps := policy.Problems()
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

// Rerun prices a case both ways. A decision that stands is taken from its own worksheet, and on is nil without one.
// Drafts are those that the back-test's Draft brings in.
func (b BackTest) Rerun(c *desk.Case, on *desk.RecordedDecision, catalogue library.Catalogue, drafts library.Catalogue, alreadyKept money.Dollars) Rerun {
	run := Rerun{Ref: c.Ref}
	if err := b.rerun(&run, c, on, catalogue, drafts, alreadyKept); err != nil {
		run.Fault = err.Error()
	}
	return run
}

func (b BackTest) rerun(run *Rerun, c *desk.Case, on *desk.RecordedDecision, catalogue library.Catalogue, drafts library.Catalogue, alreadyKept money.Dollars) (err error) {
	lib, offered := catalogue.On(c.AppliedOn), c.WithStatus(0, desk.FinalOffer)
	var base *desk.Pricing
	if on == nil && len(offered) == 0 {
		return field.Refuse("", "It has no final offer.")
	} else if on == nil {
		if base, err = c.PriceWith(lib, offered, alreadyKept); err != nil {
			return err
		}
	} else {
		base, offered = on.Pricing, nil
		for _, ref := range on.Record.Origin.Versions {
			lib = lib.With(catalogue.Among([]int64{ref.ID})...)
		}
		for _, offer := range base.Offers {
			then := *c.Submission(offer.Reinsurer)
			then.Name, then.Replies = offer.Name, then.Replies[:offer.Reply]
			offered = append(offered, &then)
		}
	}
	w := *base.Worksheet
	if len(drafts) > 0 {
		redrawn, err := c.PriceWith(lib.With(drafts...), offered, alreadyKept)
		if err != nil {
			return err
		} else if lost := redrawn.Origin.Unpriced; len(lost) > len(base.Origin.Unpriced) {
			return field.Refuse("", "%s's offer cannot be priced on the draft: %s.", lost[0].Reinsurer, lost[0].Reason)
		}
		w.Offers = redrawn.Worksheet.Offers
	}
	w.Offers = slices.DeleteFunc(slices.Clone(w.Offers), func(o placement.Offer) bool {
		return slices.ContainsFunc(base.Offers, func(ref desk.OfferRef) bool {
			return ref.Name == o.Reinsurer && slices.Contains(b.Without, ref.Reinsurer)
		})
	})
	if b.Method != "" {
		w.Rules.Method = b.Method
	}
	if b.Goal != (placement.Goal{}) {
		w.Rules.Goals = []placement.Goal{b.Goal}
	}
	run.GoalBefore, run.GoalAfter = base.Worksheet.Rules.Goals[0], w.Rules.Goals[0]
	after, err := placement.Recommend(&w)
	run.Before = underPresentNames(base.Result.Recommendation, base.Offers, lib)
	run.After = underPresentNames(after, base.Offers, lib)
	return err
}

// underPresentNames lets a renamed reinsurer be counted once, though a decision keeps the name that it had then.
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
