package shorthand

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
		case r.atBreak(), r.at > start.at && r.endsAside(about), r.word() == "we" && about == reasonRole && r.resumes():
			return
		default:
			if found := findTerm(r.cursor); found != nil && r.judge(found, r.since(start), about) {
				return
			} else if found != nil {
				r.cursor = found.end
				continue
			}
			r.noteSmoking(about)
			r.questionAmount(r.since(start))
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
	linking      = ending(`of|to|than|from|for|not|no|never|was|were|or|if|the|your|their|at|by|in|on|without|versus|vs|over|under`,
		`below|above`)
	describing = ending(`that|which|who|the|to|of|a|no|not`)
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
// A case with no body is a doubt, and falls to the question at the end.
func (r *reader) judge(found *term, before span, about role) bool {
	hasObject := !found.end.resumes() && !found.end.sees(forLead)
	switch {
	case found.topic == settledTopic:
		return !about.isCondition()
	case isClinical(r.cursor, found):
		return false
	case found.topic == smokingTopic && !found.firm && (!r.sees(shortClass) || about == ifRole):
		r.noteSmoking(about)
		return false
	case found.topic == tierTopic && hasObject && found.end.at == r.at+1:
		return false // standard of care
	case found.topic == flatExtraTopic && !found.firm:
		r.questionWeakFlatExtra(found)
		return false
	case found.topic == capacityTopic && !found.firm:
		r.questionAmount(before)
		return false
	case found.topic == capacityTopic && r.holds(before, namesMoney), found.topic == expiryTopic && r.follows(canExpire):
	case r.follows(negation):
	case found.firm:
		return true
	case found.topic == ratingTopic && found.end.at == r.at+1:
		if r.draft.percent != 0 {
			return false // see part B
		}
	case hasObject, r.follows(othersRating), r.follows(linking):
	case !r.follows(completeAside) && r.word() != "+" && found.topic != refusalTopic:
	case found.topic == ratingTopic && r.sees(couldBeClinical) && (r.draft.offered() || about.isCondition() && before.from == before.to):
	default:
		return true
	}
	r.draft.ask("Is %q a term of this reply? If so, put a comma before it; if not, leave it out.", r.asTyped(found.end.since(r.cursor)))
	return false
}

var (
	shortClass = phrase(`ns|sm|non [a-z]+`)
	// A rating or class may follow these with no comma. After other words it may be their object: build precludes preferred.
	completeAside = ending(impairment, evidence, measure, `[\d.]+|%|\)|\+|plus|and|(?:hep|hepatitis) [a-e]`)
	negation      = ending(`not|no|never|without|or|than`)
	canExpire     = ending(`(?:visa|licen[cs]e|passport|permit|card|policy|term|cover|coverage|exam|labs|probation|` +
		`certificate)(?: is| are)?`)
	othersRating    = ending(`(?:your|their|previous|prior|original|earlier|competitor'?s?|another|other)(?: [a-z]+)?(?: is| of)?`)
	couldBeClinical = phrase(`t [1-4]`)
	timesYears      = anywhere(`x|perm`)
	bigAmount       = phrase(`\$ \d{4,}`, `(?:\$ )?\d+(?:\.\d+)? (?:k|mm|mil|million)`, `\$ \d+(?:\.\d+)? m`)
	saysSmoking     = phrase(`(?:non )?(?:smoker|tobacco|nicotine)|smokes|smoking|ns|sm|cigars?|cigarettes?|vap(?:es?|ing)`)
	pastOrAbsent    = ending(`(?:ex|former|past|prior|previous|remote|history of|quit|stopped|negative(?: for)?|no)(?: cigarette|` +
		` tobacco)?`)
	noHabit = phrase(`free|history|negative|cessation|questionnaire|declaration|test|screen|statement|abstinence`)
)

func (r *reader) questionWeakFlatExtra(found *term) {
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
		r.draft.ask(`Is %q a capacity? If so, write "up to" before the amount, after a comma.`, r.quote())
	}
}

// noteSmoking remembers smoking given as a reason, which needs a question unless the reply also gives its class.
func (r *reader) noteSmoking(about role) {
	after := r.cursor
	isToBeProved := about.isCondition() && r.holds(span{r.clauseStart(), r.clause().to}, namesEvidence) && !r.next().atBreak()
	if after.take(saysSmoking) && !isToBeProved && !r.follows(pastOrAbsent) && !after.sees(noHabit) {
		r.draft.smokingMention = r.quote()
	}
}
