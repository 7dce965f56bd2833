package letter

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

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

const (
	month = `(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?(?:ember)?|oct(?:ober)?|` +
		`nov(?:ember)?|dec(?:ember)?)`
	date = `(?:\d{1,4}[/.-](?:\d\d?|` + month + `)[/.-]\d{2,4}|\d\d?(?:st|nd|rd|th)? (?:of )?` + month + `\.?,? \d{4}|` +
		month + `\.? \d\d?(?:st|nd|rd|th)?,? \d{4})`
	period = `\d+(?:\.5)?[ -]?(?:years?|yrs?|months?|mos?|mths?|weeks?|wks?|days?)`
	when   = `(?:` + date + `|` + period + `)`
	// An amount without a currency needs its commas or its millions.
	amount = `(?:(?:(?:\bCA?)?[$£€] ?|\b(?:CAD|GBP) ?)\d(?:[\d,.]*\d)?(?: ?(?:million|mill?|mm|m|k)\b)?|` +
		`\b\d{1,3}(?:,\d{3})*,000\b|\b\d+(?:\.\d+)? ?(?:million|mil)\b)`
	table = `\b(?:(?:table|tbl|tab)\.?(?: rating)?(?: of)?[ -]?#?\d\d?(?:\.5)?|t-?\d\d?|(?:table|tbl)[ -](?:aa|bb|[a-z])|\d\d? tables)\b`
	rider = `(?:adb|ad&d|wp|wop|wpd|waiver(?: of premiums?)?|(?:premium|disability) waiver|accidental death|gio|ltc|long[ -]term care|` +
		`tpd|cic?|critical illness|chronic illness|income protection|disability|riders?|(?:supplementa\w+|ancillary) benefits)` +
		`(?: (?:riders?|benefits?|cover(?:age)?))*`
	// anyWord stays within a clause, and stops at a term that has been taken.
	anyWord = `(?: [\pL\d'~/-]+)`

	// properName is matched in its own letter case.
	properName = `(?-i:\p{Lu}[\pL'’-]*\.?(?: \p{Lu}[\pL'’-]*\.?){0,3})`
	title      = `(?:mr|mrs|ms|miss|dr)\.? `

	evidence = `aps|gpr|ekg|ecg|echo\w*|treadmill|mri|scan|biopsy|pathology|labs?|bloods?|bloodwork|urin\w+|a1c|hba1c|psa|exams?|` +
		`examinations?|paramed\w*|tests?|results?|reports?|records?|questionnaires?|mvr|financials|evidence|statement|declaration|` +
		`study|pages|returns|readings?|notes|amendment|interview|inspection|specimen|hos|follow-?up|work-?up|colonoscopy|mammogram|` +
		`holter|ct|` +
		`imaging|ultrasound|histology|verification|forms?|letter from|cop(?:y|ies)|details|documentation|confirmation|proof`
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
	namesMedical    = anywhere(impairment, evidence)
	namesImpairment = anywhere(impairment)
	namesEvidence   = anywhere(evidence)
	namesDate       = anywhere(date)
	aTime           = anywhere(when)
	aTable          = pattern(table)
	anAmount        = pattern(amount)
	aWord           = regexp.MustCompile(`[\pL\d]+(?:'\pL+)?`)
	// namesTerm tells a term from a name or a heading.
	namesTerm = pattern(table, `[$£€%]|\+ ?\d\d`, `\b(?:standard|std|preferred|flat|exclu\w+|declin\w+|postpon\w+|defer\w*|uninsurable|`+
		`capacity|valid|expir\w+|subject|tentative|non-?(?:smoker|tobacco)|ns|nt)\b`)
)

func startsLower(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsLower(first)
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
