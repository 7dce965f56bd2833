package library

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Cautions lists what is allowed but is more often a slip, for the author and the approver to see.
func (s *AllVersions) Cautions(v *Version) []string {
	var c cautions
	switch item := v.Item.(type) {
	case *Table:
		c = item.Cautions()
		if before := s.Predecessor(v); before != nil && v.Status == Draft {
			c.rateChange(CompareRates(before.Item.(*Table), item))
		}
	case *Product:
		c.product(item)
		c.classTables(item, s.namesOn(v.Effective))
	case *Treaty:
		c.treaty(item, s.On(math.MaxInt32, s.Drafts()...).Of(KindProduct))
		c.treatyTables(item, s.namesOn(v.Effective))
	case *Pool:
		c.pool(item, s.On(v.Effective, s.Drafts()...))
	case *PlacementRules:
		c.placementRules(item)
	}
	if v.Status == Draft {
		c.reach(s, v)
		c = append(c, s.InForceWarnings(v)...)
	}
	if fault := s.LateClosing(v); fault != "" {
		c.add("The last application date %s.", fault)
	}
	return c
}

// LateClosing words the fault of a version that closes before it starts, while an earlier one takes the cases between.
// Without that fault it is empty.
func (c Catalogue) LateClosing(v *Version) string {
	closes := v.closes()
	if closes == 0 {
		return ""
	}
	approved := c.Of(v.Kind, v.Key).Approved()
	for _, earlier := range approved {
		date := max(closes+1, earlier.Effective)
		if date < v.Effective && !approved.On(date).Find(v.Kind, v.Key).ClosedBy(date) {
			const fault = "is before this version starts, so cases dated from %s to %s would still be taken. " +
				"To close it after %s, put a version in effect from %[1]s"
			return fmt.Sprintf(fault, date, v.Effective-1, closes)
		}
	}
	return ""
}

// Unused lists the drafts of tables that no open product or treaty would use, were the drafts approved together.
func (c Catalogue) Unused(drafts Catalogue) Catalogue {
	return drafts.where(func(v *Version) bool { return v.Kind == KindTable && len(c.UsersOf(v.Key, v.Effective, drafts)) == 0 })
}

// UnusedWarning words that for one table.
func UnusedWarning(table *Version) string {
	return fmt.Sprintf("No open product or treaty uses “%s”, so approving it changes no price.", table.Name)
}

// usualRateChange is the most that a table's rates are expected to move, as a factor either way.
const usualRateChange = 1.5

func (c *cautions) rateChange(change *RateChange) {
	before, after := change.Before, change.After
	if change.Median != nil {
		rise, _ := change.Median.Rise()
		if factor := 1 + rise; factor > usualRateChange || factor < 1/usualRateChange {
			c.add("The rates are typically %.3g times the old ones. Check the unit, and that this is the table to replace.", factor)
		}
	}
	if before.AgeBasis != after.AgeBasis && before.AgeBasis != "" && after.AgeBasis != "" {
		words := func(basis ratetable.AgeBasis) string { return strings.ToLower(prose.Words(basis)) }
		c.add("The age basis changes from %s to %s.", words(before.AgeBasis), words(after.AgeBasis))
	}
	if len(change.Lost) > 0 {
		c.add("The old table had rates that this lacks: %s.", SpanWords(change.Lost))
	}
}

type cautions []string

func (c *cautions) add(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(*c, text) {
		*c = append(*c, text)
	}
}

// Cautions has the rates' own warnings, and any about their unit.
func (t *Table) Cautions() []string { return append(t.Rates.Warnings(), t.UnitCautions()...) }

// UnitCautions checks the rates' size, which catches a wrong unit.
func (t *Table) UnitCautions() []string {
	var c cautions
	var ratios []float64
	for cell := range t.Rates.Cells() {
		// Insured lives' death rates lie well within a factor of 20 of this curve.
		if age := cell.Age + max(0, cell.Year-1); cell.Kind != ratetable.YearCell && age >= 25 && age <= 90 && cell.Rate > 0 {
			ratios = append(ratios, cell.Rate/t.Unit.Whole()/(0.00005*math.Pow(1.09, float64(age))))
		}
	}
	ofDeaths := t.Content == ratetable.Mortality || t.Content == ratetable.ReinsuranceRates
	if len(ratios) == 0 || t.Unit == "" || !ofDeaths {
		return nil
	}
	slices.Sort(ratios)
	const warning = "In this unit the rates are about %s %s usual yearly death rates. Check the unit."
	switch median := ratios[len(ratios)/2]; {
	case median < 0.05:
		c.add(warning, money.Grouped(1/median, 0), "times smaller than")
	case median > 20:
		c.add(warning, money.Grouped(median, 0), "times")
	}
	return c
}

// small spots a share typed where a percent belongs.
func (c *cautions) small(name string, percent, least float64) {
	if percent > 0 && percent < least {
		c.add("%s is %s%%. If %s%% is meant, write it as that.", name, money.Plain(percent), money.Plain(percent*100))
	}
}

