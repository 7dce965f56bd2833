package outlook

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// Cautions lists what a reader must know so as not to be misled by the figures.
func Cautions(v *desk.CaseView, o *Outlook) []string {
	if o.Withheld != "" {
		return nil
	}
	return slices.Concat(o.shoppingCautions(v), poolCautions(v), o.historyCautions(), o.ratingCautions(v))
}

func (o *Outlook) shoppingCautions(v *desk.CaseView) (cautions []string) {
	if o.Shopping == nil {
		return nil
	}
	if o.Shopping.beyondTreaties {
		cautions = append(cautions, "Even standard offers from all of them would not place this case at the treaties' capacity and rates. "+
			"It would take more capacity or special rates, which are not forecast, so asking may still be worthwhile.")
	}
	if answering := simulated(o.Awaited); len(answering) > 0 {
		cautions = append(cautions, "These figures count on an answer from "+Names(answering)+", still to come.")
	}
	if len(v.Submissions) > 0 {
		return cautions
	}
	if certain := AutomaticPlacement(v); certain != nil && o.Shopping.Beside(certain).helpsPercent() < WorthAskingToHelp {
		cautions = append(cautions, "Shopping is unlikely to give a lower rating than automatic cover, which needs no offer.")
	}
	if o.Now != nil && len(o.Now.Cessions) == 0 && o.Shopping.Beside(o.Now).helpsPercent() < WorthAskingToHelp {
		cautions = append(cautions, "Shopping is unlikely to give a lower rating than keeping the case in full, which needs no offer.")
	}
	return cautions
}

func poolCautions(v *desk.CaseView) []string {
	switch cover := v.Automatic; {
	case cover == nil || !cover.Taken:
		return nil
	case len(cover.Barring()) > 0:
		return []string{"These figures count on " + cover.Name + ", whose tests the case does not now pass."}
	default:
		return []string{"These figures count on the part that " + cover.Name + " takes. Only the rest is shopped."}
	}
}

func (o *Outlook) historyCautions() []string {
	answers := 0
	for _, p := range simulated(slices.Concat(o.Awaited, o.Unasked)) {
		answers += p.Cases
	}
	switch {
	case o.WouldDecline:
		return []string{"With no own rating, this is forecast as a life that we would decline. " +
			"Nothing tells how severe it is, so the offers may be far from these figures."}
	case o.Impairment != "" && !o.Plain && answers < forecast.EnoughAnswers:
		return []string{fmt.Sprintf("These reinsurers have given %s on this impairment, so the figures go mostly by how they see others.",
			prose.Count(answers, "answer"))}
	}
	return nil
}

func (o *Outlook) ratingCautions(v *desk.CaseView) (cautions []string) {
	if v.OwnRating != nil && hasTemporaryExtra(*v.OwnRating) || o.Now != nil && hasTemporaryExtra(o.Now.IssueRating) {
		cautions = append(cautions, "This case has a flat extra that ends, but offers are forecast as tables, which last. "+
			"A rating that is lower in the first year may cost the customer more over the years.")
	}
	for _, s := range v.Submissions {
		if opinion := s.Opinion(); opinion != nil && opinion.ChangesSmoking(v.OwnRating, v.Class) {
			cautions = append(cautions, s.Name+" sees this life's smoking otherwise than we do. "+
				"The forecast supposes that the others will keep our class, and they may not.")
		}
	}
	return cautions
}

func hasTemporaryExtra(rating pricing.Rating) bool {
	return slices.ContainsFunc(rating.FlatExtras, func(extra pricing.FlatExtra) bool { return extra.Years > 0 })
}
