package letter

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	// knownFacts look like terms, but are the insurer's own words coming back, or a reference.
	knownFacts = pattern(
		`\bFAC-\d{4}-\d+|\S+@\S+\.\w+|(?:https?://|www\.)\S+|\+?\(?\d[\d ().-]{8,}\d`,
		`\b(?:born(?: on)?|dob|d\.o\.b\.?|date of birth):? `+date,
		`\b(?:(?:which )?you (?:have )?(?:rated|assessed)(?: (?:it|this|him|her|the case))?(?: at| as)?|`+
			`your (?:own )?(?:assessment|rating) (?:of|was|is)) `+rating,
		`\b(?:(?:has |is )?appl(?:ied|ying) for|application for|request for|(?:face )?amount applied for (?:is|was|of)) `+amount,
		amount+`(?: [a-z0-9-]+){0,3} (?:application|case|submission|applied for)\b`,
		`\b(?:if|should) you (?:need|require) (?:anything|(?:any )?(?:further|more|additional) \w+|clarification)(?: else| further| more)?`,
	)
	anAmount = pattern(amount)
	thanks   = opening(`(?:many )?thanks|thank you`)

	courteous = anywhere(`thanks?|thx|appreciate\w*|hi|hello|hey|dear|morning|afternoon|regards|sincerely|faithfully|truly|cheers|best`,
		`hope|trust|luck|let (?:me|us) know|questions?|queries|hesitate|feel free|look(?:ing)? forward|call|discuss|weekend|great day`,
		`apologies|for the (?:delay|wait|slow|late)|attached|enclosed|below|as follows|reviewed|(?:completed|finished) (?:our|my|the)`,
		`had a (?:chance|look)|(?:took|taken) a look|looked at|further to|(?:in|with) (?:response|reply|reference|regard) to|refer to|wishes`,
		`keep (?:me|us) posted|here is|here's|please advise|(?:after|following|on|upon) (?:\w+ ){0,2}(?:review|consideration)|good news`)
	apology  = pattern(`\bsorry (?:for|about) the|\bsorry (?:to keep|it took|this took)`)
	stillOut = anywhere(`(?:will|to|should|\w+'ll) (?:be |have )?(?:\w+ )?(?:review\w*|look|follow|get back|reply|advise)`,
		`(?:is|are|am) (?:being|reviewing|looking|waiting)|not (?:[a-gi-z]\w*|ha\w+)|please (?:forward|get|have|give (?:us|me) the)`)
	withinTime = anywhere(`(?:within|by|before|in) (?:` + period + `|` + date + `|\w+day)`)

	// smallPrint is on every letter, and so says nothing of this one.
	smallPrint = whole(
		`(?:strictly )?(?:private (?:and|&) )?confidential|page \d+(?: of \d+)?|sent from my \w+|[^\pL\d]*`,
		`this (?:e-?mail|message|letter|communication)(?: and any \w+)? (?:is|are|may contain|contains) (?:\w+ )?(?:confidential|privileged)`+
			`[a-z ,]*`,
		`if you (?:are not the intended recipient|have received (?:this|it)[a-z -]* in error)[a-z ,-]*`,
		`(?:registered (?:in|office)|authori[sz]ed (?:and regulated )?by) [^$£%]*`,
		`(?:all other|the usual|usual|normal|standard) (?:treaty )?(?:terms|provisions)(?: and conditions)?(?: of (?:the|our) treaty)? `+
			`(?:apply|(?:are|remain) unchanged)`,
		`(?:facultative |reinsurance |underwriting |life )+(?:offer|decision|reply|response|quote|quotation|terms|assessment)`+
			`(?: letter| notice| form| summary)?`,
	)

	describes = anywhere(`shows?|showed|shown|reveal\w*|notes?|noted|indicates?|documents|confirms?|diagnosed|treated|underwent|takes`,
		`(?:he|she|applicant|client|insured) (?:is|was|has|had)|came back`,
		`(?:is|are|was|were|been|remains?|looks?)(?: \w+){0,2} (?:\d+|normal|stable|elevated|raised|high|low|good|poor|fair|mild|moderate|`+
			`severe|favou?rable|negative|controlled|unremarkable|reassuring|clear|fine|excellent|abnormal|concern|factors?)`)
	explains = opening(`(?:the|this|our) (?:rating|loading|decision|assessment|offer|flat extra|extra|decline|postponement) `+
		`(?:reflects|takes (?:into )?account(?: of)?|is (?:due to|based on|for|driven by|because of|on account of))`,
		`this (?:reflects|is (?:due to|because of|based on))|rated for|(?:the|our) (?:main |primary )?(?:concern|reason)s? (?:is|are)`)
	weNote   = anywhere(`(?:we|i) (?:have |also )?(?:note|noted|see|reviewed|received)|you (?:sent|provided)|(?:type|stage|grade) i`)
	weOrYou  = anywhere(`we|i|us|you`)
	labValue = pattern(`\b(?:(?:free|total) t[34]|t[1-4][a-c]? ?n\d\w*|stage t[1-4][a-c]?|t[12] ?(?:dm|diabet\w+)|(?:heart|pulse) rate|`+
		`(?:within )?normal limits)\b`,
		`\b(?:a1c|hba1c|ef|lvef|ejection fraction|fev1|fvc)\b[a-z :=]{0,20}[\d.]+ ?%|\d+ ?% (?:\w+ )?(?:stenosis|predicted|blockage)`)
	aHazard = anywhere(`aviation|flying|pilot\w*|scuba|diving|climbing|racing|travel\w*|suicide|war|deaths?`)

	smallWords = listOf(`of and the for de la du des at on to in ext x v vs`)
	shouted    = anywhere(`no|not|off|out|stop|hold|wait|ok|yes|agreed?|same|urgent|revised|amended|option|alternative|plus|term|life \d`)
	firmName   = pattern(`\b(?:limited|chief medical \w+|medical director|standard life)\b`)
)

