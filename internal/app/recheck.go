package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/trail"
)

// What a recheck finds. These entries change no fact, so they give the case no new revision.
const (
	kindReplyDoubted          trail.Kind = "offer.doubted"
	kindBordereauCorrected    trail.Kind = "bordereau.corrected"
	kindRecommendationChanged trail.Kind = "case.recommendation_changed"
)

// AwaitingRecheck lists the cases that an upgrade has marked, and that no server has looked at since.
func (a *App) AwaitingRecheck(ctx context.Context) ([]desk.Ref, error) {
	return view(ctx, a, systemActor, access.ReadCases, func(w *work) ([]desk.Ref, error) { return w.CasesToRecheck() })
}

// rechecksAtOnce keeps a large desk from being slow to start. The rest wait for the next call.
const rechecksAtOnce = 500

// recheckCases applies today's rules to the cases that an upgrade has marked: it finds replies that now read differently,
// recommendations that have changed, breaches of retention, corrections that reached no bordereau, and each case's next step.
func (a *App) recheckCases(ctx context.Context) error {
	refs, err := a.AwaitingRecheck(ctx)
	for _, ref := range refs[:min(len(refs), rechecksAtOnce)] {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		failed := a.change(ctx, systemActor, access.WorkCases, func(w *work) error { return w.recheckCase(ref) })
		if failed != nil {
			err = errors.Join(err, fmt.Errorf("checking %s after the upgrade: %w", ref, failed))
		}
	}
	return err
}

func (w *work) recheckCase(ref desk.Ref) error {
	if err := w.refreshCase(ref); err != nil {
		return err
	}
	// Another instance may have done the rest while this one waited for the case.
	marked, err := w.MarkRechecked(ref)
	if err != nil || !marked {
		return err
	}
	c, err := w.LockCase(ref)
	if err != nil {
		return err
	}
	// The entry is how a program that follows the changes hears of the doubt.
	for _, s := range c.DoubtedReplies() {
		w.logFinding(c, s.Reinsurer, kindReplyDoubted, "Found that %s's reply would now be read differently")
	}
	if err := w.logChangedRecommendation(c); err != nil {
		return err
	}
	return w.bookMissedCorrections(c)
}

func (w *work) logChangedRecommendation(c *desk.Case) error {
	if !c.BeforeUpgrade || !c.State.In(desk.Unsettled...) {
		return nil
	}
	lib, err := w.LibraryOn(c.AppliedOn)
	if err != nil {
		return err
	}
	exposure, err := w.exposureBeside(c)
	if err != nil {
		return err
	}
	live, _ := c.Price(lib, w.Today(), c.PriorBeside(lib, w.Today(), exposure)) // the case's page reports a fault
	if change := c.ChangeByUpgrade(lib, w.Today(), live); change != "" {
		entry := w.log(kindRecommendationChanged, "%s", change)
		entry.Case = string(c.Ref)
		entry.Life = c.Life.ID
	}
	return nil
}

// bookMissedCorrections books the bordereau lines that no longer describe a policy.
func (w *work) bookMissedCorrections(c *desk.Case) error {
	lib, err := w.LibraryOn(c.AppliedOn)
	if err != nil {
		return err
	}
	earlier := len(w.bookings)
	if err := w.noteActivity(activity.Of(c), c, lib, nil); err != nil {
		return err
	}
	for _, waiting := range w.bookings[earlier:] {
		for _, row := range waiting.Change.Rows {
			if row.Kind.Event() == activity.Rebooked {
				w.logFinding(c, row.Reinsurer, kindBordereauCorrected, "Put an earlier correction on %s's bordereau")
			}
		}
	}
	return nil
}

// logFinding takes a summary with a place for the reinsurer's name.
func (w *work) logFinding(c *desk.Case, reinsurer library.Key, kind trail.Kind, summary string) {
	entry := w.log(kind, summary, c.Submission(reinsurer).Name)
	entry.Case = string(c.Ref)
	entry.Life = c.Life.ID
	entry.Reinsurer = string(reinsurer)
}
