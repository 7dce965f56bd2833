package demo

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
)

// sampleCase has the steps that an underwriter takes, each on the case as it then stands.
type sampleCase struct {
	*seeder
	ref desk.Ref
	by  app.Actor
	// opened is the case as it was at first, which is enough to read a reply by.
	opened *desk.CaseView
}

func (s *seeder) open(by app.Actor, application app.NewCase) sampleCase {
	ref, err := s.app.OpenCase(s.ctx, by, application)
	c := sampleCase{seeder: s, ref: ref, by: by}
	if s.check(err) {
		c.opened, err = s.app.CaseView(s.ctx, by, ref)
		s.check(err)
	}
	return c
}

// when takes a step if the case is in one of some states.
func (c sampleCase) when(states []desk.State, step func(*desk.CaseView, app.CaseRevision) error) {
	if c.err != nil {
		return
	}
	view, err := c.app.CaseView(c.ctx, c.by, c.ref)
	if err == nil && view.State.In(states...) {
		err = step(view, app.CaseRevision{Ref: c.ref, Seen: view.Revision})
	}
	if err != nil {
		c.check(fmt.Errorf("sample case %s: %w", c.ref, err))
	}
}

func (c sampleCase) reply(reinsurer library.Key, words string) {
	if c.err != nil {
		return
	}
	reply, _, err := c.opened.ReadReply(c.opened.Act, c.opened.Library, reinsurer, words, c.today())
	if c.check(err) {
		at := app.CaseRevision{Ref: c.ref, Seen: app.Latest}
		c.check(c.app.RecordReply(c.ctx, c.by, at, app.Answer{Incoming: desk.Incoming{Reinsurer: reinsurer, Reply: reply}}))
	}
}

// decide takes the recommendation, or what override makes of the case. With nothing to take, the case is closed.
func (c sampleCase) decide(override func(*desk.CaseView) *placement.Terms, reason string) {
	c.when([]desk.State{desk.Shopped}, func(view *desk.CaseView, at app.CaseRevision) error {
		choice := desk.Choice{ConfirmsClass: true}
		if view.Live != nil && override != nil {
			choice.Terms = override(view)
		}
		if view.Placement() == nil && choice.Terms == nil {
			return c.app.CloseCase(c.ctx, c.by, at, view.Outcomes(c.today())[0], 0, "No offer could be placed.")
		}
		choice.Worksheet = view.Live.Hash()
		if choice.Terms != nil {
			choice.Reason = reason
		}
		return c.app.Decide(c.ctx, c.by, at, choice)
	})
}

// obtainConsents records that of each reinsurer whose offer is below the issue rating.
func (c sampleCase) obtainConsents(view *desk.CaseView) error {
	at := app.CaseRevision{Ref: c.ref, Seen: app.Latest}
	for _, cession := range view.MissingConsents() {
		if err := c.app.RecordConsent(c.ctx, c.by, at, view.Decision().Number, cession.Reinsurer, 0, "Agreed by email."); err != nil {
			return err
		}
	}
	return nil
}

func (c sampleCase) accept() {
	c.when([]desk.State{desk.Decided}, func(view *desk.CaseView, at app.CaseRevision) error {
		if err := c.obtainConsents(view); err != nil {
			return err
		}
		at.Seen = app.Latest
		return c.app.AcceptWithConsent(c.ctx, c.by, at, view.Decision().Number, 0)
	})
}

func (c sampleCase) sendNotices() {
	c.when(desk.States, func(view *desk.CaseView, at app.CaseRevision) error {
		var due []int
		for _, notice := range view.DueNotices() {
			due = append(due, notice.Number)
		}
		return c.app.MarkSent(c.ctx, c.by, at, due, 0)
	})
}

func (c sampleCase) putInForce() {
	c.when(desk.Settled, func(view *desk.CaseView, at app.CaseRevision) error {
		details := desk.IssueDetails{Number: "SAMPLE" + strings.TrimPrefix(string(c.ref), "FAC"), IssuedOn: c.today()}
		for _, cession := range view.Decision().Cessions {
			reference := fmt.Sprintf("%s-%d", strings.ToUpper(string(cession.Reinsurer)), 10000+c.random.IntN(90000))
			details.References = append(details.References, reference)
		}
		return c.app.PutInForce(c.ctx, c.by, at, view.Decision().Number, details)
	})
}

func (c sampleCase) close(from []desk.State, outcome desk.State, reason string) {
	c.when(from, func(_ *desk.CaseView, at app.CaseRevision) error {
		return c.app.CloseCase(c.ctx, c.by, at, outcome, 0, reason)
	})
	c.after(0, 2, c.sendNotices)
}

// review signs off only what is flagged, and queries anything.
func (c sampleCase) review(step desk.ReviewStep, text string) {
	c.when(desk.States, func(view *desk.CaseView, at app.CaseRevision) error {
		if n := len(view.Decisions); n > 0 && (step == desk.Queried || view.ReviewOf(view.Decisions[n-1]) == desk.Unreviewed) {
			return c.app.Review(c.ctx, c.actuary, at, n, 0, step, text)
		}
		return nil
	})
}
