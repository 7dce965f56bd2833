package letter

import (
	"slices"
	"strings"
)

var (
	saysMale   = anywhere(`male|mr|husband`)
	saysFemale = anywhere(`female|mrs|ms|miss|wife`)
	saysSecond = anywhere(`(?:life|insured) ?#?(?:2|two)|(?:second|2nd) (?:life|insured)`)
	saysJoint  = anywhere(`both lives|survivorship|(?:last|second)[ -](?:survivor|to[ -]die|death)|joint`)
	personal   = anywhere(`(?:fe)?male|aged?|born|dob|years old`)
)

// speaksOfTwoLives goes by the case where there is one.
func speaksOfTwoLives(text string, sexes []string) bool {
	if len(sexes) > 0 {
		return len(sexes) == 2
	}
	return saysSecond.MatchString(text) || saysJoint.MatchString(text) || saysMale.MatchString(text) && saysFemale.MatchString(text)
}

// sexOf is empty unless the words give one sex, and the case's lives can be told apart by it.
func (r *reader) sexOf(words string) string {
	sexes := r.vocabulary.Sexes
	isMale := saysMale.MatchString(words)
	switch {
	case isMale == saysFemale.MatchString(words), len(sexes) == 2 && (sexes[0] == sexes[1] || slices.Contains(sexes, "")):
		return ""
	case isMale:
		return "male"
	}
	return "female"
}

// readLife takes a line such as "Life 1: Table 4", or one that names a life whose terms follow.
// A sex is trusted before a number, since the reinsurer may have the lives in another order.
func (r *reader) readLife(b block, value string) {
	isName := value == "" || isHeading(personal.ReplaceAllString(value, ""))
	described := b.label
	if isName {
		described += " " + value
	}
	if namesTerm.MatchString(b.label) || namesSmoking.MatchString(b.label) {
		r.add(clause{words: b.label, from: b.Span, sort: notUnderstood})
	}
	number := ""
	if saysSecond.MatchString(b.label) {
		number = "life 2"
	} else if saysFirst.MatchString(b.label) {
		number = "life 1"
	}
	life := r.sexOf(described)
	switch {
	case life != "" && number != "":
		r.sexOfLife[number] = life
	case r.sexOfLife[number] != "":
		life = r.sexOfLife[number]
	case number != "":
		life = number
	case life == "":
		life = strings.ToLower(b.label)
	}
	if !r.hasTwoLives && number != "life 2" && !saysBothSexes(r.text) {
		life = ""
	}
	if isName {
		r.turnTo(life)
		return
	}
	r.life = life
	sentences := sentencesOf(r.text, b.Span)
	r.addWords(sentences[0].words(r.text), sentences[0], r.life)
	for _, sentence := range sentences[1:] {
		r.readSentence(sentence)
	}
}

// turnTo says whose terms follow. After a heading that names both lives, they are the whole case's.
func (r *reader) turnTo(life string) {
	if life == "" || life == r.life {
		r.life = life
		return
	}
	r.life = life
	if len(r.clauses) > 0 {
		return
	}
	r.livesNamed++
	if r.livesNamed == 2 {
		r.life = ""
	}
}

var saysFirst = anywhere(`(?:life|insured) ?#?(?:1|one)|(?:first|1st) (?:life|insured)`)

func saysBothSexes(text string) bool {
	return saysMale.MatchString(text) && saysFemale.MatchString(text)
}
