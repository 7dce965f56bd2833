package app

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

// mostCessions bounds the rows of one policy.
const mostCessions = 40

// rowTerms is what one row says of its policy, with its one cession.
type rowTerms struct {
	inforce.Terms
	reference string
	notes     []string
}

// readTerms gives a plan the terms that its rows state together.
func (im *cessionImporter) readTerms(plan *cessionPlan) error {
	if len(plan.rows) > mostCessions {
		return field.Refuse("policy", "is on %d rows, and a policy may have %d cessions at most", len(plan.rows), mostCessions)
	}
	var all []rowTerms
	var ps field.Problems
	for _, row := range plan.rows {
		terms, err := im.termsOfRow(row)
		problems, _ := errors.AsType[field.Problems](err)
		if err != nil && len(problems) == 0 {
			return err
		}
		if len(problems) > 0 && len(plan.rows) > 1 {
			problems = field.Problems{{Message: row.Place + ": " + row.Explain(problems)}}
		}
		ps = append(ps, problems...)
		all = append(all, terms)
	}
	if len(ps) > 0 {
		return ps
	}
	if err := im.checkRowsAgree(plan.rows, all); err != nil {
		return err
	}
	plan.takeTerms(all)
	return plan.checkAddsUp()
}

func (im *cessionImporter) checkRowsAgree(rows []*casefile.CessionRow, all []rowTerms) error {
	var ps field.Problems
	for i, row := range rows[1:] {
		if !slices.EqualFunc(row.Lives(), rows[0].Lives(), desk.Life.SameAs) {
			ps.Add("", "%s has the policy on another life than %s.", row.Place, rows[0].Place)
			continue
		}
		for _, change := range im.policyChanges(&all[0].Terms, &all[i+1].Terms) {
			ps.Add("", "%s differs from the policy's first row in %s: %s, against %s.",
				row.Place, change.Field, cmp.Or(change.After, "none"), cmp.Or(change.Before, "none"))
		}
		key := all[i+1].Cessions[0].CessionKey
		if j := slices.IndexFunc(all, func(t rowTerms) bool { return t.Cession(key) != nil }); j <= i {
			ps.Add("", "%s repeats the cession of %s: %s. Give it one row.", row.Place, rows[j].Place, im.cessionName(key))
		}
	}
	return ps.Err()
}

// takeTerms puts the cessions in an order that does not depend on the file's.
func (plan *cessionPlan) takeTerms(all []rowTerms) {
	order := func(t rowTerms) string { return fmt.Sprint(t.Cessions[0].CessionKey) }
	slices.SortFunc(all, func(a, b rowTerms) int { return cmp.Compare(order(a), order(b)) })
	plan.terms = all[0].Terms
	plan.terms.Cessions = nil
	for _, row := range all {
		plan.terms.Cessions = append(plan.terms.Cessions, row.Cessions[0])
		plan.terms.Versions = slices.Concat(plan.terms.Versions, row.Versions)
		plan.references = append(plan.references, row.reference)
		for _, note := range row.notes {
			if !slices.Contains(plan.heading.Notes, note) {
				plan.heading.Notes = append(plan.heading.Notes, note)
			}
		}
	}
	plan.terms.Versions = slices.Compact(slices.Sorted(slices.Values(plan.terms.Versions)))
}

func (plan *cessionPlan) checkAddsUp() error {
	var ceded money.Dollars
	for _, cession := range plan.terms.Cessions {
		ceded += cession.Ceded
	}
	kept := plan.terms.Retained
	if face := plan.terms.Risk.Face; kept+ceded != face {
		return field.Refuse("", "%s kept and %s ceded make %s, but the face is %s. Every cession of the policy needs its row.",
			kept, ceded, kept+ceded, face)
	}
	return nil
}

func (im *cessionImporter) termsOfRow(row *casefile.CessionRow) (rowTerms, error) {
	if ps := im.rowProblems(row); len(ps) > 0 {
		return rowTerms{}, ps
	}
	lib := im.catalogue.OnOrEarliest(row.Terms.PolicyDate)
	names := func(v *library.Version) []string { return []string{v.Name, string(v.Key)} }
	product, err := named("product", row.Product, lib.Of(library.KindProduct), names)
	if err != nil {
		return rowTerms{}, err
	}
	a := &rowApplication{NewCase: NewCase{Life: row.Life, SecondLife: row.SecondLife, Terms: row.Terms}, product: lib.Product(product.Key)}
	a.Product = product.Key
	a.Face = row.Policy.Face
	a.dropUnusedFunding()
	if ps := slices.Concat(a.readLives(&row.Row, lib), a.Funding.Problems()); len(ps) > 0 {
		return rowTerms{}, ps
	}
	t := rowTerms{reference: row.Reference, notes: a.notes}
	t.Terms = inforce.Terms{PolicyDate: row.Terms.PolicyDate, Risk: a.asCase().Risk(), Retained: row.Policy.Retained}
	if a.product.Plan.HasAccount() {
		t.Risk.Funding = t.Risk.Funding.Or(a.product.UniversalLife.Funding)
	}
	var ps field.Problems
	for index, life := range t.Risk.Lives() {
		if a.product.Class(life.Sex, life.Class) == nil {
			ps.Add([]string{"class", "second_class"}[index], "%s has no class %q for a %s life", product.Name, life.Class, life.Sex)
		}
	}
	t.readRatings(&ps, row, lib)
	im.readCession(&ps, &t, row, lib)
	if row.ImpairmentCode != "" {
		t.Impairment, err = desk.ImpairmentMeant(im.impairments, "impairment_code", row.ImpairmentCode)
		problems, _ := errors.AsType[field.Problems](err)
		ps = append(ps, problems...)
	}
	return t, ps.Err()
}

