package desk

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// Retention is all that the insurer keeps on one life.
type Retention struct {
	// Outside is kept on policies in force that did not come through the desk.
	Outside money.Dollars
	Shares  []RetainedShare
}

// RetainedShare is what one case keeps, as that counts against a limit.
type RetainedShare struct {
	Ref  Ref
	Kept money.Dollars
	// Limit is the schedule's, at the case's age and rating. Allowed is more where an override or an answer accepted more.
	Limit, Allowed money.Dollars
	KeptSince      time.Time
	// Bound says that a reinsurer's offer has been accepted, or that the policy is in force.
	Bound bool
}

// RetainedShare is that of the case's Retaining decision, given how that was priced. Limit is the schedule's at the life's true age.
func (c *Case) RetainedShare(priced library.Origin, limit money.Dollars) RetainedShare {
	d := c.Retaining()
	share := RetainedShare{Ref: c.Ref, Kept: c.CountedKept(), Limit: limit, Allowed: limit, KeptSince: d.keptSince()}
	share.Bound = c.State.In(Accepted, InForce) || d.Number == c.Correcting
	if decidedTotal := priced.AlreadyKept + d.CountedKept(); decidedTotal > priced.ScheduleLimit {
		share.Allowed = max(share.Allowed, decidedTotal)
	}
	for _, breach := range c.Breaches {
		if breach.AnsweredBy.ID != 0 && breach.FoundAt.After(share.KeptSince) {
			share.Allowed = max(share.Allowed, breach.Kept)
		}
	}
	return share
}

func (d *Decision) keptSince() time.Time { return *cmp.Or(d.KeptSince, &d.DecidedAt) }

// KeptAfter sums what is kept by the cases that were decided after a policy that is being corrected.
func (r Retention) KeptAfter(c *Case) (kept money.Dollars) {
	old := c.beingCorrected()
	for _, share := range r.Shares {
		if old != nil && share.Ref != c.Ref && share.KeptSince.After(old.keptSince()) {
			kept += share.Kept
		}
	}
	return kept
}

// PriorBeside is what counts against a new decision's limits. Cases decided after a policy made room for it, so they do not
// stop its correction from keeping as much again.
func (c *Case) PriorBeside(lib *library.Library, today civil.Date, exposure Exposure) Prior {
	prior := exposure.Prior()
	if exposure.KeptLater == 0 {
		return prior
	}
	priced, _ := c.Price(lib, today, prior) // whoever prices the case meets the same fault
	if priced == nil {
		return prior
	}
	keptEarlier := exposure.Kept - exposure.KeptLater
	besideTheOldAmount := priced.Origin.ScheduleLimit - c.beingCorrected().CountedKept()
	prior.Kept = max(keptEarlier, min(exposure.Kept, besideTheOldAmount))
	return prior
}

// RetentionLimit is the one that a decision was priced on, unless the life's age has been corrected since.
func (c *Case) RetentionLimit(lib *library.Library, priced library.Origin) money.Dollars {
	version := lib.Find(library.KindRetention, library.SoleKey)
	if version == nil || c.Erased() {
		return priced.ScheduleLimit
	}
	schedule, isSchedule := version.Item.(*library.Retention)
	now, _ := lib.Price(c.Risk()) // the age is known even where the rates are not
	lives := priced.RatedLives()
	lives[0].IssueAge = now.IssueAge
	if len(lives) > 1 && now.SecondIssueAge != 0 {
		lives[1].IssueAge = now.SecondIssueAge
	}
	if !isSchedule || now.IssueAge == 0 || slices.Equal(lives, priced.RatedLives()) {
		return priced.ScheduleLimit
	}
	return schedule.Limit(lives...) // an age past the schedule keeps nothing
}

// Excess is more kept on a life than a case's limit allows.
type Excess struct {
	Ref Ref
	// Kept counts the case, the policies from outside the desk, and the cases decided before it.
	Kept, Limit money.Dollars
	Outcome     ExcessOutcome
	// Life is set where a case on two lives is told of its excess.
	Life WhichLife
}

