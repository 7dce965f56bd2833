package app

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
)

// PlaceAutomatically decides a whole case on a pool's terms, and binds it. It makes the tests again under the lives' locks,
// so that two cases cannot both use one life's binding limit.
func (a *App) PlaceAutomatically(ctx context.Context, actor Actor, at CaseRevision, choice desk.AutomaticChoice) error {
	choice.ByProgram = actor.Token != nil
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		best, err := w.coverToUse()
		if err != nil {
			return err
		}
		if err := w.c.PlaceAutomatically(w.Act, at.Seen, w.lib, best, choice); err != nil || best == nil {
			return err
		}
		return w.storeWorksheet(best.Of(choice.Pool).Pricing)
	})
}

// TakePool gives a pool a case up to its binding limit. The rest is then shopped and decided as usual.
func (a *App) TakePool(ctx context.Context, actor Actor, at CaseRevision, choice desk.AutomaticChoice) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error {
		best, err := w.coverToUse()
		if err != nil {
			return err
		}
		return w.c.TakePool(w.Act, at.Seen, best, choice)
	})
}

// GiveUpPool undoes TakePool, so that the whole case is placed with offers.
func (a *App) GiveUpPool(ctx context.Context, actor Actor, at CaseRevision) error {
	return a.changeCase(ctx, actor, access.WorkCases, at, func(w caseWork) error { return w.c.GiveUpPool(w.Act, at.Seen, w.lib) })
}

// coverToUse is nil for a case that is decided or closed, or whose product has no pool.
func (w caseWork) coverToUse() (*desk.AutomaticCover, error) {
	if w.c.Decision() != nil {
		return nil, nil
	}
	prior, err := w.priorBeside(w.c, w.lib)
	if err != nil {
		return nil, err
	}
	return w.automaticCover(w.c, w.lib, prior)
}

func (w *work) priorBeside(c *desk.Case, lib *library.Library) (desk.Prior, error) {
	exposure, err := w.exposureBeside(c)
	if err != nil {
		return desk.Prior{}, err
	}
	prior := c.PriorBeside(lib, w.Today(), exposure)
	if c.MayUsePool(lib) {
		prior.Reinsurers, err = w.Reinsurers()
	}
	return prior, err
}

// automaticCover tests a case, or its standing decision, which needs no prior. It is nil where there is nothing to test.
func (w *work) automaticCover(c *desk.Case, lib *library.Library, prior desk.Prior) (*desk.AutomaticCover, error) {
	if !c.MayUsePool(lib) {
		return nil, nil
	}
	facts := desk.CoverFacts{Act: w.Act, Library: lib, Prior: prior}
	for _, life := range c.Lives() {
		history, err := w.historyBeside(c, life)
		if err != nil {
			return nil, fmt.Errorf("loading the history of life %d: %w", life.ID, err)
		}
		facts.Histories = append(facts.Histories, history)
	}
	d := c.Decision()
	if d == nil {
		return c.AutomaticCover(facts)
	}
	origin, _, err := w.originOf(c.Ref, d.Number)
	if err != nil {
		return nil, err
	}
	return c.CoverAsDecided(facts, origin)
}

// historyBeside loads only what the tests read: the policies for a decided case, and the lookalikes for one that is not.
func (w *work) historyBeside(c *desk.Case, life desk.Life) (history desk.LifeHistory, err error) {
	history.Life = life.ID
	history.Cases, err = w.OtherCasesNaming(life.ID, c.ID)
	if err != nil {
		return history, err
	}
	if c.Decision() != nil {
		history.Outside, err = w.OutsidePolicies(life.ID)
		if err != nil {
			return history, err
		}
		return history, w.takeAmountsBack(&history, c.Decision().DecidedAt)
	}
	duplicates, err := w.duplicates(life)
	if err != nil {
		return history, err
	}
	for _, duplicate := range duplicates {
		onRecord, err := w.HasCasesOrPolicies(duplicate.ID)
		if err != nil {
			return history, err
		}
		if onRecord && c.LifeOn(duplicate.ID) == nil {
			history.Lookalikes = append(history.Lookalikes, duplicate.ID)
		}
	}
	return history, nil
}

// takeAmountsBack gives a history's policies the amounts that they had at a decision, which a later reduction cannot put in doubt.
func (w *work) takeAmountsBack(history *desk.LifeHistory, decidedAt time.Time) error {
	policies := map[int64]*inforce.Policy{}
	for _, other := range history.Cases {
		if other.HasResizedPolicy() {
			policies[other.Policy.ID] = &other.Policy
		}
	}
	for i, policy := range history.Outside {
		policies[policy.ID] = &history.Outside[i]
	}
	if len(policies) == 0 {
		return nil
	}
	records, err := w.PolicyRecords(slices.Collect(maps.Keys(policies)))
	if err != nil {
		return err
	}
	for _, r := range records {
		*policies[r.Policy.ID], err = r.AmountsAt(w.Settings.DateOf(decidedAt), decidedAt)
		if err != nil {
			return err
		}
	}
	return nil
}

// noteCoverChanged has the command test a locked life's automatic cessions again before it ends.
func (w *work) noteCoverChanged(lifeID int64) {
	if !slices.Contains(w.coverLives, lifeID) {
		w.coverLives = append(w.coverLives, lifeID)
	}
}

// followCover puts on record the doubts that the command's changes raise or end.
func (w *work) followCover() error {
	lifeIDs := w.coverLives
	w.coverLives = nil
	if len(lifeIDs) == 0 {
		return nil
	}
	refs, err := w.CasesCededAutomatically(lifeIDs)
	if err != nil {
		return fmt.Errorf("looking for automatic cessions: %w", err)
	}
	return w.retestCovers(refs)
}

// followApproval does the same for versions that have just been approved, so that the queue has any doubt at once.
// Policies in force are in no queue and may be very many, so theirs show when they are read.
func (w *work) followApproval(approved library.Catalogue) error {
	if len(approved) == 0 {
		return nil
	}
	refs, err := w.OpenCasesCededAutomatically(approved.Dates()[0])
	if err != nil {
		return fmt.Errorf("looking for automatic cessions that the versions reach: %w", err)
	}
	return w.retestCovers(refs)
}

func (w *work) retestCovers(refs []desk.Ref) error {
	for _, ref := range refs {
		if err := w.changeCase(CaseRevision{Ref: ref}, caseWork.retestCover); err != nil {
			return err
		}
	}
	return nil
}

func (w caseWork) retestCover() error {
	if !w.c.Decision().Automatic() {
		return nil
	}
	cover, err := w.automaticCover(w.c, w.lib, desk.Prior{})
	if cover != nil {
		w.c.FollowCover(cover)
	}
	return err
}

// coverIfMerged names the automatic cessions that a merge may put in doubt.
func (w *work) coverIfMerged(survivor desk.Life, duplicateID int64) ([]string, error) {
	refs, err := w.CasesCededAutomatically([]int64{survivor.ID, duplicateID})
	var lines []string
	for _, ref := range refs {
		lines = append(lines, fmt.Sprintf("%s is ceded automatically, and will be tested again on the history of both lives.", ref))
	}
	return lines, err
}
