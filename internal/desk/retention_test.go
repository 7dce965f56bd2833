package desk

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/money"
)

// share is in thousands, and is decided on the day of its letter.
func share(ref Ref, kept, limit money.Dollars, bound bool) RetainedShare {
	decidedAt := time.Date(2026, time.March, int(ref[0]-'A'+1), 0, 0, 0, 0, time.UTC)
	return RetainedShare{Ref: ref, Kept: kept, Limit: limit, Allowed: limit, KeptSince: decidedAt, Bound: bound}
}

func allowing(s RetainedShare, allowed money.Dollars) RetainedShare {
	s.Allowed = allowed
	return s
}

func TestTheOneRuleOfRetention(t *testing.T) {
	const bound, unbound = true, false
	for name, test := range map[string]struct {
		outside money.Dollars
		shares  []RetainedShare
		want    []Excess
	}{
		"exactly at the limit": {
			outside: 400,
			shares:  []RetainedShare{share("A", 600, 1000, unbound)},
		},
		"one over it": {
			outside: 401,
			shares:  []RetainedShare{share("A", 600, 1000, unbound)},
			want:    []Excess{{"A", 1001, 1000, VoidsDecision, ""}},
		},
		"a low limit first, then a higher": {
			shares: []RetainedShare{share("B", 500, 1000, bound), share("A", 500, 500, unbound)},
		},
		"a high limit first, then a lower": {
			shares: []RetainedShare{share("A", 500, 1000, bound), share("B", 500, 500, bound)},
			want:   []Excess{{"B", 1000, 500, NeedsAnswer, ""}},
		},
		"a case that keeps nothing": {
			outside: 2000,
			shares:  []RetainedShare{share("A", 0, 1000, unbound)},
		},
		"the unbound gives way, though earlier": {
			shares: []RetainedShare{share("A", 1000, 1000, unbound), share("B", 1000, 1000, bound)},
			want:   []Excess{{"A", 2000, 1000, VoidsDecision, ""}},
		},
		"the later of two unbound gives way": {
			shares: []RetainedShare{share("A", 600, 1000, unbound), share("B", 600, 1000, unbound)},
			want:   []Excess{{"B", 1200, 1000, VoidsDecision, ""}},
		},
		"giving way is not always enough": {
			outside: 900,
			shares:  []RetainedShare{share("A", 100, 1000, unbound), share("B", 300, 1000, bound)},
			want:    []Excess{{"A", 1300, 1000, VoidsDecision, ""}, {"B", 1200, 1000, NeedsAnswer, ""}},
		},
		"an approved excess stands": {
			shares: []RetainedShare{allowing(share("A", 1200, 1000, unbound), 1200)},
			want:   []Excess{{"A", 1200, 1000, Approved, ""}},
		},
		"an approval covers no more than it saw": {
			outside: 1,
			shares:  []RetainedShare{allowing(share("A", 1200, 1000, bound), 1200)},
			want:    []Excess{{"A", 1201, 1000, NeedsAnswer, ""}},
		},
	} {
		assert.Equal(t, test.want, Retention{Outside: test.outside, Shares: test.shares}.Excesses(), name)
	}
}
