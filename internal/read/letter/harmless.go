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
		`\b(?:application|policy|case|file|ref) no\b\.? ?[a-z-]*\d+|\bin due course`,
		`\bif you want to (?:discuss|talk|chat)\b`,
		`\bFAC-\d{4}-\d+|\S+@\S+\.\w+|(?:https?://|www\.)\S+|\+?\(?\d[\d ().-]{8,}\d`,
		`\b(?:born(?: on)?|dob|d\.o\.b\.?|date of birth):? `+date,
		`\b(?:(?:which )?you (?:have )?(?:rated|assessed)(?: (?:it|this|him|her|the case))?(?: at| as)?|`+
			`your (?:own )?(?:assessment|rating) (?:of|was|is)) `+rating,
		`\b(?:(?:has |is )?appl(?:ied|ying) for|application for|request for|(?:face )?amount applied for (?:is|was|of)) `+amount,
		amount+`(?: [a-z0-9-]+){0,3} (?:application|case|submission|applied for)\b`,
		`, `+amount+` (?:term(?: \d\d)?|ul|iul|whole life|universal life|\d\d[ -]year term)$`,
		`[-–—,] (?:life cover|sum assured|face amount|face):? `+amount+`$`,
		`\b(?:if|should) you (?:need|require) (?:anything|(?:any )?(?:further|more|additional) \w+|clarification)(?: else| further| more)?`,
	)
	anAmount = pattern(amount)
	thanksUs = anywhere(`thank you|(?:allowing|letting|giving|sending|asking|to|with|of) us`)
	aPlan    = anywhere(`\d\d[ -]year term|universal life|whole life`)
	thanks   = opening(`(?:many )?thanks|thank you`)

	courteous = anywhere(`thanks?|thx|appreciate\w*|hi|hello|hey|dear|morning|afternoon|regards|sincerely|faithfully|truly|cheers|best`,
		`hope|trust|luck|opportunity|let (?:me|us) know|questions?|queries|hesitate|feel free|look(?:ing)? forward|call|discuss|`+
			`weekend|great day`,
		`apologies|for the (?:delay|wait|slow|late)|attached|enclosed|below|as follows|reviewed|(?:completed|finished) (?:our|my|the)`,
		`had a (?:chance|look)|(?:took|taken) a look|looked at|further to|(?:in|with) (?:response|reply|reference|regard) to|`+
			`refer to|wishes`,
		`(?:has|have) (?:now |also )?(?:seen|considered|assessed|evaluated)|this is (?:regarding|about)|writing|contact (?:me|us)`,
		`reach out|get in touch|happy (?:to (?:help|talk|chat)|holidays|new year)|have a (?:good|nice|wonderful|lovely)|take care|`+
			`following up`,
		`this (?:letter|e-?mail) (?:confirms|is to confirm|sets out)|acknowledge receipt`,
		`a shout|a (?:tough|difficult|tricky) (?:one|case)`,
		`merci|bonjour|cordially|respectfully|yours|survivorship|as (?:promised|requested|discussed)`,
		`keep (?:me|us) posted|here is|here's|please advise|(?:after|following|on|upon) (?:\w+ ){0,2}(?:review|consideration)|`+
			`(?:good|great|better) news|notify (?:us|me)|advise us`)
	holdsBack = anywhere(`no|nor|never|\w+n't|pass\w*|off|hold\w*|wrong|chang\w+|stands?|longer|small\w*|less|low\w*|high\w*|`+
		`worse|check\w*`,
		`sign\w*|final\w*|retro\w*|manager|committee|senior|second|opinion|refer\w*|reject\w*|refus\w+|share|part|portion|keep\w*|`+
			`retain\w*`,
		`add\w*|same|match\w*|agree\w*|plans?|products?|permanent|amount|face|rough\w*|guess|likely|probabl\w+|possibl\w+|maybe|old\w+`,
		`replac\w+|supersed\w+|revis\w+|amend\w*|other|another|smok\w+|tobacco|days?|weeks?|months?|years?|forms?|interview|bind|bound`)
	takesASide = anywhere(`not|out|take|wait\w*|more|get|give|drop|line|term|late|rest|further|additional|formal|full|would`)
	asks       = anywhere(`please (?:[a-eg-z]\w*|fo\w+)|kindly|let (?:me|us)|whether|if|once|when|will|\w+'ll|would|should|could|can`)
	saysMore   = anywhere(`there(?: is|'s| are)|(?:we|i)(?: will|'ll)|(?:he|she|it|this) (?:is|was|has)`)
	apology    = pattern(`\bsorry (?:for|about) the|\bsorry (?:to keep|it took|this took)`,
		`\b(?:sorry|regret) (?:that )?(?:we|i) (?:could ?n[o']t|can(?:no|')t|(?:were|are|was|am) (?:unable|not able) to) `+
			`(?:be of (?:more |further )?(?:help|assistance)|help|assist|do (?:better|more))`,
		`\bsorry (?:not to have|i don't have|it is ?n[o']t|for the) (?:better|bad) news`)
	stillOut = anywhere(`(?:will|(?:have|going|want|like|is|are) to|should|\w+'ll) (?:be |have )?(?:\w+ )?(?:review\w*|look|`+
		`follow|get back|reply|advise|confirm)`,
		`to follow|get (?:him|her|an?|the)|(?:we|i)(?: will|'ll) (?:let you know|call|send|write|email|be in touch)`,
		`(?:is|are|am) (?:being|reviewing|looking|waiting)|not (?:[a-gi-z]\w*|ha\w+)|please (?:forward|get|have|give (?:us|me) the)`,
		`let (?:me|us) (?:have|see)|(?:director|officer|underwriter|team) (?:will|would|should|is)|(?:we|i) would like`)
	withinTime = anywhere(`(?:within|by|before|in) (?:` + period + `|` + date + `|\w+day)`)

	// smallPrint is on every letter, and so says nothing of this one.
	smallPrint = whole(
		`(?:strictly )?(?:private (?:and|&) )?confidential|page \d+(?: of \d+)?|sent from my \w+|[^\pL\d]*`,
		`this (?:e-?mail|message|letter|communication)(?: and any \w+)? (?:is|are|may contain|contains) (?:\w+ )?(?:confidential|`+
			`privileged)`+
			`[a-z ,]*`,
		`if you (?:are not the intended recipient|have received (?:this|it)[a-z -]* in error)[a-z ,-]*`,
		`(?:registered (?:in|office)|authori[sz]ed (?:and regulated )?by) [^$£%]*`,
		`(?:all other|the usual|usual|normal|standard) (?:treaty )?(?:terms|provisions)(?: and conditions)?(?: of (?:the|`+
			`our) treaty)? apply`,
		`(?:everything|all) else (?:is|looks|was) (?:fine|good|ok|normal|unremarkable)`,
		`(?:we|i)(?: will|'ll) (?:hold|keep) (?:our|the|this) (?:file|case) open(?: in the meantime| until then)?`,
		`(?:we|i) look forward to (?:receiving|hearing)[a-z ]{0,30}`,
		`sorry|this is (?:not a|no) reflection (?:of|on) the (?:risk|case|applicant|client)|it is not an underwriting decision`,
		`(?:once|when|as soon as|on receipt)[a-z ]{0,30},? (?:we|i)(?:'ll| will| can) (?:be (?:happy|glad|pleased|able) to )?`+
			`(?:turn it around|review|get back to you|give you (?:a|an|our)|complete our|finali[sz]e our|take another look)`+
			`(?: (?:quickly|promptly|further|again|the case|the file|it|decision|answer|review|assessment|right away))*`,
		`(?:please )?(?:feel free to )?(?:resubmit|reapply|send it back)(?: the case)? (?:then|at that time)`,
		`(?:facultative |reinsurance |underwriting |life |fac )+(?:offer|decision|reply|response|quote|quotation|terms|assessment)`+
			`(?: letter| notice| form| summary)?`,
	)

	describes = anywhere(`shows?|showed|shown|reveal\w*|notes?|noted|indicates?|documents|confirms?|diagnosed|treated|underwent|takes`,
		`(?:he|she|applicant|client|insured|there|`+title+properName+`) (?:is|was|has|had)|came back|suffered|improved|reports? (?:an?|no)`,
		`(?:is|are|was|were|been|remains?|looks?)(?: \w+){0,2} (?:\d+|normal|stable|elevated|raised|high|low|good|poor|fair|mild|moderate|`+
			`severe|favou?rable|negative|positive|controlled|unremarkable|reassuring|clear|fine|excellent|abnormal|concerns?|`+
			`factors?|better|worse|acceptable|significant|benign|`+
			`satisfactory|resolved|excised|removed|issue|drivers?)`)
	explains = opening(`(?:the|this|our) (?:rating|table|loading|decision|assessment|offer|flat extra|extra|decline|postponement) `+
		`(?:reflects|takes (?:into )?account(?: of)?|is (?:due to|based on|for|driven by|because of|on account of|in respect of))`,
		`(?:the|this|our) (?:rating|loading|flat extra) (?:has been|was|is) applied (?:for|due to|because of|in respect of)`,
		`this (?:reflects|is (?:due to|because of|based on))|rated for`,
		`(?:the |our )?(?:main |primary )?(?:concern|reason)s?(?: here| for (?:the|this|our) \w+)? (?:is|are)`)
	aFinding = opening(`(?:a1c|hba1c|bmi|bp|psa|ef|egfr|ggt|build|height|weight|cholesterol|blood pressure)(?: of)? \d+`,
		`no (?:known |further |evidence of )?(?:recurrence|complications|symptoms|relapses?|seizures|family history)`,
		`too soon after|(?:too many|multiple) (?:impairments|stents)|history of|diagnosed|`+
			`(?:he|she|`+title+properName+`) is an? \d\d[ -]year[ -]old`)
	aVerb        = anywhere(`is|are|was|were|has|had|\w{3,}ed`)
	explainsMore = anywhere(`and the (?:rating|table|loading|flat extra) (?:is for|reflects)`)
	aPastime     = opening(`(?:he|she) (?:drinks|exercises|works as|flies|dives|climbs|races|travels|is an? (?:\w+ )?(?:pilot|` +
		`diver|climber))`)
	weNote = anywhere(`(?:we|i) (?:have |also )?(?:note|noted|see|reviewed|received|expected)|you (?:sent|provided)|for us|` +
		`only (?:real |significant )?(?:issue|concern|impairment)|(?:repeat|updated) \w+ (?:came back|was|were|showed)|` +
		`(?:type|stage|grade) i`)
	denies   = anywhere(`not|\w+n't|this|rest|remainder`)
	weOrYou  = anywhere(`we|i|us|you`)
	labValue = pattern(`\b(?:(?:free|total) t[34]|t[1-4][a-c]? ?n\d\w*|stage t[1-4][a-c]?|t[12] ?(?:dm|diabet\w+)|(?:heart|`+
		`pulse) rate|`+
		`(?:within )?normal limits|not (?:well )?controlled|insulin[- ]dependent|(?:does|did) not (?:drink|take|use|have))\b`,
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
	isPlainlySo := isThanks || courteous.MatchString(text) || apology.MatchString(text) || withoutFacts(text) != text
	if !isPlainlySo && (!pleasantWords.hasAll(text) || namesMedical.MatchString(text) || takesASide.MatchString(text)) {
		return false
	}
	text = apology.ReplaceAllString(withoutFacts(text), " ")
	if isThanks && !weOrYou.MatchString(thanksUs.ReplaceAllString(text, "")) {
		text = anAmount.ReplaceAllString(aPlan.ReplaceAllString(text, " "), " ")
	}
	if namesMedical.MatchString(text) && asks.MatchString(text) {
		return false
	}
	for _, sign := range []*regexp.Regexp{namesTerm, turns, stillOut, withinTime, aHazard} {
		if sign.MatchString(text) {
			return false
		}
	}
	// No list has every pleasant word, so a few others may pass if they hold nothing back.
	mostUnknown := 2
	if saysMore.MatchString(text) {
		mostUnknown = 0
	}
	unknown := 0
	isLoud := text == strings.ToUpper(text)
	for _, word := range aWord.FindAllString(text, -1) {
		isName := !isLoud && !startsLower(word)
		if isName || pleasantWords[strings.ToLower(word)] || namesMedical.MatchString(word) || isDigit(word[0]) {
			continue
		}
		unknown++
		if unknown > mostUnknown || looksAhead.MatchString(word) || holdsBack.MatchString(word) {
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

// isSignature is true of a heading that may stand among the terms: a short name, a post, a firm or an address.
func isSignature(text string) bool {
	text = strings.TrimSpace(withoutFacts(text))
	return smallPrint.MatchString(text) || !strings.Contains(text, ":") && (aPerson.MatchString(text) || aPostOrPlace.MatchString(text))
}

var (
	aPerson      = whole(`[-–—~ ]*\pL[\pL'.-]*(?: \pL\.)*(?: [\pL'-]+)?(?:, (?-i:[A-Z]{2,5}))*`)
	aPostOrPlace = anywhere(`underwrit\w+|consultant|re|reinsurance|company|inc|ltd|street|avenue|road|suite|president|vp|avp`)
	closing      = whole(`(?:many )?thanks|thank you|thx|merci|cheers|best|[a-z ]*(?:regards|wishes|sincerely|faithfully|yours|truly)`)
)

var loneFigure = whole(` *\d{1,3}`, ` *[a-p]`)

// isHistory is true of what the evidence shows, and of a sentence that only gives the reason.
func isHistory(text string) bool {
	if aFinding.MatchString(text) {
		return isInert(text) && !denies.MatchString(text)
	}
	if explains.MatchString(text) {
		return isReason(explainsMore.ReplaceAllString(explains.ReplaceAllString(text, ""), ""))
	}
	if aPastime.MatchString(text) {
		return isInert(text) && !denies.MatchString(text)
	}
	isAccount := describes.MatchString(text) || namesImpairment.MatchString(text) && aVerb.MatchString(text)
	return isAccount && !aHazard.MatchString(text) && isReason(text) &&
		!denies.MatchString(labValue.ReplaceAllString(text, ""))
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
