package db

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
)

// grants is all that serving takes. What is permanent can only be added to, and nothing can be emptied or altered.
// The tests run the desk under these, so a new table or statement that needs more fails there.
const grants = `
	REVOKE ALL ON %[2]s FROM %[1]s;
	GRANT SELECT ON %[2]s TO %[1]s;
	GRANT USAGE ON SEQUENCE %[3]s TO %[1]s;
	GRANT INSERT ON trail, trail_rows, checkpoints, worksheets, closed_months, billing_start TO %[1]s;
	GRANT INSERT, UPDATE, DELETE ON inbox_items TO %[1]s;
	GRANT UPDATE ON settings, trail_head TO %[1]s;
	GRANT INSERT, UPDATE ON users, api_tokens, reinsurers, library_versions, lives, case_numbers, cases, case_words, submissions, replies,
		decisions, cessions, consents, policies, policy_cessions, notices, notes, reviews, activity, activity_totals TO %[1]s;
	GRANT INSERT, UPDATE ON reply_marks TO %[1]s;
	GRANT INSERT, UPDATE ON policy_terms, policy_accounts, policy_diary TO %[1]s;
	GRANT INSERT, UPDATE (private, salt) ON policy_events TO %[1]s;
	GRANT INSERT, UPDATE (identity, salt) ON statement_lines TO %[1]s;
	GRANT INSERT, UPDATE (note, salt) ON claim_steps TO %[1]s;
	GRANT INSERT, UPDATE ON reconsiderations TO %[1]s;
	GRANT INSERT ON extract_mappings TO %[1]s;
	GRANT INSERT, UPDATE ON extracts, extract_parts TO %[1]s;
	GRANT INSERT, UPDATE ON past_offer_imports, earlier_assessments TO %[1]s;
	GRANT INSERT, DELETE ON links, sign_in_attempts, uploads, contacts, letters, trail_private TO %[1]s;
	GRANT INSERT, UPDATE ON papers, paper_sendings TO %[1]s;
	GRANT INSERT, DELETE ON paper_chunks, paper_uploads TO %[1]s;
	GRANT INSERT, UPDATE, DELETE ON sessions, requests, studies, mails, river_job, river_leader, river_queue, river_notification TO %[1]s`

// Grant gives a role the least that it needs to serve the desk. It takes the owner's rights.
func (d *DB) Grant(ctx context.Context, role string) error {
	return d.Write(ctx, func(t *Tx) error {
		var schema string
		var owner bool
		exists, err := one(t, func(exists *bool) []any { return []any{exists, &owner, &schema} },
			`SELECT r.oid IS NOT NULL, coalesce(pg_has_role(r.oid, c.relowner, 'MEMBER'), false), current_schema()
			FROM pg_class c LEFT JOIN pg_roles r ON r.rolname = $1 WHERE c.oid = 'trail'::regclass`, role)
		switch {
		case err != nil:
			return err
		case !exists:
			return fmt.Errorf("PostgreSQL has no role %q: create it first, with CREATE ROLE … LOGIN", role)
		case owner:
			return fmt.Errorf("the role %q has the owner's rights already, so it cannot be limited: name another", role)
		}
		if mine, err := t.Owner(); err != nil {
			return err
		} else if !mine {
			return errNotOwner
		}
		if err := t.grantSchema(role, schema); err != nil {
			return err
		}
		var tables, sequences string
		err = t.tx.QueryRow(ctx, `SELECT string_agg(oid::regclass::text, ', ') FILTER (WHERE relkind <> 'S'),
				string_agg(oid::regclass::text, ', ') FILTER (WHERE relkind = 'S')
			FROM pg_class c WHERE relkind IN ('r', 'p', 'v', 'S')
				AND pg_has_role(relowner, 'USAGE') AND `+inDeskSchema).Scan(&tables, &sequences)
		if err != nil {
			return fmt.Errorf("listing the desk's tables: %w", err)
		}
		return t.exec(fmt.Sprintf(grants, pgx.Identifier{role}.Sanitize(), tables, sequences))
	})
}

// grantSchema checks its own work, since PostgreSQL only warns a role that has no right to grant.
func (t *Tx) grantSchema(role, schema string) error {
	grant := fmt.Sprintf(`GRANT USAGE ON SCHEMA %s TO %s`, pgx.Identifier{schema}.Sanitize(), pgx.Identifier{role}.Sanitize())
	if err := t.exec(grant); err != nil {
		return err
	}
	granted, err := one(t, sole[bool], `SELECT has_schema_privilege($1, $2, 'USAGE')`, role, schema)
	if err == nil && !granted {
		return fmt.Errorf("the schema is not this role's to open. "+
			"Have the server's administrator run this in the desk's database: %s", grant)
	}
	return err
}

// Owner says whether this connection could alter the tables, and so lift what makes records permanent.
func (t *Tx) Owner() (bool, error) {
	return one(t, sole[bool], `SELECT pg_has_role(relowner, 'MEMBER') FROM pg_class WHERE oid = 'trail'::regclass`)
}
