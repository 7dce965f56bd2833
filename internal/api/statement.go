package api

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/monthly"
)

// StatementSummary is a statement without its lines. What is owed to the reinsurer is positive.
type StatementSummary struct {
	Period        string      `json:"period"`
	Final         bool        `json:"final"`
	Reinsurer     Reinsurer   `json:"reinsurer"`
	NetDueCents   int64       `json:"net_due_cents"`
	DueOn         *civil.Date `json:"due_on"`
	LineCount     int         `json:"line_count"`
	UnpricedLines int         `json:"unpriced_lines"`
	Subtotals     Subtotals   `json:"subtotals"`
	Exhibit       Exhibit     `json:"exhibit"`
}

// Statement is one reinsurer's.
type Statement struct {
	StatementSummary
	Lines []StatementLine `json:"lines"`
}

// Subtotals splits the net due in two ways.
type Subtotals struct {
	FirstYear   Subtotal `json:"first_year"`
	Renewal     Subtotal `json:"renewal"`
	Automatic   Subtotal `json:"automatic"`
	Facultative Subtotal `json:"facultative"`
}

// Subtotal adds up some lines.
type Subtotal struct {
	PremiumCents int64 `json:"premium_cents"`
	ClaimCents   int64 `json:"claim_cents"`
	NetCents     int64 `json:"net_cents"`
}

// Exhibit rolls what is in force from opening to closing.
type Exhibit struct {
	Opening   inforce.Movement  `json:"opening"`
	Movements []ExhibitMovement `json:"movements"`
	Closing   inforce.Movement  `json:"closing"`
}

// ExhibitMovement is that of one kind of line, net of its reversals.
type ExhibitMovement struct {
	Kind inforce.Kind `json:"kind"`
	inforce.Movement
}

func statementSummaryOf(h monthly.Heading, s monthly.StatementSummary) StatementSummary {
	subtotal := func(includes func(monthly.LineSum) bool) Subtotal {
		total := s.TotalOf(includes)
		return Subtotal{PremiumCents: total.PremiumCents(), ClaimCents: total.ClaimCents(), NetCents: total.NetCents()}
	}
	total := s.Total()
	movements := each(s.Movements(), func(m monthly.ExhibitMovement) ExhibitMovement { return ExhibitMovement(m) })
	return StatementSummary{
		Period: h.Period.ISO(), Final: h.Final, Reinsurer: Reinsurer{Key: s.Reinsurer, Name: s.Name},
		NetDueCents: total.NetCents(), DueOn: orNull(s.DueOn), LineCount: total.Lines, UnpricedLines: total.Unpriced,
		Subtotals: Subtotals{
			FirstYear:   subtotal(func(sum monthly.LineSum) bool { return sum.FirstYear }),
			Renewal:     subtotal(func(sum monthly.LineSum) bool { return !sum.FirstYear }),
			Automatic:   subtotal(func(sum monthly.LineSum) bool { return sum.Automatic }),
			Facultative: subtotal(func(sum monthly.LineSum) bool { return !sum.Automatic }),
		},
		Exhibit: Exhibit{Opening: s.Opening, Movements: movements, Closing: s.Closing()},
	}
}

// StatementsOf lists those of the reinsurers that have a line, or a cession in force.
func StatementsOf(s *monthly.Statements) Page[StatementSummary] {
	return List(s.WithBusiness(), func(summary monthly.StatementSummary) StatementSummary { return statementSummaryOf(s.Heading, summary) })
}

// StatementOf has the lines of the files that the reinsurer gets.
func StatementOf(s *monthly.Statement) Statement {
	return Statement{StatementSummary: statementSummaryOf(s.Heading, s.StatementSummary), Lines: each(s.Lines, StatementLineOf)}
}

// CessionList is those in force at the end of a day.
type CessionList struct {
	On       civil.Date       `json:"on"`
	Final    bool             `json:"final"`
	Total    inforce.Movement `json:"total"`
	Cessions []BilledCession  `json:"cessions"`
}

// CessionListOf gives them all.
func CessionListOf(list *monthly.CessionList) CessionList {
	cessions := each(list.Cessions, func(c monthly.ListedCession) BilledCession {
		return billedCessionOf(c.PolicyID, c.CessionKey, c.Year, c.Basis, c.Identity)
	})
	return CessionList{On: list.Through, Final: list.Final, Total: list.Total, Cessions: cessions}
}
