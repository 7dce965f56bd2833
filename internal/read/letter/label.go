package letter

import (
	"regexp"
	"slices"
	"strings"
)

// topic is what a labelled line is about.
type topic int

const (
	aboutNothing topic = iota
	aboutFact          // of the case, such as a birth date
	aboutInsured
	aboutAmount // applied for, unless it comes among the terms
	aboutOthersRating
	aboutReason
	aboutAnything // read as prose
	aboutDecision
	aboutLife
	aboutTable
	aboutLoading
	aboutSmoking
	aboutFlatExtra
	aboutDuration
	aboutCapacity
	aboutExpiry
	aboutConditions
	aboutExclusions
	aboutRider
	aboutReconsidering
	aboutPostponing
	aboutOption
)

type label struct {
	topic topic
	names *regexp.Regexp
}

const (
	insuredLabel = `(?:proposed |primary )?(?:insured|applicant|client|life assured|life insured|life proposed|life to be (?:as|in)sured)` +
		`(?:'?s)?(?: name)?|name(?: of (?:the )?(?:insured|life|applicant))?|lives(?: assured| insured)?`
	lifeLabel = `(?:(?:life|insured) ?#?(?:[12]|one|two)|(?:first|second|1st|2nd) (?:life|insured)|(?:male|female)(?: life| insured)?|` +
		`husband|wife|(?:mr|mrs|ms|miss)\.? ` + properName + `)`
)

var labels = []label{
	{aboutInsured, whole(insuredLabel)},
	{aboutLife, whole(lifeLabel+`(?:,? ?\([^()]*\)|,? `+properName+`)?`, properName+` \((?:fe)?male[^()]*\)`)},
	{aboutFact, whole(`dob|d\.o\.b|date of birth|birth ?date|born|age|issue age|sex|gender|`+
		`date(?: received| of (?:application|submission|letter|offer|decision)| sent)?|to|from|cc`,
		`attn|attention|tel(?:ephone)?|phone|direct|mobile|cell|fax|e-?mail|web|[tpmef]|address|plan(?: type)?|product|benefit|`+
			`occupation|state`,
		`(?:(?:your|our|case|file|policy|application|app|proposal|cedant|client) )*(?:ref(?:erence)?|no|number|#|id)(?: no| number)?`,
		`case|policy|application|(?:ceding )?company|cedant|reinsurer|(?:\w+ )?underwriter|reviewed by|prepared by|treaty|`+
			`encl?(?:osures?)?`)},
	{aboutAmount, whole(`(?:total )?(?:face(?: amount)?|amount|sum (?:as|in)sured|cover(?:age)?(?: amount)?)`)},
	{aboutOthersRating, whole(`(?:your|ceding company(?:'s)?|cedant(?:'s)?|cedent(?:'s)?|previous|prior|earlier|original) (?:own )?`+
		`(?:rating|assessment|offer|decision|terms|retention|action)`,
		`(?:face amount|amount|face|class|sum assured|cover(?:age)?) (?:applied(?: for)?|requested|submitted)|applied for`,
		`(?:total )?in force|total line`)},
	{aboutReason, whole(`(?:rating |primary |main )?(?:reasons?|impairments?)(?: for (?:the )?\w+)?|rationale|basis|diagnosis|findings`,
		`medical history|history|(?:evidence|papers) (?:reviewed|received|seen)|labs?|lab results|a1c|hba1c|bmi|bp|blood pressure|build`,
		`height|weight|psa|egfr|cholesterol|ef|ggt`)},
	{aboutAnything, whole(`re|subject|regarding|comments?|remarks?|notes?|please note|n\.?b|p\.?s|other|additional (?:notes|comments)`)},
	{aboutOption, whole(`(?:option|alternative|offer) (?:[1-3a-c]|one|two)|alternative(?: offer)?`)},
	{aboutDecision, whole(`(?:(?:our|final|revised|substandard|approved|underwriting|` +
		`uw|facultative|fac|reinsurance|medical|risk|rate|mortality|life) )*` +
		`(?:decision|offer|rating|assessment|terms|class(?:ification)?|status|outcome|action|result|quote|response|mortality)` +
		`(?: offered| type| status)?|life(?: cover)?`)},
	{aboutTable, whole(`table(?: rating)?`)},
	{aboutLoading, whole(`(?:extra mortality|em|(?:medical |mortality )?loading|debits)`)},
	{aboutSmoking, whole(`(?:smok(?:er|ing)|tobacco|nicotine)(?: status| class| use| basis)?`)},
	{aboutFlatExtra, whole(`(?:(?:temp(?:orary)?|perm(?:anent)?) )?(?:flat extras?|per mille(?: extra| loading)?)(?: premium)?`)},
	{aboutDuration, whole(`(?:flat extra )?(?:duration|period)`)},
	{aboutCapacity, whole(`(?:(?:our|available|max(?:imum)?) )*(?:capacity|share|limit)(?: available| offered)?`,
		`max(?:imum)?(?: face)?(?: amount)?|(?:amount|sum assured) (?:accepted|approved|offered)`,
		`(?:accepted|approved|offer|reinsurance) amount`)},
	{aboutExpiry, whole(`(?:(?:offer|terms|quote) )?(?:expir(?:y|es|ation)(?: date| on)?|(?:valid|good|open)(?: until| for|` +
		` through| to)?|` +
		`validity(?: period)?|date of expiry)`)},
	{aboutConditions, whole(`(?:(?:outstanding|additional|further|delivery|special) )?(?:conditions?|requirements?)(?: of offer)?`,
		`subject to|outstanding|(?:evidence|information) (?:required|needed|outstanding)|required|needed`)},
	{aboutExclusions, whole(`exclusions?(?: riders?)?`)},
	{aboutRider, whole(`adb|wp|wop|waiver(?: of premium)?|accidental death(?: benefit)?|tpd|critical illness|riders?`)},
	{aboutReconsidering, whole(`reconsider(?:ation)?(?: date| in| after| period)?`)},
	{aboutPostponing, whole(`(?:postpone(?:d|ment)?|deferral|deferred)(?: period| for| until)?`)},
}

