package activity

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// Before is as much of a case as is needed to tell what a command did to it. A new case's is the zero value.
type Before struct {
	state      desk.State
	face       money.Dollars
	exchanges  []exchange // for each submission
	decision   int        // the number of the one in effect, or 0
	breach     int        // the number of the unanswered one, or 0
	reopened   bool
	correcting int // the number of the decision being corrected, or 0
}

// Of takes note of a case before a command.
func Of(c *desk.Case) Before {
	b := Before{state: c.State, face: c.Face, decision: decisionInEffect(c), breach: openBreach(c), correcting: c.Correcting}
	for _, s := range c.Submissions {
		b.exchanges = append(b.exchanges, exchangeOf(s))
	}
	return b
}

func decisionInEffect(c *desk.Case) int {
	if d := c.Decision(); d != nil && c.State != desk.AwaitingApproval {
		return d.Number
	}
	return 0
}

func openBreach(c *desk.Case) int {
	if c.OpenBreach() == nil {
		return 0
	}
	return len(c.Breaches)
}

// Reopened notes that the command reopened the case, which its states alone cannot tell from a decision that lapsed.
func (b Before) Reopened() Before { b.reopened = true; return b }

// Sources give what only some changes need.
type Sources struct {
	Act     desk.Act
	Library *library.Library
	// Decision loads one from the trail.
	Decision func(number int) (*desk.RecordedDecision, error)
	// Booked loads the case's rows of some kinds, in the order booked.
	Booked func(kinds ...Kind) ([]Booked, error)
}

// Change is what to book: the standing rows that end, the rows that are struck out, and then the new rows.
type Change struct {
	Ends []Selection
	// Strikes were booked in error. They count only in periods that ended before they were struck out.
	Strikes []Selection
	Rows    []Row
}

// Empty says that there is nothing to book.
func (c Change) Empty() bool { return len(c.Ends)+len(c.Strikes)+len(c.Rows) == 0 }

// Selection picks a case's rows of one kind. With no reinsurer it picks them all.
type Selection struct {
	Kind      Kind
	Reinsurer library.Key
}

type booking struct {
	Change
	Sources
	before Before
	c      *desk.Case
}

func (b *booking) add(kind Kind, reinsurer library.Key) *Row {
	row := Row{Kind: kind, Reinsurer: reinsurer, Agent: b.c.Agent, Underwriter: b.c.Underwriter.ID, Amounts: Amounts{Face: b.c.Face}}
	row.Stands = slices.Contains(standingKinds, kind)
	b.Rows = append(b.Rows, row)
	return &b.Rows[len(b.Rows)-1]
}

func (b *booking) end(kinds ...Kind) {
	for _, kind := range kinds {
		b.Ends = append(b.Ends, Selection{Kind: kind})
	}
}

func (b *booking) became(state desk.State) bool { return b.c.State == state && b.before.state != state }

// Between works out what to book for a command.
func Between(before Before, c *desk.Case, sources Sources) (Change, error) {
	b := &booking{Sources: sources, before: before, c: c}
	if err := b.shopping(); err != nil {
		return Change{}, fmt.Errorf("booking the replies on %s: %w", c.Ref, err)
	}
	if c.State != before.state || c.Face != before.face {
		b.end(Open)
		if c.State.In(desk.Open...) {
			b.add(Open, "").State = c.State
		}
	}
	if before.reopened {
		b.add(Reopened, "")
	}
	if now := decisionInEffect(c); now != 0 && now != before.decision {
		if err := b.decided(now); err != nil {
			return Change{}, fmt.Errorf("booking the decision on %s: %w", c.Ref, err)
		}
	}
	if err := b.placing(); err != nil {
		return Change{}, fmt.Errorf("booking the policy of %s: %w", c.Ref, err)
	}
	if b.became(desk.NotTaken) {
		b.notTaken()
	}
	if openBreach(c) != before.breach {
		b.end(Breach)
		if breach := c.OpenBreach(); breach != nil {
			b.add(Breach, "").Kept = breach.Kept - breach.Limit
		}
	}
	return b.Change, nil
}

// placing follows a case from its acceptance to the end of its policy.
func (b *booking) placing() error {
	wasInForce := b.before.state == desk.InForce
	if wasInForce && b.c.State != desk.InForce {
		b.end(InForce...)
	}
	switch {
	case b.became(desk.Accepted):
		b.accepted()
	case b.became(desk.InForce):
		return b.placed()
	case b.c.State.In(desk.InForce, desk.Lapsed, desk.Claimed):
		return b.correctLines()
	case wasInForce && b.c.State == desk.NotTaken:
		return b.unplaced(Unceded)
	case wasInForce: // reopened to correct its terms
		return b.unplaced(Unbooked)
	}
	return nil
}

func (b *booking) notTaken() {
	row := b.add(NotTaken, "")
	row.Rating = "Not decided"
	if b.before.decision != 0 {
		row.Rating = RatingBand(b.c.Decisions[b.before.decision-1].IssueRating)
	}
}

// RatingBand groups ratings by their tables, flat extras aside.
func RatingBand(rating pricing.Rating) string {
	for _, band := range []struct {
		upTo float64
		name string
	}{{0, "Standard"}, {2, "Tables 1 to 2"}, {4, "Tables 3 to 4"}, {8, "Tables 5 to 8"}} {
		if rating.Tables() <= band.upTo {
			return band.name
		}
	}
	return "Tables 9 and up"
}

func hundredths(percent float64) int64 { return int64(math.Round(percent * 100)) }

