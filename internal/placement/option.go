package placement

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/money"
)

// option is one offer, or a panel of them that competes like one more.
type option struct {
	members []*member // best first
	// filled is what all but the last member take, each to its capacity.
	filled      money.Dollars
	allowed     keptRange
	floor, roof string // what sets each end of allowed
	tooSmall    bool   // a member cannot take even its smallest cession
	stretches   []stretch
	offered     *rung
	ceiling     *rung
}

func (o *option) isSplit() bool { return len(o.members) > 1 }
func (o *option) last() *member { return o.members[len(o.members)-1] }

func (o *option) usable() bool {
	return !o.tooSmall && dollarsUp(o.allowed.low) <= dollarsDown(o.allowed.high)
}

func (o *option) names() []string {
	if o == nil {
		return nil
	}
	names := make([]string, len(o.members))
	for i, m := range o.members {
		names[i] = m.Reinsurer
	}
	return names
}

func (o *option) allowedDollars() *[2]money.Dollars {
	return &[2]money.Dollars{dollarsUp(o.allowed.low), dollarsDown(o.allowed.high)}
}

// prepareOptions lists each offer alone, then each usable panel, smaller panels first.
func (e *engine) prepareOptions() {
	o := &option{}
	var choose func(chosen []*member, from, size int)
	choose = func(chosen []*member, from, size int) {
		if len(chosen) < size {
			for i := from; i < len(e.members); i++ {
				choose(append(chosen, &e.members[i]), i+1, size)
			}
			return
		}
		e.fillOption(o, chosen) // most panels are unusable, and leave their memory to the next
		if o.usable() {
			o.stretches = e.stretches(o, o.allowed)
		}
		if o.usable() || !o.isSplit() {
			e.options, o = append(e.options, o), &option{}
		}
	}
	for size := 1; size <= e.w.Rules.MaxReinsurers; size++ {
		choose(make([]*member, 0, size), 0, size)
	}
}

func (e *engine) newOption(members []*member) *option {
	o := &option{}
	e.fillOption(o, members)
	return o
}

// fillOption orders members by PV profit when all is ceded, fees aside, and works out what may be kept.
func (e *engine) fillOption(o *option, members []*member) {
	*o = option{members: append(o.members[:0], members...)}
	w, face := e.w, float64(e.w.Face)
	profit := func(m *member) float64 { return e.model.Dollars(m.knots[0].effect[e.profitIndex()]) }
	slices.SortStableFunc(o.members, func(a, b *member) int { return cmp.Compare(profit(b), profit(a)) })

	o.allowed.high, o.roof = float64(w.RetentionLimit), "the retention limit on this life"
	atMost := func(amount float64, cause string) {
		if amount < o.allowed.high {
			o.allowed.high, o.roof = amount, cause
		}
	}
	atLeast := func(amount float64, cause string) {
		if amount > o.allowed.low || o.floor == "" {
			o.allowed.low, o.floor = amount, cause
		}
	}
	atMost(w.Rules.MaxRetention*face, "the placement policy")
	var capped *money.Dollars
	for _, m := range o.members {
		if o.offered == nil || m.offered.price > o.offered.price {
			o.offered = m.offered
		}
		if m != o.last() {
			o.filled += m.capacity(w.Face)
		}
		if m.MaxRetained != nil && (capped == nil || *m.MaxRetained > *capped) {
			capped = m.MaxRetained
		}
		o.tooSmall = o.tooSmall || m.capacity(w.Face) < m.smallest
		atLeast(m.MinRetention*face, "its minimum retention")
	}
	atLeast(float64(w.Face-o.filled-o.last().capacity(w.Face)), "its capacity")
	atMost(float64(w.Face-o.leastCeded(w.Face)), "its smallest cession")
	if capped != nil {
		atMost(float64(*capped), "the cap on keeping a declined life")
	}
}

// leastCeded leaves the last member something, and lets the one before it make up its smallest cession.
func (o *option) leastCeded(face money.Dollars) money.Dollars {
	if !o.isSplit() {
		return o.last().smallest
	}
	before := o.members[len(o.members)-2]
	return o.filled + max(1, o.last().smallest-(before.capacity(face)-before.smallest))
}

// allocate shares out the amount ceded, in the order of the members.
func (o *option) allocate(ceded money.Dollars) []money.Dollars {
	n := len(o.members)
	amounts := make([]money.Dollars, n)
	for i, m := range o.members[:n-1] {
		amounts[i] = m.capacity(ceded)
	}
	amounts[n-1] = ceded - o.filled
	if shortfall := o.last().smallest - amounts[n-1]; shortfall > 0 && n > 1 {
		amounts[n-1], amounts[n-2] = amounts[n-1]+shortfall, amounts[n-2]-shortfall
	}
	return amounts
}

func (o *option) whyUnusable(w *Worksheet) string {
	if m := o.last(); o.tooSmall {
		return fmt.Sprintf("Cannot be used: its smallest cession, %s, is more than the %s that it could take.", m.smallest, m.capacity(w.Face))
	}
	return fmt.Sprintf("Cannot be used alone: %s leaves at least %s to keep, but %s allows at most %s.",
		o.floor, dollarsUp(o.allowed.low), o.roof, dollarsDown(o.allowed.high))
}
