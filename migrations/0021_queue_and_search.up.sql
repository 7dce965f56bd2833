-- The queue as one list, and the one search. These are only indexes.

CREATE INDEX queued_cases ON cases (underwriter_id) INCLUDE (id, state, steps, deadline, diary, due_notices, queries)
    WHERE steps <> '{}' OR due_notices > 0 OR queries > 0 OR diary IS NOT NULL;

CREATE INDEX ON lives USING gin (trigrams(folded_name)) WITH (gin_pending_list_limit = 256);
CREATE INDEX ON policies USING gin (trigrams(lower(number))) WITH (gin_pending_list_limit = 256);
CREATE INDEX ON policy_cessions (lower(reference)) WHERE reference <> '';
CREATE INDEX ON policy_events (lower(private ->> 'former_number')) WHERE private ->> 'former_number' <> '';
