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
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/trail"
)

// cessionPlan is what one policy's rows would do.
type cessionPlan struct {
	casefile.CessionOutcome
	rows    []*casefile.CessionRow
	heading *casefile.Row
	terms   inforce.Terms
	// references has one for each of the terms' cessions.
	references []string
	// record is the policy as the desk has it, or a new one with no ID. In a trial, a new life has no ID either.
	record *inforce.Record
}

func (im *cessionImporter) plan(plan *cessionPlan) (err error) {
	if err := im.readTerms(plan); err != nil {
		return err
	}
	plan.terms.Takeover.BillFrom = im.BillFrom
	plan.record, err = im.storedRecord(plan.heading.Policy)
	if err != nil {
		return err
	}
	r := plan.record
	plan.PolicyID = r.Policy.ID
	plan.keepWhatIsBlank(im.MovesBillFrom)
	text := im.describe(plan)
	plan.Outcome = plan.heading.Compared(text, im.changes(plan))
	if r.Terms == nil && plan.Status == casefile.Unchanged {
		plan.Status = casefile.New
	}
	if err := im.findLives(plan); err != nil {
		return err
	}
	if !im.applies(plan.Outcome) {
		return nil
	}
	return im.tryOut(plan)
}

// storedRecord finds the policy with a row's number, under lock if the import is saving, or starts a new one.
func (im *cessionImporter) storedRecord(given inforce.Policy) (*inforce.Record, error) {
	if im.saving {
		if err := im.LockNumber(given.Number); err != nil {
			return nil, err
		}
	}
	id, err := im.PolicyIDOfNumber(given.Number)
	switch {
	case errors.Is(err, ErrNotFound) && im.givenUp[rowKey(strings.ToLower(given.Number))]:
		return nil, field.Refuse("policy", "is one that a policy had before a conversion or a correction. Write its number of today")
	case errors.Is(err, ErrNotFound):
		return &inforce.Record{Policy: given, Catalogue: im.catalogue}, nil
	case err != nil:
		return nil, err
	}
	load := im.PolicyRecords
	if im.saving {
		load = im.LockPolicies
	}
	records, err := load([]int64{id})
	if err != nil {
		return nil, err
	}
	r := records[0]
	switch {
	case r.Case != "":
		return nil, field.Refuse("policy", "is that of case %s, whose cessions the desk has already. Leave it out of the file", r.Case)
	case r.Terms == nil && r.Policy.EndedOn != 0:
		return nil, field.Refuse("policy", "is on file as ended on %s. Leave it out, or have an underwriter correct that", r.Policy.EndedOn)
	}
	return r, nil
}

// keepWhatIsBlank takes from a policy that was imported before whatever its rows leave out.
func (plan *cessionPlan) keepWhatIsBlank(movesBillFrom bool) {
	stored := plan.record.Terms
	if stored == nil {
		return
	}
	if plan.heading.OwnRating == "" {
		plan.terms.OwnRating = stored.OwnRating
	}
	plan.terms.Impairment = cmp.Or(plan.terms.Impairment, stored.Impairment)
	if !movesBillFrom {
		plan.terms.Takeover.BillFrom = stored.Takeover.BillFrom
	}
	for i, cession := range plan.terms.Cessions {
		if kept := plan.record.StoredCession(cession.CessionKey); kept != nil {
			plan.references[i] = cmp.Or(plan.references[i], kept.Reference)
		}
	}
}

// findLives checks the lives that the policy has, and finds or adds those that it lacks.
func (im *cessionImporter) findLives(plan *cessionPlan) error {
	r := plan.record
	given := plan.heading.Lives()
	if r.Terms != nil && len(given) != len(r.Lives) {
		return field.Refuse("policy", "is on file with %s", prose.Count(len(r.Lives), "insured person"))
	}
	var changes []trail.Change
	for index, life := range r.Lives {
		differing, err := im.lifeChanges(given[index], []string{"policy", "second_name"}[index], life.ID)
		if err != nil {
			return err
		}
		if index == 1 {
			differing = ofSecondLife(differing)
		}
		changes = append(changes, differing...)
	}
	barForLives(&plan.Outcome, plan.heading, changes, mayBeAnother)
	if len(r.Lives) == len(given) || !im.applies(plan.Outcome) {
		return nil
	}
	for _, life := range given[len(r.Lives):] {
		if err := im.addLife(r, life); err != nil {
			return err
		}
	}
	return im.noteNearMatches(&plan.Outcome, plan.heading)
}

func (im *cessionImporter) addLife(r *inforce.Record, life desk.Life) error {
	id, err := im.lifeFor(life)
	if ps, refused := errors.AsType[field.Problems](err); refused && len(r.Lives) > 0 {
		return desk.OfSecondLife(ps)
	}
	if err != nil {
		return err
	}
	if id != 0 && len(r.Lives) > 0 && r.Lives[0].ID == id {
		return desk.SamePersonTwice()
	}
	r.Lives = append(r.Lives, inforce.Life{ID: id, Name: life.Name, Birth: life.Birth, Sex: life.Sex})
	return im.checkZeros(id, "policy", r.Policy.Number)
}

