package shorthand

// These lists never give a term. They only tell a reason from a requirement, and either from words that need a question.

const evidence = `(?:aps|apss|gpr|tgpr|pmar|mer|ekg|ecg|ekgs|echo|echocardiogram|treadmill|tmt|holter|angiogram|cath|mri|ct|scan|` +
	`x - ray|x ray|` +
	`xray|cxr|ultrasound|mammogram|colonoscopy|biopsy|path|pathology|histology|labs?|bloods?|bloodwork|urine|urinalysis|hos|specimens?|` +
	`profile|panel|a1c|hba1c|psa|tsh|lfts?|cbc|cdt|probnp|bnp|pfts?|spirometry|cotinine|exam|examination|paramed|paramedical|medicals|` +
	`tests?|testing|study|screen|screening|results?|reports?|records?|notes|file|papers|letter|questionnaires?|forms?|application|app|` +
	`statement|declaration|amendment|mvr|mib|rx|inspection|interview|phi|financials|returns|evidence|information|info|details|` +
	`requirements|documentation|confirmation|clarification|readings|workup|work up|evaluation|consult|summary|signature|` +
	`free t [34])`

const impairment = `diabet\w+|dm|t[12]dm?|n?iddm|insulin|glucose|build|bmi|weight|obes\w+|overweight|underweight|bp|blood pressure|htn|` +
	`hypertensi\w+|cholesterol|lipids|cad|chd|ihd|chf|mi|cabg|stents?|bypass|heart|cardi\w+|coronary|angina|afib|af|fibrillation|` +
	`arrhythmia|murmur|valve|valvular|aortic|mitral|aneurysm|vascular|stroke|cva|tia|cancer|ca|tumou?r|malignan\w+|metasta\w+|chemo\w*|` +
	`prostate|breast|colon|thyroid|liver|hep|hepat\w+|kidney|renal|ckd|lung|pulmonary|respiratory|copd|asthma|apno?ea|osa|cpap|` +
	`crohn'?s?|bowel|lupus|ms|epilep\w+|seizures?|parkinson'?s?|alzheimer'?s?|dementia|cognitive|neuro\w+|depressi\w+|anxiety|bipolar|` +
	`psych\w*|mental|ptsd|suicid\w+|alcohol\w*|etoh|drugs?|substance|opioids?|marijuana|cannabis|dui|dwi|driving|criminal|felony|` +
	`aviation|pilot|flying|scuba|diving|skydiving|climbing|mountaineering|racing|avocations?|occupation\w*|travel|residenc\w+|hiv|` +
	`pregnan\w+|transplant|surgery|treatment|medications?|diagnosis|diagnosed|disease|disorder|syndrome|symptoms|impairments?|` +
	`co ?morbid\w*|complications|history|medical (?:grounds|reasons)|compliance|control|controlled|elevated|raised|abnormal|positive|` +
	`enzymes|sarcoid|credits?|gout|pain|frailty|sick|(?:ex|former|past) (?:smoker|tobacco)|` +
	`\w{2,}(?:itis|osis|omas?|a?emia|opathy|ectomy|plasty|uria|plasia|thyroid\w*)`

// measure is what a figure in a reply may be the value of.
const measure = `a1c|hba1c|bmi|bp|psa|ef|lvef|ejection fraction|fev1?|fvc|dlco|egfr|gfr|ggt|alt|ast|ldl|hdl|creatinine|gleason|tsh|` +
	`stenosis|cotinine|proteinuria|sats?|saturation|calcium score|stage|grade`

var (
	namesEvidence   = anywhere(evidence)
	namesImpairment = anywhere(impairment, `(?:`+measure+`) (?:of |is |was |at |: |= )?\d+(?:\.\d+)?`)
	// namesMoney marks an amount as someone else's, or as a fact of the case.
	namesMoney = anywhere(`income|earnings|salary|worth|assets|estate|loan|debts?|mortgage|in force|inforce|applied|application|` +
		`total line|ultimate|all companies|on risk|already|replac\w+|your retention|you retain|retaining|bankruptcy`)
)

// detail is what a reason says of an impairment or of the evidence.
const detail = `mild|moderate|severe|stable|unstable|recent|remote|chronic|acute|recurrent|current|past|prior|previous|early|late|onset|` +
	`(?:un)?treated|uncontrolled|untested|well|poor(?:ly)?|fair|good|excellent|favorable|normal|negative|borderline|high|low|heavy|` +
	`remission|relapses?|recurrence|resolved|excised|removed|placed|episodes?|attacks?|flares?|use|abuse|family|multiple|single|` +
	`type|stage|grade|level|levels|score|findings?|changes|duration|age|aged|ago|years|months|weeks|last|lbs|kg|loss|gain|fully|` +
	`left|right|vessel|artery|lad|sleep|stress|risk(?: factors?)?|diet|meds|` +
	`dated|received|provided|submitted|sent|supplied|reviewed|noted|` +
	`waived|attached|enclosed|fine|ok|frequent|occasional|daily|steroids?|residuals?|` +
	`shows?|showed|showing|combination|combined|predicted|ideal|father|mother|brother|sister|hours|private|pacemaker|fracture|` +
	`sober|sobriety|speeding|tickets?|violations?|enlarged|atri(?:um|al)|ventric\w+|bundle branch|block|function|\w+ly elevated|` +
	`(?:long|short) term|(?:not|no longer) (?:needed|required|necessary)`

// grammar is the small words that join a reason's details. It has none that would limit an offer, such as except or only.
const grammar = `an?|the|his|her|their|your|our|this|and|with|without|of|in|on|at|to|for|from|since|by|as|no|is|are|was|were|has|had|` +
	`he|she|both|also|very|plus|s/p|[a-z]|[^\pL ]+|\pL*\d\S*`
