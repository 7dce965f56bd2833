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
	switch method {
	case placement.Aggressive:
		return "Takes the lowest rating offered, first in on a tie, whatever it costs."
	case placement.Conservative:
		return "Issues at the insurer's own rating, and cedes where the profit is highest."
	case placement.Compromise:
		return "Climbs from the lowest offer, or the own rating if lower, until the profit goal is met."
	}
	return ""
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

func linesSection(title string, lines ...string) render.Section {
	return render.Section{Title: title, Lines: lines}
}

// Steps walks through the algorithm, with what each step ruled out.
func Steps(pricing *desk.Pricing) []render.Section {
	w := pricing.Worksheet
	result := pricing.Result
	steps := []render.Section{livesStep(w, &pricing.Origin)}
	if binding := pricing.Origin.Pool; binding != nil {
		steps = append(steps, poolStep(binding))
	}
	if w.WhollyAutomatic() {
		return append(steps, automaticStep(w, result.Recommendation))
	}
	steps = append(steps, render.Section{Title: "What each choice allows", Points: allowedChoices(pricing)})
	if result.Method == placement.Compromise {
		for _, search := range result.Search {
			steps = append(steps, goalStep(w, search))
		}
	}
	best := result.Recommendation
	if best == nil {
		const none = "Nothing meets any goal within the ratings offered, so there is no placement."
		return append(steps, linesSection("The recommendation", none))
	}
	steps = append(steps, linesSection("The recommendation", choiceWords(w, result), desk.DescribePlacement(best)))
	if len(best.Cessions) > 0 && w.Pool == nil {
		steps = append(steps, linesSection("The amount kept", keptWords(w, result)))
	}
	return steps
}

func automaticStep(w *placement.Worksheet, p *placement.Placement) render.Section {
	if p == nil {
		return linesSection("The recommendation", "No premium can fund the policy at the pool's rating, so there is no placement.")
	}
	const fixed = "The pool fixes the rating and the amounts, so no method has anything to choose."
	return linesSection("The recommendation", fixed, desk.DescribePlacement(p), GoalWords(w, p))
}

func allowedChoices(pricing *desk.Pricing) (points []string) {
	for _, offer := range pricing.Result.Offers {
		if offer.Automatic {
			continue
		}
		text := offer.Reason
		switch {
		case offer.Allowed != nil:
			text = fmt.Sprintf("Issue at no more than %s, keeping %s.", offer.Ceiling, KeptRange(*offer.Allowed))
		case offer.Verdict == placement.Recommended:
			text = "Cannot be used alone, but can take part in a split."
		case offer.SplitReason != "":
			text = "Cannot be used alone. " + offer.SplitReason
		}
		points = append(points, offer.Reinsurer+": "+text+treatyWords(pricing, offer.Reinsurer))
	}
	for _, unpriced := range pricing.Origin.Unpriced {
		points = append(points, unpriced.Reinsurer+" is left out: "+unpriced.Reason+".")
	}
	if pricing.Origin.SplitNarrowed {
		points = append(points, fmt.Sprintf("With more than %d offers, a split was sought over no more than %d reinsurers.",
			placement.MaxOffersInWideSplit, placement.NarrowSplit))
	}
	return append(points, "Keeping it all: "+pricing.Result.KeepAll.Reason)
}

// treatyWords has what an offer's limits do not show, each sentence with a space before it.
func treatyWords(pricing *desk.Pricing, name string) (text string) {
	w := pricing.Worksheet
	if w.Offers[w.OfferIndex(name)].Coinsurance != nil {
		text += " It is coinsurance."
	}
	for _, holding := range pricing.Origin.Held {
		if slices.ContainsFunc(pricing.Offers, func(o desk.OfferRef) bool { return o.Name == name && o.Reinsurer == holding.Reinsurer }) {
			text += fmt.Sprintf(" It already has %s on the life, which comes off its treaty's capacity.", holding.Ceded)
		}
	}
	for _, offer := range pricing.Offers {
		if member := pricing.Origin.Pool.Member(offer.Reinsurer); member != nil && offer.Name == name {
			text += fmt.Sprintf(" Its %s in the pool comes off its treaty's capacity.", member.Ceded)
		}
	}
	return text
}

func goalStep(w *placement.Worksheet, search placement.GoalSearch) render.Section {
	goal := w.Rules.Goals[search.Goal].String()
	title := "The goal: " + goal
	if search.Goal > 0 {
		title = "A fallback goal: " + goal
	}
	attempts := slices.Concat(search.Full, search.Reduced)
	if len(attempts) == 0 {
		return linesSection(title, "Nothing meets it at any rating up to its ceiling.")
	}
	table := &render.Table{Title: title, Columns: []string{"With", "Commission", "Lowest rating that meets it", "Kept", "Profit (PV)"}}
	for _, attempt := range search.Full {
		table.Add(attemptCells(attempt, "Full")...)
	}
	for _, attempt := range search.Reduced {
		table.Add(attemptCells(attempt, "Reduced")...)
	}
	var ruledOut []string
	for _, offer := range w.Offers {
		alone := func(a placement.Attempt) bool { return slices.Equal(a.Reinsurers, []string{offer.Reinsurer}) }
		if offer.Automatic == 0 && !slices.ContainsFunc(attempts, alone) {
			ruledOut = append(ruledOut, offer.Reinsurer)
		}
	}
	if ruledOut != nil {
		table.Note = "Ruled out, since alone they cannot meet it within their ceilings: " + prose.Join(ruledOut) + "."
	}
	return render.SectionOf(table)
}

func attemptCells(attempt placement.Attempt, commission string) []render.Cell {
	with := strings.Join(attempt.Reinsurers, " + ")
	if len(attempt.Reinsurers) == 0 {
		with = "No reinsurer"
	}
	if attempt.Best {
		commission += " (best)"
	}
	return []render.Cell{
		render.Text(with), render.Text(commission), render.Text(attempt.IssueRating.String()),
		render.Dollars(attempt.Retained), render.Dollars(attempt.PVProfit),
	}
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

var retentionChoiceWords = map[placement.RetentionChoice]string{
	placement.Least:        "the least",
	placement.Most:         "the most",
	placement.MostProfit:   "the amount with the most profit",
	placement.RiskAdjusted: "the amount with the most profit after a charge for risk",
}

func keptWords(w *placement.Worksheet, result *placement.Result) string {
	best := result.Recommendation
	text := "The best-priced reinsurers are filled to capacity, and the last takes the rest"
	if shares := best.RetentionRange; shares != nil {
		ofFace := func(share float64) money.Dollars { return money.Dollars(math.Round(share * float64(w.Face))) }
		text = "Keeping " + KeptRange([2]money.Dollars{ofFace(shares[0]), ofFace(shares[1])}) + " is allowed"
		if result.Method == placement.Compromise {
			text += " and meets the goal"
		}
	}
	return fmt.Sprintf("%s. The policy is to keep %s, here %s.", text, retentionChoiceWords[w.Rules.RetentionChoice], best.Retained)
}
