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
	for name, c := range map[string]struct {
		outside money.Dollars
		shares  []RetainedShare
		want    []Excess
	}{
		"exactly at the limit":                   {400, []RetainedShare{share("A", 600, 1000, false)}, nil},
		"one over it":                            {401, []RetainedShare{share("A", 600, 1000, false)}, []Excess{{"A", 1001, 1000, VoidsDecision}}},
		"a low limit first, then a higher":       {0, []RetainedShare{share("B", 500, 1000, true), share("A", 500, 500, false)}, nil},
		"a high limit first, then a lower":       {0, []RetainedShare{share("A", 500, 1000, true), share("B", 500, 500, true)}, []Excess{{"B", 1000, 500, NeedsAnswer}}},
		"a case that keeps nothing":              {2000, []RetainedShare{share("A", 0, 1000, false)}, nil},
		"the unbound gives way, though earlier":  {0, []RetainedShare{share("A", 1000, 1000, false), share("B", 1000, 1000, true)}, []Excess{{"A", 2000, 1000, VoidsDecision}}},
		"the later of two unbound gives way":     {0, []RetainedShare{share("A", 600, 1000, false), share("B", 600, 1000, false)}, []Excess{{"B", 1200, 1000, VoidsDecision}}},
		"giving way is not always enough":        {900, []RetainedShare{share("A", 100, 1000, false), share("B", 300, 1000, true)}, []Excess{{"A", 1300, 1000, VoidsDecision}, {"B", 1200, 1000, NeedsAnswer}}},
		"an approved excess stands":              {0, []RetainedShare{allowing(share("A", 1200, 1000, false), 1200)}, []Excess{{"A", 1200, 1000, Approved}}},
		"an approval covers no more than it saw": {1, []RetainedShare{allowing(share("A", 1200, 1000, true), 1200)}, []Excess{{"A", 1201, 1000, NeedsAnswer}}},
	} {
		assert.Equal(t, c.want, Retention{Outside: c.outside, Shares: c.shares}.Excesses(), name)
	}
}
