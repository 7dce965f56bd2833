package letter

var (
	aProspect = anywhere(
		`recon(?:sider\w*)?|re-?appl\w+|revisit\w*|re-?assess\w*|re-?submi\w+|re-?evaluat\w+|re-?review\w*|re-?look|re-?open`,
		`(?:look|review|consider|see|try)\w*(?: \w+){0,3} (?:again|afresh)|(?:another|fresh|second) look|(?:send|bring) (?:\w+ ){1,2}back`,
		`review\w* (?:of )?(?:the|this|our) (?:rating|loading|terms|decision|offer|exclusion|flat extra)|(?:be|can) review(?:ed)?|`+
			`reviewable`,
		`(?:consider|look|reduce|improve|remove|lower|apply|eligible|be (?:considered|reduced|removed|lowered|looked|possible))\b`+
			`[^;^]{0,50}\b(?:in|after) \d+ (?:months?|years?|yrs?|mos?)`,
		`(?:(?:we|i) (?:can|could|would|will|may|might) (?:\w+ )?review|(?:for|request|to) (?:an? )?(?:possible |rate |rating )?`+
			`(?:reduction|better (?:offer|rating|class|terms)))\b[^;^]{0,50}\b(?:in|after) \d+ (?:months?|years?|yrs?|mos?)`,
		`re-?present|come back (?:to us|in|after|when|once)|(?:happy|glad|willing|pleased) to review|review (?:in|after)`,
		`(?:may|might|could)(?: well)?(?: be able to| be| possibly)? (?:reduced?|improved?|lower(?:ed)?|removed?|do better|come down)`,
		`consider (?:reducing|removing|improving|a (?:reduction|better offer))|at that (?:time|stage|point)|in (?:the )?future`)
	// givesAnswer is what, before a prospect in the same sentence, is today's answer.
	givesAnswer = pattern(table, `\d%|\+\d\d|\^|\b(?:standard|std|preferred|postpon\w+|defer\w*|pp|declin\w+|`+unable+`|no offer|`+
		`no terms|too (?:soon|early))\b`)
	supposes   = anywhere(`if|should|once|when|after|with|in \d+`)
	opensLater = pattern(`[,;(]|\b(?:but|and|then|though|although|with)\b| [-–—] `)
	opensIf    = pattern(`(?:[,;]|\band|\bbut) (?:if|should|once|after|when)\b`)
	// isNoProspect is a threat, a refusal to look again, or a term of today's offer.
	isNoProspect = anywhere(`reserves?|right to|worse\w*|withdr\w+|meanwhile|meantime|until then|for now|before (?:issue|delivery)`,
		`face|amount|capacity|(?:not|never|cannot|unable to)(?: be)?(?: able to| willing to)? (?:recon|re-?ass|revisit)\w*.*\d`)
	lookedAgain = pattern(`\b(?:have|has|had|having|on|upon|after|for|your|took|taken|we|i) (?:now |a |the )?$`)
	isPast      = pattern(`ed\b|ing\b|ion\b|ment\b|look$`)
	timeAhead   = pattern(`\b(?:in|after|on|from|at|for|of|once|with|until|has|is|been|completes?|reconsider\w*:?) ` +
		`(?:about |around |approx\w* |at least |another )?(` + when + `)\b`)
	fromAnEvent = pattern(`^'? (?:from|after|post|following|since|out from|of (?:the|his|her|surgery|diagnosis|complet\w+))\b`)
	laterExtra  = pattern(`(?:per \S+|/m|flat extra) for ` + period)
	aRange      = anywhere(`\d+ ?(?:-|to|or) ?\d+ (?:years|months)`)
	vagueTime   = anywhere(`anniversary|next year`, period)
)

// takeProspect passes over what might be offered later, and keeps only the time to reconsider.
func (s *sentence) takeProspect() {
	for _, m := range s.find(aProspect) {
		if lookedAgain.MatchString(s.rest[:m.From]) && isPast.MatchString(m.of(s.rest)) && !timeAhead.MatchString(s.rest[m.To:]) {
			continue
		}
		later := Span{s.prospectStart(m.From), len(s.rest)}
		words := laterExtra.ReplaceAllString(later.of(s.rest), "")
		times := timeAhead.FindAllStringSubmatchIndex(words, 2)
		found := term{sort: reconsideration}
		switch {
		case isNoProspect.MatchString(words), aRange.MatchString(words), times == nil && vagueTime.MatchString(words):
			found = term{sort: unexplained, words: s.words}
		case times == nil:
			found.isSupposed = namesEvidence.MatchString(words)
		case fromAnEvent.MatchString(words[times[0][1]:]) && !runsFromNow.MatchString(words[times[0][1]:]):
			found = term{sort: unexplained, words: s.words}
		default:
			found.words = timed(words[times[0][2]:times[0][3]], "reconsider in ", "reconsider on ")
		}
		s.take(later, found)
		return
	}
}

// prospectStart is the start of the sentence, unless that gives today's answer first.
func (s *sentence) prospectStart(prospect int) int {
	before := s.rest[:prospect]
	answer := givesAnswer.FindStringIndex(before)
	if answer == nil {
		return 0
	}
	if at := supposes.FindStringIndex(before); at != nil && at[0] == 0 {
		return 0
	}
	if at := opensIf.FindStringIndex(before[answer[1]:]); at != nil {
		return answer[1] + at[0]
	}
	if end := lastEnd(opensLater, before); end > answer[1] {
		return end
	}
	if speaksOfThen.MatchString(s.rest[prospect:]) {
		return 0
	}
	return prospect
}

var speaksOfThen = opening(`at that|in (?:the )?future|be review\w*|reviewable|may|might|could`)
