package shorthand

import (
	"cmp"
	"slices"
	"strings"
)

const (
	twoLivesExample = "Write it like M T4 NT / F Std NT, or T4 / Std in the case's order."
	whoseIsIt       = "Whose is %q? Put each life's terms straight after its label, like M T4 + $5/M x 3 / F Std, both NT."
)

func ask(format string, args ...string) error { return newQuestion(format, args) }

// A lifeText is the part of a reply that is about one life. It is read as a reply of its own.
type lifeText struct {
	label label
	text  string
}

// A lifeReading is what a lifeText says.
type lifeReading struct {
	Reading
	label label
	line  *line
	draft *draft
}

// readLabelled reads a reply whose ratings have labels.
func readLabelled(l *line, labels []label, vocabulary Vocabulary) (Reading, error) {
	texts, err := l.splitAtLabels(labels)
	if err != nil {
		return Reading{}, err
	}
	var lives []lifeReading
	for _, text := range texts {
		life, err := readLife(text, vocabulary)
		if err != nil {
			return Reading{}, err
		}
		lives = append(lives, life)
	}
	if labels[len(labels)-1].whose != bothLives {
		if err := questionLastTerms(lives[0], lives[1]); err != nil {
			return Reading{}, err
		}
	}
	first, second := lives[0], lives[1]
	swapped, err := isSwapped(first.label.whose, vocabulary.Sexes)
	if err != nil {
		return Reading{}, err
	}
	if swapped {
		first, second = second, first
	}
	return joinLives(first, second)
}

// splitAtLabels gives two texts in the order typed. Each has the words before the first label, and those about both lives.
func (l *line) splitAtLabels(labels []label) ([]lifeText, error) {
	starts, err := l.partStarts(labels)
	if err != nil {
		return nil, err
	}
	opening := span{0, starts[0]}
	for c := (cursor{line: l}); c.at < opening.to; c = c.next() {
		if found := findTerm(c); found != nil && slices.Contains(lifeTopics, found.topic) && !isClinical(c, found) {
			return nil, ask(whoseIsIt, l.asTyped(found.end.since(c)))
		}
	}
	var texts []lifeText
	var shared []string
	for i, found := range labels {
		end := len(l.words)
		if i+1 < len(labels) {
			end = starts[i+1]
		}
		for end > found.words.to && (cursor{l, end - 1}).sees(partsLives) {
			end--
		}
		text := l.verbatim(span{starts[i], found.words.from}) + " " + l.verbatim(span{found.words.to, end})
		if found.whose == bothLives {
			shared = append(shared, text)
		} else {
			texts = append(texts, lifeText{found, text})
		}
	}
	if len(texts) == 0 {
		texts = []lifeText{{label: label{whose: bothLives}}, {label: label{whose: bothLives}}}
	} else if err := questionLabels(texts); err != nil {
		return nil, err
	}
	for i, life := range texts {
		parts := slices.DeleteFunc(append([]string{life.text}, shared...), func(part string) bool { return part == "" })
		texts[i].text = l.verbatim(opening) + " " + strings.Join(parts, ", ")
	}
	return texts, nil
}

// partStarts finds where each label's part of the reply starts. A label that trails needs one plain break before its rating.
func (l *line) partStarts(labels []label) ([]int, error) {
	starts := make([]int, len(labels))
	for i, found := range labels {
		if !found.trails {
			starts[i] = found.words.from
		}
		if !found.trails || i == 0 {
			continue
		}
		between := span{labels[i-1].words.to, found.words.from}
		var breaks []int
		for c := (cursor{l, between.from}); c.at < between.to; c = c.next() {
			if c.sees(partsLives) && !c.sees(perThousand) {
				breaks = append(breaks, c.at)
			}
		}
		if len(breaks) != 1 {
			return nil, ask(whoseIsIt, l.asTyped(between))
		}
		starts[i] = breaks[0] + 1
	}
	return starts, nil
}

func questionLabels(texts []lifeText) error {
	if len(texts) == 1 {
		return ask("That rates only the %s life. What is the other's rating? "+twoLivesExample, string(texts[0].label.whose))
	}
	one, other := texts[0].label.whose, texts[1].label.whose
	switch {
	case len(texts) > 2:
		return ask("That gives more than two ratings. Which are offered? Name each life once, like M T4 NT / F Std NT.")
	case one == other && one.isSex():
		return ask("That calls both lives %s. Which is which? Write it like life 1 T4 / life 2 Std.", string(one))
	case one == other:
		return ask("That rates the %s life twice. Which is which? Write it like life 1 T4 / life 2 Std.", string(one))
	case one.isSex() != other.isSex():
		return ask("That names one life by sex and one by its place. Which is which? " + twoLivesExample)
	}
	return nil
}

// isSwapped says whether the life that a reply names first is the case's second.
func isSwapped(named whose, sexes []string) (bool, error) {
	switch {
	case !named.isSex() || len(sexes) != 2:
		return named == secondLife, nil
	case slices.Contains(sexes, ""):
		return false, ask("Which life is the %s? Give each life's sex, or write it like life 1 T4 / life 2 Std.", string(named))
	case sexes[0] == sexes[1]:
		return false, ask("Both lives are %s, so which is which? Write it like life 1 T4 / life 2 Std.", sexes[0])
	}
	return string(named) == sexes[1], nil
}

