package api

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/money"
)

// NewExtract is the policy system's policies as rows, with what has been decided on them.
type NewExtract struct {
	AsOf    civil.Date         `json:"as_of"`
	Rows    []ExtractRow       `json:"rows"`
	Preview bool               `json:"preview"`
	Token   string             `json:"token"`
	Accept  []extract.Question `json:"accept"`
}

// ExtractRow is one policy's.
type ExtractRow struct {
	Number       string        `json:"number"`
	Status       string        `json:"status"`
	Date         civil.Date    `json:"date"`
	Face         money.Dollars `json:"face"`
	AccountCents *int64        `json:"account_cents"`
	NewNumber    string        `json:"new_number"`
	Life         int           `json:"life"`
}

// Extract is as a file would give it.
func (n *NewExtract) Extract() (*extract.Extract, error) {
	var ps field.Problems
	e := &extract.Extract{AsOf: n.AsOf, Rows: make([]extract.Row, len(n.Rows))}
	for i, row := range n.Rows {
		var rowProblems field.Problems
		rowProblems.Within("face", float64(row.Face), 0, float64(money.Max))
		rowProblems.Within("life", float64(row.Life), 0, 2)
		if row.AccountCents != nil {
			rowProblems.Within("account_cents", float64(*row.AccountCents), 0, 100*float64(money.Max))
		}
		ps.NestAt("rows", i, rowProblems)
		e.Rows[i] = extract.Row{
			Place: i + 1, Number: strings.TrimSpace(row.Number), Code: strings.TrimSpace(row.Status), On: row.Date, Face: row.Face,
			AccountCents: row.AccountCents, NewNumber: strings.TrimSpace(row.NewNumber), Life: strconv.Itoa(row.Life),
		}
	}
	return e, ps.Err()
}

// ExtractResult has a preview if one was asked for, or else the extract that is booked. With neither, there was nothing new.
type ExtractResult struct {
	Preview *ExtractPreview `json:"preview"`
	Extract *Extract        `json:"extract"`
	Notes   []string        `json:"notes"`
}

// ExtractPreview is what an extract would do.
type ExtractPreview struct {
	Token     string             `json:"token"`
	Questions []extract.Question `json:"questions"`
	Counts    extract.Counts     `json:"counts"`
	Amounts   []extract.Amount   `json:"amounts"`
	Events    []ExtractOutcome   `json:"events"`
	Problems  []ExtractOutcome   `json:"problems"`
	Unmatched []int64            `json:"unmatched_policy_ids"`
}

// ExtractOutcome is an event, or a cause of there being none. What does not apply to it is left out.
type ExtractOutcome struct {
	Row      int           `json:"row,omitzero"`
	PolicyID int64         `json:"policy_id,omitzero"`
	Number   string        `json:"number,omitzero"`
	Kind     inforce.Kind  `json:"kind,omitzero"`
	Date     civil.Date    `json:"date,omitzero"`
	Face     money.Dollars `json:"face,omitzero"`
	Cause    extract.Cause `json:"cause,omitzero"`
	Text     string        `json:"text,omitzero"`
}

func extractOutcomeOf(o extract.Outcome, number string) ExtractOutcome {
	return ExtractOutcome{Row: o.Row, PolicyID: o.Policy, Number: number, Kind: o.Kind, Date: o.On, Face: o.Face, Cause: o.Cause}
}

// ExtractPreviewOf lists everything.
func ExtractPreviewOf(p *extract.Preview) *ExtractPreview {
	preview := &ExtractPreview{Token: p.Token(), Questions: p.Questions(), Counts: p.Counts(), Amounts: p.Amounts}
	for _, implied := range p.Implied {
		for _, outcome := range implied.Outcomes("") {
			event := extractOutcomeOf(outcome, implied.Number)
			event.Text = strings.Join(implied.Notes, " ")
			preview.Events = append(preview.Events, event)
		}
	}
	for _, x := range slices.Concat(p.Faulty, p.Unknown) {
		problem := ExtractOutcome{Row: x.Row, PolicyID: x.Policy, Number: x.Number, Cause: x.Cause, Text: x.Text}
		preview.Problems = append(preview.Problems, problem)
	}
	for _, absent := range p.Missing {
		preview.Problems = append(preview.Problems, ExtractOutcome{PolicyID: absent.Policy, Number: absent.Number, Cause: extract.Missing})
	}
	for _, absent := range p.Unmatched {
		preview.Unmatched = append(preview.Unmatched, absent.Policy)
	}
	return preview
}

// Extract is one that has been decided on.
type Extract struct {
	ID           int64            `json:"id"`
	AsOf         civil.Date       `json:"as_of"`
	DecidedBy    Person           `json:"decided_by"`
	DecidedAt    time.Time        `json:"decided_at"`
	Counts       extract.Counts   `json:"counts"`
	Amounts      []extract.Amount `json:"amounts"`
	Finished     bool             `json:"finished"`
	PoliciesLeft int              `json:"policies_left"`
	PassedOver   int              `json:"events_passed_over"`
}

// ExtractOf describes one.
func ExtractOf(b *extract.Booking) *Extract {
	return &Extract{
		ID: b.ID, AsOf: b.AsOf, DecidedBy: personOf(b.By), DecidedAt: b.At, Counts: b.Counts, Amounts: b.Amounts,
		Finished: b.Finished(), PoliciesLeft: b.StepsLeft, PassedOver: b.PassedOver,
	}
}

// Extracts is all of them.
type Extracts struct {
	Items []Extract `json:"items"`
}

// ExtractDetail is one with what has come of it so far.
type ExtractDetail struct {
	Extract  *Extract         `json:"extract"`
	Outcomes []ExtractOutcome `json:"outcomes"`
}

// ExtractDetailOf describes one.
func ExtractDetailOf(b *extract.Booking, listed []extract.Listed) ExtractDetail {
	detail := ExtractDetail{Extract: ExtractOf(b)}
	for _, one := range listed {
		detail.Outcomes = append(detail.Outcomes, extractOutcomeOf(one.Outcome, one.Number))
	}
	return detail
}
