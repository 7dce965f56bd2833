CREATE TABLE studies (
    id         bigint      GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind       text        NOT NULL,
    state      text        NOT NULL CHECK (state IN ('running', 'finished', 'cancelled', 'failed')),
    user_id    bigint      NOT NULL REFERENCES users,
    started_at timestamptz NOT NULL,
    heard_at   timestamptz NOT NULL,
    done       integer     NOT NULL DEFAULT 0,
    total      integer     NOT NULL DEFAULT 0,
    headline   text        NOT NULL DEFAULT '',
    -- Bytes, since the trail holds their hashes.
    inputs     bytea       NOT NULL,
    result     bytea       CONSTRAINT finished_has_result CHECK ((result IS NOT NULL) = (state = 'finished')),
    name       text        NOT NULL DEFAULT '' CONSTRAINT saved_when_finished CHECK (name = '' OR state = 'finished')
);
CREATE TRIGGER saved_is_permanent BEFORE UPDATE OR DELETE ON studies FOR EACH ROW WHEN (OLD.name <> '') EXECUTE FUNCTION refuse_change();
CREATE TRIGGER never_emptied BEFORE TRUNCATE ON studies FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
ALTER TABLE studies ENABLE ALWAYS TRIGGER saved_is_permanent, ENABLE ALWAYS TRIGGER never_emptied;
