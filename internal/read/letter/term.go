package letter

import "slices"

// A term is one thing that a letter says of the reply.
type term struct {
	sort termSort
	// words are in shorthand. For a condition, a request or an exclusion they are the letter's own.
	words string
	at    Span // in its sentence
	// said is its whole sentence.
	said string
	// sentence counts from the start of the passage.
	sentence int
	life     *person
	option   int
	// isSupposed is true of a term that hangs on an "if" or a "would", and so gives way to a firm answer.
	isSupposed bool
	// isAside is true of one that is mentioned in passing, as in "the diabetes alone would be 200%". It gives way to one that is stated.
	isAside bool
	// isTotal is true of the sum of some debits, and isClass of a "standard" that may have a table on top.
	isTotal, isClass bool
}

type termSort int

const (
	rated termSort = iota
	tier
	smoking
	flatExtra
	rateShare
	capacity
	expiry
	tentative
	exclusion
	riderTerms
	condition // of an offer
	request   // a condition if there is an offer, and otherwise what is needed before one
	reconsideration
	declined
	noOffer // a decline, unless the letter postpones, lacks capacity or asks for evidence
	notYet
	postponed
	noCapacity
	reason
	optionStart
	// These are no terms, but words to ask about: always, only beside an offer, or only if it lacks a smoking class or a capacity.
	unexplained
	unexplainedInOffer
	habit
	looseSum
	// unexplainedInDecline speaks of capacity, or of evidence that may be wanted.
	unexplainedInDecline
)

func ofSort(terms []term, sorts ...termSort) []term {
	var found []term
	for _, t := range terms {
		if slices.Contains(sorts, t.sort) {
			found = append(found, t)
		}
	}
	return found
}

func hasSort(terms []term, sorts ...termSort) bool {
	return slices.ContainsFunc(terms, func(t term) bool { return slices.Contains(sorts, t.sort) })
}

// wordsOf gives each wording once.
func wordsOf(terms []term, sorts ...termSort) []string {
	var words []string
	for _, t := range ofSort(terms, sorts...) {
		if t.words != "" && !slices.Contains(words, t.words) {
			words = append(words, t.words)
		}
	}
	return words
}
