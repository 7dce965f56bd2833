package letter

// smallPrint is on every letter, and so says nothing of this one. A sentence that has some is passed over, unless it has a rating.
var smallPrint = anywhere(
	`intended (?:only |solely )?(?:for|recipient)|received? (?:this|it)?[a-z -]* in error|privileged|confidentiality|unsubscribe`,
	`(?:is|are|contains?) (?:strictly )?confidential|registered (?:in|office|number)|authori[sz]ed (?:and regulated )?by|viruse?s?`,
	`(?:e-?mails?|messages?|calls?) (?:may be|is|are) (?:subject to )?(?:monitor|record)\w+|protected health information`,
	`nothing in this|(?:amends?|var(?:y|ies)|alters?|overrides?) the (?:\w+ )?(?:treaty|agreement)|^offers,? (?:where|when|if) made`,
)

const anyTerm = `(?:(?:additional|further|other|outstanding|special|medical|extra|aviation|\w+ing) )*` +
	`(?:flat(?: extras?)?|extras?(?: premiums?)?|fe|exclusions?|(?:table )?ratings?|tables?|loadings?|debits|conditions|restrictions?|` +
	`requirements?|reqs?|reqts?|evidence|information|strings|expiry|subjectivities)`

// noise looks like a term, but is none. It is marked before any term is sought.
var noise = pattern(
	// References, addresses and telephone numbers.
	`\bFAC-\d{4}-\d+|\S+@\S+\.\w+|(?:https?://|www\.)\S+|\+\d\d?[ .(-][\d ().-]{7,}\d|\bt-?(?:100|[2-7][05]|10 term)\b|\bnt-? ?pro\w*|`+
		`\bstandard life\b`,
	`\b(?:born(?: on)?|dob|d\.o\.b\.?|date of birth):? `+date,
	`\b(?:re|reinsurance|reassurance|company|uk\)?) limited\b|\b\d+[ -](?:year|yr)s?[ -](?:old|(?:level )?term)\b`,
	date+` ?/ ?[mf]\b`,
	`\btable \d+ (?:of|in) the\b|\b(?:down|up|off|by|reduce\w*|remove|credit of) \d tables\b|\b1 life (?:is )?uninsurable|`+
		`\bone life uninsurable`,
	// Medical values.
	`\b(?:(?:free|total|tsh and) t[34]|p?t[1-4][a-c]? ?n[\dx]\w*|stage p?t[1-4][a-c]?|t[12] ?(?:dm|diabet\w+)|(?:heart|pulse|sed) rate)\b`,
	`\bt[1-4] (?:tumou?r|lesion|melanoma|(?:\w+ )?cancer|level|(?:was|is) normal)`,
	`\b(?:a1c|hba1c|ef|lvef|ejection fraction|fev1|fvc|psa|compliance|saturation|stenosis)\b[a-z :=]{0,20}[\d.]+%`,
	`\d+% (?:\w+ )?(?:stenosis|predicted|blockage|lesion|occlusion|of predicted|sure|certain|complian\w+)|\bnormal limits\b`,
	`\b(?:cognitive|functional|renal|gradual|steady|no|mild|slow|slight) decline|`+
		`\bdeclin\w+ (?:in|of) (?:\w+ )?(?:egfr|function|weight|memory|psa|ef)\b`,
	`\bdeclining (?:\w+ )?(?:egfr|function|memory|psa)|\b(?:exercise|functional|lung|vital|diffusi\w+) capacity|\bstandard of care`,
	`\b(?:he|she|applicant|client) (?:has )?(?:declined|postponed|deferred)|\b(?:flares?|episodes?|not|never) requir\w+`,
	// Terms that are said not to apply.
	`\b(?:no|without(?: an?| any)?|nor|no need (?:for|of)(?: an?| any)?|not (?:need|require|add|apply)\w*(?: an?| any)?) `+anyTerm+
		`(?:,? (?:or|and|nor) `+anyTerm+`)*(?: (?:is|are|will be))?(?: (?:required|needed|necessary|outstanding|appl(?:y|ies)))?\b`,
	`\bnothing(?: (?:is|further|else|more))*(?: (?:required|needed|outstanding))\b|\b(?:need|require) nothing|\bnot need anything`,
	`\b(?:all )?(?:requirements|conditions) (?:are|have been|were)(?: now| all)? (?:in(?:$|,| and| so)|`+
		`(?:met|satisfied|received|cleared|complete)\b)`,
	`\b(?:no longer|not) (?:needed|required|necessary|subject to(?: any)?(?: further)?(?: requirements| conditions)?|conditional|`+
		`tentative)\b|\b(?:no|do not) need(?: to \w+)?\b|\bunconditional`,
	`\bnot (?:an? )?(?:\w+ )?(?:decline|declinature|declining|postponement)\b|\bno (?:capacity|retention) (?:issues?|concerns?|problems?)`,
	`\bno (?:reason|grounds|cause) (?:to|for) \w+(?: or (?:to )?\w+)?|\bnot (?:a question|a matter|because|for lack) of capacity`,
	`\b(?:was|were|been|yet) excluded\b`,
	`\b(?:requirements?|conditions?|exclusions?|outstanding|flat extra): (?:none|nil|n/a)\b`,
	// What is needed once the offer has expired.
	`\b(?:after which|after that(?: date| time)?|thereafter|beyond that(?: date)?),? [^;]*\b(?:required?|needed|need)\b[^;]*`,
	// Courtesies.
	`\b(?:if|should) (?:you|there)(?: \w+){0,2} (?:need|require|questions?|queries|like|want|wish|anything)\b[^,;]*`,
	`\b(?:sorry|regret|apolog\w+|wish) (?:that )?(?:we|i) (?:could not|cannot|(?:were|are|was|am) (?:unable|not able) to) `+
		`(?:be of|be more|help|assist|do (?:better|more))`,
	`\b(?:let (?:me|us) know|advise(?: us)?|notify us|tell us) (?:if|when|once|whether) (?:it\b|this\b|you\b[^,;]*|`+
		`the (?:case|policy|client)\b)`,
	`\b(?:you|information|evidence|papers|records|details) (?:have )?provided\b|\bfor providing\b|\bas requested\b`,
	// The treaty applies to every offer.
	`\bsubject to (?:all )?(?:the |our )?(?:(?:usual|normal|standard|general|existing) )?`+
		`(?:(?:terms|provisions)(?: and conditions)? of (?:the|our|your)(?: \w+){0,3} (?:treaty|agreement)|treaty(?: terms)?)`,
	`\b(?:usual|normal|standard|treaty) (?:treaty )?(?:terms and conditions|provisions)|\bstandard treaty\b|\bterms and conditions of\b`,
)

var (
	aLog     = anywhere(`(?:decision|case|status|offer|activity) (?:history|log)`)
	logEntry = opening(date+` [^$]`+`\w*`, `(?:decision|case|status|offer|activity) (?:history|log)`)
)

func (s *sentence) passOverNoise() {
	for _, m := range s.find(noise) {
		s.mark(m.Span, passedOver)
	}
}
