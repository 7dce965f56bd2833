package casefile

import "slices"

// lifeHeadings is how policy systems say which of two lives a column is about. Like all headings here, they are squeezed.
type lifeHeadings struct {
	// names go before a word, as in Insured 2 DOB, and alone head the life's name.
	names []string
	// ordinal goes before a word, and digit after one. First name and Second name are parts of one name, so they are not read.
	ordinal, digit string
}

var (
	firstLife = lifeHeadings{
		names:   []string{"firstinsured", "firstlife", "1stinsured", "insured1", "life1", "primaryinsured"},
		ordinal: "first",
		digit:   "1",
	}
	secondLife = lifeHeadings{
		names:   []string{"secondinsured", "secondlife", "2ndinsured", "insured2", "life2", "jointinsured", "secondaryinsured"},
		ordinal: "second",
		digit:   "2",
	}
)

// The words for each fact about a life.
var (
	birthWords  = []string{"dateofbirth", "dob", "birth", "birthdate", "born"}
	sexWords    = []string{"sex", "gender"}
	classWords  = []string{"class", "riskclass"}
	ratingWords = []string{"ownrating", "rating", "ourrating"}
)

func (l lifeHeadings) ofName() []string {
	headings := append(slices.Clone(l.names), "name"+l.digit, "insuredname"+l.digit)
	for _, name := range l.names {
		headings = append(headings, name+"name", name+"sname")
	}
	return headings
}

func (l lifeHeadings) of(words []string) []string {
	var headings []string
	for _, word := range words {
		headings = append(headings, l.ordinal+word, word+l.digit)
		for _, name := range l.names {
			headings = append(headings, name+word, name+"s"+word, word+name)
		}
	}
	return headings
}

// firstLifeColumn may also have a heading that names no life.
func firstLifeColumn(field, title string, words []string) Column {
	return requiredColumn(field, title, slices.Concat(words, firstLife.of(words))...)
}

var (
	nameColumn = requiredColumn("name", "Name",
		append(firstLife.ofName(), "insured", "insuredname", "life", "fullname", "proposedinsured")...)
	birthColumn  = firstLifeColumn("birth", "Date of birth", birthWords)
	sexColumn    = firstLifeColumn("sex", "Sex", sexWords)
	classColumn  = firstLifeColumn("class", "Class", classWords)
	ratingColumn = firstLifeColumn("own_rating", "Own rating", ratingWords)

	secondNameColumn   = incidentalColumn("second_name", "Second insured", secondLife.ofName()...)
	secondBirthColumn  = incidentalColumn("second_birth", "Second date of birth", secondLife.of(birthWords)...)
	secondSexColumn    = incidentalColumn("second_sex", "Second sex", secondLife.of(sexWords)...)
	secondClassColumn  = incidentalColumn("second_class", "Second class", secondLife.of(classWords)...)
	secondRatingColumn = incidentalColumn("second_rating", "Second own rating", secondLife.of(ratingWords)...)
)
