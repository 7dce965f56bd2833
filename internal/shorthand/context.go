package shorthand

import "slices"

// skipFreeWords moves to the end of an aside's words: a break, another aside, or a term.
func (r *reader) skipFreeWords(about role) {
	start := r.cursor
	brackets := 0
	for r.draft.question == "" {
		switch {
		case r.word() == "(":
			brackets++
		case r.word() == ")" && brackets > 0:
			brackets--
		case r.atBreak(), r.at > start.at && r.endsAside(about):
			return
		default:
			if found := findTerm(r.cursor); found != nil && r.judge(found, r.since(start), about) {
				return
			} else if found != nil {
				r.cursor = found.end
				continue
			}
			r.noteSmoking()
		}
		r.at++
	}
}

var (
	speaker      = phrase(`we|i|our|can|will|but|so|therefore|offer|rated|rating|approved|thanks|thank you|regards`)
	weakLead     = phrase(`once|when|needs?|requires?|send|obtain|await(?:ing)?|waiting`)
	plainLead    = phrase(`due to|because|based on|owing to|note`)
	beforeGiven  = ending(`information|info|evidence|records|details|papers|history|data|documentation|you|as|was|were|been`)
	afterPassive = phrase(`by|to|in|with|on|for`)
	linking      = ending(`of|to|than|from|for|not|no|never|was|were|or|if|the|your|their|at|by|in|on|without|versus|vs|over|under|below|above`)
	describing   = ending(`that|which|who|the|to|of|a|no|not`)
)

// endsAside is true where the writer turns back to the offer, or to an aside of another sort.
func (r *reader) endsAside(about role) bool {
	if about.isCondition() && r.sees(startsToQuote) && r.sees(toQuote) {
		return true
	}
	if r.sees(speaker) && !r.follows(linking) && !r.next().atBreak() && r.resumes() || r.sees(thanks) {
		return true
	}
	found := findLead(r.cursor)
	switch {
	case found == nil:
		return false
	case found.role == reasonRole:
		return about.isCondition() && r.sees(plainLead) && !found.end.atBreak()
	case found.role == laterRole:
		return r.word() != "review" && !r.follows(linking) || found.end.seesTime()
	case found.role.isLater():
		return found.end.resumes() && !found.end.atBreak()
	case about.isCondition(), found.end.atBreak():
		return false
	case r.word() == "provided":
		return !r.follows(beforeGiven) && !found.end.sees(afterPassive) && !found.end.resumes()
	case r.sees(weakLead):
		return !r.follows(describing) && (r.holds(r.clause(), namesEvidence) || !r.holds(r.clause(), namesImpairment) && r.word() != "once")
	}
	return true
}

func (c cursor) seesTime() bool {
	c.take(reconsiderLink)
	return c.takeWhen() != nil
}

// judge decides about a term's wording within an aside. It is true if this is a term, false if it is not, and asks if it may be.
func (r *reader) judge(found *term, before span, about role) bool {
	hasObject := !found.end.resumes() && !found.end.sees(forLead)
	switch {
	case found.topic == settledTopic:
		return !about.isCondition()
	case isClinical(r.cursor, found):
		return false
	case found.topic == smokingTopic && !found.firm && (!r.sees(shortClass) || about == ifRole):
		r.noteSmoking()
		return false
	case found.topic == tierTopic && hasObject && found.end.at == r.at+1:
		return false // standard of care
	case found.topic == flatExtraTopic && !found.firm:
		r.questionWeakFlatExtra(found, before)
		return false
	case found.topic == capacityTopic && !found.firm:
		r.questionAmount(before)
		return false
	case found.topic == capacityTopic && r.holds(before, namesMoney), found.topic == expiryTopic && r.follows(canExpire):
	case r.follows(negation):
	case found.firm:
		return true
	case hasObject, r.follows(linking), r.follows(othersRating):
	case found.topic == ratingTopic && r.sees(couldBeClinical) && (r.draft.offered() || about.isCondition() && before.from == before.to):
	default:
		return true
	}
	r.draft.ask("Is %q a term of this reply? If so, put a comma before it; if not, leave it out.", r.asTyped(found.end.since(r.cursor)))
	return false
}

var (
	shortClass      = phrase(`ns|sm`)
	negation        = ending(`not|no|never|without|or|than`)
	canExpire       = ending(`(?:visa|licen[cs]e|passport|permit|card|policy|term|cover|coverage|exam|labs|probation|certificate)(?: is| are)?`)
	othersRating    = ending(`(?:your|their|previous|prior|original|earlier|competitor'?s?|another|other)(?: [a-z]+)?(?: is| of)?`)
	couldBeClinical = phrase(`t [1-4]`)
	timesYears      = anywhere(`x|perm`)
	bigAmount       = phrase(`\$ \d{4,}`, `(?:\$ )?\d+(?:\.\d+)? (?:k|mm|mil|million)`, `\$ \d+(?:\.\d+)? m`)
	saysSmoking     = phrase(`smoker|tobacco|nicotine|smokes|smoking|ns|sm`)
	pastOrAbsent    = anywhere(`ex|former|past|prior|previous|history|quit|stopped|negative|free|no|cessation|questionnaire|declaration|` +
		`test|screen|statement|abstinence`)
)

