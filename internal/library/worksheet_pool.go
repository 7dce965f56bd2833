package library

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/placement"
)

// joinPool binds the application's pool. A case that it takes whole, and that was sent to nobody, bears the automatic expense.
func (b *Builder) joinPool(r *reader) {
	a := b.application
	binding, err := b.bindOrRefuse(b.ownMultiple())
	if r.include(nil, err); err != nil {
		return
	}
	b.binding = binding
	if !binding.ForTreaty {
		use[*Pool](r, KindPool, a.Pool)
	}
	if binding.ToShop == 0 && len(a.SentTo) == 0 {
		b.automatic = true
		b.Priced = r.price(b.actual, b.standard, b.automatic)
	}
	b.members, err = b.quoteMembers(r, binding)
	r.include(nil, err)
}

func (b *Builder) bindOrRefuse(multiple float64) (*Binding, error) {
	binding, err := b.bind(b.application.Pool, b.application.PoolUse, multiple)
	if err != nil {
		return nil, err
	}
	if !binding.Binds() {
		return nil, field.Refuse("", "%s cannot be bound, since %s", binding.Name, binding.Bars[0].Words())
	}
	return &binding, nil
}

func (b *Builder) quoteMembers(r *reader, binding *Binding) ([]*Quoted, error) {
	var members []*Quoted
	for _, member := range binding.Members {
		own := &reader{Library: b.library}
		members = append(members, b.quote(own, binding.Offer(member)))
		if own.err != nil {
			return nil, field.Refuse("", "the share of %s cannot be priced: %v", member.Name, own.err)
		}
		r.include(own.used, nil)
	}
	return members, nil
}

// bindBeside is the binding beside some offers. An offer on the rest may raise the issue rating, and with it an increasing
// death benefit, which leaves the pool room for less of the face.
func (b *Builder) bindBeside(w *placement.Worksheet, quoted []*Quoted) (*Binding, error) {
	if b.binding == nil || b.binding.ToShop == 0 || b.binding.UltimateMultiple == 0 {
		return b.binding, nil
	}
	trial := *w
	for _, q := range quoted {
		trial.Offers = append(trial.Offers, placement.Offer{Rating: q.inProduct})
	}
	r := &reader{Library: b.library}
	if b.listClasses(r, &trial); r.err != nil {
		return nil, r.err
	}
	return b.bindOrRefuse(max(b.binding.UltimateMultiple, ultimateMultiple(&trial)))
}

// addPool lists the members after the offers.
func (b *Builder) addPool(w *placement.Worksheet, binding *Binding) {
	if binding == nil {
		return
	}
	w.Pool = &placement.Pool{Name: cmp.Or(binding.Name, string(binding.Pool)), Retained: binding.Kept, IssueRating: binding.Rating}
	for _, member := range binding.Members {
		index := slices.IndexFunc(b.members, func(q *Quoted) bool { return q.Reinsurer == member.Reinsurer })
		if index < 0 {
			continue // its share was too small to quote, and what is left is shopped
		}
		q := b.members[index]
		w.Offers = append(w.Offers, placement.Offer{
			Reinsurer: member.Name, Rating: q.inProduct, Cover: q.Cover, Automatic: member.Ceded,

			RecaptureNeedsFullRetention: q.treaty.RecaptureNeedsFullRetention,
		})
	}
}
