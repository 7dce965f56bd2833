package desk

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// PlaceAutomatically decides the whole case on a pool's terms and binds it. An override that needs approval is only proposed,
// and is accepted like any other. Best is the case's AutomaticCover, which a case that is already decided does not need.
func (c *Case) PlaceAutomatically(act Act, seen int, lib *library.Library, best *AutomaticCover, choice AutomaticChoice) error {
	if d := c.Decision(); d != nil {
		if !d.WhollyAutomatic() {
			return refuse("%s has already decided this case. Reopen it to decide again.", d.DecidedBy.Name)
		}
		return d.checkRepeat(act, nil, choice.Choice)
	}
	if err := c.require("place it automatically", Draft, Shopped); err != nil {
		return err
	}
	cover, err := c.coverChosen(seen, best, choice.Pool)
	if err != nil {
		return err
	}
	switch {
	case cover.Qualifies == QualifiesPartly:
		return refuse("%s can take only %s of this case, and the other %s must be shopped.", cover.Name, cover.Ceded, cover.ToShop)
	case cover.Pricing.Hash() != choice.Worksheet:
		return ErrStale
	}
	tests, err := cover.confirmedBy(choice.Confirmed)
	if err != nil {
		return err
	}
	if len(c.Submissions) == 0 { // a pool that it took for a larger face has left nothing to shop
		c.Pool = ""
		c.PoolTakenAt = nil
	}
	if err := c.decide(act, cover.Pricing, choice.Choice, tests); err != nil {
		return err
	}
	if c.State == Decided {
		c.bind(act, lib, act.Today())
	}
	return nil
}

// TakePool gives a pool the case up to its binding limit, so that the rest can be shopped. Nothing is bound or set aside until
// the decision, when the tests are made again.
func (c *Case) TakePool(act Act, seen int, best *AutomaticCover, choice AutomaticChoice) error {
	if c.Pool != "" && (choice.Pool == "" || choice.Pool == c.Pool) {
		return nil
	}
	if c.Pool != "" {
		return refuse("The case has already taken another pool. Give that up first.")
	}
	if err := c.require("take a pool", Draft, Shopped); err != nil {
		return err
	}
	cover, err := c.coverChosen(seen, best, choice.Pool)
	if err != nil {
		return err
	}
	if cover.Qualifies == QualifiesWholly {
		return refuse("%s takes all of this case, so there is nothing to shop. Place it automatically.", cover.Name)
	}
	tests, err := cover.confirmedBy(choice.Confirmed)
	if err != nil {
		return err
	}
	c.Pool = cover.Pool
	c.PoolTakenAt = &act.At
	entry := c.log("pool.taken", "Took %s for %s, leaving %s to shop", cover.Name, cover.Ceded, cover.ToShop)
	entry.Changes = confirmationChanges(tests)
	return nil
}

// GiveUpPool leaves the whole case to be placed with offers, and voids a decision that counted on the pool.
func (c *Case) GiveUpPool(act Act, seen int, lib *library.Library) error {
	if c.Pool == "" && !c.Decision().Automatic() {
		return nil
	}
	if c.Revision > seen {
		return ErrStale
	}
	if err := c.require("give up its pool without reopening it", Unsettled...); err != nil {
		return err
	}
	c.leavePool(act, lib, "Gave up the pool")
	return nil
}

// followConfirmedTerms gives up a pool whose conditions were confirmed for something else. An own rating that falls once
// the offers are in is no longer the insurer's own.
func (c *Case) followConfirmedTerms(act Act, lib *library.Library, was Terms, otherLives bool) {
	switch {
	case c.Pool == "":
	case otherLives:
		c.leavePool(act, lib, "Gave up the pool, since its conditions were confirmed for other lives")
	case c.OwnRating != nil && (was.OwnRating == nil || was.OwnRating.Exceeds(*c.OwnRating)):
		c.leavePool(act, lib, "Gave up the pool, since its conditions were confirmed at a higher own rating")
	}
}

// leavePool has the reinsurers reconfirm, since they were asked about the excess alone.
func (c *Case) leavePool(act Act, lib *library.Library, summary string) {
	c.Pool = ""
	c.PoolTakenAt = nil
	c.log("pool.given_up", "%s", summary)
	c.voidDecision(act, "the pool was given up")
	for _, s := range c.Submissions {
		s.Outdated = true
		s.ChangedAt = &act.At
		if s.Alive(act.Today()) {
			c.reviseSheet(act, lib, s)
		}
	}
}

// DecideWithPool is Decide for a case that has taken a pool. Cover is its AutomaticCover, and p is nil if it cannot be priced.
func (c *Case) DecideWithPool(act Act, cover *AutomaticCover, p *Pricing, choice Choice) error {
	if err := c.require("decide it", Draft, Shopped); err != nil {
		return err
	}
	if !cover.Available() {
		return refuse("%s Give up the pool to place the whole case with offers.", cover.whyUnavailable())
	}
	return c.decide(act, p, choice, cover.Tests)
}

func (c *Case) coverChosen(seen int, best *AutomaticCover, pool library.Key) (*AutomaticCover, error) {
	cover := best.Of(pool)
	switch {
	case c.TermsRevision > seen:
		return nil, ErrStale
	case best == nil:
		return nil, refuse("The library has no pool for this product on the application date.")
	case cover == nil:
		return nil, field.Refuse("pool", "there is no pool %.80q that this case can use", pool)
	case !cover.Available():
		return nil, refuse("%s", cover.whyUnavailable())
	}
	return cover, nil
}

func (a *AutomaticCover) whyUnavailable() string {
	if a.Qualifies == NothingToCede {
		return "The whole face fits in our retention, so there is nothing to cede to " + a.Name + "."
	}
	sentences := []string{"The case does not qualify for automatic cover with " + a.Name + "."}
	for _, test := range a.Barring() {
		sentences = append(sentences, test.Text)
	}
	return strings.Join(sentences, " ")
}

// confirmedBy gives the tests as they stand once the underwriter has confirmed them all.
func (a *AutomaticCover) confirmedBy(confirmed []CoverTestCode) ([]CoverTest, error) {
	var ps field.Problems
	tests := slices.Clone(a.Tests)
	for i, test := range tests {
		if test.Outcome == CoverAwaitsConfirmation && !slices.Contains(confirmed, test.Code) {
			ps.Add("confirmed", "confirm this to go ahead: %s", test.Text)
		}
		tests[i].Outcome = CoverPassed
	}
	return tests, ps.Err()
}

func confirmationChanges(tests []CoverTest) []trail.Change {
	var changes []trail.Change
	for _, test := range tests {
		if slices.Contains(Confirmations, test.Code) {
			changes = append(changes, trail.Change{Field: "Confirmed: " + strings.ToLower(test.Code.Title()), After: test.Text})
		}
	}
	return changes
}

// excessLines tell a reinsurer that it is asked for only part of the case. They give no amount, which may change until the decision.
func (c *Case) excessLines() []string {
	if c.Pool == "" {
		return nil
	}
	return []string{"Sought: the part above our retention and our automatic binding limit"}
}
