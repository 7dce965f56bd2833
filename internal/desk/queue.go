package desk

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
)

// Steps that only the queue knows. They follow from other records, so they are not stored, and the API does not give them.
const (
	StepConfirmMail Step = "confirm_mail"
	StepAnswerQuery Step = "answer_query"
	StepSendNotices Step = "send_notices"
)

// ApproverSteps fall to any actuary or manager, whoever's case it is.
var ApproverSteps = []Step{StepAnswerBreach, StepApprove}

func (s Step) isOpenTo(user *access.User) bool {
	if slices.Contains(ApproverSteps, s) {
		return user.Can(access.ApproveOverrides)
	}
	return user.Can(access.WorkCases)
}

// The steps by how pressing they are, the most pressing first.
var (
	stepsRiskingCover = []Step{StepAnswerBreach, StepCheckCover, StepCheckOffer, StepCheckReading, StepCorrect}
	stepsToDo         = []Step{
		StepConfirmMail, StepAnswerQuery, StepApprove, StepReconfirm, StepChoose, StepDecideAgain, StepDecide, StepConsent, StepAccept,
		StepSendRequirements, StepSendPapers, StepSendNotices, StepExtend, StepDiary, StepShopOrClose, StepShop,
	}
	stepsAwaitingOthers = []Step{StepAwaitFinal, StepAwaitReply, StepPlace, StepAwaitDate}
	stepsByUrgency      = slices.Concat(stepsRiskingCover, stepsToDo, stepsAwaitingOthers)
)

// QueueGroup is a filter of the queue: the trays that call for one kind of work. An empty one is the whole queue.
type QueueGroup string

// The groups.
const (
	GroupExpiring QueueGroup = "expiring"
	GroupCheck    QueueGroup = "check"
	GroupConfirm  QueueGroup = "confirm"
	GroupShop     QueueGroup = "shop"
	GroupDecide   QueueGroup = "decide"
	GroupApprove  QueueGroup = "approve"
	GroupAccept   QueueGroup = "accept"
	GroupSend     QueueGroup = "send"
	GroupChase    QueueGroup = "chase"
	GroupPlace    QueueGroup = "place"
)

// QueueGroups lists them as they are shown.
var QueueGroups = []QueueGroup{
	GroupExpiring, GroupCheck, GroupConfirm, GroupShop, GroupDecide, GroupApprove, GroupAccept, GroupSend, GroupChase, GroupPlace,
}

func (s Step) group() QueueGroup {
	switch s {
	case StepAnswerBreach, StepCheckCover, StepCheckOffer, StepCheckReading, StepAnswerQuery:
		return GroupCheck
	case StepConfirmMail:
		return GroupConfirm
	case StepShop, StepShopOrClose:
		return GroupShop
	case StepCorrect, StepChoose, StepDecide, StepDecideAgain:
		return GroupDecide
	case StepApprove:
		return GroupApprove
	case StepConsent, StepAccept:
		return GroupAccept
	case StepSendRequirements, StepSendPapers, StepSendNotices:
		return GroupSend
	case StepReconfirm, StepExtend, StepDiary, StepAwaitFinal, StepAwaitReply, StepAwaitDate:
		return GroupChase
	case StepPlace:
		return GroupPlace
	}
	return ""
}

// QueueFilter picks a page of the queue.
type QueueFilter struct {
	Mine       bool
	Group      QueueGroup
	Page, Size int // Page counts from 1
}

// WaitingMail is an item in the Inbox that quotes a case's reference, or was added for it.
type WaitingMail struct {
	CaseID, ItemID int64
	AddedAt        time.Time
}

// QueueEntry is the little that it takes to count a case and give it its place in the queue.
type QueueEntry struct {
	CaseID, UnderwriterID int64
	State                 State
	Queries               int
	Progress
	// Mail is the oldest first.
	Mail []WaitingMail
}

func (e *QueueEntry) isExpiring(today civil.Date) bool {
	return e.Deadline != 0 && IsSoon(e.Deadline, today) && e.State.In(Shopped, AwaitingApproval, Decided, Accepted)
}

func (e *QueueEntry) isFor(user *access.User) bool {
	needsApprover := slices.ContainsFunc(e.Steps, func(step Step) bool { return slices.Contains(ApproverSteps, step) })
	return e.UnderwriterID == user.ID || needsApprover && user.Can(access.ApproveOverrides)
}

