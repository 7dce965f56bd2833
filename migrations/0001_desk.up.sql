CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% on % is refused: the record is permanent', TG_OP, TG_TABLE_NAME;
END $$;

-- People

CREATE TABLE settings (
    sole              boolean PRIMARY KEY DEFAULT true CHECK (sole),
    company           text    NOT NULL DEFAULT '',
    time_zone         text    NOT NULL DEFAULT 'UTC',
    day_first         boolean NOT NULL DEFAULT false,
    holidays          date[]  NOT NULL DEFAULT '{}',
    library_approval  boolean NOT NULL DEFAULT true,
    override_approval boolean NOT NULL DEFAULT true,
    sample            boolean NOT NULL DEFAULT false,
    revision          integer NOT NULL DEFAULT 0
);
INSERT INTO settings DEFAULT VALUES;

CREATE TABLE users (
    id            bigint  PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    name          text    NOT NULL,
    email         text    NOT NULL CONSTRAINT one_user_per_email UNIQUE, -- in lower case
    roles         text[]  NOT NULL CHECK (roles <@ '{underwriter,actuary,manager,auditor,administrator}'),
    password_hash text,
    disabled      boolean NOT NULL DEFAULT false,
    last_sign_in  timestamptz,
    revision      integer NOT NULL DEFAULT 0
);

CREATE TABLE sessions (
    token_hash bytea       PRIMARY KEY,
    user_id    bigint      NOT NULL REFERENCES users,
    started_at timestamptz NOT NULL,
    seen_at    timestamptz NOT NULL
);

-- A link sets its user's password, or with no user creates the first administrator.
CREATE TABLE links (
    token_hash bytea       PRIMARY KEY,
    user_id    bigint      REFERENCES users,
    expires_at timestamptz NOT NULL
);

CREATE TABLE sign_in_attempts (
    subject bytea       NOT NULL, -- the hash of an email or of a network address
    at      timestamptz NOT NULL
);
CREATE INDEX ON sign_in_attempts (subject, at);

-- A request that is sent again finds its first outcome here.
CREATE TABLE requests (
    user_id bigint      NOT NULL REFERENCES users,
    key     text        NOT NULL,
    at      timestamptz NOT NULL,
    outcome text        NOT NULL DEFAULT '',
    PRIMARY KEY (user_id, key)
);

-- A file waits here between its upload and the end of its preview.
CREATE TABLE uploads (
    id      text        PRIMARY KEY,
    user_id bigint      NOT NULL REFERENCES users,
    at      timestamptz NOT NULL,
    name    text        NOT NULL,
    data    bytea       NOT NULL
);

-- The library

CREATE TABLE reinsurers (
    key  text PRIMARY KEY,
    name text NOT NULL CONSTRAINT one_reinsurer_per_name UNIQUE
);

CREATE TABLE contacts (
    reinsurer text    NOT NULL REFERENCES reinsurers,
    position  integer NOT NULL,
    name      text    NOT NULL,
    email     text    NOT NULL,
    phone     text    NOT NULL,
    PRIMARY KEY (reinsurer, position)
);

CREATE SEQUENCE approval_order;

CREATE TABLE library_versions (
    id          bigint      PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    kind        text        NOT NULL CHECK (kind IN ('table', 'product', 'treaty', 'retention', 'policy')),
    key         text        NOT NULL,
    number      integer     NOT NULL,
    name        text        NOT NULL,
    effective   date        NOT NULL,
    status      text        NOT NULL DEFAULT 'draft' CHECK (status IN ('draft', 'approved', 'discarded')),
    body        bytea       NOT NULL,
    hash        text        NOT NULL CONSTRAINT hash_is_of_body CHECK (hash = encode(sha256(body), 'hex')),
    -- Everyone who had a hand in the draft, none of whom may approve it.
    author_ids  bigint[]    NOT NULL,
    author      text        NOT NULL,
    created_at  timestamptz NOT NULL,
    approver_id bigint      REFERENCES users,
    approver    text        NOT NULL DEFAULT '',
    approved_at timestamptz,
    approval    bigint,
    UNIQUE (kind, key, number),
    CONSTRAINT approved_has_approval CHECK ((status = 'approved') = (approved_at IS NOT NULL AND approval IS NOT NULL))
);
CREATE TRIGGER approved_is_permanent BEFORE UPDATE OR DELETE ON library_versions
    FOR EACH ROW WHEN (OLD.status = 'approved') EXECUTE FUNCTION refuse_change();
ALTER TABLE library_versions ENABLE ALWAYS TRIGGER approved_is_permanent;

-- Cases

CREATE TABLE lives (
    id          bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    name        text   NOT NULL,
    folded_name text   NOT NULL, -- without case, accents or punctuation, its words in order
    birth       date,
    sex         text   NOT NULL CHECK (sex IN ('male', 'female')),
    merged_into bigint REFERENCES lives
);
CREATE INDEX ON lives (birth);
CREATE INDEX ON lives (folded_name);

