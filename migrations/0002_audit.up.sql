CREATE TABLE reviews (
    case_id  bigint      NOT NULL,
    decision integer     NOT NULL,
    number   integer     NOT NULL,
    step     text        NOT NULL CHECK (step IN ('queried', 'answered', 'signed_off')),
    user_id  bigint      NOT NULL REFERENCES users,
    at       timestamptz NOT NULL,
    text     text        NOT NULL,
    PRIMARY KEY (case_id, decision, number),
    FOREIGN KEY (case_id, decision) REFERENCES decisions
);

CREATE TABLE checkpoints (
    seq       bigint      PRIMARY KEY,
    format    integer     NOT NULL,
    hash      text        NOT NULL,
    at        timestamptz NOT NULL,
    key       text        NOT NULL,
    signature text        NOT NULL
);
CREATE TRIGGER permanent BEFORE UPDATE OR DELETE OR TRUNCATE ON checkpoints FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
ALTER TABLE checkpoints ENABLE ALWAYS TRIGGER permanent;
