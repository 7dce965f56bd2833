package db

import (
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
)

// outsidePolicies are those that did not come through a case.
const outsidePolicies = `(SELECT * FROM policies WHERE case_id IS NULL) AS outside`

const policyColumns = `id, number, issued_on, face, retained, ended_on, end_cause`

func intoPolicy(p *inforce.Policy) []any {
	return []any{&p.ID, &p.Number, &p.IssuedOn, &p.Face, &p.Retained, &p.EndedOn, &p.EndCause}
}

// OutsidePolicies lists a life's policies that did not come through the desk.
func (t *Tx) OutsidePolicies(lifeID int64) ([]inforce.Policy, error) {
	return many(t, intoPolicy, `SELECT `+policyColumns+` FROM `+outsidePolicies+` WHERE life_id = $1 ORDER BY id`, lifeID)
}

// SaveOutsidePolicy stores a policy that did not come through the desk.
func (t *Tx) SaveOutsidePolicy(lifeID int64, p inforce.Policy) error {
	return t.savePolicy(&p, row{{"life_id", lifeID}})
}

// savePolicy gives a new policy its ID. Owners is its case, if it has one, and its lives.
func (t *Tx) savePolicy(p *inforce.Policy, owners row) error {
	values := slices.Concat(owners, row{
		{"number", p.Number}, {"issued_on", p.IssuedOn}, {"face", p.Face}, {"retained", p.Retained},
		{"ended_on", p.EndedOn}, {"end_cause", p.EndCause},
	})
	sql := values.insert("policies")
	if p.ID != 0 {
		values = slices.Concat(row{{"id", p.ID}}, values)
		sql = values.update("policies")
	}
	return t.tx.QueryRow(t.ctx, sql+` RETURNING id`, values.args()...).Scan(&p.ID)
}

func queuePolicyCessions(batch *pgx.Batch, p *inforce.Policy) {
	for i, x := range p.Cessions {
		cession := row{
			{"policy_id", p.ID}, {"number", i + 1}, {"decision", x.Decision},
			{"reinsurer", x.Reinsurer}, {"ceded", x.Ceded}, {"from_on", x.From},
		}
		cession.queue(batch, "policy_cessions", "policy_id, number", row{{"reference", x.Reference}, {"until_on", x.Until}})
	}
}

func (p *caseParts) queuePolicy() {
	queuePart(p, `SELECT case_id, `+policyColumns+` FROM policies WHERE case_id = ANY ($1)`, intoPolicy,
		func(c *desk.Case, policy *inforce.Policy) { c.Policy = *policy })
	queuePart(p, `SELECT case_id, decision, reinsurer, ceded, reference, from_on, until_on
		FROM policy_cessions x JOIN policies ON id = policy_id WHERE case_id = ANY ($1) ORDER BY x.number`,
		func(x *inforce.Cession) []any {
			return []any{&x.Decision, &x.Reinsurer, &x.Ceded, &x.Reference, &x.From, &x.Until}
		},
		func(c *desk.Case, x *inforce.Cession) { c.Policy.Cessions = append(c.Policy.Cessions, *x) })
}
