package db

import (
	"slices"

	"github.com/facdesk/facdesk/internal/claim"
)

func fieldsOfStep(s *claim.Step) row {
	return row{
		{"number", &s.Number}, {"kind", &s.Kind}, {"reinsurer", &s.Reinsurer}, {"death", &s.Death}, {"done_on", &s.On},
		{"cents", &s.Cents}, {"reverses", &s.Reverses}, {"entered_at", &s.EnteredAt}, {"note", &s.Note},
	}
}

type policyStep struct {
	policyID int64
	claim.Step
}

var policyStepFields = selecting(func(s *policyStep) row {
	return slices.Concat(fieldsOfStep(&s.Step), row{
		{"policy_id", &s.policyID}, {"coalesce(user_id, 0)", &s.By.ID},
		{"coalesce((SELECT name FROM users WHERE id = user_id), '')", &s.By.Name},
	})
})

// ClaimSteps loads those of some policies, by the policy's ID.
func (t *Tx) ClaimSteps(policyIDs ...int64) (map[int64]claim.Steps, error) {
	rows, err := many(t, policyStepFields.into,
		`SELECT `+policyStepFields.list+` FROM claim_steps WHERE policy_id = ANY ($1) ORDER BY number`, policyIDs)
	steps := map[int64]claim.Steps{}
	for _, s := range rows {
		steps[s.policyID] = append(steps[s.policyID], s.Step)
	}
	return steps, err
}

// AddClaimStep stores one.
func (t *Tx) AddClaimStep(policyID int64, step claim.Step) error {
	var user *int64
	if step.By.ID != 0 {
		user = &step.By.ID
	}
	return t.add("claim_steps", slices.Concat(row{{"policy_id", policyID}, {"user_id", user}}, fieldsOfStep(&step)))
}

// openClaims selects the policies, among those that meet a condition, on which claim.Share.IsOpen holds for some reinsurer.
func openClaims(among string) string {
	return `SELECT DISTINCT policy_id FROM (
		SELECT policy_id, reinsurer, (array_agg(problem ORDER BY id DESC))[1] <> '' AS unpriced, 0 AS written_off,
			-sum(standard_cents + table_extra_cents + flat_extra_cents + allowance_cents + premium_tax_cents + fee_cents
				+ benefit_cents + interest_cents + expenses_cents) AS unpaid
		FROM statement_lines WHERE kind IN ('death', 'claim_costs') AND ` + among + `
		GROUP BY policy_id, reinsurer, automatic, kind, event, year HAVING NOT (array_agg(reversal ORDER BY id DESC))[1]
		UNION ALL
		SELECT policy_id, reinsurer, false,
			CASE WHEN kind = 'written_off' AND NOT ` + isReversed("s.policy_id", "s.death") + ` THEN cents ELSE 0 END,
			CASE kind WHEN 'recovered' THEN -cents WHEN 'paid_back' THEN cents ELSE 0 END
		FROM claim_steps s WHERE ` + among + `
			AND NOT EXISTS (SELECT FROM claim_steps WHERE policy_id = s.policy_id AND reverses = s.number)
	) AS parts GROUP BY policy_id, reinsurer HAVING bool_or(unpriced) OR sum(unpaid) NOT BETWEEN 0 AND sum(written_off)`
}

// isReversed is the condition that a policy's numbered event has been taken back.
func isReversed(policyID, event string) string {
	return `EXISTS (SELECT FROM policy_events e WHERE e.policy_id = ` + policyID + `
		AND (e.details ->> 'reverses')::integer = ` + event + `)`
}

// PoliciesWithOpenClaims lists those on which money is still to be recovered or paid back.
func (t *Tx) PoliciesWithOpenClaims() ([]int64, error) {
	return many(t, sole[int64], openClaims(`true`)+` ORDER BY policy_id`)
}

// HasUnrecoveredClaim says whether money is still to be recovered, or paid back, on any policy of a life.
func (t *Tx) HasUnrecoveredClaim(lifeID int64) (bool, error) {
	const ofLife = `policy_id = ANY (ARRAY (SELECT id FROM policies WHERE life_id = $1 OR second_life_id = $1))`
	return one(t, sole[bool], `SELECT EXISTS (`+openClaims(ofLife)+`)`, lifeID)
}
