-- Copies the sample year, with all that hangs from each case, until there are about facdesk.cases over five years.
-- Earlier years' open cases are ended. The copies share their worksheets, and their part of the trail does not verify.
SET session_replication_role = replica;
SET synchronous_commit = off;
CREATE TEMP TABLE copies AS SELECT n, 4 - (n - 1) * 5 / total AS years, 1000 * n AS stride
    FROM (SELECT current_setting('facdesk.cases')::integer / count(*)::integer AS total FROM cases) AS wanted,
        generate_series(1, total) AS n;
CREATE TEMP TABLE underwriters AS SELECT array_agg(id) AS ids FROM users WHERE 'underwriter' = ANY (roles);

-- An earlier year's open cases and breaches are ended three months after they began.
CREATE FUNCTION pg_temp.copied_until(kind text, month bigint, until_month bigint, years bigint) RETURNS bigint LANGUAGE sql AS $$
    SELECT CASE
        WHEN until_month < 99999 THEN until_month - 12 * years
        WHEN kind IN ('open', 'retention_breach') AND years > 0 THEN month - 12 * years + 3
        ELSE until_month END
$$;

CREATE FUNCTION pg_temp.copy_rows(name regclass, changes text, ordering text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE list text;
BEGIN
    SELECT string_agg(coalesce(changes::jsonb ->> attname, 't.' || quote_ident(attname)), ', ' ORDER BY attnum) INTO list
        FROM pg_attribute WHERE attrelid = name AND attnum > 0 AND NOT attisdropped;
    EXECUTE format('INSERT INTO %s OVERRIDING SYSTEM VALUE SELECT %s FROM copies, %1$s t ORDER BY n, %3$s', name, list, ordering);
END $$;

SELECT pg_temp.copy_rows('lives', $${
    "id": "id + stride",
    "name": "name || n",
    "folded_name": "folded_name || n",
    "birth": "birth - n",
    "merged_into": "merged_into + stride"
}$$, 'id');
SELECT pg_temp.copy_rows('cases', $${
    "id": "id + stride",
    "ref": "ref || lpad(n::text, 3, '0')",
    "life_id": "life_id + stride",
    "second_life_id": "second_life_id + stride",
    "application": "''",
    "search_text": "search_text || ' ' || right(ref, 4) || lpad(n::text, 3, '0')",
    "opened_at": "opened_at - years * interval '1 year' + n * interval '1 minute'",
    "underwriter_id": "(SELECT ids[1 + (t.id + n) % cardinality(ids)] FROM underwriters)",
    "state": "CASE WHEN years > 0 AND state NOT IN ('in_force', 'lapsed', 'claimed', 'not_taken') THEN 'withdrawn' ELSE state END",
    "next_expiry": "CASE WHEN years = 0 THEN next_expiry END",
    "deadline": "CASE WHEN years = 0 THEN deadline END",
    "due_notices": "CASE WHEN years = 0 THEN due_notices ELSE 0 END",
    "queries": "CASE WHEN years = 0 THEN queries ELSE 0 END",
    "steps": "CASE WHEN years = 0 THEN steps ELSE '{}' END",
    "diary": "CASE WHEN years = 0 THEN diary END"
}$$, 'id');
SELECT pg_temp.copy_rows('policies', $${
    "id": "id + stride",
    "case_id": "case_id + stride",
    "life_id": "life_id + stride",
    "second_life_id": "second_life_id + stride",
    "number": "number || '/' || n"
}$$, 'id');
SELECT pg_temp.copy_rows(name::regclass, '{"policy_id": "policy_id + stride"}', 'policy_id')
    FROM unnest('{policy_cessions, policy_terms, policy_events, policy_diary}'::text[]) AS name;
SELECT pg_temp.copy_rows('statement_lines', $${
    "id": "id + 10 * stride",
    "policy_id": "policy_id + stride",
    "month": "month - 12 * years"
}$$, 'id');
-- Policies from outside the desk hang from no case.
CREATE TEMP TABLE outside AS SELECT id FROM policies WHERE case_id IS NULL AND id > 1000;
DO $$ DECLARE name text; BEGIN
    FOREACH name IN ARRAY '{policy_cessions, policy_terms, policy_events, policy_diary, statement_lines}'::text[] LOOP
        EXECUTE format('DELETE FROM %I WHERE policy_id IN (TABLE outside)', name);
    END LOOP;
END $$;
DELETE FROM policies WHERE id IN (TABLE outside);
INSERT INTO case_words SELECT id, search_text FROM cases ON CONFLICT DO NOTHING;
SELECT pg_temp.copy_rows(name::regclass, '{"case_id": "case_id + stride"}', 'case_id')
    FROM unnest('{submissions, replies, reply_marks, cessions, consents, notices, notes, reviews}'::text[]) AS name;
SELECT pg_temp.copy_rows('decisions', $${
    "case_id": "case_id + stride",
    "review": "CASE WHEN years > 0 AND review <> '' THEN 'signed_off' ELSE review END"
}$$, 'case_id');
SELECT pg_temp.copy_rows('activity', $${
    "id": "id + 10 * stride",
    "case_id": "case_id + stride",
    "month": "month - 12 * years",
    "cohort": "greatest(0, cohort - 12 * years)",
    "until_month": "pg_temp.copied_until(kind, month, until_month, years)"
}$$, 'id');
TRUNCATE activity_totals;
INSERT INTO activity_totals SELECT month, cohort, kind, reinsurer, days,
    count(*), sum(face), sum(kept), sum(ceded), sum(profit_cents), sum(goal_cents), sum(gain_cents),
    sum(at_risk_cents), sum(premium_cents), sum(allowance_cents), sum(saved), sum(offered), sum(implied)
    FROM activity GROUP BY 1, 2, 3, 4, 5;

SELECT pg_temp.copy_rows('trail', $${
    "seq": "seq + n * (SELECT seq FROM trail_head)",
    "at": "at - years * interval '1 year'",
    "case_ref": "CASE WHEN case_ref = '' THEN '' ELSE case_ref || lpad(n::text, 3, '0') END",
    "life_id": "CASE WHEN life_id = 0 THEN 0 ELSE life_id + stride END"
}$$, 'seq');
SELECT pg_temp.copy_rows('trail_private', '{"seq": "seq + n * (SELECT seq FROM trail_head)"}', 'seq');
UPDATE trail_head SET seq = (SELECT max(seq) FROM trail);
SELECT setval('policies_id_seq', (SELECT max(id) FROM policies));
SELECT setval('lives_id_seq', (SELECT max(id) FROM lives));
SELECT setval('cases_id_seq', (SELECT max(id) FROM cases));
SELECT setval('activity_id_seq', (SELECT max(id) FROM activity));
SELECT setval('statement_lines_id_seq', (SELECT max(id) FROM statement_lines));
