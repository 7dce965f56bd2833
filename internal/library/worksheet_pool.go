package library

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// joinPool binds the application's pool. A case that it takes whole, and that was sent to nobody, bears the automatic expense.
func (b *Builder) joinPool(r *reader) {
	a := b.application
	binding, err := b.bindOrRefuse(b.ownMultiple(r))
	if r.include(nil, err); r.err != nil {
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

// bindBeside is the binding beside some offers, with its members' terms. An offer on the rest may raise the issue rating, and with
// it an increasing death benefit, which leaves the pool room for less of the face.
func (b *Builder) bindBeside(r *reader, quoted []*Quoted) (*Binding, []*Quoted, error) {
	if b.binding == nil || b.binding.ToShop == 0 || b.binding.UltimateMultiple == 0 {
		return b.binding, b.members, nil
	}
	trial := b.ownWorksheet()
	for _, q := range quoted {
		// The policy is issued at no less than the own rating, in the dearer of the two classes.
		raised := q.inProduct.EachLife(func(i int, life pricing.Rating) pricing.Rating { return placement.AtLeast(life, b.own.Life(i)) })
		inOwnClasses := b.own.EachLife(func(i int, life pricing.Rating) pricing.Rating { return placement.AtLeast(life, raised.Life(i)) })
		for _, rating := range []pricing.Rating{raised, inOwnClasses} {
			trial.Offers = append(trial.Offers, placement.Offer{Rating: b.product.InClasses(rating, b.application.Risk)})
		}
	}
	if b.listClasses(r, trial); r.err != nil {
		return nil, nil, r.err
	}
	binding, err := b.bindOrRefuse(max(b.binding.UltimateMultiple, ultimateMultiple(trial)))
	if err != nil {
		return nil, nil, err
	}
	members, err := b.quoteMembers(r, binding)
	return binding, members, err
}

// checkBesidePool fails an offer at whose rating the pool could not be bound, so that it does not spoil the others.
func (b *Builder) checkBesidePool(r *reader, q *Quoted) {
	if r.err != nil {
		return
	}
	if _, _, err := b.bindBeside(&reader{Library: b.library}, []*Quoted{q}); err != nil {
		r.fail("at its rating the death benefit grows so far that %v", err)
	}
}

// addPool lists the members after the offers.
func addPool(w *placement.Worksheet, binding *Binding, members []*Quoted) {
	if binding == nil {
		return
	}
	w.Pool = &placement.Pool{Name: binding.Name, Retained: binding.Kept, IssueRating: binding.Rating}
	for i, q := range members {
		w.Offers = append(w.Offers, placement.Offer{
			Reinsurer: q.Name, Rating: q.inProduct, Cover: q.Cover, Automatic: binding.Members[i].Ceded,

			RecaptureNeedsFullRetention: q.treaty.RecaptureNeedsFullRetention,
		})
	}
}
