package db

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/go-json-experiment/json"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/parallel"
	"github.com/facdesk/facdesk/internal/study"
)

const policiesPerBatch = 2000

// storedPolicy leaves the terms undecoded, since decoding them is most of the work and can be shared among the cores.
type storedPolicy struct {
	study.Policy
	terms []byte
}

// No study reads the amounts at risk that a decision projected, which are the longest part of the terms.
var studiedFields = selecting(func(p *storedPolicy) row {
	return row{
		{"p.id", &p.Record.Policy.ID}, {"p.issued_on", &p.Record.Policy.IssuedOn}, {"p.end_cause", &p.Record.Policy.EndCause},
		{"p.face", &p.Record.Policy.Face}, {"p.ended_on", &p.Record.Policy.EndedOn},
		{"(t.terms - 'decided_at_risk')::text", &p.terms}, {"p.case_id IS NOT NULL", &p.HasCase},
		{"coalesce(c.impairment_code, '')", &p.Impairment}, {"coalesce(c.underwriter, '')", &p.Underwriter},
		{"coalesce(c.reduced_commission, false)", &p.ReducedCommission},
	}
})

const studiedFrom = ` FROM (SELECT * FROM policies WHERE id > $1 AND id <= $2) p
	LEFT JOIN (SELECT * FROM policy_terms WHERE policy_id > $1 AND policy_id <= $2) t ON t.policy_id = p.id
	LEFT JOIN LATERAL (
		SELECT impairment_code, (SELECT name FROM users WHERE id = underwriter_id) AS underwriter,
			(SELECT reduced_commission FROM decisions WHERE case_id = cases.id AND number = (t.terms ->> 'decision')::integer)
		FROM cases WHERE p.case_id IS NOT NULL AND id = p.case_id OFFSET 0) c ON true
	ORDER BY p.id`

// EachStudiedBatch is a study.Block. It reads the next batch while one is being visited.
func (t *Tx) EachStudiedBatch(visit func(batch []study.Policy, total int) error) error {
	type extent struct {
		count  int
		lastID int64
	}
	all, err := one(t, func(e *extent) []any { return []any{&e.count, &e.lastID} }, `SELECT count(*), coalesce(max(id), 0) FROM policies`)
	if err != nil {
		return fmt.Errorf("counting policies: %w", err)
	}
	var stored []storedPolicy
	for after := int64(0); after < all.lastID || len(stored) > 0; after += policiesPerBatch {
		var next []storedPolicy
		loaded := make(chan error, 1)
		go func() {
			loaded <- parallel.Guarded(func() (err error) {
				next, err = t.studiedPolicies(after, after+policiesPerBatch)
				return err
			})
		}()
		visited := parallel.Guarded(func() error {
			batch, err := t.decodeStudied(stored)
			if err != nil {
				return err
			}
			return visit(batch, all.count)
		})
		if err := errors.Join(visited, <-loaded); err != nil {
			return err
		}
		stored = next
	}
	return nil
}

// studiedPolicies loads those in a range of IDs, which leaves out its start.
func (t *Tx) studiedPolicies(after, through int64) ([]storedPolicy, error) {
	catalogue, err := t.ApprovedVersions()
	if err != nil {
		return nil, err
	}
	stored, err := many(t, studiedFields.into, `SELECT `+studiedFields.list+studiedFrom, after, through)
	if err != nil {
		return nil, fmt.Errorf("loading policies: %w", err)
	}
	load := policyLoad{byID: make(map[int64]*inforce.Record, len(stored))}
	for i := range stored {
		r := &stored[i].Record
		r.Catalogue = catalogue
		load.byID[r.Policy.ID] = r
	}
	load.ids, err = many(t, sole[int64], `SELECT DISTINCT policy_id FROM policy_events WHERE policy_id > $1 AND policy_id <= $2
		UNION SELECT policy_id FROM reconsiderations WHERE policy_id > $1 AND policy_id <= $2`, after, through)
	if err != nil || len(load.ids) == 0 {
		return stored, err
	}
	queuePolicyPart(&load, eventFields, `policy_events`, `number`,
		func(r *inforce.Record) *[]inforce.Event { return (*[]inforce.Event)(&r.Events) })
	if err := t.tx.SendBatch(t.ctx, &load.batch).Close(); err != nil {
		return nil, fmt.Errorf("loading policies' events: %w", err)
	}
	reconsiderations, err := t.Reconsiderations(load.ids)
	for i := range stored {
		stored[i].Reconsiderations = reconsiderations[stored[i].Record.Policy.ID]
	}
	return stored, err
}

func (t *Tx) decodeStudied(stored []storedPolicy) ([]study.Policy, error) {
	batch := make([]study.Policy, len(stored))
	failures := make([]error, len(stored))
	err := parallel.For(t.ctx, len(stored), func(i int) {
		batch[i] = stored[i].Policy
		if stored[i].terms != nil {
			failures[i] = json.Unmarshal(stored[i].terms, &batch[i].Terms)
		}
	})
	return batch, cmp.Or(err, cmp.Or(failures...))
}
