package letter

import (
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/typed"
)

const (
	fullName       = `((?-i:\p{Lu}[\pL'’-]*\.?,?(?: \p{Lu}[\pL'’-]*\.?){1,3}))`
	labelledNumber = `\b(?:[\s|:#.]|\b(?:no|number|num|ref|id)\b)*([a-z]{0,6}[-/]?\d[a-z\d/-]{3,})`
)

var (
	reference         = pattern(`\b(FAC-\d{4}-\d{4,9})\b`)
	number            = pattern(`\b(?:application|app|policy|proposal)` + labelledNumber)
	applicationNumber = pattern(`\b(?:application|app)` + labelledNumber)
	name              = pattern(
		labelledName.String(),
		`\b(?:(?:application|case|file|submission|papers|referral|offer|decision) (?:on|for|of)|submitting|referring|regarding|re:) `+
			`(?:`+title+`)?`+fullName,
		`\bFAC-\d{4}-\d+[ :,/|(–—-]+(?:`+title+`)?`+fullName,
		`(?:`+title+`)?`+fullName+`[ ,(/–—-]+(?:born|dob|d\.o\.b|FAC-\d)`)
	labelledName = pattern(`(?m:^|\t|  |\| )(?:` + insuredLabel + `|(?:life|insured) [12]|(?:first|second) life)` +
		`(?: *[:|\t]|  )[ \t|]*(?:` + title + `)?` + fullName)
	afterName = pattern(`[ ,]+(?:dob|d\.o\.b|born|fac|policy|application|male|female|age)\b.*$|[.,]$`)
	notAName  = anywhere(`facultative|offer|decision|request|case|your|our|re|reply|ref|application|life|reinsurance|review|submission`,
		`amount|face|date|sex|rating`)
)

// cluesIn takes each sort of clue from the new texts, or else from the history.
func cluesIn(fresh, history string) Clues {
	find := func(sought *regexp.Regexp, tidy func(string) string) []string {
		if found := captures(sought, fresh, tidy); found != nil {
			return found
		}
		return captures(sought, history, tidy)
	}
	return Clues{
		References: find(reference, strings.ToUpper),
		Numbers:    find(number, asNumber),
		Names:      find(name, asName),
		Births:     find(birth, typed.Line),
	}
}

func captures(sought *regexp.Regexp, text string, tidy func(string) string) []string {
	const mostClues = 20
	var found []string
	for _, groups := range sought.FindAllStringSubmatch(text, mostClues) {
		clue := tidy(strings.Join(groups[1:], ""))
		isKnown := slices.ContainsFunc(found, func(known string) bool { return strings.EqualFold(known, clue) })
		if clue != "" && !isKnown {
			found = append(found, clue)
		}
	}
	return found
}

func asNumber(text string) string {
	if reference.MatchString(text) || namesDate.MatchString(text) {
		return ""
	}
	return strings.TrimRight(text, "/-")
}

// areSeveralPeople lets one name be written in several ways, so long as two of its words recur.
func areSeveralPeople(names []string) bool {
	return slices.ContainsFunc(names, func(other string) bool {
		first := aWord.FindAllString(strings.ToLower(names[0]), -1)
		shared := slices.DeleteFunc(aWord.FindAllString(strings.ToLower(other), -1), func(word string) bool {
			return !slices.Contains(first, word)
		})
		return other != names[0] && len(shared) < 2
	})
}

var sentenceAfter = regexp.MustCompile(`(\pL\pL)\. .*$`)

func asName(text string) string {
	text = afterName.ReplaceAllString(sentenceAfter.ReplaceAllString(text, "$1"), "")
	if !strings.Contains(text, " ") || notAName.MatchString(text) || namesTerm.MatchString(text) {
		return ""
	}
	return text
}
