package api

import (
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// AutomaticCover is how a case stands with each pool for its product, the best first.
type AutomaticCover struct {
	Pools []PoolCover `json:"pools"`
	// ShoppingWarning says what sending the case to a reinsurer would give up.
	ShoppingWarning *string  `json:"shopping_warning"`
	Warnings        []string `json:"warnings"`
	Revision        int      `json:"revision"`
}

// PoolCover is how a case stands with one pool.
type PoolCover struct {
	Pool      library.Key        `json:"pool"`
	Name      string             `json:"name"`
	Qualifies desk.Qualification `json:"qualifies"`
	Taken     bool               `json:"taken"`
	Tests     []desk.CoverTest   `json:"tests"`
	// The amounts are null unless it qualifies.
	Retained *money.Dollars `json:"retained"`
	Ceded    *money.Dollars `json:"ceded"`
	ToShop   *money.Dollars `json:"to_shop"`
	Shaved   bool           `json:"shaved"`
	// Worksheet is the hash that placing it must name. It and Placement are null unless the pool can take the whole case now.
	Worksheet *string              `json:"worksheet"`
	Placement *placement.Placement `json:"placement"`
}

// AutomaticCoverOf has no pools for a case that is closed, or was decided without one.
func AutomaticCoverOf(view *desk.CaseView) AutomaticCover {
	out := AutomaticCover{ShoppingWarning: orNull(view.ShoppingWarning()), Warnings: view.StepWarnings(), Revision: view.Revision}
	if best := view.Automatic; best != nil {
		out.Pools = each(append([]*desk.AutomaticCover{best}, best.Others...), poolCoverOf)
	}
	return out
}

func poolCoverOf(cover *desk.AutomaticCover) PoolCover {
	out := PoolCover{Pool: cover.Pool, Name: cover.Name, Qualifies: cover.Qualifies, Taken: cover.Taken, Tests: cover.Tests}
	if cover.Available() {
		out.Retained = &cover.Retained
		out.Ceded = &cover.Ceded
		out.ToShop = &cover.ToShop
		out.Shaved = cover.Shaved
	}
	if cover.Pricing != nil {
		out.Worksheet = new(cover.Pricing.Hash())
		out.Placement = cover.Pricing.Result.Recommendation
	}
	return out
}

// PoolChoice names a pool, or with no key the best, and the tests that the underwriter confirms.
type PoolChoice struct {
	Pool      library.Key          `json:"pool"`
	Confirmed []desk.CoverTestCode `json:"confirmed"`
	Seen
}

// Choice gives it as the desk takes it.
func (p PoolChoice) Choice() desk.AutomaticChoice {
	return desk.AutomaticChoice{Pool: p.Pool, Confirmed: p.Confirmed}
}

// AutomaticPlacement cedes a whole case to a pool.
type AutomaticPlacement struct {
	PoolChoice
	Worksheet string `json:"worksheet"`
	Reason    Lines  `json:"reason"`
}
