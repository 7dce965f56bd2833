-- Claims and reconsiderations.

CREATE TABLE claim_steps (
    policy_id  bigint      NOT NULL REFERENCES policies,
    number     integer     NOT NULL,
    kind       text        NOT NULL,
    reinsurer  text        NOT NULL REFERENCES reinsurers,
    death      integer     NOT NULL,
    done_on    date        NOT NULL,
    cents      bigint      NOT NULL CHECK (cents >= 0),
    reverses   integer     NOT NULL,
    user_id    bigint      REFERENCES users,
    entered_at timestamptz NOT NULL,
    note       text        NOT NULL,
    salt       uuid        NOT NULL DEFAULT gen_random_uuid(),
    PRIMARY KEY (policy_id, number)
);
COMMENT ON COLUMN claim_steps.death IS 'The number of the policy''s event that was the claim when the step was entered.';
CALL seal_table('claim_steps');

CREATE INDEX ON statement_lines (policy_id) WHERE kind IN ('death', 'claim_costs');

CREATE TABLE reconsiderations (
    policy_id bigint  NOT NULL REFERENCES policies,
    number    integer NOT NULL,
    cause     text    NOT NULL,
    opened_on date    NOT NULL,
    replies   jsonb   NOT NULL,
    closed_on date,
    -- One that is closed with no decision was withdrawn.
    decision  jsonb,
    private   jsonb   NOT NULL,
    salt      uuid    NOT NULL DEFAULT gen_random_uuid(),
    PRIMARY KEY (policy_id, number)
);
CALL seal_table('reconsiderations');
