package app

import (
	"context"
	"fmt"
	"slices"

	"github.com/go-json-experiment/json"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// retentionOf loads all that is kept on a life, and the cases that keep some of it or have a breach to answer.
func (w *work) retentionOf(lifeID int64) (desk.Retention, []*desk.Case, error) {
	var retention desk.Retention
	policies, err := w.OutsidePolicies(lifeID)
	if err != nil {
		return retention, nil, err
	}
	for _, policy := range policies {
		retention.Outside += policy.RetentionUsed()
	}
	cases, err := w.CasesRetaining(lifeID)
	if err != nil {
		return retention, nil, err
	}
	for _, c := range cases {
		if err := w.addShare(&retention, c); err != nil {
			return retention, nil, err
		}
	}
	return retention, cases, nil
}

// addShare adds what a case keeps, if anything, with the limit that its decision was priced on.
func (w *work) addShare(retention *desk.Retention, c *desk.Case) error {
	if c.Retained() == 0 {
		return nil
	}
	origin, _, err := w.originOf(c.Ref, c.Retaining().Number)
	if err != nil {
		return err
	}
	lib, err := w.LibraryOn(c.AppliedOn)
	if err != nil {
		return err
	}
	limit := c.RetentionLimit(lib, origin)
	retention.Shares = append(retention.Shares, c.RetainedShare(origin, limit))
	return nil
}

// originOf gives what a decision was priced on, and its entry in the trail.
func (w *work) originOf(ref desk.Ref, decision int) (origin library.Origin, seq int64, err error) {
	event, err := w.decisionEvent(ref, decision)
	if err != nil {
		return origin, 0, err
	}
	var record struct {
		Origin library.Origin `json:"origin"`
	}
	if err := json.Unmarshal(event.Record, &record); err != nil {
		return origin, 0, fmt.Errorf("reading the limits in trail entry %d: %w", event.Seq, err)
	}
	return record.Origin, event.Seq, nil
}

// exposureBeside is what the insurer has on a case's lives, apart from the case.
func (w *work) exposureBeside(c *desk.Case) (both desk.Exposure, err error) {
	for _, life := range c.Lives() {
		exposure, err := w.Exposure(life.ID, c.ID)
		if err != nil {
			return both, err
		}
		if c.Correcting != 0 {
			retention, _, err := w.retentionOf(life.ID)
			if err != nil {
				return both, err
			}
			exposure.KeptLater = retention.KeptAfter(c)
		}
		both = both.With(exposure)
	}
	return both, nil
}

// excessOf is a stored case's over the retention of either of its lives, or nil.
func (w *work) excessOf(c *desk.Case) (excess *desk.Excess, err error) {
	if c.Retained() == 0 {
		return nil, nil
	}
	for _, life := range c.Lives() {
		retention, _, err := w.retentionOf(life.ID)
		if err != nil {
			return nil, err
		}
		if onLife := retention.ExcessOf(c.Ref); onLife != nil {
			onLife.Life = c.Which(life.ID)
			excess = desk.Graver(excess, onLife)
		}
	}
	return excess, nil
}

func (w *work) noteLivesChanged(lives []desk.Life) {
	for _, life := range lives {
		w.noteRetentionChanged(life.ID)
	}
}

// noteRetentionChanged has the command check a locked life's retention before it ends.
func (w *work) noteRetentionChanged(lifeID int64) {
	w.noteCoverChanged(lifeID)
	if !slices.Contains(w.changedLives, lifeID) {
		w.changedLives = append(w.changedLives, lifeID)
	}
}

// followRetention voids the decisions, and opens or ends the breaches, that the command's changes call for.
// Automatic cover is tested last, on what is left.
func (w *work) followRetention() error {
	// Voiding a decision puts its life back on the list, since a policy being corrected then holds its old share again.
	for len(w.changedLives) > 0 {
		lifeID := w.changedLives[0]
		w.changedLives = w.changedLives[1:]
		retention, cases, err := w.retentionOf(lifeID)
		if err != nil {
			return fmt.Errorf("checking the retention on life %d: %w", lifeID, err)
		}
		for _, c := range cases {
			excess := retention.ExcessOf(c.Ref)
			if excess == nil && c.OpenBreach() == nil {
				continue
			}
			err := w.changeCase(CaseRevision{Ref: c.Ref}, func(w caseWork) error { return w.followExcess(excess) })
			if err != nil {
				return err
			}
		}
	}
	return w.followCover()
}

// followExcess takes the excess on one life. On two, a breach ends only when neither has one.
func (w caseWork) followExcess(excess *desk.Excess) (err error) {
	if w.c.SecondLife != nil {
		excess, err = w.excessOf(w.c)
		if err != nil {
			return err
		}
	}
	w.c.FollowRetention(w.Act, excess)
	return nil
}

// AnswerBreach records what has been done about a case's breach of retention. Kept is the figure that the user saw.
func (a *App) AnswerBreach(ctx context.Context, actor Actor, at CaseRevision, kept money.Dollars, answer string) error {
	return a.changeCase(ctx, actor, access.ApproveOverrides, at, func(w caseWork) error {
		return w.c.AnswerBreach(w.Act, kept, answer)
	})
}
