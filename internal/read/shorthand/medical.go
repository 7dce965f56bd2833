package shorthand

var (
	beforeTest = ending(`free|total|serum|normal|abnormal|low|high|elevated|raised|repeat|current|stage|staged|grade|pathological|clinical`,
		`(?:tsh|thyroid(?: panel| function| tests?)?|t [34]) (?:and|or|/|\+|\(|with)`, `tsh`)
	afterTest  = phrase(`levels?|tests?|results?|values?|readings?|uptake|(?:and|or|/|\+|,) (?:tsh|t 3|free t)|n\d\w*`)
	afterStage = phrase(`diabet\w+|dm|melanoma|tumou?r|lesion|cancer|carcinoma|disease|prostate|breast|colon|bladder|renal|thyroid|` +
		`fracture|vertebra|spinal|weighted|hyperintens\w+`)
	beforeFigure  = ending(`(?:fev1?|fvc|dlco|weight)(?: (?:of|is|was|at|:|=|over|under|above|below|>|<))*`)
	beforeLetter  = ending(`hep|hepatitis|vitamin|factor|type|stage|grade|dukes|protein|part|dr`)
	afterFigure   = phrase(`(?:of )?(?:predicted|ideal)|stenosis|blockage|occlusion`)
	beforeDecline = ending(`cognitive|functional|renal|memory|mental|physical|rapid|gradual|recent|prior|previous|previously|past`,
		`egfr|weight`)
	afterDecline = phrase(`in|of|by|egfr|renal|kidney|function|health|memory|weight`)
	smallFigure  = phrase(`\d\d?(?:\.\d+)? %`, `\+ \d`)
	aboutRates   = phrase(`em|extra|loading|load|debits|share|quota|of (?:the )?(?:risk|face|case)`)
	thyroidList  = ending(`(?:tsh|t 3) (?:,|, and)`)
	labsList     = ending(`(?:labs?|bloods|panel|profile|a1c|cbc|lfts|psa) (?:,|, and)`)
	diabetesType = phrase(`t [12] (?:diabet\w+|dm)`)
)

// isClinical is true of the thyroid test T4, a tumour's stage, a lab's percent, hepatitis B and cognitive decline.
func isClinical(c cursor, found *term) bool {
	switch {
	case found.topic == refusalTopic && c.word() == "decline":
		return c.follows(beforeDecline) || c.next().sees(afterDecline) && findLead(c.next()) == nil
	case found.topic == refusalTopic && (c.word() == "dec" || c.word() == "rna" || c.word() == "ic"):
		return true
	case found.topic != ratingTopic:
		return false
	case c.sees(couldBeClinical):
		end := c.next().next()
		return c.follows(beforeTest) || end.sees(afterTest) || end.sees(afterStage) && !c.to(max(0, c.at-1)).atBreak()
	case c.sees(smallFigure):
		return !c.next().next().sees(aboutRates) && !c.to(max(0, c.at-1)).atBreak()
	case c.sees(plainPercent):
		return c.follows(beforeFigure) || found.end.sees(afterFigure)
	}
	isLoneLetter := found.end.at == c.at+1
	return isLoneLetter && c.follows(beforeLetter)
}

// questionLookAlike asks about a rating that starts a clause, but could be a test or a type of diabetes.
func (r *reader) questionLookAlike(found *term) {
	if found.topic != ratingTopic || !r.sees(couldBeClinical) {
		return
	}
	isStage := r.draft.offered() && found.end.sees(afterStage)
	isLab := r.draft.offered() && r.follows(labsList) && r.next().word() >= "3"
	if r.follows(thyroidList) || r.sees(diabetesType) || isStage || isLab || found.end.sees(afterTest) {
		r.draft.ask("Is %s a table, or medical? Write Table %s for the rating.", r.asTyped(span{r.at, r.at + 2}), r.next().word())
	}
}
