package letter

import "strings"

const (
	riders      = rider + `(?:(?:,? (?:and|or|nor|&)|,) (?:the )?` + rider + `|/` + rider + `)*`
	hazardWords = `([\pL'/-]+(?: [\pL'/-]+){0,6})`
)

var (
	// Each of these has the riders as a group.
	refusedRider = pattern(
		`\b(?:no|not|without|exclud\w+|excl|declin\w+|`+unable+` \w+|not offering|no (?:offer|terms) (?:on|for))(?: the| any| on| for)* (`+
			riders+`)\b(?: (?:is |are )?(?:available|offered))?`,
		`\b(`+riders+`)[ :=–—-]*(?:(?:is|are|will|would|must|be|has|have|been|however|also) )*`+
			`(?:declined?|denied|excluded|refused|unavailable|n/a|no|none|postponed?|deferred|(?:not|cannot)(?: be| being)? \w+)\b`)
	ratedRider = pattern(`\b` + riders + `[ :]*(?:(?:is|at|rated|offered|would be) )*(?:` + table + `|\+\d+%?|\d+%|` +
		`\d(?:\.\d)? ?(?:x|times))`)
	plainRider = pattern(`\b` + riders + `[ :-]*(?:(?:is|are|also|both|at) )*` +
		`(?:ok|fine|yes|approved|accepted|acceptable|available|included|standard|as applied|not applied for)\b`)
	lifeOnly  = anywhere(`(?:life|death benefit|base(?: plan| policy)?)(?: cover| coverage)? only`)
	riderName = anywhere(rider)

	// Each of these has what is excluded as a group.
	excludesNext = pattern(`\b(?:exclud(?:ing|es?)|excl|exclusion(?: rider| clause| endorsement)?(?: (?:will )?appl(?:y|ies))?` +
		`(?: for| of| on| to| covering|:)|no cover(?:age)? (?:for|while|during)|` +
		`(?:rider (?:providing|stating) that )?no (?:death )?benefit (?:is|will be|shall be) (?:payable|paid) (?:for|on|if)` +
		`(?: death(?: result\w+ from| due to| caused by| while| from)?)?) ([^,;.^()]+)`)
	excludesLast = pattern(hazardWords + ` (?:exclusions?\b(?: rider| clause| endorsement)?|excl\b|` +
		`(?:(?:is|are|be) )?(?:excluded|not covered))`)
	// leadsHazard ends the words that come before the name of what is excluded.
	leadsHazard = anywhere(`an?|the|with|plus|but|we|need|requires?|add|apply|our|usual|standard|its|that|includes?|is|for|to|` +
		`nonsmoker|rates`)
	trailsHazard = pattern(` (?:and (?:is|the offer|we|subject|valid)|subject|due|because|in view|given|with|but|will|must|is|`+
		`applies)\b.*$`,
		` (?:is|are|will|would|must|to|be|and)(?: be)?$`)
	exclusionWords = anywhere(`exclu\w+(?: rider)?(?: (?:is|will be|would be))?(?: (?:required|needed))?`)
	saysExclusion  = anywhere(`exclusions?|cover\w*|benefit|policy`)
	liftsExclusion = anywhere(`remov\w+|lift\w*|drop\w*|waiv\w+|without|no|not|instead of|rather than|your`)
)

func (s *sentence) takeRiders() {
	for _, m := range s.find(lifeOnly) {
		s.take(m.Span, term{sort: riderTerms, words: "life only"})
	}
	for _, m := range s.find(plainRider) {
		if !deniesNext.MatchString(s.before(m.Span)) && !strings.HasSuffix(strings.ToLower(s.before(m.Span)), "no ") {
			s.mark(m.Span, passedOver)
		}
	}
	for _, m := range s.find(refusedRider) {
		for _, name := range riderName.FindAllString(m.group.of(s.words), -1) {
			s.take(m.Span, term{sort: riderTerms, words: "no " + name})
		}
	}
	for _, m := range s.find(ratedRider) {
		s.take(m.Span, term{sort: riderTerms, words: m.of(s.words)})
	}
}

func (s *sentence) takeExclusions() {
	for _, m := range s.find(excludesNext) {
		hazard := trailsHazard.ReplaceAllString(m.group.of(s.words), "")
		s.takeExclusion(Span{m.From, m.group.From + len(hazard)}, hazard)
	}
	for _, m := range s.find(excludesLast) {
		named := trailsHazard.ReplaceAllStringFunc(m.group.of(s.words), keepIfLong)
		start := lastEnd(leadsHazard, named)
		if hazard := strings.TrimSpace(named[start:]); hazard != "" {
			s.takeExclusion(Span{m.group.From + start, m.To}, hazard)
		}
	}
	if s.rulesOutDisease(len(s.rest)) {
		for _, m := range s.find(exclusionWords) {
			s.mark(m.Span, passedOver)
		}
	}
	if s.has(exclusion) {
		for _, m := range append(s.find(exclusionWords), s.find(needsTerm)...) {
			s.mark(m.Span, taken)
		}
	}
}

var needsTerm = pattern(`\b(?:need|require|must|subject to)s?(?: to)?(?: add| apply| put| include| have| attach| carry)?(?: an?|` +
	` the)? ?\^|\^ (?:is|will be|would be) (?:required|needed)`)

// keepIfLong drops only a last verb, such as the "will be" of "aviation will be excluded".
func keepIfLong(tail string) string {
	if onlyVerbs.MatchString(tail) {
		return ""
	}
	return tail
}

var onlyVerbs = whole(`(?: (?:is|are|will|would|must|to|be))+`)

var rulesOut = anywhere(`biops\w+|mri|mrcp|ct|scan|echo\w*|tests?|testing|work-?up|performed|done|ordered|imaging|ultrasound|angiogra\w+`)

// rulesOutDisease is true where it is a test that does the excluding.
func (s *sentence) rulesOutDisease(end int) bool {
	before := s.rest[:end]
	return rulesOut.MatchString(before) && !speaker.MatchString(before) && !saysExclusion.MatchString(before) && !s.has(rated, tier)
}

func (s *sentence) takeExclusion(at Span, hazard string) {
	if s.rulesOutDisease(at.To) {
		return
	}
	if liftsExclusion.MatchString(s.before(at) + " " + hazard) {
		s.take(at, term{sort: unexplainedInOffer, words: s.words})
		return
	}
	if name := riderName.FindString(s.before(at)); name != "" {
		hazard += " on " + name
		s.rest = strings.Replace(s.rest, name, strings.Repeat(taken, len(name)), 1)
	}
	s.take(at, term{sort: exclusion, words: hazard})
}
