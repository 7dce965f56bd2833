package library

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/money"
)

// treatyPoolPrefix begins the key of a pool that stands for a treaty. No stored key has a full stop, so the two never clash.
const treatyPoolPrefix = "treaty."

// Pools lists the open pools that cover a product. Each Item is a *Pool. The library's own come first, by key.
//
// After them comes a pool of one for each open treaty that has an automatic limit. It has the treaty's ID and name, and the
// treaty's key after "treaty.", which CheckKey would refuse. Find does not know it; PoolVersion does.
func (l *Library) Pools(product Key) []*Version {
	var own, ofTreaties []*Version
	for _, v := range l.versions {
		switch item := v.Item.(type) {
		case *Pool:
			if !v.ClosedBy(l.Date) && (len(item.Products) == 0 || slices.Contains(item.Products, product)) {
				own = append(own, v)
			}
		case *Treaty:
			if item.AutomaticLimit > 0 && l.TreatyVersion(v.Reinsurer(), product) == v && l.TakesCases(v.Reinsurer(), product) {
				ofTreaties = append(ofTreaties, poolOfOne(v, item))
			}
		}
	}
	return append(own, ofTreaties...)
}

// PoolVersion is the one of a product's Pools that has a key, or nil.
func (l *Library) PoolVersion(key, product Key) *Version {
	for _, v := range l.Pools(product) {
		if v.Key == key {
			return v
		}
	}
	return nil
}

func poolOfOne(v *Version, treaty *Treaty) *Version {
	everywhere := func(amount money.Dollars) Limits { return Limits{{UpToTables: MaxLimitTables, Amount: &amount}} }
	pool := &Pool{
		Name:          cmp.Or(v.Name, string(v.Key)),
		Products:      treaty.Products,
		Closes:        treaty.Closes,
		Basis:         ExcessOfRetention,
		Members:       []PoolMember{{Reinsurer: v.Reinsurer(), Percent: 100}},
		BindingLimits: everywhere(treaty.AutomaticLimit),
		treaty:        v.Key,
	}
	if treaty.JumboLimit > 0 {
		pool.JumboLimits = everywhere(treaty.JumboLimit)
	}
	standIn := *v
	standIn.Kind = KindPool
	standIn.Key = treatyPoolPrefix + v.Key
	standIn.Item = pool
	return &standIn
}

// StandsForTreaty says that this is a treaty's automatic limit, which states no ages, ratings or look-back. So it is read
// safely: any earlier shopping bars it, and it binds only where the retention schedule keeps something.
func (p *Pool) StandsForTreaty() bool { return p.treaty != "" }

// LooksBackTo is the first day on which shopping a life bars an application from the pool. It is 0 where any day does.
func (p *Pool) LooksBackTo(appliedOn civil.Date) civil.Date {
	if p.LookBackYears == 0 {
		return 0
	}
	return appliedOn.AddMonths(-12 * p.LookBackYears)
}
