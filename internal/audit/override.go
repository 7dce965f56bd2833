package audit

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// overrideEffects says what a choice changes for the customer and the agent, who may be the ones to pay for its profit.
func overrideEffects(chosen, recommended *placement.Placement) string {
	return customerEffect(chosen, recommended) + " " + agentEffect(chosen, recommended)
}

func customerEffect(chosen, recommended *placement.Placement) string {
	rating := "The customer gets the recommended rating"
	if !chosen.IssueRating.Equal(recommended.IssueRating) {
		rating = fmt.Sprintf("The customer gets %s instead of %s", chosen.IssueRating, recommended.IssueRating)
	}
	switch more := money.ToCent(chosen.FirstYearPremium - recommended.FirstYearPremium); {
	case more > 0:
		return fmt.Sprintf("%s, and pays %s more in the first year.", rating, money.Exact(more))
	case more < 0:
		return fmt.Sprintf("%s, and pays %s less in the first year.", rating, money.Exact(-more))
	}
	return rating + ", and pays the same in the first year."
}

func agentEffect(chosen, recommended *placement.Placement) string {
	switch {
	case chosen.ReducedCommission && recommended.ReducedCommission:
		return "The agent is on reduced commission, as recommended."
	case chosen.ReducedCommission:
		return "The agent is on reduced commission instead of full."
	case recommended.ReducedCommission:
		return "The agent is on full commission instead of reduced."
	}
	return "The agent is on full commission, as recommended."
}
