package shorthand

var (
	reconsiderLink = phrase(`(?:(?:in|after|at|on|from|:|again|the|this|case|rating|possible|about|us) ?)+`)
	timeLink       = phrase(`(?:in|after|at|on)(?: about)?`)
	laterCue       = anywhere(`if|with|after|once|when|upon|in|later|future|next|at that time|then`)
	namesTerms     = anywhere(`\$|\d+|table|standard|preferred|ns|non|better`)
	worsens        = anywhere(`worse|higher|increased?|abnormal|unfavorable|adverse|withdraw\w*`)
	saysNever      = anywhere(`no|not`)
	anAge          = phrase(`age \d+`)
)

// readLater keeps what might be offered later as a note, and takes from it only the time to reconsider.
func (r *reader) readLater(start cursor, about role) {
	ahead := r.cursor
	if start.sees(reconsiderLead) {
		ahead.take(reconsiderLink)
		said := ahead.takeWhen()
		if said == nil && ahead.seesUnclearTime() {
			said = &when{doubt: "Write it like recon 2 yrs, or recon on 1 Jun 2028."}
		}
		if said != nil {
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
	if about == hedgeRole && (!r.holds(words, laterCue) || !r.holds(words, namesTerms) || r.holds(words, saysExcluded)) {
		const nowOrLater = "Is %q offered now, or only later? Give the terms that are offered now."
		r.draft.doubtIfOffered(nowOrLater, start.quote())
		if r.holds(words, namesTerms) && !r.draft.postponed {
			r.draft.ask(nowOrLater, start.quote())
		}
	}
	if r.holds(words, worsens) {
		r.draft.doubtIfOffered("Does %q mean that the offer is not yet final? If so, write it like T4 subj to EKG.", start.quote())
	}
	if about == thenRole {
		r.draft.doubtIfOffered("Is %q part of this offer? Flat extras all start in the first year, and a rating does not change.",
			start.quote())
	}
	r.draft.keep(remark{role: laterRole, words: words})
}

// seesUnclearTime is true of a figure with no unit, and of an age, which needs the date of birth.
func (c cursor) seesUnclearTime() bool {
	return c.sees(anAge) || c.sees(loneNumber) && c.next().atBreak()
}

var namesReconsidering = anywhere(reconsider)

func (r *reader) reconsider(start cursor, said when) {
	if opening := findLead(start); opening != nil && r.holds(opening.end.since(start), saysNever) {
		r.draft.ask("Will it be reconsidered or not, by %q? Write it like recon 2 yrs.", start.quote())
	}
	r.draft.setReconsideration(said, start.quote())
}

// readLaterWord moves past one word or phrase of a later prospect. It is false where the prospect ends.
func (r *reader) readLaterWord(start cursor, about role) bool {
	ahead := r.cursor
	if ahead.take(timeLink) || r.follows(endsInReconsider) {
		said := ahead.takeWhen()
		if said != nil {
			r.cursor = ahead
			r.reconsider(start, *said)
			return true
		}
	}
	if r.sees(conditionLead) || r.word() == "pending" {
		r.draft.doubtIfOffered("Does %q apply to this offer, or to a later one? If to this one, put a comma before it.", r.quote())
	}
	if r.word() == "but" || r.sees(plainLead) {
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

var isPossible = phrase(`(?:(?:is|are|may be|might be|would be|could be) )?possible`, `(?:may|might|could) be (?:available|considered)`)

// readProspect takes a later prospect that leads with its term: nonsmoker rates possible after a year.
func (r *reader) readProspect() bool {
	if !r.draft.hedgesAreLater || !r.holds(r.clause(), saysPossible) {
		return false
	}
	found := findTerm(r.cursor)
	for found != nil && !found.end.sees(isPossible) && found.topic == tierTopic {
		found = findTerm(found.end)
	}
	if found == nil || !found.end.sees(isPossible) {
		return false
	}
	r.draft.hasHedge = true
	r.readLater(r.cursor, hedgeRole)
	return true
}

var saysPossible = anywhere(`possible|available|considered`)
