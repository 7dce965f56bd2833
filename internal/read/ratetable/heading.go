package ratetable

import (
	"iter"
	"regexp"
	"strconv"
	"strings"
)

// role is what a column's heading says that it holds.
type role int

const (
	figures role = iota
	ageAxis
	attainedAxis
	yearAxis
	// basisOnly, such as ANB, heads ages where nothing else does, and otherwise the rates on that basis.
	basisOnly
	kindColumn
	classColumn
)

var (
	punctuation = strings.NewReplacer("_", " ", ".", " ", ":", " ", "(", " ", ")", " ", "[", " ", "]", " ", "#", " ", "*", " ", "–", "-")
	basisWords  = `( (x|anb|alb|exact|(in )?(years|yrs)|(at )?(nearest|last|next)( (birthday|b'?day))?)){0,2}`
	ageWords    = `(iss(ue)?|entry|sel(ect)?|exact|nearest)?[ -]?ages?( at (issue|entry|selection)| interval| group| band)?` +
		basisWords + `|x|ia`
	yearWords       = `(pol(icy)?)?[ -]?(years?|yrs?|dur(ation)?s?)( t)?|y|t|py`
	ageHeading      = regexp.MustCompile(`^((` + ageWords + `)( ?[\\/|] ?.*)?|row ?\\ ?column)$`)
	attainedHeading = regexp.MustCompile(`^((att(ained|n)?|ult(imate)?)[ -]?ages?` + basisWords +
		`( ?[\\/|] ?.*)?|age attained|attained|x ?\+ ?\w+)$`)
	basisHeading = regexp.MustCompile(`^(anb|alb|(nearest|last|next) birthday)$`)
	yearHeading  = regexp.MustCompile(`^(` + yearWords + `)( ?[\\/|] ?.*)?$`)
	classHeading = regexp.MustCompile(`^(sex|gender|(rate |risk |uw |smoker |underwriting )?class|` +
		`smoker( status)?|tobacco|plan|product|band)$`)
	spanLabel = regexp.MustCompile(`^(?:(?:pol(?:icy)?)? ?(?:years?|yrs?|dur(?:ation)?s?)|` +
		`(?:issue )?ages?|py|[ydt]|sel(?:ect)?|q)?[ -]?` +
		`(\d{1,4})(?:st|nd|rd|th)?(?: ?(?:-|to) ?(\d{1,3}))? ?(?:years?|yrs?)? ?(\+|(?:and|&|or) (?:over|up|later|after|more))?$`)
	calendarPeriod = regexp.MustCompile(`^(19|20)\d\d ?[-–/] ?(19|20)?\d\d$`)
	saysCalendar   = regexp.MustCompile(`(?i)year|^yr|period|cohort`)
	saysSmoker     = regexp.MustCompile(`(?i)^(smoker|tobacco)$`)
	saysRemark     = regexp.MustCompile(`(?i)^(notes?|comments?|remarks?|source|origin|provenance)$`)
	saysIssue      = regexp.MustCompile(`(?i)iss|entry`)
	saysUltimate   = regexp.MustCompile(`(?i)(^|[^a-z])(ult(imate)?|thereafter)($|[^a-z])`)
)

func plainHeading(cell string) string { return squeeze(punctuation.Replace(strings.ToLower(cell))) }

func roleOf(cell string) role {
	if cell == "" || len(cell) > 60 || (cell[0] >= '0' && cell[0] <= '9') {
		return figures
	}
	switch heading := plainHeading(cell); {
	case attainedHeading.MatchString(heading):
		return attainedAxis
	case ageHeading.MatchString(heading):
		return ageAxis
	case yearHeading.MatchString(heading):
		return yearAxis
	case basisHeading.MatchString(heading):
		return basisOnly
	case heading == "kind":
		return kindColumn
	case classHeading.MatchString(heading):
		return classColumn
	}
	return figures
}

func (r role) isAxis() bool { return r == ageAxis || r == attainedAxis || r == yearAxis }

// span is an age or year, or a band of them: 45, Yr 1, 2-5, 26+.
type span struct {
	from, to int
	open     bool // and over
}

func spanOf(cell string) (span, bool) {
	if value, ok := plainNumber(cell); ok {
		return span{from: int(value), to: int(value)}, value >= 0 && value < 10_000 && value == float64(int(value))
	}
	if len(cell) > 40 || strings.Contains(cell, ".") && isNumber(cell) {
		return span{}, false
	}
	match := spanLabel.FindStringSubmatch(plainHeading(strings.TrimSuffix(cell, ",0")))
	if match == nil {
		return span{}, false
	}
	s := span{open: match[3] != ""}
	s.from, _ = strconv.Atoi(match[1])
	s.to = s.from
	if match[2] != "" {
		s.to, _ = strconv.Atoi(match[2])
	}
	return s, s.to >= s.from
}

func isCalendarYear(year int) bool { return year >= 1700 && year <= 2300 }

// areIntervals spots labels such as 60-61, 61-62, in which each ends where the next begins and so stands for one year.
func areIntervals(labels iter.Seq[string]) bool {
	starts := map[int]bool{}
	for label := range labels {
		s, ok := spanOf(label)
		if !ok || s.to == s.from {
			continue
		}
		if s.to != s.from+1 {
			return false
		}
		starts[s.from] = true
	}
	for from := range starts {
		if starts[from+1] {
			return true
		}
	}
	return false
}

// countsYears spots a row of headings such as 1, 2, 3 with no word in its corner, and gives the corner's column.
func countsYears(row Row) (corner int, ok bool) {
	first := -1
	for column, cell := range row.Cells {
		s, counted := spanOf(cell)
		if !counted {
			if isNumber(cell) || (first >= 0 && cell != "") {
				return 0, false
			}
			continue
		}
		if first < 0 {
			if s.from > 1 || column == 0 {
				return 0, false
			}
			first = s.from
			corner = column - 1
			continue
		}
		return corner, s.from == first+1
	}
	return 0, false
}
