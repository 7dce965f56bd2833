package placement

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Pool is a worksheet's automatic cover. Its members are the offers that have an Automatic amount.
// Any face that is neither retained nor theirs is placed with the other offers.
type Pool struct {
	Name string `json:"name"`
	// Retained is what the insurer must keep for the pool to be bound.
	Retained money.Dollars `json:"retained"`
	// IssueRating is the lowest at which the pool is bound: the own rating, or standard for a life that is shaved.
	IssueRating pricing.Rating `json:"issue_rating"`
}

// MaxPoolMembers is beside MaxOffers, which counts only facultative offers.
const MaxPoolMembers = 12

// Pooled is the face that the pool's members take.
func (w *Worksheet) Pooled() money.Dollars {
	var total money.Dollars
	for i := range w.Offers {
		total += w.Offers[i].Automatic
	}
	return total
}

// ToShop is the face that a pool leaves to be placed with facultative offers. It is 0 without a pool.
func (w *Worksheet) ToShop() money.Dollars {
	if w.Pool == nil {
		return 0
	}
	return w.Face - w.Pool.Retained - w.Pooled()
}

// WhollyAutomatic says that a pool takes all that is ceded.
func (w *Worksheet) WhollyAutomatic() bool { return w.Pool != nil && w.ToShop() == 0 }

func (w *Worksheet) memberCount() int {
	count := 0
	for i := range w.Offers {
		if w.Offers[i].Automatic != 0 {
			count++
		}
	}
	return count
}

func (w *Worksheet) checkPool(ps *field.Problems) {
	members := w.memberCount()
	if w.Pool == nil {
		if members > 0 {
			ps.Add("pool", "is required, since an offer has an automatic amount")
		}
		return
	}
	var inner field.Problems
	inner.RequiredText("name", w.Pool.Name, 200)
	inner.Nest("issue_rating", w.Basis.RatingProblems(w.Pool.IssueRating))
	if kept := w.Pool.Retained; kept < 0 || kept > w.RetentionLimit {
		inner.Add("retained", "must be from $0 to the retention limit of %s, not %s", w.RetentionLimit, kept)
	}
	ps.Nest("pool", inner)
	switch {
	case w.OwnRating == nil:
		ps.Add("own_rating", "is required with a pool: a life that the insurer would decline is never ceded automatically")
	case members < 1 || members > MaxPoolMembers:
		ps.Add("pool", "needs from 1 to %d members, which are the offers that have an automatic amount, not %d", MaxPoolMembers, members)
	case w.ToShop() < 0:
		ps.Add("pool", "keeps %s and cedes %s, which is more than the face of %s", w.Pool.Retained, w.Pooled(), w.Face)
	}
}

// Automatic says whether a pool takes part.
func (p *Placement) Automatic() bool { return len(p.Facultative()) < len(p.Cessions) }

// Facultative lists the cessions that are not shares in a pool.
func (p *Placement) Facultative() []Cession {
	var cessions []Cession
	for _, cession := range p.Cessions {
		if !cession.Automatic {
			cessions = append(cessions, cession)
		}
	}
	return cessions
}
