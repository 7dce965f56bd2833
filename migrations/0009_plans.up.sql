-- A case's second class and funding, and the lives that were taken off it

ALTER TABLE cases
    ADD second_class    text     NOT NULL DEFAULT '',
    ADD benefit_option  text     NOT NULL DEFAULT '' CHECK (benefit_option IN ('', 'level', 'increasing')),
    ADD premium_years   integer  NOT NULL DEFAULT 0,
    ADD funded_to_age   integer  NOT NULL DEFAULT 0,
    ADD former_life_ids bigint[] NOT NULL DEFAULT '{}',
    -- What an increasing benefit adds to held, where the schedule counts it at its highest. It follows from the decision.
    ADD held_growth     bigint   NOT NULL DEFAULT 0,
    -- The cases that are already stored were priced before classes and capacity per life.
    ADD before_upgrade  boolean  NOT NULL DEFAULT true;
ALTER TABLE cases ALTER before_upgrade SET DEFAULT false;
CREATE INDEX ON cases (id) WHERE former_life_ids <> '{}';
UPDATE cases SET recheck = true WHERE NOT recheck AND state IN ('shopped', 'awaiting_approval', 'decided');

ALTER TABLE decisions
    ADD class_warning text   NOT NULL DEFAULT '',
    ADD kept_multiple float8 NOT NULL DEFAULT 0,
    ADD ultimate_multiple float8 NOT NULL DEFAULT 0;

-- Consent to an issue rating above the offer

ALTER TABLE cessions ADD needs_consent boolean NOT NULL DEFAULT false;

-- A decision that is still to be accepted needs the consents that its record names. One that was accepted is left alone.
UPDATE cessions x SET needs_consent = true FROM cases c JOIN decisions d ON d.case_id = c.id AND d.ended_at IS NULL
    WHERE (x.case_id, x.decision) = (d.case_id, d.number) AND c.state IN ('awaiting_approval', 'decided') AND (
        SELECT convert_from(latest.body, 'UTF8')::json -> 'record' -> 'choice' -> 'cessions' -> x.position ->> 'needs_consent'
        FROM (SELECT body FROM trail t WHERE t.case_ref = c.ref AND t.case_ref <> '' AND t.kind = 'case.decided'
            ORDER BY seq DESC LIMIT 1) AS latest) = 'true';

CREATE TABLE consents (
    case_id   bigint      NOT NULL,
    decision  integer     NOT NULL,
    reinsurer text        NOT NULL REFERENCES reinsurers,
    given_on  date        NOT NULL,
    note      text        NOT NULL,
    user_id   bigint      NOT NULL REFERENCES users,
    at        timestamptz NOT NULL,
    salt      uuid        NOT NULL DEFAULT gen_random_uuid(),
    PRIMARY KEY (case_id, decision, reinsurer),
    FOREIGN KEY (case_id, decision) REFERENCES decisions
);
CALL seal_table('consents');
