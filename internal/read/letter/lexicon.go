package letter

import (
	"regexp"
	"strings"
)

// These lists never give a term. They decide only whether words may be passed over, or must go to the shorthand's reader.

func pattern(choices ...string) *regexp.Regexp {
	return regexp.MustCompile(`(?i)(?:` + strings.Join(choices, "|") + `)`)
}

func anywhere(choices ...string) *regexp.Regexp {
	return pattern(`\b(?:` + strings.Join(choices, "|") + `)\b`)
}

func opening(choices ...string) *regexp.Regexp {
	return pattern(`^(?:` + strings.Join(choices, "|") + `)\b`)
}

func whole(choices ...string) *regexp.Regexp {
	return pattern(`^(?:` + strings.Join(choices, "|") + `)[ .!,:]*$`)
}

// A wordList is single words in lower case.
type wordList map[string]bool

func listOf(words string) wordList {
	list := wordList{}
	for word := range strings.FieldsSeq(words) {
		list[word] = true
	}
	return list
}

const (
	month = `(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?(?:ember)?|oct(?:ober)?|` +
		`nov(?:ember)?|dec(?:ember)?)`
	date = `(?:\d{1,4}[/.-](?:\d\d?|` + month + `)[/.-]\d{2,4}|\d\d?(?:st|nd|rd|th)? (?:of )?` + month + `\.?,? \d{4}|` +
		month + `\.? \d\d?(?:st|nd|rd|th)?,? \d{4})`
	count  = `(?:\d+|an?|one|two|three|four|five|six|nine|ten|twelve|eighteen|twenty[- ]four|thirty|sixty|ninety)`
	period = count + `[ -](?:years?|yrs?|months?|mos?|weeks?|days?)`
	amount = `(?:(?:US|CA?)?[$£€] ?|(?:USD|CAD|GBP) ?)\d(?:[\d,.]*\d)?(?: ?(?:million|mil|mm|m|k)\b)?`
	rating = `(?:(?:table|tbl|t) ?(?:\d\d?|[a-p])\b|\+ ?\d+%?|\d+%|standard|std|preferred|decline)`

	// properName is matched in its own letter case.
	properName = `(?-i:\p{Lu}[\pL'’-]*\.?(?: \p{Lu}[\pL'’-]*\.?){0,3})`
	title      = `(?:mr|mrs|ms|miss|dr)\.? `

	evidence = `aps|gpr|ekg|ecg|echo\w*|treadmill|mri|scan|biopsy|pathology|labs?|bloods?|bloodwork|urin\w+|a1c|hba1c|psa|exams?|` +
		`examinations?|paramed\w*|tests?|results?|reports?|records?|questionnaires?|mvr|financials|evidence|statement|declaration|` +
		`study|readings?`
	impairment = `diabet\w+|build|bmi|weight|obes\w+|bp|blood pressure|hypertensi\w+|cholesterol|lipids?|cad|mi|stents?|bypass|heart|` +
		`cardi\w+|coronary|fibrillation|valve|aortic|stroke|tia|cancer|tumou?r|prostate|breast|liver|hepat\w+|kidney|renal|lung|copd|` +
		`asthma|apno?ea|crohn'?s?|epilep\w+|seizures?|depressi\w+|anxiety|bipolar|alcohol|drugs?|driving|surgery|treatment|` +
		`medications?|diagnos\w+|disease|disorder|syndrome|symptoms|history|control(?:led)?|impairments?|ejection fraction|ef|egfr|` +
		`creatinine|ggt|alt|ast|tsh|thyroid|insulin|metformin|cpap|infarction|remission|recurrence|cotinine|medical|` +
		`duis?|dwi|drinks|speeding|violations?|marijuana|chf|ckd|afib|osa|ischa?emia|angina|murmur|drinking|chemo\w*|radiation|` +
		`therapy|lesion|nodule|polyps?|enzymes|health|hospital\w*|` +
		`\w{2,}(?:itis|osis|oma|a?emia|opathy|ectomy|plasty|uria)`
)

