package letter

import (
	"cmp"
	"regexp"
	"strings"
)

// topic is what a labelled line is about.
type topic int

const (
	aboutNothing topic = iota
	aboutFact          // of the case, such as a birth date
	aboutInsured
	aboutAmount // applied for, unless it comes among the terms
	aboutOthersRating
	aboutReason
	aboutDecision
	aboutLife
	aboutTable
	aboutLoading
	aboutSmoking
	aboutFlatExtra
	aboutDuration
	aboutCapacity
	aboutExpiry
	aboutConditions
	aboutExclusions
	aboutReconsidering
	aboutPostponing
	aboutChoice // answered with a yes or a no
)

type label struct {
	topic topic
	names *regexp.Regexp
}

const (
	insuredLabel = `(?:proposed |primary )?(?:insured|applicant|client|life assured|life insured|life proposed|life to be (?:as|in)sured)` +
		`(?:'?s)?(?: name)?|name(?: of (?:the )?(?:insured|life|applicant))?|lives(?: assured| insured)?`
	lifeLabel = `(?:(?:life|insured) ?#?(?:[12]|one|two)|(?:first|second|1st|2nd) (?:life|insured)|(?:male|female)(?: life| insured)?|` +
		`husband|wife|(?:mr|mrs|ms|miss)\.? ` + properName + `)`
)

// named matches a label that ends in one of some nouns, with up to three words before it.
func named(nouns ...string) *regexp.Regexp {
	const after = `(?: (?:date|type|status|code|amount|period|offered|available|basis|premium|class|rating|no|number|pct|percent|yrs|` +
		`years|days|months|` +
		`[#12%]|\([^()]*\)))*`
	return whole(`(?:[\pL'./-]+ |[12] ){0,3}(?:` + strings.Join(nouns, "|") + `)` + after)
}

// labels are tried in order. A line whose label is none of these is read as prose.
var labels = []label{
	{aboutInsured, whole(insuredLabel)},
	{aboutLife, whole(`(?:life|insured) ?#?[12] (?:decision|rating|offer|class|assessment|table)`)},
	{aboutChoice, whole(`declined?|postponed?|deferred|tentative|conditional|(?:\w+ ){1,2}eligible`)},
	{aboutOthersRating, whole(`legend|key|.*\b(?:competing|competitor'?s?|superseded|submitter|by you|other (?:offers?|reinsurers?))\b.*`)},
	{aboutLife, whole(lifeLabel+`(?:,? ?\([^()]*\)|,? `+properName+`)?`, properName+` \((?:fe)?male[^()]*\)`)},
	{aboutOthersRating, whole(`(?:your|ceding|ced[ae]nt|company|carrier|client|previous|prior|earlier|original|proposed|requested|applied|`+
		`submitted)(?:'s)? (?:\w+'?s? ){0,2}(?:rating|assessment|offer|decision|terms|retention|action|class|table|amount|face|quote|`+
		`flat extra)`,
		`(?:\w+ ){0,3}(?:applied(?: for)?|requested|submitted|in[ -]?force)(?: \w+)?|total line`)},
	{aboutExpiry, named(`expir(?:y|es|ation)(?: on)?|(?:valid|good|open)(?: until| for| through| thru| to)?|validity|accept by|` +
		`(?:offer|acceptance) (?:period|deadline|window)`)},
	{aboutReconsidering, named(`reconsider(?:ation)?(?: in| after)?|re-?apply(?: in| after)?`)},
	{aboutPostponing, named(`(?:postpone(?:d|ment)?|deferral|deferred) (?:period|for|until|length)`)},
	{aboutDuration, named(`duration|(?:extra|fe) (?:period|term|years)`)},
	{aboutDuration, whole(`period|(?:(?:number|no\.?|#) of )?years(?: payable)?`)},
	{aboutFlatExtra, named(`flat(?: extras?)?(?: per \S+)?|per mille(?: extra| loading)?|extra premium|(?:temp\w*|perm\w*) extra`)},
	{aboutCapacity, named(`capacity|share|max(?:imum)?(?: face| accepted| acceptable| line| risk| cover\w*)?|participation|`+
		`our (?:line|limit|retention)`,
		`(?:amount|amt|face|sum assured) (?:accepted|approved|offered|reinsured)|`+
			`(?:accepted|approved|offer|offered|reinsurance) (?:amount|amt|face)`)},
	{aboutConditions, named(`requirements?|reqs|outstanding(?: items)?|(?:required|needed)(?: to \w+| before \w+)?`)},
	{aboutConditions, whole(`(?:(?:special|offer|delivery|other|outstanding|additional|further) )?conditions?(?: of offer)?|subject to`)},
	{aboutExclusions, named(`exclusions?(?: riders?| applied)?`)},
	{aboutSmoking, named(`(?:smok(?:er|ing)|tobacco|nicotine)(?: use)?`)},
	{aboutReason, named(`reasons?(?: for (?:the )?\w+)?|impairments?|rationale|diagnosis|findings|history|summary|` +
		`(?:medical|clinical) basis|(?:evidence|papers) \w+ed`)},
	{aboutReason, whole(`basis|labs?|a1c|hba1c|bmi|bp|blood pressure|build|height|weight|psa|egfr|cholesterol|ef|ggt`)},
	{aboutTable, named(`tables?`)},
	{aboutLoading, named(`extra mortality|em|loading|debits`)},
	{aboutDecision, named(`decision|offer|rating|assessment|terms|class(?:ification)?|status|outcome|action|result|quote|response|` +
		`mortality`)},
	{aboutDecision, whole(`life(?: cover)?|comments?|remarks?|notes?|riders?|benefits`)},
	{aboutAmount, whole(`(?:total )?(?:face(?: amount| amt)?|amount|sum (?:as|in)sured|cover(?:age)?(?: amount)?)`)},
	{aboutFact, named(`dob|d\.o\.b|birth|born|age|sex|gender|date|ref(?:erence)?|number|id|underwriter|company|ced[ae]nt|reinsurer`)},
	{aboutFact, whole(`to|from|cc|attn|tel|phone|fax|e-?mail|plan|product|benefit|occupation|treaty|` +
		`(?:case|file|policy|application)(?: no)?`)},
}

