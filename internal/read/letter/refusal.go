package letter

import "strings"

const (
	unable  = `(?:cannot|unable to|not (?:be )?(?:able|prepared|willing|in a position|going) to|will not(?: be)?|could not|do not wish to)`
	offerTo = `(?:offer\w*|quot(?:e|ing)|mak(?:e|ing) (?:you )?an? (?:\w+ )?offer|participat\w+|help|assist|assess|accept|consider|` +
		`(?:put|provide|extend|give)(?: you)? (?:any |an? )?(?:terms|offer|quote)|take (?:this|it|any|on|a share)|insure|reinsure|compete)`
)

var (
	lacksCapacity = anywhere(
		`(?:due to|because of|owing to|for reasons of) (?:our )?(?:capacity|retention)|capacity (?:constraints|reasons|grounds)`,
		`(?:no|out of|without|zero|nil|lack of|not have(?: any| the)?)(?: \w+){0,2} (?:capacity|room|retention)`,
		`(?:capacity|retention|facilities|limits?|line)\b[^.;]{0,50}\b(?:full|filled|exhausted|used(?: up)?|committed|reached|`+
			`reserved (?:by|for) an?other|taken up|`+
			`utili[sz]ed|maxed)`,
		`(?:we are|already|now) (?:\w+ )?(?:full(?:y (?:retained|committed|lined))?|maxed out)`,
		`(?:at|reached|exhausted|used(?: up| all)?|filled)(?: of)? (?:our )?(?:(?:full|maximum|max|per[ -]life) )*(?:capacity|retention)`,
		`(?:at|reached) our (?:\w+ )?(?:limit|maximum) (?:on|for) this|(?:exceeds?|over|above|breach\w*) (?:our|the) jumbo`,
		`(?:capped|maxed) out|(?:are|am) at our limit|`+unable+` (?:offer|provide|give)(?: you)?(?: any)? capacity`,
		`(?:have|hold|carry) (?:a|our) (?:full|maximum) (?:line|retention)|fully retained|exhausts our|tapped out|`+
			`(?:hit|reached) our (?:\w+ )?limit|capacity (?:is )?(?:not available|unavailable|none|nil)`)
	// stillWaits comes before the refusals, whose words it shares.
	stillWaits = anywhere(
		unable+` (?:yet \w+|`+offerTo+anyWord+`{0,6} yet)|no (?:decision|offer) yet|not yet (?:able|in a position) to \w+`,
		unable+` (?:make|reach|give|complete|finali[sz]e|assess|proceed)(?: you)?(?: an?| our| the)?(?: final)?`+
			`(?: (?:decision|assessment|opinion|review))`,
		`(?:before|in order for|for) (?:we|i|us) (?:can|could|to|are able to) (?:\w+ )?(?:`+offerTo+`|give|make|decide|assess|proceed)`,
		`before (?:we|i) (?:can|could)|not ready to|(?:needed|required) to (?:quote|proceed|offer)`,
		`(?:additional|more|further) (?:information|evidence|requirements?) (?:is |are )?(?:required|needed|requested)$`)
	aPostponement = anywhere(`postpon\w+|defer(?:red|ral|ring|ment)?|pp|ppd|(?:to|will|must) (?:hold off|wait)`)
	merelyWaits   = anywhere(`hold off|wait`)
	aLength       = pattern(`^[^;^]{0,60}?\b(?:for|until|till?|to|through|of|x|least|period:?) (` + when + `)\b|` +
		`^[ :,(–—-]*(` + when + `)\b`)
	lengthBefore = pattern(`\b(` + period + `) $`)
	aDecline     = anywhere(`declin(?:e|ed|es|ing|ature|ation)|uninsurable|not insurable|rna|risk not acceptable|reject(?:ed)?`,
		`(?:to|will|must|we|a|i) pass(?: on)?|(?:are|am) passing|(?:a|is) no (?:from|for)|say no|no can do|turn (?:this|it)(?: one)? down`)
	makesNoOffer = anywhere(unable+` `+offerTo, `no (?:offer|terms|quote)|not (?:a risk|a case|one)\b[^;]*\b(?:we|us)`,
		`(?:is not|not one) for us|too (?:soon|early) for us|outside (?:of )?our (?:\w+ )?(?:appetite|guidelines)`,
		`nothing (?:available|we can (?:do|offer))|(?:step|bow) (?:aside|out)|sit this one out`)
	// ofAPart follows a refusal of something less than the case.
	ofAPart     = pattern(`^ (?:you |him |her |at |an? |any |the |on |to |do )*(?:~|better|lower|less|more|below|full|that\b)`)
	awaits      = anywhere(`without|until|till|before|unless`)
	aboveASum   = pattern(`^ (?:\w+ )?(?:above|beyond|over|in excess)`)
	ofThePast   = pattern(`^ (?:in|back in) (?:19|20)\d\d|^ (?:by|elsewhere|previously|last year|from \d)\b`)
	givesReason = pattern(`\b(?:due to|because of|owing to|in view of|on account of) ([^,;.^()]+)`)
)

