-- Copies the cases of a v1.0.0 desk, with all that hangs from them, until there are about facdesk.cases.
SET session_replication_role = replica;
CREATE TEMP TABLE copies AS SELECT n, 1000 * n AS stride
    FROM generate_series(1, current_setting('facdesk.cases')::integer / (SELECT count(*)::integer FROM cases)) AS n;

CREATE FUNCTION pg_temp.copy_rows(name regclass, changes jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE list text;
BEGIN
    SELECT string_agg(coalesce(changes ->> attname, 't.' || quote_ident(attname)), ', ' ORDER BY attnum) INTO list
        FROM pg_attribute WHERE attrelid = name AND attnum > 0 AND NOT attisdropped;
    EXECUTE format('INSERT INTO %s OVERRIDING SYSTEM VALUE SELECT %s FROM copies, %1$s t ORDER BY n', name, list);
END $$;

SELECT pg_temp.copy_rows('lives', $${"id": "id + stride", "merged_into": "merged_into + stride"}$$);
SELECT pg_temp.copy_rows('cases', $${"id": "id + stride", "ref": "ref || '-' || n", "life_id": "life_id + stride", "application": "''",
    "policy_number": "CASE WHEN policy_number = '' THEN '' ELSE policy_number || '-' || n END"}$$);
SELECT pg_temp.copy_rows(name::regclass, '{"case_id": "case_id + stride"}')
    FROM unnest('{case_words, submissions, replies, decisions, cessions, notices, notes, reviews}'::text[]) AS name;
SELECT pg_temp.copy_rows('worksheets', $${"body": "body || int4send(n)", "hash": "encode(sha256(body || int4send(n)), 'hex')"}$$);
SELECT pg_temp.copy_rows('activity', '{"id": "id + stride", "case_id": "case_id + stride"}');
TRUNCATE activity_totals;
INSERT INTO activity_totals SELECT month, cohort, kind, reinsurer, days, count(*), sum(face), sum(kept), sum(ceded), sum(profit_cents),
        sum(goal_cents), sum(gain_cents), sum(at_risk_cents), sum(premium_cents), sum(allowance_cents), sum(saved), sum(offered), sum(implied)
    FROM activity GROUP BY month, cohort, kind, reinsurer, days;
ANALYZE;
