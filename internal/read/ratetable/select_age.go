package ratetable

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	// In q[x-t]+t the life was selected at x-t, so x is the attained age.
	notationByAttainedAge = regexp.MustCompile(`(?i)q ?_?\{?\[ ?x ?[-–−] ?\w ?\]`)
	notationByIssueAge    = regexp.MustCompile(`(?i)\[ ?x ?\]`)
	saysAttained          = regexp.MustCompile(`(?i)\batt(ained|n)?[ ._-]*ages?\b`)
	saysIssueAge          = regexp.MustCompile(`(?i)\b(issue|entry|select)[ _-]*ages?\b|\bages? at (issue|entry|selection)`)
	saysBritish           = regexp.MustCompile(`(?i)united kingdom|great britain`)
	headsIssueAge         = regexp.MustCompile(`(?i)iss|entry|sel|^ia$|\[ ?x ?\]`)
)

// selectKeying is which age keys a table's select rates, and how sure that is.
type selectKeying struct {
	age SelectAge
	// stated is set when the file's headings or the user say so.
	stated bool
	// customary is set for the Society of Actuaries' files, whose "Age" is nearly always the issue age.
	customary bool
	// british is set for its UK files, which go either way.
	british bool
	// because is why attained ages were assumed.
	because string
	// doubt is why issue ages, though read, may be wrong.
	doubt string
}

// keyingOf weighs the headings first, then the titles, then the layout.
func (r *blockReader) keyingOf(chosen SelectAge) selectKeying {
	heading := r.ageHeading()
	if r.age == none {
		// The ages run across, and the corner or the first of them may say which they are.
		heading = r.header.Cell(r.year) + " " + r.header.Cell(r.year+1)
	}
	titles := r.titleText()
	switch {
	case r.kind != none, r.attained != none && !r.agesAttained:
		return selectKeying{age: ByIssueAge, stated: true}
	case chosen != "":
		return selectKeying{age: chosen, stated: true}
	case r.agesAttained, saysAttained.MatchString(heading) && !saysIssueAge.MatchString(heading):
		return selectKeying{age: ByAttainedAge, stated: true}
	case headsIssueAge.MatchString(heading):
		return selectKeying{age: ByIssueAge, stated: true}
	case r.isSocietyExport():
		return societyKeying(titles, saysBritish.MatchString(r.label("Nation:")))
	case notationByAttainedAge.MatchString(titles):
		return selectKeying{age: ByAttainedAge, because: "the title's notation, q[x-t]+t, says so"}
	case saysIssueAge.MatchString(titles), notationByIssueAge.MatchString(titles):
		return selectKeying{age: ByIssueAge, stated: true}
	case saysAttained.MatchString(titles):
		return selectKeying{age: ByIssueAge, doubt: "the title speaks of attained age"}
	case r.yearFrom == 0 && r.hasOpenYear():
		return selectKeying{age: ByIssueAge, doubt: "the durations run from 0 to an open last one, as in UK tables by attained age"}
	}
	return selectKeying{age: ByIssueAge}
}

// ageHeading joins a heading that is written on two rows, such as Attained over Age.
func (b *block) ageHeading() string {
	heading := b.header.Cell(b.age)
	if len(b.titles) == 0 {
		return heading
	}
	above := b.titles[len(b.titles)-1]
	joined := above.Cell(b.age) + " " + heading
	if above.Number == b.header.Number-1 && roleOf(joined).isAxis() {
		return joined
	}
	return heading
}

func (r *blockReader) hasOpenYear() bool {
	for _, c := range r.columns {
		if c.ultimate && c.across != nil {
			return true
		}
	}
	return false
}

func societyKeying(description string, isBritish bool) selectKeying {
	keying := selectKeying{age: ByIssueAge, customary: !isBritish, british: isBritish}
	if notationByAttainedAge.MatchString(description) {
		keying.doubt = "its description has the notation q[x-t]+t, in which x is the attained age"
	}
	return keying
}

// settleSelectAge says what was assumed, or asks.
func (t *Table) settleSelectAge(keying selectKeying, chosen SelectAge) {
	if t.Fault != nil || t.Doubt != nil || chosen != "" || t.Rates.SelectYears() < 2 {
		return
	}
	doubt := keying.doubt
	if keying.british {
		doubt = cmp.Or(doubt, t.Rates.doubtFromYoungest())
	}
	if keying.age == ByIssueAge && !keying.stated {
		doubt = cmp.Or(doubt, t.Rates.doubtFromOldest(), t.Rates.doubtFromJoin())
	}
	switch {
	case doubt != "":
		t.Doubt = &Question{ChooseSelectAge, fmt.Sprintf(
			"the select rates are keyed by an age that is not named, and %s. Are they by issue age or by attained age?", doubt)}
	case keying.stated, keying.customary:
	case keying.age == ByAttainedAge:
		text := "The ages are read as attained ages, since " + keying.because + ". One life's rates run down a diagonal."
		t.Assumptions = append(t.Assumptions, Assumption{text, ChooseSelectAge, Answer{"Read them as issue ages", string(ByIssueAge)}})
	default:
		text := "The file does not say which age keys the select rates. It is read as the issue age."
		other := Answer{"Read it as the attained age", string(ByAttainedAge)}
		t.Assumptions = append(t.Assumptions, Assumption{text, ChooseSelectAge, other})
	}
}

// doubtFromYoungest expects the ultimate rates to start where the youngest select life would reach them.
func (r *Rates) doubtFromYoungest() string {
	youngest := r.Select[0]
	years := r.SelectYears()
	switch {
	case len(youngest.ByYear) < years:
		return "the youngest age lacks the later durations, as it would if it were an attained age"
	case len(r.Ultimate.ByAge) > 0 && r.Ultimate.FromAge != youngest.IssueAge+years:
		return fmt.Sprintf("the ultimate rates start at age %d, where issue ages would have them start at %d",
			r.Ultimate.FromAge, youngest.IssueAge+years)
	}
	return ""
}

// doubtFromOldest spots the end of a diagonal: the last life selected has only its last select year in the oldest row.
func (r *Rates) doubtFromOldest() string {
	oldest := r.Select[len(r.Select)-1]
	if slices.IndexFunc(oldest.ByYear, func(rate Rate) bool { return rate.Given }) == r.SelectYears()-1 {
		return "the oldest age has only the last duration, as it would if it were an attained age"
	}
	return ""
}

// doubtFromJoin looks at where select meets ultimate under each reading of the select ages.
func (r *Rates) doubtFromJoin() string {
	asIssueAges := r.stepInto(r.Ultimate, 0)
	asAttainedAges := r.stepInto(r.Ultimate, r.SelectYears()-1)
	if asIssueAges > 0 && !isSmooth(asIssueAges) && isSmooth(asAttainedAges) {
		return fmt.Sprintf("as an issue age it makes the first ultimate rate %.1f times the last select one, "+
			"while as an attained age they join smoothly", asIssueAges)
	}
	return ""
}

const beforeBirth = "Rates whose duration is longer than their attained age belong to no life, and were left out."

func (b *block) titleText() string {
	return strings.Join(textsOf(slices.Concat(b.titles, b.sections)), " ")
}

func (b *block) isSocietyExport() bool { return b.label("->id:") != "" }
