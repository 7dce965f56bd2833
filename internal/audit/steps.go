package audit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// KeptRange words a range of amounts.
func KeptRange(r [2]money.Dollars) string {
	if r[0] == r[1] {
		return "exactly " + r[0].String()
	}
	return fmt.Sprintf("%s to %s", r[0], r[1])
}

// MethodWords says what a method does.
func MethodWords(method placement.Method) string {
	return map[placement.Method]string{
		placement.Aggressive:   "Takes the lowest rating offered, first in on a tie, whatever it costs.",
		placement.Conservative: "Issues at the insurer's own rating, and cedes where the profit is highest.",
		placement.Compromise:   "Climbs from the lowest offer, or the own rating if lower, until the profit goal is met.",
	}[method]
}

// GoalWords says which goal a placement meets.
func GoalWords(w *placement.Worksheet, p *placement.Placement) string {
	switch {
	case p.Goal == nil:
		return "Goal missed."
	case *p.Goal == 0:
		return "Goal met."
	}
	return "It misses the first goal, and meets a fallback: " + w.Rules.Goals[*p.Goal].String() + "."
}

// Steps walks through the algorithm, with what each step ruled out.
func Steps(pricing *desk.Pricing) []render.Section {
	w, result := pricing.Worksheet, pricing.Result
	life := fmt.Sprintf("%s, %s, issue age %d. ", prose.Words(pricing.Origin.Sex), strings.ToLower(prose.Words(pricing.Origin.Class)), pricing.Origin.IssueAge)
	life += fmt.Sprintf("Deaths are projected at %s over %d years. The insurer may keep up to %s on this life", w.ActualRating, w.Basis.Years, w.RetentionLimit)
	if w.Rules.MaxRetention == 0 {
		life += ", and none of a case that it cedes"
	} else if w.Rules.MaxRetention < 1 {
		life += fmt.Sprintf(", and at most %s%% of a case that it cedes", money.Plain(w.Rules.MaxRetention*100))
	}
	if life += "."; pricing.Origin.Automatic {
		life += " The case went only to an automatic reinsurer, so it bears the lower shopping expense."
	}
	steps := []render.Section{{Title: "The life", Lines: []string{life}}, {Title: "What each choice allows", Points: allowances(pricing)}}
	if result.Method == placement.Compromise {
		for _, search := range result.Search {
			steps = append(steps, goalStep(w, search))
		}
	}
	best := result.Recommendation
	if best == nil {
		return append(steps, render.Section{Title: "The recommendation", Lines: []string{"Nothing meets any goal within the ratings offered, so there is no placement."}})
	}
	steps = append(steps, render.Section{Title: "The recommendation", Lines: []string{choiceWords(w, result), desk.DescribePlacement(best)}})
	if len(best.Cessions) > 0 {
		steps = append(steps, render.Section{Title: "The amount kept", Lines: []string{keptWords(w, result)}})
	}
	return steps
}

func allowances(pricing *desk.Pricing) (points []string) {
	for _, offer := range pricing.Result.Offers {
		text := offer.Reason
		if offer.Allowed != nil {
			text = fmt.Sprintf("Issue at no more than %s, keeping %s.", offer.Ceiling, KeptRange(*offer.Allowed))
		} else if offer.Verdict == placement.Recommended {
			text = "Cannot be used alone, but can take part in a split."
		} else if offer.SplitReason != "" {
			text = "Cannot be used alone. " + offer.SplitReason
		}
		points = append(points, offer.Reinsurer+": "+text)
	}
	for _, unpriced := range pricing.Origin.Unpriced {
		points = append(points, unpriced.Reinsurer+" is left out: "+unpriced.Reason+".")
	}
	return append(points, "Keeping it all: "+pricing.Result.KeepAll.Reason)
}

func goalStep(w *placement.Worksheet, search placement.GoalSearch) render.Section {
	step := render.Section{Title: "The goal: " + w.Rules.Goals[search.Goal].String()}
	if search.Goal > 0 {
		step.Title = "A fallback goal: " + w.Rules.Goals[search.Goal].String()
	}
	attempts := slices.Concat(search.Full, search.Reduced)
	if len(attempts) == 0 {
		step.Lines = []string{"Nothing meets it at any rating up to its ceiling."}
		return step
	}
	table := &render.Table{Title: step.Title, Columns: []string{"With", "Commission", "Lowest rating that meets it", "Kept", "Profit (PV)"}}
	for i, attempt := range attempts {
		with, commission := strings.Join(attempt.Reinsurers, " + "), "Full"
		if with == "" {
			with = "No reinsurer"
		}
		if i >= len(search.Full) {
			commission = "Reduced"
		}
		if attempt.Best {
			commission += " (best)"
		}
		table.Add(render.Text(with), render.Text(commission), render.Text(attempt.IssueRating.String()), render.Dollars(attempt.Retained), render.Dollars(attempt.PVProfit))
	}
	var out []string
	for _, offer := range w.Offers {
		if !slices.ContainsFunc(attempts, func(a placement.Attempt) bool { return slices.Equal(a.Reinsurers, []string{offer.Reinsurer}) }) {
			out = append(out, offer.Reinsurer)
		}
	}
	if step.Tables = []*render.Table{table}; out != nil {
		table.Note = "Ruled out, since alone they cannot meet it within their ceilings: " + prose.Join(out) + "."
	}
	return step
}

func choiceWords(w *placement.Worksheet, result *placement.Result) string {
	best := result.Recommendation
	if best.Step == nil {
		return "The " + string(result.Method) + " method binds. " + MethodWords(result.Method)
	}
	text := "The lowest rating wins, then the higher profit, then the offer that came first."
	switch {
	case best.ReducedCommission && len(result.Search[*best.Goal].Full) == 0:
		text += " Nothing meets the goal on full commission, so the commission on the extra premium is given up."
	case best.ReducedCommission:
		text += " Giving up the commission on the extra premium allows a lower rating."
	case w.Rules.Commission == placement.KeepIfPossible:
		text += " The agent's commission is kept, since the goal can be met with it."
	}
	return text
}

func keptWords(w *placement.Worksheet, result *placement.Result) string {
	best, text := result.Recommendation, "The best-priced reinsurers are filled to capacity, and the last takes the rest"
	if r := best.RetentionRange; r != nil {
		ofFace := func(share float64) money.Dollars { return money.Dollars(math.Round(share * float64(w.Face))) }
		if text = "Keeping " + KeptRange([2]money.Dollars{ofFace(r[0]), ofFace(r[1])}) + " is allowed"; result.Method == placement.Compromise {
			text += " and meets the goal"
		}
	}
	return fmt.Sprintf("%s. The policy is to keep %s, here %s.", text, map[placement.RetentionChoice]string{
		placement.Least: "the least", placement.Most: "the most", placement.MostProfit: "the amount with the most profit",
		placement.RiskAdjusted: "the amount with the most profit after a charge for risk",
	}[w.Rules.RetentionChoice], best.Retained)
}
