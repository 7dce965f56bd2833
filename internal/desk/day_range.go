package desk

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
)

// dayOutOfRange is the fault of a date that must lie between some named day and today.
func dayOutOfRange(name, earliestName string, earliest, today civil.Date) field.Problem {
	problem := field.Problem{Field: name, Message: fmt.Sprintf("must be from %s, %s, to today, %s", earliestName, earliest, today)}
	problem.OnPage = problem.Message
	if earliest == today {
		problem.OnPage = fmt.Sprintf("must be today, %s, since it cannot be before %s or in the future", today, earliestName)
	}
	return problem
}
