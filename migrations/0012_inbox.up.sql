-- The Inbox: mail as it came, until and after a person has dealt with it

CREATE TABLE inbox_items (
    id         bigint      PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    identity   text        NOT NULL UNIQUE, -- the same for the same message, however it was saved
    file_name  text        NOT NULL,
    hash       text        NOT NULL,
    data       bytea       NOT NULL,
    message    bytea       NOT NULL, -- what was read from the file, as JSON
    words      text        NOT NULL, -- all its text, folded, by which an erasure finds it
    unread     boolean     NOT NULL, -- some of it gave no text, so an erasure cannot search it
    fault      text        NOT NULL,
    added_for  text        NOT NULL, -- a case's reference, or empty
    added_by   bigint      NOT NULL REFERENCES users,
    added_at   timestamptz NOT NULL,
    status     text        NOT NULL CHECK (status IN ('waiting', 'recorded', 'filed', 'set_aside')),
    case_refs  text[]      NOT NULL, -- those that it is recorded on or filed with
    replies    jsonb       NOT NULL, -- the versions of replies that were recorded from it
    reason     text        NOT NULL,
    salt       uuid        NOT NULL DEFAULT gen_random_uuid()
);
CREATE INDEX ON inbox_items (id) WHERE status = 'waiting';
CALL seal_table('inbox_items', 'data');

ALTER TABLE api_tokens
    DROP CONSTRAINT api_tokens_role_check,
    ADD CONSTRAINT api_tokens_role_check CHECK (role IN ('underwriter', 'actuary', 'manager', 'auditor', 'administrator', 'inbox'));
