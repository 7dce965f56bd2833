package app

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/trail"
)

func centsWords(cents int64) string { return render.Cents(cents).String() }

// describe is how a policy's rows were read.
func (im *cessionImporter) describe(plan *cessionPlan) string {
	t := &plan.terms
	first := fmt.Sprintf("Policy %s on %s: %s of %s, dated %s, %s%s, with %s kept. The customer has %s.",
		plan.heading.Policy.Number, describeLives(plan.heading.Life, plan.heading.SecondLife), t.Risk.Face, im.productName(t), t.PolicyDate,
		classesWords(t.Risk), describeFunding(t.Risk.Funding), t.Retained, shorthand.Describe(t.IssueRating))
	if t.OwnRating != nil {
		first += " Own rating: " + shorthand.Describe(*t.OwnRating) + "."
	}
	if t.Impairment != "" {
		first += " Coded as " + im.impairments.NameOf(t.Impairment) + "."
	}
	lines := []string{first}
	for i, cession := range t.Cessions {
		lines = append(lines, im.cessionName(cession.CessionKey)+": "+cessionWords(&cession, plan.references[i])+".")
	}
	lines = append(lines, fmt.Sprintf("Billed from %s, on %s.", t.Takeover.BillFrom, im.versionsWords(plan)))
	if plan.record.Policy.ID != 0 && plan.record.Terms == nil {
		lines = append(lines, "The policy is on file already, and gains its cessions.")
	}
	return strings.Join(lines, "\n")
}

func (im *cessionImporter) productName(t *inforce.Terms) string {
	return im.catalogue.Pinned(t.Versions).Find(library.KindProduct, t.Risk.Product).Name
}

func classesWords(risk library.Risk) string {
	var classes []string
	for _, life := range risk.Lives() {
		classes = append(classes, strings.ToLower(prose.Words(life.Class)))
	}
	return prose.Join(classes)
}

func (im *cessionImporter) cessionName(key inforce.CessionKey) string {
	name := library.FindReinsurer(im.reinsurers, key.Reinsurer).Name
	if key.Automatic {
		return name + ", automatic"
	}
	return name + ", facultative"
}

// cessionWords is empty for no cession.
func cessionWords(c *inforce.CessionTerms, reference string) string {
	if c == nil {
		return ""
	}
	text := fmt.Sprintf("%s at %s", c.Ceded, shorthand.Describe(c.Rating))
	if percent := cmp.Or(c.RatePercent, 100); percent != 100 {
		text += ", on " + money.Plain(percent) + "% of rates"
	}
	if reference != "" {
		text += ", reference " + reference
	}
	return text
}

func (plan *cessionPlan) isLater(v *library.Version) bool { return v.Effective > plan.terms.PolicyDate }

// versionsWords names the product's and the treaties' versions, and says whether anything pinned began after the policy.
func (im *cessionImporter) versionsWords(plan *cessionPlan) string {
	pinned := im.catalogue.Among(plan.terms.Versions)
	var names, later []string
	for _, v := range pinned {
		if v.Kind != library.KindTable {
			names = append(names, versionWords(v))
		}
		if plan.isLater(v) && v.Kind != library.KindTable {
			later = append(later, v.Name)
		}
	}
	switch {
	case len(later) == len(names):
		return prose.Join(names) + ", the earliest, since none was in effect on the policy date"
	case len(later) > 0:
		return prose.Join(names) + ". For " + prose.Join(later) + " that is the earliest, since none was in effect on the policy date"
	case slices.ContainsFunc(pinned, plan.isLater):
		return prose.Join(names) + ", with the earliest version of a table that was not in effect on the policy date"
	}
	return prose.Join(names) + ", in effect on the policy date"
}

func (im *cessionImporter) describeRenewal(lines []inforce.Line) string {
	if len(lines) == 0 {
		return "The desk has no renewal to bill, since the policy ends first."
	}
	var parts []string
	for _, line := range lines {
		amount := centsWords(line.NetCents())
		if line.Unpriced() {
			amount = "an amount that cannot be priced"
		}
		parts = append(parts, amount+" to "+library.FindReinsurer(im.reinsurers, line.Reinsurer).Name)
	}
	return fmt.Sprintf("Next renewal, %s, for year %d: %s.", lines[0].On, lines[0].Year, prose.Join(parts))
}

// changes go from the desk to the file.
func (im *cessionImporter) changes(plan *cessionPlan) []trail.Change {
	r := plan.record
	if r.Policy.ID == 0 {
		return nil
	}
	if r.Terms == nil {
		return r.Policy.ChangesTo(plan.heading.Policy)
	}
	changes := im.policyChanges(r.Terms, &plan.terms)
	for _, cession := range r.Terms.Cessions {
		if plan.terms.Cession(cession.CessionKey) == nil {
			changes = append(changes, trail.Change{Field: im.cessionName(cession.CessionKey), Before: cessionWords(&cession, "")})
		}
	}
	for i, cession := range plan.terms.Cessions {
		change := trail.Change{Field: im.cessionName(cession.CessionKey), After: cessionWords(&cession, plan.references[i])}
		if stored := r.Terms.Cession(cession.CessionKey); stored != nil {
			change.Before = cessionWords(stored, r.StoredCession(cession.CessionKey).Reference)
		}
		changes = append(changes, change)
	}
	return trail.Changed(append(changes,
		trail.Change{Field: "Billed from", Before: r.Terms.Takeover.BillFrom.String(), After: plan.terms.Takeover.BillFrom.String()},
		trail.Change{
			Field: "Versions", Before: im.versionsNotIn(r.Terms, &plan.terms), After: im.versionsNotIn(&plan.terms, r.Terms),
		},
	)...)
}

func (im *cessionImporter) versionsNotIn(t, other *inforce.Terms) string {
	var names []string
	for _, v := range im.catalogue.Among(t.Versions) {
		if !slices.Contains(other.Versions, v.ID) {
			names = append(names, versionWords(v))
		}
	}
	return prose.Join(names)
}

// policyChanges leaves out the lives and the cessions.
func (im *cessionImporter) policyChanges(before, after *inforce.Terms) []trail.Change {
	var changes []trail.Change
	compare := func(name string, words func(*inforce.Terms) string) {
		changes = append(changes, trail.Change{Field: name, Before: words(before), After: words(after)})
	}
	compare("Product", im.productName)
	compare("Policy date", func(t *inforce.Terms) string { return t.PolicyDate.String() })
	compare("Class", func(t *inforce.Terms) string { return classesWords(t.Risk) })
	compare("Face", func(t *inforce.Terms) string { return t.Risk.Face.String() })
	compare("Amount kept", func(t *inforce.Terms) string { return t.Retained.String() })
	compare("Funding", func(t *inforce.Terms) string { return strings.TrimPrefix(describeFunding(t.Risk.Funding), ", ") })
	compare("Customer's rating", func(t *inforce.Terms) string { return shorthand.Describe(t.IssueRating) })
	compare("Own rating", func(t *inforce.Terms) string { return t.OwnRating.Or("") })
	compare("Impairment code", func(t *inforce.Terms) string { return im.impairments.NameOf(t.Impairment) })
	return trail.Changed(changes...)
}

func versionWords(v *library.Version) string {
	return fmt.Sprintf("version %d of %s", v.Number, v.Name)
}