func readLife(text lifeText, vocabulary Vocabulary) (lifeReading, error) {
	l := newLine(text.text, vocabulary)
	said := draftOf(l, draft{isOneOfTwo: true})
	if said.question == "" && (said.postponed || said.noCapacity || said.awaitsEvidence) {
		return lifeReading{}, ask("Is there an offer on the policy, given %q? If not, write the reply for the whole case, "+
			"like PP 6 mos, need APS or no capacity.", l.typed)
	}
	reading, err := said.conclude(l)
	if err != nil {
		return lifeReading{}, err
	}
	life := lifeReading{Reading: reading, label: text.label, line: l, draft: &said}
	switch {
	case reading.Kind != Offer:
		return life, ask("Is that life uninsurable, by %q? Write it like M uninsurable / F T2, or give the reply for the whole case.",
			l.typed)
	case text.label.isLetter && !life.isRated():
		return life, ask("Is M or F a life or a table, before %q? Give each life its rating, like M Std + $5/M x 3 / F Table F.", l.typed)
	case life.hasSlashBetweenRatings():
		return life, ask("Is %q one life's rating or two? "+twoLivesExample, l.typed)
	case said.percent != 0 && slices.Contains([]string{"m", "f"}, l.words[said.ratingAt].text):
		return life, ask("Is %[1]s a life or a table? Write Table %[1]s for the rating.", strings.ToUpper(l.words[said.ratingAt].text))
	}
	return life, life.questionMentions()
}

// isRated is false where standard is only implied, as by a flat extra alone.
func (life lifeReading) isRated() bool {
	return life.draft.percent != 0 || life.draft.class.tier != "" || life.draft.named != nil || life.Rating.Uninsurable
}

// hasSlashBetweenRatings is true of "T2 / Std", which on one life would be a table and its class.
func (life lifeReading) hasSlashBetweenRatings() bool {
	followsSlash := func(at int) bool { return at > 0 && life.line.words[at-1].text == "/" }
	tiersAt := life.draft.tiersAt
	return life.draft.percent != 0 && tiersAt != nil && (followsSlash(life.draft.ratingAt) || slices.ContainsFunc(tiersAt, followsSlash))
}

// questionMentions asks about a reason that speaks of the other life, since the term before it may be that life's.
func (life lifeReading) questionMentions() error {
	for _, m := range life.draft.remarks {
		for _, name := range lifeNames {
			isAnother := name.whose != life.label.whose && life.label.whose != bothLives
			if isAnother && (m.role == reasonRole || m.role == noteRole) && life.line.holds(m.words, name.mention) {
				return ask("Which life is %q about? Put each life's terms and reasons straight after its label.",
					life.line.asTyped(m.words))
			}
		}
	}
	return nil
}

// questionLastTerms asks about the NT of "M T4 / F Std, NT", which may be for both lives.
func questionLastTerms(earlier, last lifeReading) error {
	c := cursor{line: last.line}
	for c.word() != "" && !c.startsRating() {
		c = c.next()
	}
	for !c.atBreak() || c.word() == ")" {
		c = c.next()
	}
	for ; c.word() != ""; c = c.next() {
		found := findTerm(c)
		if found == nil {
			continue
		}
		isLoneClass := found.topic == smokingTopic && last.draft.class.smoking != "" && earlier.draft.class.smoking == ""
		isLoneExtra := found.topic == flatExtraTopic && last.draft.extras != nil && earlier.draft.extras == nil
		if (isLoneClass || isLoneExtra) && !earlier.Rating.Uninsurable {
			return ask(whoseIsIt, c.asTyped(found.end.since(c)))
		}
		c = c.to(found.end.at - 1)
	}
	return nil
}

// joinLives makes one offer of two lives' readings. Everything but the rating and the class is shared.
func joinLives(first, second lifeReading) (Reading, error) {
	if first.Rating.Uninsurable && second.Rating.Uninsurable {
		return Reading{}, ask("That makes both lives uninsurable. Is the case declined? If so, write decline.")
	}
	joined := first.Reading
	joined.Rating = new(first.Rating.WithLife(1, *second.Rating))
	joined.SecondClass = second.Class
	joined.Classes = slices.Concat(first.Classes, second.Classes)
	if first.label.whose.isSex() {
		joined.Sexes = []string{string(first.label.whose), string(second.label.whose)}
	}
	agree := first.Capacity == nil || second.Capacity == nil || *first.Capacity == *second.Capacity
	joined.Capacity = cmp.Or(first.Capacity, second.Capacity)
	joined.RatePercent = shared(first.RatePercent, second.RatePercent, &agree)
	joined.ValidDays = shared(first.ValidDays, second.ValidDays, &agree)
	joined.ValidUntil = shared(first.ValidUntil, second.ValidUntil, &agree)
	joined.ReconsiderMonths = shared(first.ReconsiderMonths, second.ReconsiderMonths, &agree)
	joined.ReconsiderOn = shared(first.ReconsiderOn, second.ReconsiderOn, &agree)
	if !agree || joined.ValidDays != 0 && joined.ValidUntil != "" || joined.ReconsiderMonths != 0 && joined.ReconsiderOn != "" {
		return Reading{}, ask("That gives the lives different capacities, shares of rates or dates. Which holds for the policy?")
	}
	joined.Conditional = first.Conditional || second.Conditional
	joined.Conditions = union(first.Conditions, second.Conditions)
	joined.Exclusions = union(first.Exclusions, second.Exclusions)
	joined.Notes = union(first.Notes, second.Notes)
	joined.Remarks = union(first.Remarks, second.Remarks)
	return joined, nil
}

// shared is a term that either life's part may give. They disagree if each gives its own.
func shared[T comparable](one, other T, agree *bool) T {
	var unsaid T
	*agree = *agree && (one == other || one == unsaid || other == unsaid)
	return cmp.Or(one, other)
}

func union(one, other []string) []string {
	added := slices.DeleteFunc(slices.Clone(other), func(item string) bool { return slices.Contains(one, item) })
	return slices.Concat(one, added)
}
