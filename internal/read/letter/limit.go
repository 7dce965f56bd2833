package letter

import (
	"regexp"
	"strings"
)

var (
	// anExpiry has its period or date as a group.
	anExpiry = pattern(
		`\b(?:valid\w*|good (?:for|through|thru|until|till?|to)|open|holds?|held|stands?|expir\w+|exp|lapses?|honou?r\w*|guaranteed?|`+
			`reserved|`+
			`(?:offer|terms|quote|it)(?: \w+){0,2} (?:ends?|withdrawn|available|runs?|good|firm|in (?:effect|force)|extended|closes?)|`+
			`(?:accept\w*|respon\w+|reply|place\w*|deliver\w*|issued)(?: \w+){0,2} (?:by|within)|deadline|good|extend\w*)\b[.:]?`+
			anyWord+`{0,7}?:? \(?(`+when+`)\b`,
		`\b(`+period+`)(?: (?:offer|validity|to (?:accept|place|respond|take (?:it )?up|decide|issue|bind)|window))\b`,
		`\b(?:by|within|in|on|before) (`+when+`)\b[^;]{0,30}\b(?:lapses?|expires?|withdrawn|void)\b`,
		`(?:^|[,;] )((?:[369]0|45|1[28]0) days)$`)
	saysOffer = anywhere(`offer|terms|quote|quotation|valid\w*|expir\w+|exp|accept\w*|decision|honou?r|reserved for`,
		`good (?:for|through|thru|until|till?|to|\d+)`,
		`(?:hold|held|keep|leave) (?:it|this|that|open)|open (?:for|until|to|through)|(?:stands|holds) (?:for|until)|place\w*|`+
			`to (?:take|decide|issue|bind)|deadline|extend\w*`)
	notTheOffers = pattern(`\b(?:not\b|(?:labs?|exam|ekg|ecg) (?:is |are )?(?:only )?(?:valid|good|open|expir))`)
	runsFromNow  = pattern(`^'? (?:from|after|of) (?:today|now|the (?:above )?date(?: (?:of (?:this|the offer|our|offer|issue of)|above|` +
		`hereof|shown)|$)|this|date of|(?:the )?(?:offer|decision|letter))`)
	runsFromElse = pattern(`^'? (?:from|after|post|following|since|of (?:the )?(?:exam|surg|diagnos|complet))|^,? (?:or|whichever)\b`)
	sameDay      = pattern(`^[^;]{0,40}?(?:\(|\b(?:until|through|to|i\.e\.?,?|expir\w+(?: on)?) )(` + date + `)`)
	expiryWords  = anywhere(`valid\w*|expir\w+|(?:need|require)s? your|lapses?|withdrawn|void|` +
		`unless[^;]*\b(?:accept|place|hear|extend)[^;]*`)
)

func (s *sentence) takeExpiry() {
	for _, m := range s.find(anExpiry) {
		lead := Span{m.From, m.group.From}.of(s.rest)
		after := s.rest[m.group.To:]
		time := m.group.of(s.words)
		isBare := m.To == len(s.rest) && len(lead) <= len(", ")
		if !isBare && !saysOffer.MatchString(s.before(m.Span)+m.of(s.rest)+s.after(m.Span)) || aProspect.MatchString(lead) {
			continue
		}
		if also := sameDay.FindStringSubmatchIndex(after); also != nil && !namesDate.MatchString(time) {
			time = after[also[2]:also[3]]
			m.To = max(m.To, m.group.To+also[1])
		} else if runsFromElse.MatchString(after) && !runsFromNow.MatchString(after) {
			s.take(m.Span, term{sort: unexplainedInOffer, words: s.words})
			continue
		}
		if notTheOffers.MatchString(lastWords(s.before(m.Span)) + lead) {
			s.take(m.Span, term{sort: unexplainedInOffer, words: s.words})
			continue
		}
		s.take(m.Span, term{sort: expiry, words: timed(time, "valid for ", "valid until ")})
	}
	if s.has(expiry) {
		for _, m := range s.find(expiryWords) {
			s.mark(m.Span, taken)
		}
	}
}

func lastWords(text string) string {
	const most = 16
	return text[max(0, len(text)-most):]
}

