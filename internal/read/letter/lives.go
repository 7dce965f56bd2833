package letter

import (
	"cmp"
	"slices"
	"strings"
)

// A person is someone whom a letter gives terms for, with as much as it says of them.
type person struct{ sex, number, name string }

// lives follows whom a passage is speaking of.
type lives struct {
	areTwo  bool
	people  []*person
	current *person
	// surnames are those of the people whom its sentences give terms for, on one life.
	surnames []string
}

var (
	saysMale   = pattern(`\b(?:male|mr|husband)\b|(?-i:\bM ?/?\d\d\b|\b\d\d ?M\b|\(M\b|: M$)`)
	saysFemale = pattern(`\b(?:female|mrs|ms|miss|wife)\b|(?-i:\bF ?/?\d\d\b|\b\d\d ?F\b|\(F\b|: F$)`)
	saysFirst  = anywhere(`(?:life|insured) ?#?(?:1|one)|(?:first|1st) (?:life|insured)`)
	saysSecond = anywhere(`(?:life|insured) ?#?(?:2|two)|(?:second|2nd) (?:life|insured)`)
	saysJoint  = anywhere(`both lives|survivorship|(?:last|second|2nd)[ -](?:survivor|to[ -]die|death)|joint (?:life|case|last)|sul|jlsd`)
	saysBoth   = anywhere(`both|each`)
	// aName opens a line or a clause about someone, or follows a title.
	aName = pattern(`\b`+title+`(`+properName+`)`, `(?:^|[:;-] |\b(?:for|`+
		`on) )((?-i:\p{Lu}\pL+(?: \p{Lu}\.?)?(?:,? \p{Lu}[\pL'-]+)+))`)
	aFirstName   = pattern(`^((?-i:\p{Lu}\p{Ll}+))(?: \(|:| [-–—] | is )`)
	saysHe       = anywhere(`he|him|his`)
	saysShe      = anywhere(`she|her`)
	notAPerson   = anywhere(`he|she|life|insured|male|female|husband|wife|both|our|we|offer|dear|hi|re|the|this|it|rating|class|decision`)
	trailingLife = pattern(`^[ ^]*(?:rates )?(?:on|for) (?:the )?(?:male|female|husband|wife|life [12]|` + title + properName + `)`)
	forSomeone   = pattern(`\b(?:for|on) (?:` + title + `)?(?-i:\p{Lu}\p{Ll}+(?: \p{Lu}\.)? (\p{Lu}[\pL-]+))`)
)

// speaksOfTwoLives goes by the case where there is one.
func speaksOfTwoLives(text string, sexes []string) bool {
	if len(sexes) == 2 {
		return true
	}
	isJoint := saysSecond.MatchString(text) || saysJoint.MatchString(text) || bothLabelled.MatchString(text)
	return isJoint || len(sexes) == 0 && saysCouple(text)
}

var (
	bothLabelled = pattern(`(?s)\bmale:.*\bfemale:|\bfemale:.*\bmale:`)
	aSalutation  = pattern(`(?m)^\s*(?:dear|attn|attention)\b.*$`)
)

func saysCouple(text string) bool {
	text = aSalutation.ReplaceAllString(text, "")
	return saysMale.MatchString(text) && saysFemale.MatchString(text)
}

// describe gives nil unless the words are about one person.
func describe(words string) *person {
	var p person
	isMale := saysMale.MatchString(words)
	isFemale := saysFemale.MatchString(words)
	isFirst := saysFirst.MatchString(words)
	isSecond := saysSecond.MatchString(words)
	switch {
	case isMale && isFemale, isFirst && isSecond:
		return nil
	case isMale:
		p.sex = "male"
	case isFemale:
		p.sex = "female"
	}
	if isFirst {
		p.number = "life 1"
	} else if isSecond {
		p.number = "life 2"
	}
	for _, groups := range append(aName.FindAllStringSubmatch(words, -1), aFirstName.FindAllStringSubmatch(words, 1)...) {
		if name := strings.Join(groups[1:], ""); p.name == "" && !notAPerson.MatchString(name) {
			p.name = strings.ToLower(name)
		}
	}
	switch {
	case p != person{}:
		return &p
	case saysHe.MatchString(words) == saysShe.MatchString(words):
		return nil
	case saysHe.MatchString(words):
		return &person{sex: "male"}
	}
	return &person{sex: "female"}
}

