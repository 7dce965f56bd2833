package db

import "github.com/facdesk/facdesk/internal/inforce"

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
		WHERE known.id = ANY (ARRAY (SELECT policy_id FROM policy_events WHERE kind = 'death'
				UNION SELECT id FROM policies WHERE end_cause = 'claimed'))
			AND (e.number IS NOT NULL OR known.end_cause = 'claimed') AND known.end_cause <> 'not_taken'
			AND lacking.end_cause IN ('', 'lapsed')
			AND (lacking.ended_on IS NULL OR lacking.ended_on > coalesce(e.applies_on, known.ended_on))
			AND EXISTS (SELECT FROM policy_terms WHERE policy_id = lacking.id)
			AND NOT EXISTS (SELECT FROM policy_events e WHERE e.policy_id = lacking.id AND ` + isStandingDeath + `
				AND dead.id = CASE WHEN ` + isOfSecondLife + ` THEN lacking.second_life_id ELSE lacking.life_id END)`
)

// UnrecordedDeaths finds those of a policy's lives, on it and on their other policies.
func (t *Tx) UnrecordedDeaths(r *inforce.Record) (inforce.UnrecordedDeaths, error) {
	lifeIDs := make([]int64, len(r.Lives))
	for i, life := range r.Lives {
		lifeIDs[i] = life.ID
	}
	return many(t, unrecordedDeathFields.into, `SELECT `+unrecordedDeathFields.list+` `+unrecordedDeaths+`
		AND (known.life_id = ANY ($1) OR known.second_life_id = ANY ($1)) AND dead.id = ANY ($1)
		ORDER BY lacking.id, known.id, dead.id`, lifeIDs)
}

var unrecordedDeathFields = selecting(func(d *inforce.UnrecordedDeath) row {
	return row{
		{`CASE WHEN dead.birth IS NULL THEN '' ELSE dead.name END`, &d.Name},
		{`coalesce(e.applies_on, known.ended_on)`, &d.On},
		{`known.id`, &d.Known.ID},
		{`known.number`, &d.Known.Number},
		{`lacking.id`, &d.Lacking.ID},
		{`lacking.number`, &d.Lacking.Number},
	}
})
