package app

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

// An import is tried whole, in memory and under no lock, and only then saved, a few rows to a transaction. One
// transaction for a large file would hold the trail's head, and so every other user, for seconds.
const (
	rowsPerBatch = 10
	// offersPerBatch is for one case's, which are quick since the case is loaded and stored once.
	offersPerBatch = 200
)

// PreviewImport says how each row stands against the desk. It runs the same rules as importing, and saves nothing.
func (a *App) PreviewImport(ctx context.Context, actor Actor, contents *casefile.Contents) (casefile.Outcomes, error) {
	im, err := a.tryImport(ctx, actor, contents, func(casefile.Tick) bool { return true })
	return im.outcomes, err
}

// ImportStopped is the error for an import that saved some rows and could not go on.
type ImportStopped struct {
	Saved int
	Cause error
}

func (s *ImportStopped) Error() string {
	return fmt.Sprintf("the import stopped after saving %d rows: %v", s.Saved, s.Cause)
}

func (s *ImportStopped) Unwrap() error { return s.Cause }

var errRowsHaveProblems = field.Refuse("", "Nothing was imported, because some rows have problems.")

// ImportCases adds the rows that are new, and takes the differences that are ticked. With any problem it saves nothing.
func (a *App) ImportCases(
	ctx context.Context, actor Actor, contents *casefile.Contents, ticks ...casefile.Tick,
) (casefile.Outcomes, error) {
	ticked, err := a.resolveTicks(ctx, actor, contents, ticks)
	if err != nil {
		return nil, err
	}
	im, err := a.tryImport(ctx, actor, contents, func(tick casefile.Tick) bool { return ticked[tick] })
	if err != nil {
		return nil, err
	}
	if im.outcomes.Count(casefile.Problem) > 0 {
		return im.outcomes, errRowsHaveProblems
	}
	// From here a closed tab must not leave the file half imported. A repeat needs no key, since it finds its rows unchanged.
	actor.Request = ""
	err = a.saveImport(context.WithoutCancel(ctx), actor, im)
	return im.outcomes, err
}

type tickSet map[casefile.Tick]bool

// resolveTicks refuses a tick whose difference is no longer the one that was shown.
func (a *App) resolveTicks(ctx context.Context, actor Actor, contents *casefile.Contents, ticks []casefile.Tick) (tickSet, error) {
	if len(ticks) == 0 {
		return tickSet{}, nil
	}
	preview, err := a.PreviewImport(ctx, actor, contents)
	if err != nil {
		return nil, err
	}
	return ticksAmong(preview, ticks)
}

func ticksAmong(preview casefile.Outcomes, ticks []casefile.Tick) (tickSet, error) {
	ticked := tickSet{}
	all := preview.TickAll()
	for _, tick := range preview.Ticks() {
		ticked[tick] = slices.Contains(ticks, all)
	}
	for _, tick := range ticks {
		if _, offered := ticked[tick]; !offered && tick != all {
			return nil, field.Refuse("", "Nothing was imported, because a row that you ticked has changed on the desk. "+
				"Check the rows again.")
		}
		ticked[tick] = true
	}
	return ticked, nil
}

// importer is one pass over a file's rows.
type importer struct {
	*work
	// saving is false for a trial, which changes cases in memory alone.
	saving   bool
	takes    func(casefile.Tick) bool
	rows     []*casefile.Row
	groups   []rowGroup
	outcomes casefile.Outcomes

	reinsurers []library.Reinsurer
	users      []access.User
	// addedKept is what the trial's policies so far add to each life's retention.
	addedKept map[int64]money.Dollars
}

func (a *App) tryImport(ctx context.Context, actor Actor, contents *casefile.Contents, takes func(casefile.Tick) bool) (*importer, error) {
	im := &importer{takes: takes, rows: contents.Rows, addedKept: map[int64]money.Dollars{}}
	im.outcomes = make(casefile.Outcomes, len(im.rows))
	_, err := view(ctx, a, actor, access.WorkCases, func(w *work) (*importer, error) { return im, im.try(w) })
	return im, err
}

func (im *importer) try(w *work) (err error) {
	im.work = w
	im.reinsurers, err = w.Reinsurers()
	if err != nil {
		return fmt.Errorf("loading the reinsurers: %w", err)
	}
	im.users, err = w.Users()
	if err != nil {
		return fmt.Errorf("listing the users: %w", err)
	}
	if err := im.groupRows(); err != nil {
		return fmt.Errorf("grouping the rows: %w", err)
	}
	return im.importGroups(im.groups)
}

func (im *importer) importGroups(groups []rowGroup) error {
	for _, group := range groups {
		var err error
		if group.policy >= 0 {
			err = im.importPolicy(group.policy)
		} else {
			err = im.importCase(group)
		}
		if err != nil {
			return fmt.Errorf("importing %s: %w", im.rows[group.all()[0]].Place, err)
		}
	}
	return nil
}

// setOutcome gives a row its outcome, or its problems. Any other error is passed on.
func (im *importer) setOutcome(index int, outcome casefile.Outcome, err error) error {
	if problems, ok := errors.AsType[field.Problems](err); ok {
		im.outcomes[index] = im.rows[index].Refused(problems)
		return nil
	}
	im.outcomes[index] = outcome
	return err
}

// applies says whether a row is to change the desk.
func (im *importer) applies(outcome casefile.Outcome) bool {
	return outcome.Status == casefile.New || outcome.Tick != "" && im.takes(outcome.Tick)
}

func (a *App) saveImport(ctx context.Context, actor Actor, im *importer) error {
	batches := im.batches()
	im.saving = true
	saved := 0
	for i, batch := range batches {
		var changed []int
		err := a.change(ctx, actor, access.WorkCases, func(w *work) (err error) {
			im.work = w
			changed, err = im.saveBatch(batch)
			if err != nil {
				return err
			}
			if total := saved + len(changed); i == len(batches)-1 && total > 0 {
				w.log("file.imported", "Imported %d rows from a file", total)
			}
			return nil
		})
		if err != nil && saved > 0 {
			return &ImportStopped{Saved: saved, Cause: err}
		}
		if err != nil {
			return err
		}
		for _, index := range changed {
			im.outcomes[index].Saved = true
		}
		saved += len(changed)
	}
	return nil
}

// saveBatch compares its rows with the desk again, now under locks, and gives those that changed it.
func (im *importer) saveBatch(batch []rowGroup) (changed []int, err error) {
	if err := im.Lock(db.LockLives); err != nil {
		return nil, err
	}
	if err := im.importGroups(batch); err != nil {
		return nil, err
	}
	for _, group := range batch {
		for _, index := range group.all() {
			outcome := im.outcomes[index]
			if outcome.Status == casefile.Problem {
				return nil, field.Refuse("", "The desk has just changed, and %s now has a problem. %s", outcome.Place, outcome.Text)
			}
			if im.applies(outcome) {
				changed = append(changed, index)
			}
		}
	}
	return changed, nil
}

// batches shares out the groups that the trial found work in.
func (im *importer) batches() (batches [][]rowGroup) {
	size := rowsPerBatch
	for _, group := range im.groups {
		if !slices.ContainsFunc(group.all(), func(index int) bool { return im.applies(im.outcomes[index]) }) {
			continue
		}
		for _, part := range group.parts(offersPerBatch) {
			if size >= rowsPerBatch {
				batches = append(batches, nil)
				size = 0
			}
			batches[len(batches)-1] = append(batches[len(batches)-1], part)
			size += len(part.all())
		}
	}
	return batches
}
