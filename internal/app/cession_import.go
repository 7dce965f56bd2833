package app

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

// CessionImport is cessions from before the desk.
type CessionImport struct {
	Rows []casefile.CessionRow
	// BillFrom is the first day that the desk bills. Policies that were imported before keep theirs, unless MovesBillFrom is set.
	BillFrom      civil.Date
	MovesBillFrom bool
}

// The bounds of CessionImport.BillFrom, in years from today, which catch a mistyped year.
const (
	mostYearsBilledBack  = 10
	mostYearsBilledAhead = 5
)

// Problems lists what is wrong with the date.
func (in CessionImport) Problems(today civil.Date) field.Problems {
	var ps field.Problems
	switch {
	case in.BillFrom == 0:
		ps.Add("bill_from", "is required")
	case in.BillFrom < today.AddMonths(-12*mostYearsBilledBack):
		ps.Add("bill_from", "reads as %s, which is more than %d years ago", in.BillFrom, mostYearsBilledBack)
	case in.BillFrom > today.AddMonths(12*mostYearsBilledAhead):
		ps.Add("bill_from", "reads as %s, which is more than %d years ahead", in.BillFrom, mostYearsBilledAhead)
	}
	return ps
}

// PreviewCessions says how each policy stands against the desk. It runs the same rules as importing, and saves nothing.
func (a *App) PreviewCessions(ctx context.Context, actor Actor, in CessionImport) (casefile.CessionOutcomes, error) {
	im, err := a.tryCessions(ctx, actor, in)
	return im.policies, err
}

// ImportCessions adds the policies that are new, and makes the corrections that are ticked. With any problem it saves nothing.
// Each policy is saved whole, a few to a transaction, so that running the file again finishes an import that was cut short.
func (a *App) ImportCessions(ctx context.Context, actor Actor, in CessionImport, ticks ...casefile.Tick) (casefile.CessionOutcomes, error) {
	im, err := a.tryCessions(ctx, actor, in)
	if err != nil {
		return nil, err
	}
	outcomes := im.policies.Outcomes()
	if outcomes.Count(casefile.Problem) > 0 {
		return im.policies, errRowsHaveProblems
	}
	ticked, err := ticksAmong(outcomes, ticks)
	if err != nil {
		return im.policies, err
	}
	im.takes = func(tick casefile.Tick) bool { return ticked[tick] }
	actor.Request = "" // a repeat needs no key, since it finds its policies unchanged
	err = a.saveCessions(context.WithoutCancel(ctx), actor, im)
	return im.policies, err
}

// cessionImporter is a pass over a file's policies. It finds lives as the import of cases does.
type cessionImporter struct {
	importer
	CessionImport
	catalogue library.Catalogue
	// impairments is today's list.
	impairments *library.Impairments
	// givenUp has the numbers that policies no longer have, in lower case.
	givenUp map[rowKey]bool
	// outsideSoFar has the policies from outside the desk on each life that has cases, as the rows so far would leave them.
	outsideSoFar map[int64][]inforce.Policy
	// byPolicy has each policy's rows, and policies its outcome.
	byPolicy [][]*casefile.CessionRow
	policies casefile.CessionOutcomes
}

func (a *App) tryCessions(ctx context.Context, actor Actor, in CessionImport) (*cessionImporter, error) {
	im := &cessionImporter{CessionImport: in, givenUp: map[rowKey]bool{}, outsideSoFar: map[int64][]inforce.Policy{}}
	im.takes = func(casefile.Tick) bool { return true }
	im.addedKept = map[int64]money.Dollars{}
	_, err := view(ctx, a, actor, access.AdministerPolicies, func(w *work) (*cessionImporter, error) { return im, im.tryPolicies(w) })
	return im, err
}

func (im *cessionImporter) tryPolicies(w *work) error {
	ps := im.Problems(w.Today())
	ps.Count("rows", len(im.Rows), 1, casefile.MaxRows)
	if len(ps) > 0 {
		return ps
	}
	if err := im.load(w); err != nil {
		return err
	}
	givenUp, err := w.NumbersGivenUp()
	if err != nil {
		return fmt.Errorf("listing the numbers that policies have had: %w", err)
	}
	for _, former := range givenUp {
		im.givenUp[rowKey(strings.ToLower(former.Number))] = true
	}
	im.groupByPolicy()
	for _, rows := range im.byPolicy {
		plan, err := im.planOrRefuse(rows)
		if err != nil {
			return err
		}
		im.policies = append(im.policies, plan.CessionOutcome)
	}
	return nil
}