func withoutFacts(text string) string { return knownFacts.ReplaceAllString(text, " ") }

// isHarmless is true only of words that are of a known sort, and have nothing of a term about them.
func isHarmless(text string) bool {
	return smallPrint.MatchString(text) || isCourtesy(text) || isHeading(text) || isHistory(text)
}

// isCourtesy is true of thanks, greetings and introductions.
func isCourtesy(text string) bool {
	isThanks := thanks.MatchString(text)
	if !isThanks && !courteous.MatchString(text) && withoutFacts(text) == text {
		return false
	}
	text = apology.ReplaceAllString(withoutFacts(text), " ")
	if isThanks && !weOrYou.MatchString(thanks.ReplaceAllString(text, "")) {
		text = anAmount.ReplaceAllString(text, " ")
	} else if namesEvidence.MatchString(text) && looksAhead.MatchString(text) {
		return false
	}
	for _, sign := range []*regexp.Regexp{namesTerm, turns, stillOut, withinTime, aHazard} {
		if sign.MatchString(text) {
			return false
		}
	}
	isLoud := text == strings.ToUpper(text)
	for _, word := range aWord.FindAllString(text, -1) {
		isName := !isLoud && !startsLower(word)
		if !isName && !pleasantWords[strings.ToLower(word)] && !namesMedical.MatchString(word) && !isDigit(word[0]) {
			return false
		}
	}
	return !strings.Contains(text, "%")
}

// isHeading is true of a name, an address, a date or a letterhead, whose words all have capitals.
func isHeading(text string) bool {
	text = firmName.ReplaceAllString(withoutFacts(text), " ")
	text = namesDate.ReplaceAllString(text, " ")
	for _, word := range aWord.FindAllString(text, -1) {
		if startsLower(word) && !smallWords[word] {
			return false
		}
	}
	for _, sign := range []*regexp.Regexp{namesTerm, namesMedical, namesSmoking, namesPeriod, shouted, aHazard, loneFigure} {
		if sign.MatchString(text) {
			return false
		}
	}
	return !looksAhead.MatchString(strings.ReplaceAll(text, "Will ", "")) && !strings.Contains(text, "%")
}

var loneFigure = whole(` *\d{1,3}`, ` *[a-p]`)

// isHistory is true of what the evidence shows, and of a sentence that only gives the reason.
func isHistory(text string) bool {
	if explains.MatchString(text) {
		return isReason(explains.ReplaceAllString(text, ""))
	}
	return describes.MatchString(text) && !aHazard.MatchString(text) && isReason(text)
}

// isReason is true of words that name an impairment or some evidence, and say nothing of terms or of what is to come.
func isReason(text string) bool { return namesMedical.MatchString(text) && isInert(text) }

func isInert(text string) bool {
	text = labValue.ReplaceAllString(weNote.ReplaceAllString(withoutFacts(text), " "), " ")
	return !namesTerm.MatchString(text) && !looksAhead.MatchString(text) && !weOrYou.MatchString(text) && !strings.Contains(text, "%")
}

func startsLower(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsLower(first)
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