// timed writes a period or a date after the lead that suits it.
func timed(time, periodLead, dateLead string) string {
	if namesDate.MatchString(time) {
		return dateLead + time
	}
	return periodLead + strings.NewReplacer("-", " ", "mths", "months", "mth", "month").Replace(time)
}

var (
	// An amount is the insurer's if one of these is the nearest cue before it, or comes just after it.
	insurersSum = pattern(`\b(?:appl(?:ied|ying|ication)|request\w*|submission|submitt\w+|in[ -]?force|total line|income|worth|` +
		`earn\w+|salary|loan|your (?:\w+ )?(?:retention|share)|you (?:keep|retain)|of the|out of|jumbo|sum (?:as|in)sured|face|thank\w*|` +
		`already|existing)\b`)
	insurersSumAfter = pattern(`^[^a-z]*(?:[\w~-]+ ){0,2}(?:applied|requested|application|submission|case|in[ -]?force|you)\b`)
	ourSum           = pattern(`\b(?:capacity|up to|max(?:imum)?(?: face)?|limit\w*|cap(?:ped)?|(?:our|a) (?:share|line|retention)|`+
		`take|participat\w+|reinsure|accept\w*|approved?|offer\w*|only|most|full|not (?:to )?exceed\w*|no more than|room|good for|`+
		`(?:we|i) (?:can|will|could) (?:do|go|cover|hold|retain|write|provide|support|assume|keep))\b`, `\^[ ,]*(?:for|on|to) $`)
	partOfSum     = pattern(`\^[ (]*of $`)
	ourSumAfter   = pattern(`^ (?:of )?(?:capacity|max\w*|limit|cap|share|is (?:our|the most|all|available)|available|to us|only)\b`)
	capacityWords = anywhere(`capacity|max\w*|limit\w*|cap(?:ped)?|only|retention`)
	bareMillions  = pattern(`\b(?:up to|max|capacity|cap|take|for|(?:line|share|capacity|limit\w*|max\w*) (?:at|of|is|` +
		`to)) (\d\d?(?:\.\d+)? ?mm?)\b`)
)

// takeCapacity gives each amount to the nearest cue. One with no cue is the case's, if it stands in a heading.
func (s *sentence) takeCapacity(isAmongTerms bool) {
	found := s.find(anAmount)
	for _, m := range s.find(bareMillions) {
		found = append(found, match{Span: m.group})
	}
	for _, m := range found {
		before := s.rest[:m.From]
		before = before[max(strings.LastIndex(before, ";"), 0):]
		after := s.after(m.Span)
		ours := lastEnd(ourSum, before)
		theirs := lastEnd(insurersSum, before)
		if partOfSum.MatchString(before) {
			theirs = len(before)
		}
		isOurs := ours > 0 && ours >= theirs && !insurersSumAfter.MatchString(after) || ourSumAfter.MatchString(after)
		switch {
		case deniesSum.MatchString(s.before(m.Span)):
			s.take(m.Span, term{sort: looseSum, words: s.words})
		case isOurs:
			s.take(m.Span, term{sort: capacity, words: "up to " + inDollars(m.of(s.words))})
		case theirs > 0, insurersSumAfter.MatchString(after), !isAmongTerms && !speaker.MatchString(before) && !s.has(rated):
			s.mark(m.Span, passedOver)
		case !isAmongTerms && ours == 0 && !strings.Contains(before, taken):
			s.mark(m.Span, passedOver)
		}
	}
	if s.has(capacity) {
		for _, m := range s.find(capacityWords) {
			s.mark(m.Span, taken)
		}
	}
}

var deniesSum = pattern(`\b(?:cannot|not|unable to) (?:take|accept|offer|do|cover|support|manage|get to)(?: on)?(?: the|` +
	` all)*(?: full| whole| entire)? $`)

func inDollars(sum string) string {
	if isDigit(sum[0]) {
		return "$" + sum
	}
	return sum
}

// lastEnd is where the last match ends, or 0.
func lastEnd(sought *regexp.Regexp, text string) int {
	all := sought.FindAllStringIndex(text, -1)
	if all == nil {
		return 0
	}
	return all[len(all)-1][1]
}
