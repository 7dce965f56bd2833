package shorthand

var (
	wanted = anywhere(`required|needed|outstanding|awaited|pending|requested|necessary|to follow|to come|must|missing|` +
		`to be (?:received|reviewed|obtained|completed|confirmed|signed|provided|sent|done)|(?:on|at|before|prior to) (?:delivery|issue)|` +
		`not (?:yet )?(?:received|seen|reviewed)`)
	notWanted = anywhere(`(?:not|no longer|never) (?:be )?(?:required|needed|necessary|outstanding)`, `(?:no|nothing|none)(?: \S+){0,3} `+
		`(?:required|needed|necessary|outstanding|pending)`, `required (?:surgery|treatment|insulin|hospital\w+)`)
	// hintsAtWaiting may make an offer conditional, or may not.
	hintsAtWaiting = anywhere(`should|being|please|get|recheck|verify|confirm|check|tbc|tbd|estimated?|ballpark|approx|rough(?:ly)?`,
		`guess|\?|unofficial(?:ly)?|unseen|(?:yet|still) to`,
		`(?:summary|cover letter|email|information|info|details)(?: provided| given)? (?:only|alone)|limited (?:information|info|evidence)`,
		`ha(?:s|ve) to|not yet|to be|wants?|reserve|until|in the event|unconfirmed|(?:reply|respond|answer) (?:by|within)`,
		evidence+` first|given an? (?:normal|negative|favorable|satisfactory|clean)`)
	alreadyMet = anywhere(`received|reviewed|waived|noted|attached|enclosed|(?:was|were) (?:normal|fine|ok|favorable)`)
	asApplied  = phrase(`as applied(?: for)?|(?:for )?(?:the )?full (?:face amount|amount|face)(?: applied for)?|all (?:plans|products)`)

	alternative = phrase(`or|either|otherwise|else|alternatively|option|versus|vs`)
	loneAmount  = phrase(`(?:[$£€] )?\d+(?:\.\d+)? (?:m|mm|k|mil|million|thousand)`, `\d{4,}`)
	loneNumber  = phrase(`(?:- )?\d+(?:\.\d+)?`)
	numberRange = phrase(`(?:\$ )?\d+(?:\.\d+)? (?:-|--|to|or) (?:\$ )?\d+(?:\.\d+)?`)
	// These change the term before them: $5/M x 3 from surgery.
	qualifier = phrase(`after|post|following|until|less|minus|except|only|each|to|not`,
		`from (?:the )?(?:date|surgery|diagnosis|treatment)`,
		`\d+ days`)
	trailsOn    = phrase(`(?:post|following|not) (?:[a-z]+ )?(?:` + impairment + `)`)
	turnsBack   = ending(`but|however|can (?:do|offer|go)`)
	opensReason = ending(`[,;.:!()/]|--?|with(?: an?)?|and`)
	aYear       = phrase(`(?:19|20)\d\d`)
	aFinding    = anywhere(`abnormal\w*|elevated|raised|high|low|positive|shows?|showed|showing|findings?|changes|history|\d+(?:\.\d+)?`)
	aDocument   = anywhere(`aps|gpr|questionnaires?|records|report|forms?|statement|declaration|exam|interview`)
	goodNews    = anywhere(`normal|negative|favorable|satisfactory|clean|clear|current|updated|repeat|acceptable|good|signed`)
)

// readLooseWords accounts for words that are no term and have no lead. They go on with the aside before them,
// are plainly a reason or a requirement, or get a question. A case with no body keeps them as they are.
func (r *reader) readLooseWords() {
	start := r.cursor
	if r.take(asApplied) {
		r.draft.keep(remark{role: noteRole, words: r.since(start)})
		return
	}
	last := r.draft.last()
	goesOn := last.endsNear(start) || last.role.isCondition() && last.words.to == start.at-1 && r.holds(r.clause(), namesEvidence)
	isOtherEvidence := goesOn && last.role.isCondition() && r.word() == "or"
	if r.sees(alternative) && !isOtherEvidence {
		r.draft.ask("Is %q a second offer? Record the one that the customer would take.", start.quote())
		return
	}
	about := reasonRole
	if goesOn {
		about = last.role
	}
	r.questionLooseNumber(goesOn)
	r.skipFreeWords(about)
	r.at = max(r.at, start.at+1)
	words := r.trimmed(r.since(start))
	said := remark{role: about, words: words, body: start.at, isOpen: true}
	switch {
	case goesOn && about.isCondition():
		if r.holds(words, alreadyMet) && !r.holds(words, wanted) || r.holds(words, notWanted) {
			said.role = reasonRole
		}
	case r.holds(words, wanted), r.holds(words, alreadyMet) && r.holds(words, namesEvidence):
	case start.follows(turnsBack) && !r.holds(words, namesImpairment) && !goesOn:
		r.draft.ask(unknownWords, r.asTyped(words))
	case start.sees(qualifier) && !start.sees(trailsOn), !goesOn && isAboutLastTerm(start):
		r.draft.doubtIfOffered(unknownWords, r.asTyped(words))
	case r.asksForEvidence(start, words, goesOn):
		r.draft.doubtIfOffered(`Is %q still needed? If so, put "subject to" before it; if not, "based on".`, r.asTyped(words))
	case r.holds(words, namesImpairment), (goesOn || start.sees(forLead)) && r.holds(words, namesEvidence):
	case goesOn && r.countUnknown(words) == 0:
	case r.holds(words, namesMoney) && r.holds(words, anAmount):
	default:
		r.draft.doubtIfOffered(unknownWords, r.asTyped(words))
		r.draft.unknown = r.asTyped(words)
	}
	r.keepAside(said)
}

const unknownWords = `What does %q mean? Leave it out, or put it after "note", or after "subj to" if it is a requirement.`

var anAmount = anywhere(`\$`)

// isAboutLastTerm is true of "Standard fails on build", which names an impairment but is no reason for a standard offer.
func isAboutLastTerm(c cursor) bool {
	opening := span{c.at, min(c.at+2, c.clause().to)}
	return c.at > 0 && !c.follows(opensReason) && !c.sees(forLead) && !c.holds(opening, namesImpairment) && !c.sees(startsMeasure)
}

var startsMeasure = phrase(measure, `type \d`)

// asksForEvidence is true of "with a normal EKG", which may be in hand or awaited.
func (r *reader) asksForEvidence(start cursor, words span, goesOn bool) bool {
	if !r.holds(words, namesEvidence) || start.sees(forLead) {
		return false
	}
	if goesOn && r.holds(r.draft.last().words, namesEvidence) {
		return false
	}
	return r.holds(words, goodNews) || !r.holds(words, aFinding) && (!goesOn || r.holds(words, aDocument))
}

func (r *reader) questionLooseNumber(goesOn bool) {
	c := r.cursor
	switch {
	case c.take(numberRange) && !goesOn:
		r.draft.ask("%q gives a range. Which is offered?", r.quote())
	case r.holds(r.clause(), namesMoney), goesOn && r.sees(aYear):
	case r.sees(loneAmount):
		c.take(loneAmount)
		r.draft.ask("Is %[1]s a capacity or a flat extra? Write up to %[1]s, or like $5/M x 3.", r.asTyped(c.since(r.cursor)))
	case c.take(loneNumber) && (c.resumes() || c.sees(forLead)):
		r.draft.ask("Is %s a table, a percent, debits or a flat extra? Write it like T4, 200%%, +100 or $4/M x 3.",
			r.asTyped(c.since(r.cursor)))
	}
}