// isNoLabel is true of the start of a sentence, or of words that are terms themselves.
var isNoLabel = pattern(table, `\b(?:we|i|is|are|if|not|with|and|but|following|here's|option|alternative)\b|^no |`+
	`^(?:standard|std) (?:rat|class|non|terms|offer)`)

func findLabel(name string) *label {
	const longestLabel = 50
	if len(name) > longestLabel || isNoLabel.MatchString(name) {
		return nil
	}
	for i := range labels {
		if labels[i].names.MatchString(name) {
			return &labels[i]
		}
	}
	return nil
}

var (
	saysYes     = whole(`yes|y|applies|required`)
	saysNo      = whole(`no|n|none|never`)
	loneTable   = pattern(`^(?:\d\d?(?:\.5)?|[a-p]|aa|bb)(?:$| ?[,(/]| [^a-z]| n)`)
	loneFigure  = whole(`\d+(?:\.\d+)?`)
	unitInName  = pattern(`\b(days|months|years|yrs|pct|percent)\b|(%)`)
	isCode      = anywhere(`(?:decision|status|action|result) code`)
	isMortality = pattern(`mortality(?: rating)? [1-9]\d\d$`)
	offersToo   = anywhere(`we|our|agreed?|accepted|stands|unchanged`)
	fullAmount  = anywhere(`full|as applied|100%`)
)

// readLabelled turns a label and its value into a sentence.
func (r *reader) readLabelled(b block) {
	about := findLabel(b.label).topic
	sentences := sentencesOf(r.text, b.Span)
	from := sentences[0]
	value := strings.TrimRight(from.words(r.text), ". ")
	if unit := unitInName.FindStringSubmatch(b.label); unit != nil && loneFigure.MatchString(value) {
		value = cmp.Or(strings.TrimLeft(value, "0"), "0") + " " + strings.Join(unit[1:], "")
	}
	switch {
	case about == aboutConditions, about == aboutExclusions:
		r.readListLabel(b, about, value)
		return
	case value == "" && b.From < b.To: // no box is ticked
	case value == "" && about != aboutLife && about != aboutDecision:
		r.read(b.label, from, aboutNothing)
	case about == aboutSmoking && saysNo.MatchString(value):
		r.read("nonsmoker", from, about)
	case about == aboutCapacity && saysNone.MatchString(value):
		r.keep(&sentence{words: b.label + ": " + value, from: from, terms: []term{{sort: noCapacity, isAside: true}}})
	case saysNone.MatchString(value):
	default:
		r.readValue(about, b.label, value, from)
	}
	later := aboutNothing
	if about == aboutReason || about == aboutOthersRating {
		later = aboutReason
	}
	for _, from := range sentences[1:] {
		r.read(from.words(r.text), from, later)
	}
}

