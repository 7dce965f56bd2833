-- Policies after issue: their terms, their events, and the lines of the reinsurers' statements.

ALTER TABLE users
    DROP CONSTRAINT users_roles_check,
    ADD CONSTRAINT users_roles_check CHECK (roles <@ '{underwriter,actuary,manager,auditor,administrator,analyst}');
ALTER TABLE api_tokens
    DROP CONSTRAINT api_tokens_role_check,
    ADD CONSTRAINT api_tokens_role_check
        CHECK (role IN ('underwriter', 'actuary', 'manager', 'auditor', 'administrator', 'inbox', 'analyst'));

CREATE TABLE policy_terms (
    policy_id bigint PRIMARY KEY REFERENCES policies,
    terms     jsonb  NOT NULL,
    salt      uuid   NOT NULL DEFAULT gen_random_uuid()
);
CALL seal_table('policy_terms');

CREATE TABLE policy_events (
    policy_id  bigint      NOT NULL REFERENCES policies,
    number     integer     NOT NULL,
    kind       text        NOT NULL,
    applies_on date        NOT NULL,
    user_id    bigint      REFERENCES users,
    entered_at timestamptz NOT NULL,
    entered_on date        NOT NULL,
    details    jsonb       NOT NULL,
    private    jsonb       NOT NULL,
    salt       uuid        NOT NULL DEFAULT gen_random_uuid(),
    PRIMARY KEY (policy_id, number)
);
CALL seal_table('policy_events');

CREATE TABLE policy_accounts (
    policy_id bigint  NOT NULL REFERENCES policies,
    year      integer NOT NULL,
    valued_on date    NOT NULL,
    cents     bigint  NOT NULL CHECK (cents >= 0),
    PRIMARY KEY (policy_id, year)
);
COMMENT ON TABLE policy_accounts IS 'The latest account reported in each policy year, which sets the next year''s amount at risk.';
CALL seal_table('policy_accounts');

CREATE TABLE statement_lines (
    id                bigint  PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    policy_id         bigint  NOT NULL REFERENCES policies,
    month             integer NOT NULL,
    reinsurer         text    NOT NULL REFERENCES reinsurers,
    automatic         boolean NOT NULL,
    kind              text    NOT NULL,
    event             integer NOT NULL,
    year              integer NOT NULL,
    applies_on        date    NOT NULL,
    reversal          boolean NOT NULL,
    cause             text    NOT NULL,
    standard_cents    bigint  NOT NULL,
    table_extra_cents bigint  NOT NULL,
    flat_extra_cents  bigint  NOT NULL,
    allowance_cents   bigint  NOT NULL,
    premium_tax_cents bigint  NOT NULL,
    fee_cents         bigint  NOT NULL,
    benefit_cents     bigint  NOT NULL,
    interest_cents    bigint  NOT NULL,
    expenses_cents    bigint  NOT NULL,
    -- These three are the line's movement in the policy exhibit.
    count             integer NOT NULL,
    at_risk           bigint  NOT NULL,
    ceded             bigint  NOT NULL,
    problem           text    NOT NULL,
    basis             jsonb   NOT NULL,
    identity          jsonb   NOT NULL,
    salt              uuid    NOT NULL DEFAULT gen_random_uuid()
);
CREATE INDEX ON statement_lines (policy_id, id);
CREATE INDEX ON statement_lines (month, reinsurer) INCLUDE (count, at_risk, ceded);
CALL seal_table('statement_lines');

CREATE TABLE policy_diary (
    policy_id bigint  PRIMARY KEY REFERENCES policies,
    due_on    date,
    unpriced  boolean NOT NULL
);
CREATE INDEX ON policy_diary (due_on) WHERE due_on IS NOT NULL;
