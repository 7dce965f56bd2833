package app

import (
	"context"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/reconsider"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

const (
	kindReconsideration        trail.Kind = "policy.reconsideration"
	kindReconsiderationDecided trail.Kind = "policy.reconsidered"
)

// Reconsiderations loads a policy with all of its own.
func (a *App) Reconsiderations(ctx context.Context, actor Actor, policyID int64) (*reconsider.File, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) (*reconsider.File, error) {
		r, err := w.PolicyRecord(policyID)
		if err != nil {
			return nil, err
		}
		return w.reconsiderationFile(r)
	})
}

func (w *work) reconsiderationFile(r *inforce.Record) (*reconsider.File, error) {
	files, err := w.reconsiderationFiles([]*inforce.Record{r})
	if err != nil {
		return nil, err
	}
	if r.Terms == nil {
		return files[0], nil
	}
	_, decision, err := w.decisionOfPolicy(r)
	files[0].ReducedCommission = decision != nil && decision.ReducedCommission
	return files[0], err
}

// reconsiderationFiles are fit for a list, and not for pricing.
func (w *work) reconsiderationFiles(records []*inforce.Record) ([]*reconsider.File, error) {
	ids := idsOfRecords(records)
	all, err := w.Reconsiderations(ids)
	if err != nil {
		return nil, fmt.Errorf("loading reconsiderations: %w", err)
	}
	diary, err := w.ReconsiderationDiary(ids)
	if err != nil {
		return nil, fmt.Errorf("loading policies' diary dates: %w", err)
	}
	files := make([]*reconsider.File, len(records))
	for i, r := range records {
		files[i] = &reconsider.File{Record: r, All: all[r.Policy.ID], Today: w.Today()}
		if r.Terms == nil {
			continue
		}
		if files[i].Course, err = r.Course(w.Today()); err != nil {
			return nil, fmt.Errorf("working out policy record %d: %w", r.Policy.ID, err)
		}
	}
	for _, date := range diary {
		files[slices.Index(ids, date.PolicyID)].DiaryOn = date.On
	}
	return files, nil
}

// ToReconsider gives a part of the list of policies that have a reconsideration open, reversed or due, and says how many there are.
func (a *App) ToReconsider(ctx context.Context, actor Actor, skip, limit int) (files []*reconsider.File, total int, err error) {
	files, err = a.toReconsider(ctx, actor, func(ids []int64) []int64 {
		total = len(ids)
		return ids[min(skip, total):min(skip+limit, total)]
	})
	return files, total, err
}

// ToReconsiderAfter gives the same policies in the order of their IDs, for a program.
func (a *App) ToReconsiderAfter(ctx context.Context, actor Actor, afterID int64, limit int) ([]*reconsider.File, error) {
	return a.toReconsider(ctx, actor, func(ids []int64) []int64 {
		ids = slices.DeleteFunc(ids, func(id int64) bool { return id <= afterID })
		slices.Sort(ids)
		return ids[:min(limit, len(ids))]
	})
}

func (a *App) toReconsider(ctx context.Context, actor Actor, pick func([]int64) []int64) ([]*reconsider.File, error) {
	return view(ctx, a, actor, access.ReadPolicies, func(w *work) ([]*reconsider.File, error) {
		ids, err := w.PoliciesToReconsider(w.Today().AddDays(reconsider.NearDays))
		if err != nil {
			return nil, fmt.Errorf("finding the policies to reconsider: %w", err)
		}
		ids = pick(ids)
		records, err := w.PolicyRecords(ids)
		if err != nil {
			return nil, err
		}
		slices.SortFunc(records, func(a, b *inforce.Record) int { return slices.Index(ids, a.Policy.ID) - slices.Index(ids, b.Policy.ID) })
		return w.reconsiderationFiles(records)
	})
}

