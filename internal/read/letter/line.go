package letter

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// writeOffer puts conditions last, so that nothing after them is taken for one. It gives a question if the terms conflict.
func (r *reader) writeOffer(terms []term) (line, question string) {
	line, question = r.writeLives(terms)
	isOfTheCase := func(t term) bool { return t.life == nil || len(ratedPeople(terms)) != 2 }
	refusals := ofSort(terms, noOffer, postponed, noCapacity)
	if !hasSort(terms, condition, request) {
		refusals = append(refusals, ofSort(terms, notYet)...)
	}
	if len(refusals) > 0 || slices.ContainsFunc(ofSort(terms, declined), isOfTheCase) {
		question = "The letter gives a rating, but also withholds an offer. Which is the reply?"
	}
	conditions := r.writeEach(wordsOf(terms, condition, request), subjectTo)
	parts := []string{line}
	if hasSort(terms, tentative) {
		parts = append(parts, "tentative")
	}
	parts = slices.Concat(parts, wordsOf(terms, rateShare, capacity), expiries(terms), r.writeEach(wordsOf(terms, exclusion), excluding),
		r.writeEach(wordsOf(terms, riderTerms), onRider), wordsOf(terms, reconsideration), conditions)
	return joined(parts), question
}

// expiries takes a date before a period, where a letter gives both.
func expiries(terms []term) []string {
	all := wordsOf(terms, expiry)
	if len(all) == 2 && namesDate.MatchString(all[0]) != namesDate.MatchString(all[1]) {
		return slices.DeleteFunc(all, func(words string) bool { return !namesDate.MatchString(words) })
	}
	return all
}

func (r *reader) writeLives(terms []term) (line, question string) {
	people := ratedPeople(terms)
	isForBoth := func(t term) bool { return t.life == bothLives }
	if len(people) == 0 && slices.ContainsFunc(ofSort(terms, rated, tier), isForBoth) {
		people = []*person{{number: "life 1"}, {number: "life 2"}}
	}
	if len(people) != 2 {
		line, question = r.writeLife(terms)
		if saysJoint.MatchString(r.text) || saysSecond.MatchString(r.text) || len(people) > 2 {
			question = "The letter is about two lives. What is the rating of each? Write it like M T4 / F Std."
		}
		return line, question
	}
	labels, areKnown := labelsOf(people[0], people[1], r.vocabulary.Sexes)
	if !areKnown && (len(r.vocabulary.Sexes) == 2 || !saysJoint.MatchString(r.text)) {
		question = fmt.Sprintf("The letter rates %q and then %q. Are those this case's lives, in order?", people[0].name, people[1].name)
	}
	var parts []string
	for i, p := range people {
		var own []term
		for _, t := range ofSort(terms, ofOneLife...) {
			isShared := t.life == nil && t.sort == smoking && len(ofSort(terms, smoking)) == 1
			if t.life == p || t.life == bothLives || isShared {
				own = append(own, t)
			} else if t.life == nil && t.sort != declined {
				question = fmt.Sprintf("Which life is %q for? Write it like M T4 NT / F Std NT.", t.words)
			}
		}
		words, conflict := r.writeLife(own)
		if hasSort(own, declined) && !hasSort(own, rated, tier, flatExtra) {
			words, conflict = "uninsurable", ""
		} else if hasSort(own, declined) {
			conflict = "One life is both rated and declined. Which is it?"
		}
		question = cmp.Or(question, conflict)
		parts = append(parts, labels[i]+": "+words)
	}
	return joined(parts), question
}

