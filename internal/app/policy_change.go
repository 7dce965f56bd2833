package app

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

const (
	kindPolicyEvent trail.Kind = "policy.event"
	kindBilled      trail.Kind = "policies.billed"
)

func policyItem(id int64) string { return fmt.Sprint("policy/", id) }

// PolicyRevision names a policy, and how many events it had when the user saw it. Seen may be Latest.
type PolicyRevision struct {
	ID   int64
	Seen int
}

// policyWork is work on one locked policy. A rule changes the record, and all else follows when the rule has returned.
type policyWork struct {
	*work
	r *inforce.Record
	// was is the record as it was found.
	was inforce.Record
}

func (a *App) changePolicy(
	ctx context.Context, actor Actor, permission access.Permission, at PolicyRevision, rule func(*policyWork) error,
) error {
	return a.change(ctx, actor, permission, func(w *work) error { return w.changePolicy(at, rule) })
}

func (w *work) changePolicy(at PolicyRevision, rule func(*policyWork) error) error {
	found := false
	err := w.changePolicies([]int64{at.ID}, func(p *policyWork) error {
		found = true
		if at.Seen < len(p.r.Events) {
			return p.stale(db.LinkFilter{Item: policyItem(at.ID), Kinds: []trail.Kind{kindPolicyEvent}}, len(p.r.Events)-at.Seen)
		}
		return rule(p)
	})
	if err == nil && !found {
		return ErrNotFound
	}
	return err
}

// changePolicies is the way of every command on policies: lock, load, ask the rule, bill whatever is then due, and store.
// Sealing slows as a command's rows grow, so it should be given no more than policiesPerCommand.
func (w *work) changePolicies(ids []int64, rule func(*policyWork) error) error {
	records, err := w.LockPolicies(ids)
	if err != nil {
		return err
	}
	policies := make([]*policyWork, len(records))
	for i, r := range records {
		policies[i], err = w.onPolicyWithTerms(r)
		if err != nil {
			return err
		}
		if err := rule(policies[i]); err != nil {
			return err
		}
	}
	return w.settle(policies...)
}

// policiesPerCommand keeps a long run from holding any life, or the trail's head, for long.
const policiesPerCommand = 100

// onPolicy takes in the lines that the command has yet to store, since one command may change a policy twice.
func (w *work) onPolicy(r *inforce.Record) *policyWork {
	for _, waiting := range w.bookings {
		if len(waiting.Lines) > 0 && waiting.Lines[0].PolicyID == r.Policy.ID {
			r.Lines = append(r.Lines, waiting.Lines...)
		}
	}
	was := *r
	was.Policy.Cessions = slices.Clone(r.Policy.Cessions)
	was.Accounts = slices.Clone(r.Accounts)
	if r.Terms != nil {
		was.Terms = new(*r.Terms)
	}
	return &policyWork{work: w, r: r, was: was}
}

// enter adds an event in the name of whoever gives the command, and logs it.
func (p *policyWork) enter(e inforce.Event) (*inforce.Event, error) {
	e.By = p.By
	e.EnteredAt = p.At
	e.EnteredOn = p.Today()
	entered, err := p.r.Enter(e)
	if err != nil {
		return nil, err
	}
	summary := "Recorded the " + entered.Words()
	if reversed := p.r.Events.Find(entered.Reverses); reversed != nil {
		summary = "Reversed the " + reversed.Words()
	}
	p.logOnPolicy(kindPolicyEvent, summary)
	return entered, nil
}

// logOnPolicy adds an entry that names no case, since a case's revision counts its entries. What is private stays in sealed rows.
func (p *policyWork) logOnPolicy(kind trail.Kind, summary string) *trail.Entry {
	entry := p.log(kind, "%s, on policy record %d", summary, p.r.Policy.ID)
	entry.Item = policyItem(p.r.Policy.ID)
	entry.Life = p.r.Lives[0].ID
	return entry
}

// settle bills what is due on some policies, stores their records, and has their cases and their lives' retention follow.
func (w *work) settle(policies ...*policyWork) error {
	var changes []db.PolicyChange
	lines := 0
	for _, p := range policies {
		if p.r.Terms == nil {
			continue
		}
		if err := p.startIfChosen(); err != nil {
			return err
		}
		change, booked, err := p.reconcile()
		if err != nil {
			return fmt.Errorf("billing policy record %d: %w", p.r.Policy.ID, err)
		}
		changes = append(changes, change)
		lines += booked
	}
	if lines > 0 && len(w.entries) == 0 {
		w.log(kindBilled, "Booked %s for the statements", prose.Count(lines, "line"))
	}
	if err := w.SavePolicyChanges(changes, w.Today()); err != nil {
		return err
	}
	for _, p := range policies {
		if err := p.storePolicy(); err != nil {
			return err
		}
	}
	return nil
}

func (p *policyWork) reconcile() (change db.PolicyChange, lines int, err error) {
	change = db.PolicyChange{Record: p.r, Events: p.r.Events[len(p.was.Events):], TermsChanged: !reflect.DeepEqual(p.r.Terms, p.was.Terms)}
	var cause inforce.Kind
	if n := len(change.Events); n > 0 {
		cause = change.Events[n-1].Kind
	}
	reckoning, err := p.r.Reconcile(p.Today(), cause)
	if err != nil {
		return change, 0, err
	}
	if len(reckoning.Lines) > 0 {
		p.bookings = append(p.bookings, db.Booking{Lines: reckoning.Lines})
	}
	p.r.Follow(reckoning.Course)
	for _, account := range p.r.Accounts {
		if !slices.Contains(p.was.Accounts, account) {
			change.Accounts = append(change.Accounts, account)
		}
	}
	change.DueOn = reckoning.DueOn
	change.Unpriced = reckoning.Unpriced
	return change, len(reckoning.Lines), nil
}

// storePolicy writes the policy's own row if that has changed. A case's policy is the case's to write.
func (p *policyWork) storePolicy() error {
	if p.r.Policy.SameAs(&p.was.Policy) {
		return nil
	}
	if p.r.Case != "" {
		return p.changeCase(CaseRevision{Ref: desk.Ref(p.r.Case)}, func(w caseWork) error {
			w.c.FollowPolicy(p.r.Policy)
			return nil
		})
	}
	for _, life := range p.r.Lives {
		p.noteRetentionChanged(life.ID)
	}
	return p.SaveImportedPolicy(p.r)
}