// tryOut bills a copy of the record on the file's terms.
func (im *cessionImporter) tryOut(plan *cessionPlan) error {
	stored := plan.record
	trial := *stored
	trial.Import(plan.terms, plan.references)
	reckoning, err := trial.Reconcile(im.Today(), inforce.Correction)
	if conflict, is := errors.AsType[*inforce.Conflict](err); is {
		plan.Bar(fmt.Sprintf("On these terms %v.", conflict))
		return nil
	}
	if err != nil {
		return err
	}
	if ending := reckoning.Course.Ending; ending != nil && ending.Number == 0 && stored.Terms == nil {
		return field.Refuse("policy_date", "reads as %s, so the policy's term ran out on %s. Only policies in force are imported",
			plan.terms.PolicyDate, ending.On)
	}
	for _, line := range reckoning.Lines {
		plan.BookedCents += line.NetCents()
	}
	if im.saving {
		return nil
	}
	if err := im.noteBilling(plan, &trial); err != nil {
		return err
	}
	trial.Follow(reckoning.Course)
	for _, life := range trial.Lives {
		if err := im.noteCapacity(plan, life.ID, trial.Policy); err != nil {
			return err
		}
	}
	return im.noteRetention(plan, &trial)
}

// noteCapacity names each reinsurer that the policy would leave short of capacity for a case on one of its lives.
func (im *cessionImporter) noteCapacity(plan *cessionPlan, lifeID int64, policy inforce.Policy) error {
	if lifeID == 0 {
		return nil
	}
	cases, err := im.CasesOnLife(lifeID)
	if err != nil || len(cases) == 0 {
		return err
	}
	outside, isKnown := im.outsideSoFar[lifeID]
	if !isKnown {
		outside, err = im.OutsidePolicies(lifeID)
		if err != nil {
			return err
		}
	}
	before, err := im.overCapacityAmong(cases, outside)
	if err != nil {
		return err
	}
	outside = slices.DeleteFunc(outside, func(other inforce.Policy) bool { return other.ID != 0 && other.ID == policy.ID })
	im.outsideSoFar[lifeID] = append(outside, policy)
	after, err := im.overCapacityAmong(cases, im.outsideSoFar[lifeID])
	for _, excess := range after {
		isNoWorse := func(was desk.CapacityExcess) bool {
			return was.Reinsurer == excess.Reinsurer && was.Held >= excess.Held
		}
		if !slices.ContainsFunc(before, isNoWorse) {
			plan.Notes = append(plan.Notes, excess.InProspect())
		}
	}
	return err
}

func (im *cessionImporter) noteRetention(plan *cessionPlan, trial *inforce.Record) error {
	added := trial.Policy.RetentionUsed()
	if plan.record.Policy.ID != 0 {
		added -= plan.record.Policy.RetentionUsed()
	}
	for index, life := range trial.Lives {
		if index == 1 && plan.record.Terms == nil {
			added = trial.Policy.RetentionUsed() // a policy with no cessions was on its first life alone
		}
		notes, err := im.retentionNotes(life.ID, added)
		if err != nil {
			return err
		}
		plan.Notes = append(plan.Notes, notes...)
	}
	if len(trial.Lives) == 1 {
		return nil
	}
	// The import of policies in force suggests this number for a second life.
	twin := trial.Policy.Number + "/2"
	_, err := im.PolicyIDOfNumber(twin)
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	plan.Notes = append(plan.Notes, "Policy "+twin+" is on file too. If it stands for the second life, have it ended, or that life's "+
		"retention is counted twice.")
	return err
}

func (im *cessionImporter) noteBilling(plan *cessionPlan, trial *inforce.Record) error {
	preview, err := trial.PreviewRenewals(im.Today())
	if err != nil {
		return err
	}
	plan.Text += "\n" + im.describeRenewal(preview.Next)
	plan.Notes = append(plan.Notes, trial.Library().IssueAgeWarnings(trial.Terms.Risk)...)
	for _, line := range preview.Unpriced {
		plan.Unpriced = true
		plan.Notes = append(plan.Notes, fmt.Sprintf("%s: year %d, from %s, cannot be priced: %s.",
			im.cessionName(line.CessionKey), line.Year, line.On, strings.TrimSuffix(line.Problem, ".")))
	}
	if plan.BookedCents != 0 {
		plan.Notes = append(plan.Notes, "Saving this books "+centsWords(plan.BookedCents)+" on this month's statements.")
	}
	if events := len(plan.record.Events.Standing()); events > 0 {
		plan.Notes = append(plan.Notes, "The policy has "+prose.Count(events, "event")+" on the desk. The file is compared with the terms "+
			"that were imported, before any event. Do not tick a change that an event has made already.")
	}
	plan.OnLaterVersions = slices.ContainsFunc(im.catalogue.Among(plan.terms.Versions), plan.isLater)
	return nil
}
