package library

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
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
}

// PoolMember is one reinsurer's share of what a pool takes. It is paid on its treaty for the product.
type PoolMember struct {
	Reinsurer Key     `json:"reinsurer"`
	Percent   float64 `json:"percent"`
}

// Shaving lets a lightly rated life be issued at standard. The zero value is none.
type Shaving struct {
	UpToTables float64       `json:"up_to_tables,omitzero"`
	IssueAges  Band          `json:"issue_ages,omitzero"`
	MaxFace    money.Dollars `json:"max_face,omitzero"`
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
	p.BindingLimits.check(&ps, "binding_limit", 1)
	p.JumboLimits.check(&ps, "jumbo_limit", 1)
	return ps
}

// AutomaticName is what a worksheet calls a pool's member, which may also have made an offer under its own name.
func AutomaticName(reinsurer string) string { return reinsurer + " (automatic)" }