func (p *person) is(other *person) bool {
	differ := func(a, b string) bool { return a != "" && b != "" && a != b }
	same := func(a, b string) bool { return a != "" && a == b }
	bothInFull := strings.Contains(p.name, " ") && strings.Contains(other.name, " ")
	if differ(p.sex, other.sex) || differ(p.number, other.number) {
		return false
	}
	return same(p.number, other.number) || same(p.name, other.name) || same(p.sex, other.sex) && !bothInFull
}

// turnTo makes the person whom some words describe the current one.
func (l *lives) turnTo(words string, addsToCurrent bool) bool {
	described := describe(words)
	if described == nil {
		return false
	}
	at := slices.IndexFunc(l.people, described.is)
	switch {
	case addsToCurrent && l.current != nil && described.name == "" && described.number == "" && l.current.sex == "":
	case at >= 0:
		l.current = l.people[at]
	case len(l.people) < maxTerms:
		l.current = described
		l.people = append(l.people, described)
	}
	l.current.sex = cmp.Or(l.current.sex, described.sex)
	l.current.number = cmp.Or(l.current.number, described.number)
	l.current.name = cmp.Or(l.current.name, described.name)
	return true
}

var ofOneLife = []termSort{rated, tier, smoking, flatExtra, declined}

// giveToLives gives each life's terms to whoever was last named, or is named straight after. Terms for both have no life.
func (r *reader) giveToLives(s *sentence) {
	if !r.areTwo {
		r.noteSurname(s)
		return
	}
	isNamed := s.topic != aboutNothing
	start := 0
	for i := range s.terms {
		t := &s.terms[i]
		if !slices.Contains(ofOneLife, t.sort) {
			continue
		}
		before := s.rest[min(start, t.at.From):t.at.From]
		start = max(start, t.at.To)
		if trailing := trailingLife.FindString(s.rest[t.at.To:]); trailing != "" {
			isNamed = r.turnTo(trailing, false)
			start = t.at.To + len(trailing)
		} else if saysBoth.MatchString(before+s.after(t.at)) && describe(s.after(t.at)) == nil {
			t.life = bothLives
			continue
		} else if r.turnTo(before, false) {
			isNamed = true
		}
		if isNamed || t.sort == rated || t.sort == tier {
			t.life = r.current
		}
	}
	if start == 0 && (s.topic == aboutInsured || s.topic == aboutLife || s.topic == aboutFact || isHeading(s.words)) {
		r.turnTo(s.words, s.topic == aboutFact)
	}
}

var bothLives = &person{}

func (r *reader) noteSurname(s *sentence) {
	if !s.has(rated, tier, smoking, declined, request) {
		return
	}
	for _, m := range s.find(forSomeone) {
		surname := strings.ToLower(m.group.of(s.words))
		if !slices.Contains(r.surnames, surname) && !namesMedical.MatchString(m.of(s.words)) {
			r.surnames = append(r.surnames, surname)
		}
	}
}

// ratedPeople are those who have a rating of their own, or are refused, in the letter's order.
func ratedPeople(terms []term) []*person {
	var people []*person
	for _, t := range ofSort(terms, rated, tier, declined) {
		if t.life != nil && t.life != bothLives && !slices.Contains(people, t.life) {
			people = append(people, t.life)
		}
	}
	return people
}

// labelsOf trusts a sex before a number, since the reinsurer may have the lives in another order. It is false if it had neither.
func labelsOf(first, second *person, sexes []string) ([2]string, bool) {
	sexTells := len(sexes) != 2 || sexes[0] != sexes[1] && !slices.Contains(sexes, "")
	switch {
	case sexTells && first.sex != "" && second.sex != "" && first.sex != second.sex:
		return [2]string{first.sex, second.sex}, true
	case first.number != "" && second.number != "":
		return [2]string{first.number, second.number}, true
	}
	return [2]string{"life 1", "life 2"}, false
}
