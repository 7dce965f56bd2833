package letter

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// A finding is what one passage says. It has a reading or a doubt, or else the passage says nothing.
type finding struct {
	line    string
	reading *shorthand.Reading
	doubt   *Doubt
	// hasAnswer is true if some passage has a rating, a refusal or a request, even one that is in doubt.
	hasAnswer bool
}

func (r *reader) conclude() finding {
	if len(r.terms) > maxTerms {
		return finding{doubt: &Doubt{Unclear, "The letter says more than fits in one reply. What are its terms?"}}
	}
	if len(r.surnames) > 1 {
		return finding{doubt: &Doubt{SeveralCases, "The letter gives terms for more than one person." + typeEachCase}}
	}
	if doubt := r.alternatives(); doubt != nil {
		return finding{doubt: doubt}
	}
	r.dropAsides()
	r.dropSuppositions()
	kind := r.kind()
	line, question := r.write(kind)
	question = cmp.Or(r.unexplained(kind), question)
	if line == "" && question == "" {
		return finding{}
	}
	reading, err := shorthand.Read(line, r.vocabulary)
	switch {
	case question != "":
	case err != nil:
		question = err.Error()
	case reading.Kind != kind:
		question = "The letter's answer is not plain. What is the reply?"
	default:
		return finding{line: r.withReason(line, reading), reading: &reading}
	}
	if len([]rune(line)) > shorthand.MaxLength {
		line = ""
	}
	return finding{line: line, doubt: &Doubt{Unclear, question}}
}

// kind is empty if the passage has no answer.
func (r *reader) kind() shorthand.Kind {
	switch {
	case r.has(rated, tier, flatExtra):
		return shorthand.Offer
	case r.has(postponed):
		return shorthand.Postpone
	case r.has(noCapacity):
		return shorthand.NoCapacity
	case r.has(declined):
		return shorthand.Decline
	case r.has(request, notYet), r.has(condition) && r.has(noOffer, tentative):
		return shorthand.Requirements
	case r.has(noOffer) && wordsOf(r.terms, reconsideration) != nil && notNow.MatchString(r.text):
		return shorthand.Postpone
	case r.has(noOffer):
		return shorthand.Decline
	}
	return ""
}

// unexplained asks about the first words that bear on this kind of reply, and that no rule explained.
func (r *reader) unexplained(kind shorthand.Kind) string {
	for _, t := range r.doubts {
		switch {
		case t.sort == unexplained,
			t.sort == unexplainedInOffer && (kind == shorthand.Offer || kind == ""),
			t.sort == unexplainedInDecline && kind == shorthand.Decline,
			t.sort == looseSum && kind == shorthand.Offer && !r.has(capacity):
			return fmt.Sprintf("Does %q bear on the reply? If so, add what it means to the shorthand.", shortened(t.words))
		case t.sort == habit && kind == shorthand.Offer && !r.has(smoking):
			return fmt.Sprintf("Is this offer at smoker rates? The letter says %q; add smoker or nonsmoker.", shortened(t.words))
		}
	}
	return ""
}

var (
	notNow       = anywhere(`at (?:this|the present) time|at present|for now|too (?:soon|early|recent)|right now`)
	followsOffer = anywhere(`(?:before|prior to|on|at) (?:you )?(?:issue|delivery|bind\w*|placing|place it)|him on risk|her on risk`)
)

// write gives the line, with a question if the terms conflict.
func (r *reader) write(kind shorthand.Kind) (line, question string) {
	later := wordsOf(r.terms, reconsideration)
	switch kind {
	case shorthand.Offer:
		return r.writeOffer(r.terms)
	case shorthand.Postpone:
		if r.has(declined, noCapacity) {
			question = "The letter both postpones and refuses the case. Which is it?"
		}
		lengths := wordsOf(r.terms, postponed)
		if lengths == nil {
			return joined(append([]string{"postpone"}, later...)), question
		}
		isLength := func(time string) bool { return aTime.FindString(time) == aTime.FindString(lengths[0]) }
		return joined(append(lengths, slices.DeleteFunc(later, isLength)...)), question
	case shorthand.NoCapacity:
		if r.has(declined) && namesImpairment.MatchString(joined(wordsOf(r.terms, reason))) {
			question = "Is that declined for the risk, or only for lack of capacity? Write decline, or no capacity."
		}
		return "no capacity", question
	case shorthand.Decline:
		awaitsEvidence := slices.ContainsFunc(ofSort(r.terms, reconsideration), func(t term) bool { return t.isSupposed })
		if r.has(request, notYet) || !r.has(declined) && awaitsEvidence {
			question = "Is that a decline, a postponement, or a request for evidence? Write decline, PP 6 mos, or need APS."
		}
		if r.areTwo && len(ratedPeople(r.terms)) == 1 {
			question = "Is the whole case declined, or only one of its lives?"
		}
		return joined(append([]string{"decline"}, later...)), question
	case shorthand.Requirements:
		wanted := r.writeEach(wordsOf(r.terms, request, condition), needed)
		if followsOffer.MatchString(r.text) && !r.has(notYet, noOffer) {
			question = "The letter asks for something before issue, but gives no rating. What is the offer?"
		}
		if wanted == nil || !r.hasAnswer() {
			question = "The letter makes no offer yet. What does it need? Write it like need APS."
		}
		return joined(wanted), question
	}
	if len(r.terms) > 0 {
		question = "The letter gives no rating. Is it like Std, Table 4, 200% or T2 + $5/M x 3?"
	}
	return "", question
}

func joined(parts []string) string { return strings.Join(parts, "; ") }

// withReason adds the reason for the answer, if the shorthand's reader takes it for no more than that.
func (r *reader) withReason(line string, reading shorthand.Reading) string {
	reasons := wordsOf(r.terms, reason)
	if len(reasons) != 1 {
		return line
	}
	longer := line + "; due to " + strings.TrimSpace(reasons[0])
	with, err := shorthand.Read(longer, r.vocabulary)
	if err != nil || !includes(with, reading) || !includes(reading, with) {
		return line
	}
	return longer
}

func shortened(words string) string {
	const most = 160
	runes := []rune(words)
	if len(runes) <= most {
		return words
	}
	return string(runes[:most]) + "…"
}
