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
	for range 2 {
		for _, l := range testdb.Column[string](b, d.URL, "EXPLAIN ANALYZE SELECT count(DISTINCT lacking.id) "+unrecordedDeaths) {
			println(l)
		}
	}
	b.Run("attention", func(b *testing.B) {
		for b.Loop() {
			_, err := d.PolicyConcerns(b.Context(), d.Anita)
			require.NoError(b, err)
		}
	})
}

const (
	// In these, e is an event of the policy that has it.
	isStandingDeath = `e.kind = 'death' AND NOT EXISTS (SELECT FROM policy_events
		WHERE policy_id = e.policy_id AND kind = 'reversal' AND (details ->> 'reverses')::integer = e.number)`
	isOfSecondLife = `e.details ->> 'life' = '1'`
	// A policy that only takes up retention has no events, so its own row tells of its claim. A lapse after the death counts as a
	// lack, since the premiums of a dead insured often just stop.
	unrecordedDeaths = `FROM policies known
		LEFT JOIN policy_events e ON e.policy_id = known.id AND ` + isStandingDeath + `
		JOIN lives dead ON dead.id = CASE WHEN ` + isOfSecondLife + ` THEN known.second_life_id ELSE known.life_id END
		JOIN policies lacking ON dead.id IN (lacking.life_id, lacking.second_life_id) AND lacking.id <> known.id
		WHERE (e.number IS NOT NULL OR known.end_cause = 'claimed') AND known.end_cause <> 'not_taken'
			AND lacking.end_cause IN ('', 'lapsed')
			AND (lacking.ended_on IS NULL OR lacking.ended_on > coalesce(e.applies_on, known.ended_on))
			AND EXISTS (SELECT FROM policy_terms WHERE policy_id = lacking.id)
			AND NOT EXISTS (SELECT FROM policy_events e WHERE e.policy_id = lacking.id AND ` + isStandingDeath + `
				AND dead.id = CASE WHEN ` + isOfSecondLife + ` THEN lacking.second_life_id ELSE lacking.life_id END)`
)
