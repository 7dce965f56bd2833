package letter

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
)

const loadingWord = `(?:em|extra[ -]mortality|(?:medical |mortality )?load(?:ing|ed)?|debits?|extra)`

var (
	aLoading = pattern(`(?:\+ ?|\bplus )(\d{2,3})\b%?(?: `+loadingWord+`\b)?`, `\b(\d{2,3})%? `+loadingWord+`\b`,
		`\b`+loadingWord+`(?: rating)?(?: this| it| him| her)?(?: of| is| at| by|:)? \+?(\d{2,3})\b%?`)
	aPercent = pattern(`\b([1-9]\d\d(?:\.5)?)%(?: of (?:the )?(?:standard|expected)\b)?`)
	aShare   = pattern(`\b(\d{2,3})% of (?:the |our )?(?:treaty |pool |yrt )?rates\b`)
	// ofSomething tells "100% of the risk" from a rating.
	ofSomething = pattern(`^ (?:of|share|quota|reinsured|ceded)\b`)
	tableName   = pattern(`0?(\d\d?(?:\.5)?)|[ -](aa|bb|[a-z])$`)
	saysTotal   = anywhere(`net|total\w*|overall|combined|in all|altogether|all in|final`)

	aStandard = anywhere(`standard|std|ordinary (?:rates|terms)|normal (?:rates|terms)`)
	// followsTier is all that may come after "standard" or "preferred" when it is a class, and no mere adjective.
	followsTier = pattern(`^(?:$|[^ a-z-]| [^a-z]| ?- )`, `^[ -](?:rates?|class|risk|terms|mortality|offer|basis|life|lives|premium|`+
		`non\w*|`+
		`ns|nt|sm|smoker|tobacco|nicotine|with|without|plus|and|or|for|on|is|are|was|would|will|as|at|to|up|if|in|from|here|now|ok|`+
		`works|subject|pending|provided|assuming|but|no|medical\w*|only|valid|good|given|due|based|because|table|rating|after|it|`+
		`excl\w*|max\w*|fine|approved|best|this|despite|then|today|underwriting class)\b`)

	saysTentative = anywhere(`tentative\w*|conditional(?:ly)?|provisional\w*|preliminary|informal|indicative|non-?binding`,
		`^(?:likely|probably)`, `not (?:regard|treat|consider) this as (?:final|binding|firm)`,
		`not (?:an? )?(?:binding|final|firm)(?: offer)?`)
)

// classWords give the shorthand for each class. The longer names come first.
var classWords = []struct {
	sort    termSort
	words   string
	written *regexp.Regexp
}{
	{tier, "preferred plus", pattern(`\b(?:(?:super|ultra)[ -]pref(?:erred)?\b|pref(?:erred)?(?:[ -](?:plus|best)\b|\+))`)},
	{tier, "standard plus", pattern(`\b(?:standard|std)(?:[ -]plus\b|\+)`)},
	{tier, "preferred", anywhere(`pref(?:err?ed)?`)},
	{smoking, "nonsmoker", anywhere(`non[ -]?(?:smoker|smoking|tobacco|tob|nicotine)|n/?s|nt|no[ -](?:tobacco|nicotine) (?:rates|class)`)},
	{smoking, "smoker", anywhere(`smokers?|smoking|tobacco|nicotine|sm|smkr?|tob`)},
}

var (
	addsSomething = pattern(`^ ?(?:\^|an? |the |\$|\d)`)
	// A word for smoking is a class beside a rating, alone, or with "rates". Elsewhere it is a habit.
	classBefore = pattern(`\^[ /:]*(?:at |as an? |on )?$`, `\b(?:rated|class(?:ed|ified)?|treated|offer|priced)(?: as| is)?(?: an?)?:? $`)
	classAfter  = pattern(`^ (?:rates?|class|basis|terms|status|premiums?|mortality)\b|^[ /]*\^`)
	noWords     = pattern(`^(?:[^a-z]|both|each|still|as|an?|and)*$`)
	aHabit      = anywhere(`smok\w+|tobacco|nicotine|cigar\w*|vap(?:es?|ing)|cotinine (?:is |was )?positive|positive (?:for )?cotinine`)
	noHabit     = anywhere(`quit|stopped|gave up|former|ex|never|negative|free|not smoke|no (?:\w+ )?(?:tobacco|nicotine|smoking)`)
)

