package templates

import (
	"fmt"
	"math"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// reasonWords says why an offer lost. A rating in it is always the customer's, and never one to ask the reinsurer for.
func reasonWords(priced *desk.Pricing, result *placement.OfferResult) string {
	if priced.Result.Method != placement.Compromise {
		return result.Why()
	}
	onFallback := len(priced.Result.Search) > 1
	goal := when(onFallback, "every goal", "the goal")
	switch needed := priced.RatingNeeded(result); {
	case result.Verdict == placement.HigherRating && needed != nil:
		return "At its rates, the customer would be rated " + needed.String() + "."
	case result.Verdict == placement.AboveCeiling && isHeldToOwnRating(priced, result):
		return fmt.Sprintf("At its rates, issuing at our own %s misses %s.", result.Ceiling, goal)
	case result.Verdict == placement.AboveCeiling:
		return fmt.Sprintf("At its rates, issuing at %s misses %s.", result.Ceiling, goal)
	case result.Verdict == placement.MissesGoal:
		return "At its rates, any rating misses " + goal + "."
	case result.Verdict == placement.ReducesCommission:
		return "To match the rating, the agent would have to give up commission."
	}
	return result.Why()
}

func isHeldToOwnRating(priced *desk.Pricing, result *placement.OfferResult) bool {
	own := priced.Worksheet.OwnRating
	return own != nil && result.Ceiling.Equal(*own) && !result.Ceiling.Equal(result.Rating)
}

// counterQuestion is for the reinsurer to read, so it says nothing of any other offer. It is empty if nothing would win.
func counterQuestion(offer desk.OfferView, terms desk.TreatyTerms) string {
	counter := offer.Counter
	var ways []string
	if counter.Rating != nil {
		ways = append(ways, "offer "+counter.Rating.String())
	}
	if counter.RatePercent != 0 {
		rates := when(terms.Coinsurance, "premium after allowances", "rates")
		way := fmt.Sprintf("cut your %s by %s%%", rates, money.Plain(math.Ceil(counter.Cut-1e-9)))
		if offer.Latest().RatePercent != 0 {
			way = fmt.Sprintf("cut your %s to %s%% of the treaty's", rates, money.Plain(counter.RatePercent))
		}
		ways = append(ways, way)
	}
	if ways == nil {
		return ""
	}
	return "Could you " + strings.Join(ways, ", or ") + "?"
}

func (c CasePage) ifFinalWords(offer desk.OfferView) string {
	if offer.Result.Verdict != placement.Recommended {
		return "If it were final, it would lose. " + reasonWords(offer.IfFinal, offer.Result)
	}
	best := offer.IfFinal.Result.Recommendation
	return fmt.Sprintf("If it were final it would win, at %s with a profit of %s.", best.IssueRating, money.Whole(best.PVProfit)) +
		when(c.Record != nil, " The case is already decided.", "")
}