CREATE TABLE holdings (
    id      bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    life_id bigint NOT NULL REFERENCES lives,
    policy  text   NOT NULL CONSTRAINT one_holding_per_policy UNIQUE,
    face    bigint NOT NULL,
    kept    bigint NOT NULL CHECK (kept BETWEEN 0 AND face),
    ended   date
);
CREATE INDEX ON holdings (life_id);

CREATE TABLE case_numbers (
    year integer PRIMARY KEY,
    last integer NOT NULL
);

CREATE TABLE cases (
    id             bigint      PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    ref            text        NOT NULL UNIQUE,
    life_id        bigint      NOT NULL REFERENCES lives,
    application    text        NOT NULL,
    product        text        NOT NULL,
    class          text        NOT NULL,
    face           bigint      NOT NULL CHECK (face > 0),
    applied_on     date        NOT NULL,
    policy_date    date        NOT NULL,
    own_rating     jsonb,
    actual_rating  jsonb,
    actual_reason  text        NOT NULL,
    other_cover    bigint      NOT NULL,
    impairment     text        NOT NULL,
    agent          text        NOT NULL,
    underwriter_id bigint      NOT NULL REFERENCES users,
    state          text        NOT NULL CHECK (state IN ('draft', 'shopped', 'awaiting_approval', 'decided', 'accepted', 'kept_in_full',
        'in_force', 'lapsed', 'claimed', 'not_taken', 'withdrawn', 'all_declined', 'postponed', 'expired')),
    opened_at      timestamptz NOT NULL,
    revision       integer     NOT NULL,
    terms_revision integer     NOT NULL,
    policy_number  text        NOT NULL,
    issued_on      date,
    ended_on       date,
    -- The rest follow from the case and its parts, and are here for lists and sums.
    held           bigint      NOT NULL,
    sent           integer     NOT NULL,
    waiting        integer     NOT NULL,
    offers         integer     NOT NULL,
    due_notices    integer     NOT NULL,
    queries        integer     NOT NULL,
    deadline       date,
    next_expiry    date,
    search_text    text        NOT NULL,
    CONSTRAINT policy_has_issue_date CHECK (state NOT IN ('in_force', 'lapsed', 'claimed') OR issued_on IS NOT NULL)
);
CREATE UNIQUE INDEX one_case_per_application ON cases (application) WHERE application <> '';
CREATE UNIQUE INDEX one_case_per_policy ON cases (policy_number) WHERE policy_number <> '';
CREATE INDEX ON cases (life_id);
CREATE INDEX ON cases (opened_at);
CREATE INDEX ON cases (applied_on);
CREATE INDEX ON cases (id) WHERE queries > 0;
CREATE INDEX ON cases (state);
CREATE INDEX ON cases (next_expiry) WHERE next_expiry IS NOT NULL;
CREATE INDEX ON cases (id) WHERE due_notices > 0;

CREATE TABLE submissions (
    case_id      bigint      NOT NULL REFERENCES cases,
    reinsurer    text        NOT NULL REFERENCES reinsurers,
    position     integer     NOT NULL,
    sent_at      timestamptz NOT NULL,
    face         bigint      NOT NULL,
    outdated     boolean     NOT NULL,
    expiry_noted integer     NOT NULL,
    PRIMARY KEY (case_id, reinsurer)
);

CREATE TABLE replies (
    case_id         bigint      NOT NULL,
    reinsurer       text        NOT NULL,
    number          integer     NOT NULL,
    kind            text        NOT NULL CHECK (kind IN ('offer', 'decline', 'postpone')),
    rating          jsonb       NOT NULL,
    conditional     boolean     NOT NULL,
    class           text        NOT NULL,
    rate_percent    float8      NOT NULL,
    capacity        bigint,
    postpone_months integer     NOT NULL,
    words           text        NOT NULL,
    received_at     timestamptz NOT NULL,
    expires         date,
    entered_by      bigint      NOT NULL REFERENCES users,
    entered_at      timestamptz NOT NULL,
    revision        integer     NOT NULL,
    letter_name     text        NOT NULL,
    letter_hash     text        NOT NULL,
    letter_bytes    integer     NOT NULL,
    PRIMARY KEY (case_id, reinsurer, number),
    FOREIGN KEY (case_id, reinsurer) REFERENCES submissions,
    CONSTRAINT offer_has_expiry CHECK ((kind = 'offer') = (expires IS NOT NULL))
);

CREATE TABLE letters (
    case_id bigint NOT NULL REFERENCES cases,
    hash    text   NOT NULL CONSTRAINT hash_is_of_data CHECK (hash = encode(sha256(data), 'hex')),
    data    bytea  NOT NULL,
    PRIMARY KEY (case_id, hash)
);