// allSteps has the most pressing first.
func (e *QueueEntry) allSteps(today civil.Date) []Step {
	steps := slices.Clone(e.StepsOn(today))
	if len(e.Mail) > 0 {
		steps = append(steps, StepConfirmMail)
	}
	if e.Queries > 0 {
		steps = append(steps, StepAnswerQuery)
	}
	if e.DueNotices > 0 {
		steps = append(steps, StepSendNotices)
	}
	slices.SortFunc(steps, func(a, b Step) int { return slices.Index(stepsByUrgency, a) - slices.Index(stepsByUrgency, b) })
	return slices.Compact(steps)
}

// Urgency is a part of the queue. The lowest comes first.
type Urgency int

// The parts.
const (
	RisksCover Urgency = iota
	NearsDeadline
	HasWork
	AwaitsOthers
)

// QueuePlace is a case in the queue, with the one step that its row leads to.
type QueuePlace struct {
	*QueueEntry
	Urgency Urgency
	Step    Step
	// OtherSteps are the rest of what the case waits for.
	OtherSteps []Step
	// rank orders the cases of one urgency.
	rank int
}

// leadingStep is the index of the step that a row leads to. In their own list, that is work that the user can do now, if there is any.
func leadingStep(steps []Step, f QueueFilter, user *access.User) int {
	isAskedFor := func(step Step) bool { return f.Group == "" || f.Group == GroupExpiring || step.group() == f.Group }
	isDoable := func(step Step) bool {
		isBarred := step == StepAccept && slices.Contains(steps, StepAnswerBreach)
		return isAskedFor(step) && step.isOpenTo(user) && !isBarred && !slices.Contains(stepsAwaitingOthers, step)
	}
	if doable := slices.IndexFunc(steps, isDoable); f.Mine && doable >= 0 {
		return doable
	}
	return slices.IndexFunc(steps, isAskedFor)
}

func (e *QueueEntry) place(steps []Step, f QueueFilter, user *access.User, today civil.Date) QueuePlace {
	lead := leadingStep(steps, f, user)
	p := QueuePlace{QueueEntry: e, Step: steps[lead], Urgency: HasWork}
	p.OtherSteps = slices.Delete(steps, lead, lead+1)
	p.rank = slices.Index(stepsByUrgency, p.Step)
	switch {
	case f.Mine && !p.Step.isOpenTo(user):
		p.Urgency = AwaitsOthers
		p.rank += len(stepsByUrgency)
	case slices.Contains(stepsRiskingCover, p.Step):
		p.Urgency = RisksCover
	case e.isExpiring(today):
		p.Urgency = NearsDeadline
		p.rank = 0
	case slices.Contains(stepsAwaitingOthers, p.Step), p.Step == StepApprove && !user.Can(access.ApproveOverrides):
		p.Urgency = AwaitsOthers
	}
	return p
}

func compareUrgency(a, b QueuePlace) int {
	due := func(p QueuePlace) civil.Date { return cmp.Or(p.Deadline, p.Diary, math.MaxInt32) }
	return cmp.Or(cmp.Compare(a.Urgency, b.Urgency), a.rank-b.rank, cmp.Compare(due(a), due(b)), cmp.Compare(a.CaseID, b.CaseID))
}

// QueueCounts are numbers of cases. One with several steps counts in the group of each.
type QueueCounts struct {
	Mine, Everyone int
	// Groups are within whichever of those two was asked for.
	Groups map[QueueGroup]int
}

// SortQueue counts some entries, and puts in order those that a filter picks.
func SortQueue(entries []QueueEntry, f QueueFilter, user *access.User, today civil.Date) ([]QueuePlace, QueueCounts) {
	counts := QueueCounts{Everyone: len(entries), Groups: map[QueueGroup]int{}}
	var places []QueuePlace
	for i := range entries {
		e := &entries[i]
		if e.isFor(user) {
			counts.Mine++
		} else if f.Mine {
			continue
		}
		steps := e.allSteps(today)
		groups := make([]QueueGroup, 0, 4)
		if e.isExpiring(today) {
			groups = append(groups, GroupExpiring)
		}
		for _, step := range steps {
			if !slices.Contains(groups, step.group()) {
				groups = append(groups, step.group())
			}
		}
		for _, group := range groups {
			counts.Groups[group]++
		}
		if len(steps) > 0 && (f.Group == "" || slices.Contains(groups, f.Group)) {
			places = append(places, e.place(steps, f, user, today))
		}
	}
	slices.SortFunc(places, compareUrgency)
	return places, counts
}

// Queue is one page of the queue.
type Queue struct {
	QueueFilter
	Counts QueueCounts
	// Total is how many cases the filter picks.
	Total int
	Rows  []QueueRow
	// ToReconsider counts the policies on the list of reconsiderations, which need not have a case.
	ToReconsider int
	// HasCases says that the desk has any case at all.
	HasCases bool
}
