package letter

import "strings"

// A list is the lines under a heading, which are conditions or exclusions.
type list struct {
	topic topic
	// lead is the sentence that announced it, and is empty for a label.
	lead  string
	items int
	// isMarked is true where items have bullets, so that a line with none ends the list.
	isMarked bool
}

func (r *reader) openList(about topic, lead string) { r.list = list{topic: about, lead: lead} }

// closeList asks about conditions or exclusions that were announced in a sentence, and never came.
func (r *reader) closeList() {
	if r.list.lead != "" && r.list.items == 0 {
		r.doubts = append(r.doubts, term{sort: unexplainedInOffer, words: r.list.lead})
	}
	r.list = list{}
}

var (
	signsOff   = opening(`(?:many )?thanks|thank you|thx|(?:kind |best |warm )?regards|sincerely|yours|cheers|best|let|the offer`)
	namesPaper = anywhere(evidence, `signed|application|letter|(?-i:[A-Z]{2,5})|current|completed`)
	onlyNames  = whole(properName + `(?:,? ` + properName + `)*`)
	// isOwnTerm is true of an item that is no condition, though it stands among some.
	isOwnTerm = anywhere(`valid (?:for|until|to|through)|good (?:for|until|through)|expires|exclu\w+|capacity|flat extra|reconsider\w*`,
		`maximum|adb|waiver`)
	isSentence = anywhere(`exclu\w+|no|not|declined`)
	itemGap    = pattern(`\s*;\s*`)
	saysNone   = pattern(`^(?:(?:none|nil|n/?a|not applicable|nothing)\b.{0,30}|no|n|no further\b.*|[-–—]+|` +
		`\$?0+(?:\.00)?(?: ?%| [a-z]+)?)[ .]*$`)
)

func (r *reader) continuesList(b block) bool {
	words := b.words(r.text)
	switch {
	case r.list.topic == aboutNothing:
		return false
	case b.label != "":
		return b.isItem && findLabel(b.label).topic <= aboutReason
	case b.isItem:
		return true
	case signsOff.MatchString(words):
		return false
	case r.list.items == 0:
		isSigned := r.list.lead != "" && b.afterGap && onlyNames.MatchString(words) && !namesPaper.MatchString(words)
		return !isSigned
	}
	isSignature := r.list.topic == aboutConditions && isHeading(words) && !namesPaper.MatchString(words)
	return !b.afterGap && !r.list.isMarked && !isSignature
}

func (r *reader) readItem(b block) {
	r.list.items++
	r.list.isMarked = b.isItem
	open := r.list
	sentences := sentencesOf(r.text, b.Span)
	for _, part := range sentences[0].split(r.text, itemGap) {
		words := strings.TrimSpace(b.label + " " + part.words(r.text))
		switch {
		case words == "", saysNone.MatchString(words), len(r.terms) > maxTerms:
		case open.topic == aboutExclusions && !isSentence.MatchString(words):
			r.add(part, term{sort: exclusion, words: strings.Trim(words, ". ")})
		case open.topic == aboutExclusions:
			r.readExcluded(words, part)
		case isOwnTerm.MatchString(words), aTable.MatchString(words):
			r.read(words, part, aboutNothing)
		default:
			wanted := itemLead.ReplaceAllString(respelled(words), "")
			r.add(part, term{sort: request, words: edges.ReplaceAllString(wanted, "")})
		}
	}
	for _, from := range sentences[1:] {
		r.read(from.words(r.text), from, aboutNothing)
	}
	r.list = open
}

var itemLead = pattern(`^(?:(?:subject to|(?:we )?need|please (?:send|provide))\b|\(?\d\))`)

// readExcluded keeps the whole item, if no rule finds the exclusion in it.
func (r *reader) readExcluded(words string, from Span) {
	s := r.parse(words, from, aboutNothing)
	if !s.has(exclusion, riderTerms) && strings.Trim(s.rest, passedOver+" ") != "" {
		s.terms = []term{{sort: exclusion, words: s.words}}
	}
	r.keep(s)
}
