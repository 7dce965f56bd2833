package letter

import (
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// A reader boils one passage down to terms.
type reader struct {
	text       string
	vocabulary shorthand.Vocabulary
	ownClasses []*regexp.Regexp

	// terms are those of the reply, and doubts the words to ask about.
	terms, doubts []term
	used          []Span
	sentences     int
	// hasLog is true of a notice that lists the case's earlier steps by date.
	hasLog       bool
	hasStrayTerm bool
	option       int

	list          list
	lastParagraph string
	lives
}

const (
	// More terms than this cannot fit in a line, so reading stops.
	maxTerms = 60
	// A longer sentence is not parsed, which keeps the time linear.
	maxSentenceBytes = 1000
)

func boil(text string, vocabulary shorthand.Vocabulary) *reader {
	r := &reader{text: text, vocabulary: vocabulary, ownClasses: ownClassNames(vocabulary)}
	r.hasLog = aLog.MatchString(text)
	r.areTwo = speaksOfTwoLives(text, vocabulary.Sexes)
	for _, b := range blocksOf(text) {
		switch {
		case r.continuesList(b):
			r.readItem(b)
		case b.label != "":
			r.closeList()
			r.readLabelled(b)
		default:
			r.closeList()
			r.readParagraph(b)
		}
	}
	r.closeList()
	return r
}

var looksBack = anywhere(`reviewed|received|noted?|based|reasons?|findings|considered|shows?|showed|was|were|is|normal|reflects|` +
	`due to|because|rated for|factors`)

// readParagraph asks about evidence in a list whose heading was not understood, since it may be wanted.
func (r *reader) readParagraph(b block) {
	before := len(r.terms)
	for _, from := range sentencesOf(r.text, b.Span) {
		r.read(from.words(r.text), from, aboutNothing)
	}
	words := head(b.words(r.text), maxSentenceBytes)
	if !b.isItem {
		r.lastParagraph = words
	} else if len(r.terms) == before && namesEvidence.MatchString(words) && !looksBack.MatchString(r.lastParagraph+" "+words) {
		r.add(b.Span, term{sort: unexplainedInOffer, words: words})
	}
}

func (r *reader) read(words string, from Span, about topic) {
	if len(r.terms) <= maxTerms {
		r.keep(r.parse(words, from, about))
	}
}

var announcesExclusions = pattern(`\bfollowing exclusions?\b[a-z ]*:?$`)

// parse runs the rules. Those that take a whole stretch of words come after those whose terms may end the stretch.
func (r *reader) parse(words string, from Span, about topic) *sentence {
	if len(words) > maxSentenceBytes {
		return &sentence{from: from, terms: []term{{sort: unexplained, words: words}}}
	}
	s := newSentence(words, from, about)
	if s.words == "" || smallPrint.MatchString(s.words) && !aTable.MatchString(s.words) || r.hasLog && logEntry.MatchString(s.words) {
		return s
	}
	s.passOverNoise()
	s.takeExpiry()
	s.takeProspect()
	s.takePostponement()
	s.takeFlatExtras()
	s.takeRiders()
	s.takeRatings()
	s.takeClasses(r.ownClasses)
	for _, m := range s.find(announcesExclusions) {
		s.mark(m.Span, taken)
		r.openList(aboutExclusions, s.words)
	}
	s.takeExclusions()
	s.takeWaiting()
	if s.takeConditions() {
		r.openList(aboutConditions, s.words)
	}
	s.takeCapacity(r.has(rated, tier))
	s.takeRefusals()
	s.takeTentative()
	s.takeSupposition()
	s.takeOptions()
	s.noteReason()
	r.hasStrayTerm = s.askAboutSigns() || r.hasStrayTerm
	return s
}

func (r *reader) keep(s *sentence) {
	r.sentences++
	slices.SortStableFunc(s.terms, func(a, b term) int { return a.at.From - b.at.From })
	r.giveToLives(s)
	for _, t := range s.terms {
		if t.sort == optionStart {
			r.option++
			continue
		}
		t.said = s.words
		t.sentence = r.sentences
		t.option = r.option
		if t.sort >= unexplained {
			r.doubts = append(r.doubts, t)
		} else {
			r.terms = append(r.terms, t)
		}
		if t.sort <= unexplained {
			r.used = append(r.used, s.from)
		}
	}
}

func (r *reader) add(from Span, found term) { r.keep(&sentence{from: from, terms: []term{found}}) }

func (r *reader) has(sorts ...termSort) bool { return hasSort(r.terms, sorts...) }

// hasAnswer is false of an acknowledgement, even one that says what the sender needs.
func (r *reader) hasAnswer() bool {
	return r.has(rated, tier, flatExtra, declined, noOffer, notYet, postponed, noCapacity) ||
		namesEvidence.MatchString(strings.Join(wordsOf(r.terms, request, condition), " "))
}
