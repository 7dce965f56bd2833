package api

import (
	"time"

	"github.com/facdesk/facdesk/internal/desk"
)

// Tick says that a condition is met, or takes that back.
type Tick struct {
	Condition Line  `json:"condition"`
	Met       *bool `json:"met"`
	Seen
}

// NewStrike names a version of a reply that was entered by mistake.
type NewStrike struct {
	Reply  int   `json:"reply"`
	Reason Lines `json:"reason"`
	Seen
}

// AlternativeChoice names the version that the customer would take.
type AlternativeChoice struct {
	Reply int `json:"reply"`
	Seen
}

// Condition is one of the offer that counts.
type Condition struct {
	Text  string     `json:"text"`
	MetAt *time.Time `json:"met_at"`
	MetBy *Person    `json:"met_by"`
}

func conditionOf(c desk.Condition) Condition {
	out := Condition{Text: c.Text}
	if c.Met != nil {
		out.MetAt = inUTC(&c.Met.At)
		out.MetBy = new(personOf(c.Met.By))
	}
	return out
}

// Strike is who struck a reply out, when and why.
type Strike struct {
	At     time.Time `json:"at"`
	By     Person    `json:"by"`
	Reason string    `json:"reason"`
}

func strikeOf(mark *desk.Mark) *Strike {
	if mark == nil {
		return nil
	}
	return &Strike{At: mark.At.UTC(), By: personOf(mark.By), Reason: mark.Reason}
}

// countingReply is nil while two alternatives await a choice.
func countingReply(s *desk.Submission) *int {
	if s.AwaitsChoice() {
		return nil
	}
	return orNull(s.Counting())
}

// AlternativeOutcome is what one of a reinsurer's two alternatives would make of the recommendation.
type AlternativeOutcome struct {
	desk.OfferRef
	Summary string `json:"summary"`
}

func alternativeOutcomes(view *desk.CaseView) []AlternativeOutcome {
	var outcomes []AlternativeOutcome
	for _, s := range view.Submissions {
		for _, number := range s.Alternatives() {
			offer := desk.OfferRef{Reinsurer: s.Reinsurer, Name: s.Name, Reply: number}
			outcomes = append(outcomes, AlternativeOutcome{OfferRef: offer, Summary: view.OutcomeWith(s, number)})
		}
	}
	return outcomes
}
