package monthly

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

func ofAutomaticBusiness(name string, cell func(figure) render.Cell, text string) measure {
	text += " On policies placed wholly automatically, less those reversed."
	net := func(s sums) render.Cell { return cell(s.all(activity.Automatic(activity.Business...)...)) }
	return measure{definition: definition{name, text}, cell: net}
}

var automaticMeasures = []measure{
	{
		definition: definition{"Placed automatically", "Those of the policies placed that cede only to a pool. " +
			"They are in the summary, the exposure and the bordereaux, and not in the scorecard, the placement ratio or the gain. " +
			"A policy whose excess was shopped counts as shopped, and only its shares in the pool are left out of the scorecard."},
		cell: func(s sums) render.Cell { return s.all(activity.Automatic(activity.Placed)...).count() },
	},
	ofAutomaticBusiness("Face placed automatically", func(f figure) render.Cell { return f.dollars(f.Face) }, "The sum insured."),
	ofAutomaticBusiness("Expected profit, automatic", func(f figure) render.Cell { return f.centsAsDollars(f.ProfitCents) },
		"The present value of profit, as decided."),
	{
		definition: definition{"Ceded to pools", "The face of all shares in pools, less reversals, whether or not an excess was shopped."},
		cell: func(s sums) render.Cell {
			shares := s.all(activity.Automatic(activity.Bordereau...)...)
			return shares.dollars(shares.Ceded)
		},
	},
}

// automaticBusiness is a section only where there is some in the spans, or in force at the end of the month.
func (b *Books) automaticBusiness(spans []span, month civil.Month) []render.Section {
	kinds := activity.Automatic(activity.Cessions...)
	inForce := b.sums(activity.Query{Kinds: kinds, To: month, Ongoing: true, By: activity.ByReinsurer})
	if !inForce.hasAutomatic() && !slices.ContainsFunc(spans, span.hasAutomatic) {
		return nil
	}
	members := newTable("Shares in pools, in force", "Reinsurer", "Cessions", "Ceded")
	inForce.fill(members, func(key string) []render.Cell {
		f := inForce.of(key, kinds...)
		return []render.Cell{f.count(), f.dollars(f.Ceded)}
	})
	figures := measured("Automatic placements", automaticMeasures, spans)
	figures.Note = "What is ceded to pools includes their shares of policies whose excess was shopped, so it can pass the face above it."
	return []render.Section{render.SectionOf(figures, members)}
}
