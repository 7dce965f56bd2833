-- What the forecasts learn from, beyond the replies themselves.

CREATE TABLE past_offer_imports (
    id            bigint      PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    hash          text        NOT NULL CONSTRAINT hash_is_of_offers CHECK (hash = encode(sha256(offers), 'hex')),
    offers        bytea       NOT NULL,
    answers       integer     NOT NULL,
    cases         integer     NOT NULL,
    first_on      date        NOT NULL,
    last_on       date        NOT NULL,
    added_by      bigint      NOT NULL REFERENCES users,
    added_at      timestamptz NOT NULL,
    taken_back_at timestamptz
);
COMMENT ON COLUMN past_offer_imports.offers IS 'JSON, with no typed text. They are only ever read together.';
CALL seal_table('past_offer_imports', 'offers');

-- A forecast for a past moment needs a case's own rating and coded impairment as they then stood.
CREATE TABLE earlier_assessments (
    case_id         bigint  NOT NULL REFERENCES cases,
    after_seq       bigint  NOT NULL,
    own_rating      jsonb,
    impairment_code text    NOT NULL,
    two_lives       boolean NOT NULL,
    salt            uuid    NOT NULL DEFAULT gen_random_uuid(),
    PRIMARY KEY (case_id, after_seq)
);
COMMENT ON COLUMN earlier_assessments.after_seq IS 'The case''s first entry in the trail after this one replaced the assessment.';
CALL seal_table('earlier_assessments');

CREATE FUNCTION keep_earlier_assessment() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO earlier_assessments (case_id, after_seq, own_rating, impairment_code, two_lives)
        SELECT OLD.id, seq, OLD.own_rating, OLD.impairment_code, OLD.second_life_id IS NOT NULL FROM trail_head
        ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;

-- An erasure replaces the salt, and must leave no copy.
CREATE TRIGGER reassessed AFTER UPDATE ON cases FOR EACH ROW
    WHEN (current_setting('facdesk.sealing', true) = 'on' AND NEW.salt = OLD.salt
        AND (NEW.own_rating IS DISTINCT FROM OLD.own_rating OR NEW.impairment_code <> OLD.impairment_code
            OR (NEW.second_life_id IS NULL) <> (OLD.second_life_id IS NULL)))
    EXECUTE FUNCTION keep_earlier_assessment();