func (r *reader) questionWeakFlatExtra(found *term, before span) {
	if r.sees(bigAmount) {
		r.questionAmount(before)
	}
	if found.end.resumes() && r.holds(found.end.since(r.cursor), timesYears) {
		r.draft.doubtIfOffered("Is %q a flat extra? If so, write it like $5/M x 3.", r.asTyped(found.end.since(r.cursor)))
	}
}

// questionAmount lets an income or the cover in force pass, and asks about any other sum of money.
func (r *reader) questionAmount(before span) {
	amount := r.cursor
	amount.take(limitLead)
	amount.take(amountLead)
	if amount.sees(bigAmount) && !r.holds(span{before.from, r.clause().to}, namesMoney) {
		r.draft.doubtIfOffered(`Is %q a capacity? If so, write "up to" before the amount, after a comma.`, r.quote())
	}
}

// noteSmoking remembers smoking given as a reason, which needs a question unless the reply also gives its class.
func (r *reader) noteSmoking() {
	if r.sees(bigAmount) {
		r.questionAmount(span{r.clauseStart(), r.at})
	}
	nearby := span{max(r.clauseStart(), r.at-3), min(r.clause().to, r.at+3)}
	if r.sees(saysSmoking) && !r.holds(nearby, pastOrAbsent) {
		r.draft.smokingMention = r.asTyped(nearby)
	}
}

func (c cursor) clauseStart() int {
	for c.at > 0 && !c.to(c.at-1).atBreak() {
		c.at--
	}
	return c.at
}

var (
	beforeTest = ending(`free|total|serum|normal|abnormal|low|high|elevated|raised|repeat|current|stage|staged|grade|pathological|clinical`,
		`(?:tsh|thyroid(?: panel| function| tests?)?|t [34]) (?:and|or|/|\+|\(|with)`, `tsh`)
	afterTest  = phrase(`levels?|tests?|results?|values?|readings?|uptake|(?:and|or|/|\+|,) (?:tsh|t 3|free t)|n\d\w*`)
	afterStage = phrase(`diabet\w+|dm|melanoma|tumou?r|lesion|cancer|carcinoma|disease|prostate|breast|colon|bladder|renal|thyroid|` +
		`fracture|vertebra|spinal|weighted|hyperintens\w+`)
	beforeFigure  = ending(`(?:` + measure + `)(?: (?:of|is|was|at|:|=|over|under|above|below|>|<))*`)
	afterFigure   = phrase(`(?:of )?(?:predicted|ideal)|stenosis|blockage|occlusion`)
	beforeDecline = ending(`cognitive|functional|renal|memory|mental|physical|rapid|gradual|recent|prior|previous|previously|past|egfr|weight`)
	afterDecline  = phrase(`in|of|by|egfr|renal|kidney|function|health|memory|weight`)
	smallFigure   = phrase(`\d\d?(?:\.\d+)? %`, `\+ \d`)
	aboutRates    = phrase(`em|extra|loading|load|debits|share|quota|of (?:the )?(?:risk|face|case)`)
	thyroidList   = ending(`(?:tsh|t 3) (?:,|, and)`)
	diabetesType  = phrase(`t [12] (?:diabet\w+|dm)`)
)

// isClinical is true of the thyroid test T4, a tumour's stage, a lab's percent, hepatitis B and cognitive decline.
func isClinical(c cursor, found *term) bool {
	switch {
	case found.topic == refusalTopic && c.word() == "decline":
		return c.follows(beforeDecline) || c.next().sees(afterDecline)
	case found.topic == refusalTopic && (c.word() == "dec" || c.word() == "rna" || c.word() == "ic"):
		return true
	case found.topic != ratingTopic:
		return false
	case c.sees(couldBeClinical):
		end := c.next().next()
		return c.follows(beforeTest) || end.sees(afterTest) || end.sees(afterStage) && !c.to(max(0, c.at-1)).atBreak()
	case c.sees(smallFigure):
		return !c.next().next().sees(aboutRates) && !c.to(max(0, c.at-1)).atBreak()
	case c.sees(plainPercent):
		return c.follows(beforeFigure) || found.end.sees(afterFigure)
	}
	isLoneLetter := found.end.at == c.at+1
	return isLoneLetter && !c.to(max(0, c.at-1)).atBreak()
}

// questionLookAlike asks about a rating that starts a clause, but could be a test or a type of diabetes.
func (r *reader) questionLookAlike(found *term) {
	if found.topic != ratingTopic || !r.sees(couldBeClinical) {
		return
	}
	isStage := r.draft.offered() && found.end.sees(afterStage)
	if r.follows(thyroidList) || r.sees(diabetesType) || isStage || found.end.sees(afterTest) {
		r.draft.ask("Is %s a table, or medical? Write Table %s for the rating.", r.asTyped(span{r.at, r.at + 2}), r.next().word())
	}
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