func (im *cessionImporter) load(w *work) (err error) {
	im.work = w
	im.reinsurers, err = w.Reinsurers()
	if err != nil {
		return fmt.Errorf("loading the reinsurers: %w", err)
	}
	im.catalogue, err = w.ApprovedVersions()
	if err != nil {
		return fmt.Errorf("loading the library: %w", err)
	}
	im.impairments = im.catalogue.On(w.Today()).Impairments()
	return nil
}

func (im *cessionImporter) groupByPolicy() {
	places := map[rowKey]int{}
	for i := range im.Rows {
		row := &im.Rows[i]
		key := rowKey(strings.ToLower(row.Policy.Number))
		place, seen := places[key]
		if !seen || key == "" {
			place = len(im.byPolicy)
			places[key] = place
			im.byPolicy = append(im.byPolicy, nil)
		}
		im.byPolicy[place] = append(im.byPolicy[place], row)
	}
}

// planOrRefuse gives a policy's problems as its outcome. Any other error is passed on.
func (im *cessionImporter) planOrRefuse(rows []*casefile.CessionRow) (*cessionPlan, error) {
	plan := &cessionPlan{rows: rows, heading: casefile.HeadingOf(rows)}
	err := im.plan(plan)
	if problems, refused := errors.AsType[field.Problems](err); refused {
		plan.CessionOutcome = casefile.CessionOutcome{Outcome: plan.heading.Refused(problems)}
	} else if err != nil {
		return nil, fmt.Errorf("importing %s: %w", plan.heading.Place, err)
	}
	plan.Number = plan.heading.Policy.Number
	return plan, nil
}

func (a *App) saveCessions(ctx context.Context, actor Actor, im *cessionImporter) error {
	var wanted []int
	for i, policy := range im.policies {
		if im.applies(policy.Outcome) {
			wanted = append(wanted, i)
		}
	}
	im.saving = true
	savedRows := 0
	for batch := range slices.Chunk(wanted, rowsPerBatch) {
		var plans []*cessionPlan
		err := a.change(ctx, actor, access.AdministerPolicies, func(w *work) (err error) {
			plans, err = im.savePolicies(w, batch)
			return err
		})
		if err != nil && savedRows > 0 {
			return &ImportStopped{Saved: savedRows, Cause: err}
		}
		if err != nil {
			return err
		}
		for i, plan := range plans {
			policy := &im.policies[batch[i]]
			policy.Status = plan.Status
			policy.Saved = plan.Saved
			policy.PolicyID = plan.record.Policy.ID
			policy.BookedCents = plan.BookedCents
			if plan.Saved {
				savedRows += len(plan.rows)
			}
		}
	}
	return nil
}

// savePolicies compares some policies with the desk again, now under locks. Another run of the file may have saved them since.
func (im *cessionImporter) savePolicies(w *work, batch []int) ([]*cessionPlan, error) {
	if err := w.Lock(db.LockLives); err != nil {
		return nil, err
	}
	if err := im.load(w); err != nil {
		return nil, err
	}
	var plans []*cessionPlan
	var changed []*policyWork
	for _, index := range batch {
		plan, err := im.planOrRefuse(im.byPolicy[index])
		if err != nil {
			return nil, err
		}
		plans = append(plans, plan)
		if plan.Status == casefile.Unchanged {
			continue
		}
		if !im.applies(plan.Outcome) {
			return nil, field.Refuse("", "The desk has just changed, and %s no longer stands as it was shown.", plan.Place)
		}
		p, err := im.savePolicy(plan)
		if err != nil {
			return nil, err
		}
		changed = append(changed, p)
		plan.Saved = true
	}
	return plans, w.settle(changed...)
}

func (im *cessionImporter) savePolicy(plan *cessionPlan) (*policyWork, error) {
	r := plan.record
	if r.Policy.ID == 0 {
		if err := im.SaveImportedPolicy(r); err != nil {
			return nil, err
		}
	}
	isCorrection := r.Terms != nil
	p := im.onPolicy(r)
	r.Import(plan.terms, plan.references)
	if !isCorrection {
		entry := p.logOnPolicy("policy.imported", "Imported the cessions, billed from "+plan.terms.Takeover.BillFrom.String())
		entry.Private = plan.Changes
		return p, nil
	}
	p.logOnPolicy("policy.imported", "Corrected the imported terms").Private = plan.Changes
	correction := inforce.Event{Kind: inforce.Correction, On: im.Today()}
	correction.ByImport = true
	correction.Note = "An import corrected the terms."
	_, err := p.enter(correction)
	return p, err
}
