package activity

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// bookPlacing follows a case from its acceptance to the end of its policy.
func (b *booking) bookPlacing() error {
	wasInForce := b.before.state == desk.InForce
	if wasInForce && b.c.State != desk.InForce {
		b.end(InForce...)
	}
	switch {
	case b.became(desk.Accepted):
		b.bookAcceptance()
	case b.became(desk.InForce) && !b.before.state.In(desk.Issued...):
		return b.bookIssue()
	case b.c.State.In(desk.Issued...):
		return b.followPolicy()
	case wasInForce && b.c.State == desk.NotTaken:
		return b.reversePlacement(Unceded)
	case wasInForce: // reopened to correct its terms
		return b.reversePlacement(Unbooked)
	}
	return nil
}

func (b *booking) bookIssue() error {
	decision := b.c.Decision()
	recorded, err := b.loadDecision(decision.Number)
	if err != nil {
		return err
	}
	if decision.PlaceBy != 0 && b.Act.Today() > decision.PlaceBy {
		b.addException(PlacedLate, decision.Number)
	}
	if err := b.bookPlacement(decision, recorded); err != nil {
		return err
	}
	return b.bookLines(decision, recorded)
}

func (b *booking) bookPlacement(decision *desk.Decision, recorded *desk.RecordedDecision) error {
	goalCents, err := profitGoalCents(recorded)
	if err != nil {
		return err
	}
	earlier, err := b.Booked(Placements...)
	if err != nil {
		return err
	}
	kind := Placed
	if len(earlier) > 0 {
		kind = PlacedAgain
	}
	w := recorded.Pricing.Worksheet
	row := b.add(kind.AutomaticIf(decision.WhollyAutomatic()), "")
	row.Kept = decision.Retained
	row.Ceded = w.Face - decision.Retained
	row.Age = youngerIssueAge(&recorded.Record.Origin)
	row.Terms = b.issueTerms(decision)
	row.Rating = RatingBand(decision.IssueRating)
	row.Saved = hundredths(percentSaved(w, recorded.Record.Choice.IssueRating))
	row.ProfitCents = decision.ProfitCents
	row.GoalCents = goalCents
	if row.Kind.IsAutomatic() {
		return nil // nothing was shopped, so shopping gained nothing
	}
	row.Terms.PartlyAutomatic = decision.Automatic()
	return compareWithLowest(row, recorded, b.correctedPlacement(earlier))
}

// compareWithLowest gives a placement its gain, and what its customer pays for that. Corrected is the placement that it replaces, or nil.
func compareWithLowest(row *Row, recorded *desk.RecordedDecision, corrected *Row) error {
	w := recorded.Pricing.Worksheet
	issuedCents, err := premiumCents(w, recorded.Record.Choice)
	if err != nil {
		return err
	}
	lowestCents := issuedCents
	if corrected != nil {
		// The rival offers have been withdrawn since, so the gain is measured against those that the policy had.
		row.GainCents = corrected.GainCents + row.ProfitCents - corrected.ProfitCents
		if corrected.Terms == nil || corrected.Terms.LowestPremiumCents == 0 {
			return nil
		}
		lowestCents = corrected.Terms.LowestPremiumCents
	} else if lowest := recorded.Record.Result.Methods.Aggressive; lowest != nil {
		row.GainCents = row.ProfitCents - money.Cents(lowest.PVProfit)
		lowestCents, err = premiumCents(w, lowest)
		if err != nil {
			return err
		}
	}
	row.Terms.LowestPremiumCents = lowestCents
	row.Terms.ExtraPremiumCents = issuedCents - lowestCents
	return nil
}

// premiumCents is the present value of all that the customer pays under a placement.
func premiumCents(w *placement.Worksheet, p *placement.Placement) (int64, error) {
	ledger, err := w.Ledger(p.Trial(w))
	if err != nil {
		return 0, fmt.Errorf("projecting the premiums at %s: %w", p.IssueRating, err)
	}
	return money.Cents(ledger.PVPremiums * float64(w.Face) / 1000), nil
}

// youngerIssueAge bands a policy on two lives by the one that is likely to decide when it pays.
func youngerIssueAge(priced *library.Origin) int {
	if priced.Second == nil {
		return priced.IssueAge
	}
	return min(priced.IssueAge, priced.Second.IssueAge)
}

// percentSaved adds up each life's. Percents in different chains of classes are of different tables, and so are not compared.
func percentSaved(w *placement.Worksheet, issue pricing.Rating) (saved float64) {
	for index := range issue.LifeCount() {
		own := w.OwnOrActual().Life(index)
		issued := issue.Life(index)
		classes := w.Basis.ClassesOf(index)
		if !own.Uninsurable && !issued.Uninsurable && classes.Last(own.Class) == classes.Last(issued.Class) {
			saved += own.Percent - issued.Percent
		}
	}
	return saved
}

// profitGoalCents is the profit that the first goal's margin asks of the placement chosen.
func profitGoalCents(recorded *desk.RecordedDecision) (int64, error) {
	w := recorded.Pricing.Worksheet
	margin := w.Rules.Goals[0].Margin
	if margin == nil {
		return 0, nil
	}
	ledger, err := w.Ledger(recorded.Record.Choice.Trial(w))
	if err != nil {
		return 0, fmt.Errorf("projecting the placement: %w", err)
	}
	return money.Cents(*margin * ledger.PVPremiums * float64(w.Face) / 1000), nil
}

// correctedPlacement is the placement that a correction replaces, if it was shopped for the same risk and face, or else nil.
func (b *booking) correctedPlacement(earlier []Booked) *Row {
	if b.before.correcting == 0 {
		return nil
	}
	decidedAt := b.c.Decisions[b.before.correcting-1].DecidedAt
	riskChanged := b.c.RiskChangedAt != nil && b.c.RiskChangedAt.After(decidedAt)
	old := lastOf(earlier, "")
	if old == nil || old.Kind.IsAutomatic() || old.Face != b.c.Face || riskChanged {
		return nil
	}
	return old
}

// reversePlacement takes a placement back. Each cession's line is reversed as the given kind.
func (b *booking) reversePlacement(lineKind Kind) error {
	placements, err := b.Booked(Placements...)
	if err != nil {
		return err
	}
	lines, err := b.currentLines()
	if err != nil {
		return err
	}
	if last := lastOf(placements, ""); last != nil {
		b.reverse(*last, Reversed)
	}
	for _, line := range lines {
		b.reverse(line, lineKind)
	}
	return nil
}

// Undecided is the band of a case that was not taken before it had a rating.
const Undecided = "Not decided"

func (b *booking) bookNotTaken() {
	row := b.add(NotTaken, "")
	row.Rating = Undecided
	if b.before.decision != 0 {
		row.Rating = RatingBand(b.c.Decisions[b.before.decision-1].IssueRating)
	}
}

// RatingBand groups ratings by their tables, classes and flat extras aside. Two lives are another risk than one, and are kept apart.
func RatingBand(rating pricing.Rating) string {
	switch {
	case rating.Second == nil:
		return tablesBand(rating.Tables())
	case rating.Uninsurable || rating.Second.Uninsurable:
		return "Two lives, one uninsurable: " + tablesBand(rating.Tables())
	}
	return "Two lives: " + tablesBand(rating.Tables())
}

func tablesBand(tables float64) string {
	switch {
	case tables <= 0:
		return "Standard"
	case tables <= 2:
		return "Tables 1 to 2"
	case tables <= 4:
		return "Tables 3 to 4"
	case tables <= 8:
		return "Tables 5 to 8"
	}
	return "Tables 9 and up"
}
