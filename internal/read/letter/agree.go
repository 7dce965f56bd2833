package letter

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// fuller gives whichever of two findings has every term of the other, as a letter has those of its cover note.
func fuller(first, second finding) finding {
	switch {
	case first.doubt != nil, second.doubt == nil && second.reading == nil:
		return first
	case second.doubt != nil, first.reading == nil, includes(*second.reading, *first.reading):
		return second
	case includes(*first.reading, *second.reading) && reflect.DeepEqual(first.reading.Rating, second.reading.Rating):
		return first
	}
	question := fmt.Sprintf("The message and what is attached disagree: %q and %q. Which is the reply?", first.line, second.line)
	return finding{doubt: &Doubt{Unclear, question}}
}

func includes(all, part shorthand.Reading) bool {
	return all.Kind == part.Kind && reflect.DeepEqual(all.Rating, part.Rating) && slices.Equal(all.Sexes, part.Sexes) &&
		(part.Capacity == nil || reflect.DeepEqual(all.Capacity, part.Capacity)) &&
		keeps(all.Conditional, part.Conditional) && keeps(all.Class, part.Class) && keeps(all.SecondClass, part.SecondClass) &&
		keeps(all.RatePercent, part.RatePercent) && keeps(all.ValidDays, part.ValidDays) && keeps(all.ValidUntil, part.ValidUntil) &&
		keeps(all.PostponeMonths, part.PostponeMonths) && keeps(all.PostponeUntil, part.PostponeUntil) &&
		keeps(all.ReconsiderMonths, part.ReconsiderMonths) && keeps(all.ReconsiderOn, part.ReconsiderOn) &&
		listsAll(all.Conditions, part.Conditions) && listsAll(all.Exclusions, part.Exclusions) &&
		slices.EqualFunc(all.Classes, part.Classes, func(a, b shorthand.ClassWords) bool { return keeps(a.Named, b.Named) })
}

func keeps[T comparable](all, part T) bool {
	var unsaid T
	return part == unsaid || all == part
}

var anArticle = opening(`(?:an?|the) `)

func listsAll(all, part []string) bool {
	listed := strings.ToLower(strings.Join(all, "\n"))
	return !slices.ContainsFunc(part, func(item string) bool {
		return !strings.Contains(listed, strings.ToLower(anArticle.ReplaceAllString(item, "")))
	})
}

var (
	answersUs     = opening(`(?:re|aw|fwd?): ?`)
	saysPostponed = anywhere(`postponed?|deferred`)
	saysWithdrawn = anywhere(`withdrawn?|withdrawal|rescinded|recall|draft|void`)
	saysDecline   = anywhere(`declin\w+`)
)

// contradicts is true of a subject that gives other terms than the text. A table in an answer's subject may be the insurer's own.
func contradicts(subject string, reading shorthand.Reading, vocabulary shorthand.Vocabulary) bool {
	if reading.Kind != shorthand.Offer {
		return false
	}
	if saysDecline.MatchString(subject) || saysPostponed.MatchString(subject) || saysWithdrawn.MatchString(subject) {
		return true
	}
	if saysTentative.MatchString(subject) && !reading.Conditional {
		return true
	}
	titled, err := shorthand.Read(aTable.FindString(subject), vocabulary)
	return err == nil && titled.Rating != nil && !answersUs.MatchString(subject) && titled.Rating.Percent != reading.Rating.Percent
}
