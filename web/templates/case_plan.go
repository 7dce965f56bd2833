package templates

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// LifeNames names a case's one or two lives.
func LifeNames(lives []desk.Life) string {
	names := make([]string, len(lives))
	for i, life := range lives {
		names[i] = life.Name
	}
	return prose.Join(names)
}

// premiumWords says what the customer pays, and on universal life what that funds.
func premiumWords(w *placement.Worksheet, p *placement.Placement) string {
	pays := "The customer pays " + premiumPaid(w, p)
	u := w.Basis.UniversalLife
	if u == nil {
		return pays + "."
	}
	benefit := when(u.Option == pricing.IncreasingBenefit, "an increasing", "a level")
	return fmt.Sprintf("%s: the least that funds %s death benefit for %s, at the assumed crediting rate.",
		pays, benefit, prose.Count(u.FundedYears, "year"))
}

func premiumPaid(w *placement.Worksheet, p *placement.Placement) string {
	premium := money.Whole(p.FirstYearPremium)
	switch u := w.Basis.UniversalLife; {
	case u == nil:
		return premium + " in the first year"
	case u.PremiumYears == 1:
		return premium + " once"
	case u.PremiumYears > 1:
		return fmt.Sprintf("%s a year for %d years", premium, u.PremiumYears)
	}
	return premium + " every year"
}

// PremiumYearsWords says how long a universal life premium is paid.
func PremiumYearsWords(years int) string {
	if years == 0 || years >= library.PayThroughout {
		return "every year"
	}
	return prose.Count(years, "year")
}

func fundingWords(view *desk.CaseView) string {
	funding := view.Limits.Funding
	paid := PremiumYearsWords(funding.PremiumYears)
	paid = when(paid == "every year", paid, "for "+paid)
	whose := when(view.SecondLife == nil, "", "the younger life's ")
	source := when(view.Funding == library.Funding{}, ", by the product's defaults", "")
	return fmt.Sprintf("Paid %s, to last to %sage %d%s", paid, whose, funding.FundedToAge, source)
}

func retentionWords(origin library.Origin) string {
	text := "Limit " + origin.ScheduleLimit.String()
	if origin.AlreadyKept > 0 {
		text += ", less " + origin.AlreadyKept.String() + when(origin.Second == nil, " on this life", " on the life that has more kept")
	}
	if origin.KeptMultiple > 1 {
		text += ", scaled down since the benefit rises to " + money.Plain(origin.KeptMultiple) + " times the face"
	}
	return text
}

func capacityWords(terms desk.TreatyTerms) string {
	text := "Capacity left: " + terms.CapacityLeft.String()
	if terms.Held > 0 {
		text += ", after the " + terms.Held.String() + " that it already holds"
	}
	return text + when(terms.Scaled, ", scaled down for the increasing benefit", "")
}

// percentWords gives each life's percent of standard mortality.
func percentWords(rating pricing.Rating) string {
	var percents []string
	for index := range rating.LifeCount() {
		life := rating.Life(index)
		percents = append(percents, when(life.Uninsurable, "uninsurable", money.Plain(life.Percent)+"%"))
	}
	return strings.Join(percents, " / ")
}

// impliedBasis says whose mortality an implied percent is of, where that could be in doubt.
func impliedBasis(priced *desk.Pricing, offered pricing.Rating) string {
	life := offered.WorseLife()
	text := ""
	if class := offered.Life(life).Class; priced != nil && class != "" && class != priced.AssumedClass(life) {
		text = " of " + priced.AssumedClass(life).Words()
	}
	if offered.Second != nil {
		text += ", " + ordinalLife(life)
	}
	return text
}

func ordinalLife(index int) string { return when(index == 0, "first life", "second life") }

// ConsentURL is where a reinsurer's consent is recorded.
func ConsentURL(ref desk.Ref, reinsurer library.Key) string {
	return CaseURL(ref, "consent", string(reinsurer))
}

// AcceptedTermsURL is the form for a reply, starting from the terms that were accepted.
func AcceptedTermsURL(ref desk.Ref, reinsurer library.Key) string {
	return CaseURL(ref, "offers", string(reinsurer)) + "?terms=accepted"
}

// ConsentsGiven has a sentence for each consent to the decision that stands.
func ConsentsGiven(view *desk.CaseView) []string {
	var sentences []string
	if d := view.Decision(); d != nil {
		for _, consent := range d.Consents {
			sentences = append(sentences, consentWords(view, consent))
		}
	}
	return sentences
}

func consentWords(view *desk.CaseView, consent desk.Consent) string {
	return fmt.Sprintf("%s consented to the issue rating on %s.", view.Submission(consent.Reinsurer).Name, consent.On)
}
