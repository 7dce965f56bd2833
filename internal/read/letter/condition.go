package letter

import (
	"regexp"
	"strings"
)

var (
	aCondition = anywhere(`subject to|(?:conditional|conditioned|contingent|dependent|(?:it|this|offer) depends) (?:up)?on|`+
		`on (?:the )?condition(?: that)?`,
		`pending|provided(?: that)?|providing|assuming|assumes|(?:as|so) long as|(?:up)?on (?:satisfactory )?receipt of`,
		`finali[sz]e(?: \w+)? (?:once|when|after|on)|(?:once|when|until|after) (?:we|i) (?:have (?:seen|received)|have|receive|see|get)`)
	aRequest = pattern(`\b(?:requirements?|conditions?|reqs|outstanding|required|needed): `, anywhere(
		`(?:need|require)s?(?: to (?:see|have|review|get|obtain|know|confirm))?|(?:would like|want) (?:to (?:see|have|review)|an?)`,
		`(?:please|pls|plz|kindly|(?:can|could|would|will) you(?: please| kindly)?|if you (?:would|could)) (?:also )?`+
			`(?:(?:re-?)?send|furnish|provide|forward|obtain|get(?: hold of)?|submit|supply|order|arrange|secure|confirm|clarify|`+
			`chase(?: down| up)?|`+
			`request|have|let (?:us|me) (?:have|see)|track down|dig up|find out|share|ask for)(?: us| me| over)?`,
		`(?:are|am) holding for`,
		`any chance of|(?:do you have|can (?:we|i) (?:get|see|have))`,
		`(?:we|i)(?: are| am)?(?: still)? (?:await\w*|waiting (?:for|on)|missing|request(?:ing)?|ask for)|^(?:send|get)(?: us| me)?`,
		`just (?:get|send)(?: us| me)?|you can (?:get|send)(?: us| me)?`).String())
	// aWant has what is wanted as a group.
	aWant = pattern(`([^,;:^]+?) (?:(?:is|are|will be|would be|remains?) (?:still |also )?)?(?:required|needed|outstanding|`+
		`necessary)\b[^,;^]*`,
		`([^,;:^]+? (?:must|has to|needs? to|should) (?:be )?(?:sign|complet|receiv|obtain|submit|provid|confirm)[^;^]*)`,
		`([^,;:^]+? (?:before|prior to|on|at) (?:policy )?(?:issue|delivery))\b`)
	anIf = anywhere(`if|(?:should|once) (?:he|she|the|his|her|it|we|an?)`)
	// A condition ends at another term, at the end of the sentence, or where the writer takes up the sentence again.
	conditionEnd = pattern(`;|\^|,? (?:and |but |so |then )(?:we|i|the offer|this offer|our offer|it|is|will)\b|, (?:we|i|our|this)\b`,
		` (?:we|i) (?:can|could|would|will|are)\b`, `,? (?:before|in order to|so that) (?:we|i|you)\b|, (?:as|since|because|which)\b`)
	// emptyLead is all that a heading says before its list.
	emptyLead = whole(`(?:\W|\b(?:receipt|review|satisfactory|favou?rable|of|and|our|the|following|these|an?|few|couple|some|\d|` +
		`additional|outstanding|further|more|requirements?|conditions?|items?|things?|information|evidence|below|is|are|from you|` +
		`first)\b|` +
		`(?:before|to|in order to|prior to) [a-z ]{1,40})*`)
	wantsNoPaper = pattern(`^ (?:to|not|no|your (?:\w+ )?(?:acceptance|answer|reply|confirmation|instructions|decision)|more time|` +
		`time|an? (?:\w+ ){0,2}(?:days?|weeks?)|\^|~)`)
	saysWho = pattern(`(?:^|\b(?:we|i|will|would|still|just|also|do|only|but|and)) ?$|[,:;^~–—-] ?$`)
	edges   = pattern(`^(?:[ ,:–—-]|(?:and|but|with|only|also|however)\b)+|(?:[ ,.:?!(–—-]|\b(?:and|with|please|but|is|for|at))+$`)
)

