package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
)

func TestEveryStepHasAPlaceInTheQueueAndAGroup(t *testing.T) {
	assert.ElementsMatch(t, append([]Step{StepConfirmMail, StepAnswerQuery, StepSendNotices}, Steps...), stepsByUrgency)
	for _, step := range stepsByUrgency {
		assert.Contains(t, QueueGroups, step.group(), step)
	}
}

func TestTheQueueHasTheMostUrgentFirstAndEachCaseOnce(t *testing.T) {
	today := civil.On(2026, 3, 2)
	entry := func(id, underwriter int64, state State, days int, steps ...Step) QueueEntry {
		e := QueueEntry{CaseID: id, UnderwriterID: underwriter, State: state, Progress: Progress{Steps: steps}}
		if days != 0 {
			e.Deadline = today.AddDays(days)
		}
		return e
	}
	entries := []QueueEntry{
		entry(1, 1, Accepted, 60, StepPlace),
		entry(2, 1, Shopped, 15, StepDecide),
		entry(3, 1, Shopped, 14, StepDecide),
		entry(4, 1, Shopped, 3, StepAwaitReply),
		entry(5, 2, InForce, 0, StepAnswerBreach),
		entry(6, 1, AwaitingApproval, 30, StepApprove),
		entry(7, 1, Accepted, 90, StepPlace),
		entry(8, 1, Shopped, 0, StepAwaitDate),
		entry(9, 2, Withdrawn, 0),
	}
	entries[6].DueNotices = 2
	entries[7].Diary = today
	entries[8].Mail = []WaitingMail{{ItemID: 1}}
	underwriter := &access.User{Person: access.Person{ID: 1}, Roles: []access.Role{access.Underwriter}}
	manager := &access.User{Person: access.Person{ID: 3}, Roles: []access.Role{access.Manager}}
	order := func(f QueueFilter, user *access.User) (ids []int64) {
		places, _ := SortQueue(entries, f, user, today)
		for _, place := range places {
			ids = append(ids, place.CaseID)
		}
		return ids
	}
	assert.Equal(t, []int64{5, 4, 3, 9, 2, 7, 8, 6, 1}, order(QueueFilter{}, underwriter))
	assert.Equal(t, []int64{5, 4, 3, 9, 6, 2, 7, 8, 1}, order(QueueFilter{}, manager))
	assert.Equal(t, []int64{5, 6}, order(QueueFilter{Mine: true}, manager))
	assert.Equal(t, []int64{4, 3}, order(QueueFilter{Group: GroupExpiring}, manager))

	places, counts := SortQueue(entries, QueueFilter{Mine: true, Group: GroupPlace}, underwriter, today)
	groups := map[QueueGroup]int{GroupExpiring: 2, GroupDecide: 2, GroupApprove: 1, GroupSend: 1, GroupChase: 2, GroupPlace: 2}
	assert.Equal(t, QueueCounts{Mine: 7, Everyone: 9, Groups: groups}, counts)
	assert.Equal(t, StepPlace, places[1].Step, "a filter leads to its own step")
	assert.Equal(t, []Step{StepSendNotices}, places[1].OtherSteps)
}

func TestAReferenceIsReadAsItIsTyped(t *testing.T) {
	for _, text := range []string{"FAC-2026-0129", " fac 2026 0129", "FAC2026–0129", "2026/0129"} {
		assert.Equal(t, Ref("FAC-2026-0129"), RefIn(text), text)
	}
	assert.Empty(t, RefIn("0129"))
	assert.Empty(t, RefIn("P-2026-0129"))
}
