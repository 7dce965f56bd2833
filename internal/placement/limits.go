package placement

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/money"
)

// BrokenLimit is a limit that chosen terms break.
type BrokenLimit struct {
	Code LimitCode
	Text string
}

// LimitCode names a limit. That of one offer ends with a colon and the reinsurer's name. The API gives it.
type LimitCode string

const (
	limitRetention             LimitCode = "retention_limit"
	limitOwnDecline            LimitCode = "own_decline"
	limitMostRetained          LimitCode = "most_retained"
	limitMostRetainedOnDecline LimitCode = "most_retained_on_decline"
	limitMostReinsurers        LimitCode = "most_reinsurers"
	limitCapacity              LimitCode = "capacity"
	limitSmallestCession       LimitCode = "smallest_cession"
	limitLeastRetained         LimitCode = "least_retained"
)

func (c LimitCode) of(offer *Offer) LimitCode { return c + ":" + LimitCode(offer.Reinsurer) }

func brokenLimits(w *Worksheet, p *Placement) []BrokenLimit {
	var list []BrokenLimit
	add := func(code LimitCode, format string, args ...any) {
		list = append(list, BrokenLimit{Code: code, Text: fmt.Sprintf(format, args...)})
	}
	face := float64(w.Face)
	if p.Retained > w.RetentionLimit {
		add(limitRetention, "Keeps %s, above the retention limit of %s on this life.", p.Retained, w.RetentionLimit)
	}
	if len(p.Cessions) == 0 && w.OwnRating == nil {
		add(limitOwnDecline, "Keeps all of a life that the insurer itself would decline.")
	}
	if most := dollarsDown(w.Rules.MaxRetention * face); w.Pool == nil && len(p.Cessions) > 0 && p.Retained > most {
		add(limitMostRetained, "Keeps more than the %s that the placement policy allows on a ceded case.", most)
	}
	if count := len(p.Facultative()); count > w.Rules.MaxReinsurers {
		add(limitMostReinsurers, "Uses %d reinsurers, where the placement policy allows %d.", count, w.Rules.MaxReinsurers)
	}
	capped := money.Dollars(-1)
	for _, cession := range p.Cessions {
		offer := &w.Offers[w.OfferIndex(cession.Reinsurer)]
		if offer.Capacity != nil && cession.Ceded > *offer.Capacity {
			add(limitCapacity.of(offer), "Cedes %s to %s, above its capacity of %s.", cession.Ceded, offer.Reinsurer, *offer.Capacity)
		}
		if cession.Ceded < offer.MinCession {
			add(limitSmallestCession.of(offer), "Cedes %s to %s, below the smallest cession of %s.",
				cession.Ceded, offer.Reinsurer, offer.MinCession)
		}
		if least := dollarsUp(offer.MinRetention * face); p.Retained < least {
			add(limitLeastRetained.of(offer), "Keeps less than the %s that %s requires.", least, offer.Reinsurer)
		}
		if offer.MaxRetained != nil {
			capped = max(capped, *offer.MaxRetained)
		}
	}
	if capped >= 0 && p.Retained > capped {
		add(limitMostRetainedOnDecline, "Keeps more than the %s allowed on a life that the insurer declined.", capped)
	}
	return list
}
