package library

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
)

func (c *cautions) pool(p *Pool, l *Library) {
	c.small("The share kept", p.KeptPercent, 1)
	for _, row := range p.BindingLimits {
		if row.Amount == nil || *row.Amount == 0 {
			continue
		}
		ages := []int{row.IssueAges.From}
		if to := row.IssueAges.To; to != nil {
			ages = append(ages, *to)
		}
		lacksJumbo := func(age int) bool {
			return p.JumboLimits.Highest(RatedLife{IssueAge: age, Tables: row.UpToTables}) == 0
		}
		if slices.ContainsFunc(ages, lacksJumbo) {
			c.add("The jumbo limits leave out some of the ages %s, up to %s tables, that have a binding limit. No such case can be bound.",
				row.IssueAges, money.Plain(row.UpToTables))
		}
	}
	for _, product := range l.Open(KindProduct) {
		for _, member := range p.Members {
			if (len(p.Products) == 0 || slices.Contains(p.Products, product.Key)) && !l.TakesCases(member.Reinsurer, product.Key) {
				c.add("%s has no open treaty for %s, so the pool can bind no case on that product.",
					l.reinsurerName(member.Reinsurer, nil), l.productName(product.Key))
			}
		}
	}
}