func (r *reader) readListLabel(b block, about topic, value string) {
	if saysYes.MatchString(value) {
		r.read(b.label+" required", b.Span, about)
		return
	}
	r.openList(about, "")
	if value != "" {
		r.readItem(block{Span: b.Span})
	}
}

func (r *reader) readValue(about topic, name, value string, from Span) {
	words := value
	switch about {
	case aboutInsured, aboutLife:
		words = name + ": " + value
	case aboutOthersRating:
		if offersToo.MatchString(value) {
			r.add(from, term{sort: unexplained, words: name + ": " + value})
		}
		return
	case aboutFact, aboutAmount:
		r.readFact(about, name, value, from)
		return
	case aboutChoice:
		words = name + " " + value
		if saysYes.MatchString(value) {
			words = name
		}
	case aboutDecision:
		if isCode.MatchString(name) && loneFigure.MatchString(value) {
			return
		}
		if isMortality.MatchString(name + " " + value) {
			value += "%"
			words = value
		}
		if saysTentative.MatchString(name) || loneFigure.MatchString(value) {
			words = name + " " + value
		}
	case aboutTable:
		if loneTable.MatchString(value) {
			words = "Table " + value
		}
	case aboutLoading:
		if isDigit(value[0]) {
			words = "+" + value
		}
		words = saysTotal.FindString(name) + " " + words
	case aboutSmoking:
		if saysYes.MatchString(value) {
			words = "smoker"
		}
	case aboutFlatExtra:
		words = flatForLife.FindString(name) + " flat extra " + value
	case aboutDuration:
		r.readDuration(value, from)
		return
	case aboutCapacity:
		if fullAmount.MatchString(value) && !anAmount.MatchString(value) {
			return
		}
		words = "capacity " + value
	case aboutExpiry:
		words = "valid " + value
	case aboutReconsidering:
		words = "reconsider " + value
	case aboutPostponing:
		words = "postpone " + value
	}
	s := r.parse(words, from, about)
	needsTerm := about == aboutTable || about == aboutLoading || about == aboutCapacity || loneFigure.MatchString(value)
	if needsTerm && len(s.terms) == 0 && about != aboutLife && about != aboutInsured {
		s.terms = []term{{sort: unexplainedInOffer, words: name + ": " + value}}
	}
	r.keep(s)
}

// readFact takes no term from a fact of the case, but asks about one. An amount among the terms may be a capacity.
func (r *reader) readFact(about topic, name, value string, from Span) {
	s := r.parse(name+": "+value, from, aboutFact)
	isAmongTerms := about == aboutAmount && r.has(rated, tier) && !strings.Contains(strings.ToLower(value), "applied")
	if len(s.terms) > 0 && about != aboutAmount || s.has(capacity, rated, flatExtra) {
		s.terms = []term{{sort: unexplainedInOffer, words: s.words}}
	} else if isAmongTerms {
		s.terms = []term{{sort: looseSum, words: s.words}}
	}
	r.keep(s)
}

// readDuration gives its years to the flat extra, or its months to the postponement, on the line before.
func (r *reader) readDuration(value string, from Span) {
	value = respelled(value)
	var last *term
	if len(r.terms) > 0 {
		last = &r.terms[len(r.terms)-1]
	}
	switch {
	case last != nil && last.sort == flatExtra && flatForLife.MatchString(value+" for "+value):
		last.words += " perm"
	case last != nil && last.sort == flatExtra:
		last.words += " x " + value
	case last != nil && last.sort == postponed:
		r.read("postpone "+value, from, aboutPostponing)
	default:
		r.add(from, term{sort: unexplainedInOffer, words: value})
	}
	r.used = append(r.used, from)
}
