package shorthand

import "regexp"

// A reason names an impairment or some evidence, and gives its details. Words that go further may be a term in wording
// that no list foresees, so they get a question.

// One is let pass, since no list has every medical word: breast lump, build and Marfan.
const maxUnknownDetails = 1

var (
	looksAhead = anywhere(`will|would|shall|might|could|can|cannot|ought|going to|may [a-z]+|again`,
		`next|later|upcoming|scheduled|planned|booked|soon|shortly|tomorrow|(?:is|are) due|on (?:its|the) way|ordered|expect\w*|yet`)
	limitsOffer = anywhere(`except|excepting|barring|save for|apart from|aside from|other than|restricted to|sign off|on top`,
		`(?:this|our|the) (?:offer|quote|terms)|verbal\w*|unverified|partial (?:file|records|aps)|incomplete|unknown|unclear`)
	contractWord = phrase(`cover|coverage|covered|polic(?:y|ies)|premiums?|benefits?|claims?|payable|pays?|payout|riders?|clause`,
		`endorsement|restriction|pric(?:e|ed|ing)|treaty|retro|retrocession\w*|bind\w*|bound|signoff|approval|committee|extra`,
		`term|ul|plans?|products?|face|adds?|added`)
	// These use the contract's words, but say nothing of it.
	notTheContract = phrase(`cover (?:letter|note|memo|sheet)|(?:disability|di|insurance) (?:claims?|benefits?)|extra (?:weight|beats)`,
		`(?:long|short) term|treatment plan`)
	writerSpeaks = phrase(`we|i|you|us|me`)
	notTheWriter = phrase(`(?:we|you) (?:have )?(?:received|reviewed|sent|provided)|(?:type|stage|grade|class) i`)

	subjectWord  = phrase(impairment, evidence, measure)
	evidenceWord = phrase(evidence)
	detailWord   = phrase(detail, grammar, monthName, `(?:we|you) (?:received|reviewed|sent|provided|have)`)
	noteLead     = phrase(`note[ds]?|nb|n \. b|fyi|see|ref|comments?|remarks?|(?:many )?(?:thanks|thank you) for`)
	basisLead    = phrase(`based (?:on|upon)|on the basis of|given|considering`)
	namesBasis   = anywhere(impairment, evidence, measure, `review|assessment|manual|guidelines|submission|age|income|finances`)
)

// questionStatement asks about a reason that says more than why.
func (r *reader) questionStatement(said remark) {
	if said.role != reasonRole {
		return
	}
	if r.saysMoreThanWhy(said) {
		r.draft.doubtIfOffered(
			`Does %q change the terms? If so, write each after a comma, like T4, subj to EKG, aviation exclusion; if not, leave it out.`,
			r.asTyped(said.words))
	}
}

func (l *line) saysMoreThanWhy(said remark) bool {
	start := cursor{l, said.words.from}
	body := span{said.body, said.words.to}
	hasLead := said.body > said.words.from
	switch {
	case l.holds(body, looksAhead), l.holds(body, limitsOffer):
		return true
	case l.holds(body, namesMoney):
		return false
	case l.holdsUnexcused(body, contractWord, notTheContract):
		return true
	case start.sees(noteLead):
		return false
	case l.holdsUnexcused(body, writerSpeaks, notTheWriter):
		return true
	case start.sees(basisLead) && body.from < body.to && !l.holds(body, namesBasis):
		return true
	case !hasLead && !l.holds(body, namesImpairment) && l.holds(body, namesEvidence):
		return l.countUnknown(body) > 0 // it may be wanted: labs are stale, sign the amendment
	}
	details := l.fromSubject(body)
	return l.countUnknown(details) > maxUnknownDetails || l.qualifiesEvidence(details)
}

// qualifiesEvidence is true if an unknown word stands just before the name of some evidence.
func (l *line) qualifiesEvidence(words span) bool {
	for c := (cursor{l, words.from}); c.at < words.to; {
		if c.takeKnown() {
			continue
		}
		c = c.next()
		if c.sees(evidenceWord) {
			return true
		}
	}
	return false
}

// holdsUnexcused looks for a word that neither starts nor ends one of the excused phrases.
func (l *line) holdsUnexcused(words span, sought, excused *regexp.Regexp) bool {
	for c := (cursor{l, words.from}); c.at < words.to; c = c.next() {
		isExcused := c.sees(excused) || c.at > words.from && c.to(c.at-1).sees(excused)
		if c.sees(sought) && !isExcused {
			return true
		}
	}
	return false
}

// fromSubject drops the words before the first that is known, since they may name a rare impairment.
func (l *line) fromSubject(words span) span {
	for words.from < words.to && !(cursor{l, words.from}).sees(subjectWord) {
		words.from++
	}
	return words
}

func (c *cursor) takeKnown() bool { return c.take(subjectWord) || c.take(detailWord) }

func (l *line) countUnknown(words span) int {
	count := 0
	for c := (cursor{l, words.from}); c.at < words.to; {
		if !c.takeKnown() {
			count++
			c = c.next()
		}
	}
	return count
}

var (
	startsPeriod = anywhere(`start(?:s|ing)?|begin(?:s|ning)?|commenc\w+|count(?:s|ed|ing)|runs?|running|measured|clock`,
		`dat(?:ed|ing) from|from (?:the )?(?:date|end|completion|last)`)
	accepts      = ending(`ok|fine|approved?`)
	afterAnEvent = phrase(`after|post|following|from`)
	leavesAWayIn = anywhere(rider, `(?:would|could|might|may|should) (?:be )?(?:work|do|ok|fine|acceptable|possible)`,
		`ok|fine|(?:life|base|rest) (?:is |are )?acceptable|(?:smaller|lower|reduced) (?:face|amount)`)
)

// questionRemarks asks about remarks that move the start of a period, or that confine a decline to a part of the case.
func (d *draft) questionRemarks(l *line) {
	hasPeriod := d.PostponeMonths != 0 || d.ReconsiderMonths != 0
	for _, m := range d.remarks {
		namesEvent := d.PostponeMonths != 0 && m.body == m.words.from && cursor{l, m.body}.sees(afterAnEvent)
		if namesEvent || hasPeriod && l.holds(m.words, startsPeriod) {
			d.ask("Does the period run from the day of the reply? It says %q; write the date on which it ends.", l.asTyped(m.words))
		}
		acceptsAPart := l.holds(m.words, leavesAWayIn) || cursor{l, m.words.from}.follows(accepts)
		if d.Kind == Decline && m.role == reasonRole && acceptsAPart {
			d.ask("Is the whole case declined? It says %q; write decline, or else the terms that are offered.", l.asTyped(m.words))
		}
	}
}
