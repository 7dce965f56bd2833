-- A policy is its own thing, whether it came through a case or from outside the desk.

CREATE TABLE policies (
    id             bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    case_id        bigint UNIQUE REFERENCES cases,
    life_id        bigint NOT NULL REFERENCES lives,
    second_life_id bigint REFERENCES lives CONSTRAINT two_different_lives CHECK (second_life_id <> life_id),
    number         text   NOT NULL,
    issued_on      date,
    face           bigint NOT NULL,
    retained       bigint NOT NULL CHECK (retained BETWEEN 0 AND face),
    ended_on       date,
    end_cause      text   NOT NULL CHECK (end_cause IN ('', 'lapsed', 'claimed', 'not_taken')),
    CONSTRAINT policy_has_issue_date CHECK (case_id IS NULL OR end_cause = 'not_taken' OR issued_on IS NOT NULL)
);

CREATE TABLE policy_cessions (
    policy_id bigint  NOT NULL REFERENCES policies,
    number    integer NOT NULL,
    decision  integer NOT NULL, -- of the policy's case
    reinsurer text    NOT NULL REFERENCES reinsurers,
    ceded     bigint  NOT NULL CHECK (ceded > 0),
    reference text    NOT NULL,
    from_on   date    NOT NULL,
    until_on  date, -- the first day that is not covered
    PRIMARY KEY (policy_id, number)
);

-- These keep their IDs, which are in links.
INSERT INTO policies (id, life_id, number, face, retained, ended_on, end_cause) OVERRIDING SYSTEM VALUE
    SELECT id, life_id, policy, face, kept, ended, '' FROM holdings;
SELECT setval('policies_id_seq', max(id)) FROM holdings HAVING count(*) > 0;

CREATE TEMPORARY TABLE issued AS
    SELECT d.case_id, d.number, d.retained, d.ended_at IS NULL OR d.number = c.correcting AS stands
    FROM decisions d JOIN cases c ON c.id = d.case_id
    WHERE d.ended_at IS NULL AND c.state IN ('in_force', 'lapsed', 'claimed')
        OR EXISTS (SELECT FROM cessions x WHERE (x.case_id, x.decision) = (d.case_id, d.number) AND x.reference <> '')
        OR d.ended_at IS NOT NULL AND (d.accepted_on IS NOT NULL OR d.kept_in_full) AND EXISTS (
            SELECT FROM trail t WHERE t.case_ref = c.ref AND t.case_ref <> '' AND t.kind = 'case.in_force'
                AND t.at BETWEEN d.decided_at AND d.ended_at);
ANALYZE issued;

INSERT INTO policies (case_id, life_id, number, issued_on, face, retained, ended_on, end_cause)
    SELECT DISTINCT ON (c.id) c.id, c.life_id, c.policy_number, c.issued_on,
        i.retained + coalesce((SELECT sum(ceded) FROM cessions x WHERE (x.case_id, x.decision) = (i.case_id, i.number)), 0),
        i.retained, c.ended_on,
        CASE WHEN c.state IN ('lapsed', 'claimed') THEN c.state WHEN c.state = 'in_force' OR c.correcting <> 0 THEN '' ELSE 'not_taken' END
    FROM cases c JOIN issued i ON i.case_id = c.id ORDER BY c.id, i.number DESC;

-- A cession that was taken back ends on the day that it began.
INSERT INTO policy_cessions (policy_id, number, decision, reinsurer, ceded, reference, from_on, until_on)
    SELECT p.id, row_number() OVER (PARTITION BY p.id ORDER BY x.decision, x.position), x.decision, x.reinsurer, x.ceded, x.reference,
        c.policy_date, CASE WHEN i.stands AND (c.ended_on IS NULL OR c.ended_on > c.policy_date) THEN c.ended_on ELSE c.policy_date END
    FROM issued i JOIN cessions x ON (x.case_id, x.decision) = (i.case_id, i.number)
        JOIN cases c ON c.id = i.case_id JOIN policies p ON p.case_id = c.id;

DROP TABLE issued, holdings;
ALTER TABLE cessions DROP reference;
ALTER TABLE cases DROP policy_number, DROP issued_on, DROP ended_on;

-- A number that is already stored both for a case and from outside is kept.
CREATE UNIQUE INDEX one_policy_per_number ON policies (number, (case_id IS NULL)) WHERE number <> '';
CREATE INDEX ON policies (lower(number));
CREATE INDEX ON policies (life_id);
CREATE INDEX ON policies (second_life_id) WHERE second_life_id IS NOT NULL;
CREATE INDEX outside_policies ON policies (life_id) INCLUDE (number) WHERE case_id IS NULL;

-- A case may be on two lives.

ALTER TABLE cases ADD second_life_id bigint REFERENCES lives CONSTRAINT two_different_lives CHECK (second_life_id <> life_id);
CREATE INDEX ON cases (second_life_id) WHERE second_life_id IS NOT NULL;

-- A rejection was known only by its sentence.

ALTER TABLE decisions ADD rejected boolean NOT NULL DEFAULT false;
UPDATE decisions SET rejected = true WHERE end_cause = 'the override was rejected';