func (s *sentence) takeRefusals() {
	for _, m := range s.find(lacksCapacity) {
		if !s.has(capacity) && !aboveASum.MatchString(s.rest[m.To:]) {
			s.take(m.Span, term{sort: noCapacity})
		}
	}
	for _, m := range s.find(aDecline) {
		if ofThePast.MatchString(s.rest[m.To:]) {
			s.mark(m.Span, passedOver)
			continue
		}
		s.takeRefusal(m.Span, term{sort: declined})
	}
	for _, m := range s.find(makesNoOffer) {
		if ofAPart.MatchString(s.rest[m.To:]) || s.has(rated, tier) {
			s.mark(m.Span, passedOver)
			continue
		}
		if awaits.MatchString(s.after(m.Span)) {
			s.take(m.Span, term{sort: notYet})
			s.takeAwaited(m.To)
			continue
		}
		s.take(m.Span, term{sort: noOffer})
	}
}

var awaited = pattern(`\b(?:without|until) ([^;^]+)`)

func (s *sentence) takeAwaited(from int) {
	for _, m := range s.find(awaited) {
		if m.From >= from && namesEvidence.MatchString(m.group.of(s.rest)) {
			s.take(m.Span, term{sort: request, words: m.group.of(s.words)})
		}
	}
}

func (s *sentence) takeWaiting() {
	for _, m := range s.find(stillWaits) {
		s.take(m.Span, term{sort: notYet})
	}
}

func (s *sentence) takePostponement() {
	for _, m := range s.find(aPostponement) {
		found := term{sort: postponed}
		if lead := lengthBefore.FindStringSubmatch(s.before(m.Span)); lead != nil {
			found.words = timed(lead[1], "postpone ", "")
		} else if at := aLength.FindStringSubmatchIndex(s.rest[m.To:]); at != nil {
			length := Span{m.To + max(at[2], at[4]), m.To + max(at[3], at[5])}
			after := s.rest[length.To:]
			if !runsFromElse.MatchString(after) || runsFromNow.MatchString(after) {
				found.words = timed(length.of(s.words), "postpone ", "postpone until ")
				s.mark(length, taken)
			} else if also := sameDay.FindStringSubmatch(after); also != nil {
				found.words = "postpone until " + also[1]
			} else {
				found = term{sort: unexplained, words: s.words}
			}
		}
		if found.words != "" || !merelyWaits.MatchString(m.of(s.words)) {
			s.takeRefusal(m.Span, found)
		}
	}
}

var softRefusal = anywhere(`likely|probably|may|might|possibly|perhaps|otherwise|if`)

// takeRefusal asks about one that is not sure. A "not" earlier in the clause is mostly of the reason, and leaves the refusal standing.
func (s *sentence) takeRefusal(at Span, found term) {
	switch role := s.roleOf(at); {
	case role == earlier, role == insurersOwn, s.isOfTheLife(at), role == negated && deniesNext.MatchString(s.before(at)):
		s.mark(at, passedOver)
	case softRefusal.MatchString(s.before(at)):
		s.take(at, term{sort: unexplained, words: s.words})
	default:
		found.isAside = !s.states(at)
		s.take(at, found)
	}
}

var (
	pastRefusal = pattern(`\b(?:we|i)(?: had| previously| originally)? $`)
	ofTheCase   = anywhere(`we|i|us|our|case|risk|application|cover\w*|life|decision|this|it|offer|proposal`)
	ofTreatment = anywhere(`patient|applicant|which|score|function|memory|weight|procedure|operation|evaluation`)
)

// isOfTheLife is true of "surgery was postponed" and "her weight declined", and of what the reinsurer did before.
func (s *sentence) isOfTheLife(at Span) bool {
	before := s.before(at)
	isPast := strings.HasSuffix(strings.ToLower(at.of(s.words)), "ed")
	if isPast && pastRefusal.MatchString(before) && !s.isDecisionLine() {
		return true
	}
	isMedical := namesMedical.MatchString(before) || ofTreatment.MatchString(before)
	return isPast && isMedical && !ofTheCase.MatchString(before)
}

var deniesNext = pattern(`\b(?:not|than|instead of)(?: \w+){0,2} $`)

// noteReason leaves the words in place, so that a term among them is still asked about.
func (s *sentence) noteReason() {
	if !s.has(rated, declined, noOffer, postponed) {
		return
	}
	for _, m := range s.find(givesReason) {
		s.terms = append(s.terms, term{sort: reason, words: m.group.of(s.words)})
	}
}
