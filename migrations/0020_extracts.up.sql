-- The policy system's extracts.

CREATE TABLE extract_mappings (
    id      bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    mapping jsonb  NOT NULL
);
COMMENT ON TABLE extract_mappings IS 'The headings and status codes of the policy system. The last row is in use.';
CALL seal_table('extract_mappings');

CREATE TABLE extracts (
    id          bigint      PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    as_of       date        NOT NULL,
    user_id     bigint      NOT NULL REFERENCES users,
    decided_at  timestamptz NOT NULL,
    counts      jsonb       NOT NULL,
    amounts     jsonb       NOT NULL,
    steps       integer     NOT NULL,
    steps_left  integer     NOT NULL CHECK (steps_left BETWEEN 0 AND steps),
    passed_over integer     NOT NULL
);
CREATE UNIQUE INDEX one_extract_being_booked ON extracts ((true)) WHERE steps_left > 0;
CALL seal_table('extracts');

CREATE TABLE extract_parts (
    extract_id bigint  NOT NULL REFERENCES extracts,
    number     integer NOT NULL,
    pending    boolean NOT NULL,
    hash       text    NOT NULL CONSTRAINT hash_is_of_body CHECK (hash = encode(sha256(body), 'hex')),
    body       bytea   NOT NULL,
    salt       uuid    NOT NULL DEFAULT gen_random_uuid(),
    PRIMARY KEY (extract_id, number)
);
COMMENT ON COLUMN extract_parts.body IS 'JSON. It names policies by ID, and has a conversion''s new number only until that is booked.';
CALL seal_table('extract_parts', 'body');
