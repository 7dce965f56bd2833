-- What is said of a reply after it is stored. The reply itself never changes.

CREATE TABLE reply_marks (
    case_id   bigint      NOT NULL,
    reinsurer text        NOT NULL,
    number    integer     NOT NULL,
    kind      text        NOT NULL CHECK (kind IN ('met', 'unmet', 'struck', 'alternative', 'chosen')),
    reply     integer     NOT NULL,
    condition integer     NOT NULL,
    beside    integer     NOT NULL,
    reason    text        NOT NULL,
    user_id   bigint      NOT NULL REFERENCES users,
    at        timestamptz NOT NULL,
    revision  integer     NOT NULL,
    salt      uuid        NOT NULL DEFAULT gen_random_uuid(),
    PRIMARY KEY (case_id, reinsurer, number),
    FOREIGN KEY (case_id, reinsurer, reply) REFERENCES replies
);
COMMENT ON COLUMN reply_marks.condition IS 'For met and unmet: its place among the reply''s conditions, from 1.';
COMMENT ON COLUMN reply_marks.beside IS 'For alternative and chosen: the number of the other version.';
CALL seal_table('reply_marks');
