package shorthand

import (
	"slices"
	"strings"
)

var (
	// strayTerm is the wording of terms that the desk cannot price, or that have lost their figure.
	strayTerm = anywhere(
		`withdraw\w*|rescind\w*|retract\w*|void|cancell?ed|disregard|ignore|superseded|no longer (?:valid|stands|applies)|otherwise`,
		`alternatively`,
		`(?:offer|terms|quote) (?:has |have |is )?(?:expired|lapsed)|expir(?:es|y)|(?:valid|good) (?:for|until|through)`,
		`flat|[tp]?fe|per (?:mille|thousand)|tables?|loading|debits|doubled?|lien|graded|surcharge|exclu\w+|excl|rates up|rated up`,
		`age rates|years to age|(?:plans?|products?|term|perm|ul|whole life) only|not (?:for|on) term|no term|quota share|half`,
		`too (?:low|light|lenient|aggressive)|impossible|unavailable|not (?:possible|available|enough)|ruled out|out of the question`,
		`(?:justif\w+|supports?) (?:only )?\$`,
		`(?:reduced|lower|smaller|limited) (?:face|amount|benefit)|(?:treaty|special|higher|cigar) rates`,
		`\d+ (?:- )?years term|\d+ (?:years )?(?:remaining|left)|(?:and|plus) (?:25|50|75|100|125|150|200) for`,
	)
	strayRider = anywhere(`adb|wp|wop|waiver`)
	termWords  = strings.Fields(`tentative smoker nonsmoker tobacco subject pending decline postpone preferred standard exclusion
		conditional capacity`)
	soundAlikes = strings.Fields(`smoked smokes smoke ending sending spending bending lending referred standards subjects`)
)

// questionStrayTerms asks about free words that hint at a term which was not read, or that misspell one.
func (r *reader) questionStrayTerms(words span, about role) {
	for c := r.to(words.from); c.at < words.to; c = c.next() {
		if isMisspelledTerm(c.word()) {
			r.draft.ask("Is %q misspelled? It is close to a word that would change the reading.", r.asTyped(span{c.at, c.at + 1}))
		}
	}
	if r.holds(words, strayRider) && !about.isCondition() {
		r.draft.ask("What does %q say of the rider? Write it like no ADB, or WP at T2.", r.asTyped(words))
	}
	if r.holds(words, strayTerm) {
		r.draft.doubtIfOffered("Does %q change the terms? Write each term after a comma, like T4, $5/M x 3, aviation exclusion.",
			r.asTyped(words))
	}
}

func isMisspelledTerm(text string) bool {
	if slices.Contains(termWords, text) || slices.Contains(soundAlikes, text) {
		return false
	}
	return slices.ContainsFunc(termWords, func(known string) bool { return oneSlipApart(text, known) })
}

// oneSlipApart is true if a letter is added, dropped or changed, or two are swapped.
func oneSlipApart(a, b string) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a = a[1:]
		b = b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a = a[:len(a)-1]
		b = b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return swapped || len(a) <= 1 && len(b) <= 1
}
