package letter

import (
	"regexp"
	"strings"
)

// A sentence is some words that rules take their parts of, in turn. What is left at the end must bear no sign of a term.
type sentence struct {
	words string
	// rest is as long as words, with a mark in place of each byte that has been explained.
	rest string
	from Span
	// topic is that of its label, if it has one.
	topic topic
	terms []term
}

// The marks.
const (
	passedOver = "~"
	taken      = "^"
)

func newSentence(words string, from Span, about topic) *sentence {
	words = respelled(words)
	return &sentence{words: words, rest: words, from: from, topic: about}
}

func (s *sentence) mark(at Span, mark string) {
	s.rest = s.rest[:at.From] + strings.Repeat(mark, at.To-at.From) + s.rest[at.To:]
}

func (s *sentence) take(at Span, found term) {
	s.mark(at, taken)
	found.at = at
	s.terms = append(s.terms, found)
}

// A match is where a pattern was found, and where the first of its groups that has words was.
type match struct {
	Span
	group Span
}

func (s *sentence) find(sought *regexp.Regexp) []match {
	var found []match
	for _, at := range sought.FindAllStringSubmatchIndex(s.rest, -1) {
		m := match{Span: Span{at[0], at[1]}}
		for i := 2; i < len(at) && m.group.To == 0; i += 2 {
			if at[i] < at[i+1] {
				m.group = Span{at[i], at[i+1]}
			}
		}
		found = append(found, m)
	}
	return found
}

var clauseEnd = pattern(`[,;] |[;()!]| [-–—]+ |—|\bso |\b(?:but|however|although|though|therefore|whereas|because)\b`)

// before is what is left of the clause up to a match, and after is what is left of it from there.
func (s *sentence) before(at Span) string {
	parts := clauseEnd.Split(s.rest[:at.From], -1)
	return parts[len(parts)-1]
}

func (s *sentence) after(at Span) string { return clauseEnd.Split(s.rest[at.To:], 2)[0] }

func (s *sentence) isDecisionLine() bool { return s.topic > aboutReason }

func (s *sentence) has(sorts ...termSort) bool { return hasSort(s.terms, sorts...) }