func findLabel(name string) *label {
	const longestLabel = 50
	if len(name) > longestLabel {
		return nil
	}
	for i := range labels {
		if labels[i].names.MatchString(name) {
			return &labels[i]
		}
	}
	return nil
}

var (
	saysNone     = whole(`none(?: required| outstanding| needed)?|nil|n/?a|not applicable|no|[-–—]+|\$?0(?:\.00)?%?`)
	saysYes      = whole(`yes|y`)
	startsFigure = opening(`\d+`)
	loneTable    = pattern(`^(?:\d+(?:\.5)?|[a-p]{1,2})(?:$|[ ,(])`)
	limitsFact   = anywhere(`only|max\w*|limit\w*|up to|subject|exclu\w+|declin\w+|reduced|not|table|flat|tentative|postpon\w+|but|need\w*`)
	offersToo    = anywhere(`we|our|agreed?|accepted|stands|unchanged`)
	mereOffer    = whole(`(?:rated |substandard )?offer(?:ed)?(?: made)?|substandard|accept(?:ed)? (?:with|on) (?:a loading|special terms)`)
	sexLabel     = whole(`sex|gender`)
	onlyAClass   = whole(`(?:non-?)?(?:smoker|tobacco)(?: rates)?`)
	anyFigure    = regexp.MustCompile(`\d`)
	listComma    = regexp.MustCompile(`\s*;\s*`)
)

func (r *reader) readLabelled(b block) {
	about := findLabel(b.label).topic
	value := strings.TrimRight(b.words(r.text), ". ")
	r.list = aboutNothing
	switch {
	case about == aboutLife:
		r.readLife(b, value)
	case about == aboutOption:
		r.add(clause{sort: optionStart, from: b.Span})
		r.readProse(b.Span)
	case value == "":
		r.openList(about, b.label)
	case about == aboutSmoking:
		r.readSmoking(b.Span, value)
	case saysNone.MatchString(value) && about != aboutCapacity && about != aboutDecision && about != aboutRider:
	case about == aboutConditions, about == aboutExclusions:
		r.openList(about, b.label)
		r.readItem(b.Span)
	case about == aboutAnything:
		r.readProse(b.Span)
	default:
		sentences := sentencesOf(r.text, b.Span)
		r.readValue(about, b.label, sentences[0])
		for _, sentence := range sentences[1:] {
			r.readSentence(sentence)
		}
	}
}

