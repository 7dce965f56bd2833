package desk

import (
	"fmt"
	"slices"
	"strings"
)

const shoppingGivesUp = "Sending it to any reinsurer gives that up, and counts against later cases on the life too."

// ShoppingWarning says what automatic cover would be given up by sending the case, on it or on its lives' other cases.
// It is empty if that is none.
func (v *CaseView) ShoppingWarning() string {
	if !v.State.In(Unsettled...) {
		return ""
	}
	sentences := []string{v.Automatic.ShoppingWarning()}
	if v.Pool == "" && v.Decision().Automatic() {
		sentences[0] = "The decision cedes this case automatically. " + shoppingGivesUp
	}
	for _, other := range v.OtherCases {
		if sentence := v.harmByShopping(other); sentence != "" && !slices.Contains(sentences, sentence) {
			sentences = append(sentences, sentence)
		}
	}
	return strings.TrimSpace(strings.Join(sentences, " "))
}

// ShoppingWarning is the part that is about cover which the case itself has yet to use. The cover may be nil.
func (a *AutomaticCover) ShoppingWarning() string {
	switch {
	case a == nil || a.Taken:
	case a.Qualifies == QualifiesWholly:
		return fmt.Sprintf("This case can be ceded automatically to %s, once you confirm its conditions. %s", a.Name, shoppingGivesUp)
	case a.Qualifies == QualifiesPartly:
		return fmt.Sprintf("%s can take %s of this case automatically, if you take the pool first. %s", a.Name, a.Ceded, shoppingGivesUp)
	case a.Qualifies == DoesNotQualify && !slices.ContainsFunc(a.Tests, func(t CoverTest) bool { return t.Outcome == CoverFailed }):
		return fmt.Sprintf("This case may qualify for automatic cover with %s, once every test can be made. %s", a.Name, shoppingGivesUp)
	}
	return ""
}

// harmByShopping holds whether or not this case's own product has a pool.
func (v *CaseView) harmByShopping(other *Case) string {
	sharesLife := slices.ContainsFunc(v.Lives(), func(life Life) bool { return other.LifeOn(life.ID) != nil })
	switch {
	case !sharesLife:
	case other.poolInUse() != "" && other.coveredFrom() >= v.Act.Today():
		return fmt.Sprintf("%s, on the same life, is ceded automatically and has an issue date of %s. "+
			"Sending this case out on or before that day disqualifies it.", other.Ref, other.coveredFrom())
	case !other.State.In(Open...) || other.coveredFrom() != 0:
	case other.poolInUse() != "":
		return fmt.Sprintf("%s, on the same life, counts on automatic cover and is not yet in force. "+
			"Sending this case out disqualifies it.", other.Ref)
	case other.State == Draft && other.OwnRating != nil && len(v.Submissions) == 0 && other.MayUsePool(v.Library):
		return fmt.Sprintf("%s, on the same life, is still a draft. Sending this case out bars it from any automatic cover.", other.Ref)
	}
	return ""
}
