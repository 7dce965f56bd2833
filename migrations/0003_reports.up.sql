-- What reports add up. A month is year * 12 + month - 1, and is the one in which the row was booked.
CREATE TABLE activity (
    id              bigint  PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    case_id         bigint  NOT NULL REFERENCES cases,
    month           integer NOT NULL,
    until_month     integer NOT NULL, -- the first month at whose end the row no longer stood
    cohort          integer NOT NULL, -- when the case was first shopped, or 0
    kind            text    NOT NULL,
    reinsurer       text    NOT NULL,
    days            integer NOT NULL,
    face            bigint  NOT NULL,
    kept            bigint  NOT NULL,
    ceded           bigint  NOT NULL,
    profit_cents    bigint  NOT NULL,
    goal_cents      bigint  NOT NULL,
    gain_cents      bigint  NOT NULL,
    at_risk_cents   bigint  NOT NULL,
    premium_cents   bigint  NOT NULL,
    allowance_cents bigint  NOT NULL,
    saved           bigint  NOT NULL,
    offered         bigint  NOT NULL,
    implied         bigint  NOT NULL,
    state           text    NOT NULL,
    age             integer NOT NULL,
    rating          text    NOT NULL,
    agent           text    NOT NULL,
    underwriter_id  bigint  NOT NULL,
    policy          jsonb,
    identity        jsonb,
    CONSTRAINT kept_and_ceded_are_the_face CHECK (kind NOT IN ('placed', 'reversed') OR kept + ceded = face)
);
CREATE INDEX ON activity (kind, month);
CREATE INDEX ON activity (case_id, kind);
CREATE INDEX ON activity (kind, until_month) WHERE until_month > month;

-- The same rows, summed as they are booked, so that the dashboard does not grow slower with the years.
CREATE TABLE activity_totals (
    month           integer NOT NULL,
    cohort          integer NOT NULL,
    kind            text    NOT NULL,
    reinsurer       text    NOT NULL,
    days            integer NOT NULL,
    count           bigint  NOT NULL,
    face            bigint  NOT NULL,
    kept            bigint  NOT NULL,
    ceded           bigint  NOT NULL,
    profit_cents    bigint  NOT NULL,
    goal_cents      bigint  NOT NULL,
    gain_cents      bigint  NOT NULL,
    at_risk_cents   bigint  NOT NULL,
    premium_cents   bigint  NOT NULL,
    allowance_cents bigint  NOT NULL,
    saved           bigint  NOT NULL,
    offered         bigint  NOT NULL,
    implied         bigint  NOT NULL,
    PRIMARY KEY (month, kind, reinsurer, cohort, days)
);

CREATE TABLE closed_months (
    month     integer     PRIMARY KEY,
    report    bytea       NOT NULL,
    hash      text        NOT NULL CONSTRAINT hash_is_of_report CHECK (hash = encode(sha256(report), 'hex')),
    closed_by bigint      NOT NULL REFERENCES users,
    closed_at timestamptz NOT NULL
);
CREATE TRIGGER permanent BEFORE UPDATE OR DELETE OR TRUNCATE ON closed_months FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
ALTER TABLE closed_months ENABLE ALWAYS TRIGGER permanent;
