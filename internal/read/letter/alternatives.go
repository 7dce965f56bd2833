package letter

import (
	"fmt"
	"slices"
	"strings"
)

var (
	opensOption = anywhere(`alternatively|as an alternative|or else|(?:option|alternative) (?:[1-3a-c]|one)|^alternative|^or`,
		`if (?:the client|the applicant|he|she|you|they) (?:would )?(?:prefers?|rather)`)
	plainOr = anywhere(`or`)
	priced  = []termSort{rated, tier, flatExtra, exclusion}
)

// takeOptions finds where another offer starts: at "alternatively", or at an "or" that has terms on each side.
func (s *sentence) takeOptions() {
	for _, at := range opensOption.FindAllStringIndex(s.words, -1) {
		s.terms = append(s.terms, term{sort: optionStart, at: Span{at[0], at[1]}})
	}
	terms := ofSort(s.terms, priced...)
	for _, m := range s.find(plainOr) {
		isBefore := func(t term) bool { return t.at.From < m.From }
		isAfter := func(t term) bool { return t.at.From > m.From }
		if slices.ContainsFunc(terms, isBefore) && slices.ContainsFunc(terms, isAfter) {
			s.terms = append(s.terms, term{sort: optionStart, at: m.Span})
		}
	}
}

// alternatives gives nil unless the passage makes two offers or more. An expiry, a capacity or a condition goes with each.
func (r *reader) alternatives() *Doubt {
	var lines []string
	for option := range min(r.option, maxTerms) + 1 {
		var terms []term
		for _, t := range r.terms {
			if t.option == option || t.sort == expiry || t.sort == capacity || t.sort == request {
				terms = append(terms, t)
			}
		}
		if hasSort(terms, priced...) && r.option > 0 {
			line, _ := r.writeOffer(terms)
			lines = append(lines, fmt.Sprintf("%q", shortened(line)))
		}
	}
	if len(lines) < 2 {
		return nil
	}
	return &Doubt{Alternatives, "The letter gives alternatives: " + strings.Join(lines, " or ") + ". Which would the customer take?"}
}
