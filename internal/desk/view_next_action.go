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
func (v *CaseView) NextAction(user *access.User) Action {
	approves := user.Can(access.ApproveOverrides)
	switch {
	case approves && v.State == AwaitingApproval && v.Decision().DecidedBy.ID != user.ID:
		return Action{Kind: ActionApprove}
	case approves && v.OpenBreach() != nil:
		return Action{Kind: ActionAnswerBreach}
	case user.Can(access.WorkCases):
		return v.underwritersAction()
	}
	return Action{}
}

func (v *CaseView) underwritersAction() Action {
	today := v.Act.Today()
	if doubted := v.DoubtedReplies(); len(doubted) > 0 {
		return Action{Kind: ActionCheckReading, Reinsurer: doubted[0].Reinsurer}
	}
	if queried := v.Queries(); len(queried) > 0 {
		return Action{Kind: ActionAnswerQuery, Decision: queried[0].Number}
	}
	asking := v.WithStatus(today, NeedsEvidence)
	switch {
	case v.State == Draft && len(v.Unshopped()) > 0:
		return Action{Kind: ActionShop}
	case v.State.In(Draft, Shopped) && v.Placement() != nil:
		return Action{Kind: ActionDecide}
	case v.State == Shopped && len(asking) > 0:
		return Action{Kind: ActionFollowUp, Reinsurer: asking[0].Reinsurer}
	case slices.Contains(v.Steps(v.Act), StepAwaitDate):
		return Action{}
	case v.State == Shopped && !slices.ContainsFunc(v.Submissions, func(s *Submission) bool { return s.Alive(today) }):
		return Action{Kind: ActionClose}
	case v.State == Decided:
		return Action{Kind: ActionAccept}
	case len(v.ByHand()) > 0:
		return Action{Kind: ActionSendNotices}
	case v.State.In(Settled...):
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
