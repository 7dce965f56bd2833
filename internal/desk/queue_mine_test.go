package desk

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/access"
)

func TestAStepThatAUserCannotTakeComesLastInTheirOwnList(t *testing.T) {
	var entries []QueueEntry
	for i, steps := range [][]Step{
		{StepAnswerBreach, StepAccept}, {StepPlace}, {StepAnswerBreach, StepSendPapers}, {StepDecide}, {StepCheckCover, StepApprove},
	} {
		entries = append(entries, QueueEntry{CaseID: int64(i + 1), UnderwriterID: 1, Progress: Progress{Steps: steps}})
	}
	row := func(id int64, step Step) string { return fmt.Sprint(id, step) }
	mine := func(id int64, role access.Role) (rows []string) {
		places, _ := SortQueue(entries, QueueFilter{Mine: true}, &access.User{Person: access.Person{ID: id}, Roles: []access.Role{role}}, 1)
		for _, place := range places {
			rows = append(rows, row(place.CaseID, place.Step))
		}
		return rows
	}
	assert.Equal(t, []string{
		row(5, StepCheckCover), row(4, StepDecide), row(3, StepSendPapers), row(2, StepPlace), row(1, StepAnswerBreach),
	}, mine(1, access.Underwriter))
	assert.Equal(t, []string{row(1, StepAnswerBreach), row(3, StepAnswerBreach), row(5, StepApprove)}, mine(2, access.Manager))
}
