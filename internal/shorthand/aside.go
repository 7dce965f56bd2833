package shorthand

// A lead is the words that open an aside: free words that give a reason, a condition, or what might be offered later.
type lead struct {
	role role
	end  cursor
}

const (
	modal      = `(?:may|might|could|would|will|can|should|(?:happy|willing|glad|able|prepared) to|please)`
	reconsider = `(?:reconsider|review|reapply|re apply|resubmit|re submit|revisit|reassess|re assess|re evaluate|reevaluate|look again)`
)

var (
	reasonLead = phrase(
		`note[ds]?|nb|n \. b|fyi|due(?: to)?|because(?: of)?|based (?:on|upon)|owing to|given|in (?:view|light) of|on account of|secondary to`,
		`reasons?|as a result of|on the basis of|reflect(?:s|ing)|considering|see|as per|re|ref|comments?|remarks?`,
		`(?:after|on|upon|following|having|have) (?:(?:a|further|careful|full) )*review(?:ed|ing)?(?: of)?|reviewed`,
		`(?:many )?(?:thanks|thank you) for`,
	)
	conditionLead = phrase(
		`subject(?: only)?(?: to)?|sub to|(?:conditional|conditioned|contingent|dependent) (?:on|upon)`,
		`(?:on|upon|after|following) (?:receipt|sight|completion|confirmation)(?: of)?`,
	)
	ifLead = phrase(
		`(?:only )?if|provided(?: that)?|providing|assum(?:ing|es?)(?: that)?|presuming|(?:as|so) long as|depending (?:on|upon)|once|when`,
		`on (?:the )?(?:assumption|condition|understanding|basis that|proviso)(?: that| of)?|unless`,
	)
	requestLead = phrase(
		`(?:would )?(?:needs?|requires?)(?: to see)?|please (?:send|provide|obtain|forward|submit|supply|arrange|order|confirm|clarify|get)(?: us| me)?`,
		`send(?: us| me)?|obtain|await(?:ing)?|waiting (?:for|on)|pend(?:ing)?(?: for)?|(?:requirements|outstanding|conditions?) (?::|--)`,
		`(?:would like|want) to see|requesting|can you (?:send|provide)|could you (?:send|provide)`,
	)
	untilLead      = phrase(`until|without|before|prior to`)
	afterRefusal   = ending(offerVerb, `terms|postpone|participate|time|yet|case|risk|cover`)
	reconsiderLead = phrase(`(?:would be )?(?:` + modal + ` )?(?:be )?(?:(?:open to|eligible for|possible|for|no|not) )?` + reconsider)
	improveLead    = phrase(
		`(?:may|might|could|would)(?: be able to| possibly)?(?: be)? (?:reduced?|improved?|lower(?:ed)?|removed?|drop(?:ped)?|do better|come down)`,
		`(?:possible|potential) (?:reduction|improvement)|better (?:offer|terms|rates|rating)`,
	)
	hedgeLead = phrase(
		`(?:may|might|could|would)(?: (?:be able to|likely|probably|possibly))?(?: (?:offer|consider|be|do|go|get))?`,
		`(?:most )?likely|probably|possibl[ey]|perhaps|maybe|looks like|looking (?:at|like)|best case|anticipate|expect`,
	)
	thenLead = phrase(`then|thereafter|after that|at which (?:time|point)`)
	forLead  = phrase(`for|per|as|since|on|from`)
)

func findLead(start cursor) *lead {
	c := start
	switch {
	case c.take(conditionLead):
		return &lead{conditionRole, c}
	case c.take(ifLead):
		return &lead{ifRole, c}
	case c.take(requestLead), c.follows(afterRefusal) && c.take(untilLead):
		return &lead{requestRole, c}
	case c.take(reasonLead):
		return &lead{reasonRole, c}
	case c.take(reconsiderLead), c.take(improveLead):
		return &lead{laterRole, c}
	case c.take(thenLead):
		return &lead{thenRole, c}
	case c.take(hedgeLead):
		return &lead{hedgeRole, c}
	}
	return nil
}

var (
	leadTail      = phrase(`(?:(?::|--|;) ?)+`)
	politeRefusal = phrase(`would(?: be)? (?:an? )?(?:decline|postpone|have to)`)
	mereModal     = phrase(`(?:would|could)(?: (?:offer|be|do|go))?`)
	toQuote       = phrase(`(?:before|in order|prior to|for us|so)?(?: ?(?:we can|i can|we|to))? ?` +
		`(?:` + offerVerb + `|quoting|offering|making an offer|consider further|finali[sz]e)(?: terms| further)?`)
	startsToQuote = phrase(`before|in order|prior to|for us|so|to`)
)

