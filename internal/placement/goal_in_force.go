package placement

import (
	"slices"

	"github.com/facdesk/facdesk/internal/pricing"
)

// MetFrom tests a goal on the ledger of a policy in force. The years before one are past, so their surplus is not tested.
func (g Goal) MetFrom(ledger *pricing.Ledger, fromYear int) bool {
	if g.Margin != nil && ledger.PVProfit < *g.Margin*ledger.PVPremiums-pricing.Tolerance {
		return false
	}
	if g.ROI != nil && ledger.DistributableValue(*g.ROI) < -pricing.Tolerance {
		return false
	}
	if g.BreakEvenYear == nil {
		return true
	}
	first := min(max(*g.BreakEvenYear, fromYear), len(ledger.Years))
	return !slices.ContainsFunc(ledger.Years[first-1:], func(y pricing.LedgerYear) bool { return y.Surplus < -pricing.Tolerance })
}
