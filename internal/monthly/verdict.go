package monthly

import (
	"fmt"
	"math"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/prose"
)

// verdict says in a sentence or two whether shopping paid.
func verdict(s span) string {
	if len(s.totals) == 0 {
		return "No case was opened or moved in " + s.title + "."
	}
	business := s.all(activity.Business...)
	if business.Count == 0 {
		return "No policy was placed in " + s.title + "."
	}
	profit := money.Whole(float64(business.ProfitCents) / 100)
	gain := money.Whole(math.Abs(float64(business.GainCents)) / 100)
	moreOrLess := "more"
	if business.GainCents < 0 {
		moreOrLess = "less"
	}
	outcome := fmt.Sprintf("In %s, %s %s of face and an expected profit of %s.", s.title, placementWords(s), business.Face, profit)
	automatic := s.all(activity.Automatic(activity.Business...)...)
	if automatic.Count == business.Count {
		return outcome + " All of it was placed automatically."
	}
	if automatic.Count > 0 {
		return fmt.Sprintf("%s Of that face, %s was placed automatically. The rest earned %s %s than taking the lowest rating would have.",
			outcome, automatic.Face, gain, moreOrLess)
	}
	return fmt.Sprintf("%s That is %s %s than taking the lowest rating would have earned.", outcome, gain, moreOrLess)
}

// placementWords counts the placements and reversals, and leads in to their face.
func placementWords(s span) string {
	placed := s.all(activity.WithAutomatic(activity.Placed)...).Count
	events := []string{fmt.Sprint(placed, " policies were placed")}
	if placed == 1 {
		events[0] = "1 policy was placed"
	}
	if reversed := s.all(activity.WithAutomatic(activity.Reversed)...).Count; reversed > 0 {
		events = append(events, fmt.Sprint(reversed, " reversed"))
	}
	if again := s.all(activity.WithAutomatic(activity.PlacedAgain)...).Count; again > 0 {
		events = append(events, fmt.Sprint(again, " placed again"))
	}
	if len(events) == 1 {
		return events[0] + ", for"
	}
	return prose.Join(events) + ". The net is"
}
