-- Indexes for the queue, the search, the lists and the dashboard.

CREATE INDEX queued_cases ON cases (underwriter_id) INCLUDE (id, state, steps, deadline, diary, due_notices, queries)
    WHERE steps <> '{}' OR due_notices > 0 OR queries > 0 OR diary IS NOT NULL;

CREATE INDEX ON lives USING gin (trigrams(folded_name)) WITH (gin_pending_list_limit = 256);
CREATE INDEX ON policies USING gin (trigrams(lower(number))) WITH (gin_pending_list_limit = 256);
CREATE INDEX ON policy_cessions (lower(reference)) WHERE reference <> '';
CREATE INDEX ON policy_events (lower(private ->> 'former_number')) WHERE private ->> 'former_number' <> '';

CREATE INDEX ON lives (lower(name), id);
CREATE INDEX ON policies (lower(number)) WHERE case_id IS NULL OR number <> upper(number);
CREATE INDEX ON policies (id) WHERE end_cause = 'claimed';
CREATE INDEX ON policy_events (policy_id) WHERE kind = 'death';
CREATE INDEX ON policy_diary (policy_id) WHERE unpriced;

-- The dashboard adds up a year of these rows, which are scattered through the table.
CREATE INDEX outcomes ON activity (month)
    INCLUDE (kind, struck_month, rating, policy, face, kept, ceded, profit_cents, goal_cents, gain_cents,
        at_risk_cents, premium_cents, allowance_cents, saved, offered, implied)
    WHERE kind IN ('placed', 'placed_again', 'reversed', 'not_taken', 'automatic_placed', 'automatic_placed_again', 'automatic_reversed');
