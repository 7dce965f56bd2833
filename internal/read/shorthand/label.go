package shorthand

import (
	"regexp"
	"slices"
	"unicode"
)

// whose is the life that a label names.
type whose string

const (
	maleLife   whose = "male"
	femaleLife whose = "female"
	firstLife  whose = "first"
	secondLife whose = "second"
	bothLives  whose = "both"
)

func (w whose) isSex() bool { return w == maleLife || w == femaleLife }

// A label says whose rating stands next to it, as the M of "M T4" and the "on the wife" of "Std on the wife" do.
type label struct {
	whose whose
	words span
	// trails is true of a label that comes after its rating.
	trails bool
	// isLetter is true of M and F, which are also tables.
	isLetter bool
}

const (
	lifeNoun    = `(?:life|insured|applicant|client|pi)`
	maleWords   = `males?|male's|man|husband|husband's|gentleman|mr|his|him|he`
	femaleWords = `females?|female's|woman|wife|wife's|lady|mrs|miss|her|hers|she`
	firstWords  = `(?:first|1 st) ` + lifeNoun + `|` + lifeNoun + ` (?:# |no )?1|l1|life1`
	secondWords = `(?:second|2 nd) ` + lifeNoun + `|` + lifeNoun + ` (?:# |no )?2|l2|life2`
	bothWords   = `both|each`
)

var lifeNames = []struct {
	whose whose
	// label is how it is written beside a rating, and mention how a remark may speak of it.
	label, mention *regexp.Regexp
}{
	{maleLife, phrase(`(?:m|` + maleWords + `)(?: ` + lifeNoun + `)?`), anywhere(maleWords)},
	{femaleLife, phrase(`(?:f|ms|` + femaleWords + `)(?: ` + lifeNoun + `)?`), anywhere(femaleWords)},
	{firstLife, phrase(firstWords, `first|1 st`), anywhere(firstWords)},
	{secondLife, phrase(secondWords, `second|2 nd`), anywhere(secondWords)},
	{bothLives, phrase(`(?:` + bothWords + `)(?: (?:lives|life|insureds?|applicants|clients))?`), anywhere(bothWords)},
}

const (
	// endOfRating is the last words of a table, a class, a flat extra or a refusal.
	endOfRating = `(?:tables?|t|x) \d+(?:\.\d+)?|(?:tables?|t) [a-z]{1,2}|%|standard|preferred|plus|best|ns|sm|[sp]n[st]|smoker|tobacco|` +
		`nicotine|rates|perm|years|debits|tables|uninsurable|decline`
	betweenLives = `[,;./]|--|and|but`
)

var (
	labelLead     = phrase(`(?:(?:on|for) )?the|on|for|\(`)
	labelLink     = phrase(`(?:\) )?(?::|--|-|=|,)|\)`)
	title         = phrase(`mr|mrs|ms|miss`)
	statedAge     = phrase(`(?:, )?aged? \d\d|\( (?:aged? )?\d\d \)`)
	partsLives    = phrase(betweenLives)
	afterRating   = ending(endOfRating)
	afterDebits   = ending(`\+ \d+`, `for life`, `offer`)
	beforeALabel  = ending(betweenLives, `[:)]|-`, endOfRating)
	makesAUnit    = ending(`\d+(?:\.\d+)?(?: /)?`, `per|a|tables?|t`)
	closesAFigure = ending(`(?:tables?|t|x) \d+(?:\.\d+)?(?: /)?`)
)

// findLabels lists the labels that stand beside a rating. Any other mention of a life is left among the words.
func (l *line) findLabels() []label {
	var labels []label
	for c := (cursor{line: l}); c.word() != ""; {
		found := findLabel(c, len(labels) == 0)
		if found == nil {
			c = c.next()
			continue
		}
		labels = append(labels, *found)
		c = c.to(found.words.to)
	}
	return labels
}

func findLabel(start cursor, isFirst bool) *label {
	c := start
	c.take(labelLead)
	name := c
	found := label{whose: c.takeLifeName(), isLetter: name.word() == "m" || name.word() == "f"}
	if found.whose == "" || found.isLetter && name.follows(makesAUnit) && !name.follows(closesAFigure) && !name.isSpacedFromSlash() {
		return nil
	}
	end := c
	if start.word() == "(" && end.word() == ")" {
		end = end.next()
	}
	endsClause := end.atBreak() && end.word() != ":" || end.sees(partsLives) || findLead(end) != nil && !end.startsRating()
	if endsClause && (start.follows(afterRating) || name.at > start.at && start.follows(afterDebits)) {
		found.words = end.since(start)
		found.trails = true
		return &found
	}
	c.take(labelLink)
	if !c.startsRating() || !isFirst && !start.follows(beforeALabel) {
		return nil
	}
	found.words = c.since(start)
	return &found
}

// isSpacedFromSlash tells the M of "+50 / M T4" from that of "5/M".
func (c cursor) isSpacedFromSlash() bool {
	return c.at > 0 && c.to(c.at-1).isSpacedSlash() && c.next().startsRating() && findFlatExtra(c.next()) == nil
}

func (c cursor) isSpacedSlash() bool {
	return c.word() == "/" && !c.touchesLast() && !c.next().touchesLast()
}

// takeLifeName moves past the words for a life, with any surname and age.
func (c *cursor) takeLifeName() whose {
	start := *c
	if c.word() == "ms" && c.asTyped(span{c.at, c.at + 1}) != "Ms" {
		return "" // multiple sclerosis
	}
	for _, name := range lifeNames {
		if !c.take(name.label) {
			continue
		}
		const mostNames = 2
		for start.sees(title) && c.at-start.at <= mostNames && c.seesProperName() {
			c.at++
		}
		c.take(statedAge)
		return name.whose
	}
	return ""
}

func (c cursor) seesProperName() bool {
	typed := []rune(c.asTyped(c.next().since(c)))
	return len(typed) > 1 && unicode.IsUpper(typed[0]) && !c.resumes() && !c.sees(negative)
}

var (
	negative   = phrase(`not?|never|non|was|previously|formerly`)
	lifeTopics = []topic{ratingTopic, tierTopic, smokingTopic, flatExtraTopic, refusalTopic}
)

// startsRating says whether, after any filler or hedge, something that rates one life comes next.
func (c cursor) startsRating() bool {
	for {
		if found := findTerm(c); found != nil && found.topic != tentativeTopic {
			return slices.Contains(lifeTopics, found.topic)
		}
		_, isTable := c.letter(c.word())
		if isTable && c.next().word() == "/" || c.sees(joinsOn) && findFlatExtra(c.next()) != nil {
			return true
		}
		if !c.take(hedgeLead) && !c.take(tentativeWords) && !c.skipFiller() {
			return false
		}
	}
}
