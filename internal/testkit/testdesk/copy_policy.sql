-- Copies one newly issued policy on one life. Each copy has a life of its own, no case, and the same age at an earlier policy date.
CREATE TEMP TABLE seed AS SELECT * FROM policies WHERE id = current_setting('facdesk.policy')::bigint;
CREATE TEMP TABLE copies AS
    SELECT nextval(pg_get_serial_sequence('policies', 'id')) AS policy_id, nextval(pg_get_serial_sequence('lives', 'id')) AS life_id,
        n % 365 AS days_earlier
    FROM generate_series(0, current_setting('facdesk.copies')::integer - 1) AS n;

INSERT INTO lives (id, name, folded_name, birth, sex) OVERRIDING SYSTEM VALUE
    SELECT c.life_id, 'Sample ' || c.life_id, c.life_id || ' sample', birth - days_earlier, sex
    FROM copies c, seed JOIN lives l ON l.id = seed.life_id;
INSERT INTO policies (id, life_id, number, issued_on, face, retained, end_cause) OVERRIDING SYSTEM VALUE
    SELECT policy_id, c.life_id, 'S-' || policy_id, issued_on - days_earlier, face, retained, '' FROM copies c, seed;
INSERT INTO policy_cessions (policy_id, number, decision, reinsurer, ceded, reference, from_on, automatic)
    SELECT c.policy_id, x.number, 0, reinsurer, ceded, '', from_on - days_earlier, automatic
    FROM copies c, seed JOIN policy_cessions x ON x.policy_id = seed.id;
INSERT INTO policy_terms (policy_id, terms)
    SELECT c.policy_id, terms - 'decision' || jsonb_build_object('policy_date', (terms ->> 'policy_date')::date - days_earlier)
    FROM copies c, seed JOIN policy_terms t ON t.policy_id = seed.id;
INSERT INTO policy_diary (policy_id, due_on, unpriced)
    SELECT c.policy_id, ((terms ->> 'policy_date')::date - days_earlier + interval '1 year')::date, false
    FROM copies c, seed JOIN policy_terms t ON t.policy_id = seed.id;
INSERT INTO statement_lines (policy_id, month, reinsurer, automatic, kind, event, year, applies_on, reversal, cause,
        standard_cents, table_extra_cents, flat_extra_cents, allowance_cents, premium_tax_cents, fee_cents,
        benefit_cents, interest_cents, expenses_cents, count, at_risk, ceded, problem, basis, identity)
    SELECT c.policy_id, month, reinsurer, automatic, kind, event, year, applies_on - days_earlier, reversal, cause,
        standard_cents, table_extra_cents, flat_extra_cents, allowance_cents, premium_tax_cents, fee_cents,
        benefit_cents, interest_cents, expenses_cents, count, at_risk, ceded, problem,
        basis - 'case' || jsonb_build_object('policy_date', applies_on - days_earlier),
        jsonb_build_object('name', 'Sample ' || c.life_id, 'birth', (identity ->> 'birth')::date - days_earlier, 'policy', 'S-' || c.policy_id)
    FROM copies c, seed JOIN statement_lines l ON l.policy_id = seed.id ORDER BY c.policy_id, l.id;
DROP TABLE seed, copies;
ANALYZE lives, policies, policy_cessions, policy_terms, policy_diary, statement_lines;
