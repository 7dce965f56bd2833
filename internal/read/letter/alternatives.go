package letter

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
)

var (
	offersChoice = pattern(`[,;]? ?\b(?:(?:or,? )?alternatively|as an alternative|or else|` +
		`(?:or,? )?if (?:the client|the applicant|he|she|you|they) (?:would )?prefers?[^,]*,)[,:]? ?`)
	plainOr     = pattern(`[,;]? \bor\b,? |^or\b,? ?`)
	choiceWords = anywhere(`either|instead`)
	announces   = anywhere(`(?:two|2) (?:options|alternatives|offers|ways)|either of the following|a choice`)
	sharedTerm  = opening(`valid|expires|subject to|need|capacity|up to|both (?:options|offers)|either (?:option|offer|way)`)
)

// alternatives gives nil unless the passage makes two offers or more.
func (r *reader) alternatives() *Doubt {
	options := [][]clause{nil}
	var shared []clause
	isNumbered := slices.ContainsFunc(r.clauses, func(c clause) bool { return c.sort == optionStart })
	for _, c := range r.clauses {
		parts := r.choicesIn(c.words)
		switch {
		case c.sort == optionStart:
			options = append(options, nil)
			continue
		case announces.MatchString(c.words) && len(parts) == 1:
			continue
		case len(parts) == 1 && !isNumbered && (c.sort == requirement || sharedTerm.MatchString(c.words)):
			shared = append(shared, c)
			continue
		}
		for i, part := range parts {
			if i > 0 {
				options = append(options, nil)
			}
			said := clause{sort: c.sort, life: c.life, words: r.plain(choiceWords.ReplaceAllString(part, ""))}
			if said.words != "" {
				options[len(options)-1] = append(options[len(options)-1], said)
			}
		}
	}
	var lines []string
	for _, option := range options {
		if write(option, style{}) != "" {
			lines = append(lines, fmt.Sprintf("%q", shortened(write(append(option, shared...), style{isOffer: true}))))
		}
	}
	if len(lines) < 2 {
		return nil
	}
	return &Doubt{Alternatives, "The letter gives alternatives: " + strings.Join(lines, " or ") + ". Which would the customer take?"}
}

// choicesIn parts a sentence at "alternatively", or at an "or" that has an offer on each side.
func (r *reader) choicesIn(words string) []string {
	if parts := offersChoice.Split(words, 3); len(parts) > 1 {
		return parts
	}
	parts := plainOr.Split(choiceWords.ReplaceAllString(words, ""), 2)
	if len(parts) == 2 && (parts[0] == "" || r.isOffer(parts[0])) && r.isOffer(parts[1]) {
		return parts
	}
	return []string{words}
}

func (r *reader) isOffer(words string) bool {
	reading, err := shorthand.Read(r.plain(words), r.vocabulary)
	return err == nil && reading.Kind == shorthand.Offer
}