func (b *booking) decided(number int) error {
	on, err := b.Decision(number)
	if err != nil {
		return err
	}
	d := b.c.Decisions[number-1]
	b.add(Decided, "")
	for _, flag := range d.Flags {
		if kind, ok := map[desk.Flag]Kind{desk.FlagOverride: Override, desk.FlagFallback: FallbackGoal, desk.FlagReduced: ReducedCommission}[flag]; ok {
			b.add(kind, "")
		}
	}
	w := on.Pricing.Worksheet
	model, lowest := pricing.NewModel(&w.Basis, w.Face, w.ActualRating), math.Inf(1)
	price := func(rating pricing.Rating) float64 {
		var issue pricing.Issue
		model.Issue(&issue, rating, false)
		return math.Round(issue.Price * 1e6)
	}
	for _, offer := range w.Offers {
		lowest = min(lowest, price(offer.Rating))
	}
	for _, offer := range on.Record.Offers {
		result := on.Pricing.ResultOf(offer.Reinsurer)
		if result != nil && result.ImpliedPercent != nil {
			row := b.add(Priced, offer.Reinsurer)
			row.Offered, row.Implied = hundredths(result.Rating.Percent), hundredths(*result.ImpliedPercent)
		}
		if result != nil && price(result.Rating) == lowest {
			b.add(BestRating, offer.Reinsurer)
		}
		if d.Uses(offer.Reinsurer) {
			b.add(Won, offer.Reinsurer)
		}
	}
	return nil
}

// accepted is late when it took an extension: more than the treaty's days have passed since the first final offer.
func (b *booking) accepted() {
	if b.c.Correcting != 0 {
		return // the policy's own acceptance has been counted
	}
	d := b.c.Decision()
	if slices.ContainsFunc(d.Cessions, func(cession desk.Cession) bool {
		replies, treaty := b.c.Submission(cession.Reinsurer).Replies, b.Library.Treaty(cession.Reinsurer)
		first := slices.IndexFunc(replies, func(r desk.Reply) bool { return r.Kind == desk.Offer && !r.Conditional })
		return treaty != nil && d.AcceptedOn > b.Act.Settings.DateOf(replies[first].ReceivedAt).AddDays(treaty.DaysToAccept)
	}) {
		b.add(AcceptedLate, "")
	}
}

func (b *booking) placed() error {
	d := b.c.Decision()
	on, err := b.Decision(d.Number)
	if err != nil {
		return err
	}
	if d.PlaceBy != 0 && b.Act.Today() > d.PlaceBy {
		b.add(PlacedLate, "")
	}
	w, choice := on.Pricing.Worksheet, on.Record.Choice
	ledger, err := w.Ledger(choice.Trial(w))
	if err != nil {
		return err
	}
	placements, err := b.Booked(Placements...)
	if err != nil {
		return err
	}
	row := b.addPlacement(placements)
	row.Kept, row.Ceded, row.ProfitCents, row.Age, row.Rating = d.Retained, w.Face-d.Retained, d.ProfitCents, on.Record.Origin.IssueAge, RatingBand(d.IssueRating)
	row.Saved = hundredths(w.OwnOrActual().Percent - d.IssueRating.Percent)
	if margin := w.Rules.Goals[0].Margin; margin != nil {
		row.GoalCents = money.Cents(*margin * ledger.PVPremiums * float64(w.Face) / 1000)
	}
	if lowest := on.Record.Result.Methods.Aggressive; lowest != nil {
		row.GainCents = d.ProfitCents - money.Cents(lowest.PVProfit)
	}
	if old := b.correctedPlacement(placements); old != nil {
		// The rival offers have lapsed since, so the gain is measured against those that the policy had.
		row.GainCents = old.GainCents + d.ProfitCents - old.ProfitCents
	}
	earlier, err := b.Booked(Bordereau...)
	for i, cession := range d.Cessions {
		kind := Ceded
		if last := lastOf(earlier, cession.Reinsurer); last != nil && last.Kind == Unbooked {
			kind = Rebooked // the reinsurer already has this policy as new business
		}
		b.ceded(kind, on, i)
	}
	return err
}

// ceded bills the first year from the worksheet that was decided on, so that later rates cannot move it.
func (b *booking) ceded(kind Kind, on *desk.RecordedDecision, index int) {
	w, d := on.Pricing.Worksheet, b.c.Decision()
	cession, offer := d.Cessions[index], &w.Offers[w.OfferIndex(on.Record.Choice.Cessions[index].Reinsurer)]
	bill := inforce.BillingTermsOf(w, d.Retained, on.Record.Choice.Cessions[index]).Bill(1, w.Basis.CashValue.At(1))
	flat := offer.Rating.Flat(1)

	row := b.add(kind, cession.Reinsurer)
	row.Kept, row.Ceded, row.Age, row.AtRiskCents = d.Retained, cession.Ceded, on.Record.Origin.IssueAge, bill.AtRiskCents
	row.PremiumCents = bill.PremiumCents()
	row.AllowanceCents = bill.AllowanceCents
	row.Policy = &Policy{
		Product: string(b.c.Product), Class: cmp.Or(b.c.ReplyOf(cession.OfferRef).Class, b.c.Class), Sex: on.Record.Origin.Sex, AppliedOn: b.c.AppliedOn, AcceptedOn: d.AcceptedOn,
		PolicyDate: b.c.PolicyDate, IssuedOn: b.c.Policy.IssuedOn, IssueRating: d.IssueRating.String(), Percent: offer.Rating.Percent, FlatExtra: flat,
	}
	if product := b.Library.Product(b.c.Product); product != nil {
		row.Policy.Product = product.Name
	}
	var terms []string
	for _, extra := range offer.Rating.FlatExtras {
		if terms = append(terms, fmt.Sprint(extra.Years, " years")); extra.Years == 0 {
			terms[len(terms)-1] = "life"
		}
	}
	row.Policy.FlatTerm, row.Identity = prose.Join(terms), b.identity(cession.Reinsurer)
}
