package letter

// What no rule has explained is passed over, unless it has one of these signs.

var (
	// signOfTerm is the wording of a term.
	signOfTerm = pattern(table, `\b(?:capacity|cap|line|limit\w*|max\w*|share)\b.{0,20}\d ?(?:m|mm|k)\b`,
		`[$£€]|‰|(?:per |/) ?1,?000\b|(?:^|[ (])\+ ?\d{2,3}\b`, `\b\d+% (?:quota|share|of the)`, `\b(?:`+
			`standard|std|preferred|flat|mille|thousand|per m|an? extra|exclu\w+|carve\w*(?: \w+)?[ -]outs?|not covered|lien|`+rider+`|`+
			`valid|expir\w+|lapses?|subject to|conditional|conditions (?:are|apply|in)|contingent|pending|unless|`+
			`outstanding|required|await\w*|tentative\w*|rated? (?:up|age)|age rat\w+|years? (?:added )?to (?:his |her |the )?age|`+
			`extra (?:premium|charge)|surcharge|(?:limited|restricted|capped) (?:to|at)|quota|`+
			`half (?:of )?the (?:amount|face|risk|case|sum)|double (?:the )?(?:rates?|premium))\b`)

	// signOfExpiry counts only in a sentence that is not of medicine.
	signOfExpiry = anywhere(`(?:[369]0|45|1[258]0|365)[ -]days?|(?:until|till?|through|thru) (?:the end|` + month + `|\d+)`)
	// A plea for evidence counts unless it has one of the harmless verbs.
	signOfPlea   = pattern(`\b(?:please|pls|kindly) .{0,60}\b(?:` + evidence + `)\b`)
	harmlessPlea = anywhere(`(?:please|pls|kindly) (?:see|find|note|call|contact|feel|do not|accept|refer|notify|quote|keep|retain|` +
		`let us have your)`)

	// signOfWant counts in a sentence that names some evidence.
	signOfWant = anywhere(`once|as soon as|when (?:you|it|they|we|available)|get (?:me|us)|you can get|send|waiting|on its way|yet to|`+
		`ahead of`,
		`would (?:be )?(?:appreciated?|help|helpful|useful|nice|want|like)|will (?:want|have to|finali[sz]e)|`+
			`to be (?:done|completed|signed)`)
	// signOfBound counts in a sentence that names a hazard.
	signOfBound = anywhere(`wording|clause|endorse\w*|restrict\w*|paid|payable|insure|cover|covered|claims?|prohibit\w*|give up|stop`)
	aHazard     = anywhere(`aviation|fl(?:y|ying|ights?)|pilot\w*|scuba|\w*diving|climb\w+|mountain\w+|racing|travel\w*|suicide|war`,
		`avocations?|hazardous|sports?|pursuits?|death (?:from|by|due|while)`)
	signOfRoom = anywhere(`capacity|retention|jumbo|already (?:hold|have|on|retain\w*|carry)|(?:another|other) (?:clients?|ced[ae]nts?)`)

	// signOfDoubt is a hedge, a retraction, or a way round the answer. It counts beside any reply.
	signOfDoubt = anywhere(
		`wrong (?:client|case|file|person|life)|(?:disregard|ignore) (?:the above|this|that)|scratch that|on second thought`,
		`(?:smaller|lower|reduced|lesser) (?:face|amount|sum)|different (?:story|plan|product)|not (?:sure|certain)|undecided`,
		`(?:do not|cannot) (?:hold|quote) (?:me|us)|off the record|unofficial\w*`)

	// signOfReservation is something still to happen, or a bound on the cover. It counts only beside an offer.
	signOfReservation = anywhere(
		// Someone has yet to agree.
		`sign[ -]?off|last word|retro\w*|committee|senior review|(?:needs?|requires?|for|awaiting) (?:\w+ )?approval|on hold|draft`,
		`referr(?:ed|ing) (?:this |it )?to|(?:director|officer|manager|cmo|doctor|md) (?:will|would|has to|must|needs|has yet|is yet)`,
		`(?:we|i) (?:will|shall|need to|have to|must) (?:\w+ )?(?:confirm|check|verify|get back|revert|run)|to follow|to come|not yet`,
		`quick (?:look|quote|read|glance)|first (?:look|glance|pass)|depend(?:s|ing)|a catch|caveat|proviso|verbal\w*|withdr[ae]w\w*|void`,
		`rescind\w*|(?:call|contact|speak (?:to|with)|check with) (?:me|us) (?:before|first)|(?:do not|cannot) (?:issue|bind|place)`,
		// Evidence is still to come.
		`(?:`+evidence+`) (?:first|in `+month+`(?:$|[^ ]| \D)|next|(?:is|are) (?:\w+ ){0,2}(?:old|stale|overdue|missing|advised|`+
			`recommended))`,
		`(?:review|visit|check) is (?:advised|recommended)|is (?:seeing|scheduled|booked|due (?:in|on|for))|upcoming|`+
			`(?:get|have) (?:him|her) to`,
		`let (?:me|us) (?:have|see|know (?:his|her))|advise (?:whether|if) (?:he|she)|(?:he|she|it|you|this|be) must|`+
			`must (?:be \w+|not|have)|missing|unsigned`,
		`(?:given|following|after|with) an? (?:normal|negative|satisfactory|favou?rable|clean|repeat|current) (?:\w+ )?(?:`+evidence+`)`,
		`^after (?:the )?surgery|(?:we|i)(?: \w+)? (?:need|require)s? [a-z]+|accept in \d+`,
		// Something may be done later.
		`(?:we|i) (?:can|could|would|will|may|might)\b[^;]{0,60}\b(?:in|after) \d+ (?:months?|years?|yrs?|mos?)`,
		// The cover is bounded.
		`(?:not|no|only) (?:\w+ )?for (?:the )?(?:term|ul|permanent)|(?:term|permanent|ul|plans?|products?|life) only|only (?:on|for|if)`,
		`is for the (?:\w+ ){1,2}plan|not part of|removed from the policy|left out|except|other than|not (?:extend|apply) to`,
		`not (?:on|with) (?:the |a )?(?:term|ul|permanent)|(?:cover\w*|policy|benefit) (?:\w+ )?(?:ends?|ceases?|terminates?)|to age \d+`,
		`max\w* (?:policy )?term|restrictions?|(?:more|extra|additional|further) tables?|waiting (?:to hear|on|for)`,
		`(?:no|not) (?:pay|cover)\w*|all other terms|(?:other|remaining) terms|same terms|as before`,
	)
	// explainsRating names a part of the offer only to say what it is for.
	explainsRating = pattern(`^(?:temp\w* |perm\w* )?(?:flat )?extra (?:is )?for\b`,
		`\b(?:the|this|our|that) (?:\w+ )?(?:flat extra|exclusion) (?:is for|is due|reflects|covers|relates)`,
		`\b(?:must|have to) (?:say|admit|\^)|\bneed to \^`)
)

