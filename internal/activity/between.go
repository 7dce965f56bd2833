package activity

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Before is as much of a case as is needed to tell what a command did to it. A new case's is the zero value.
type Before struct {
	state    desk.State
	face     money.Dollars
	replies  []int // for each submission
	standing int   // the number of the decision in effect, or 0
	policy   string
	issuedOn civil.Date
	reopened bool
}

// Of takes note of a case before a command.
func Of(c *desk.Case) Before {
	b := Before{state: c.State, face: c.Face, policy: c.PolicyNumber, issuedOn: c.IssuedOn}
	for _, s := range c.Submissions {
		b.replies = append(b.replies, len(s.Replies))
	}
	if d := c.Decision(); d != nil && c.State != desk.AwaitingApproval {
		b.standing = d.Number
	}
	return b
}

// Reopened notes that the command reopened the case, which its states alone cannot tell from a decision that lapsed.
func (b Before) Reopened() Before { b.reopened = true; return b }

// Sources give what only some changes need.
type Sources struct {
	Act     desk.Act
	Library *library.Library
	// Decision loads one from the trail.
	Decision func(number int) (*desk.OnRecord, error)
	// Standing loads the case's InForce rows that still stand.
	Standing func() ([]Booked, error)
}

// Change is what to book: the kinds whose standing rows end, and then the new rows.
type Change struct {
	Ends []Kind
	Rows []Row
}

type booking struct {
	Change
	Sources
	before Before
	c      *desk.Case
}

func (b *booking) add(kind Kind, reinsurer library.Key) *Row {
	b.Rows = append(b.Rows, Row{Kind: kind, Reinsurer: reinsurer, Agent: b.c.Agent, Underwriter: b.c.Underwriter.ID, Amounts: Amounts{Face: b.c.Face}})
	return &b.Rows[len(b.Rows)-1]
}