func (r *reader) readValue(about topic, name string, from Span) {
	value := strings.TrimRight(from.words(r.text), ". ")
	term := func(lead string) { r.add(clause{words: r.plain(lead + value), from: from, life: r.life}) }
	shared := func(lead string) { r.add(clause{words: r.plain(lead + value), from: from}) }
	switch about {
	case aboutFact, aboutInsured, aboutAmount:
		isAmongTerms := about == aboutAmount && r.hasAnswer() && !strings.Contains(strings.ToLower(value), "applied")
		hidesTerm := about != aboutAmount && (namesTerm.MatchString(firmName.ReplaceAllString(value, "")) || strings.Contains(value, "%"))
		if limitsFact.MatchString(firmName.ReplaceAllString(value, "")) || hidesTerm || isAmongTerms {
			r.doubt(from)
		}
		if r.hasTwoLives && (about == aboutInsured || sexLabel.MatchString(name)) {
			r.turnTo(r.sexOf(value))
		}
	case aboutOthersRating:
		if offersToo.MatchString(value) {
			r.doubt(from)
		}
	case aboutReason:
		if onlyAClass.MatchString(value) && strings.EqualFold(name, "basis") {
			r.readSmoking(from, value)
			return
		}
		r.noteSmoking(from)
		isFinding := namesMedical.MatchString(name+" "+value) || anyFigure.MatchString(value)
		if !isFinding || !isInert(name+" "+value) && !isInert(value) {
			shared("due to ")
		}
	case aboutDecision:
		r.readDecision(name, from)
	case aboutTable:
		if loneTable.MatchString(value) {
			value = "Table " + value
		}
		term("")
	case aboutLoading:
		if startsFigure.MatchString(value) {
			value = "+" + value
		}
		term("")
	case aboutFlatExtra:
		term(strings.Replace(strings.ToLower(name), "per mille", "flat", 1) + " ")
	case aboutDuration:
		r.readDuration(from, value)
	case aboutCapacity:
		if anAmount.MatchString(value) || startsFigure.MatchString(value) {
			shared("capacity ")
		} else if !fullAmount.MatchString(value) {
			r.doubt(from)
		}
	case aboutExpiry:
		if namesDate.MatchString(value) && !namesPeriod.MatchString(value) {
			shared("valid until ")
		} else {
			shared("valid for ")
		}
	case aboutRider:
		if strings.HasPrefix(strings.ToLower(name), "rider") && !saysNone.MatchString(value) {
			shared("")
		} else {
			shared(name + " ")
		}
	case aboutReconsidering:
		if !r.readProspect("reconsider "+value, from) {
			shared("reconsider ")
		}
	default:
		shared("postpone ")
	}
}

var fullAmount = whole(`(?:the )?full(?: face)?(?: amount)?(?: applied for| requested)?|as applied(?: for)?`)

func (r *reader) hasAnswer() bool {
	return slices.ContainsFunc(r.clauses, func(c clause) bool { return c.sort == plainTerms })
}

func (r *reader) readDecision(name string, from Span) {
	value := from.words(r.text)
	switch {
	case mereOffer.MatchString(value):
	case saysNone.MatchString(value):
		r.add(clause{words: name + " " + value, from: from, sort: notUnderstood})
	default:
		r.addWords(value, from, r.life)
	}
}

func (r *reader) readSmoking(from Span, value string) {
	switch {
	case saysYes.MatchString(value):
		value = "smoker"
	case strings.EqualFold(value, "no"):
		value = "nonsmoker"
	case saysNone.MatchString(value):
		return
	}
	r.add(clause{words: value, from: from, life: r.life, sort: smokingStatus})
}

// readDuration gives its years to the flat extra, or its months to the postponement, on the line before.
func (r *reader) readDuration(from Span, value string) {
	if len(r.clauses) == 0 || !takesDuration.MatchString(r.clauses[len(r.clauses)-1].words) {
		r.doubt(from)
		return
	}
	last := &r.clauses[len(r.clauses)-1]
	if namesPeriod.MatchString(value) {
		value = "for " + value
	}
	last.words += " " + value
	last.brief = ""
	r.used = append(r.used, from)
}

var takesDuration = anywhere(`flat|postponed?`)
