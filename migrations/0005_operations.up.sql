-- Single sign-on, and accounts for programs

ALTER TABLE users
    ADD issuer  text    NOT NULL DEFAULT '',
    ADD subject text    NOT NULL DEFAULT '',
    ADD program boolean NOT NULL DEFAULT false,
    ADD digest  boolean NOT NULL DEFAULT true,
    ADD CONSTRAINT one_way_in CHECK (program::integer + (subject <> '')::integer + (password_hash IS NOT NULL)::integer <= 1);
CREATE UNIQUE INDEX one_user_per_subject ON users (issuer, subject) WHERE subject <> '';

-- The API

CREATE TABLE api_tokens (
    id         bigint      PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    token_hash bytea       NOT NULL UNIQUE,
    user_id    bigint      NOT NULL REFERENCES users,
    name       text        NOT NULL,
    role       text        NOT NULL CHECK (role IN ('underwriter', 'actuary', 'manager', 'auditor')),
    made_at    timestamptz NOT NULL,
    expires_at timestamptz NOT NULL,
    used_at    timestamptz,
    revoked_at timestamptz
);
CREATE INDEX ON api_tokens (user_id);

-- The hash of what a request asked for, so that its key cannot stand for something else.
ALTER TABLE requests ADD content text NOT NULL DEFAULT '';

-- Mail

-- What mail may say of a notice. It is empty for one that cannot go by mail.
ALTER TABLE notices ADD brief text NOT NULL DEFAULT '';

-- A message is written when it is sent, so this holds no text and no secret. River's job only names its row.
CREATE TABLE mails (
    id         bigint      PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    kind       text        NOT NULL CHECK (kind IN ('notice', 'digest', 'month_ended', 'month_closed', 'reset', 'test')),
    about      text        NOT NULL, -- a digest's date, a month, or what else keeps it from being queued twice
    user_id    bigint      REFERENCES users,
    case_id    bigint,
    notice     integer,
    state      text        NOT NULL DEFAULT 'queued' CHECK (state IN ('queued', 'sent', 'failed', 'dropped')),
    queued_at  timestamptz NOT NULL,
    tries      integer     NOT NULL DEFAULT 0,
    tried_at   timestamptz,
    recipients text        NOT NULL DEFAULT '',
    fault      text        NOT NULL DEFAULT '',
    FOREIGN KEY (case_id, notice) REFERENCES notices,
    CONSTRAINT to_a_reinsurer_or_a_user CHECK ((kind = 'notice') = (case_id IS NOT NULL) AND (case_id IS NULL) <> (user_id IS NULL)),
    CONSTRAINT one_mail_per_notice UNIQUE (case_id, notice),
    CONSTRAINT one_mail_per_occasion UNIQUE (user_id, kind, about)
);
CREATE INDEX ON mails (state, id) WHERE state IN ('queued', 'failed');
CREATE INDEX ON mails (queued_at) WHERE case_id IS NULL;

-- Lists, the queue and the dashboard, which must not slow down as closed cases pile up

DROP INDEX cases_opened_at_idx, cases_state_idx;
CREATE INDEX ON cases (opened_at, id);
CREATE INDEX ON cases (state, id);
CREATE INDEX ON cases (face, id);
CREATE INDEX ON cases (left(search_text, 60), id);
CREATE INDEX open_cases ON cases (state, deadline, id) INCLUDE (underwriter_id, waiting)
    WHERE state IN ('draft', 'shopped', 'awaiting_approval', 'decided', 'accepted', 'kept_in_full');
CREATE INDEX ON activity (case_id) INCLUDE (kind, month, cohort, reinsurer) WHERE kind IN ('sent', 'shopped');

-- pg_trgm does this too, but not every host allows it. The cost keeps the planner from working it out row by row.
CREATE FUNCTION trigrams(words text) RETURNS text[] LANGUAGE sql IMMUTABLE STRICT COST 100000 AS $$
    SELECT ARRAY (SELECT substr(word, start, 3) FROM string_to_table(words, ' ') AS word, generate_series(1, length(word) - 2) AS start)
$$;

-- A copy of cases.search_text. It is apart so that its index is not rewritten at every change to a case.
CREATE TABLE case_words (
    case_id bigint PRIMARY KEY REFERENCES cases,
    words   text   NOT NULL
);
INSERT INTO case_words SELECT id, search_text FROM cases;
CREATE INDEX ON case_words USING gin (trigrams(words)) WITH (gin_pending_list_limit = 256);