func (im *cessionImporter) rowProblems(row *casefile.CessionRow) field.Problems {
	if len(row.Problems) > 0 {
		return row.Problems
	}
	ps := slices.Concat(row.Life.Problems(im.Today()), row.Policy.Problems(row.Life.Birth, im.Today()))
	ps.Within("ceded", float64(row.Ceded), 1, float64(money.Max))
	ps.Text("reference", row.Reference, inforce.MaxNumber)
	dated := row.Terms.PolicyDate
	if dated > im.Today() {
		ps.Add("policy_date", "reads as %s, which is in the future", dated)
	}
	for _, life := range row.Lives() {
		if dated < life.Birth {
			ps.Add("policy_date", "reads as %s, which is before %s was born on %s", dated, life.Name, life.Birth)
		}
	}
	if row.SecondLife != nil && row.SecondLife.SameAs(row.Life) {
		ps.Add("second_name", "is the same person as the first")
	}
	return ps
}

func (t *rowTerms) readRatings(ps *field.Problems, row *casefile.CessionRow, lib *library.Library) {
	issued, err := desk.ReadRating(row.IssueRating, lib, t.Risk.Product, t.Risk.Lives()...)
	t.IssueRating = t.inClasses(ps, "issue_rating", lib, issued, err)
	t.noteClass("The customer's rating", row.IssueRating, t.IssueRating)
	if row.OwnRating == "" {
		return
	}
	if own, err := desk.ReadRating(row.OwnRating, lib, t.Risk.Product, t.Risk.Lives()...); own != nil || err != nil {
		t.OwnRating = new(t.inClasses(ps, "own_rating", lib, own, err))
	}
}

// inClasses takes what was read from a column, and has it name each life's class.
func (t *rowTerms) inClasses(ps *field.Problems, column string, lib *library.Library, read *pricing.Rating, err error) pricing.Rating {
	switch {
	case err != nil:
		ps.Add(column, "%v", err)
	case read == nil:
		ps.Add(column, "is a decline, but the policy was issued and ceded. Write the rating")
	case read.LifeCount() != len(t.Risk.Lives()):
		ps.Add(column, "needs one rating for each of the policy's lives, such as T4, or T4 / Std for two")
	case len(read.Problems()) > 0:
		ps.Add(column, "%v", read.Problems())
	default:
		return lib.Product(t.Risk.Product).InClasses(*read, t.Risk)
	}
	return pricing.Rating{}
}

// noteClass is for Std on a preferred life, by which another system may mean only that there is no table.
func (t *rowTerms) noteClass(whose, words string, rating pricing.Rating) {
	for index, life := range t.Risk.Lives()[:rating.LifeCount()] {
		if rated := rating.Life(index); rated.Percent == pricing.StandardPercent && rated.Class != life.Class {
			t.notes = append(t.notes, fmt.Sprintf("%s, %.60q, is read in the class %s, and not %s. If that is wrong, name the class.",
				whose, words, strings.ToLower(rated.Class.Words()), strings.ToLower(life.Class.Words())))
		}
	}
}

func reinsurerNames(r library.Reinsurer) []string { return []string{r.Name, string(r.Key)} }

func (im *cessionImporter) readCession(ps *field.Problems, t *rowTerms, row *casefile.CessionRow, lib *library.Library) {
	reinsurer, err := named("reinsurer", row.Reinsurer, im.reinsurers, reinsurerNames)
	if problems, refused := errors.AsType[field.Problems](err); refused {
		*ps = append(*ps, problems...)
		return
	}
	product := lib.Product(t.Risk.Product)
	treaty := im.catalogue.TreatyOnOrEarliest(reinsurer.Key, t.Risk.Product, t.PolicyDate)
	if treaty == "" || lib.TreatyByKey(treaty).Form == library.Coinsurance && product.Plan.HasAccount() {
		ps.Add("reinsurer", "%s has no treaty in the library that covers %s", reinsurer.Name, product.Name)
		return
	}
	t.Versions = lib.Pins(t.Risk.Product, treaty)
	accepted, err := desk.ReadAcceptedRating(row.Words, im.catalogue.Pinned(t.Versions), reinsurer.Key, t.Risk)
	cession := inforce.CessionTerms{
		CessionKey:  inforce.CessionKey{Reinsurer: reinsurer.Key, Automatic: row.Automatic},
		Treaty:      treaty,
		Ceded:       row.Ceded,
		Rating:      t.inClasses(ps, "words", lib, accepted, err),
		RatePercent: row.RatePercent,
	}
	t.noteClass(reinsurer.Name+"'s rating", row.Words, cession.Rating)
	t.Cessions = []inforce.CessionTerms{cession}
}