func (r *reader) writeLife(terms []term) (line, question string) {
	ratings := r.distinctRatings(ofSort(terms, rated))
	tiers := wordsOf(terms, tier)
	switch {
	case len(ratings) > 1:
		question = fmt.Sprintf("The letter names both %s and %s. Which is the offer?", ratings[0], ratings[1])
	case tiers != nil && ratings != nil && ratings[0] != "Standard" && ofSort(terms, tier)[0].said != ofSort(terms, rated)[0].said:
		question = fmt.Sprintf("The letter names both %s and %s. Is it one offer?", tiers[0], ratings[0])
	case len(ratings) == 0 && len(tiers) == 0 && aTable.MatchString(r.text):
		question = fmt.Sprintf("Does the offer include %s? The letter names it, but gives no rating of its own.", aTable.FindString(r.text))
	case len(ratings) == 0 && len(tiers) == 0:
		ratings = []string{"Standard"}
	}
	line = strings.Join(slices.Concat(tiers, ratings, wordsOf(terms, smoking)), " ")
	for _, extra := range wordsOf(terms, flatExtra) {
		line += " + " + extra
	}
	return line, question
}

// distinctRatings leaves out a rating said twice, the debits that make up a total, and a standard class under a table.
func (r *reader) distinctRatings(ratings []term) []string {
	debits := 0.0
	for _, t := range ratings {
		debits += debitsOf(t)
	}
	isSum := func(t term) bool { return t.isTotal || debitsOf(t) == 0 && r.percentOf(t) == standardPercent+debits }
	hasSum := slices.ContainsFunc(ratings, isSum)
	hasTable := slices.ContainsFunc(ratings, func(t term) bool { return !t.isClass })
	var words []string
	var percents []float64
	for _, t := range ratings {
		percent := r.percentOf(t)
		if hasSum && debitsOf(t) > 0 && !t.isTotal || hasTable && t.isClass || slices.Contains(percents, percent) {
			continue
		}
		words = append(words, t.words)
		percents = append(percents, percent)
	}
	return words
}

const standardPercent = 100

// percentOf is 0 for a rating that the shorthand does not have.
func (r *reader) percentOf(t term) float64 {
	reading, err := shorthand.Read(t.words, shorthand.Vocabulary{Letters: r.vocabulary.Letters})
	if err != nil || reading.Rating == nil {
		return 0
	}
	return reading.Rating.Percent
}

// A wording is how the letter's own words for a condition or an exclusion go into the line.
type wording struct {
	lead string
	// pointer stands in for words that the shorthand's reader would take for something else.
	pointer string
	// sample is a line that the words are tried in.
	sample string
}

var (
	subjectTo = wording{lead: "subject to ", pointer: "subject to the conditions in the letter", sample: "T4; "}
	needed    = wording{lead: "need ", pointer: "need the evidence in the letter"}
	excluding = wording{lead: "excluding ", pointer: "excluding stated risks", sample: "T4; "}
	onRider   = wording{pointer: "excluding stated risks", sample: "T4; "}

	aPreposition = pattern(` (?:to|in|on|at|for|as|by|from|with) `)
	breaksWords  = strings.NewReplacer(", and ", " and ", ", ", " and ", "(", "", ")", "", ":", "", " - ", " ", ". ", " ", "?", "")
)

func (r *reader) writeEach(items []string, as wording) []string {
	const longest = 140
	var parts []string
	for _, item := range items {
		part := as.lead + breaksWords.Replace(strings.TrimSpace(item))
		if as == excluding && !as.holds(part) {
			part = aPreposition.ReplaceAllString(part, " ")
		}
		if len(part) > longest || !as.holds(part) {
			part = as.pointer
		}
		if !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return parts
}

// holds is true if the words are read as conditions or exclusions, and as nothing else.
func (as wording) holds(words string) bool {
	got, err := shorthand.Read(as.sample+words, shorthand.Vocabulary{})
	if err != nil {
		return false
	}
	want, err := shorthand.Read(as.sample+as.pointer, shorthand.Vocabulary{})
	isSameSort := (got.Conditions == nil) == (want.Conditions == nil) && (got.Exclusions == nil) == (want.Exclusions == nil)
	want.Conditions = got.Conditions
	want.Exclusions = got.Exclusions
	return err == nil && isSameSort && got.Notes == nil && includes(got, want) && includes(want, got)
}
