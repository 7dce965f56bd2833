package audit

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// poolStep gives the arithmetic of automatic cover, as it was bound.
func poolStep(b *library.Binding) render.Section {
	step := linesSection("Automatic cover", poolKeptWords(b), poolLimitWords(b), poolRatingWords(b))
	if b.ForTreaty {
		step.Lines = append(step.Lines, "The treaty states no ages, ratings or look-back. So it binds only where the retention "+
			"schedule keeps something, and only a life that has never been shopped.")
	}
	table := &render.Table{Title: step.Title, Columns: []string{"Member", "Share", "Ceded"}}
	for _, member := range b.Members {
		table.Add(render.Text(member.Name), render.Share(member.Percent/100), render.Dollars(member.Ceded))
	}
	table.Total = []render.Cell{render.Text("The pool"), render.Share(1), render.Dollars(b.Ceded)}
	step.Tables = []*render.Table{table}
	return step
}

func poolKeptWords(b *library.Binding) string {
	text := fmt.Sprintf("The insurer keeps %s, which is all of its retention that is left", b.Kept)
	if b.Basis == library.FirstDollar && b.Kept < b.RetentionLeft {
		text = fmt.Sprintf("The insurer keeps %s, which is its stated share of the face", b.Kept)
	}
	text += fmt.Sprintf(", and %s takes %s.", b.Name, b.Ceded)
	if b.ToShop > 0 {
		text += fmt.Sprintf(" The other %s is above the pool's limit, and is shopped.", b.ToShop)
	}
	return text
}

func poolLimitWords(b *library.Binding) string {
	var lives []string
	for i, age := range b.IssueAges {
		counted := pricing.Rating{Percent: pricing.StandardPercent + pricing.PercentPerTable*b.Tables[i]}
		lives = append(lives, fmt.Sprintf("issue age %d at %s", age, counted.TableName()))
	}
	text := fmt.Sprintf("For %s, with any flat extras as tables, the binding limit is %s, and the pool would hold %s on the life.",
		prose.Join(lives), b.BindingLimit, b.WouldHold)
	if b.JumboLimit == nil {
		text += " There is no jumbo limit."
	} else {
		text += fmt.Sprintf(" The jumbo limit is %s, and all cover comes to %s.", *b.JumboLimit, b.AllCover)
	}
	if b.UltimateMultiple != 0 {
		text += fmt.Sprintf(" The death benefit counts at its highest, which is %.2f times the face.", b.UltimateMultiple)
	}
	return text
}

func poolRatingWords(b *library.Binding) string {
	if b.Shaved {
		return fmt.Sprintf("The pool shaves the rating to %s, and its members charge %s%% of their rates for that.",
			b.Rating, money.Plain(b.RatePercent))
	}
	return fmt.Sprintf("The members are paid on the own rating, %s, and the policy is issued at no less.", b.Rating)
}