// changeReconsideration stores the one that a rule gives back.
func (a *App) changeReconsideration(
	ctx context.Context, actor Actor, permission access.Permission, policyID int64,
	rule func(*policyWork, *reconsider.File) (*reconsider.Reconsideration, error),
) error {
	return a.changePolicy(ctx, actor, permission, PolicyRevision{ID: policyID, Seen: Latest}, func(p *policyWork) error {
		file, err := p.reconsiderationFile(p.r)
		if err != nil {
			return err
		}
		changed, err := rule(p, file)
		if err != nil {
			return err
		}
		if err := p.SaveReconsideration(policyID, changed); err != nil {
			return fmt.Errorf("storing a reconsideration: %w", err)
		}
		if changed.Decision == nil || p.r.Case == "" {
			return nil
		}
		return p.refreshCase(desk.Ref(p.r.Case)) // its diary follows the decision
	})
}

// OpenReconsideration starts one on a policy in force.
func (a *App) OpenReconsideration(ctx context.Context, actor Actor, policyID int64, cause reconsider.Cause, grounds string) error {
	open := func(p *policyWork, f *reconsider.File) (*reconsider.Reconsideration, error) {
		p.logOnPolicy(kindReconsideration, "Opened a reconsideration "+cause.Words())
		return f.Open(cause, grounds)
	}
	return a.changeReconsideration(ctx, actor, access.PrepareReconsiderations, policyID, open)
}

// RecordReconsideredReply reads a reinsurer's reply on the open one, in place of any earlier reply on the cession.
func (a *App) RecordReconsideredReply(ctx context.Context, actor Actor, policyID int64, cession inforce.CessionKey, words string) error {
	record := func(p *policyWork, f *reconsider.File) (*reconsider.Reconsideration, error) {
		change := trail.Change{Field: "Reply"}
		if current := f.Current(); current != nil {
			if earlier, _ := current.ReplyOn(cession); earlier != nil {
				change.Before = earlier.String()
			}
		}
		current, err := f.RecordReply(p.Act, cession, words)
		if err != nil {
			return nil, err
		}
		reply, _ := current.ReplyOn(cession)
		change.After = reply.String()
		entry := p.logOnPolicy(kindReconsideration, "Recorded the reply of "+f.Record.CessionName(cession)+" to a reconsideration")
		entry.Reinsurer = string(cession.Reinsurer)
		entry.Changes = []trail.Change{change}
		return current, nil
	}
	return a.changeReconsideration(ctx, actor, access.PrepareReconsiderations, policyID, record)
}

// WithdrawReconsideration closes the open one with no decision.
func (a *App) WithdrawReconsideration(ctx context.Context, actor Actor, policyID int64, reason string) error {
	withdraw := func(p *policyWork, f *reconsider.File) (*reconsider.Reconsideration, error) {
		p.logOnPolicy(kindReconsideration, "Withdrew a reconsideration")
		return f.Withdraw(reason)
	}
	return a.changeReconsideration(ctx, actor, access.PrepareReconsiderations, policyID, withdraw)
}

// DecideReconsideration closes the open one, puts the decision with its figures in the trail, and enters any change of rating.
func (a *App) DecideReconsideration(ctx context.Context, actor Actor, policyID int64, choice reconsider.Choice) error {
	decide := func(p *policyWork, f *reconsider.File) (*reconsider.Reconsideration, error) {
		review, err := f.Review(choice)
		if err != nil {
			return nil, err
		}
		if choice.Seen != "" && choice.Seen != review.Fingerprint {
			return nil, field.Refuse("", "The figures have changed since you checked them, so nothing was saved. Check them again.")
		}
		d := review.Decision
		d.By = p.By.ID
		if review.Rerating != nil {
			entered, err := p.enter(*review.Rerating)
			if err != nil {
				return nil, err
			}
			d.Event = entered.Number
		}
		entry := p.logOnPolicy(kindReconsiderationDecided, fmt.Sprint("Decided reconsideration ", f.Current().Number))
		entry.Changes = f.Changes(d)
		entry.Record, err = strictjson.Encode(d)
		return f.Close(d, choice.Reason), err
	}
	return a.changeReconsideration(ctx, actor, access.WorkCases, policyID, decide)
}
