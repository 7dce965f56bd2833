package placement

import (
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// RetainedInFull gives the measures of a ledger with no reinsurance, for a policy of some face.
func RetainedInFull(ledger *pricing.Ledger, face money.Dollars) *Placement {
	inDollars := func(perThousand float64) float64 { return perThousand * float64(face) / 1000 }
	p := &Placement{
		PVProfit:         inDollars(ledger.PVProfit),
		Margin:           ledger.Margin(),
		FirstYearPremium: inDollars(ledger.Years[0].Premium),
	}
	if year, ok := ledger.BreakEvenYear(); ok {
		p.BreakEvenYear = &year
	}
	if roi := ledger.Return(); roi.Found {
		p.ROI = &roi.Rate
		p.OtherROIRoots = roi.OtherRoots
	}
	return p
}
