package shorthand

const (
	unable = `(?:cannot|can not|could not|unable to|not able to|will not(?: be able to)?|not in a position to|not prepared to|` +
		`not willing to)`
	offerVerb = `(?:offer|quote|consider|accept|assess|help|assist|proceed|(?:make|give|provide|extend)(?: you)? (?:an? |` +
		`any )?(?:offer|quote|terms))`
)

var (
	declineWords = phrase(
		`(?:need to )?decline(?: to (?:offer|quote))?|dec|rna|uninsurable|not insurable|(?:risk )?(?:is )?(?:not acceptable|unacceptable)`,
		`(?:we|will|must|have to) pass(?: on)?|reject(?:ed)?`,
		`not (?:a risk|a case|1|something)(?: that)? we (?:can|could|are able to) (?:consider|accept|offer on)`,
		`not 1 for us`,
	)
	// These may be final, or may only wait for evidence.
	noQuoteWords = phrase(`no (?:offer|quote|terms)(?: (?:is |are )?(?:available|possible)| can be (?:made|offered))?`,
		unable+` `+offerVerb)
	noShareWords = phrase(unable+` participate`, `not participating|not interested|decline to participate`)
	wholeCase    = phrase(`(?:(?:on|for|in|with) )?(?:this|the)(?: (?:case|risk|one|1|life|application|applicant|client|occasion))?`,
		`(?:for )?(?:any |all )?(?:terms|cover|coverage)|(?:for )?life(?: cover| insurance)?`,
		`at (?:this time|present|this stage|the moment)|for now|outright|yet`)
	saysYet   = anywhere(`yet`)
	waitsFor  = phrase(`until|without|before|pending|prior to|unless`)
	forAWhile = phrase(`until|for|before|for at least|for another`)

	noCapacityWords = phrase(
		`(?:no|out of|lack of|insufficient|zero|0|do not have(?: any| the)?) (?:(?:more|further|available|remaining|additional|retro) )*`+
			`(?:capacity|room|retention)(?: (?:is )?(?:left|available|remaining))?`,
		`(?:capacity|retention|line) (?:(?:on this life|is|has been|already|fully) )*(?:full|filled|exhausted|used(?: up)?|reached|taken)`,
		`fully retained|(?:at|reached|filled|used) (?:our )?(?:full |max )?(?:capacity|retention)(?: limit)?|full on this life`,
		`(?:due to|because of|for) capacity(?: reasons| constraints| limits)?`,
		`(?:over|above|exceeds|due to|because of) (?:our |the )?jumbo(?: limits?)?`,
		`jumbo(?: limits?)? (?:is )?(?:exceeded|reached|breached)`,
		`(?:over|above|beyond|exceeds) our (?:capacity|retention)(?: limit)?`,
	)
	individualConsideration = phrase(`ic|individual consideration`,
		`(?:insufficient|not enough) (?:information|info|evidence)(?: to (?:offer|quote))?`)
)

func findNoCapacity(c cursor) *term {
	if findCapacity(c) != nil || !c.take(noCapacityWords) {
		return nil
	}
	return &term{topic: refusalTopic, end: c, firm: true, record: func(d *draft) { d.noCapacity = true }}
}

func findIndividualConsideration(c cursor) *term {
	if !c.take(individualConsideration) {
		return nil
	}
	return &term{topic: refusalTopic, end: c, record: func(d *draft) { d.awaitsEvidence = true }}
}

type refusal int

const (
	notRefused refusal = iota
	notYet
	noShare // does not say whether for the risk or for room
	noQuote
	declined
)

func findRefusal(start cursor) *term {
	c := start
	var said refusal
	switch {
	case c.sees(bestOffer), c.sees(unchanged), c.word() == "dec" && c.next().sees(bareNumber):
		return nil
	case c.take(noShareWords):
		said = noShare
	case c.take(declineWords):
		said = declined
	case c.take(noQuoteWords):
		said = noQuote
	default:
		return nil
	}
	for c.take(wholeCase) {
	}
	if c.holds(c.since(start), saysYet) {
		said = notYet
	}
	ahead := c
	if ahead.take(forAWhile) {
		length := ahead.takeWhen()
		if length != nil && said == declined {
			return doubt(refusalTopic, ahead, "Is %q a decline or a postponement? Write decline, recon 2 yrs; or PP 2 yrs.", start.quote())
		}
		if length != nil {
			return postponement(start, ahead, length)
		}
	}
	if c.sees(waitsFor) {
		if said == declined || !c.holds(c.clause(), namesEvidence) {
			return doubt(refusalTopic, c,
				"Is %q a decline, a postponement or a request for evidence? Write it like decline, PP 6 mos or need APS.",
				start.quote())
		}
		return &term{topic: refusalTopic, end: c, record: func(d *draft) { d.awaitsEvidence = true }}
	}
	if !refusesAll(c) {
		return doubt(refusalTopic, c,
			"What does %q refuse, and what is offered? Write decline for the whole case, or else the rating.", start.quote())
	}
	return &term{topic: refusalTopic, end: c, record: func(d *draft) { d.refusal = max(d.refusal, said) }}
}

var refusesAPart = phrase(`to|more|above|over|at|standard|preferred|ns|tables?|t|term|perm`)

// refusesAll is false where a refusal has an object of its own: decline to match, unable to offer preferred.
func refusesAll(c cursor) bool {
	if c.sees(refusesAPart) {
		return false
	}
	return c.atBreak() || c.sees(separator) || c.resumes() || c.holds(c.clause(), namesImpairment)
}
