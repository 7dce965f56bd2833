package shorthand

import "slices"

type role int

const (
	noteRole role = iota
	courtesyRole
	reasonRole
	exclusionRole
	conditionRole // subject to
	ifRole
	requestRole // need, please send: with no rating, the reply is one of requirements
	laterRole
	hedgeRole // likely, could offer
	thenRole
)

func (r role) isCondition() bool { return r == conditionRole || r == ifRole || r == requestRole }

func (r role) isLater() bool { return r == laterRole || r == hedgeRole || r == thenRole }

// A remark is words that are recorded but not priced.
type remark struct {
	role  role
	words span
	body  int // where the words after its lead start
	tail  int // where words such as "before we can offer" end, if it has them
	// isOpen is true of free words, whose list may go on after a comma.
	isOpen bool
}

var (
	listGap    = phrase(`(?:(?:,|:|\(|\)|--|and|/|an?|the|\+|plus) ?)+`)
	remarkGap  = phrase(`(?:(?:,|:|\.|\(|\)|--|and|/|an?|the|\+|plus|with|but|we|will|is|our) ?)+`)
	sharedWord = phrase(`normal|negative|favorable|satisfactory|receipt|review`)
)

// endsNear is true if only a comma or the like stands between this remark and a cursor.
func (m remark) endsNear(c cursor) bool {
	gap := c.to(m.words.to)
	gap.take(listGap)
	return m.isOpen && m.words.to <= c.at && gap.at >= c.at
}

// conditions splits "APS and current labs" in two, but not "normal EKG and labs", whose first word is about both.
func (m remark) conditions(l *line) []string {
	var list []string
	from := m.body
	for at := from; at < m.words.to; at++ {
		left := span{from, at}
		right := span{at + 1, m.words.to}
		joinsTwo := l.words[at].text == "and" && l.holds(left, namesEvidence) && l.holds(right, namesEvidence)
		if joinsTwo && !(cursor{l, from}).sees(sharedWord) {
			list = append(list, l.asTyped(left))
			from = at + 1
		}
	}
	if from < m.words.to {
		list = append(list, l.asTyped(span{from, m.words.to}))
	}
	return list
}

// fileRemarks sorts the remarks into the reading's lists. What a postponement waits for is a note, since nobody owes it.
func (d *draft) fileRemarks(l *line) {
	var notes []remark
	for _, m := range d.remarks {
		switch {
		case m.role == exclusionRole:
			d.Exclusions = append(d.Exclusions, l.asTyped(m.words))
		case m.role.isCondition() && (d.Kind == Offer || d.Kind == Requirements):
			if l.words[m.words.from].text == "unless" {
				m.body = m.words.from
			}
			d.Conditions = append(d.Conditions, m.conditions(l)...)
		default:
			notes = append(notes, m)
		}
	}
	for _, words := range joinRuns(l, notes) {
		d.Notes = append(d.Notes, l.asTyped(words))
	}
	for _, words := range joinRuns(l, d.remarks) {
		d.Remarks = append(d.Remarks, asRemark(l.asPlain(words)))
	}
}

// joinRuns makes one span of free words that follow each other with no term or semicolon between.
func joinRuns(l *line, remarks []remark) []span {
	var runs []span
	lastIsOpen := false
	for _, m := range remarks {
		words := span{m.words.from, max(m.words.to, m.tail)}
		if lastIsOpen && m.isOpen {
			run := &runs[len(runs)-1]
			gap := cursor{l, run.to}
			gap.take(remarkGap)
			if gap.at >= words.from {
				run.to = words.to
				continue
			}
		}
		runs = append(runs, words)
		lastIsOpen = m.isOpen
	}
	return runs
}

var joiners = []string{",", ";", ".", ":", "(", "+", "/", "-", dash, "and", "with", "plus", "a", "an", "or", "the", "of"}

// trimmed drops the joining words from the end of a span.
func (l *line) trimmed(words span) span {
	for words.to > words.from+1 && slices.Contains(joiners, l.words[words.to-1].text) {
		isName := l.words[words.to-1].text == "a" && (cursor{l, words.to}).atBreak() // hepatitis A
		if isName {
			break
		}
		words.to--
	}
	return words
}
