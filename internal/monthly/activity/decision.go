package activity

import (
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// exceptionKinds has the flags that the reports count.
var exceptionKinds = map[desk.Flag]Kind{
	desk.FlagOverride: Override,
	desk.FlagFallback: FallbackGoal,
	desk.FlagReduced:  ReducedCommission,
}

func hundredths(percent float64) int64 { return int64(math.Round(percent * 100)) }

func (b *booking) loadDecision(number int) (*desk.RecordedDecision, error) {
	recorded, err := b.Decision(number)
	if err != nil {
		return nil, fmt.Errorf("loading decision %d: %w", number, err)
	}
	return recorded, nil
}

// bookDecision books one that has just taken effect.
func (b *booking) bookDecision() error {
	number := decisionInEffect(b.c)
	if number == 0 || number == b.before.decision {
		return nil
	}
	recorded, err := b.loadDecision(number)
	if err != nil {
		return err
	}
	decision := b.c.Decisions[number-1]
	b.add(Decided, "")
	for _, flag := range decision.Flags {
		if kind, counted := exceptionKinds[flag]; counted {
			b.addException(kind, number)
		}
	}
	b.bookOffers(decision, recorded)
	return nil
}

// bookOffers scores each offer that a decision had before it. A share in a pool is no offer.
func (b *booking) bookOffers(decision *desk.Decision, recorded *desk.RecordedDecision) {
	w := recorded.Pricing.Worksheet
	model := pricing.NewModel(&w.Basis, w.Face, w.ActualRating)
	lowestPrice := math.Inf(1)
	for _, offer := range w.Offers {
		if offer.Automatic == 0 {
			lowestPrice = min(lowestPrice, customersPrice(model, offer.Rating))
		}
	}
	for _, offer := range recorded.Record.Offers {
		if offer.Automatic {
			continue
		}
		result := recorded.Pricing.ResultOf(offer.Reinsurer)
		if result != nil {
			b.bookPrice(offer.Reinsurer, w, result)
		}
		if result != nil && !math.IsInf(lowestPrice, 1) && customersPrice(model, result.Rating) == lowestPrice {
			b.add(BestRating, offer.Reinsurer)
		}
		if decision.Uses(offer.Reinsurer) {
			b.add(Won, offer.Reinsurer)
		}
	}
}

// strikeScores takes back what bookOffers gave a reinsurer for some versions of its reply. Its scores on other versions stand.
func (b *booking) strikeScores(reinsurer library.Key, versions []int) error {
	booked, err := b.Booked(Decided, Priced, Uncompared, BestRating, Won)
	if err != nil {
		return err
	}
	var onStruck []bool // for each decision that took effect, as its row of Decided comes before its scores
	for _, decision := range b.c.Decisions {
		recorded, err := b.loadDecision(decision.Number)
		if err != nil {
			return err
		}
		if !recorded.Record.NeedsApproval || decision.ApprovedAt != nil {
			onStruck = append(onStruck, slices.ContainsFunc(recorded.Record.Offers, func(offer desk.OfferRef) bool {
				return offer.Reinsurer == reinsurer && slices.Contains(versions, offer.Reply)
			}))
		}
	}
	decided := 0
	for _, row := range booked {
		if row.Kind == Decided {
			decided++
		} else if row.Reinsurer == reinsurer && decided > 0 && decided <= len(onStruck) && onStruck[decided-1] {
			b.Strikes = append(b.Strikes, Selection{Kind: row.Kind, Reinsurer: reinsurer, ID: row.ID})
		}
	}
	return nil
}

func (b *booking) bookPrice(reinsurer library.Key, w *placement.Worksheet, result *placement.OfferResult) {
	implied, compared := impliedPercent(w, result)
	if !compared {
		b.add(Uncompared, reinsurer)
		return
	}
	row := b.add(Priced, reinsurer)
	row.Offered = hundredths(result.Rating.Life(result.Rating.WorseLife()).Percent)
	row.Implied = hundredths(implied)
}

// customersPrice ranks classes and tables against flat extras. It is in whole millionths, so that ties are exact.
func customersPrice(model *pricing.Model, rating pricing.Rating) float64 {
	values, err := model.Values(rating)
	if err != nil {
		return math.Inf(1) // no premium funds it
	}
	var issue pricing.Issue
	model.Issue(&issue, values, false)
	return math.Round(issue.Price * 1e6)
}

func (b *booking) bookAcceptance() {
	if b.c.Correcting != 0 {
		return // the policy's own acceptance has been counted
	}
	if slices.ContainsFunc(b.c.Decision().Cessions, b.acceptedLate) {
		b.addException(AcceptedLate, b.c.Decision().Number)
	}
}

// acceptedLate says that it took an extension: more than the treaty's days have passed since the first final offer.
func (b *booking) acceptedLate(cession desk.Cession) bool {
	treaty := b.Library.Treaty(cession.Reinsurer, b.c.Product)
	if treaty == nil || cession.Automatic {
		return false
	}
	replies := b.c.Submission(cession.Reinsurer).Standing()
	first := slices.IndexFunc(replies, func(r desk.Reply) bool { return r.Kind == desk.Offer && !r.Conditional })
	offeredOn := b.Act.Settings.DateOf(replies[first].ReceivedAt)
	return b.c.Decision().AcceptedOn > offeredOn.AddDays(treaty.DaysToAccept)
}
