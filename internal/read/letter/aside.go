package letter

import "slices"

// dropAsides passes over ratings, classes and refusals that are mentioned in passing, where another sentence states the answer.
// A stated Standard displaces no table, which may be on top of it.
func (r *reader) dropAsides() {
	stated := slices.DeleteFunc(slices.Clone(r.terms), func(t term) bool { return t.isAside || t.isSupposed })
	refuses := hasSort(stated, declined, noOffer, notYet, postponed, noCapacity) && !hasSort(stated, rated, tier)
	ratings := ofSort(stated, rated, tier)
	areTwoRated := len(ratedPeople(r.terms)) > 1
	r.terms = slices.DeleteFunc(r.terms, func(t term) bool {
		displaces := func(by term) bool {
			return by.sentence != t.sentence && (by.words != "Standard" || t.sort == tier) && (!areTwoRated || by.life == t.life)
		}
		switch {
		case !t.isAside:
			return false
		case t.sort == rated, t.sort == tier:
			return refuses && !areTwoRated || slices.ContainsFunc(ratings, displaces)
		case t.sort == noCapacity:
			return refuses
		case t.sort == smoking:
			return slices.ContainsFunc(ofSort(stated, smoking), displaces)
		case t.sort == declined, t.sort == postponed:
			return !areTwoRated && (refuses || len(ratings) > 0 || hasSort(stated, request))
		}
		return false
	})
	answers := ofSort(r.terms, rated, tier, declined, noOffer, postponed, noCapacity)
	isStated := func(t term) bool { return !t.isAside }
	if len(answers) > 0 && !slices.ContainsFunc(answers, isStated) && (!r.has(rated, tier) || acknowledges.MatchString(r.text)) {
		r.doubts = append(r.doubts, term{sort: unexplained, words: answers[0].said})
	}
}

// dropSuppositions passes over what would be offered if things were otherwise, where the letter also has a firm answer.
// Beside an offer, a supposition that is worse, or that adds a term, may be a condition, and is asked about.
func (r *reader) dropSuppositions() {
	isSupposed := func(t term) bool { return t.isSupposed && t.sort != reconsideration }
	firm := slices.DeleteFunc(slices.Clone(r.terms), isSupposed)
	if !hasSort(firm, rated, tier, declined, postponed, noCapacity, notYet) {
		return
	}
	worstFirm := 0.0
	for _, t := range ofSort(firm, rated) {
		worstFirm = max(worstFirm, r.percentOf(t))
	}
	isBetter := map[int]bool{} // by sentence
	for _, t := range ofSort(r.terms, rated, tier, smoking) {
		if t.isSupposed && (t.sort == tier || t.words == "nonsmoker" || t.sort == rated && r.percentOf(t) < worstFirm) {
			isBetter[t.sentence] = true
		}
	}
	r.doubts = slices.DeleteFunc(r.doubts, func(t term) bool { return t.isSupposed && isBetter[t.sentence] })
	for _, t := range r.terms {
		if isSupposed(t) && t.words != "" && (!isBetter[t.sentence] || t.sort == rated && r.percentOf(t) > worstFirm) {
			r.doubts = append(r.doubts, term{sort: unexplainedInOffer, words: t.said})
		}
	}
	r.terms = firm
}
