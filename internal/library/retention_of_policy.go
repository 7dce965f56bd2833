package library

import (
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// RetentionLimitOf is the schedule's limit for a policy that no decision has priced. It is false if the library has no schedule.
func (l *Library) RetentionLimitOf(issueAges []int, rating pricing.Rating) (money.Dollars, bool) {
	version := l.Find(KindRetention, SoleKey)
	if version == nil {
		return 0, false
	}
	schedule, isSchedule := version.Item.(*Retention)
	if !isSchedule {
		return 0, false
	}
	lives := make([]RatedLife, len(issueAges))
	for i, age := range issueAges {
		lives[i] = RatedLife{IssueAge: age, Tables: schedule.Tables(rating.Life(i))}
	}
	return schedule.Limit(lives...), true
}
