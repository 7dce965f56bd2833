package app_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func BenchmarkPolicyList(b *testing.B) {
	d := testdesk.New(b)
	d.FillPolicies(100_000)
	for name, filter := range map[string]inforce.PolicyFilter{
		"newest":       {},
		"number":       {Words: "S-54321"},
		"common name":  {Words: "sample"},
		"rare status":  {Status: inforce.StatusClaimed},
		"no reinsurer": {Reinsurer: "birch"},
		"no terms":     {Concern: inforce.HasNoTerms},
	} {
		filter.Size = 25
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := d.FindPolicies(b.Context(), d.Anita, filter)
				require.NoError(b, err)
			}
		})
	}
	testdb.Exec(b, d.URL, `UPDATE policies SET ended_on = issued_on, end_cause = 'claimed' WHERE id % 100 = 0; ANALYZE policies`)
	b.Run("attention", func(b *testing.B) {
		for b.Loop() {
			_, err := d.PolicyConcerns(b.Context(), d.Anita)
			require.NoError(b, err)
		}
	})
}
