package shorthand

// A reader walks along a line once, and gathers what it finds in a draft.
type reader struct {
	cursor
	draft draft
}

var (
	separator = phrase(`[,;.!:()/=*]|--|\+|plus|and|with|but|however|so|therefore`)

	bestOffer = phrase(unable + ` (?:(?:offer|do|go|get)(?: any)? (?:better than|lower than|below)|improve (?:on|upon)|better|beat)`)
	unchanged = phrase(`no (?:offer )?change(?: (?:to|in))?|unchanged|stands?|remains?|still|maintain(?:ed)?|holding`,
		`(?:re)?confirm(?:ed|ing)?`)
	// filler is the words around a term that add nothing to it. It has no "to", "or" or "not", which would.
	filler = phrase(
		`we|i|can|will|are|am|is|be|it|this|the|an?|our|at|as follows|have|has been|must|have to|do|go|now|here|on this(?: case| life| 1)?`,
		`offer(?:ed|s|ing)?|quote[ds]?|quoting|terms|decision|assess(?:ed|ment)?(?: as)?|final|firm|formal|facultative|fac|case|risk|life`,
		`rated|rating|rates|class|mortality|approved?|approval|accept(?:ed|able)?|ok|fine|good to go|issue|apply|applies|overall|total`,
		`match(?:ed|ing)?(?: your)?|medically|(?:per|from) (?:our|the) (?:medical director|md|manual|guidelines)`,
		`(?:pleased|happy|able|willing|prepared|glad) to|best(?: offer| we can do)?`,
		`(?:agreed?|concur)(?: with| to)?(?: your)?(?: assessment| rating)?(?: of)?`,
		`(?:offer|rating|assessment|decision|terms) of|revised(?: to)?`,
		`(?:improved?|reduced?|amended|changed|increased)(?: (?:our |the )?offer)? to`,
		`regret(?:fully|tably)?(?: to (?:advise|say|inform you))?(?: that)?|sorry|unfortunately|afraid|at this time`,
		`as discussed|(?:as )?per our (?:call|conversation|discussion)|no concerns`,
		`please be advised(?: that)?`,
		`this 1 (?:is|will be)|base(?: plan| policy)?`,
		`(?:for |on )?life(?: cover| coverage)?|cover|coverage|yes|i\.e|(?:get|go|move|come)(?: down)? to|(?:works )?for us`,
		`(?:ok|fine) (?:with|by) (?:us|me)|(?:go along|live) with(?: your)?|(?:stay(?:ing)?|remain(?:ing)?|stick(?:ing)?) (?:at|with)`,
	)
)

func readLine(l *line, start draft) draft {
	r := reader{cursor{line: l}, start}
	for r.word() != "" && r.draft.question == "" {
		switch {
		case r.readCourtesy():
		case r.readSupersededRating():
		case r.readProspect():
		case r.readTerm():
		case r.readAside():
		case r.take(separator):
		case r.skipFiller():
		default:
			r.readLooseWords()
		}
	}
	return r.draft
}

func (r *reader) readTerm() bool {
	found := findTerm(r.cursor)
	if found == nil {
		return false
	}
	if found.topic == ratingTopic && r.draft.last().endsNear(r.cursor) && isClinical(r.cursor, found) {
		return false // the list of tests or impairments goes on
	}
	r.questionLookAlike(found)
	found.record(&r.draft)
	r.cursor = found.end
	return true
}

var minus = phrase(`- \d+(?:\.\d+)?`)

func (c *cursor) skipFiller() bool {
	if c.word() == "-" && (c.touchesLast() || !c.sees(minus)) {
		c.at++
		return true
	}
	return c.take(bestOffer) || c.take(unchanged) || c.take(filler)
}

// resumes says whether, after any filler, the clause ends or goes on with a term or an aside.
func (c cursor) resumes() bool {
	for !c.atBreak() && findLead(c) == nil && findTerm(c) == nil && !c.sees(thanks) {
		if !c.take(separator) && !c.skipFiller() {
			return false
		}
	}
	return true
}

var (
	superseded = phrase(`was|previously|formerly|instead of|rather than|(?:(?:down|up|reduced|improved|revised|changed|amended) )?from`)
	changesTo  = phrase(`to`)
)

// readSupersededRating notes the T6 of "T4, was T6" and of "reduced from T6 to T4".
func (r *reader) readSupersededRating() bool {
	c := r.cursor
	if !c.take(superseded) {
		return false
	}
	old := findOneRating(c)
	if old == nil || r.word() == "from" && !r.follows(changeVerb) {
		return false
	}
	r.draft.keep(remark{role: noteRole, words: old.end.since(r.cursor)})
	r.cursor = old.end
	if !r.take(changesTo) && !r.atBreak() {
		r.draft.ask("Is %q part of the old offer or the new? Give the new terms alone.", r.quote())
	}
	return true
}

var changeVerb = ending(`(?:reduced?|improved?|revised|changed|amended)(?: our| the)?(?: offer| rating)?`)

var (
	thanks = phrase(`(?:many )?thanks|thank you|thx|(?:kind |best |warm )?regards|cheers|sincerely|hi|hello|dear`,
		`good (?:morning|afternoon)`)
	courtesy = phrase(
		`(?:please )?(?:let (?:me|us) know|call(?: me| us)?|advise|contact (?:me|us)) (?:if|with|`+
			`should) (?:you have )?(?:any )?(?:questions|queries)`,
		`(?:please )?(?:let (?:me|us) know|advise)(?: (?:if|when|once) (?:it is |this is |the case is )?placed)`,
		`have a (?:good|great|nice) (?:days|weekend)|appreciate (?:the|your) (?:business|opportunity|submission)`,
		`hope (?:this|that) helps|(?:good|best of) luck(?: (?:with|on|placing) (?:the |this |your )?(?:placement|case|sale|it|1))?`,
	)
	aName = phrase(`(?:(?:,|--|;) )?\pL+(?: \pL+)?`)
)

// readCourtesy passes over thanks and greetings, and notes a name that goes with one.
func (r *reader) readCourtesy() bool {
	start := r.cursor
	if r.take(courtesy) {
		return true
	}
	if r.sees(reasonLead) || !r.take(thanks) {
		return false
	}
	end := r.cursor
	if !end.take(aName) || !end.atBreak() || (start.at > 0 && end.next().word() != "") {
		return true
	}
	for c := r.cursor; c.at < end.at; c = c.next() {
		isInitial := len(c.word()) == 1 && start.at > 0
		if !c.atBreak() && !isInitial && c.resumes() {
			return true
		}
	}
	name := end.since(r.cursor)
	if r.holds(name, namesEvidence) || r.holds(name, wanted) {
		return true
	}
	r.questionStrayTerms(name, courtesyRole)
	r.draft.keep(remark{role: courtesyRole, words: end.since(start)})
	r.cursor = end
	return true
}
