package library

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
)

// ApprovalProblems lists what would be broken if drafts were approved: on their own dates, or on those of later versions.
func (c Catalogue) ApprovalProblems(drafts Catalogue) field.Problems {
	var ps field.Problems
	var dates []civil.Date
	for _, v := range slices.Concat(c.Approved(), drafts) {
		if slices.ContainsFunc(drafts, func(draft *Version) bool { return draft.Effective <= v.Effective }) {
			dates = append(dates, v.Effective)
		}
	}
	slices.Sort(dates)
	var broken []*Version
	for _, date := range slices.Compact(dates) {
		lib := c.On(date, drafts...)
		for _, v := range lib.versions {
			if unresolved := lib.Unresolved(v.Key, v.Item); len(unresolved) > 0 && !slices.Contains(broken, v) {
				broken = append(broken, v)
				ps.Add("", "%s", c.whyBroken(v, lib, unresolved[0]))
			}
		}
	}
	return ps
}

// whyBroken names all that a version lacks in a library, and says how to supply it.
func (c Catalogue) whyBroken(v *Version, lib *Library, first field.Problem) string {
	var unticked, late []string
	for _, needed := range c.lacking(v, lib) {
		if needed.Effective <= lib.Date {
			unticked = append(unticked, needed.Title())
		} else {
			late = append(late, fmt.Sprintf("%s starts only on %s", needed.Title(), needed.Effective))
		}
	}
	var sentences []string
	if len(unticked) > 0 {
		const text = "You cannot approve %s without %s. Under Drafts, tick what it needs too."
		sentences = append(sentences, fmt.Sprintf(text, v.Title(), prose.Join(unticked)))
	}
	if len(late) > 0 {
		const text = "What %s uses must be in effect on %s, but %s. Change one of the dates."
		sentences = append(sentences, fmt.Sprintf(text, v.Title(), lib.Date, prose.Join(late)))
	}
	if len(sentences) == 0 {
		return fmt.Sprintf("In %s, %s. Approve what it needs with it, from a date no later.", v.Title(), first.Message)
	}
	return strings.Join(sentences, " ")
}

// lacking gives the earliest version of each item that another needs, and a library does not have.
func (c Catalogue) lacking(v *Version, lib *Library) Catalogue {
	var lacking Catalogue
	for _, other := range c {
		isNeeded := Uses(v.Item, other.Kind, other.Key) && lib.Find(other.Kind, other.Key) == nil
		if other.Kind == KindTreaty && v.Kind == KindPool {
			isNeeded = slices.Contains(v.Parties(), other.Reinsurer()) && len(lib.TreatiesWith(other.Reinsurer())) == 0
		}
		if isNeeded && len(lacking.Of(other.Kind, other.Key)) == 0 {
			lacking = append(lacking, other)
		}
	}
	return lacking
}