// Graver is the one that counts, of a case's excesses on its two lives. Either may be nil.
func Graver(a, b *Excess) *Excess {
	switch {
	case a == nil || b == nil:
		return cmp.Or(a, b)
	case a.Outcome != b.Outcome && a.Outcome == VoidsDecision:
		return a
	case a.Outcome != b.Outcome, b.Kept > a.Kept:
		return b
	}
	return a
}

// ExcessOutcome is what follows from an excess.
type ExcessOutcome string

// The outcomes.
const (
	// VoidsDecision is for a case that nobody is bound to yet, and which can still keep less.
	VoidsDecision ExcessOutcome = "voids_decision"
	NeedsAnswer   ExcessOutcome = "needs_answer"
	// Approved was accepted by an override, or by the answer to a breach.
	Approved ExcessOutcome = "approved"
)

func (e Excess) String() string {
	return fmt.Sprintf("%s is kept on %s, against a limit of %s", e.Kept, e.Life.Words(), e.Limit)
}

// inProspect words an excess that has not come about yet.
func (e Excess) inProspect() string {
	return fmt.Sprintf("%s would be kept on %s, against a limit of %s", e.Kept, e.Life.Words(), e.Limit)
}

// Excesses is the one rule of retention. Each case must fit its own limit beside all that was kept before it, as it had
// to when it was decided. Where one does not, decisions that are not yet bound give way, the latest first.
func (r Retention) Excesses() []Excess {
	shares := slices.SortedStableFunc(slices.Values(r.Shares), func(a, b RetainedShare) int {
		return cmp.Or(a.KeptSince.Compare(b.KeptSince), cmp.Compare(a.Ref, b.Ref))
	})
	shares = slices.DeleteFunc(shares, func(share RetainedShare) bool { return share.Kept == 0 })
	var voided []Excess
	for {
		remaining, givesWay := r.excessesOf(shares)
		if givesWay == nil {
			return append(voided, remaining...)
		}
		voided = append(voided, *givesWay)
		shares = slices.DeleteFunc(shares, func(share RetainedShare) bool { return share.Ref == givesWay.Ref })
	}
}

// excessesOf goes through shares in order, and stops at the first decision that must give way.
func (r Retention) excessesOf(shares []RetainedShare) (remaining []Excess, givesWay *Excess) {
	kept := r.Outside
	var lastUnbound Ref
	for _, share := range shares {
		kept += share.Kept
		if !share.Bound {
			lastUnbound = share.Ref
		}
		switch {
		case kept <= share.Limit:
		case kept <= share.Allowed:
			remaining = append(remaining, Excess{Ref: share.Ref, Kept: kept, Limit: share.Limit, Outcome: Approved})
		case lastUnbound != "":
			return nil, &Excess{Ref: lastUnbound, Kept: kept, Limit: share.Limit, Outcome: VoidsDecision}
		default:
			remaining = append(remaining, Excess{Ref: share.Ref, Kept: kept, Limit: share.Limit, Outcome: NeedsAnswer})
		}
	}
	return remaining, nil
}

// ExcessOf is a case's excess, unless that has been approved. It is nil for a case within its limit.
func (r Retention) ExcessOf(ref Ref) *Excess {
	for _, excess := range r.Excesses() {
		if excess.Ref == ref && excess.Outcome != Approved {
			return &excess
		}
	}
	return nil
}

// Voided lists the cases whose decisions must give way.
func (r Retention) Voided() []Ref {
	var refs []Ref
	for _, excess := range r.Excesses() {
		if excess.Outcome == VoidsDecision {
			refs = append(refs, excess.Ref)
		}
	}
	return refs
}

// Consequences says what would follow, were this what is kept on the life.
func (r Retention) Consequences() []string {
	var lines []string
	for _, excess := range r.Excesses() {
		amounts := excess.inProspect()
		switch excess.Outcome {
		case VoidsDecision:
			lines = append(lines, fmt.Sprintf("The decision on %s will be void: %s.", excess.Ref, amounts))
		case NeedsAnswer:
			line := fmt.Sprintf("%s will be in breach of retention until someone answers for it: %s.", excess.Ref, amounts)
			lines = append(lines, line)
		}
	}
	return lines
}
