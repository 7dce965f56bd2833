package letter

import (
	"regexp"
	"strings"
)

// A role is what a mention of a rating, a class or a refusal is doing in its clause.
type role int

const (
	offered role = iota
	likely       // makes an offer tentative, and is an aside beside a refusal
	guessed      // is never recorded
	negated
	earlier
	appliedFor
	insurersOwn
)

type cue struct {
	role  role
	words *regexp.Regexp
}

// newTerms are the parts of a revised offer that come before a mention, as in "improve it to Table 2 NS plus".
const newTerms = `(?:[ /+^]|` + table + `|\b\d+%|\b\d+[ -]year\b|` +
	`\b(?:standard|std|preferred|non-?\w+|ns|nt|smoker|tobacco|rates|plus|with|and|at|an?|temp\w*|perm\w*)\b)*`

// cuesAfter follow a mention at once, and cuesBefore come anywhere between the clause's subject and it. The first that fits decides.
var (
	cuesAfter = []cue{
		{offered, pattern(`^[^a-z]*(?:rates? )?as applied`)},
		{appliedFor, pattern(`^[^a-z]*(?:(?:was|as|rates?|class) )*(?:applied for|requested|application)`)},
		{insurersOwn, pattern(`^[^a-z]*(?:(?:rating|assessment|offer|that|which) )*` +
			`(?:(?:we|i|the agent|they) (?:sent|quoted|gave|offered)|you (?:had|have|propos|suggest|ask|assess|quot|were|want|hop))`)},
		{negated, pattern(`^[^a-z]*(?:(?:rates?|class|offer) )?(?:(?:is|are|would|will|was) (?:not|no longer|unavailable|withdrawn|` +
			`off)|not )`)},
		{guessed, pattern(`^[^a-z]*(?:at best|or (?:so|worse|better|higher|more)|ish|range|territory|is (?:too|out)|maybe)\b`,
			`^(?: ?[-–/] ?| to | or )(?:\d\d?|[a-p])(?:$|[ .?])`)},
	}
	cuesBefore = []cue{
		{offered, pattern(`\b(?:cannot|not|no|unable)\b.*\b(?:better than|lower than|below|improve (?:on|upon)|beyond|choice but)\b`)},
		{negated, pattern(`\b(?:scratch|forget|cancel|withdraw\w*|not|cannot|unable|never|rather than|instead of|beyond|exceeds?|` +
			`outside|short of|(?:better|worse|higher|lower) than|` +
			`rules? out|preclud\w+|prevents?|disregard|ignore|remov\w+|drop\w*|waiv\w+|no (?:reason|need|grounds)|` +
			`keeps? (?:him|her|this|it) (?:out|from))\b|\bno $`)},
		{offered, pattern(`\b(?:agree\w*|concur|match\w*|go along|accept|confirm|support|comfortable|fine|ok|happy|keep|`+
			`stand by)\b.*\byour?\b`,
			`\b(?:improv|revis|reduc|amend|chang|mov|lower|increas|correct|updat|com|bring)\w*\b.*\bto(?: an?)? `+newTerms+`$`,
			`\bnow\b`,
			`\b(?:maintain\w*|stand\w* by|stay\w*|remain\w*|reconfirm\w*)\b`)},
		{earlier, pattern(`\b(?:previous\w*|original\w*|earlier|prior|initial\w*|former\w*|last (?:week|month|year)|replac\w+|`+
			`supersed\w+)\b`+
			anyWord+`{0,5}[ :^~]*$`,
			`\b(?:from|was|were|been told|(?:we|i) (?:had )?(?:offered|quoted|made|gave|sent))`+
				`(?: an?| at| our| you| rated| tentative| offer| of)*[ ^~]*$`)},
		{appliedFor, pattern(`\b(?:appl(?:ied|ying|ication)(?: is| was)?(?: for| as| at)|request\w*|ask\w* for|hop\w+ for|illustrated)\b`,
			`\bapplied:? $`)},
		{insurersOwn, pattern(`\b(?:your(?: own)?|ced[ae]nt\w*|ceding \w+|in[ -]house)[ :^~]*$`, `\byou (?:had|have|were|rated|came)\b`,
			`\b(?:your|ced[ae]nt'?s?|company'?s?) (?:\w+ ){0,2}(?:rating|assessment|offer|decision|view|opinion|action|quote|terms)\b`,
			`\byour (?:office|agent|broker|advis[eo]r|underwriter|manual|team|company)\b|`+
				`\bced(?:[ae]nt|ing \w+) (?:has|had|is|was|rated|assessed)\b`,
			`\byou (?:are at|asked|assess|propos|suggest|quot|offer|indicat|put)`, `\b(?:another|other) (?:reinsurer|carrier|compan)`)},
		{guessed, anywhere(`maybe|perhaps|possibl[ey]|might|may be|around|about(?: an?)? $|roughly|approx\w*|somewhere|between|ballpark`,
			`guess\w*|something like|you would be looking|(?:feels?|looks?|looking|seems?) like|lean\w*|at least|at best|`+
				`in the (?:region|range|area)|thinking|gut|expect\w*`)},
		{likely, anywhere(`likely|probably|could`)},
	}
	// newVerb ends the reach of a cue, as in "we will waive the loading and accept at standard".
	newVerb = pattern(`\band (?:can |will |are |am |now )*(?:accept|offer|go|approve|quote|issue|take|happy|pleased|able|apply|add|make)`)
	speaker = pattern(`\b(?:we|i|our (?:offer|decision|assessment|rating|terms))\b`)
)