func (s *sentence) takeRatings() {
	for _, m := range s.find(aShare) {
		s.take(m.Span, term{sort: rateShare, words: "at " + m.group.of(s.words) + "% of rates"})
	}
	for _, m := range s.find(aTable) {
		name := tableName.FindStringSubmatch(m.of(s.words))
		s.takeRating(m.Span, "Table "+name[1]+strings.ToUpper(name[2]))
	}
	for _, m := range s.find(aLoading) {
		s.takeRating(m.Span, "+"+m.group.of(s.words)+"%")
	}
	for _, m := range s.find(aPercent) {
		if !ofSomething.MatchString(s.rest[m.To:]) || strings.Contains(strings.ToLower(s.after(m.Span)), "mortality") {
			s.takeRating(m.Span, m.group.of(s.words)+"%")
		}
	}
}

func (s *sentence) takeRating(at Span, words string) {
	s.takeIfOffered(at, term{sort: rated, words: words, isTotal: saysTotal.MatchString(s.before(at) + s.after(at))})
}

func (s *sentence) takeClasses(named []*regexp.Regexp) {
	for _, name := range named {
		for _, m := range s.find(name) {
			s.takeIfOffered(m.Span, term{sort: tier, words: m.of(s.words)})
		}
	}
	for _, class := range classWords {
		if class.words == "nonsmoker" {
			s.takeStandard()
		}
		for _, m := range s.find(class.written) {
			after := s.rest[m.To:]
			switch {
			case class.words == "standard plus" && addsSomething.MatchString(after):
			case class.sort == tier && !followsTier.MatchString(after):
				s.passOverAdjective(m.Span)
			case class.words == "smoker" && !s.isSmokerClass(m.Span):
			default:
				s.takeIfOffered(m.Span, term{sort: class.sort, words: class.words})
			}
		}
	}
	if aHabit.MatchString(s.rest) && !noHabit.MatchString(s.words) {
		s.terms = append(s.terms, term{sort: habit, words: s.words})
	}
}

var saysClass = pattern(`^[ -](?:non|ns\b|nt\b|smoker|tobacco|class)`)

func (s *sentence) takeStandard() {
	for _, m := range s.find(aStandard) {
		if !followsTier.MatchString(s.rest[m.To:]) {
			s.passOverAdjective(m.Span)
			continue
		}
		isClass := s.isDecisionLine() || s.has(rated) || saysClass.MatchString(s.rest[m.To:])
		s.takeIfOffered(m.Span, term{sort: rated, words: "Standard", isClass: isClass})
	}
}

var offersNext = pattern(`\b(?:offer|at|go|do|approved?)(?: an?)? $`)

// passOverAdjective leaves "we can offer preferred elite" to be asked about.
func (s *sentence) passOverAdjective(at Span) {
	if !s.isDecisionLine() && !offersNext.MatchString(s.before(at)) {
		s.mark(at, passedOver)
	}
}

func (s *sentence) isSmokerClass(at Span) bool {
	before := s.before(at)
	after := s.after(at)
	return classAfter.MatchString(after) || classBefore.MatchString(before) && !strings.HasPrefix(after, " use") ||
		noWords.MatchString(before+after)
}

var describesPapers = pattern(`^ (?:diagnos|patholog|report|result|finding)`)

func (s *sentence) takeTentative() {
	for _, m := range s.find(saysTentative) {
		if s.roleOf(m.Span) == offered && !describesPapers.MatchString(s.rest[m.To:]) {
			s.take(m.Span, term{sort: tentative})
		}
	}
}

// ownClassNames finds those of a library's classes whose names the trade does not have.
func ownClassNames(vocabulary shorthand.Vocabulary) []*regexp.Regexp {
	var own []string
	for _, class := range vocabulary.Classes {
		if _, err := shorthand.Read("T4 "+class.Name, shorthand.Vocabulary{}); err != nil || strings.Contains(class.Name, "_") {
			own = append(own, regexp.QuoteMeta(strings.ToValidUTF8(class.Name, "")))
		}
	}
	slices.SortFunc(own, func(a, b string) int { return len(b) - len(a) })
	var names []*regexp.Regexp
	for _, name := range own {
		names = append(names, anywhere(name))
	}
	return names
}

// debitsOf is 0 for a table or a percent.
func debitsOf(t term) float64 {
	figure, isDebit := strings.CutPrefix(strings.TrimSuffix(t.words, "%"), "+")
	debits, err := strconv.ParseFloat(figure, 64)
	if !isDebit || err != nil {
		return 0
	}
	return debits
}
