package placement

import (
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Method is a way of choosing among offers.
type Method string

// The three methods.
const (
	Aggressive   Method = "aggressive"
	Conservative Method = "conservative"
	Compromise   Method = "compromise"
)

// CommissionRule says when the commission on the extra premium is given up.
type CommissionRule string

// The commission rules.
const (
	KeepCommission   CommissionRule = "keep"
	KeepIfPossible   CommissionRule = "keep_if_possible"
	ReduceCommission CommissionRule = "reduce"
)

// RetentionChoice picks one amount among those that meet the goal.
type RetentionChoice string

// The retention choices.
const (
	Least        RetentionChoice = "least"
	Most         RetentionChoice = "most"
	MostProfit   RetentionChoice = "most_profit"
	RiskAdjusted RetentionChoice = "risk_adjusted" // most profit less a charge for variance: de Finetti's rule
)

// Rules is how the insurer places any case. Pages call it the placement policy.
type Rules struct {
	Method          Method          `json:"method"`
	Goals           []Goal          `json:"goals"` // strictest first
	IssueRatings    []float64       `json:"issue_ratings"`
	Commission      CommissionRule  `json:"commission"`
	MaxRetention    float64         `json:"max_retention"` // share of a ceded case
	RetentionChoice RetentionChoice `json:"retention_choice"`
	RetentionUnit   money.Dollars   `json:"retention_unit"`
	MaxReinsurers   int             `json:"max_reinsurers"`
	RiskTolerance   float64         `json:"risk_tolerance,omitzero"` // dollars
}

// Goal is met when every condition that it has holds.
type Goal struct {
	BreakEvenYear *int     `json:"break_even_year,omitzero"`
	Margin        *float64 `json:"margin,omitzero"`
	ROI           *float64 `json:"roi,omitzero"`
}

func (g Goal) String() string {
	var conditions []string
	if g.BreakEvenYear != nil {
		conditions = append(conditions, "break even by year "+strconv.Itoa(*g.BreakEvenYear))
	}
	if g.Margin != nil {
		conditions = append(conditions, "a margin of at least "+money.Plain(*g.Margin*100)+"%")
	}
	if g.ROI != nil {
		conditions = append(conditions, "a return of at least "+money.Plain(*g.ROI*100)+"%")
	}
	if conditions == nil {
		return "no condition"
	}
	return strings.Join(conditions, ", and ")
}

// Problems lists what is wrong with the rules.
func (r *Rules) Problems() field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "method", r.Method, Compromise, Aggressive, Conservative)
	field.OneOf(&ps, "commission", r.Commission, ReduceCommission, KeepIfPossible, KeepCommission)
	field.OneOf(&ps, "retention_choice", r.RetentionChoice, MostProfit, Least, Most, RiskAdjusted)
	if r.RetentionChoice == RiskAdjusted && r.RiskTolerance < 1 {
		ps.Add("risk_tolerance", "is required for a risk-adjusted retention, in dollars above zero")
	}
	ps.Within("max_reinsurers", float64(r.MaxReinsurers), 1, MaxReinsurers)
	ps.Within("max_retention", r.MaxRetention, 0, 1)
	ps.Within("retention_unit", float64(r.RetentionUnit), 1, float64(money.Max))
	ps.Within("risk_tolerance", r.RiskTolerance, 0, maxLimit)
	ps.Count("goals", len(r.Goals), 1, MaxGoals)
	for i, goal := range r.Goals[:min(len(r.Goals), MaxGoals)] {
		ps.NestAt("goals", i, goal.problems())
	}
	ps.Count("issue_ratings", len(r.IssueRatings), 1, MaxIssueRatings)
	for i, percent := range r.IssueRatings {
		if !(percent >= pricing.MinPercent && percent <= pricing.MaxPercent) {
			ps.Within(field.At("issue_ratings", i), percent, pricing.MinPercent, pricing.MaxPercent)
			break
		}
	}
	return ps
}

func (g Goal) problems() field.Problems {
	var ps field.Problems
	if g.BreakEvenYear != nil {
		ps.Within("break_even_year", float64(*g.BreakEvenYear), 1, 1000)
	}
	if g.Margin != nil {
		ps.Within("margin", *g.Margin, -1, 1)
	}
	if g.ROI != nil {
		ps.Within("roi", *g.ROI, -0.5, 5)
	}
	return ps
}
