package db

import (
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
)

// outsidePolicies are those that did not come through a case.
const outsidePolicies = `(SELECT * FROM policies WHERE case_id IS NULL) AS outside`

// outsideByLife has one on two lives twice.
const outsideByLife = `(SELECT life_id, number FROM policies WHERE case_id IS NULL
	UNION ALL SELECT second_life_id, number FROM policies WHERE case_id IS NULL AND second_life_id IS NOT NULL) AS outside`

func fieldsOfPolicy(p *inforce.Policy) row {
	return row{
		{"id", &p.ID}, {"number", &p.Number}, {"issued_on", &p.IssuedOn}, {"face", &p.Face}, {"retained", &p.Retained},
		{"ended_on", &p.EndedOn}, {"end_cause", &p.EndCause},
	}
}

var policyFields = selecting(fieldsOfPolicy)

var policyCessionFields = selecting(func(x *inforce.Cession) row {
	return row{
		{"decision", &x.Decision}, {"reinsurer", &x.Reinsurer}, {"ceded", &x.Ceded}, {"reference", &x.Reference},
		{"from_on", &x.From}, {"until_on", &x.Until}, {"automatic", &x.Automatic},
	}
})

// OutsidePolicies lists a life's policies that did not come through the desk, with the cessions of those that have any.
func (t *Tx) OutsidePolicies(lifeID int64) ([]inforce.Policy, error) {
	const ofLife = ` FROM ` + outsidePolicies + ` WHERE ` + onLife + ` ORDER BY id`
	policies, err := many(t, policyFields.into, `SELECT `+policyFields.list+ofLife, lifeID)
	if err != nil {
		return nil, err
	}
	for i := range policies {
		const ofPolicy = ` FROM policy_cessions WHERE policy_id = $1 ORDER BY number`
		policies[i].Cessions, err = many(t, policyCessionFields.into, `SELECT `+policyCessionFields.list+ofPolicy, policies[i].ID)
		if err != nil {
			return nil, err
		}
	}
	return policies, nil
}

// PoliciesOnLife lists all of a life's, ended ones too.
func (t *Tx) PoliciesOnLife(lifeID int64) ([]desk.LifePolicy, error) {
	return many(t, lifePolicyFields.into, `SELECT `+lifePolicyFields.list+` FROM policies p WHERE `+onLife+` ORDER BY id`, lifeID)
}

var lifePolicyFields = selecting(func(p *desk.LifePolicy) row {
	return row{
		{"id", &p.ID}, {"number", &p.Number}, {"face", &p.Face}, {`coalesce((SELECT ref FROM cases WHERE id = p.case_id), '')`, &p.Case},
		{`EXISTS (SELECT FROM policy_terms WHERE policy_id = p.id)`, &p.HasTerms},
		{`ended_on IS NULL AND EXISTS (SELECT FROM policy_cessions WHERE policy_id = p.id AND until_on IS NULL)`, &p.IsCeded},
	}
})

// HasTerms says whether a policy is kept up to date by events.
func (t *Tx) HasTerms(policyID int64) (bool, error) {
	return one(t, sole[bool], `SELECT EXISTS (SELECT FROM policy_terms WHERE policy_id = $1)`, policyID)
}

// SaveOutsidePolicy stores a policy that did not come through the desk.
func (t *Tx) SaveOutsidePolicy(lifeID int64, p inforce.Policy) error {
	return t.savePolicy(&p, row{{"life_id", lifeID}})
}

// SaveImportedPolicy stores one that did not come through the desk with its cessions, and gives a new one its ID.
func (t *Tx) SaveImportedPolicy(r *inforce.Record) error {
	owners := row{{"life_id", r.Lives[0].ID}}
	if len(r.Lives) > 1 {
		owners = append(owners, row{{"second_life_id", r.Lives[1].ID}}...)
	}
	if err := t.savePolicy(&r.Policy, owners); err != nil {
		return err
	}
	var batch pgx.Batch
	queuePolicyCessions(&batch, &r.Policy)
	return t.tx.SendBatch(t.ctx, &batch).Close()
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
			{"reinsurer", x.Reinsurer}, {"from_on", x.From}, {"automatic", x.Automatic},
		}
		changing := row{{"ceded", x.Ceded}, {"reference", x.Reference}, {"until_on", x.Until}}
		cession.queue(batch, "policy_cessions", "policy_id, number", changing)
	}
}
