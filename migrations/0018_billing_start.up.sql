-- The first month that the desk bills for the policies of an earlier release.

CREATE TABLE billing_start (
    sole      boolean     PRIMARY KEY CHECK (sole),
    month     integer     NOT NULL,
    chosen_by bigint      NOT NULL REFERENCES users,
    chosen_at timestamptz NOT NULL
);
CALL seal_table('billing_start');

ALTER TABLE policy_diary ADD waiting boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN policy_diary.waiting IS 'The policy is from an earlier release, and has yet to be given its terms or its first month.';
CREATE INDEX ON policy_diary (policy_id) WHERE waiting;
INSERT INTO policy_diary (policy_id, unpriced, waiting)
    SELECT p.id, false, true FROM policies p JOIN cases c ON c.id = p.case_id
    WHERE c.state IN ('in_force', 'lapsed', 'claimed') AND NOT EXISTS (SELECT FROM policy_terms WHERE policy_id = p.id);

-- The dashboard counts the cessions that stand, which now include those that an event has changed.
DROP INDEX activity_kind_until_month_month_reinsurer_idx;
CREATE INDEX ON activity (kind, until_month) INCLUDE (month, reinsurer)
    WHERE until_month > month AND kind IN ('ceded', 'corrected', 'cession_changed');
