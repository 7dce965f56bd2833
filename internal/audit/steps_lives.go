package audit

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// livesStep says who was priced, on what policy, and how much could be kept.
func livesStep(w *placement.Worksheet, origin *library.Origin) render.Section {
	first := lifeWords(origin.Sex, origin.Class, origin.ActualClass, origin.IssueAge)
	deaths := fmt.Sprintf("Deaths are projected at %s over %d years. ", w.ActualRating, w.Basis.Years)
	step := linesSection("The life", first+" "+deaths+retentionWords(w, origin, "this life"))
	if second := origin.Second; second != nil {
		step = linesSection("The lives",
			"First life: "+first,
			"Second life: "+lifeWords(second.Sex, second.Class, second.ActualClass, second.IssueAge),
			"The policy pays on the second death. "+deaths+retentionWords(w, origin, "these lives"))
	}
	if u := w.Basis.UniversalLife; u != nil {
		step.Lines = append(step.Lines, fundingWords(u, origin))
	} else if w.Basis.PremiumYears != 0 {
		step.Lines = append(step.Lines, "Premiums are paid "+forYears(w.Basis.PremiumYears)+".")
	}
	return step
}

func lifeWords(sex library.Sex, applied, actual library.Class, issueAge int) string {
	text := fmt.Sprintf("%s, %s, issue age %d.", prose.Words(sex), strings.ToLower(prose.Words(applied)), issueAge)
	if actual != "" {
		text += " That is the class applied for, and mortality is assumed to be that of " + actual.Words() + "."
	}
	return text
}

func retentionWords(w *placement.Worksheet, origin *library.Origin, lives string) string {
	text := fmt.Sprintf("The insurer may keep up to %s on %s", w.RetentionLimit, lives)
	switch {
	case w.Pool != nil: // the pool says what is kept
	case w.Rules.MaxRetention == 0:
		text += ", and none of a case that it cedes"
	case w.Rules.MaxRetention < 1:
		text += fmt.Sprintf(", and at most %s%% of a case that it cedes", money.Plain(w.Rules.MaxRetention*100))
	}
	text += "."
	if origin.KeptMultiple != 0 {
		text += fmt.Sprintf(" The schedule counts the death benefit at its highest, which is %.2f times the face.", origin.KeptMultiple)
	}
	if origin.Automatic && w.Pool != nil {
		text += " The case is not shopped, so it bears the lower automatic expense."
	} else if origin.Automatic {
		text += " The case went only to an automatic reinsurer, so it bears the lower shopping expense."
	}
	return text
}

func fundingWords(u *pricing.UniversalLife, origin *library.Origin) string {
	benefit := "a level"
	if u.Option == pricing.IncreasingBenefit {
		benefit = "an increasing"
	}
	paid := "every year"
	if u.PremiumYears != 0 && u.PremiumYears < u.FundedYears {
		paid = forYears(u.PremiumYears)
	}
	lasts := forYears(u.FundedYears)
	if age := origin.Funding.FundedToAge; age != 0 && origin.Second != nil {
		lasts += fmt.Sprintf(", to the younger life's age %d", age)
	} else if age != 0 {
		lasts += fmt.Sprintf(", to age %d", age)
	}
	return fmt.Sprintf("It is universal life with %s death benefit. "+
		"At each rating the premium is the least that, paid %s, keeps it in force %s.", benefit, paid, lasts)
}

func forYears(years int) string {
	if years == 1 {
		return "for 1 year"
	}
	return fmt.Sprintf("for %d years", years)
}
