package shorthand

import "slices"

// A pair is a reply read as two lives with a slash between them and no labels, as in T4 / Std.
type pair struct {
	first, second lifeReading
	slash         cursor
	// question is what one side of the slash raises.
	question error
}

// findPair gives nil unless some slash has one life's rating on each side.
func findPair(l *line, vocabulary Vocabulary) *pair {
	var found, doubtful *pair
	for c := (cursor{line: l}); c.word() != ""; c = c.next() {
		if c.word() != "/" || c.sees(perThousand) && !c.isSpacedSlash() || !c.next().startsRating() {
			continue
		}
		switch p := splitAt(c, vocabulary); {
		case p == nil:
		case p.question != nil:
			doubtful = p
		case found != nil:
			found.question = ask("That gives more than two ratings. Which are offered? " + twoLivesExample)
		default:
			found = p
		}
	}
	if found == nil {
		return doubtful
	}
	return found
}

func splitAt(slash cursor, vocabulary Vocabulary) *pair {
	p := &pair{slash: slash}
	p.first, p.question = readLife(lifeText{text: slash.verbatim(span{0, slash.at})}, vocabulary)
	if p.question != nil {
		return p
	}
	if !p.first.isRated() || p.continuesRemark() {
		return nil
	}
	p.second, p.question = readLife(lifeText{text: slash.verbatim(span{slash.at + 1, len(slash.words)})}, vocabulary)
	if p.question == nil && !p.second.isRated() {
		return nil
	}
	return p
}

// continuesRemark is true of "T4 due to hepatitis B/C" and "T4, may reduce to T2 / Std".
func (p *pair) continuesRemark() bool {
	last := p.first.draft.last()
	if last.words.to < len(p.first.line.words) {
		return false
	}
	after := p.slash.next()
	found := findTerm(after)
	if found == nil || !p.slash.isSpacedSlash() || isClinical(after, found) || findLoneLetter(after) != nil {
		return true
	}
	return last.role.isLater() || p.slash.follows(afterRating)
}

// restates is true of "Table 4/D" and "T4 / 200%", which may be one rating in two forms.
func (p *pair) restates() bool {
	first, second := p.first.draft, p.second.draft
	if p.first.Rating.Percent != p.second.Rating.Percent || first.percent == 0 && second.percent == 0 {
		return false
	}
	return p.first.ratingForm() != p.second.ratingForm()
}

type ratingForm int

const (
	asClass ratingForm = iota
	asTableNumber
	asTableLetter
	asPercent
	asDebits
)

func (life lifeReading) ratingForm() ratingForm {
	switch c := (cursor{life.line, life.draft.ratingAt}); {
	case life.draft.percent == 0:
		return asClass
	case c.sees(tableNumber):
		return asTableNumber
	case c.sees(debits):
		return asDebits
	case c.sees(plainPercent):
		return asPercent
	}
	return asTableLetter
}

// excludesReasonOf is true of "Std excluding aviation / T2 with aviation".
func (life lifeReading) excludesReasonOf(other lifeReading) bool {
	for _, m := range life.draft.remarks {
		if m.role == exclusionRole && other.draft.givesAsReason(other.line, life.line, m.words) {
			return true
		}
	}
	return false
}

// isClassAndTable is true of "Standard NT / Table 4", which on one life is a class and its table.
func (p *pair) isClassAndTable() bool {
	isOnlyAClass := p.first.draft.percent == 0 && p.first.draft.extras == nil && !p.first.Rating.Uninsurable
	return isOnlyAClass && p.second.draft.percent != 0 && p.second.draft.class == class{}
}

// isPlainlyTwo is false of T2/T4, which may be a range.
func (p *pair) isPlainlyTwo() bool {
	return p != nil && p.question == nil && p.slash.isSpacedSlash() && !p.restates()
}

func (p *pair) read() (Reading, error) {
	switch {
	case p.question != nil:
		return Reading{}, p.question
	case p.restates():
		return Reading{}, ask("Is that one rating written twice, or one for each life? Write it like M T4 / F T4, or both T4.")
	case p.first.excludesReasonOf(p.second), p.second.excludesReasonOf(p.first):
		return Reading{}, ask("Is that two lives, or two offers? " + twoLivesExample)
	}
	if err := questionLastTerms(p.first, p.second); err != nil {
		return Reading{}, err
	}
	return joinLives(p.first, p.second)
}

// readOnTwoLives reads a reply on a case of two lives.
func readOnTwoLives(l *line, vocabulary Vocabulary) (Reading, error) {
	if labels := l.findLabels(); labels != nil {
		return readLabelled(l, labels, vocabulary)
	}
	p := findPair(l, vocabulary)
	if p != nil && p.question == nil {
		return p.read()
	}
	reading, err := readOneLife(l)
	switch {
	case err == nil && reading.Kind == Decline && l.namesOneLife():
		return Reading{}, ask("Is the whole case declined, or is one life uninsurable? Write decline, or like M uninsurable / F T2.")
	case err == nil && reading.Kind != Offer:
		return reading, nil
	case p != nil:
		return p.read()
	case err == nil:
		return Reading{}, ask("That gives one rating, but the case has two lives. What is each one's? " +
			"Write it like M T4 / F Std, or both T4.")
	}
	return Reading{}, err
}

// namesOneLife is true where a life is named before any reason is given, as in "Decline the husband for CAD".
func (l *line) namesOneLife() bool {
	for c := (cursor{line: l}); c.word() != "" && findLead(c) == nil; c = c.next() {
		ahead := c
		if named := ahead.takeLifeName(); named != "" && named != bothLives {
			return true
		}
	}
	return false
}

// readEither reads a reply as one life's, unless its labels rate two. With no case, T4 / Std is a table and its class.
func readEither(l *line, vocabulary Vocabulary) (Reading, error) {
	one, err := readOneLife(l)
	labels := l.findLabels()
	if len(labels) > 1 || err != nil && slices.ContainsFunc(labels, func(found label) bool { return found.whose == bothLives }) {
		two, question := readLabelled(l, labels, vocabulary)
		if question == nil || err != nil {
			return two, question
		}
	}
	return one, err
}

// readOnOneLife asks about a reply that rates two.
func readOnOneLife(l *line, vocabulary Vocabulary) (Reading, error) {
	reading, err := readEither(l, vocabulary)
	p := findPair(l, vocabulary)
	if len(reading.Classes) == 2 || p.isPlainlyTwo() && (err != nil || !p.isClassAndTable()) {
		return Reading{}, ask("That gives two ratings, but there is one life. Which is its rating?")
	}
	return reading, err
}