// takeConditions gives true if the sentence ends by announcing a list.
func (s *sentence) takeConditions() (announces bool) {
	for _, lead := range []struct {
		sort  termSort
		words *regexp.Regexp
	}{{condition, aCondition}, {request, aRequest}} {
		for _, m := range s.find(lead.words) {
			isRequest := lead.sort == request
			isUsed := strings.Contains(m.of(s.rest), taken)
			if isUsed || isRequest && !s.isRequest(m.Span) || !isRequest && s.isMerelyMedical(m.Span) {
				continue
			}
			body := s.conditionAfter(m.Span)
			words := edges.ReplaceAllString(body.of(s.words), "")
			switch {
			case s.leadsToTerm(body):
				s.mark(Span{m.From, body.To}, taken)
				s.takeLaterPapers(body.To, lead.sort)
				if wantsMore.MatchString(s.rest[body.To:]) {
					s.terms = append(s.terms, term{sort: unexplainedInOffer, words: s.words})
				}
			case !emptyLead.MatchString(words):
				s.take(Span{m.From, body.To}, term{sort: lead.sort, words: words})
				s.takeLaterPapers(body.To, lead.sort)
			case strings.EqualFold(m.of(s.words), "pending") && s.topic == aboutDecision:
				s.take(m.Span, term{sort: tentative})
			default:
				s.mark(Span{m.From, body.To}, taken)
				announces = true
			}
		}
	}
	for _, m := range s.find(aWant) {
		words := edges.ReplaceAllString(m.group.of(s.words), "")
		if emptyLead.MatchString(words) {
			s.mark(m.Span, taken)
			announces = true
		} else if namesEvidence.MatchString(words) {
			s.take(m.Span, term{sort: request, words: words})
		}
	}
	return announces
}

var (
	describesTerm = whole(`(?: |\b(?:an?|the|our|additional|further|small|modest|temporary|permanent|\d+[ -]year)\b|` +
		aHazard.String() + `)*`)
	pointsToList = pattern(`\b(?:following|below)\b|:$`)
	wantsMore    = pattern(`(?:,|\b(?:and|plus|with|as well as)\b)[ ^~]*\pL`)
)

// leadsToTerm is true of "we need a flat extra", where what is wanted is a term of the offer, and no evidence or list.
func (s *sentence) leadsToTerm(body Span) bool {
	after := s.rest[body.To:]
	return strings.HasPrefix(after, taken) && describesTerm.MatchString(body.of(s.rest)) && !pointsToList.MatchString(after)
}

var laterPaper = pattern(`\^,? and ([^;^]+)$`)

// takeLaterPapers takes up a list of evidence again, after a term has cut it short.
func (s *sentence) takeLaterPapers(from int, sort termSort) {
	for _, m := range s.find(laterPaper) {
		if m.From >= from && namesEvidence.MatchString(m.group.of(s.rest)) {
			s.take(m.group, term{sort: sort, words: m.group.of(s.words)})
		}
	}
}

var saysNeed = opening(`(?:need|require)s?`)

// isRequest is false of "we need to decline" and "he needs insulin".
func (s *sentence) isRequest(lead Span) bool {
	isNeed := saysNeed.MatchString(lead.of(s.rest))
	return !wantsNoPaper.MatchString(s.rest[lead.To:]) && (!isNeed || saysWho.MatchString(s.rest[:lead.From]))
}

var (
	describesLife  = pattern(`\b(?:is|are|was|were|still|with|an?|the|has|have|been) $`)
	opensCondition = pattern(`^ (?:that|he|she|the|an?|it|there|his|her|no|we|you|all|repeat|current)\b`)
	wordBefore     = pattern(`\pL $`)
)

// isMerelyMedical is true of "surgery is pending" and "the history was provided", which are left to be judged as plain words.
func (s *sentence) isMerelyMedical(lead Span) bool {
	word := strings.ToLower(lead.of(s.rest))
	before := s.before(lead)
	if word == "provided" && !opensCondition.MatchString(s.rest[lead.To:]) && wordBefore.MatchString(before) {
		return true
	}
	return (word == "pending" || word == "provided") && describesLife.MatchString(before) && !saysOffer.MatchString(before)
}

func (s *sentence) conditionAfter(lead Span) Span {
	body := Span{lead.To, len(s.rest)}
	if at := conditionEnd.FindStringIndex(body.of(s.rest)); at != nil {
		body.To = body.From + at[0]
	}
	return body
}

var asksOnlyLater = anywhere(`loses?|lost|quits?|stops?|improves?|stays?|remains?|keeps?|years?|months?|prefers?|wants?|rather`)

// takeSupposition makes the terms of a sentence with an "if" give way to a firm answer. Without one, the "if" is their condition.
func (s *sentence) takeSupposition() {
	found := s.find(anIf)
	if found == nil || !s.has(rated, tier, flatExtra, exclusion, smoking) {
		return
	}
	body := s.conditionAfter(found[0].Span)
	words := edges.ReplaceAllString(body.of(s.words), "")
	if namesMedical.MatchString(words) && !asksOnlyLater.MatchString(words) {
		s.take(Span{found[0].From, body.To}, term{sort: condition, words: words})
	} else {
		s.take(Span{found[0].From, body.To}, term{sort: unexplainedInOffer, words: s.words})
	}
	for i := range s.terms {
		s.terms[i].isSupposed = true
	}
}
