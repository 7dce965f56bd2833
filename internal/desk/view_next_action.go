package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/library"
)

// ActionKind is something that a user can do to a case from its page.
type ActionKind int

// The kinds.
const (
	ActionNone ActionKind = iota
	ActionApprove
	ActionAnswerBreach
	ActionCheckReading
	ActionAnswerQuery
	ActionShop
	ActionDecide
	ActionFollowUp
	ActionClose
	ActionAccept
	ActionSendNotices
	ActionPutInForce
)

// Action is a kind, with the reinsurer or the decision that it concerns, if any.
type Action struct {
	Kind      ActionKind
	Reinsurer library.Key
	Decision  int
}

// NextAction is the one thing that a user would most likely do now.
func (f *CaseView) NextAction(user *access.User) Action {
	approves := user.Can(access.ApproveOverrides)
	switch {
	case approves && f.State == AwaitingApproval && f.Decision().DecidedBy.ID != user.ID:
		return Action{Kind: ActionApprove}
	case approves && f.OpenBreach() != nil:
		return Action{Kind: ActionAnswerBreach}
	case user.Can(access.WorkCases):
		return f.underwritersAction()
	}
	return Action{}
}

func (f *CaseView) underwritersAction() Action {
	today := f.Act.Today()
	if doubted := f.DoubtedReplies(); len(doubted) > 0 {
		return Action{Kind: ActionCheckReading, Reinsurer: doubted[0].Reinsurer}
	}
	if queried := f.Queries(); len(queried) > 0 {
		return Action{Kind: ActionAnswerQuery, Decision: queried[0].Number}
	}
	asking := f.WithStatus(today, NeedsEvidence)
	switch {
	case f.State == Draft && len(f.Unshopped()) > 0:
		return Action{Kind: ActionShop}
	case f.State.In(Draft, Shopped) && f.Placement() != nil:
		return Action{Kind: ActionDecide}
	case f.State == Shopped && len(asking) > 0:
		return Action{Kind: ActionFollowUp, Reinsurer: asking[0].Reinsurer}
	case slices.Contains(f.Steps(f.Act), StepAwaitDate):
		return Action{}
	case f.State == Shopped && !slices.ContainsFunc(f.Submissions, func(s *Submission) bool { return s.Alive(today) }):
		return Action{Kind: ActionClose}
	case f.State == Decided:
		return Action{Kind: ActionAccept}
	case len(f.ByHand()) > 0:
		return Action{Kind: ActionSendNotices}
	case f.State.In(Settled...):
		return Action{Kind: ActionPutInForce}
	}
	return Action{}
}

// ReviewTurn is what one user may do in the review of a decision.
type ReviewTurn struct {
	Status ReviewStep
	// OwesAnswer is for an underwriter while a query is open.
	OwesAnswer, MayQuery, MaySignOff bool
	// WhyNotSigner is for a reviewer who may not sign off a decision that is still to be signed off.
	WhyNotSigner string
}

// ReviewTurnOf gives a user's. Reviewers is everyone who could sign the decision off.
func (c *Case) ReviewTurnOf(d *Decision, user *access.User, reviewers []access.Person) ReviewTurn {
	turn := ReviewTurn{Status: c.ReviewOf(d)}
	turn.OwesAnswer = user.Can(access.WorkCases) && turn.Status == Queried
	if !user.Can(access.ReviewDecisions) {
		return turn
	}
	turn.MayQuery = d.DecidedBy.ID != user.ID
	if turn.Status != SignedOff {
		turn.WhyNotSigner = d.WhyNotReviewer(user.Person, reviewers)
		turn.MaySignOff = turn.WhyNotSigner == ""
	}
	return turn
}
