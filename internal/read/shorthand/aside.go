package shorthand

// A lead is the words that open an aside: free words that give a reason, a condition, or what might be offered later.
type lead struct {
	role role
	end  cursor
}

const (
	modal      = `(?:may|might|could|would|will|can|should|(?:happy|willing|glad|able|prepared) to|please)`
	reconsider = `(?:reconsider|review|reapply|re apply|resubmit|re submit|revisit|reassess|re assess|re evaluate|reevaluate|` +
		`look (?:at (?:it|this) )?again|be (?:reviewed|revisited))`
)

var (
	reasonLead = phrase(
		`note[ds]?|nb|n \. b|fyi|due(?: to)?|because(?: of)?|based (?:on|upon)|owing to|given|in (?:the )?(?:view|light) of`,
		`on account of|secondary to`,
		`reasons?|as a result of|on the basis of|reflect(?:s|ing)|considering|see|as per|re|ref|comments?|remarks?`,
		`(?:after|on|upon|following|having|have) (?:(?:a|further|careful|full) )*(?:review(?:ed|ing)?|reconsider)(?: of)?`,
		`reviewed`,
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
		`(?:would |just )?(?:needs?|requires?)(?: to see)?|please (?:send|provide|obtain|forward|submit|supply|arrange|order|confirm|`+
			`clarify|get)(?: us| me)?`,
		`(?:(?:additional|further|more) )?(?:information|info|evidence|requirements) (?:required|needed|outstanding) (?::|--)`,
		`send(?: us| me)?|submit|obtain|await(?:ing)?|waiting (?:for|on)|holding for|pend(?:ing)?(?: for)?`,
		`(?:requirements|outstanding|conditions?) (?::|--)`,
		`(?:would like|want) to see|requesting|can you (?:send|provide)|could you (?:send|provide)`,
	)
	untilLead      = phrase(`until|without|before|prior to`)
	afterRefusal   = ending(offerVerb, `terms|postpone|participate|time|yet|case|risk|cover`)
	reconsiderLead = phrase(`(?:(?:flat extra|fe|rating|loading|exclusion) )?(?:would be )?(?:` + modal + ` )?(?:be )?(?:(?:open to|` +
		`eligible for|possible|for|no|not) )?` + reconsider)
	improveLead = phrase(
		`(?:may|might|could|would)(?: be able to| possibly)?(?: be)? (?:reduced?|improved?|lower(?:ed)?|removed?|drop(?:ped)?|`+
			`do better|come down)`,
		`(?:flat extra|fe|rating|loading|exclusion) (?:may|might|could|can) be (?:removed|reduced|dropped|lifted)`,
		`(?:possible|potential) (?:reduction|improvement)|better (?:offer|terms|rates|rating)`,
	)
	hedgeLead = phrase(
		`(?:may|might|could|would)(?: (?:be able to|likely|probably|possibly))?(?: (?:offer|consider|be|do|go|get))?`,
		`(?:most )?likely|probably|possibl[ey]|perhaps|maybe|looks like|looking (?:at|like)|best case|anticipate|expect`,
		`(?:can|will) consider`,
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
	mereModal     = phrase(`(?:would|could)(?: be able to)?(?: (?:offer|be|do|go))?`)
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
	case found.role != ifRole && r.leadsToTerm():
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
	polite := start
	if !polite.take(mereModal) || polite.at < r.at || start.word() == "could" {
		r.draft.Conditional = true
		r.draft.hedge = start.quote()
	}
}

// keepAside files free words, and looks among them for a requirement that has no lead: EKG to follow.
func (r *reader) keepAside(said remark) {
	said.words = r.trimmed(said.words)
	body := span{said.body, said.words.to}
	isWanted := r.holds(body, wanted) && !r.holds(body, notWanted)
	switch {
	case said.role.isCondition():
	case isWanted && r.holds(body, namesEvidence):
		said.role = requestRole
	case isWanted, r.holds(said.words, hintsAtWaiting):
		r.draft.doubtIfOffered(`Does %q mean that the offer is not yet final? If so, write "subject to" and what it waits for.`,
			r.asTyped(said.words))
	}
	r.questionStrayTerms(body, said.role)
	r.questionStatement(said)
	if said.role.isCondition() && r.sees(startsToQuote) && r.take(toQuote) {
		said.tail = r.at
	}
	r.draft.keep(said)
}