func (r *reader) readAside() bool {
	start := r.cursor
	found := findLead(start)
	if found == nil {
		return false
	}
	r.cursor = found.end
	r.take(leadTail)
	r.draft.hasHedge = r.draft.hasHedge || found.role == hedgeRole
	switch {
	case found.role == hedgeRole && (!r.draft.hedgesAreLater || start.sees(politeRefusal)):
		r.readHedge(start)
	case found.role.isLater():
		r.readLater(start, found.role)
	case found.role == conditionRole && r.leadsToTerm(), found.role == requestRole && r.leadsToTerm():
		// "Subject to an aviation exclusion" gives a term, and waits for nothing.
	default:
		body := r.cursor
		r.skipFreeWords(found.role)
		r.keepAside(remark{role: found.role, words: r.since(start), body: body.at, isOpen: true})
	}
	return true
}

func (c cursor) leadsToTerm() bool {
	c.take(article)
	found := findTerm(c)
	return found != nil && found.firm && found.topic != settledTopic && found.topic != expiryTopic
}

// readHedge takes "likely T4" as a tentative offer, where the reply offers nothing else.
func (r *reader) readHedge(start cursor) {
	if polite := start; !polite.take(mereModal) || polite.at < r.at || start.word() == "could" {
		r.draft.Conditional = true
		r.draft.hedge = start.quote()
	}
}

// keepAside files free words, and looks among them for a requirement that has no lead: EKG to follow.
func (r *reader) keepAside(said remark) {
	said.words = r.trimmed(said.words)
	body := span{said.body, said.words.to}
	if !said.role.isCondition() && r.holds(body, wanted) && !r.holds(body, notWanted) {
		said.role = requestRole
	}
	r.questionStrayTerms(body)
	if said.role.isCondition() && r.sees(startsToQuote) && r.take(toQuote) {
		said.tail = r.at
	}
	r.draft.keep(said)
}

var (
	reconsiderLink = phrase(`(?:(?:in|after|at|on|from|:|again|the|this|case|rating|possible|about|us) ?)+`)
	timeLink       = phrase(`(?:in|after|at|on)(?: about)?`)
	laterCue       = anywhere(`if|with|after|once|when|upon|in|later|future|next|at that time|then`)
	saysNever      = anywhere(`no|not`)
)

// readLater keeps what might be offered later as a note, and takes from it only the time to reconsider.
func (r *reader) readLater(start cursor, about role) {
	if ahead := r.cursor; start.sees(reconsiderLead) {
		ahead.take(reconsiderLink)
		if said := ahead.takeWhen(); said != nil {
			r.cursor = ahead
			r.reconsider(start, *said)
			if found := findTerm(r.cursor); found != nil {
				r.draft.keep(remark{role: laterRole, words: r.since(start)})
				return
			}
		}
	}
	for !r.atBreak() && r.readLaterWord(start, about) {
	}
	words := r.trimmed(r.since(start))
	if about == thenRole && r.holds(words, namesReconsidering) {
		about = laterRole
	}
	if about == hedgeRole && !r.holds(words, laterCue) {
		r.draft.doubtIfOffered("Is %q offered now, or only later? Give the rating that is offered now.", start.quote())
	}
	if about == thenRole {
		r.draft.doubtIfOffered("Is %q part of this offer? Flat extras all start in the first year, and a rating does not change.", start.quote())
	}
	r.draft.keep(remark{role: laterRole, words: words})
}

var namesReconsidering = anywhere(reconsider)

func (r *reader) reconsider(start cursor, said when) {
	if r.holds(span{start.at, min(r.at, findLead(start).end.at)}, saysNever) {
		r.draft.ask("Will it be reconsidered or not, by %q? Write it like recon 2 yrs.", start.quote())
	}
	r.draft.setReconsideration(said, start.quote())
}

// readLaterWord moves past one word or phrase of a later prospect. It is false where the prospect ends.
func (r *reader) readLaterWord(start cursor, about role) bool {
	if ahead := r.cursor; ahead.take(timeLink) || r.follows(endsInReconsider) {
		if said := ahead.takeWhen(); said != nil {
			r.cursor = ahead
			r.reconsider(start, *said)
			return true
		}
	}
	if r.sees(conditionLead) || r.word() == "pending" {
		r.draft.doubtIfOffered("Does %q apply to this offer, or to a later one? If to this one, put a comma before it.", r.quote())
	}
	if r.word() == "but" {
		return false
	}
	found := findTerm(r.cursor)
	switch {
	case found == nil:
		r.at++
		return true
	case found.topic == expiryTopic:
		return false
	case found.topic == ratingTopic && !isClinical(r.cursor, found):
		r.draft.laterPercent = max(r.draft.laterPercent, found.percent)
	case found.topic == flatExtraTopic && found.firm && about == hedgeRole, found.topic == exclusionTopic && about == hedgeRole:
		r.draft.ask("Is %q a second offer? Record the one that the customer would take.", start.quote())
	case found.topic == refusalTopic, found.firm && found.topic != flatExtraTopic && found.topic != smokingTopic:
		r.draft.doubtIfOffered("Does %q apply to this offer, or to a later one? If to this one, put a comma before it.", r.quote())
	}
	r.cursor = found.end
	return true
}

var endsInReconsider = ending(reconsider)
