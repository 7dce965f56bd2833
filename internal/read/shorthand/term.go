package shorthand

type topic int

const (
	ratingTopic topic = iota
	tierTopic         // standard or preferred
	smokingTopic
	flatExtraTopic
	capacityTopic
	rateShareTopic
	expiryTopic
	tentativeTopic
	refusalTopic // a decline, a postponement, no capacity, or no quote yet
	exclusionTopic
	settledTopic // words that say a term does not apply
)

// A term is a phrase that would change the reading. Finding one changes nothing, so that its context can be judged first.
type term struct {
	topic topic
	end   cursor
	// firm is wording that means the same within a reason or a condition.
	firm    bool
	percent float64 // of a rating
	record  func(*draft)
}

// doubt is a phrase that can only be asked about.
func doubt(about topic, end cursor, format string, args ...string) *term {
	return &term{topic: about, end: end, record: func(d *draft) { d.ask(format, args...) }}
}

// findTerm gives the term that starts at a cursor, or nil. Where phrases start alike, the more particular comes first.
func findTerm(c cursor) *term {
	finders := []func(cursor) *term{
		findNamedClass, findSettled, findRiderTerms, findExclusion,
		findNoCapacity, findPostponement, findRefusal, findIndividualConsideration,
		findExpiry, findRateShare, findCapacity, findTentative, findOpenEnd,
		findFlatExtra, findRating, findTier, findSmoking, findLoneLetter,
	}
	if c.atBreak() {
		return nil
	}
	for _, find := range finders {
		if found := find(c); found != nil {
			return found
		}
	}
	return nil
}

var tentativeWords = phrase(
	`tentative|conditional(?:ly)?|prelim(?:inary)?|provisional(?:ly)?|informal(?:ly)?|indicative|indication(?: only)?|quick quote`,
	`non binding|not (?:yet )?(?:a )?(?:final|firm|binding|formal)(?: offer)?|in principle`,
)

func findTentative(c cursor) *term {
	if c.sees(conditionLead) || !c.take(tentativeWords) {
		return nil
	}
	return &term{topic: tentativeTopic, end: c, firm: true, record: func(d *draft) { d.Conditional = true }}
}

var atBest = phrase(`at (?:the )?(?:very )?best`)

// findOpenEnd asks about "T4+" and "T4 at best", which give only the lower end of a range.
func findOpenEnd(start cursor) *term {
	c := start
	isOpen := c.take(atBest) || c.take(joinsOn) && c.atBreak() && c.word() != ":"
	if !isOpen {
		return nil
	}
	return doubt(tentativeTopic, c, "Does %q mean that the rating may be higher? Give the one offered, and add tentative if it may change.",
		start.asTyped(span{start.clauseStart(), c.at}))
}

var (
	settledWords = phrase(
		`(?:no|without(?: an?| any)?) (?:(?:flat extras?|flat|fe|[a-z]+ exclusion|exclusion)(?: (?:or|and) (?:flat extras?|exclusion))?)`+
			`(?: (?:is )?(?:needed|required|applies|apply))?`,
		`(?:flat extra|fe|(?:[a-z]+ )?exclusion) (?:is |has been )?(?:removed|dropped|waived|lifted|not required|not needed)`,
		`(?:no|nothing) (?:further|more|else|other|additional|outstanding)(?: (?:requirements|evidence|information|conditions))?`+
			`(?: (?:is |are )?(?:needed|required|outstanding))?`,
		`no (?:requirements|conditions)(?: (?:are )?(?:needed|required|outstanding))?|nothing outstanding|unconditional`,
		`requirements : none`,
		`(?:all )?(?:requirements|conditions) (?:are |have been |now )*(?:met|received|satisfied|waived|cleared)`,
		`(?:no|not eligible for|does not qualify for) preferred(?: rates)?`,
		`no longer (?:tentative|conditional)|no capacity (?:issues?|concerns?|problems?|limits?|restrictions?|constraints?)`,
		`(?:no need for|(?:do |will |would )?not (?:need|require)|no longer (?:need|require)|(?:not|no longer) subject to) (?:an? |`+
			`the |any )?`+
			`(?:repeat |current |new |further )?`+evidence,
		`no (?:repeat |new |further )?`+evidence+` (?:is |are )?(?:needed|required|necessary)`,
	)
)

func findSettled(c cursor) *term {
	start := c
	if !c.take(settledWords) {
		return nil
	}
	return &term{topic: settledTopic, end: c, firm: true, record: func(d *draft) { d.keep(remark{role: noteRole, words: c.since(start)}) }}
}
