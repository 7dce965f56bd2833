package letter

const reconsidering = `reconsider\w*|re-?apply|revisit\w*|re-?assess\w*|re-?submit\w*|look (?:at (?:it|this|the case) )?again|` +
	`another look|` +
	`review (?:the|this|our) (?:rating|loading|terms|decision|offer|case again)|be reviewed|review again`

var (
	namesProspect = anywhere(reconsidering,
		`(?:may|might|could)(?: well)?(?: be able to| be| possibly)? (?:reduced?|improved?|lower(?:ed)?|removed?|do better)`,
		`consider (?:reducing|removing|improving|a (?:reduction|better offer))`)
	// prospectOpens is all that may come before the prospect, in a sentence that is about nothing else.
	prospectOpens = whole(`(?:(?:if|should|once|with|when|after|in) [^;]*?)?` +
		`(?:\b(?:we|i|we'd|i'd|we'll|you|he|she|the|this|client|applicant|case|rating|loading|flat extra|exclusion|would|will|can|` +
		`could|may|` +
		`be|are|is|am|happy|glad|pleased|willing|prepared|welcome|open|able|to|please|feel free|however|of course|certainly|gladly|take|` +
		`also|eligible|for)\b[ ,]*)*`)
	isNoProspect = anywhere(`not|never|no longer|cannot|unable|but|subject to|meanwhile|meantime|now|currently|until then|`+
		`otherwise|instead`,
		`worse\w*|higher|increas\w+|abnormal|adverse|withdr\w+|reserve|right to|valid|expir\w+|capacity|must|before (?:issue|delivery)`,
		`appl(?:y|ies)|changes?|prefer|add(?:ed|ing)?|with an? (?:\w+ ){0,2}exclusion|face|amount|and (?:we|our|the offer)|needs?|`+
			`requir\w+`)
	timeAhead   = pattern(`\b(?:in|after|on|from) (?:about )?(` + period + `|` + date + `)(?:'s?)?(?: time)?`)
	fromAnEvent = pattern(`^ (?:from|after|post|following|since|to|or|of (?:the|his|her|surgery|diagnosis|complet\w+))\b`)
	vagueTime   = anywhere(`years?|months?|anniversary|age \d+|20\d\d`)
	namesCost   = pattern(`[$£€;]|per mille`)
)

// readProspect takes a sentence about what might be offered later, and keeps only the time to reconsider.
// It is false of one that may say more, which then goes whole to the shorthand's reader.
func (r *reader) readProspect(words string, from Span) bool {
	at := namesProspect.FindStringIndex(words)
	if at == nil || !prospectOpens.MatchString(words[:at[0]]) {
		return false
	}
	times := timeAhead.FindAllStringSubmatchIndex(words, 2)
	isUnsure := isNoProspect.MatchString(words) || namesCost.MatchString(words)
	switch {
	case isUnsure, len(times) > 1, len(times) == 0 && vagueTime.MatchString(words):
		r.doubt(from)
	case len(times) == 0:
		r.prospect = words
	case fromAnEvent.MatchString(words[times[0][1]:]):
		r.doubt(from)
	default:
		when := words[times[0][2]:times[0][3]]
		lead := "reconsider in "
		if namesDate.MatchString(when) {
			lead = "reconsider on "
		}
		r.add(clause{words: lead + when, from: from})
	}
	return true
}
