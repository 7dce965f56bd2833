package letter

import "strings"

func (r *reader) openList(about topic, heading string) {
	r.closeList()
	r.list = about
	r.listLabel = heading
	r.listItems = 0
	r.listIsMarked = false
}

// closeList asks about conditions or exclusions that were announced in a sentence, and never came.
func (r *reader) closeList() {
	if r.listLabel != "" && r.listItems == 0 && findLabel(r.listLabel) == nil {
		r.clauses = append(r.clauses, clause{sort: notUnderstood, words: r.listLabel})
	}
	r.listLabel = ""
}

var (
	isOwnTerm = anywhere(`valid (?:for|until|to|through)|expires|exclu\w+|capacity|flat extra|reconsider\w*|maximum|adb|waiver`,
		`we|please|(?:is|are) (?:required|needed)|must`)
	saysExclusion = anywhere(`exclu\w+|no|not|declined`)
	itemEnd       = pattern(`(?:[,;]? and|[.,; ])+$`)
)

// readItem reads a line under a heading.
func (r *reader) readItem(from Span) {
	r.listItems++
	about := r.list
	if about != aboutConditions && about != aboutExclusions {
		r.list = aboutNothing
		words := from.words(r.text)
		if saysNone.MatchString(words) || about == aboutAnything || about <= aboutOthersRating && !isHeading(words) {
			r.readUnlessNone(from)
			return
		}
		r.readLabelled(block{Span: from, label: r.listLabel})
		return
	}
	sentences := sentencesOf(r.text, from)
	for _, part := range sentences[0].split(r.text, listComma) {
		words := itemEnd.ReplaceAllString(part.words(r.text), "")
		switch {
		case words == "", saysNone.MatchString(words):
		case signsOff.MatchString(words) && isCourtesy(words):
			r.listItems--
		case about == aboutExclusions && !saysExclusion.MatchString(words):
			r.add(clause{words: "excluding " + strings.ReplaceAll(words, ", ", " and "), from: part})
		case about == aboutExclusions, isOwnTerm.MatchString(words):
			r.addWords(words, part, "")
		default:
			r.add(clause{sort: requirement, words: r.plain(words), from: part})
		}
	}
	for _, sentence := range sentences[1:] {
		r.readSentence(sentence)
	}
}

func (r *reader) readUnlessNone(from Span) {
	if !saysNone.MatchString(from.words(r.text)) {
		r.readProse(from)
	}
}