var (
	// namesTerm is the wording of a term, or of a change to one.
	namesTerm = pattern(`[$£€]|(?:^|[ (])\+ ?\d{2,3}(?:%|$|[,.;]| \pL)|\d/m\b`, anywhere(
		`tables?|tbl|t-?\d\d?|s?ub-?standard|standard|std|preferred|pref|ordinary|rated?|ratings?|rates|class|flat|extras?|fe|load\w*`,
		`debits?|mortality|per (?:mille|thousand)|exclu\w+|carve\w*|declin\w+|postpon\w+|pp|defer\w*|rna|uninsurable|capacity|retention`,
		`jumbo|limit\w*|max\w*|cap(?:ped)?|valid|expir\w+|lapses?|subj(?:ect)?|conditional\w*|conditions|provid(?:ed that|ing)|assum\w+`,
		`contingent|pend(?:ing)?|tentative\w*|provisional\w*|prelim\w*|informal\w*|indicati(?:ve|on)|(?:non-?)?binding|needs?|needed`,
		`requir\w+|outstanding|await\w*|must|unless|until|only|except|withdr[ae]w\w*|void|rescind\w*|cancel\w*|recon(?:sider\w*)?`,
		`riders?|adb|waiver|wp|covered|premiums?|benefits?|unable|cannot|can't|won't|instead|disregard|ignore|error|mistake|typo`,
		`quick (?:quote|look)|left out|omitted|correction|half|double\w*|restrict\w*|lien|million|ns|nt|non-?(?:smoker|tobacco)|`+
			`missing|unsigned|draft|on hold|sign-?off`,
		`not (?:yet|final|been|included|received|seen|enclosed|attached|available|approved|accepted|acceptable)|no (?:offer|quote|terms)`,
	).String())
	// looksAhead is the wording of something that is still to happen or to be done, or of a reservation.
	looksAhead = anywhere(`will|would|should|shall|could|can|might|may [a-z]+|\w+'ll|\w+'d|if|once|when|please|send|obtain|before`,
		`prior to|next|later|scheduled|upcoming|planned|booked|ordered|due (?:in|on|for)|to (?:follow|come|be)|yet|still|ha(?:s|ve) to`,
		`want\w*|offer\w*|terms|quote|accept\w*|approv\w+|cover|coverage|claims?|payable|delivery|issue|first|repeat|updated|stale`,
		`(?:mon|tues|wednes|thurs|fri)day|appointment|seeing|ha(?:s|ving) an? (?:`+evidence+`)|(?:weeks|months) old`,
		`recommend\w*|advis\w+|suggested|requested|warranted|desir\w+|helpful|useful|expected|polic(?:y|ies)|contract|overdue|is due`,
		`out of date|too old|otherwise|provided (?:he|she|the|there|it)|(?:as|so) long as|depend\w*|unclear|unknown|incomplete|verbal\w*`)
	turns           = anywhere(`but|however|although|though|unfortunately|regret\w*|sorry|afraid`)
	namesMedical    = anywhere(impairment, evidence)
	namesImpairment = anywhere(impairment)
	namesPeriod     = anywhere(period)
	namesDate       = anywhere(date)
	namesSmoking    = anywhere(`smok\w+|tobacco|nicotine|cigar\w*|vap(?:es?|ing)|cotinine (?:is |was )?positive|positive (?:for )?cotinine`)
	aWord           = regexp.MustCompile(`[\pL\d]+(?:'\pL+)?`)
)

// pleasantWords are all that thanks, greetings and introductions need.
var pleasantWords = listOf(`
	a about above additional advise advised afternoon again all also always am an and any anything applicant application
	appreciate appreciated appreciation are as ask assessment assist assistance at attached attention back be been being below
	best business by call can captioned care careful carefully case cases chance chat cheers client come company completed
	concerning concerns consideration contact continued copy course day dear decision delay desk details did direct directly
	director discuss discussed discussion do documents doing don't drop earlier either email enclosed enjoy evening evidence
	everyone fac facultative faithfully feel file finally find finds folks follow following follows for formal forward forwarding
	free from full further get getting give glad go goes good got great had happy has have having hear hearing hello help helpful
	helps her here here's hesitate hey hi him his holiday holidays hope hoping how i i'd i'll i'm i've if in information
	insurance insured into is it it's just keep kind kindly know last let letter life like line look looked looking lovely luck
	madam mail many me medical meantime message morning much my named new news nice not note noted now of offer officer office on
	one opportunity or our out outcome over papers patience pdf phone placed placement placing please pleased pleasure policy
	posted promptly proposal proposed provided queries query question questions quick quote re reach read recent received
	reference referenced referral referring regard regarding regards reinsurance reply request respect response rest result
	review reviewed reviewing ring risk sale see sending sent set sharing should shout sincerely sir sirs so soon speak
	submission submitted submitting summary support take taken talk team terms thank thanks that the there these thinking this
	thoughts through time to today too touch truly trust underwriter underwriting up us very via wait waiting warm was we we'd
	we'll we're we've week weekend welcome well went were what when whether which will wish wishes with work working would
	writing year yesterday you you'd you're your yours apologies slow late took long while dated male female aged age old term
	proceeds proceed client's joint survivorship merci bonjour cordially respectfully file's interesting patient chasing promised
	requested sharing shared supplied forwarded documentation consider considered assessed wanted reaching anytime talking
	speaking conversation earlier enquiry inquiry helping choosing trusting partnership allowing evaluation evaluate evaluated
	above referenced doctor chief seen place cession could more occasion sorry better happy turn around quickly once then them
	they resubmit anything else merry christmas season's greetings pleasure business tough difficult tricky doesn't undersigned
	day confirms voicemail accompanying e turnaround keeping refer wish due kindly notify acknowledge receipt`)
