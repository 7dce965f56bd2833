package desk

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// CededShare is what one case has in force with a reinsurer, or has awarded it.
type CededShare struct {
	Cession
	Case     *Case
	Decision int
	// DecidedSeq is the decision's entry in the trail, and HeldThen is what it was priced beside.
	DecidedSeq int64
	HeldThen   []library.Holding
	// Library is that of the case's application date.
	Library *library.Library
}

// CededShares has one for each reinsurer's offer and one for its share in a pool, without what the trail and the library add.
// While a policy is corrected, the more counts.
func (c *Case) CededShares() []CededShare {
	if c.Retaining() == nil {
		return nil
	}
	var shares []CededShare
	for _, d := range []*Decision{c.Decision(), c.beingCorrected()} {
		if d != nil {
			shares = append(shares, c.sharesOf(d)...)
		}
	}
	slices.SortStableFunc(shares, func(a, b CededShare) int {
		return cmp.Or(cmp.Compare(a.Reinsurer, b.Reinsurer), automaticFirst(a, b), cmp.Compare(b.Ceded, a.Ceded))
	})
	return slices.CompactFunc(shares, func(a, b CededShare) bool { return a.Reinsurer == b.Reinsurer && a.Automatic == b.Automatic })
}

func (c *Case) sharesOf(d *Decision) (shares []CededShare) {
	for _, cession := range c.CurrentCessions(d) {
		shares = append(shares, CededShare{Cession: cession, Case: c, Decision: d.Number})
	}
	return shares
}

func automaticFirst(a, b CededShare) int {
	switch {
	case a.Automatic == b.Automatic:
		return 0
	case a.Automatic:
		return -1
	}
	return 1
}

// growth is what an increasing benefit will add to the share, at its highest.
func (s CededShare) growth() money.Dollars {
	return atUltimate(s.Ceded, s.Case.Decisions[s.Decision-1].UltimateMultiple) - s.Ceded
}

// pooledBeside is what the same decision cedes to the reinsurer as a pool's member.
func (s CededShare) pooledBeside() money.Dollars {
	for _, cession := range s.Case.Decisions[s.Decision-1].Cessions {
		if cession.Automatic && cession.Reinsurer == s.Reinsurer {
			return cession.Ceded
		}
	}
	return 0
}

// isNamed says that the offer gave an amount, which stands whatever else the reinsurer holds.
func (s CededShare) isNamed() bool { return s.Case.ReplyOf(s.OfferRef).Capacity != nil }

// capacityBeside is what the treaty would leave for the share's offer. It is nil for no limit, or if the case can no longer be priced.
func (s CededShare) capacityBeside(held library.Holding) *money.Dollars {
	if s.Case.Erased() {
		return nil
	}
	builder, err := s.Library.Builder(s.Case.application(Prior{Held: []library.Holding{held}}))
	if err != nil {
		return nil
	}
	built, err := builder.Build([]library.Offer{s.Case.Submission(s.Reinsurer).offerIn(s.Reply)})
	if err != nil || built.Worksheet == nil || len(built.Worksheet.Offers) == 0 {
		return nil
	}
	return built.Worksheet.Offers[0].Capacity
}

// CapacityExcess is more with a reinsurer on one life than its treaty takes.
type CapacityExcess struct {
	Reinsurer library.Key
	Name      string
	Life      WhichLife
	// Ref is the case that does not fit. Held counts it and the cases decided before it, and Left is what those leave for it.
	Ref               Ref
	Held, Left, Ceded money.Dollars
	// Cases are those of them that rest on the treaty's capacity. Any one could cede less.
	Cases []Ref
}

func (e CapacityExcess) String() string { return e.words("has") }

// InProspect words an excess that has not come about yet.
func (e CapacityExcess) InProspect() string { return e.words("would have") }

func (e CapacityExcess) words(has string) string {
	return fmt.Sprintf("%s %s %s on %s, which is over its capacity. What was decided before %s leaves it %s of capacity, "+
		"and that case cedes it %s.", e.Name, has, e.Held, e.Life.Words(), e.Ref, e.Left, e.Ceded)
}

// CapacityExcesses is the one rule of capacity after a decision, given all that is ceded on a life. Each cession must fit beside
// those decided before it. One that was decided in sight of as much did fit, or was an override. A reinsurer has at most one excess.
// The cessions of policies from outside the desk come before all.
func CapacityExcesses(shares []CededShare, outside []inforce.Policy) []CapacityExcess {
	byReinsurer := func(a, b CededShare) int {
		return cmp.Or(cmp.Compare(a.Reinsurer, b.Reinsurer), cmp.Compare(a.DecidedSeq, b.DecidedSeq), automaticFirst(a, b))
	}
	var excesses []CapacityExcess
	held := map[library.Key]library.Holding{}
	for _, policy := range outside {
		for _, cession := range policy.LastCessions() {
			if key := cession.Reinsurer; policy.InForce() {
				held[key] = library.Holding{Reinsurer: key, Ceded: held[key].Ceded + cession.Ceded}
			}
		}
	}
	onTreaty := map[library.Key][]Ref{}
	for _, share := range slices.SortedFunc(slices.Values(shares), byReinsurer) {
		key := share.Reinsurer
		earlier := held[key]
		held[key] = library.Holding{Reinsurer: key, Ceded: earlier.Ceded + share.Ceded, Growth: earlier.Growth + share.growth()}
		if share.Automatic || share.isNamed() { // a pool has its own limit
			continue
		}
		onTreaty[key] = append(onTreaty[key], share.Case.Ref)
		if earlier.Ceded <= heldBy(share.HeldThen, key)+share.pooledBeside() {
			continue
		}
		left := share.capacityBeside(earlier)
		if left == nil || share.Ceded <= *left {
			continue
		}
		excesses = slices.DeleteFunc(excesses, func(e CapacityExcess) bool { return e.Reinsurer == key })
		excesses = append(excesses, CapacityExcess{
			Reinsurer: key,
			Name:      share.Name,
			Ref:       share.Case.Ref,
			Held:      held[key].Ceded,
			Left:      *left,
			Ceded:     share.Ceded,
			Cases:     onTreaty[key],
		})
	}
	return excesses
}

// NoteCapacity takes those of the excesses on one of its lives that the case has a part in.
func (c *Case) NoteCapacity(lifeID int64, excesses []CapacityExcess) {
	for _, excess := range excesses {
		if slices.Contains(excess.Cases, c.Ref) {
			excess.Life = c.Which(lifeID)
			c.OverCapacity = append(c.OverCapacity, excess)
		}
	}
}
