package templates

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// offeredWords gives the range of the ratings that are priced, with a line for each life.
func (c CaseOverview) offeredWords() (lines []string, note string) {
	ratings := c.Costs.Ratings
	asked := prose.Count(len(c.Submissions), "reinsurer") + " asked"
	switch {
	case len(c.Submissions) == 0 && c.Answer != nil && c.Answer.Automatic():
		return []string{"Automatic cover"}, "No offer is needed"
	case len(c.Submissions) == 0:
		return []string{"Not asked"}, "It has not been shopped"
	case len(ratings) == 0 && len(c.Costs.LeftOut) > 0:
		return []string{"Nothing that counts"}, asked
	case len(ratings) == 0:
		return []string{when(len(c.Awaited) > 0 && c.Record == nil, "Nothing yet", "Nothing")}, asked
	}
	note = prose.Count(len(c.Costs.Offers), "offer")
	if len(c.Costs.Offers) < len(c.Submissions) {
		note += fmt.Sprintf(" priced, of %d asked", len(c.Submissions))
	}
	switch {
	case ratings[0].Second != nil:
		return []string{"First life: " + offeredOnLife(ratings, 0), "Second life: " + offeredOnLife(ratings, 1)}, note
	case len(ratings) == 1:
		return []string{ratings[0].String()}, note
	}
	return []string{ratingInShort(ratings[0]) + " to " + ratingInShort(ratings[len(ratings)-1])}, note
}

// offeredOnLife gives a range where one life's ratings differ only in their tables. Others have no order, so it lists them.
func offeredOnLife(ratings []pricing.Rating, index int) string {
	var offered []pricing.Rating
	for _, rating := range ratings {
		if life := rating.Life(index); !slices.ContainsFunc(offered, life.Equal) {
			offered = append(offered, life)
		}
	}
	class := offered[0].Class
	isUnordered := func(life pricing.Rating) bool {
		return life.Uninsurable || len(life.FlatExtras) > 0 || life.Class != class
	}
	if len(offered) == 1 || slices.ContainsFunc(offered, isUnordered) {
		var names []string
		for _, life := range offered {
			names = append(names, ratingInShort(life))
		}
		return strings.Join(names, ", or ")
	}
	slices.SortFunc(offered, func(a, b pricing.Rating) int { return cmp.Compare(a.Percent, b.Percent) })
	text := offered[0].TableName() + " to " + offered[len(offered)-1].TableName()
	if class != "" {
		text += ", " + class.Words()
	}
	return text
}
