// Package macro values a whole block of business under each price structure, after section 4 of Reynolds (1994).
// Production is dollars of first-year premium.
package macro

import (
	"math"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Limits on a project.
const (
	MaxClasses    = 20
	MaxStructures = 50
	MaxLevels     = 12
	MaxSalesYears = 30
	MaxDollars    = float64(money.Max)
)

// Project is a product's sales, and the price structures that it could be sold on.
type Project struct {
	DiscountRate float64 `json:"discount_rate"`
	// Each factor of the pattern multiplies the year before.
	ProductionPattern pricing.Series `json:"production_pattern"`
	ClassShares       []float64      `json:"class_shares"`
	ClassAnnuities    []float64      `json:"class_annuities"`
	Structures        []Structure    `json:"structures"`
	ProfitTarget      float64        `json:"profit_target"`
	ProductionLevels  []float64      `json:"production_levels,omitzero"`
}

// Structure has a margin for each class.
type Structure struct {
	Name        string    `json:"name"`
	Margins     []float64 `json:"margins"`
	StartUpCost float64   `json:"start_up_cost"`
}

// CheckWhole requires shares that add up to 1, allowing for thirds written to four places.
func CheckWhole(ps *field.Problems, name string, shares []float64) {
	sum := 0.0
	for _, share := range shares {
		sum += share
	}
	if len(shares) > 0 && !(math.Abs(sum-1) <= 0.000101) {
		ps.Add(name, "the shares must add up to 100%%, not %s%%", money.Plain(100*sum))
	}
}

// Problems lists what is wrong with the project.
func (p *Project) Problems() field.Problems {
	var ps field.Problems
	each := func(name string, values []float64, low, high float64) {
		for i, value := range values[:min(len(values), MaxClasses)] {
			ps.Within(field.At(name, i), value, low, high)
		}
	}
	byClass := func(name string, values []float64, low, high float64) {
		each(name, values, low, high)
		if len(values) != len(p.ClassShares) {
			ps.Add(name, "has %d figures, but class_shares has %d", len(values), len(p.ClassShares))
		}
	}
	ps.Within("discount_rate", p.DiscountRate, 0, 1)
	p.ProductionPattern.Require(&ps, "production_pattern", 0, 100)
	ps.Count("production_pattern", len(p.ProductionPattern), 0, MaxSalesYears)
	ps.Count("class_shares", len(p.ClassShares), 1, MaxClasses)
	each("class_shares", p.ClassShares, 0, 1)
	CheckWhole(&ps, "class_shares", p.ClassShares)
	byClass("class_annuities", p.ClassAnnuities, 0, pricing.MaxYears)
	ps.Within("profit_target", p.ProfitTarget, 0, MaxDollars)
	ps.Count("production_levels", len(p.ProductionLevels), 0, MaxLevels)
	each("production_levels", p.ProductionLevels, 0, MaxDollars)
	ps.Count("structures", len(p.Structures), 1, MaxStructures)
	for i, s := range p.Structures[:min(len(p.Structures), MaxStructures)] {
		at := field.At("structures", i)
		ps.RequiredText(at+".name", s.Name, 200)
		byClass(at+".margins", s.Margins, -1, 1)
		ps.Within(at+".start_up_cost", s.StartUpCost, 0, MaxDollars)
	}
	return ps
}

// Sales gives each year's sales per dollar of production, and their present values.
func (p *Project) Sales() (sales, discounted []float64) {
	level := 1.0
	for y, factor := range p.ProductionPattern {
		level *= factor
		sales = append(sales, level)
		discounted = append(discounted, level/math.Pow(1+p.DiscountRate, float64(y)))
	}
	return sales, discounted
}

// Values has an entry for each structure, in order.
type Values struct {
	Structures       []string  `json:"structures"`
	ProfitPerPremium []float64 `json:"profit_per_premium"`
	// RequiredProduction is nil for a structure that no production brings to the target.
	RequiredProduction []*float64 `json:"required_production"`
	// ProjectProfit is at each of the production levels.
	ProjectProfit [][]float64 `json:"project_profit"`
}

// Values needs a project that has no Problems.
func (p *Project) Values() Values {
	var out Values
	_, discounted := p.Sales()
	for _, s := range p.Structures {
		var perSale, perPremium float64
		for class, share := range p.ClassShares {
			perSale += s.Margins[class] * p.ClassAnnuities[class] * share
		}
		for _, sales := range discounted {
			perPremium += perSale * sales
		}
		var required *float64
		if perPremium > 1e-12 {
			required = new((p.ProfitTarget + s.StartUpCost) / perPremium)
		}
		profits := make([]float64, len(p.ProductionLevels))
		for i, production := range p.ProductionLevels {
			profits[i] = perPremium*production - s.StartUpCost
		}
		out.Structures = append(out.Structures, s.Name)
		out.ProfitPerPremium = append(out.ProfitPerPremium, perPremium)
		out.RequiredProduction = append(out.RequiredProduction, required)
		out.ProjectProfit = append(out.ProjectProfit, profits)
	}
	return out
}
