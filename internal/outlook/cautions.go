package outlook

import (
	"slices"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Cautions lists what a reader must know so as not to be misled by the figures.
func Cautions(v *desk.CaseView, o *Outlook) (cautions []string) {
	if o.Withheld != "" {
		return nil
	}
	if cover := v.Automatic; cover != nil && cover.Taken {
		caution := "These figures count on the part that " + cover.Name + " takes. Only the rest is shopped."
		if len(cover.Barring()) > 0 {
			caution = "These figures count on " + cover.Name + ", whose tests the case does not now pass."
		}
		cautions = append(cautions, caution)
	}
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
