package shorthand

import "slices"

var (
	wanted = anywhere(`required|needed|outstanding|awaited|pending|requested|necessary|to follow|to come|must|missing|` +
		`to be (?:received|reviewed|obtained|completed|confirmed|signed|provided|sent|done)|(?:on|at|before|prior to) (?:delivery|issue)|` +
		`not (?:yet )?(?:received|seen|reviewed)`)
	notWanted = anywhere(`(?:not|no longer|never) (?:be )?(?:required|needed|necessary|outstanding)`, `(?:no|nothing|none)(?: \S+){0,3} `+
		`(?:required|needed|necessary|outstanding|pending)`, `required (?:surgery|treatment|insulin|hospital\w+)`)
	alreadyMet = anywhere(`received|reviewed|waived|noted|attached|enclosed|(?:was|were) (?:normal|fine|ok|favorable)`)
	asApplied  = phrase(`as applied(?: for)?|(?:for )?(?:the )?full (?:face amount|amount|face)|all (?:plans|products)`)

	alternative = phrase(`or|either|otherwise|else|alternatively|option|versus|vs`)
	loneAmount  = phrase(`(?:[$£€] )?\d+(?:\.\d+)? (?:m|mm|k|mil|million|thousand)`, `\d{4,}`)
	loneNumber  = phrase(`(?:- )?\d+(?:\.\d+)?`)
	numberRange = phrase(`(?:\$ )?\d+(?:\.\d+)? (?:-|--|to|or) (?:\$ )?\d+(?:\.\d+)?`)
	// These change the term before them: $5/M x 3 from surgery.
	qualifier = phrase(`after|post|following|until|less|minus|except|only|each|to|not`, `from (?:the )?(?:date|surgery|diagnosis|treatment)`)
	afterWith = ending(`with(?: an?| the)?`)
	goodNews  = anywhere(`normal|negative|favorable|satisfactory|clean|clear|current|updated|repeat|acceptable|good|signed`)
)

// readLooseWords accounts for words that are no term and have no lead. They go on with the aside before them,
// are plainly a reason or a requirement, or get a question.
func (r *reader) readLooseWords() {
	start := r.cursor
	if r.take(asApplied) {
		r.draft.keep(remark{role: noteRole, words: r.since(start)})
		return
	}
	last := r.draft.last()
	goesOn := last.endsNear(start)
	if r.sees(alternative) && !(goesOn && last.role.isCondition() && r.word() == "or") {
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
	case start.sees(qualifier) && !start.to(max(0, start.at-1)).atBreak() && !goesOn:
		r.askMeaning(start)
	case r.asksForEvidence(start, words, goesOn):
		r.draft.doubtIfOffered(`Is %q still needed? If so, put "subject to" before it; if not, "based on".`, r.asTyped(words))
	case goesOn, r.holds(words, namesImpairment), start.sees(forLead) && r.holds(words, namesEvidence):
	case r.holds(words, namesMoney) && r.holds(words, anAmount):
	default:
		r.draft.doubtIfOffered(unknownWords, r.asTyped(words))
		r.draft.unknown = r.asTyped(words)
	}
	r.keepAside(said)
}

const unknownWords = `What does %q mean? Leave it out, or put it after "note", or after "subj to" if it is a requirement.`

var anAmount = anywhere(`\$`)

func (r *reader) askMeaning(start cursor) { r.draft.ask(unknownWords, start.quote()) }

// asksForEvidence is true of "with a normal EKG", which may be in hand or awaited.
func (r *reader) asksForEvidence(start cursor, words span, goesOn bool) bool {
	if !r.holds(words, namesEvidence) || start.sees(forLead) {
		return false
	}
	if goesOn && r.holds(r.draft.last().words, namesEvidence) {
		return false
	}
	return r.holds(words, goodNews) || !r.holds(words, namesImpairment) && !goesOn || start.follows(afterWith) && !r.holds(words, namesImpairment)
}

func (r *reader) questionLooseNumber(goesOn bool) {
	c := r.cursor
	switch {
	case c.take(numberRange) && !goesOn:
		r.draft.ask("%q gives a range. Which is offered?", r.quote())
	case r.holds(r.clause(), namesMoney):
	case r.sees(loneAmount) && !(goesOn && r.sees(aYear)):
		c.take(loneAmount)
		r.draft.ask("Is %[1]s a capacity or a flat extra? Write up to %[1]s, or like $5/M x 3.", r.asTyped(c.since(r.cursor)))
	case c.take(loneNumber) && (c.resumes() || c.sees(forLead)) && !(goesOn && r.sees(aYear)):
		r.draft.ask("Is %s a table, a percent, debits or a flat extra? Write it like T4, 200%%, +100 or $4/M x 3.", r.asTyped(c.since(r.cursor)))
	}
}

var (
	aYear = phrase(`(?:19|20)\d\d`)
	// strayTerm is the wording of terms that the desk cannot price, or that have lost their figure.
	strayTerm = anywhere(
		`withdraw\w*|rescind\w*|retract\w*|void|cancell?ed|disregard|ignore|superseded|no longer (?:valid|stands|applies)|otherwise|alternatively`,
		`(?:offer|terms|quote) (?:has |have |is )?(?:expired|lapsed)|expir(?:es|y)|(?:valid|good) (?:for|until|through)`,
		`flat|[tp]?fe|per (?:mille|thousand)|tables?|loading|debits|doubled?|lien|graded|surcharge|exclu\w+|excl|rates up|rated up`,
		`age rates|years to age|(?:plans?|products?|term|perm|ul|whole life) only|not (?:for|on) term|no term|quota share|half`,
		`(?:reduced|lower|smaller|limited) (?:face|amount|benefit)|(?:treaty|special|higher|cigar) rates`,
	)
	termWords   = []string{"tentative", "smoker", "nonsmoker", "tobacco", "subject", "pending", "decline", "postpone", "preferred", "standard", "exclusion", "conditional", "capacity"}
	soundAlikes = []string{"smoked", "smokes", "smoke", "ending", "sending", "spending", "bending", "referred", "standards", "subjects"}
)

// questionStrayTerms asks about free words that hint at a term which was not read, or that misspell one.
func (r *reader) questionStrayTerms(words span) {
	for c := r.to(words.from); c.at < words.to; c = c.next() {
		if found := findSettled(c); found != nil {
			return
		}
		if isMisspelledTerm(c.word()) {
			r.draft.ask("Is %q misspelled? It is close to a word that would change the reading.", r.asTyped(span{c.at, c.at + 1}))
		}
	}
	if r.holds(words, strayTerm) {
		r.draft.doubtIfOffered("Does %q change the terms? Write each term after a comma, like T4, $5/M x 3, aviation exclusion.", r.asTyped(words))
	}
}

func isMisspelledTerm(text string) bool {
	if slices.Contains(termWords, text) || slices.Contains(soundAlikes, text) {
		return false
	}
	return slices.ContainsFunc(termWords, func(known string) bool { return oneSlipApart(text, known) })
}

// oneSlipApart is true if a letter is added, dropped or changed, or two are swapped.
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return swapped || len(a) <= 1 && len(b) <= 1
}