// Between works out what to book for a command.
func Between(before Before, c *desk.Case, sources Sources) (Change, error) {
	b := &booking{Sources: sources, before: before, c: c}
	b.shopping()
	became := func(state desk.State) bool { return c.State == state && before.state != state }
	if c.State != before.state || c.Face != before.face {
		if b.Ends = append(b.Ends, Open); c.State.In(desk.Open...) {
			b.add(Open, "").State = c.State
		}
	}
	if before.reopened {
		b.add(Reopened, "")
	}
	var err error
	if now := Of(c).standing; now != 0 && now != before.standing {
		err = b.decided(now)
	}
	switch corrected := c.PolicyNumber != before.policy || c.IssuedOn != before.issuedOn; {
	case err != nil:
	case became(desk.Accepted):
		b.accepted()
	case became(desk.InForce):
		err = b.placed()
	case before.state == desk.InForce && (c.State != desk.InForce || corrected):
		err = b.unplaced()
	}
	if became(desk.NotTaken) {
		row := b.add(NotTaken, "")
		if row.Rating = "Not decided"; before.standing != 0 {
			row.Rating = RatingBand(c.Decisions[before.standing-1].IssueRating)
		}
	}
	return b.Change, err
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

func (b *booking) shopping() {
	if len(b.before.replies) == 0 && len(b.c.Submissions) > 0 {
		b.add(Shopped, "")
	}
	for i, s := range b.c.Submissions {
		known := 0
		if i < len(b.before.replies) {
			known = b.before.replies[i]
		} else {
			b.add(Sent, s.Reinsurer)
		}
		if settings := b.Act.Settings; known == 0 && len(s.Replies) > 0 {
			b.add(Replied, s.Reinsurer).Days = settings.WorkingDays(settings.DateOf(s.SentAt), settings.DateOf(s.Replies[0].ReceivedAt))
		}
		if slices.IndexFunc(s.Replies, func(r desk.Reply) bool { return r.Kind == desk.Offer }) >= known {
			b.add(Offered, s.Reinsurer)
		}
		if slices.IndexFunc(s.Replies, func(r desk.Reply) bool { return r.Kind != desk.Offer }) >= known {
			b.add(Declined, s.Reinsurer)
		}
	}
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
	row := b.add(Placed, "")
	row.Kept, row.Ceded, row.ProfitCents, row.Age, row.Rating = d.Retained, w.Face-d.Retained, d.ProfitCents, on.Record.Origin.IssueAge, RatingBand(d.IssueRating)
	row.Saved = hundredths(w.OwnOrActual().Percent - d.IssueRating.Percent)
	if margin := w.Policy.Goals[0].Margin; margin != nil {
		row.GoalCents = money.Cents(*margin * ledger.PVPremiums * float64(w.Face) / 1000)
	}
	if lowest := on.Record.Result.Methods.Aggressive; lowest != nil {
		row.GainCents = d.ProfitCents - money.Cents(lowest.PVProfit)
	}
	for i := range d.Cessions {
		b.ceded(on, i)
	}
	return nil
}

// ceded bills the first year from the worksheet that was decided on, so that later rates cannot move it.
func (b *booking) ceded(on *desk.OnRecord, index int) {
	w, d := on.Pricing.Worksheet, b.c.Decision()
	cession, offer := d.Cessions[index], &w.Offers[w.OfferIndex(on.Record.Choice.Cessions[index].Reinsurer)]
	thousandsCeded := float64(cession.Ceded) / 1000
	atRisk := offer.AtRisk.Ceded(max(0, 1000-w.Basis.CashValue.At(1)), float64(d.Retained)/float64(w.Face)) *
		float64(w.Face) / 1000 * float64(cession.Ceded) / float64(w.Face-d.Retained)
	flat := offer.Rating.Flat(1)

	row := b.add(Ceded, cession.Reinsurer)
	row.Kept, row.Ceded, row.Age, row.AtRiskCents = d.Retained, cession.Ceded, on.Record.Origin.IssueAge, money.Cents(atRisk)
	row.PremiumCents = money.Cents(offer.Rates.At(1)*atRisk/1000 + flat*thousandsCeded + offer.Fee.At(1))
	row.AllowanceCents = money.Cents((flat - offer.FaceRates.At(1)) * thousandsCeded)
	row.Policy = &Policy{
		Product: string(b.c.Product), Class: cmp.Or(b.c.ReplyOf(cession.OfferRef).Class, b.c.Class), Sex: on.Record.Origin.Sex, AppliedOn: b.c.AppliedOn, AcceptedOn: d.AcceptedOn,
		PolicyDate: b.c.PolicyDate, IssuedOn: b.c.IssuedOn, IssueRating: d.IssueRating.String(), Percent: offer.Rating.Percent, FlatExtra: flat,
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
	row.Policy.FlatTerm, row.Identity = desk.Join(terms), b.identity(cession.Reinsurer)
}

func (b *booking) identity(reinsurer library.Key) *Identity {
	identity := &Identity{Name: b.c.Life.Name, Birth: b.c.Life.Birth, Policy: b.c.PolicyNumber}
	for _, cession := range b.c.Decision().Cessions {
		if cession.Reinsurer == reinsurer {
			identity.Reference = cession.Reference
		}
	}
	return identity
}

// unplaced follows a policy that has ended, was not taken after all, or has had its number or date corrected.
func (b *booking) unplaced() error {
	standing, err := b.Standing()
	if b.Ends = append(b.Ends, Ceded, Rebooked); b.c.State != desk.InForce {
		b.Ends = append(b.Ends, Placed)
	}
	reverse := func(row Row, kind Kind) {
		row.Kind, row.Amounts = kind, Amounts{}.Plus(row.Amounts, -1)
		b.Rows = append(b.Rows, row)
	}
	for _, booked := range standing {
		switch row := booked.Row; {
		case b.c.State == desk.NotTaken && row.Kind == Placed:
			reverse(row, Reversed)
		case b.c.State == desk.NotTaken:
			reverse(row, Unceded)
		case b.c.State == desk.InForce && row.Kind != Placed:
			reverse(row, Unbooked)
			row.Kind, row.Policy, row.Identity = Rebooked, new(*row.Policy), b.identity(row.Reinsurer)
			row.Policy.IssuedOn = b.c.IssuedOn
			b.Rows = append(b.Rows, row)
		}
	}
	return err
}