func (c *cautions) smallShare(name string, share *float64, leastPercent float64) {
	if share != nil {
		c.small(name, 100**share, leastPercent)
	}
}

func (c *cautions) product(p *Product) {
	c.small("Interest earned", 100*p.Interest.At(1), 1)
	c.small("Valuation interest", 100*p.Valuation.Interest, 1)
	c.small("Income tax", 100*p.TaxRate, 1)
	c.small("The first year's lapse rate", 100*p.Lapse.At(1), 1)
	c.small("The first year's expense on premium", 100*p.Expenses.OfPremium.At(1), 2)
	c.small("Premium tax", 100*p.PremiumTax, 1)
	c.small("The DAC tax rate", 100*p.DACRate, 1)
	c.small("The premium returned at death", 100*p.RefundAtDeath, 2)
	c.small("Target surplus on reserve", 100*p.TargetSurplus.OfReserve, 1)
	c.small("The premium load", 100*p.Valuation.PremiumLoad, 1)
	c.small("The load on the extra premium", 100*p.ExtraPremium.Load, 1)
	c.small("The first year's commission on the extra", 100*p.Expenses.CommissionOnExtra.At(1), 2)
	c.small("The first year's expense on flat extras", 100*p.Expenses.OfFlatExtra.At(1), 2)
	c.smallShare("Cash value interest", p.Valuation.CashValueInterest, 1)
	c.smallShare("The tax reserve's interest", p.Valuation.TaxInterest, 1)
	c.smallShare("The tax reserve's share", p.Valuation.TaxShare, 2)
	if note := p.HorizonNote(); note != "" && p.Plan == LevelTerm && !p.Renews() {
		c.add("%s", note)
	}
	c.planTerms(p)
	c.classOrder(p)
	if p.Lapse == nil && p.LapseTable == "" {
		c.add("Lapses are blank, so no policy ever lapses. If that is meant, write 0.")
	}
	if p.Expenses.OfPremium == nil {
		c.add("The expense on premium is blank, so no commission is paid. If that is meant, write 0.")
	}
	if p.Expenses.PerPolicy == nil && p.Expenses.PerThousand == nil {
		c.add("The expenses per policy and per 1,000 are blank, so a policy costs nothing to issue or keep. If that is meant, write 0.")
	}
	for _, class := range p.Classes {
		c.small("A class's share of its mortality table", 100*class.MortalityFactors.At(1), 5)
		if p.Valuation.Interest == 0 && p.computed(&class) != "" {
			c.add("The %s are computed at 0%% interest, since no valuation interest is given.", p.computed(&class))
		}
	}
}

func (c *cautions) treaty(t *Treaty, products []*Version) {
	known := func(class Class) {
		if class != "" && len(products) > 0 && !slices.ContainsFunc(products, func(v *Version) bool {
			product, ok := v.Item.(*Product)
			return ok && slices.Contains(product.ClassNames(), class)
		}) {
			c.add("No product has the class %q, so its rows price only offers made in that class.", class)
		}
	}
	for _, row := range t.Rates {
		known(row.Class)
	}
	for _, row := range t.Pay {
		known(row.Class)
		c.small("A pay percentage", *row.Percent, 5)
	}
	for _, row := range t.Allowance {
		known(row.Class)
		c.small("An allowance", *row.Percent, 1)
	}
	c.twoLives(t, products)
	c.faceGaps(slices.Concat(t.Pay, t.Allowance))
	c.jointMinimum("The least joint rate", t.LastSurvivor.Minimum)
	c.small("The least share kept", 100*t.MinRetention, 1)
	allowances := t.FlatExtra
	for _, percent := range []float64{
		allowances.TemporaryFirst, allowances.TemporaryRenewal, allowances.PermanentFirst, allowances.PermanentRenewal,
	} {
		c.small("An allowance on flat extras", percent, 1)
	}
	if t.JumboLimit > 0 && t.AutomaticLimit > t.JumboLimit {
		c.add("The automatic binding limit is above the jumbo limit, so it can never be reached.")
	}
}

func (c *cautions) placementRules(p *PlacementRules) {
	// A condition that is absent is the easiest of all.
	noHarder := func(a, b *float64) bool { return a == nil || b != nil && *a <= *b }
	easier := func(a, b placement.Goal) bool {
		noSooner := a.BreakEvenYear == nil || b.BreakEvenYear != nil && *a.BreakEvenYear >= *b.BreakEvenYear
		return noHarder(a.Margin, b.Margin) && noHarder(a.ROI, b.ROI) && noSooner
	}
	for i, goal := range p.Goals {
		if earlier := slices.IndexFunc(p.Goals[:i], func(other placement.Goal) bool { return easier(other, goal) }); earlier >= 0 {
			c.add("Goal %d is no easier than goal %d, so it can never apply. Put the strictest first.", i+1, earlier+1)
		}
		c.smallShare("A goal's margin", goal.Margin, 1)
		c.smallShare("A goal's return on capital", goal.ROI, 1)
	}
	c.small("The most kept of a ceded case", 100*p.MaxRetention, 2)
	c.small("The least share for a reinsurer", 100*p.MinShare, 1)
}