func (s *sentence) roleOf(at Span) role {
	after := s.after(at)
	for _, c := range cuesAfter {
		if c.words.MatchString(after) {
			return c.role
		}
	}
	before := s.before(at)
	if all := speaker.FindAllStringIndex(before, -1); all != nil {
		before = before[all[len(all)-1][0]:]
	}
	before = before[lastEnd(newVerb, before):]
	for _, c := range cuesBefore {
		if c.words.MatchString(before) {
			return c.role
		}
	}
	return offered
}

// takeIfOffered takes a mention as a term, passes over it, or leaves it to be asked about, by its role.
func (s *sentence) takeIfOffered(at Span, found term) {
	switch s.roleOf(at) {
	case offered:
		found.isAside = !s.states(at)
		s.take(at, found)
	case likely:
		found.isSupposed = true
		s.take(at, found)
		s.take(at, term{sort: tentative, isSupposed: true})
	case guessed:
		s.take(at, term{sort: unexplainedInOffer, words: s.words})
	default:
		s.mark(at, passedOver)
	}
}

var (
	// inPassing marks what would have been, or what one impairment is worth.
	inPassing = anywhere(`had been|ordinarily|normally|usually|typically|alone|otherwise|on (?:its|the) own|manual|expected`,
		`looks?|seems?|medically|showed|stated|anything|would (?:lead|mean|warrant|qualify)|before credits|other respects`)
	wouldHave    = pattern(`\bwould have (?:\w+ed|been)\b(?:[^,;]|, and)*$|\bwould have $`)
	statesAnswer = anywhere(`offer\w*|approved?|accept\w*|decision|quot\w+|final|net|total|add\w*|further|appl(?:y|ies)|happy|pleased`,
		`(?:this|it|that|case|risk|application|life|answer|one)(?: one)?(?:'s| (?:is|has been|will be|must be|remains|would be))`)
)

// states is true of a mention on a line for the decision, in the writer's own voice, or with hardly a word before it.
func (s *sentence) states(at Span) bool {
	const fewWords = 3
	before := s.before(at)
	switch {
	case s.isDecisionLine():
		return true
	case s.topic == aboutReason, wouldHave.MatchString(s.rest[:at.From]), inPassing.MatchString(before + " " + firstWords(s.after(at))):
		return false
	}
	isBare := len(aWord.FindAllString(before, fewWords+1)) <= fewWords && !strings.HasSuffix(before, ": ")
	return speaker.MatchString(before) || statesAnswer.MatchString(before) || isBare
}

func firstWords(text string) string {
	const most = 12
	return head(text, most)
}
