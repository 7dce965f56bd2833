package desk

import (
	"fmt"
	"slices"
	"strings"
)

// ShoppingWarning says what automatic cover would be given up by sending the case, on it or on its lives' other cases.
// It is empty if that is none.
func (v *CaseView) ShoppingWarning() string {
	if !v.State.In(Unsettled...) {
		return ""
	}
	sentences := []string{v.givenUpByShopping()}
	for _, other := range v.OtherCases {
		if sentence := v.harmByShopping(other); sentence != "" && !slices.Contains(sentences, sentence) {
			sentences = append(sentences, sentence)
		}
	}
	return strings.TrimSpace(strings.Join(sentences, " "))
}

func (v *CaseView) givenUpByShopping() string {
	const givesUp = "Sending it to any reinsurer gives that up, and counts against later cases on the life too."
	switch a := v.Automatic; {
	case a == nil || v.Pool != "":
	case a.Taken:
		return fmt.Sprintf("The decision cedes this case automatically to %s. %s", a.Name, givesUp)
	case a.Qualifies == QualifiesWholly:
		return fmt.Sprintf("This case can be ceded automatically to %s, once you confirm its conditions. %s", a.Name, givesUp)
	case a.Qualifies == QualifiesPartly:
		return fmt.Sprintf("%s can take %s of this case automatically, if you take the pool first. %s", a.Name, a.Ceded, givesUp)
	case a.Qualifies == DoesNotQualify && !slices.ContainsFunc(a.Tests, func(t CoverTest) bool { return t.Outcome == CoverFailed }):
		return fmt.Sprintf("This case may qualify for automatic cover with %s, once every test can be made. %s", a.Name, givesUp)
	}
	return ""
}

// harmByShopping holds whether or not this case's own product has a pool.
func (v *CaseView) harmByShopping(other *Case) string {
	sharesLife := slices.ContainsFunc(v.Lives(), func(life Life) bool { return other.LifeOn(life.ID) != nil })
	switch {
	case !sharesLife || !other.State.In(Open...) || other.coveredFrom() != 0:
	case other.poolInUse() != "":
		return fmt.Sprintf("%s, on the same life, counts on automatic cover and is not yet in force. "+
			"Sending this case out disqualifies it.", other.Ref)
	case other.State == Draft && other.OwnRating != nil && len(v.Submissions) == 0 && other.MayUsePool(v.Library):
		return fmt.Sprintf("%s, on the same life, is still a draft. Sending this case out bars it from any automatic cover.", other.Ref)
	}
	return ""
}
