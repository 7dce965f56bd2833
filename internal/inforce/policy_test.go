package inforce

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/trail"
)

var (
	policyDate = civil.On(2026, time.March, 2)
	endDate    = civil.On(2027, time.June, 1)
)

func splitPolicy() *Policy {
	p := &Policy{ID: 7, Number: "P-1", Face: 1_000_000, Retained: 200_000}
	p.Cede([]Cession{
		{Decision: 1, Reinsurer: "alder", Ceded: 500_000, Reference: "A-1", From: policyDate},
		{Decision: 1, Reinsurer: "elm", Ceded: 300_000, Reference: "E-1", From: policyDate},
	})
	return p
}

func cessionEnds(p *Policy) (dates []civil.Date) {
	for _, cession := range p.Cessions {
		dates = append(dates, cession.Until)
	}
	return dates
}

func TestAPolicyUsesRetentionOnlyWhileItIsInForce(t *testing.T) {
	assert.True(t, splitPolicy().InForce())
	assert.EqualValues(t, 200_000, splitPolicy().RetentionUsed())
	for name, end := range map[string]func(*Policy){
		"never issued":           func(p *Policy) { *p = Policy{} },
		"lapsed":                 func(p *Policy) { p.End(Lapsed, endDate) },
		"not taken":              (*Policy).MarkNotTaken,
		"ended outside the desk": func(p *Policy) { p.EndedOn = endDate },
	} {
		p := splitPolicy()
		end(p)
		assert.False(t, p.InForce(), name)
		assert.Zero(t, p.RetentionUsed(), name)
	}
}

func TestNewCessionsTakeBackTheOld(t *testing.T) {
	p := splitPolicy()
	p.Cede([]Cession{{Decision: 2, Reinsurer: "elm", Ceded: 800_000, From: policyDate}})
	assert.Equal(t, []civil.Date{policyDate, policyDate, 0}, cessionEnds(p))

	p.End(Claimed, endDate)
	assert.Equal(t, []civil.Date{policyDate, policyDate, endDate}, cessionEnds(p), "a claim revives none that was taken back")
	assert.Equal(t, Claimed, p.EndCause)
	assert.Equal(t, endDate, p.EndedOn)
}

func TestAPolicyNotTakenNeverCoveredAnyone(t *testing.T) {
	p := splitPolicy()
	p.MarkNotTaken()
	assert.Equal(t, []civil.Date{policyDate, policyDate}, cessionEnds(p))
	assert.Equal(t, NotTaken, p.EndCause)
	assert.Zero(t, p.EndedOn)
}

func TestChangesToAPolicy(t *testing.T) {
	after := *splitPolicy()
	added := []trail.Change{{Field: "Face", After: "$1,000,000"}, {Field: "Kept", After: "$200,000"}}
	assert.Equal(t, added, new(Policy).ChangesTo(after))
	assert.Empty(t, splitPolicy().ChangesTo(after))

	after.Retained = 0
	after.EndedOn = endDate
	changed := []trail.Change{{Field: "Kept", Before: "$200,000", After: "$0"}, {Field: "Ended", After: "1 Jun 2027"}}
	assert.Equal(t, changed, splitPolicy().ChangesTo(after))
}

func TestProblemsOfAPolicyFromOutsideTheDesk(t *testing.T) {
	birth := civil.On(1981, time.January, 10)
	today := endDate
	assert.Empty(t, (&Policy{Number: "P-1", Face: 100, Retained: 100, EndedOn: today}).Problems(birth, today))
	for _, test := range []struct {
		policy       Policy
		field, words string
	}{
		{Policy{Face: 100}, "policy", "required"},
		{Policy{Number: "P-1"}, "face", "from 1"},
		{Policy{Number: "P-1", Face: 100, Retained: 101}, "kept", "to the face, $100"},
		{Policy{Number: "P-1", Face: 100, Retained: -1}, "kept", "from $0"},
		{Policy{Number: "P-1", Face: 100, EndedOn: today + 1}, "ended", "in the future"},
		{Policy{Number: "P-1", Face: 100, EndedOn: birth - 1}, "ended", "before the life was born"},
	} {
		problems := test.policy.Problems(birth, today)
		assert.Len(t, problems, 1, test.words)
		assert.Contains(t, problems.Of(test.field), test.words)
	}
}

func TestACessionNeverEndsBeforeItBegins(t *testing.T) {
	dated := civil.On(2026, time.April, 1)
	policy := Policy{Face: 1000, Cessions: []Cession{{From: dated}}}
	policy.End(Claimed, dated.AddDays(-25))
	assert.Equal(t, dated, policy.Cessions[0].Until)
}
