package library

import (
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// PoolBasis is which part of a policy a pool takes.
type PoolBasis string

// The bases.
const (
	ExcessOfRetention PoolBasis = "excess"
	FirstDollar       PoolBasis = "first_dollar"
)

// Pool is automatic cover: reinsurers who take fixed shares of a case, at the own rating, without seeing it.
type Pool struct {
	Name     string     `json:"name"`
	Products []Key      `json:"products,omitempty"` // with none, it covers all
	Closes   civil.Date `json:"closes,omitzero"`    // the last application date
	Basis    PoolBasis  `json:"basis"`
	// KeptPercent is the insurer's share of a first dollar pool's face, up to its retention.
	KeptPercent float64      `json:"kept_percent,omitzero"`
	Members     []PoolMember `json:"member"`
	// BindingLimits bounds all that the pool holds on a life, and JumboLimits all cover on it with all companies.
	BindingLimits Limits `json:"binding_limit"`
	JumboLimits   Limits `json:"jumbo_limit"`
	// FlatExtraPerTable is the flat extra per 1,000 that counts as one table in those grids.
	FlatExtraPerTable float64 `json:"flat_extra_per_table"`
	// LookBackYears is how long shopping a life bars it from the pool. With 0, it does so for good.
	LookBackYears int `json:"look_back_years,omitzero"`
	// ShopsExcess lets the pool take a case up to its binding limit, while the rest is shopped.
	ShopsExcess bool    `json:"shops_excess,omitzero"`
	Shaving     Shaving `json:"shaving,omitzero"`

	// treaty is set on a pool of one that stands for a treaty's automatic limit. Such a pool is never stored.
	treaty Key
}

// PoolMember is one reinsurer's share of what a pool takes. It is paid on its treaty for the product.
type PoolMember struct {
	Reinsurer Key     `json:"reinsurer"`
	Percent   float64 `json:"percent"`
}

// Shaving lets a lightly rated life be issued at standard. The zero value is none.
type Shaving struct {
	UpToTables float64 `json:"up_to_tables,omitzero"`
	IssueAges  Band    `json:"issue_ages,omitzero"`
	// MaxFace bounds the face, with all that the pool already holds on the life. With 0, only the binding limit does.
	MaxFace money.Dollars `json:"max_face,omitzero"`
	// RatePercent is the percent of their standard rates that the members charge for a shaved life.
	RatePercent float64 `json:"rate_percent,omitzero"`
}

// Kind is KindPool.
func (*Pool) Kind() Kind { return KindPool }

func (p *Pool) references() []reference {
	var refs []reference
	for _, product := range p.Products {
		refs = append(refs, reference{field: "products", kind: KindProduct, key: product})
	}
	return refs
}

// Problems lists what is wrong with the pool.
func (p *Pool) Problems() field.Problems {
	var ps field.Problems
	ps.RequiredText("name", p.Name, 100)
	field.OneOf(&ps, "basis", p.Basis, ExcessOfRetention, FirstDollar)
	switch {
	case p.Basis == FirstDollar && !(p.KeptPercent > 0 && p.KeptPercent < 100):
		ps.Add("kept_percent", "must be above 0 and below 100 for a first dollar pool: the percent of each policy that the insurer keeps")
	case p.Basis == ExcessOfRetention && p.KeptPercent != 0:
		ps.Add("kept_percent", "is only for a first dollar pool; with this basis the insurer keeps its full retention")
	}
	p.checkMembers(&ps)
	p.BindingLimits.check(&ps, "binding_limit", 1)
	p.JumboLimits.check(&ps, "jumbo_limit", 1)
	if !(p.FlatExtraPerTable > 0 && p.FlatExtraPerTable <= 100) {
		ps.Add("flat_extra_per_table", "must be above 0 and at most 100: the flat extra per 1,000 that counts as one table, such as 2.50")
	}
	ps.Within("look_back_years", float64(p.LookBackYears), 0, 100)
	ps.Nest("shaving", p.Shaving.problems())
	return ps
}

func (p *Pool) checkMembers(ps *field.Problems) {
	ps.Count("member", len(p.Members), 1, placement.MaxPoolMembers)
	total := 0.0
	isSound := len(p.Members) > 0
	for i, member := range p.Members {
		var inner field.Problems
		CheckKey(&inner, "reinsurer", member.Reinsurer)
		isSame := func(other PoolMember) bool { return other.Reinsurer == member.Reinsurer }
		if earlier := slices.IndexFunc(p.Members[:i], isSame); earlier >= 0 && member.Reinsurer != "" {
			inner.Add("reinsurer", "is already the member in row %d", earlier+1)
		}
		if !(member.Percent > 0 && member.Percent <= 100) {
			inner.Add("percent", "must be above 0 and at most 100: its share of what the pool takes")
			isSound = false
		}
		total += member.Percent
		ps.NestAt("member", i, inner)
	}
	if isSound && math.Abs(total-100) > 1e-9 {
		ps.Add("member", "the shares add up to %v%%, and must add up to 100%%", tidy(total))
	}
}

func (s Shaving) problems() field.Problems {
	var ps field.Problems
	if s == (Shaving{}) {
		return nil
	}
	if !(s.UpToTables > 0 && s.UpToTables <= MaxLimitTables) {
		ps.Add("up_to_tables", "must be a number of tables above 0 and at most %d: the highest that is issued at standard", MaxLimitTables)
	}
	s.IssueAges.check(&ps, "issue_ages")
	ps.Within("max_face", float64(s.MaxFace), 0, float64(money.Max))
	if !(s.RatePercent >= 10 && s.RatePercent <= 1000) {
		ps.Add("rate_percent", "must be from 10 to 1,000: the percent of their standard rates that the members charge for a shaved life")
	}
	return ps
}

// memberProblems finds a member with no treaty for a product that the pool names. A treaty that has closed is no fault in the
// library, or none could ever close: the pool then binds no case, and says why.
func (l *Library) memberProblems(p *Pool) field.Problems {
	var ps field.Problems
	if p.Closes != 0 && l.Date > p.Closes {
		return nil
	}
	for i, member := range p.Members {
		name := field.At("member", i) + ".reinsurer"
		treaties := l.TreatiesWith(member.Reinsurer)
		if len(treaties) == 0 {
			ps.Add(name, "no treaty with %q is in effect on %s", member.Reinsurer, l.Date)
			continue
		}
		for _, product := range p.Products {
			if treaty := l.Treaty(member.Reinsurer, product); treaty == nil || !treaty.hasTermsFor(product, l.Product(product)) {
				ps.Add(name, "%s has no treaty that covers %s", treaties[0].Name, l.productName(product))
			}
		}
	}
	return ps
}

// AutomaticName is what a worksheet calls a pool's member, which may also have made an offer under its own name.
func AutomaticName(reinsurer string) string { return reinsurer + " (automatic)" }
