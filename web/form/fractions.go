package form

import "strings"

// LikelyFractions has a caution for each percent field that holds what looks like a share. It serves a page that shows
// a result, where the form's own cautions are no longer in sight.
func (f *Form) LikelyFractions() []string {
	var cautions []string
	add := func(place string, g *Group) {
		for _, field := range g.Fields {
			if caution := fractionCaution(field.Value); caution != "" && field.InPercent() && !field.isOftenSmall {
				cautions = append(cautions, place+field.Label+": "+caution)
			}
		}
	}
	for _, g := range f.Groups {
		add("", g)
		for _, list := range g.Lists {
			for _, row := range list.Rows[:list.Filled] {
				add(list.Title+", "+strings.ToLower(row.Title)+", ", row)
			}
		}
	}
	return cautions
}

// OftenSmall spares that caution to a percent that is usually below 1, such as a death rate.
func (f *Field) OftenSmall() *Field {
	f.isOftenSmall = true
	f.Caution = ""
	return f
}