CREATE TABLE worksheets (
    hash text  PRIMARY KEY CONSTRAINT hash_is_of_body CHECK (hash = encode(sha256(body), 'hex')),
    body bytea NOT NULL
);
CREATE TRIGGER permanent BEFORE UPDATE OR DELETE OR TRUNCATE ON worksheets FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
ALTER TABLE worksheets ENABLE ALWAYS TRIGGER permanent;

CREATE TABLE decisions (
    case_id            bigint      NOT NULL REFERENCES cases,
    number             integer     NOT NULL,
    issue_rating       jsonb       NOT NULL,
    reduced_commission boolean     NOT NULL,
    retained           bigint      NOT NULL CHECK (retained >= 0),
    profit_cents       bigint      NOT NULL,
    worksheet          text        NOT NULL REFERENCES worksheets,
    override           boolean     NOT NULL,
    reason             text        NOT NULL,
    decided_by         bigint      NOT NULL REFERENCES users,
    decided_at         timestamptz NOT NULL,
    approved_by        bigint      REFERENCES users CONSTRAINT approved_by_another CHECK (approved_by <> decided_by),
    approved_at        timestamptz,
    accepted_on        date,
    place_by           date,
    ended_at           timestamptz,
    end_cause          text        NOT NULL,
    flags              text[]      NOT NULL,
    review             text        NOT NULL, -- where its review stands, for the queue
    PRIMARY KEY (case_id, number)
);
CREATE INDEX ON decisions (review, decided_at) WHERE review <> '';
CREATE UNIQUE INDEX one_decision_stands ON decisions (case_id) WHERE ended_at IS NULL;

CREATE TABLE cessions (
    case_id   bigint  NOT NULL,
    decision  integer NOT NULL,
    position  integer NOT NULL,
    reinsurer text    NOT NULL,
    reply     integer NOT NULL,
    ceded     bigint  NOT NULL CHECK (ceded > 0),
    reference text    NOT NULL,
    PRIMARY KEY (case_id, decision, position),
    FOREIGN KEY (case_id, decision) REFERENCES decisions,
    FOREIGN KEY (case_id, reinsurer, reply) REFERENCES replies
);

CREATE TABLE notices (
    case_id    bigint      NOT NULL,
    number     integer     NOT NULL,
    kind       text        NOT NULL CHECK (kind IN ('submission', 'revision', 'chaser', 'acceptance', 'close_out', 'withdrawal')),
    reinsurer  text        NOT NULL,
    text       text        NOT NULL,
    written_at timestamptz NOT NULL,
    sent_on    date,
    cancelled  boolean     NOT NULL CONSTRAINT sent_or_cancelled CHECK (NOT cancelled OR sent_on IS NULL),
    PRIMARY KEY (case_id, number),
    FOREIGN KEY (case_id, reinsurer) REFERENCES submissions
);

CREATE TABLE notes (
    case_id bigint      NOT NULL REFERENCES cases,
    number  integer     NOT NULL,
    user_id bigint      NOT NULL REFERENCES users,
    at      timestamptz NOT NULL,
    text    text        NOT NULL,
    PRIMARY KEY (case_id, number)
);

-- The trail

CREATE TABLE trail (
    seq       bigint      PRIMARY KEY,
    previous  bytea       NOT NULL,
    hash      bytea       NOT NULL,
    body      bytea       NOT NULL,
    -- Copied from the body, for searching.
    at        timestamptz NOT NULL,
    kind      text        NOT NULL,
    actor     bigint      NOT NULL,
    case_ref  text        NOT NULL,
    life_id   bigint      NOT NULL,
    reinsurer text        NOT NULL
);
CREATE INDEX ON trail (case_ref, seq) WHERE case_ref <> '';
CREATE INDEX ON trail (life_id) WHERE life_id <> 0;
CREATE INDEX ON trail (kind, seq);
CREATE INDEX ON trail (actor, seq);
CREATE INDEX ON trail (at);
CREATE TRIGGER permanent BEFORE UPDATE OR DELETE OR TRUNCATE ON trail FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
ALTER TABLE trail ENABLE ALWAYS TRIGGER permanent;

-- Identities and typed text. The chain holds only their salted hash, so they can be erased.
CREATE TABLE trail_private (
    seq  bigint PRIMARY KEY REFERENCES trail,
    salt bytea  NOT NULL,
    text bytea  NOT NULL
);

CREATE TABLE trail_head (
    sole boolean PRIMARY KEY DEFAULT true CHECK (sole),
    seq  bigint  NOT NULL,
    hash bytea   NOT NULL
);
INSERT INTO trail_head VALUES (true, 0, decode(repeat('00', 32), 'hex'));
