package templates

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/costchart"
)

func (c CaseOverview) showsChart() bool { return len(c.Costs.Offers) > 0 && !c.State.In(desk.Exits...) }

// isSplit says that several offers are placed, which the legend then explains once.
func (c CaseOverview) isSplit() bool { return c.Answer != nil && len(c.Answer.Facultative()) > 1 }

func (c CaseOverview) costChart() *costchart.Chart {
	var ratings []string
	for _, rating := range c.Costs.Ratings {
		ratings = append(ratings, ratingInShort(rating))
	}
	var offers []costchart.Offer
	for _, offer := range c.Costs.Offers {
		offers = append(offers, costchart.Offer{
			Name:        offer.Result.Reinsurer,
			Column:      offer.Rank,
			CostDollars: offer.Result.Cost,
			Mark:        goalMark(offer.Goal),
			Placed:      offer.Placed,
			Tag:         when(offer.Placed && !c.isSplit(), when(c.Record == nil, "wins", "chosen"), ""),
		})
	}
	return costchart.New(ratings, offers)
}

// ratingInShort is as short as an underwriter would write it.
func ratingInShort(rating pricing.Rating) string {
	var lives []string
	for index := range rating.LifeCount() {
		life := rating.Life(index)
		text := life.ClassAndTable()
		if rating.Second != nil {
			text = strings.NewReplacer("Table ", "T", "Standard", "Std").Replace(text)
		}
		for _, extra := range life.FlatExtras {
			text += " + " + money.Exact(extra.PerThousand) + "/M for " + when(extra.Years == 0, "life", prose.Count(extra.Years, "yr"))
		}
		lives = append(lives, text)
	}
	return strings.Join(lives, " / ")
}

func goalMark(outcome desk.GoalOutcome) costchart.Mark {
	switch outcome {
	case desk.GoalMet:
		return costchart.Meets
	case desk.GoalMissed:
		return costchart.Misses
	}
	return costchart.Untried
}

func (c CaseOverview) markWords(mark costchart.Mark) string {
	switch mark {
	case costchart.Meets:
		return when(c.Costs.OnFallback, "Meets the fallback goal", "Meets the goal")
	case costchart.Misses:
		return when(c.Costs.OnFallback, "Misses every goal", "Misses the goal")
	}
	return "Not usable alone"
}

func (c CaseOverview) marksUsed() []costchart.Mark {
	var marks []costchart.Mark
	for _, offer := range c.Costs.Offers {
		marks = append(marks, goalMark(offer.Goal))
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}

// chartFinding is the chart's title.
func chartFinding(costs desk.CostComparison) string {
	switch {
	case len(costs.Offers) == 1:
		return "Only one offer is priced"
	case len(costs.Ratings) == 1:
		return "The offers all show the same rating"
	case costs.LowestIsCheapest():
		return "Here the lowest rating is also the cheapest"
	}
	return "The lowest rating is not the cheapest"
}

// chartNotes say what the chart leaves out, and what is not like for like.
func (c CaseOverview) chartNotes() []string {
	var notes, coinsurers []string
	for _, offer := range c.Costs.Offers {
		if offer.Coinsurance {
			coinsurers = append(coinsurers, offer.Result.Reinsurer)
		}
	}
	if len(coinsurers) > 0 && len(coinsurers) < len(c.Costs.Offers) {
		notes = append(notes, "Coinsurance, which also funds reserves: "+prose.Join(coinsurers)+".")
	}
	if len(c.Costs.LeftOut) > 0 {
		notes = append(notes, "Not shown: "+desk.Names(c.Costs.LeftOut)+".")
	}
	if len(c.Costs.Revised) > 0 {
		notes = append(notes, "Changed since the decision, and drawn as before: "+desk.Names(c.Costs.Revised)+".")
	}
	return notes
}
