package db

import (
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/inforce"
)

// outsidePolicies are those that did not come through a case.
const outsidePolicies = `(SELECT * FROM policies WHERE case_id IS NULL) AS outside`

var policyFields = selecting(func(p *inforce.Policy) row {
	return row{
		{"id", &p.ID}, {"number", &p.Number}, {"issued_on", &p.IssuedOn}, {"face", &p.Face}, {"retained", &p.Retained},
		{"ended_on", &p.EndedOn}, {"end_cause", &p.EndCause},
	}
})

var policyCessionFields = selecting(func(x *inforce.Cession) row {
	return row{
		{"decision", &x.Decision}, {"reinsurer", &x.Reinsurer}, {"ceded", &x.Ceded}, {"reference", &x.Reference},
		{"from_on", &x.From}, {"until_on", &x.Until}, {"automatic", &x.Automatic},
	}
})

// OutsidePolicies lists a life's policies that did not come through the desk.
func (t *Tx) OutsidePolicies(lifeID int64) ([]inforce.Policy, error) {
	return many(t, policyFields.into, `SELECT `+policyFields.list+` FROM `+outsidePolicies+` WHERE life_id = $1 ORDER BY id`, lifeID)
}

// SaveOutsidePolicy stores a policy that did not come through the desk.
func (t *Tx) SaveOutsidePolicy(lifeID int64, p inforce.Policy) error {
	return t.savePolicy(&p, row{{"life_id", lifeID}})
}

// savePolicy gives a new policy its ID. Owners is its case, if it has one, and its lives.
func (t *Tx) savePolicy(p *inforce.Policy, owners row) (err error) {
	values := slices.Concat(owners, row{
		{"number", p.Number}, {"issued_on", p.IssuedOn}, {"face", p.Face}, {"retained", p.Retained},
		{"ended_on", p.EndedOn}, {"end_cause", p.EndCause},
	})
	if p.ID == 0 {
		p.ID, err = t.addForID("policies", values)
		return err
	}
	return t.set("policies", p.ID, values)
}

func queuePolicyCessions(batch *pgx.Batch, p *inforce.Policy) {
	for i, x := range p.Cessions {
		cession := row{
			{"policy_id", p.ID}, {"number", i + 1}, {"decision", x.Decision},
			{"reinsurer", x.Reinsurer}, {"ceded", x.Ceded}, {"from_on", x.From}, {"automatic", x.Automatic},
		}
		cession.queue(batch, "policy_cessions", "policy_id, number", row{{"reference", x.Reference}, {"until_on", x.Until}})
	}
}
