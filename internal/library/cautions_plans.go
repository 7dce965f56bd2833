package library

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
)

// paperFallsShortFrom is the issue age from which the paper's extra premium is well below that by equivalence.
const paperFallsShortFrom = 55

func (c *cautions) planTerms(p *Product) {
	c.smallShare("The men's share in unisex rates", p.UnisexMaleShare, 2)
	c.small("The shock lapse", 100*p.Renewal.ShockLapse, 2)
	c.small("The first renewal year's lapse rate", 100*p.Renewal.Lapse.At(1), 1)
	if p.Renews() && p.Renewal.ShockLapse > 0 && p.Renewal.MortalityFactors == nil {
		c.add("There is a shock lapse, but those who stay are no worse than before. That overstates the profit on renewal.")
	}
	if p.Renews() && p.Years <= p.TermYears {
		c.add("The horizon of %d years ends before the first renewal, so renewal changes no price.", p.Years)
	}
	if oldest := p.IssueAges.To; p.ExtraPremium.Method == ExtraRatedMortality && oldest != nil && *oldest >= paperFallsShortFrom {
		c.add("The extra premium is computed as in the 1994 paper, which charges too little at high ages. Equivalence does not.")
	}
	if p.Plan.HasAccount() {
		c.account(p)
	}
	c.idleTerms(p)
}

// idleTerms are cautions and not faults, since a library of v1.0.0 may have them.
func (c *cautions) idleTerms(p *Product) {
	extra := p.ExtraPremium
	if extra.PercentPerTable != 0 && extra.Method != ExtraPercentPerTable {
		c.add("The extra premium's percent per table changes no price, since the extra is set by another method.")
	}
	if extra.Load != 0 && (extra.Method == ExtraPercentPerTable || extra.Method == ExtraRateBook) {
		c.add("The load on the extra premium changes no price, since the extra is not computed from mortality.")
	}
	isComputed := func(class ProductClass) bool { return class.RenewalPremiums == "" }
	if p.Renewal.PremiumPercent != 0 && !slices.ContainsFunc(p.Classes, isComputed) {
		c.add("The percent for renewal premiums changes no price, since every class has a table of them.")
	}
}

func (c *cautions) twoLives(t *Treaty, products []*Version) {
	for _, v := range products {
		product, isProduct := v.Item.(*Product)
		if isProduct && product.Plan == LastSurvivor && slices.Contains(t.Products, v.Key) && t.LastSurvivor.FirstYear == "" {
			c.add("It names %s, but has no terms for two lives, so no case on that can be sent to it.", product.Name)
		}
	}
}

func (c *cautions) account(p *Product) {
	u := &p.UniversalLife
	c.small("Interest credited", 100*u.Credited.At(1), 1)
	c.small("Interest guaranteed", 100*u.Guaranteed.At(1), 0.25)
	c.small("The first year's load on premium", 100*u.Load.At(1), 1)
	c.small("The first year's expense on premium above the target", 100*p.Expenses.OfExcess.At(1), 0.5)
	c.smallShare("The surrender charge held in reserve", u.ReserveShare, 2)
	c.smallShare("The tax reserve's share", u.TaxShare, 2)
	for _, class := range p.Classes {
		c.small("A class's share of its charges", 100*class.ChargeFactors.At(1), 5)
	}
	if u.Credited.At(p.Years) > p.Interest.At(p.Years) {
		c.add("More interest is credited than is earned, so the account loses money each year.")
	}
	if u.Guaranteed.At(1) > u.Credited.At(1) {
		c.add("Less interest is credited than is guaranteed. Check that the two are not the wrong way round.")
	}
	if last := len(u.SurrenderCharge); last > 0 && u.SurrenderCharge[last-1] > 0 {
		c.add("The last surrender charge runs on for life. If it ends, put a 0 after it.")
	}
	if u.PerPolicy.At(p.Years) >= usualYearlyFee {
		c.add("The charge per policy is $%s a month. If that is a year's, divide it by 12.", money.Plain(u.PerPolicy.At(p.Years)))
	}
	c.jointMinimum("The least rate of second deaths", u.MinimumDeaths)
	c.jointMinimum("The least joint charge", u.MinimumCharge)
}

// usualYearlyFee is more than a policy is charged in a month.
const usualYearlyFee = 50

func (c *cautions) jointMinimum(name string, perThousand float64) {
	if perThousand > 0 && perThousand < 0.01 || perThousand > 1 {
		c.add("%s is %s per 1,000 a year, where 0.10 to 0.15 is usual.", name, money.Plain(perThousand))
	}
}

func (c *cautions) classOrder(p *Product) {
	isChained := slices.ContainsFunc(p.ClassOrder, func(rank ClassRank) bool { return rank.Next != "" })
	if len(p.ClassNames()) > 2 && !isChained {
		c.add("The classes are in no order, so each takes tables on its own rates. " +
			"If tables are on standard rates, give each preferred class the next dearer one.")
	}
}

// faceGaps is what Coverage cannot show, since that tries the lowest band alone.
func (c *cautions) faceGaps(rows []PayRow) {
	for _, row := range rows {
		above := row
		above.Faces = FaceRange{From: row.Faces.To + 1, To: row.Faces.To + 1}
		if row.Faces.To != 0 && !slices.ContainsFunc(rows, above.Overlaps) {
			c.add("A band of faces ends at %s, and none starts at %s, so such a face cannot be priced.", row.Faces.To, above.Faces.From)
		}
	}
}
