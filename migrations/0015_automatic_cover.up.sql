-- A case may be ceded to a pool, wholly or in part. A member's share rests on no reply.

ALTER TABLE cases
    ADD COLUMN pool          text  NOT NULL DEFAULT '',
    ADD COLUMN pool_taken_at timestamptz,
    ADD COLUMN cover_doubts  jsonb NOT NULL DEFAULT '[]';
COMMENT ON COLUMN cases.pool IS 'The pool that takes the case up to its binding limit while the rest is shopped, or empty.';
COMMENT ON COLUMN cases.cover_doubts IS 'The tests of automatic cover that the standing decision no longer passes.';

ALTER TABLE decisions ADD COLUMN pool text NOT NULL DEFAULT '';

ALTER TABLE cessions
    ALTER COLUMN reply DROP NOT NULL,
    ADD COLUMN automatic boolean NOT NULL DEFAULT false,
    ADD CONSTRAINT automatic_or_on_a_reply CHECK (automatic = (reply IS NULL)),
    ADD FOREIGN KEY (reinsurer) REFERENCES reinsurers;

ALTER TABLE policy_cessions ADD COLUMN automatic boolean NOT NULL DEFAULT false;