// askAboutSigns gives true if the sign is that of a term.
func (s *sentence) askAboutSigns() bool {
	for _, m := range s.find(explainsRating) {
		s.mark(m.Span, passedOver)
	}
	isQuestion := s.has(rated, tier, declined) && s.words[len(s.words)-1] == '?'
	isTerm := signOfTerm.MatchString(s.rest) || signOfExpiry.MatchString(s.rest) && !namesMedical.MatchString(s.rest)
	isWanted := namesEvidence.MatchString(s.rest) && signOfWant.MatchString(s.rest) && !harmlessPlea.MatchString(s.rest)
	isBounded := aHazard.MatchString(s.rest) && signOfBound.MatchString(s.rest)
	switch {
	case isQuestion, signOfDoubt.MatchString(s.rest), signOfPlea.MatchString(s.rest) && !harmlessPlea.MatchString(s.rest):
		s.terms = append(s.terms, term{sort: unexplained, words: s.words})
	case !s.has(condition, request, expiry) && followsOffer.MatchString(s.rest), isTerm, isWanted, isBounded,
		signOfReservation.MatchString(s.rest):
		s.terms = append(s.terms, term{sort: unexplainedInOffer, words: s.words})
	}
	if signOfRoom.MatchString(s.rest) || isWanted && !s.has(declined) {
		s.terms = append(s.terms, term{sort: unexplainedInDecline, words: s.words})
	}
	return isTerm
}
